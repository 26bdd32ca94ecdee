"""Input that few writers produce, in each version."""

import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.builders import errors, rule, task, typed
from tests.versions.documents import OURS, SECOND, TIMED, V1, event, load, times, write

ADA = "mailto:ada@example.com"


def draft(**members):
    return typed("jsevent", **TIMED | members)


def odd_zone():
    change = typed("TimeZoneRule", start=SECOND, offsetFrom="+0017", offsetTo="+0017")
    return {
        "timeZone": "/Own",
        "timeZones": {"/Own": typed("TimeZone", tzId="Own", standard=[change])},
    }


def test_entries_that_are_no_array_are_refused_at_their_place():
    with pytest.raises(jsc.Error, match=r"^/entries: "):
        jsc.from_dict(typed("Group", **TIMED, version="2.0", entries=3), on_problem=ignore)


def test_an_excluded_occurrence_of_a_draft_loses_its_changes_with_a_report():
    result, pointers = load(draft(recurrenceOverrides={SECOND: {"excluded": True, "title": "A"}}))
    assert result["recurrenceOverrides"] == {SECOND: {"excluded": True}}
    assert pointers == [f"/recurrenceOverrides/{SECOND}"]


def test_an_override_of_a_draft_that_does_not_apply_stays_as_it_is():
    problems, patch = [], {"links/a/title": "A"}
    loaded = jsc.from_dict(draft(recurrenceOverrides={SECOND: patch}), on_problem=problems.append)
    assert list(loaded.recurrence_overrides.values()) == [patch]
    assert "keeping this patch" in problems[0].message


def test_a_location_of_a_draft_that_says_nothing_is_dropped():
    result, pointers = load(draft(locations={"a": {"relativeTo": "unknown"}}))
    assert "locations" not in result
    assert pointers == ["/locations/a"]


def test_enum_values_of_a_draft_are_put_in_lower_case():
    assert load(draft(status="TENTATIVE"))[0]["status"] == "tentative"


def test_an_unknown_attendance_goes_into_a_vendor_member():
    result, _ = load(draft(participants={"a": {"name": "Ada", "attendance": "maybe"}}))
    assert result["participants"]["a"][OURS + "attendance"] == "maybe"


def test_the_organizer_of_2_0_wins_over_a_reply_to_that_disagrees():
    people = {"a": {"calendarAddress": ADA}}
    document = event(version="2.0", organizerCalendarAddress=ADA, participants=people)
    result, pointers = load(document | {"replyTo": {"imip": "mailto:bo@example.com"}})
    assert (result["replyTo"], pointers) == ({"imip": ADA}, ["/replyTo"])


def test_a_main_location_that_is_gone_is_not_written():
    result, problems = write(event(**{OURS + "v2.mainLocationId": "gone"}))
    assert "mainLocationId" not in result
    assert [problem.pointer for problem in problems] == ["/mainLocationId"]


def test_an_override_of_2_0_that_does_not_apply_is_one_error():
    patches = {SECOND: {"locations/a/name": None}}
    assert len(errors(event(version="2.0", recurrenceOverrides=patches))) == 1


def test_a_recurring_object_that_is_excluded_cannot_be_written_as_2_0():
    with pytest.raises(jsc.Error, match=r"^/excluded: "):
        write(event(excluded=True, recurrenceRules=[rule()]))


def test_an_occurrence_stores_the_excluding_rules_of_its_series():
    result, _ = write(event(recurrenceId=SECOND, excludedRecurrenceRules=[rule()]))
    assert result[V1 + "excludedRecurrenceRules"] == [rule()]


def test_two_equal_rules_are_one():
    assert write(event(recurrenceRules=[rule(), rule(interval=1)]))[0]["recurrenceRule"] == rule()


def test_a_task_in_a_zone_like_no_other_keeps_its_instants():
    document = task(start=SECOND, due="2026-03-10T19:00:00", recurrenceRules=[rule(count=3)])
    assert times(write(document | odd_zone())[0]) == times(document | odd_zone())


def test_a_time_that_another_zone_puts_before_the_year_1_is_refused():
    with pytest.raises(jsc.Error, match="outside the years"):
        write(event(start="0001-01-01T00:00:00") | odd_zone())
