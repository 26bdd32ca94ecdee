"""Finding, among many spans of time, the few that overlap a window."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta
from itertools import chain
from operator import itemgetter, sub
from typing import Generic, TypeVar

from jscalendar._limits import charge
from jscalendar._values.instants import Instant

_T = TypeVar("_T")


class Spans(Generic[_T]):
    """Values that each have a start and an end, given in the order of their starts."""

    def __init__(
        self, starts: Iterable[Instant], ends: Iterable[Instant], values: Iterable[_T]
    ) -> None:
        # Three lists, as a tuple for each value would keep the cycle collector busy.
        self._starts, self._ends, self._values = list(starts), list(ends), list(values)
        # Spans of like length are grouped, so that one long span does not make every
        # query look far back among the short ones.
        self._by_length: defaultdict[int, list[int]] = defaultdict(list)
        for index, length in enumerate(map(sub, self._ends, self._starts)):
            self._by_length[length.days.bit_length()].append(index)

    @classmethod
    def of(cls, spans: Iterable[tuple[Instant, Instant, _T]]) -> "Spans[_T]":
        """From a start, an end and a value each. Those with equal starts keep their order."""
        ordered = sorted(spans, key=itemgetter(0))
        return cls(*[map(itemgetter(part), ordered) for part in range(3)])

    def before(self, high: Instant) -> Iterator[_T]:
        """Those that start before an instant, the latest first."""
        return map(self._values.__getitem__, reversed(range(bisect_left(self._starts, high))))

    def overlapping(self, low: Instant, high: Instant) -> Iterator[_T]:
        """By start, those that overlap `[low, high)`. One of no length counts at its start."""
        starts, ends = self._starts, self._ends
        first = bisect_left(starts, low)
        under_way = []
        for bits, indexes in self._by_length.items():
            earliest = bisect_left(starts, low - timedelta(1 << bits))
            near = indexes[bisect_left(indexes, earliest) : bisect_left(indexes, first)]
            charge(len(near) // 2)
            under_way += [index for index in near if ends[index] > low]
        later = range(first, bisect_left(starts, high))
        return map(self._values.__getitem__, chain(sorted(under_way), later))
