"""`before`, `overdue`, and tasks that are due on a date."""

from datetime import date, datetime, timedelta
from itertools import islice

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule


def test_before_does_not_walk_from_the_start_of_a_dense_series():
    timeline = jsc.Timeline(
        event("2000-01-01", rule("secondly")), limits=jsc.Limits(max_steps=2000)
    )
    found = [each.start for each in islice(timeline.before(date(5000, 1, 1)), 1000)]
    assert found == [utc("5000-01-01") - timedelta(seconds=n) for n in range(1, 1001)]


@pytest.mark.parametrize("start", ["2027-03-28T00:00", "2027-10-31T00:00"])
def test_before_is_the_reverse_order_also_in_a_gap_or_a_fold(start):
    timeline = jsc.Timeline(
        event(start, rule("secondly", interval=7, count=2500), time_zone=BERLIN)
    )
    assert list(timeline.before(date.max)) == list(timeline)[::-1]


def test_before_finds_rare_occurrences_from_both_ends_of_time():
    timeline = jsc.Timeline(event("0001-01-01", rule("yearly", interval=3000)))
    assert [each.start.year for each in timeline.before(datetime.max)] == [9001, 6001, 3001, 1]
    assert list(timeline.before(date.min)) == []


@pytest.mark.parametrize("rules", [[], [rule("weekly")], [rule("yearly")]])
def test_a_task_due_on_a_date_is_there_all_that_day_and_overdue_after_it(rules):
    task = jsc.Task(due=at("2027-10-31"), show_without_time=True, recurrence_rules=rules)
    timeline, evening, next_day = (
        jsc.Timeline(task, BERLIN),
        at("2027-10-31T23:30"),
        date(2027, 11, 1),
    )
    (found,) = timeline.between(evening, next_day)
    assert found.start == found.end == utc("2027-10-30T22:00")
    assert next(timeline.after(evening)) == found
    assert list(timeline.between(next_day, date(2027, 11, 2))) == []
    assert list(timeline.busy(date(2027, 10, 1), next_day)) == []
    assert list(timeline.overdue(evening)) == []
    assert list(timeline.overdue(next_day)) == [found]


def test_a_task_is_not_overdue_at_the_moment_it_is_due_nor_without_a_due_time():
    due = at("2027-01-04T09:00")
    timeline = jsc.Timeline([jsc.Task(due=due), jsc.Task(start=due), jsc.Task(), event()])
    assert list(timeline.overdue(due)) == []
    assert [each.source.due for each in timeline.overdue(date(2028, 1, 1))] == [due]


def test_a_search_for_overdue_tasks_among_very_many_that_are_not_ends():
    task = jsc.Task(
        start=at("2000-01-01"), due=at("2100-01-01"), recurrence_rules=[rule("minutely")]
    )
    with pytest.raises(jsc.LimitError, match="overdue"):
        next(jsc.Timeline(task, limits=jsc.Limits(max_steps=5000)).overdue(date(2027, 1, 1)))
