import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import errors, event, participant, rule, vcalendar, vevent

DAY2, DAY3, ADDED = "2026-03-03T09:00:00", "2026-03-04T09:00:00", "2026-04-01T09:00:00"
REPLY_TO = {"imip": "mailto:ada@example.com"}


def person(name, **members):
    return participant(f"{name}@example.com", **members)


def meeting(overrides=None, **members):
    people = {
        "a": person("ada", roles="owner"),
        "b": person("bob", delegatedTo={"c": True}),
        "c": person("cy", delegatedFrom={"b": True}, invitedBy="b"),
    }
    series = event(recurrenceRules=[rule(count=3)], replyTo=REPLY_TO, participants=people)
    return jsc.from_dict(series | {"recurrenceOverrides": overrides or {}} | members)


def attending(item):
    return [sorted(o.item.participants) for o in jsc.Timeline(item, strict=True)]


@pytest.mark.parametrize("address", ["bob@example.com", "MAILTO:Bob@Example.COM"])
def test_an_address_is_found_however_it_is_spelled(address):
    assert jsc.find_participant(meeting(), address) == "b"
    assert jsc.find_participant(meeting(), "x" + address) is None


def test_whoever_is_invited_at_an_address_comes_before_one_who_lists_it_as_email():
    people = {"a": person("ada", email="desk@example.com"), "d": person("desk")}
    assert jsc.find_participant(meeting(participants=people), "desk@example.com") == "d"
    del people["d"]
    assert jsc.find_participant(meeting(participants=people), "desk@example.com") == "a"


def test_a_guest_of_one_occurrence_is_found_and_removed():
    series = meeting({DAY2: {"participants/x/name": "?"}, DAY3: {"participants/d": person("di")}})
    assert jsc.find_participant(series, "di@example.com") == "d"
    with pytest.raises(jsc.PatchError, match=DAY2):
        jsc.remove_participant(series, "d")
    series.recurrence_overrides.pop(min(series.recurrence_overrides))
    assert jsc.remove_participant(series, "di@example.com").recurrence_overrides == {}


@pytest.mark.parametrize("name", ["b", "Bob@example.com"])
def test_no_trace_of_a_removed_participant_is_left(name):
    overrides = {
        DAY2: {"participants/b/participationStatus": "declined", "title": "Short"},
        DAY3: {"participants": {"a": person("ada"), "other": person("bob")}},
        ADDED: {"participants/b": None},
    }
    series = meeting(overrides, localizations={"de": {"participants/b/name": "bob", "title": "T"}})
    result = jsc.remove_participant(series, name)
    assert attending(result) == [["a", "c"], ["a", "c"], ["a"], ["a", "c"]]
    text = jsc.dumps(result)
    assert ("bob" in text, '"b"' in text, jsc.validate(result)) == (False, False, [])
    assert (result.sequence, attending(series)[0]) == (0, ["a", "b", "c"])


def test_the_organizers_address_stays_as_long_as_someone_may_reply():
    series = jsc.remove_participant(meeting(), "a")
    assert series.reply_to == REPLY_TO
    alone = meeting(participants={"a": person("ada")})
    assert jsc.remove_participant(alone, "a").reply_to == {}


def test_carried_parameters_go_with_their_participant():
    lines = ["ORGANIZER:mailto:ada@example.com", "ATTENDEE;X-NOTE=bob:mailto:bob@example.com"]
    item = jsc.loads(vcalendar(vevent(*lines)), jsc.Event)
    assert "bob" not in jsc.dumps(jsc.remove_participant(item, "bob@example.com"))


def test_a_stranger_cannot_be_removed():
    with pytest.raises(jsc.Error, match="no participant"):
        jsc.remove_participant(meeting(), "eve@example.com")
    with pytest.raises(TypeError, match="not Group"):
        jsc.find_participant(jsc.Group(), "eve@example.com")


CHANGES = [
    {"participants/a/name": "Ada"},
    {"participants/a/memberOf": {"b": True, "c": True}},
    {"participants/b/delegatedTo/a": True},
    {"participants/c/delegatedFrom/a": True},
    {"participants/c/invitedBy": "a"},
    {"participants/a": None},
    {"participants/d": person("di", delegatedFrom={"c": True})},
    {"participants": {"b": person("bob")}},
    {"participants": None},
]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(CHANGES), max_size=3), st.permutations("abc"))
def test_each_occurrence_loses_just_the_removed_participant(changes, order):
    series = meeting({DAY2: {key: new for change in changes for key, new in change.items()}})
    assume(not jsc.validate(series))
    for gone in order:
        expected = [jsc.to_dict(o.item).get("participants", {}) for o in jsc.Timeline(series)]
        for people in expected:
            people.pop(gone, None)
            for each in people.values():
                for name, value in list(each.items()):
                    if isinstance(value, dict):
                        value.pop(gone, None)
                    if value in (gone, {}):
                        del each[name]
        series = jsc.remove_participant(series, gone)
        assert errors(series) == []
        found = [jsc.to_dict(o.item).get("participants", {}) for o in jsc.Timeline(series)]
        assert found == expected


@pytest.mark.parametrize("function", [jsc.find_participant, jsc.remove_participant])
def test_an_address_that_is_no_string_is_refused(function):
    with pytest.raises(TypeError, match="not NoneType"):
        function(jsc.Task(), None)
