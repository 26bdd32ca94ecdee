import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at
from tests.builders import rule_object as rule
from tests.timeline.results import stamp

MONDAY, TUESDAY = at("2027-01-04T09:00"), at("2027-01-05T17:00")


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        ({"start": MONDAY, "due": TUESDAY}, [("2027-01-04T09:00", "2027-01-05T17:00")]),
        ({"start": MONDAY, "estimated_duration": "PT1H"}, [("2027-01-04T09:00",) * 2]),
        ({"due": TUESDAY}, [("2027-01-05T17:00",) * 2]),
        ({"start": TUESDAY, "due": MONDAY}, [("2027-01-05T17:00",) * 2]),
        ({}, []),
    ],
)
def test_a_task_occurs_from_start_to_due_or_at_whichever_it_has(times, expected):
    assert [(stamp(o.start), stamp(o.end)) for o in jsc.Timeline(jsc.Task(**times))] == expected


def test_the_due_time_moves_with_the_start_on_the_wall_clock():
    task = jsc.Task(
        start=at("2027-03-20T09:00"),
        due=at("2027-03-22T17:00"),
        time_zone=BERLIN,
        recurrence_rules=[rule("weekly", count=2)],
    )
    _, second = jsc.Timeline(task)
    assert (second.item.start, second.item.due) == (at("2027-03-27T09:00"), at("2027-03-29T17:00"))
    assert second.end.isoformat() == "2027-03-29T17:00:00+02:00"


def test_a_task_without_a_start_recurs_from_its_due_time():
    task = jsc.Task(
        due=TUESDAY,
        recurrence_rules=[rule("weekly", count=3)],
        recurrence_overrides={at("2027-01-19T17:00"): {"due": "2027-01-20T12:00:00"}},
    )
    found = [
        (o.item.start, o.item.due.day, o.recurrence_id.day, o.end.day) for o in jsc.Timeline(task)
    ]
    assert found == [(None, 5, 5, 5), (None, 12, 12, 12), (None, 20, 19, 20)]


def test_a_task_without_times_cannot_recur():
    with pytest.raises(jsc.Error, match="/recurrenceRules: a task needs a start or a due"):
        jsc.Timeline(jsc.Task(recurrence_rules=[rule()]))


@pytest.mark.parametrize(
    ("own", "each", "expected"),
    [
        (None, [], "needs-action"),
        (None, ["completed", "completed"], "completed"),
        (None, ["completed", None], "needs-action"),
        (None, ["completed", "failed", "in-process"], "failed"),
        (None, ["completed", "in-process"], "in-process"),
        ("cancelled", ["completed"], "cancelled"),
    ],
)
def test_progress_follows_from_the_participants_unless_it_is_set(own, each, expected):
    people = {str(n): jsc.Participant(roles={"attendee"}, progress=p) for n, p in enumerate(each)}
    assert jsc.progress_of(jsc.Task(progress=own, participants=people)) == expected
