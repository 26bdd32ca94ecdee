import copy

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, errors
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone
from tests.builders import rule_object as rule
from tests.timeline.results import starts

SECOND = at("2027-01-05T09:00")


def daily(**fields):
    return event("2027-01-04T09:00", rule(count=3), **fields)


def test_a_change_becomes_an_override_and_a_new_revision():
    series = daily(title="Usual")
    before = copy.deepcopy(series)
    changed = jsc.change_occurrence(
        series, SECOND, {"title": "Retro", "start": "2027-01-05T11:00:00"}
    )
    assert changed.recurrence_overrides == {
        SECOND: {"title": "Retro", "start": "2027-01-05T11:00:00"}
    }
    assert (changed.sequence, errors(changed)) == (1, [])
    assert changed.updated > series.updated
    assert series == before


def test_a_change_applies_to_the_occurrence_as_it_is():
    room = {"@type": "Location", "name": "Hall"}
    series = daily(overrides={"2027-01-05T09:00": {"locations": {"l": room}, "title": "Retro"}})
    changed = jsc.change_occurrence(series, SECOND, {"locations/l/name": "Attic"})
    assert changed.recurrence_overrides[SECOND] == {
        "locations": {"l": room | {"name": "Attic"}},
        "title": "Retro",
    }


def test_undoing_a_change_removes_the_override():
    series = daily(overrides={"2027-01-05T09:00": {"title": "Retro"}})
    assert "recurrenceOverrides" not in jsc.to_dict(
        jsc.change_occurrence(series, SECOND, {"title": None})
    )


def test_changing_nothing_is_no_new_revision():
    series = daily(title="Usual")
    assert jsc.change_occurrence(series, SECOND, {"title": "Usual"}) == series


def test_an_edited_instance_is_saved_as_its_differences():
    series = daily(time_zone="/z")
    group = jsc.Group(entries=[series], time_zones={"/z": fixed_zone("+0100")})
    _, occurrence, _ = jsc.Timeline(group)
    occurrence.item.title = "Retro"
    changed = jsc.change_occurrence(occurrence.source, occurrence, occurrence.item)
    assert (changed.recurrence_overrides, changed.time_zones) == ({SECOND: {"title": "Retro"}}, {})


def test_a_zone_comes_and_goes_with_the_occurrence_that_uses_it():
    series = daily(time_zone=BERLIN)
    _, occurrence, _ = jsc.Timeline(series)
    occurrence.item.time_zone, occurrence.item.time_zones = "/z", {"/z": fixed_zone("+0500")}
    changed = jsc.change_occurrence(series, occurrence, occurrence.item)
    assert (starts(changed)[1], errors(changed)) == ("2027-01-05T04:00", [])
    assert errors(jsc.change_occurrence(changed, SECOND, {"title": "Retro"})) == []
    assert errors(jsc.change_occurrence(changed, SECOND, {"timeZone": BERLIN})) == []
    assert jsc.cancel_occurrence(changed, SECOND).time_zones == {}


def test_an_answer_of_a_participant_leaves_the_sequence_alone():
    series = daily(participants={"p": jsc.email_participant("ada@example.com")})
    changed = jsc.change_occurrence(
        series, SECOND, {"participants/p/participationStatus": "declined"}
    )
    assert changed.sequence == 0
    assert changed.updated > series.updated


def test_an_occurrence_with_a_revision_of_its_own_gets_a_new_one():
    series = daily(
        overrides={"2027-01-05T09:00": {"sequence": 5, "updated": "2021-01-01T00:00:00Z"}}
    )
    _, occurrence, _ = jsc.Timeline(jsc.change_occurrence(series, SECOND, {"title": "Retro"}))
    assert occurrence.item.sequence == 6
    assert occurrence.item.updated.year > 2021


@pytest.mark.parametrize(
    "patch",
    [
        {"uid": "b"},
        {"privacy": "secret"},
        {"priority": 99},
        {"start": None},
        {"timeZone": "Mars/Olympus"},
        {"links/x/href": "a:b"},
    ],
)
def test_a_change_that_an_occurrence_cannot_have_is_refused(patch):
    with pytest.raises(jsc.PatchError):
        jsc.change_occurrence(daily(), SECOND, patch)


def test_cancelling_replaces_any_override_with_an_exclusion():
    series = daily(overrides={"2027-01-05T09:00": {"title": "Retro"}})
    cancelled = jsc.cancel_occurrence(series, SECOND)
    assert (cancelled.recurrence_overrides, cancelled.sequence) == ({SECOND: {"excluded": True}}, 1)
    assert starts(cancelled) == ["2027-01-04T09:00", "2027-01-06T09:00"]


def test_adding_and_cancelling_undo_each_other():
    added = jsc.add_occurrence(daily(), at("2027-02-01T12:00"), {"title": "Extra"})
    assert added.recurrence_overrides == {at("2027-02-01T12:00"): {"title": "Extra"}}
    assert jsc.cancel_occurrence(added, at("2027-02-01T12:00")).recurrence_overrides == {}
    restored = jsc.add_occurrence(jsc.cancel_occurrence(daily(), SECOND), SECOND)
    assert (restored.recurrence_overrides, restored.sequence) == ({}, 2)


def test_adding_an_occurrence_makes_a_single_task_a_series():
    task = jsc.add_occurrence(jsc.Task(due=at("2027-01-04T09:00")), SECOND)
    assert (type(task), starts(task)) == (jsc.Task, ["2027-01-04T09:00", "2027-01-05T09:00"])


def test_a_wrong_occurrence_or_series_is_named():
    series = daily()
    first = next(iter(jsc.Timeline(series)))
    for arguments, message in [
        ((series, at("2027-01-05T10:00")), "no occurrence with"),
        ((series, first.start), "naive"),
        ((daily(), first), "belongs to"),
        ((first.item, first), "not its series"),
        ((event(), series.start), "does not recur"),
    ]:
        with pytest.raises(jsc.Error, match=message):
            jsc.cancel_occurrence(*arguments)
    with pytest.raises(jsc.Error, match="already has"):
        jsc.add_occurrence(series, SECOND)
    with pytest.raises(TypeError, match="source"):
        jsc.cancel_occurrence(jsc.Group(entries=[series]), first)


def test_an_invalid_override_cannot_be_built_on_but_can_be_cancelled():
    series = daily(
        overrides={"2027-01-05T09:00": {"sequence": "x", "alerts": 1}},
        alerts={"a": jsc.alert_before()},
    )
    timeline = jsc.Timeline([series], on_problem=lambda problem: None)
    (firing,) = timeline.alerts(SECOND, at("2027-01-06"))
    with pytest.raises(jsc.PatchError, match="/recurrenceOverrides/2027-01-05T09:00:00/"):
        jsc.change_occurrence(series, SECOND, {"title": "Retro"})
    with pytest.raises(jsc.PatchError, match="/recurrenceOverrides/2027-01-05T09:00:00/"):
        jsc.acknowledge(series, firing)
    assert errors(jsc.cancel_occurrence(series, SECOND)) == []


def test_a_zone_that_only_a_vendors_member_names_is_kept():
    zones, extra = {"/home": fixed_zone("+0100")}, {"example.com:home": "/home"}
    series = event("2027-01-04T09:00", rule(count=3), time_zones=zones, extra=extra)
    edited = jsc.cancel_occurrence(series, at("2027-01-05T09:00"))
    assert [o.item.time_zones for o in jsc.Timeline(edited)] == [zones, zones]


def test_an_argument_of_the_wrong_type_is_named():
    with pytest.raises(TypeError, match="not Group"):
        jsc.acknowledge(jsc.Group(), "a")
    with pytest.raises(TypeError, match="all_day_event"):
        jsc.timed_event(at("2027-01-04").date(), at("2027-01-05").date())
