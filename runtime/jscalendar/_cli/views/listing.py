"""What the views show: occurrences in a window, as a person in one zone sees them."""

import os
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from rich.console import Console

import jscalendar as jsc


class Row(NamedTuple):
    occurrence: jsc.Occurrence
    start: datetime
    end: datetime

    @property
    def last_day(self) -> date:
        """The last day that it takes up. Ending at midnight, it does not touch the new day."""
        day = self.end.date()
        return day - timedelta(1) if self.end.time() == time() and day > self.start.date() else day

    @property
    def is_task(self) -> bool:
        return isinstance(self.occurrence.source, jsc.Task)

    @property
    def place(self) -> str:
        locations = self.occurrence.item.locations.values()
        return ", ".join(location.name for location in locations if location.name)


class Listing(NamedTuple):
    between: Callable[[date, date], Iterator[jsc.Occurrence]]
    start: datetime
    end: datetime
    zone: tzinfo

    def rows(self) -> Iterator[Row]:
        for occurrence in self.between(self.start, self.end):
            start, end = occurrence.start, occurrence.end
            # A birthday keeps its date, wherever it is looked at.
            if not occurrence.all_day:
                start, end = in_zone(start, self.zone), in_zone(end, self.zone)
            yield Row(occurrence, start, end)


def in_zone(moment: datetime, zone: tzinfo) -> datetime:
    """The same instant in `zone`, unless it would fall outside the years 1 to 9999 there."""
    try:
        return moment.astimezone(zone)
    except OverflowError:
        return moment


class Screen(Console):
    """Standard output, for the views that people read."""

    def __init__(self) -> None:
        # rich would still write bold and dim text under NO_COLOR.
        super().__init__(color_system=None if os.environ.get("NO_COLOR") else "auto")

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means bad data.
        raise BrokenPipeError
