"""What the views show: occurrences in a window, as a person in one zone sees them."""

import os
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from rich.console import Console

import jscalendar as jsc
from jscalendar._cli.times import in_zone
from jscalendar._timeline.overdue import is_overdue
from jscalendar._values.instants import from_moment

_STATES = {"completed": "done", "failed": "failed", "in-process": "in progress"}


def describe_rules(item: jsc.Event | jsc.Task) -> str:
    """Empty for an item that has none."""
    try:
        text = " and ".join(map(jsc.describe_rule, item.recurrence_rules))
        but = " and ".join(map(jsc.describe_rule, item.excluded_recurrence_rules))
    except jsc.Error:
        return "by an invalid rule"
    return f"{text}, except {but}" if text and but else text


class Row(NamedTuple):
    occurrence: jsc.Occurrence
    start: datetime
    end: datetime
    is_overdue: bool

    @property
    def last_day(self) -> date:
        """The last day that it takes up. Ending at midnight, it does not touch the new day."""
        day = self.end.date()
        return day - timedelta(1) if self.end.time() == time() and day > self.start.date() else day

    @property
    def is_task(self) -> bool:
        return isinstance(self.occurrence.source, jsc.Task)

    @property
    def state(self) -> str:
        """What is to be said of a task's progress."""
        progress = self.occurrence.progress
        return "overdue" if self.is_overdue else _STATES.get(str(progress), "")

    @property
    def repeats(self) -> str:
        """The rules of its series, in English."""
        return describe_rules(self.occurrence.source)

    @property
    def place(self) -> str:
        locations = self.occurrence.item.locations.values()
        return ", ".join(location.name for location in locations if location.name)


class Listing(NamedTuple):
    between: Callable[[date, date], Iterator[jsc.Occurrence]]
    start: datetime
    end: datetime
    zone: tzinfo
    now: datetime
    details: bool = False
    """Whether to say how each series repeats."""

    overdue: Sequence[jsc.Occurrence] = ()
    """Open tasks from before the window."""

    def rows(self) -> Iterator[Row]:
        return map(self.row, self.between(self.start, self.end))

    def row(self, occurrence: jsc.Occurrence) -> Row:
        start, end = occurrence.start, occurrence.end
        # A birthday keeps its date, wherever it is looked at.
        if not occurrence.all_day:
            start, end = in_zone(start, self.zone), in_zone(end, self.zone)
        is_task = isinstance(occurrence.source, jsc.Task)
        is_late = is_task and is_overdue(occurrence._slot, from_moment(self.now, self.zone))
        return Row(occurrence, start, end, is_late)


class Screen(Console):
    """Standard output, for the views that people read."""

    def __init__(self) -> None:
        # rich would still write bold and dim text under NO_COLOR.
        super().__init__(color_system=None if os.environ.get("NO_COLOR") else "auto")

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means bad data.
        raise BrokenPipeError
