"""A calendar laid out for queries: single occurrences by time, and series by their spans."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import TypeVar

from jscalendar._errors import Error
from jscalendar._timeline.entries import Entry
from jscalendar._timeline.instances import Item, anchor_of, recurs
from jscalendar._timeline.occurrence import Slot
from jscalendar._timeline.seasons import Seasons
from jscalendar._timeline.series import Fail, Series, overridden_slots, slot_of
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import ORIGIN, Instant, from_wall, to_local, to_wall

_T = TypeVar("_T")


class Index:
    """The entries that can be expanded. Each of the others has been given to `fail`."""

    def __init__(self, entries: list[Entry], fail: Fail) -> None:
        self.entries: list[Entry] = []
        self.slots: list[Slot] = []
        self.series: list[Series] = []
        self._fail = fail
        instances = defaultdict(list)
        # Stand-alone instances come first, as only one that can be placed replaces another.
        for entry in entries:
            if entry.item.recurrence_id is not None and self._add(entry, []):
                instances[entry.scope, entry.item.uid].append(entry)
        for entry in entries:
            if entry.item.recurrence_id is None:
                self._add(entry, instances.get((entry.scope, entry.item.uid), []))
        self.slots.sort()
        self._slots = Spans([(slot.start, slot.end, slot) for slot in self.slots])
        self._seasons = Seasons(self.series)

    def overlapping(
        self, low: Instant, high: Instant, only: Callable[[Item], bool] | None = None
    ) -> Iterator[Slot]:
        """The occurrences that overlap a window, in order; with `only`, of the items it takes."""
        if low >= high:
            return
        single, near = self._slots.overlapping(low, high), self._seasons.near(low, high)
        if only is not None:
            single = (slot for slot in single if only(slot.outline))
            near = [series for series in near if only(series.entry.item)]
        streams = [self.guarded(series.entry, series.overlapping(low, high)) for series in near]
        yield from heapq.merge(single, *streams)

    def guarded(self, entry: Entry, values: Iterator[_T]) -> Iterator[_T]:
        """What an entry gives until it fails, so that it does not hide the other entries."""
        try:
            yield from values
        except Error as error:
            self._fail(entry, error, "leaving out the rest of")

    def _add(self, entry: Entry, instances: list[Entry]) -> bool:
        item, series = entry.item, None
        faults: list[tuple[Entry, Error, str]] = []
        try:
            replaced = {_recurrence_id_in(entry, instance) for instance in instances}
            if recurs(item):
                series = Series.of(entry, replaced)
                slots = list(overridden_slots(entry, replaced, lambda *fault: faults.append(fault)))
            else:
                slot = slot_of(entry, item, item.recurrence_id)
                slots = [] if slot is None or anchor_of(item) in replaced else [slot]
        except Error as error:
            self._fail(entry, error, "leaving out")
            return False
        for fault in faults:
            self._fail(*fault)
        self.entries.append(entry)
        self.slots += slots
        if series is not None:
            self.series.append(series)
        return True


def _recurrence_id_in(series: Entry, instance: Entry) -> datetime | None:
    """The recurrence id of a stand-alone instance, on the clock of its series (4.3.2)."""
    local, theirs = instance.item.recurrence_id, instance.item.recurrence_id_time_zone
    ours = series.item.time_zone
    if local is None or theirs is None or ours is None or theirs == ours:
        return local
    instant = from_wall(local - ORIGIN, instance.zone(theirs))
    return to_local(to_wall(instant, series.zone(ours)))
