"""A calendar laid out for queries: single occurrences by time, and series by their spans."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Set
from datetime import datetime
from functools import cached_property
from itertools import chain, compress, takewhile
from operator import not_
from typing import Any, TypeAlias, TypeVar

from jscalendar._errors import Error, LimitError, PatchError
from jscalendar._json.values import PatchObject
from jscalendar._limits import Overspent, StepCounter
from jscalendar._series.instances import id_in_series
from jscalendar._series.overrides import excludes, override_pointer
from jscalendar._timeline.entries import Entry, Holder, Listing
from jscalendar._timeline.items import Item, anchor_of, recurrence_of, recurs
from jscalendar._timeline.series import Series, slot_fields, slot_of
from jscalendar._timeline.series_index import SeriesIndex
from jscalendar._timeline.slot_list import SlotList
from jscalendar._timeline.slots import Slot
from jscalendar._values.instants import FOREVER, Instant

Fail: TypeAlias = Callable[[Entry, Error, str], None]
"""Takes an entry, its fault, and words for what happens instead, such as "leaving out"."""

STEPS_PER_TRY = 5
"""What an occurrence or a period counts as, if a search looks at it in vain."""

_T = TypeVar("_T")
_NONE: Set[datetime | None] = frozenset()


class Index:
    """The entries that can be expanded. Each of the others has been given to `fail`."""

    def __init__(self, listing: Listing, fail: Fail) -> None:
        self.listing = listing
        self._fields: list[Any] = []
        """Those of the single occurrences, one after the other."""
        self.series: list[Series] = []
        self._fail = fail
        self._left_out: set[int] = set()
        instances: defaultdict[object, list[Entry]] = defaultdict(list)
        # Stand-alone instances come first, as only one that can be placed replaces another.
        is_instance = [item.recurrence_id is not None for item in listing.items]
        for item, position, holder in compress(listing.rows(), is_instance):
            entry = holder.entry_of(item, position)
            if self._add(item, position, entry, _NONE):
                instances[entry.scope, item.uid].append(entry)
        for item, position, holder in compress(listing.rows(), map(not_, is_instance)):
            replaced = _NONE
            if instances and (own := instances.get((holder.scope, item.uid))):
                for instance in own:
                    instance.series = item
                replaced = {self._id_in(holder.entry_of(item, position), one) for one in own}
            self._add(item, position, holder, replaced)
        self.slots = SlotList(self._fields)
        self._slots = self.slots.spans()
        self._series = SeriesIndex(self.series)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has only what an index is built from, so that the rest is free to change."""
        return {"entries": self.entries, "_fail": self._fail}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The faults were reported when it was first built.
        Index.__init__(self, Listing.of(state["entries"]), lambda *fault: None)
        self._fail = state["_fail"]

    @cached_property
    def entries(self) -> list[Entry]:
        """In the order in which they were added."""
        return [holder.entry_of(item, position) for item, position, holder in self.rows()]

    def rows(self) -> Iterator[tuple[Item, int, Holder]]:
        """`entries`, without making an `Entry` for each."""
        for is_instance in (True, False):
            for item, position, holder in self.listing.rows():
                has_id = item.recurrence_id is not None
                if has_id == is_instance and position not in self._left_out:
                    yield item, position, holder

    def overlapping(
        self, low: Instant, high: Instant, only: Callable[[Slot], bool] | None = None
    ) -> Iterator[Slot]:
        """The occurrences that overlap a window, in order; with `only`, those that it takes.

        It is asked once for all that the rules of a series give, so it must not look at times.
        """
        if low >= high:
            return iter(())
        single, near = self._slots.overlapping(low, high), self._series.near(low, high)
        if only is not None:
            single = filter(only, single)
            near = [series for series in near if only(series.typical)]
        streams = [self.guarded(series.entry, series.overlapping(low, high)) for series in near]
        if not streams:
            return single
        return _interleaved(single, streams) if self.slots or streams[1:] else streams[0]

    def before(self, high: Instant) -> Iterator[Slot]:
        """The occurrences that start before an instant, in the reverse of their order."""
        streams = [self.guarded(series.entry, series.before(high)) for series in self.series]
        ruled = heapq.merge(*streams, reverse=True)
        return iter(heapq.merge(self._slots.before(high), ruled, reverse=True))

    def guarded(self, entry: Entry, values: Iterator[_T]) -> Iterator[_T]:
        """What an entry gives until it fails, so that it does not hide the other entries."""
        try:
            yield from values
        except Error as error:
            self._fail(entry, error, "leaving out the rest of")
        except Overspent as end:
            end.pointer = entry.pointer
            raise

    def _add(
        self, item: Item, position: int, holder: Holder, replaced: Set[datetime | None]
    ) -> bool:
        try:
            if not recurs(item):
                if not (replaced and anchor_of(item) in replaced):
                    self._fields += slot_fields(item, position, holder, item.recurrence_id)
                return True
            if item.recurrence_id is not None:
                raise Error("an item with a recurrenceId is one occurrence, and cannot recur")
            entry = holder.entry_of(item, position)
            recurrence = recurrence_of(item, entry.scope.limits)
            if recurrence and not item.excluded:
                skipped = {*replaced, *item.recurrence_overrides}
                self.series.append(Series(entry, recurrence, skipped))
        except Error as error:
            self._fail(holder.entry_of(item, position), error, "leaving out")
            self._left_out.add(position)
            return False
        overridden = [
            self._overridden(entry, recurrence_id, patch)
            for recurrence_id, patch in item.recurrence_overrides.items()
            if recurrence_id not in replaced and not excludes(patch)
        ]
        self._fields += chain.from_iterable(sorted(filter(None, overridden)))
        return True

    def _overridden(self, entry: Entry, recurrence_id: datetime, patch: PatchObject) -> Slot | None:
        try:
            item = entry.overridden(recurrence_id, patch)
            return slot_of(item, entry.position, entry, recurrence_id, patch)
        except Error as error:
            kind = LimitError if isinstance(error, LimitError) else PatchError
            pointer = override_pointer(recurrence_id) + error.pointer
            if patch == {}:
                self._fail(entry, kind(error.message, pointer), "leaving out this occurrence of")
                return None
            # RFC 8984, 1.4.9: a patch is rejected as a whole.
            self._fail(entry, kind(error.message, pointer), "ignoring this change to")
            return self._overridden(entry, recurrence_id, {})

    def _id_in(self, series: Entry, instance: Entry) -> datetime | None:
        """The recurrence id of a stand-alone instance, on the clock of its series (4.3.2)."""
        local, zone = instance.item.recurrence_id, instance.item.recurrence_id_time_zone
        assert local is not None
        try:
            return id_in_series(local, zone, series.item.time_zone, instance.zone, series.zone)
        except Error as error:
            fault = type(error)(error.message, "/recurrenceIdTimeZone")
            self._fail(instance, fault, "using the zone of the series for")
            return local


def _interleaved(single: Iterator[Slot], streams: list[Iterator[Slot]]) -> Iterator[Slot]:
    """As `heapq.merge`, but the many single occurrences do not pass through the heap."""
    # Whole slots are slow to compare. No two series have the same position.
    heap = [(*slot[:2], slot, stream) for stream in streams if (slot := next(stream, None))]
    heapq.heapify(heap)
    own = next(single, None)
    while heap:
        start, position, first, stream = heap[0]
        while own is not None and (own.start < start or own < first):
            yield own
            own = next(single, None)
        yield first
        if slot := next(stream, None):
            heapq.heapreplace(heap, (slot.start, position, slot, stream))
        else:
            heapq.heappop(heap)
    if own is not None:
        yield own
        yield from single


class Sweep:
    """`Index.overlapping` for many windows, none of which begins earlier than the one before.

    It remembers when each series occurs next, and asks its rules again only once that time has
    come. Each occurrence that it looks at is a step of `steps`.
    """

    def __init__(self, index: Index, only: Callable[[Slot], bool], steps: StepCounter) -> None:
        self._index, self._only, self._steps = index, only, steps
        self._origin: Instant | None = None
        self._horizon = -FOREVER
        self._waiting: list[tuple[Instant, int, Series]] = []
        """A heap of the series that may occur before the horizon, by the earliest time for that."""

    def overlapping(self, low: Instant, high: Instant) -> Iterator[Slot]:
        if low >= high:
            return iter(())
        if high > self._horizon:
            self._look_ahead(low, high)
        index, waiting, due = self._index, self._waiting, []
        while waiting and waiting[0][0] < high:
            due.append(heapq.heappop(waiting)[2])
        streams: list[Iterable[Slot]] = [filter(self._takes, index._slots.overlapping(low, high))]
        for series in due:
            self._steps.spend(STEPS_PER_TRY)
            slots = index.guarded(series.entry, series.overlapping(low, self._horizon))
            if first := next(slots, None):
                heapq.heappush(waiting, (first.start, series.entry.position, series))
                streams.append(takewhile(lambda slot: slot.start < high, chain([first], slots)))
        return iter(heapq.merge(*streams))

    def _takes(self, slot: Slot) -> bool:
        self._steps.spend()
        return self._only(slot)

    def _look_ahead(self, low: Instant, high: Instant) -> None:
        """Go four times as far as before, so that the series are gathered only a few times."""
        self._origin = low if self._origin is None else self._origin
        self._horizon = min(high + 3 * (low - self._origin), FOREVER)
        near = self._index._series.near(low, self._horizon)
        self._waiting = sorted(
            (low, series.entry.position, series) for series in near if self._only(series.typical)
        )
