"""The everyday operations, each as a function that prepares its work for a calendar or a size."""

import copy
from datetime import date, timedelta

import attrs

import jscalendar as jsc
from tests.benchmarks import calendars

YEAR = date(2019, 1, 1), date(2020, 1, 1)


def _series(size):
    """An event with `size` attendees, each of whom declines another occurrence."""
    series = jsc.loads(calendars.with_attendees(size), jsc.Group).events[0]
    last = series.start + timedelta(2 * size)
    series.recurrence_rules = [jsc.RecurrenceRule(frequency="daily", until=last)]
    series.recurrence_overrides = {
        series.start + timedelta(day): {f"participants/{key}/participationStatus": "declined"}
        for day, key in enumerate(series.participants)
    }
    return series


def merge(calendar):
    both = [calendar, copy.deepcopy(attrs.evolve(calendar, entries=calendar.entries[::2]))]
    return lambda: jsc.merge(both)


def select(calendar):
    return lambda: jsc.select(calendar, *YEAR)


def select_by_text(calendar):
    return lambda: jsc.select(calendar, *YEAR, text="plan")


def split_by_uid(calendar):
    return lambda: jsc.split_by_uid(calendar)


def span(calendar):
    return lambda: jsc.span(calendar)


def move_series(size):
    series = _series(size)
    return lambda: jsc.move_series(series, series.start + timedelta(hours=25))


def find_participant(size):
    series = _series(size)
    return lambda: jsc.find_participant(series, "nobody@example.com")


def remove_participant(size):
    series = _series(size)
    return lambda: jsc.remove_participant(series, "guest7@example.com")


def merge_changes(size):
    base = _series(size)
    ours = jsc.remove_participant(base, "guest7@example.com")
    names = {f"participants/{key}/name": "Guest" for key in base.participants}
    theirs = jsc.apply_patch(base, names)
    return lambda: jsc.merge_changes(base, ours, theirs)


def complete(size):
    task = jsc.from_dict(jsc.to_dict(_series(size)) | {"@type": "Task"}, jsc.Task)
    return lambda: jsc.complete(task, task.start + timedelta(7))


OF_CALENDARS = {
    "`merge`": merge,
    "`select` of a year": select,
    "`select` of a year, by text": select_by_text,
    "`split_by_uid`": split_by_uid,
    "`span`": span,
}
OF_SERIES = (move_series, find_participant, remove_participant, merge_changes, complete)
