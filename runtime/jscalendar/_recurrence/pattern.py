"""The times that one rule matches, found a year at a time.

A moment is a number of seconds: its day times `DAY`, plus its time of day.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from jscalendar._errors import LimitError
from jscalendar._limits import Limits, StepCounter, charge
from jscalendar._recurrence.calendars.rscale import scale_named
from jscalendar._recurrence.calendars.scales import FEWEST_DAYS, GREGORIAN, LAST_DAY, Year
from jscalendar._recurrence.days import matches_no_day
from jscalendar._recurrence.periods import DAY, Table, Times, periods_of
from jscalendar._recurrence.rule import Rule

END_OF_TIME = (LAST_DAY + 1) * DAY
_MOST_TABLES = 512
_CHEAP = Limits(max_steps=5000)
_IDLE_YEARS = 8
"""After so many years without a time, it pays to ask whether any year can have one."""

Days: TypeAlias = tuple[int, Sequence[int], Sequence[Times]]
"""A day; some days as offsets from it, which stay within a year; and the times of each."""


class Pattern:
    """The first `count` moments that a rule matches in `[first, end)`, its periods from `start`."""

    def __init__(self, rule: Rule, start: int, first: int, end: int, count: int | None) -> None:
        self._scale = scale_named(rule.rscale)
        self._year = self._scale.year_of(start // DAY)
        self._periods = periods_of(rule, start, self._year)
        self._tables: dict[Hashable, Table] = {}
        self._first = first
        self._end = first if count is not None and count <= 0 else end
        """After the last moment. It is lowered once the count or the matches are seen to end."""
        self._tally = (self._year.number, count) if count and count > 0 else None
        """While the end of the count is not known: a year, and what is left at its start."""

    def days(self, low: int, high: int, steps: StepCounter) -> Iterator[tuple[int, Times]]:
        """The days that have moments in `[low, high)`, each with the times of these."""
        for first, days, times in self.years(low, high, steps):
            yield from zip(map(first.__add__, days), times, strict=True)

    def years(self, low: int, high: int, steps: StepCounter) -> Iterator[Days]:
        """As `days`, but those of a year at once."""
        low = max(low, self._first)
        if low >= high or low >= self._end:
            return
        low_day, low_time = divmod(low, DAY)
        for year, table in self._years(self._scale.year_of(low_day), high, steps):
            if self._tally:
                self._count_year(year, table, steps)
            first, (days, times, _) = year.first, table
            end = high if high < self._end else self._end
            if first + days[0] <= low_day or first + days[-1] >= end // DAY:
                high_day, high_time = divmod(end, DAY)
                part = slice(
                    bisect_left(days, low_day - first), bisect_right(days, high_day - first)
                )
                days, times = list(days[part]), list(times[part])
                if days and first + days[-1] == high_day:
                    times[-1] = times[-1][: bisect_left(times[-1], high_time)]
                if days and first + days[0] == low_day and low_time:
                    times[0] = times[0][bisect_left(times[0], low_time) :]
                for edge in (-1, 0):
                    if times and not times[edge]:
                        del days[edge], times[edge]
            if days:
                yield first, days, times

    def dates(self) -> set[tuple[int, int]] | None:
        """The Gregorian months and days that the rule can match, if it names its months."""
        wanted = self._periods.filter
        if self._scale is not GREGORIAN or not wanted.months or wanted.skip_day != "omit":
            return None
        named = wanted.month_days and min(wanted.month_days) > 0
        days = wanted.month_days if named else range(1, 32)
        return {(int(month), day) for month in wanted.months if month.isdigit() for day in days}

    def cheap_end(self, years: int) -> int:
        """A bound after the last moment. It is exact if a little counting finds that moment."""
        if self._tally:
            with suppress(LimitError):
                self._count_through(self._year.number + years, StepCounter(_CHEAP, ""))
        return self._end

    def _years(self, year: Year, high: int, steps: StepCounter) -> Iterator[tuple[Year, Table]]:
        """The years with any times, from `year` to the moment `high`."""
        scale, periods, step = self._scale, self._periods, self._periods.step
        is_long = step > periods.most_in_year
        idle: tuple[Year, int] | None = None
        while True:
            steps.spend(1)
            charge(4)
            position = periods.position(year)
            table = self._table(year, position, steps)
            if table.size:
                idle = None
                yield year, table
            elif idle is None:
                idle = (year, position) if year.number > self._year.number + 1 else None
            elif (
                scale.cycle
                and (year.number - idle[0].number) % scale.cycle == 0
                and (position - idle[1]) % step == 0
            ):
                # The calendar and the interval both repeat from here, so nothing will match.
                self._end = min(self._end, idle[0].first * DAY)
            elif year.number >= idle[0].number + _IDLE_YEARS and self._has_no_days():
                self._end = self._first
            # Leap over a long interval, but stop a year short: periods overlap years.
            leap = max(1, -position % step // periods.most_in_year - 1) if is_long else 1
            soonest = year.first + year.layout.length + (leap - 1) * FEWEST_DAYS
            if soonest * DAY >= high or soonest * DAY >= self._end:
                return
            year = scale.year(year.number + leap)
            if year.first > LAST_DAY:
                return

    def _has_no_days(self) -> bool:
        """Whether no year at all has a day that the rule allows, such as 30 February."""
        return self._scale is GREGORIAN and matches_no_day(self._periods.filter)

    def _table(self, year: Year, position: int, steps: StepCounter) -> Table:
        # Near the start, some periods do not count yet. Later, only the phase matters.
        periods = self._periods
        early = position < periods.settled
        key = year.number if early else (periods.kind(year.layout), position % periods.step)
        table = self._tables.get(key)
        if table is None:
            steps.spend(self._scale.cost)
            if len(self._tables) >= _MOST_TABLES:
                self._tables.clear()
            left = steps.left
            table = self._tables[key] = periods.table(year.layout, position, steps)
            charge(8 + (left - steps.left) // periods.bulk)
        return table

    def _count_year(self, year: Year, table: Table, steps: StepCounter) -> None:
        """`_count_through`, with a short cut for the next whole year if the count outlasts it."""
        number, left = self._tally or (0, 0)
        if number == year.number > self._year.number and left > table.size:
            self._tally = number + 1, left - table.size
        else:
            self._count_through(year.number, steps)

    def _count_through(self, number: int, steps: StepCounter) -> None:
        """Count on to the end of a year. If the count runs out, that sets the end."""
        tally = self._tally
        if tally is None or tally[0] > number:
            return
        begin, left = tally
        stop = self._scale.year(number + 1).first * DAY
        for year, table in self._years(self._scale.year(begin), stop, steps):
            if year.number > number:
                break
            if year.first * DAY < self._first:
                left += _count_before(table, self._first - year.first * DAY)
            if left <= table.size:
                self._end = min(self._end, year.first * DAY + _nth(table, left) + 1)
                self._tally = None
                return
            left -= table.size
        self._tally = number + 1, left


def _count_before(table: Table, moment: int) -> int:
    day, time = divmod(moment, DAY)
    index = bisect_left(table.days, day)
    that_day = bisect_left(table.times[index], time) if day in table.days[index : index + 1] else 0
    return sum(map(len, table.times[:index])) + that_day


def _nth(table: Table, nth: int) -> int:
    """The nth moment of a year, from 1."""
    index = 0
    while nth > len(table.times[index]):
        nth -= len(table.times[index])
        index += 1
    return table.days[index] * DAY + table.times[index][nth - 1]
