"""When one event or task occurs: its start, its rules and its overrides (RFC 8984, 4.3)."""

import heapq
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta, tzinfo
from typing import Any, TypeVar

from jscalendar._errors import Error
from jscalendar._json.values import PatchObject
from jscalendar._recurrence import Recurrence
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.items import Item, anchor_of
from jscalendar._timeline.occurrence import Slot, length_of
from jscalendar._values import instants

_Ordered = TypeVar("_Ordered", bound=tuple[Any, ...])
_NO_PATCH: PatchObject = {}


def slots_of(
    entry: Entry, item: Item, recurrence_id: datetime | None, patch: PatchObject = _NO_PATCH
) -> list[Slot]:
    """The one occurrence at an item's own times, or none if it is excluded or has no time."""
    anchor = anchor_of(item)
    if anchor is None or item.excluded:
        return []
    zone = entry.zone(item.time_zone)
    start, end = _instants(anchor - instants.ORIGIN, *length_of(item), zone)
    return [Slot(start, entry.position, recurrence_id, end, zone, entry, patch, item)]


def _instants(
    wall: instants.Wall, days: timedelta, time: timedelta, zone: tzinfo
) -> tuple[instants.Instant, instants.Instant]:
    """A start and its end. RFC 8984, 1.4.6: days move the wall clock; hours are elapsed time."""
    start = instants.from_wall(wall, zone)
    return start, max(start, instants.from_wall(wall + days, zone) + time) if days else start + time


class Series:
    """The occurrences of an item that its rules give and no override touches."""

    def __init__(self, entry: Entry, recurrence: Recurrence, skipped: set[datetime | None]) -> None:
        self.entry = entry
        self.recurrence = recurrence
        self.zone = entry.zone(entry.item.time_zone)
        self.days, self.time = length_of(entry.item)
        self._skipped = skipped

    def span(self) -> tuple[instants.Instant, instants.Instant]:
        """Bounds on its first start and its last end. No offset from UTC is as much as a day."""
        first, last = anchor_of(self.entry.item) or instants.ORIGIN, self.recurrence.upper_bound
        end = (
            instants.FOREVER
            if last is None
            else last - instants.ORIGIN + self.days + self.time + instants.DAY
        )
        return first - instants.ORIGIN - instants.DAY, end

    def overlapping(self, low: instants.Instant, high: instants.Instant) -> Iterator[Slot]:
        """The occurrences that overlap a window, in order."""
        ending = low - self.time
        first = ending + min(instants.offsets_near(ending, self.zone)) - self.days
        for slot in in_order(self._slots(first, high)):
            if slot.start >= high:
                return
            if slot.end > low or slot.start >= low:
                yield slot

    def starting(
        self, low: instants.Instant, high: instants.Instant
    ) -> Iterator[tuple[instants.Instant, Slot]]:
        """The occurrences that start in a window, and maybe some next to it, for `in_order`."""
        return self._slots(low + min(instants.offsets_near(low, self.zone)), high)

    def _slots(
        self, first: instants.Wall, high: instants.Instant
    ) -> Iterator[tuple[instants.Instant, Slot]]:
        entry, zone, days, time = self.entry, self.zone, self.days, self.time
        last = high + max(instants.offsets_near(high, zone))
        for local in self._times(instants.to_local(first), instants.to_local(last)):
            if local in self._skipped:
                continue
            wall = local - instants.ORIGIN
            start, end = _instants(wall, days, time, zone)
            # A time in a gap lands after the gap, where later local times may come before it.
            overshoot = instants.to_wall(start, zone) - wall
            slot = Slot(start, entry.position, local, end, zone, entry, _NO_PATCH, entry.item)
            yield start - overshoot, slot

    def _times(self, low: datetime, high: datetime) -> Iterator[datetime]:
        try:
            yield from self.recurrence.between(low, high)
        except Error as error:
            # The limit is on the work of all the rules together.
            item = self.entry.item
            alone = len(item.recurrence_rules) == 1 and not item.excluded_recurrence_rules
            raise error._under("/recurrenceRules/0" if alone else "/recurrenceRules") from None


def in_order(values: Iterable[tuple[instants.Instant, _Ordered]]) -> Iterator[_Ordered]:
    """Sorts, lazily, tuples that begin with an instant and are nearly in order.

    Each comes with a lower bound: none of those that follow it has an earlier instant.
    """
    waiting: list[_Ordered] = []
    for bound, value in values:
        heapq.heappush(waiting, value)
        while waiting and waiting[0][0] <= bound:
            yield heapq.heappop(waiting)
    yield from sorted(waiting)
