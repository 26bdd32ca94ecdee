import copy

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import errors
from tests.builders import event_object as event
from tests.builders import rule_object as rule


def concert(*rules, **fields):
    localizations = {
        "de": {"title": "Konzert", "locations/l/name": "Saal"},
        "pt-BR": {"title": "Show"},
        "de-CH": {"title": "Konzärt"},
    }
    defaults = {
        "title": "Concert",
        "locale": "en-GB",
        "localizations": localizations,
        "locations": {"l": jsc.Location(name="Hall")},
    }
    return event("2027-01-04T09:00", *rules, **defaults | fields)


@pytest.mark.parametrize(
    ("language", "title", "locale"),
    [
        ("de", "Konzert", "de"),
        ("de-AT", "Konzert", "de"),
        ("DE-ch-1996-x-old", "Konzärt", "de-CH"),
        ("pt", "Show", "pt-BR"),
        ("fr", "Concert", "en-GB"),
        (["fr", "de"], "Konzert", "de"),
        (["en-US", "de"], "Concert", "en-GB"),
    ],
)
def test_the_closest_language_is_found(language, title, locale):
    result = jsc.localize(concert(), language)
    assert (result.title, result.locale, errors(result)) == (title, locale, [])


def test_a_translated_copy_has_one_language_and_the_original_is_untouched():
    item = concert()
    before, result = copy.deepcopy(item), jsc.localize(item, "de")
    assert (result.locations["l"].name, result.localizations) == ("Saal", {})
    assert item == before == jsc.localize(item, "fr")
    assert jsc.localize(item, "fr").locations is not item.locations


def test_pointers_to_anything_but_texts_are_ignored():
    patch = {"title": "Konzert", "uid": "b", "recurrenceOverrides/2027-01-04T09:00:00/title": "x"}
    result = jsc.localize(concert(uid="a", localizations={"de": patch}), "de")
    assert (result.title, result.uid, result.recurrence_overrides) == ("Konzert", "a", {})


@pytest.mark.parametrize("fault", [{"links/x/title": "Plan"}, {"description": 1}])
def test_an_invalid_localization_is_rejected_with_its_place(fault):
    group = jsc.Group(entries=[concert(localizations={"de": {"title": "Konzert"} | fault})])
    with pytest.raises(jsc.PatchError, match="/entries/0/localizations/de/"):
        jsc.localize(group, "de")


def test_a_language_must_be_a_tag():
    with pytest.raises(jsc.Error, match="not a language tag"):
        jsc.localize(concert(), "de_AT")


def test_each_entry_of_a_group_is_translated():
    task = jsc.Task(title="Tune", localizations={"de-DE": {"title": "Stimmen"}})
    note = jsc.UnknownEntry(type="Note", extra={"localizations": 1})
    result = jsc.localize(jsc.Group(entries=[concert(), task, note]), "de-DE")
    assert [entry.title for entry in result.entries[:2]] == ["Konzert", "Stimmen"]
    assert result.entries[2] == note


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("de", ["Konzert", "Zugabe", "Concert"]),
        ("de-AT", ["Konzert", "Zugabe", "Concert"]),
        ("fr", ["Concert", "Encore", "Concert"]),
        ("pt", ["Show", "Show", "Concert"]),
    ],
)
def test_translating_a_series_gives_the_same_as_translating_each_instance(language, expected):
    overrides = {
        "2027-01-05T09:00": {"title": "Encore", "localizations/de/title": "Zugabe"},
        "2027-01-06T09:00": {"localizations/fr": {"title": "Récital"}},
        "2027-01-07T09:00": {"localizations": None, "start": "2027-01-04T09:00:00"},
        "2027-01-08T09:00": {"excluded": True},
        "2027-01-09T09:00": {"locations": None},
        "2027-01-10T09:00": {"localizations/de-AT": {"title": "Gig"}},
        "2027-02-01T09:00": {},
    }
    series = concert(rule(count=8), overrides=overrides)
    whole = [o.item for o in jsc.Timeline(jsc.localize(series, language))]
    assert whole == [jsc.localize(o.item, language) for o in jsc.Timeline(series)]
    titles = {item.recurrence_id.day: item.title for item in whole if item.recurrence_id.month == 1}
    assert [titles[4], titles[5], titles[7]] == expected


ROOF = {"@type": "Location", "name": "Roof"}
CHANGES = {
    "title": ["Encore", None],
    "description": ["Long"],
    "locale": ["de", "fr", None],
    "locations": [None, {"l": ROOF}, {"m": ROOF}],
    "locations/l": [None, ROOF, {"@type": "Location", "description": "Outside"}],
    "locations/l/name": ["Roof"],
    "locations/l/description": ["Upstairs"],
    "localizations": [None, {"de": {"description": "Lang"}}, {"fr": {"title": "Récital"}}],
    "localizations/de": [None, {"title": None}, {"title": "Konzert", "description": "Lang"}],
    "localizations/de-AT": [{"locations/l/description": "Oben"}],
    "localizations/de/title": ["Zugabe", "Konzert", None],
    "localizations/de/locations~1l~1name": ["Dach", None],
    "localizations/de-CH/locations~1l~1name": ["Säli"],
}
changes = st.sampled_from([(key, new) for key, values in CHANGES.items() for new in values])


@given(st.lists(changes, max_size=4).map(dict), st.sampled_from(["de", "de-AT", "de-CH", "fr"]))
def test_any_override_translates_as_its_instance_does(patch, language):
    series = concert(rule(count=2), overrides={"2027-01-05T09:00": patch})
    assume(not errors(series))
    whole = [o.item for o in jsc.Timeline(jsc.localize(series, language))]
    assert whole == [jsc.localize(o.item, language) for o in jsc.Timeline(series)]


def test_a_translated_override_holds_only_what_it_changes():
    people = {key: jsc.Participant(name="Guest", roles={"attendee"}) for key in "abc"}
    texts = {f"participants/{key}/name": "Gast" for key in people}
    patch = {"participants": {"a": jsc.to_dict(people["a"])}}
    series = event(
        participants=people, localizations={"de": texts}, overrides={"2027-01-05T09:00": patch}
    )
    (override,) = jsc.localize(series, "de").recurrence_overrides.values()
    assert override == {"participants": {"a": jsc.to_dict(people["a"]) | {"name": "Gast"}}}


@pytest.mark.parametrize(
    ("patch", "pointer"),
    [({"localizations": 1}, "localizations"), ({"localizations/de": 1}, "localizations/de")],
)
def test_a_localization_of_the_wrong_type_in_an_override_is_named(patch, pointer):
    series = concert(rule(), overrides={"2027-01-05T09:00": patch})
    with pytest.raises(jsc.PatchError) as caught:
        jsc.localize(series, "de")
    assert caught.value.pointer == f"/recurrenceOverrides/2027-01-05T09:00:00/{pointer}"
