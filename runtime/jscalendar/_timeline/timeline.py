"""The occurrences of a calendar, in order of time."""

import heapq
from collections.abc import Iterator
from datetime import date, datetime, tzinfo
from typing import NamedTuple

from jscalendar import _zones
from jscalendar._errors import Error, Problem, Report, reporter
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._timeline.entries import Calendar, Entry, entries_of
from jscalendar._timeline.index import Index
from jscalendar._timeline.occurrence import Occurrence, Slot
from jscalendar._values.instants import FOREVER, Instant, from_moment
from jscalendar.model import Event, Task


class Interval(NamedTuple):
    """A stretch of time, from `start` up to but not including `end`."""

    start: datetime
    end: datetime


class Timeline:
    """The occurrences of an event, a task, a group, or several of these, in order of time."""

    def __init__(
        self,
        calendar: Calendar,
        time_zone: str | tzinfo = "Etc/UTC",
        *,
        on_problem: Report | None = None,
        strict: bool = False,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        if not isinstance(time_zone, tzinfo):
            time_zone = _zones.resolve(time_zone, {}, limits)
        self._zone = time_zone
        lone = isinstance(calendar, Event | Task)
        self._report = None if strict or lone else reporter(on_problem, False)
        self._index = Index(entries_of(calendar, time_zone, limits), self._fail)

    def __iter__(self) -> Iterator[Occurrence]:
        return map(Occurrence, self._slots(-FOREVER, FOREVER))

    def between(self, start: date, end: date) -> Iterator[Occurrence]:
        low, high = from_moment(start, self._zone), from_moment(end, self._zone)
        return map(Occurrence, self._slots(low, high))

    def after(self, moment: date) -> Iterator[Occurrence]:
        return map(Occurrence, self._slots(from_moment(moment, self._zone), FOREVER))

    def _slots(self, low: Instant, high: Instant) -> Iterator[Slot]:
        index = self._index
        streams = [
            index.guarded(series.entry, series.overlapping(low, high))
            for series in index.series_near(low, high)
        ]
        return iter(heapq.merge(index.slots_in(low, high), *streams))

    def _fail(self, entry: Entry, error: Error, remedy: str) -> None:
        error = error._under(entry.pointer)
        if self._report is None:
            raise error
        self._report(Problem(error.pointer, f"{error.message}; {remedy}", "error"))
