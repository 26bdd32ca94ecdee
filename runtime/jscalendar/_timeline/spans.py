"""Finding, among many spans of time, the few that overlap a window."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from functools import partial
from itertools import chain, islice
from operator import itemgetter, sub
from typing import Generic, TypeVar

from jscalendar._limits import charge
from jscalendar._values.instants import Instant

_T = TypeVar("_T")


class Spans(Generic[_T]):
    """Values that each have a start and an end, given in the order of their starts."""

    def __init__(
        self,
        values_at: Callable[[Iterable[int]], Iterator[_T]],
        starts: list[Instant],
        ends_of: Callable[[int], Iterable[Instant]],
    ) -> None:
        """`values_at` takes indexes. `ends_of` gives the ends of so many of the first values."""
        # Lists side by side, as a tuple for each value would keep the cycle collector busy.
        self._values_at, self._starts, self._ends_of = values_at, starts, ends_of
        self._measured: tuple[list[Instant], dict[int, list[int]]] = [], {}

    @classmethod
    def of(cls, spans: Iterable[tuple[Instant, Instant, _T]]) -> "Spans[_T]":
        """From a start, an end and a value each. Those with equal starts keep their order."""
        ordered = sorted(spans, key=itemgetter(0))
        starts, ends, values = [list(map(itemgetter(part), ordered)) for part in range(3)]
        return cls(partial(map, values.__getitem__), starts, partial(islice, ends))

    def before(self, high: Instant) -> Iterator[_T]:
        """Those that start before an instant, the latest first."""
        return self._values_at(reversed(range(bisect_left(self._starts, high))))

    def overlapping(self, low: Instant, high: Instant) -> Iterator[_T]:
        """By start, those that overlap `[low, high)`. One of no length counts at its start."""
        starts = self._starts
        first = bisect_left(starts, low)
        ends, by_length = self._measure(first)
        under_way = []
        for bits, indexes in by_length.items():
            earliest = bisect_left(starts, low - timedelta(1 << bits))
            near = indexes[bisect_left(indexes, earliest) : bisect_left(indexes, first)]
            charge(len(near) // 2)
            under_way += [index for index in near if ends[index] > low]
        later = range(first, bisect_left(starts, high))
        return self._values_at(chain(sorted(under_way), later))

    def _measure(self, count: int) -> tuple[list[Instant], dict[int, list[int]]]:
        """The ends of at least the first `count` spans, and their indexes grouped by length.

        Only what starts before a window needs an end. The groups keep one long span from making
        every query look far back among the short ones.
        """
        ends, by_length = self._measured
        if len(ends) < count:
            # Built anew and not added to, as a query in another thread may be reading them.
            ends, by_length = list(self._ends_of(2 * count)), defaultdict(list)
            for index, length in enumerate(map(sub, ends, self._starts)):
                by_length[length.days.bit_length()].append(index)
            self._measured = ends, by_length
        return ends, by_length
