"""When one event or task occurs: its start, its rules and its overrides (RFC 8984, 4.3)."""

import heapq
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta, tzinfo
from itertools import chain, islice
from typing import Any, TypeVar

from jscalendar._errors import Error
from jscalendar._json.values import PatchObject
from jscalendar._limits import charge
from jscalendar._recurrence import Recurrence
from jscalendar._timeline.entries import Entry, Holder
from jscalendar._timeline.items import Item, anchor_of
from jscalendar._timeline.slots import Slot, length_of, over_at, takes_last_day
from jscalendar._values.instants import (
    DAY,
    FOREVER,
    ORIGIN,
    UTC_ZONE,
    ZERO,
    Instant,
    Wall,
    from_wall,
    offsets_near,
    to_local,
    to_wall,
)
from jscalendar._zones.custom import skips_at_most_a_day

_Ordered = TypeVar("_Ordered", bound=tuple[Any, ...])
_NO_PATCH: PatchObject = {}
_NONE_SKIPPED: frozenset[datetime | None] = frozenset()
_new = tuple.__new__
"""Makes a named tuple in half the time that its class takes."""
STEPS_PER_SLOT = 7
"""What an occurrence costs the budget of a call, if it is worked out and is no result."""
_COUNTED_YEARS = 5
"""A count that lasts longer is followed only once a query asks about those years."""
_MOST_AT_ONCE = 256
"""The most occurrences that are gathered in order to give them backwards."""


def slot_of(
    item: Item,
    position: int,
    holder: Holder,
    recurrence_id: datetime | None,
    patch: PatchObject = _NO_PATCH,
) -> Slot | None:
    """The one occurrence at an item's own times, or none if it is excluded or has no time."""
    fields = slot_fields(item, position, holder, recurrence_id, patch)
    return _new(Slot, fields) if fields else None


def slot_fields(
    item: Item,
    position: int,
    holder: Holder,
    recurrence_id: datetime | None,
    patch: PatchObject = _NO_PATCH,
) -> tuple[Any, ...]:
    """`slot_of` as a plain tuple, which is empty for none."""
    anchor = item.start or anchor_of(item)
    if anchor is None or item.excluded:
        return ()
    zone = holder.scope.zone(item.time_zone, holder.item or item, position)
    days, time = length_of(item)
    start = anchor - ORIGIN
    if zone is not UTC_ZONE:
        start -= zone.utcoffset(anchor.replace(fold=0) if anchor.fold else anchor) or ZERO
    end = _end_after_days(anchor, start, days, time, zone) if days else start + time
    return start, position, recurrence_id, end, zone, holder, patch, item


def _end_after_days(
    local: datetime, start: Instant, days: timedelta, time: timedelta, zone: tzinfo
) -> Instant:
    """RFC 8984, 1.4.6: days move the wall clock; hours are elapsed time."""
    end = from_wall(local - ORIGIN + days, zone) + time
    return end if end > start else start


class Series:
    """The occurrences of an item that its rules give and no override touches."""

    def __init__(self, entry: Entry, recurrence: Recurrence, skipped: set[datetime | None]) -> None:
        self.entry = entry
        self.recurrence = recurrence
        self.zone = entry.zone(entry.item.time_zone)
        self.days, self.time = length_of(entry.item)
        self.typical = _new(
            Slot, (ZERO, entry.position, None, ZERO, self.zone, entry, _NO_PATCH, entry.item)
        )
        """A slot with all that the occurrences share. Its times mean nothing."""
        self._extra = DAY if takes_last_day(self.typical) else ZERO
        self.length = self.days + self.time + self._extra
        """The most from a start to `over_at`, if the clocks do not change."""
        self._skipped = skipped or _NONE_SKIPPED
        # Then no gap can put one of its times after the next.
        self._is_ordered = recurrence.is_at_most_daily and skips_at_most_a_day(self.zone)

    def span(self) -> tuple[Instant, Instant]:
        """Bounds on its first start and its last end. No offset from UTC is as much as a day."""
        first, last = (
            anchor_of(self.entry.item) or ORIGIN,
            self.recurrence.bound_within(_COUNTED_YEARS),
        )
        end = FOREVER if last is None else last - ORIGIN + self.length + DAY
        return first - ORIGIN - DAY, end

    def overlapping(self, low: Instant, high: Instant) -> Iterator[Slot]:
        """The occurrences that overlap a window, in order."""
        if self._is_ordered:
            # A day more on each side has at most one time, which is cheaper than the offsets.
            slots = self._slots_in(low - self.length - DAY, high + DAY)
        else:
            ending = low - self.time
            first = ending + min(offsets_near(ending, self.zone)) - self.days - self._extra
            slots = in_order(self._with_bounds(self._slots(first, high)))
        for slot in slots:
            if (start := slot.start) >= high:
                return
            if start >= low or over_at(slot) > low:
                yield slot
            else:
                charge(STEPS_PER_SLOT)

    def before(self, high: Instant) -> Iterator[Slot]:
        """The occurrences that start before an instant, the latest first."""
        # Rules only run forwards. So go back by windows, sized to hold not too few or too many.
        (first, last), size = self.span(), 8 * DAY
        high = min(high, last - self.length + DAY, datetime.max - ORIGIN + DAY)
        while high > first:
            low = high - size
            found = list(islice(self.starting_in(low, high), _MOST_AT_ONCE))
            charge(STEPS_PER_SLOT * len(found))
            if len(found) == _MOST_AT_ONCE:
                size /= 8
                continue
            yield from reversed(found)
            high, size = low, size * (8 if len(found) < _MOST_AT_ONCE // 16 else 1)

    def starting(self, low: Instant, high: Instant) -> Iterator[tuple[Instant, Slot]]:
        """The occurrences that start in a window, and maybe some next to it, for `in_order`."""
        offsets = sorted({*offsets_near(low, self.zone), *offsets_near(high, self.zone)})
        if len(offsets) == 2 and high - low <= offsets[1] - offsets[0]:
            # As the clocks change, a short window is in two places on the wall clock.
            parts = [self._slots_in(low + each, high + each) for each in offsets]
            return self._with_bounds(chain(*parts))
        return self._with_bounds(self._slots(low + offsets[0], high))

    def slot_at(self, local: datetime) -> Slot:
        """The occurrence at a local time, whether or not the series has it."""
        start = from_wall(local - ORIGIN, self.zone)
        end = _end_after_days(local, start, self.days, self.time, self.zone)
        return self.typical._replace(start=start, end=end, recurrence_id=local)

    def starting_in(self, low: Instant, high: Instant) -> Iterator[Slot]:
        """Exactly the occurrences that start in a window, in order."""
        for slot in in_order(self.starting(low, high)):
            if low <= slot.start < high:
                yield slot
            else:
                charge(STEPS_PER_SLOT)

    def _slots(self, first: Wall, high: Instant) -> Iterator[Slot]:
        return self._slots_in(first, high + max(offsets_near(high, self.zone)))

    def _slots_in(self, first: Wall, last: Wall) -> Iterator[Slot]:
        """The occurrences between two wall times, in the order of their local times."""
        entry, zone, days, time = self.entry, self.zone, self.days, self.time
        position, item, skipped, offset_at = (
            entry.position,
            entry.item,
            self._skipped,
            zone.utcoffset,
        )
        charge(3 * STEPS_PER_SLOT)
        for local in self._times(to_local(first), to_local(last)):
            if skipped and local in skipped:
                charge(1)
                continue
            start = local - ORIGIN
            if offset := offset_at(local):
                start -= offset
            end = _end_after_days(local, start, days, time, zone) if days else start + time
            yield _new(Slot, (start, position, local, end, zone, entry, _NO_PATCH, item))

    def _with_bounds(self, slots: Iterable[Slot]) -> Iterator[tuple[Instant, Slot]]:
        for slot in slots:
            assert slot.recurrence_id is not None
            # A time in a gap lands after the gap, where later local times may come before it.
            overshoot = to_wall(slot.start, self.zone) - (slot.recurrence_id - ORIGIN)
            yield slot.start - overshoot, slot

    def _times(self, low: datetime, high: datetime) -> Iterator[datetime]:
        try:
            yield from self.recurrence.between(low, high)
        except Error as error:
            # The limit is on the work of all the rules together.
            item = self.entry.item
            alone = len(item.recurrence_rules) == 1 and not item.excluded_recurrence_rules
            raise error._under("/recurrenceRules/0" if alone else "/recurrenceRules") from None


def in_order(values: Iterable[tuple[Instant, _Ordered]]) -> Iterator[_Ordered]:
    """Sorts, lazily, tuples that begin with an instant and are nearly in order.

    Each comes with a lower bound: none of those that follow it has an earlier instant.
    """
    waiting: list[_Ordered] = []
    for bound, value in values:
        if waiting:
            charge(STEPS_PER_SLOT)
        heapq.heappush(waiting, value)
        while waiting and waiting[0][0] <= bound:
            yield heapq.heappop(waiting)
    yield from sorted(waiting)
