"""The single occurrences of a calendar, in order, without an object for each."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from jscalendar._timeline.slots import Slot, over_at
from jscalendar._timeline.spans import Spans
from jscalendar._values.instants import Instant

_WIDTH = len(Slot._fields)


class SlotList:
    """Slots whose fields follow each other in one list. Each is made again when it is read.

    As many tuples as the calendar has events would have the cycle collector scan all memory.
    """

    def __init__(self, fields: list[Any]) -> None:
        """Slots with the same start and position must be given in their order."""
        self._fields = fields
        # By position and then by start, as whole slots are slow to compare.
        self._offsets = sorted(range(0, len(fields), _WIDTH), key=fields[1:].__getitem__)
        self._offsets.sort(key=fields.__getitem__)

    def __bool__(self) -> bool:
        return bool(self._fields)

    def __iter__(self) -> Iterator[Slot]:
        return self._slots(self._offsets)

    def spans(self) -> Spans[Slot]:
        return Spans(self._at, list(map(self._fields.__getitem__, self._offsets)), self._ends)

    def _at(self, indexes: Iterable[int]) -> Iterator[Slot]:
        return self._slots(map(self._offsets.__getitem__, indexes))

    def _ends(self, count: int) -> Iterator[Instant]:
        return map(over_at, islice(self, count))

    def _slots(self, offsets: Iterable[int]) -> Iterator[Slot]:
        fields, new, width = self._fields, tuple.__new__, _WIDTH
        for offset in offsets:
            yield new(Slot, fields[offset : offset + width])
