"""Finding, among many spans of time, the few that overlap a window."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta
from operator import itemgetter
from typing import Generic, TypeAlias, TypeVar

from jscalendar._limits import charge
from jscalendar._values.instants import Instant

_T = TypeVar("_T")
_Span: TypeAlias = tuple[Instant, Instant, _T]
_start = itemgetter(0)


class Spans(Generic[_T]):
    """Values that each have a start and an end. Those with equal starts keep their order."""

    def __init__(self, spans: Iterable[_Span[_T]]) -> None:
        self._spans = sorted(spans, key=_start)
        # Spans of like length are grouped, so that one long span does not make every
        # query look far back among the short ones.
        self._by_length: defaultdict[int, list[int]] = defaultdict(list)
        for index, (start, end, _) in enumerate(self._spans):
            self._by_length[(end - start).days.bit_length()].append(index)

    def before(self, high: Instant) -> Iterator[_T]:
        """Those that start before an instant, the latest first."""
        for index in reversed(range(bisect_left(self._spans, high, key=_start))):
            yield self._spans[index][2]

    def overlapping(self, low: Instant, high: Instant) -> Iterator[_T]:
        """By start, those that overlap `[low, high)`. One of no length counts at its start."""
        spans = self._spans
        first = bisect_left(spans, low, key=_start)
        under_way = []
        for bits, indexes in self._by_length.items():
            earliest = bisect_left(spans, low - timedelta(1 << bits), key=_start)
            near = indexes[bisect_left(indexes, earliest) : bisect_left(indexes, first)]
            charge(len(near) // 2)
            under_way += [index for index in near if spans[index][1] > low]
        for index in sorted(under_way):
            yield spans[index][2]
        for index in range(first, bisect_left(spans, high, key=_start)):
            yield spans[index][2]
