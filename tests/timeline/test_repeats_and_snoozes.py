"""Alarms that repeat or fire by place, and how long a snooze lasts."""

import random
from datetime import date, timedelta
from itertools import islice

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule
from tests.timeline.results import stamp

YEAR = date(2027, 1, 1), date(2028, 1, 1)


def alarm(*properties, trigger=None, **fields):
    carried = {"@type": "ICalComponent", "name": "valarm", "properties": list(properties)}
    return jsc.Alert(
        trigger=trigger or jsc.OffsetTrigger(offset="PT0S"), icalendar=carried, **fields
    )


def repeating(times, delay, **fields):
    return alarm(["repeat", {}, "integer", times], ["duration", {}, "duration", delay], **fields)


def times(item, window=YEAR, **options):
    return [stamp(firing.when)[5:] for firing in jsc.Timeline(item, **options).alerts(*window)]


@pytest.mark.parametrize("form", ["jscalendar", "jscalendar2", "ical", "jcal"])
def test_an_alarm_repeats_in_every_format(form):
    item = event(time_zone="Etc/UTC", alerts={"a": repeating(2, "PT5M")})
    assert times(jsc.loads(jsc.dumps(item, form))) == ["01-04T09:00", "01-04T09:05", "01-04T09:10"]


def test_repetitions_come_in_order_and_from_any_window():
    chance, found = random.Random(5545), 0
    for _ in range(60):
        count, minutes = chance.choice([1, 3, 30]), chance.choice([7, 60, 200])
        acknowledged = utc("2027-01-04") + timedelta(hours=chance.randrange(20))
        alert = repeating(count, f"PT{minutes}M", acknowledged=acknowledged)
        overrides = {"2027-01-04T11:00": {"title": "Other"}}
        series = event(
            "2027-01-04T09:00", rule("hourly", count=9), alerts={"a": alert}, overrides=overrides
        )
        low = utc("2027-01-04") + timedelta(hours=chance.randrange(30))
        high = low + timedelta(hours=chance.randrange(12))
        every = [
            utc("2027-01-04T09:00") + timedelta(hours=hour, minutes=minutes * number)
            for hour in range(9)
            for number in range(count + 1)
        ]
        expected = sorted(when for when in every if low <= when < high and when > acknowledged)
        assert [firing.when for firing in jsc.Timeline(series).alerts(low, high)] == expected
        found += len(expected)
    assert found > 200


def test_a_delay_in_days_keeps_to_the_wall_clock():
    item = event("2027-03-27T09:00", time_zone=BERLIN, alerts={"a": repeating(1, "P1D")})
    assert times(item) == ["03-27T08:00", "03-28T07:00"]


def test_an_absolute_alarm_of_a_series_repeats_once_over():
    alert = repeating(1, "PT1H", trigger=jsc.AbsoluteTrigger(when=utc("2027-01-01")))
    assert times(event("2027-01-04", rule(), alerts={"a": alert})) == ["01-01T00:00", "01-01T01:00"]


def test_very_many_repetitions_are_not_walked_through():
    alerts, few = {"a": repeating(10**30, "PT1S")}, jsc.Limits(max_steps=5000)
    firings = jsc.Timeline(event(alerts=alerts), limits=few).alerts(date(9000, 1, 1), date.max)
    assert [firing.when.second for firing in islice(firings, 2)] == [0, 1]
    with pytest.raises(jsc.LimitError, match="REPEAT"):
        times(event("2000-01-01", rule("hourly"), alerts=alerts), limits=few)


@pytest.mark.parametrize(
    ("count", "delay"), [(0, "PT5M"), (2, "PT0S"), (2, "-PT5M"), (2, "x"), ("2", 1)]
)
def test_a_repetition_that_means_nothing_leaves_the_one_firing(count, delay):
    assert times(event(alerts={"a": repeating(count, delay)})) == ["01-04T09:00"]


@pytest.mark.parametrize("rules", [[], [rule()]])
def test_a_proximity_alarm_does_not_fire_by_time(rules):
    alerts = {"a": alarm(["proximity", {}, "text", "ARRIVE"])}
    assert times(event("2027-01-04", *rules, alerts=alerts)) == []


def snoozed_on(day, patches):
    """A weekly task whose alert on one day was snoozed for two hours."""
    task = jsc.Task(
        start=at("2027-01-04T09:00"),
        recurrence_rules=[rule("weekly", count=3)],
        alerts={"a": alarm()},
    )
    firing = next(jsc.Timeline(task).alerts(date(2027, 1, day), YEAR[1]))
    task = jsc.snooze(task, firing, timedelta(hours=2), at=firing.when)
    task.recurrence_overrides = {
        at(f"2027-01-{day:02}T09:00"): patch for day, patch in patches.items()
    }
    return task


@pytest.mark.parametrize(
    "patch", [{"progress": "completed"}, {"progress": "cancelled"}, {"excluded": True}]
)
def test_a_snooze_ends_with_its_own_occurrence_and_with_no_other(patch):
    assert times(snoozed_on(11, {11: patch, 18: {"title": "Last"}})) == ["01-18T09:00"]
    assert times(snoozed_on(11, {4: patch, 18: patch})) == ["01-11T11:00"]
    assert times(snoozed_on(11, {4: patch, 11: {"title": "Mine"}, 18: patch})) == ["01-11T11:00"]


def test_a_snooze_ends_with_an_occurrence_that_stands_alone():
    task = snoozed_on(11, {})
    done = next(jsc.Timeline(task).after(date(2027, 1, 11))).item
    done.progress = "completed"
    assert times([task, done]) == ["01-18T09:00"]
