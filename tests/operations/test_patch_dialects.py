"""`diff` and `apply_patch` in the dialect of a JMAP server."""

import contextlib

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._errors import ignore
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import split_key
from jscalendar._json.values import same_json
from tests import strategies
from tests.builders import errors, event, group, location, participant, rule, typed

DIALECTS = RFC, V2, DRAFT = "jscalendar", "jscalendar2", "jscalendar-draft"
SECOND = "2026-03-03T09:00:00"
PEOPLE = {
    "replyTo": {"imip": "mailto:ada@example.com"},
    "participants": {
        "a": participant("ada@example.com", "owner"),
        "b": participant("bo@example.com"),
    },
}


def load(**members):
    return jsc.from_dict(event(**members))


def written(item, dialect):
    """A patch cannot tell a null at the top from no member."""
    value = jsc.to_dict(item, dialect, on_problem=ignore)
    return {name: member for name, member in value.items() if member is not None}


@st.composite
def revisions(draw):
    """An item, and one that has some members and some nested members of another."""
    kind = draw(st.sampled_from([strategies.events, strategies.events, strategies.tasks]))
    old, other = draw(kind), draw(kind)
    changes = sorted(_patch.diff(old, other).items())
    chosen = {key: value for key, value in changes if draw(st.booleans())}
    new = _patch.apply(old, chosen)
    # `written` cannot show that a vendor's null was removed, so that has a test of its own.
    nulls = {name: None for name, value in old.items() if value is None and ":" in name}
    return old, nulls | (other if errors(new) else new)


def test_removing_a_vendors_null_is_a_change():
    old, new = load(**{"example.com:extra": None}), load()
    patch = jsc.diff(old, new, format=RFC)
    assert patch == {"example.com:extra": None}
    assert jsc.apply_patch(old, patch, format=RFC) == new


@pytest.mark.parametrize("dialect", DIALECTS)
@settings(max_examples=40)
@given(pair=revisions())
def test_applying_the_diff_gives_the_new_item_as_the_dialect_writes_it(dialect, pair):
    old, new = map(jsc.from_dict, pair)
    before = after = None
    with contextlib.suppress(jsc.Error):
        before, after = written(old, dialect), written(new, dialect)
    assume(before and after)
    patch = jsc.diff(old, new, format=dialect, on_problem=ignore)
    # This is what a server does. It raises for a key that RFC 8620, 5.3 forbids.
    assert _patch.apply(before, patch) == after
    assert written(jsc.apply_patch(old, patch, format=dialect, on_problem=ignore), dialect) == after
    assert jsc.apply_patch(before, patch, format=dialect, on_problem=ignore) == after
    for key, value in patch.items():
        was = _patch.value_at(before, key)
        assert not same_json(_patch.apply(before, {key: value}), before)
        is_override = dialect == DRAFT and split_key(key)[:-1] == ["recurrenceOverrides"]
        could_go_deeper = isinstance(was, dict) and isinstance(value, dict) and not is_override
        assert not could_go_deeper or None in value.values()


@pytest.mark.parametrize(
    ("dialect", "patch"),
    [
        (RFC, {"recurrenceRules": [rule(count=5)]}),
        (V2, {"recurrenceRule/count": 5}),
        (DRAFT, {"recurrenceRule/count": 5}),
    ],
)
def test_a_patch_goes_as_deep_as_the_dialect_allows(dialect, patch):
    old, new = (load(recurrenceRules=[rule(count=count)]) for count in (3, 5))
    assert jsc.diff(old, new, format=dialect) == patch
    assert jsc.apply_patch(old, patch, format=dialect) == new


@pytest.mark.parametrize("dialect", [V2, DRAFT])
def test_no_key_leads_into_an_array(dialect):
    old, new = (load(recurrenceRules=[rule(byDay=days)]) for days in ("mo we", "mo th"))
    assert list(jsc.diff(old, new, format=dialect)) == ["recurrenceRule/byDay"]


def test_only_version_2_takes_a_key_into_an_array():
    old, new = (load(recurrenceRules=[rule(byDay=days)]) for days in ("mo we", "mo th"))
    patch = {"recurrenceRule/byDay/1/day": "th"}
    assert jsc.apply_patch(old, patch, format=V2) == new
    with pytest.raises(jsc.PatchError, match="array"):
        jsc.apply_patch(old, patch, format=DRAFT)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_what_only_the_server_sets_is_in_no_patch(dialect):
    old = load(id="1", utcStart="2026-03-02T08:00:00Z", calendarId="a", calendarIds={"a": True})
    assert jsc.diff(old, load(title="a"), format=dialect) == {"title": "a"}


def test_an_event_may_move_to_another_calendar():
    old, new = (load(calendarIds={name: True}) for name in "ab")
    assert jsc.diff(old, new, format=V2) == {"calendarIds/b": True, "calendarIds/a": None}


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("form", [dict, lambda value: value | {"@type": None}])
def test_a_partial_object_is_patched_where_it_was_edited(dialect, form):
    fetched = {"id": "1", "participants": written(load(**PEOPLE), dialect)["participants"]}
    old, new = (jsc.from_dict(form(fetched), jsc.Event, format=dialect, partial=True) for _ in "ab")
    new.participants["b"].participation_status = "accepted"
    patch = jsc.diff(old, new, format=dialect, strict=True)
    assert patch == {"participants/b/participationStatus": "accepted"}
    assert jsc.apply_patch(old, patch, format=dialect, strict=True) == new
    assert jsc.diff(fetched, new, format=dialect) == patch
    assert jsc.apply_patch(fetched, patch, format=dialect) == _patch.apply(fetched, patch)


@pytest.mark.parametrize("dialect", [V2, DRAFT])
def test_json_of_another_dialect_is_translated_and_stays_in_its_own(dialect):
    old, new = (event(recurrenceRules=[rule(count=count)]) for count in (3, 5))
    assert jsc.diff(old, new, format=dialect) == {"recurrenceRule/count": 5}
    assert jsc.apply_patch(old, {"recurrenceRule/count": 5}, format=dialect) == new
    theirs = [written(jsc.from_dict(value), dialect) for value in (old, new)]
    assert jsc.diff(*theirs, format=RFC) == {"recurrenceRules": [rule(count=5)]}


def test_what_the_dialect_has_no_place_for_outlives_a_patch():
    extras = {"example.com:mood": "good", "excludedRecurrenceRules": [rule("weekly", byDay="su")]}
    old = load(recurrenceRules=[rule()], **extras)
    patched = jsc.apply_patch(old, {"title": "a"}, format=DRAFT, strict=True)
    assert patched == load(title="a", recurrenceRules=[rule()], **extras)
    # The server has one rule in place of the two.
    patched = jsc.apply_patch(old, {"recurrenceRule/byDay": None}, format=DRAFT)
    assert patched == load(recurrenceRules=[rule()], **{"example.com:mood": "good"})


def test_the_entries_of_a_group_keep_what_the_dialect_has_no_place_for():
    old, new = (jsc.from_dict(group(event(title=title) | {"example.com:a": 1})) for title in "ab")
    patch = jsc.diff(old, new, format=DRAFT, on_problem=ignore)
    assert jsc.apply_patch(old, patch, format=DRAFT, strict=True) == new


def test_json_without_its_version_is_patched_as_what_it_loads_as():
    value = event(recurrenceRule={"frequency": "daily"})
    assert jsc.apply_patch(value, {"endTimeZone": "Asia/Tokyo"}, strict=True)["endTimeZone"]
    with pytest.raises(jsc.PatchError, match="integer"):
        jsc.apply_patch(value, {"recurrenceRule/count": 0.5})


def test_a_loss_is_reported_only_if_it_is_part_of_the_change():
    old = load(**{"example.com:mood": "good"})
    assert jsc.diff(old, load(title="a", **old.extra), format=DRAFT, strict=True) == {"title": "a"}
    with pytest.raises(jsc.Error, match="mood: the draft form has no place"):
        jsc.diff(old, load(**{"example.com:mood": "bad"}), format=DRAFT, strict=True)


@pytest.mark.parametrize("dialect", [V2, DRAFT])
@pytest.mark.parametrize("as_json", [False, True])
@pytest.mark.parametrize(
    ("patch", "pointer"),
    [
        ({"recurrenceRule/count": "many"}, "/recurrenceRule~1count"),
        ({"priority": 10}, "/priority"),
        ({"start": None}, "/start"),
        ({"color": "bleu"}, "/color"),
        ({"status": "pencilled"}, "/status"),
        ({"@type": None}, "/@type"),
        ({"recurrenceRules/0": rule()}, "/recurrenceRules~10"),
        ({"participants/c/name": "Cy"}, "/participants~1c~1name"),
    ],
)
def test_an_invalid_patch_is_refused_at_its_own_key(dialect, as_json, patch, pointer):
    item = load(recurrenceRules=[rule()], **PEOPLE)
    with pytest.raises(jsc.PatchError) as caught:
        jsc.apply_patch(written(item, dialect) if as_json else item, patch, format=dialect)
    assert caught.value.pointer == pointer


def test_an_object_in_a_patch_is_written_in_its_dialect():
    patch = {"participants/c": jsc.email_participant("cy@example.com")}
    patched = jsc.apply_patch(written(load(**PEOPLE), V2), patch)
    assert patched["participants"]["c"]["calendarAddress"] == "mailto:cy@example.com"
    assert errors(patched) == []


def test_a_part_is_patched_in_a_dialect_too():
    old, new = (jsc.Link(href="a:b", rel="icon", display=how) for how in ("badge", "graphic"))
    patch = jsc.diff(old, new, format=V2)
    assert patch == {"display/graphic": True, "display/badge": None}
    assert jsc.apply_patch(old, patch, format=V2) == new


def test_an_override_that_gains_a_null_is_sent_whole():
    old, new = (
        load(locations={"a": location()}, recurrenceOverrides={SECOND: patch})
        for patch in ({"title": "a"}, {"title": "a", "locations": None})
    )
    for dialect in DIALECTS:
        assert jsc.diff(old, new, format=dialect) == {
            f"recurrenceOverrides/{SECOND}": {"title": "a", "locations": None}
        }


def test_only_the_draft_form_sends_each_changed_override_whole():
    old, new = (load(recurrenceOverrides={SECOND: {"title": t, "priority": 1}}) for t in "ab")
    key = f"recurrenceOverrides/{SECOND}"
    assert jsc.diff(old, new, format=V2) == {f"{key}/title": "b"}
    assert jsc.diff(old, new, format=DRAFT) == {key: {"title": "b", "priority": 1}}


def test_the_users_own_participant_is_unnamed_only_when_it_goes():
    old = load(participantId="a", **PEOPLE)
    assert jsc.diff(old, load(**PEOPLE), format=DRAFT) == {}
    assert jsc.diff(old, load(participantId="a"), format=DRAFT) == dict.fromkeys(
        ["participantId", *PEOPLE]
    )


def test_the_end_zone_of_version_2_is_a_location():
    patched = jsc.apply_patch(load(), {"endTimeZone": "Asia/Tokyo"}, format=V2, strict=True)
    (end,) = jsc.to_dict(patched)["locations"].values()
    assert end == typed("Location", relativeTo="end", timeZone="Asia/Tokyo")


def test_icalendar_has_no_patches():
    with pytest.raises(ValueError, match="no form of JSCalendar"):
        jsc.diff(load(), load(), format="ical")


@pytest.mark.parametrize("dialect", [V2, DRAFT])
@pytest.mark.parametrize(
    ("part", "patch"),
    [
        (jsc.RecurrenceRule(frequency="daily", by_day=[jsc.NDay(day="mo")]), {"count": 2}),
        (jsc.NDay(day="mo"), {"day": "tu"}),
        (jsc.OffsetTrigger(offset="PT5M"), {"offset": "PT1H"}),
        (jsc.alert_before(minutes=5), {"trigger/offset": "PT1H"}),
        (jsc.Location(name="Hall"), {"name": "Roof"}),
    ],
)
def test_a_part_that_the_dialects_share_is_patched_alike(dialect, part, patch):
    new = jsc.apply_patch(part, patch)
    assert jsc.apply_patch(part, patch, format=dialect, strict=True) == new
    assert jsc.diff(part, new, format=dialect) == patch
