"""Constructors and assignments take the values that a Python program has at hand."""

import copy
import pickle
from datetime import UTC, date, datetime, timedelta, timezone
from unittest import mock
from zoneinfo import ZoneInfo

import attrs
import pytest

import jscalendar as jsc

START = datetime(2027, 1, 4, 9, 30)
NEEDED = {
    jsc.Event: {"start": START},
    jsc.RecurrenceRule: {"frequency": "yearly"},
    jsc.Participant: {"roles": {"owner"}},
}


def both_ways(cls, name, value):
    """An object that was built with a value, and one that was assigned it."""
    assigned = cls(**NEEDED.get(cls, {}))
    setattr(assigned, name, value)
    return cls(**NEEDED.get(cls, {}) | {name: value}), assigned


@pytest.mark.parametrize(
    ("cls", "name", "given", "stored"),
    [
        (jsc.Event, "time_zone", ZoneInfo("Europe/Berlin"), "Europe/Berlin"),
        (jsc.Event, "time_zone", UTC, "Etc/UTC"),
        (jsc.Event, "time_zone", timezone(timedelta(hours=2)), "Etc/GMT-2"),
        (jsc.Location, "time_zone", ZoneInfo("Asia/Tokyo"), "Asia/Tokyo"),
        (jsc.Event, "keywords", ["a", "b", "a"], {"a", "b"}),
        (jsc.Participant, "roles", ("chair", jsc.Role.OWNER), {"chair", "owner"}),
        (jsc.RecurrenceRule, "by_month", [3, "5"], ["3", "5"]),
        (jsc.RecurrenceRule, "by_month", {"9", 2, "4"}, ["2", "4", "9"]),
        (jsc.RecurrenceRule, "by_month", 3, ["3"]),
        (jsc.RecurrenceRule, "by_month", range(6, 8), ["6", "7"]),
        (jsc.RecurrenceRule, "by_day", "mo", [jsc.NDay(day="mo")]),
        (jsc.RecurrenceRule, "by_day", jsc.NDay(day="mo"), [jsc.NDay(day="mo")]),
        (
            jsc.RecurrenceRule,
            "by_day",
            [jsc.Weekday.MO, "-1FR", jsc.NDay(day="su")],
            [jsc.NDay(day="mo"), jsc.NDay(day="fr", nth_of_period=-1), jsc.NDay(day="su")],
        ),
    ],
)
def test_a_natural_value_is_stored_in_the_fields_own_type(cls, name, given, stored):
    for item in both_ways(cls, name, given):
        assert getattr(item, name) == stored
        assert jsc.validate(item) == []


@pytest.mark.parametrize(
    ("cls", "name", "given", "pointer"),
    [
        (jsc.Event, "time_zone", "Mars/Olympus", "/timeZone"),
        (jsc.Event, "time_zone", 5, "/timeZone"),
        (jsc.Event, "time_zone", timezone(timedelta(minutes=90)), "/timeZone"),
        (jsc.Event, "keywords", "team", "/keywords"),
        (jsc.Event, "keywords", None, "/keywords"),
        (jsc.Event, "keywords", [["a"]], "/keywords"),
        (jsc.Event, "keywords", {"a": False}, "/keywords"),
        (jsc.RecurrenceRule, "by_month", [13], "/byMonth/0"),
        (jsc.RecurrenceRule, "by_month", [True], "/byMonth/0"),
        (jsc.RecurrenceRule, "by_day", ["monday"], "/byDay/0"),
        (jsc.RecurrenceRule, "by_day", None, "/byDay"),
    ],
)
def test_an_invalid_value_waits_for_validate(cls, name, given, pointer):
    for item in both_ways(cls, name, given):
        assert [problem.pointer for problem in jsc.validate(item)] == [pointer]


def test_a_collection_of_the_right_type_is_not_copied():
    keywords, months, days = set(), ["1"], [jsc.NDay(day="mo")]
    rule = jsc.RecurrenceRule(frequency="yearly", by_month=months, by_day=days)
    assert jsc.Task(keywords=keywords).keywords is keywords
    assert rule.by_month is months
    assert rule.by_day is days


def test_a_task_due_on_a_date_is_shown_without_a_time():
    for task in both_ways(jsc.Task, "due", date(2027, 1, 5)):
        assert (task.due, type(task.due)) == (datetime(2027, 1, 5), datetime)
        assert task.show_without_time
        assert "DUE;VALUE=DATE:20270105" in jsc.dumps(task, "ical")
        assert task == attrs.evolve(task) == copy.copy(task) == pickle.loads(pickle.dumps(task))


@pytest.mark.parametrize(
    ("start", "due", "times", "all_day"),
    [
        (date(2027, 1, 4), date(2027, 1, 5), ("00:00:00", "00:00:00"), True),
        (START, date(2027, 1, 4), ("09:30:00", "23:59:59"), False),
        (date(2027, 1, 4), START, ("00:00:00", "09:30:00"), False),
        (datetime(2027, 1, 4), datetime(2027, 1, 5), ("00:00:00", "00:00:00"), False),
    ],
)
def test_a_date_never_hides_the_hour_of_a_tasks_other_time(start, due, times, all_day):
    task = jsc.Task(start=start, due=due)
    assert ((str(task.start.time()), str(task.due.time())), task.show_without_time) == (
        times,
        all_day,
    )


def test_a_misspelt_attribute_cannot_be_assigned():
    with pytest.raises(AttributeError):
        jsc.Task().timezone = "Europe/Berlin"


def test_an_applications_subclass_converts_too():
    @attrs.define(kw_only=True)
    class Meeting(jsc.Event):
        room: str = ""

    meeting = Meeting(start=START, room="Hall", keywords=["a"])
    meeting.duration = "PT1H"
    assert (meeting.keywords, jsc.to_dict(meeting)["duration"]) == ({"a"}, "PT1H")


@pytest.mark.parametrize(("name", "value"), [("time_zone", "Asia/Tokyo"), ("status", "cancelled")])
def test_a_field_can_be_mocked(name, value):
    item = jsc.Event(start=START)
    before = copy.copy(item)
    with mock.patch.object(item, name, value):
        assert getattr(item, name) == value
    assert item == before
