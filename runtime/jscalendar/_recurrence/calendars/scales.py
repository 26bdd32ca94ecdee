"""Calendar systems, as the years and months that they cut the days into.

A day is its `date.toordinal`. Inside a year it is an offset from the year's first day.
"""

from abc import ABC, abstractmethod
from calendar import isleap
from datetime import date
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import attrs

LAST_DAY = date.max.toordinal()
FEWEST_DAYS, MOST_DAYS = 353, 385
"""In a year of any calendar."""


class Month(NamedTuple):
    name: str
    """As `byMonth` has it: "3" or "5L"."""
    offset: int
    length: int


@attrs.frozen(eq=False)
class Layout:
    """The months and weekdays of a year. Years in which they are the same share one object."""

    scale: "Scale"
    number: int
    """One year with this layout. All such years have neighbours laid out like this one's."""
    weekday: int
    """That of the first day."""
    length: int
    months: tuple[Month, ...]

    def neighbour(self, distance: int) -> "Layout":
        return self.scale.year(self.number + distance).layout


class Year(NamedTuple):
    number: int
    first: int
    layout: Layout


class Scale(ABC):
    """A calendar system."""

    longest_month: int
    leap_months: frozenset[str] = frozenset()
    """The months that only some years have."""
    cycle: int | None = None
    """The number of years after which dates and weekdays repeat, if that is of any use."""
    cost: int
    """The steps that laying out one year counts as."""

    @abstractmethod
    def year(self, number: int) -> Year:
        """The year with this number. Numbers run on without gaps, whatever the era."""

    @abstractmethod
    def year_of(self, day: int) -> Year:
        """The year that holds a day."""

    @abstractmethod
    def months_between(self, earlier: Year, later: Year) -> int:
        """The number of months from the start of one year to the start of another."""


def weekday_of(day: int) -> int:
    return (day - 1) % 7


class _Gregorian(Scale):
    longest_month = 31
    cycle = 400
    cost = 12

    def year(self, number: int) -> Year:
        return _gregorian_year(number)

    def year_of(self, day: int) -> Year:
        return _gregorian_year(date.fromordinal(day).year)

    def months_between(self, earlier: Year, later: Year) -> int:
        return 12 * (later.number - earlier.number)


GREGORIAN = _Gregorian()


def _new_year(number: int) -> int:
    # `date` cannot say this for the years 0 and 10000, which are neighbours of years in range.
    past = number - 1
    return past * 365 + past // 4 - past // 100 + past // 400 + 1


def _kind(number: int) -> tuple[int, ...]:
    # A year's weeks overlap both neighbours, whose weeks depend on their own neighbours.
    return weekday_of(_new_year(number)), *map(isleap, range(number - 2, number + 3))


@cache
def _gregorian_layout(kind: tuple[int, ...]) -> Layout:
    number = next(number for number in range(2000, 2400) if _kind(number) == kind)
    lengths = (31, 28 + isleap(number), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
    months = map(Month, map(str, range(1, 13)), accumulate(lengths, initial=0), lengths)
    return Layout(GREGORIAN, number, kind[0], sum(lengths), tuple(months))


@lru_cache(maxsize=1024)
def _gregorian_year(number: int) -> Year:
    return Year(number, _new_year(number), _gregorian_layout(_kind(number)))
