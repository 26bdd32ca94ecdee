"""A rule's times in one year: its interval, its times of day and bySetPosition."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from jscalendar._limits import StepCounter, charge
from jscalendar._recurrence.calendars.scales import GREGORIAN, MOST_DAYS, Layout, Year, weekday_of
from jscalendar._recurrence.days import day_filter, matching, pick
from jscalendar._recurrence.rule import Rule

DAY = 86400
_SECONDS = {"hourly": 3600, "minutely": 60, "secondly": 1}

Times: TypeAlias = Sequence[int]
"""Seconds since midnight, in order."""


class Table(NamedTuple):
    """The times of a rule in one year."""

    days: Sequence[int]
    """Offsets in the year, in order."""
    times: Sequence[Times]
    """For each of the days; never empty."""
    size: int
    """The number of all the times."""


class Periods(ABC):
    """The periods of a rule, measured in a unit: seconds, days, months or years.

    Units are counted from the period that holds the start. A period begins every `step` units.
    """

    step: int
    most_in_year: int
    """No year has more units."""
    settled = 0
    """From this position on, a year has only periods that count, and only their phase matters."""
    bulk = 8
    """How many of the candidates for a table take as long as one step of a call's budget."""

    def __init__(self, rule: Rule, start: int, year: Year) -> None:
        self._rule = rule
        self._year = year
        self._day, self._time = divmod(start, DAY)
        self.filter = day_filter(rule, self._day, year)
        self._times: Times | None = None
        self._picks: dict[int, Sequence[int]] = {}
        self._is_by_date = (
            year.layout.scale is GREGORIAN
            and not (self.filter.weekdays or rule.by_week_no or rule.by_set_position)
            and rule.skip == "omit"
        )

    @abstractmethod
    def position(self, year: Year) -> int:
        """The number of units from the first period to the start of a year."""

    @abstractmethod
    def table(self, layout: Layout, position: int, steps: StepCounter) -> Table:
        """The times of the year that begins at `position`."""

    def kind(self, layout: Layout) -> Hashable:
        """All that a table depends on, of the layout of its year."""
        return layout.length if self._is_by_date else layout

    def _times_within(self, span: int, steps: StepCounter) -> Times:
        """The seconds that the rule names inside a span: a day, an hour, a minute or a second."""
        if self._times is None:
            times = [self._time % span]
            for unit, values, named in _clock_parts(self._rule):
                if named and unit < span:
                    # A local time never has a leap second.
                    own, chosen = self._time // unit % values, sorted(named - {60})
                    times = [time + (value - own) * unit for time in times for value in chosen]
            steps.spend(len(times))
            self._times = times
        return self._times

    def _indexes(self, size: int, steps: StepCounter) -> Sequence[int]:
        """The indexes that bySetPosition selects among `size` candidates."""
        if size not in self._picks:
            steps.spend(len(self._rule.by_set_position))
            self._picks[size] = sorted(set(pick(range(size), self._rule.by_set_position)))
        return self._picks[size]

    def _whole_days(self, days: Sequence[int], steps: StepCounter) -> Table:
        times = self._times_within(DAY, steps)
        size = len(days) * len(times)
        return tuple.__new__(Table, (days, [times] * len(days), size)) if size else _EMPTY

    def _by_set_position(
        self, sets: Iterable[Sequence[int]], length: int, steps: StepCounter
    ) -> Table:
        """bySetPosition on the days of each period, less what falls outside the year."""
        times = self._times_within(DAY, steps)
        picked: dict[int, set[int]] = {}
        for days in sets:
            indexes = self._indexes(len(days) * len(times), steps)
            steps.spend(len(indexes))
            charge(2 + len(indexes) // 2)
            for index in indexes:
                day, time = divmod(index, len(times))
                picked.setdefault(days[day], set()).add(times[time])
        inside = [day for day in sorted(picked) if 0 <= day < length]
        return _table({day: sorted(picked[day]) if times[1:2] else times for day in inside})


_EMPTY = Table((), (), 0)


def _clock_parts(rule: Rule) -> tuple[tuple[int, int, frozenset[int]], ...]:
    """For hour, minute and second: its length, how many there are, and those that are named."""
    return (3600, 24, rule.by_hour), (60, 60, rule.by_minute), (1, 60, rule.by_second)


def _table(times: dict[int, Times]) -> Table:
    return Table(list(times), list(times.values()), sum(map(len, times.values())))


class _PartsOfDays(Periods):
    """Hourly, minutely and secondly rules. The unit is a second."""

    most_in_year = MOST_DAYS * DAY
    bulk = 4

    def __init__(self, rule: Rule, start: int, year: Year) -> None:
        super().__init__(rule, start, year)
        self._span = _SECONDS[rule.frequency]
        self._origin = start - start % self._span
        self.step = self._span * rule.interval
        self._by_first: dict[int, Times] = {}

    def position(self, year: Year) -> int:
        return year.first * DAY - self._origin

    def table(self, layout: Layout, position: int, steps: StepCounter) -> Table:
        days = matching(self.filter, layout).days
        steps.spend(len(days))
        found = {}
        for day in days:
            first = -(position + day * DAY) % self.step
            if first < DAY:
                times = self._by_first.get(first)
                if times is None:
                    times = self._by_first[first] = self._times_from(first, steps)
                if times:
                    found[day] = times
        return _table(found)

    def _times_from(self, first: int, steps: StepCounter) -> Times:
        """The times of a day whose first period begins at the second `first`."""
        rule, span = self._rule, self._span
        within = self._times_within(span, steps)
        if rule.by_set_position:
            within = [within[index] for index in self._indexes(len(within), steps)]
        starts: Times = range(first, DAY, self.step)
        for unit, values, named in _clock_parts(rule):
            if named and unit >= span:
                steps.spend(len(starts))
                starts = [start for start in starts if start // unit % values in named]
        if within == [0]:
            return starts
        steps.spend(len(starts) * len(within))
        return [start + time for start in starts for time in within]


class _Days(Periods):
    """Daily and weekly rules. The unit is a day."""

    most_in_year = MOST_DAYS

    def __init__(self, rule: Rule, start: int, year: Year) -> None:
        super().__init__(rule, start, year)
        self._span = 7 if rule.frequency == "weekly" else 1
        self._origin = self._day - (weekday_of(self._day) - rule.first_day_of_week) % self._span
        self.step = self._span * rule.interval

    def position(self, year: Year) -> int:
        return year.first - self._origin

    def table(self, layout: Layout, position: int, steps: StepCounter) -> Table:
        span, step = self._span, self.step
        days = matching(self.filter, layout).days
        if self._rule.by_set_position:
            # The weeks at both ends have candidates in other years.
            before, after = layout.neighbour(-1), layout.neighbour(1)
            days = [
                *[day - before.length for day in matching(self.filter, before).days[-span:]],
                *days,
                *[day + layout.length for day in matching(self.filter, after).days[:span]],
            ]
        steps.spend(len(days))
        if step > span:
            days = [day for day in days if (position + day) % step < span]
        if not self._rule.by_set_position:
            return self._whole_days(days, steps)
        sets = [list(group) for _, group in groupby(days, lambda day: (position + day) // step)]
        return self._by_set_position(sets, layout.length, steps)


class _Months(Periods):
    """Monthly rules. The unit is a month."""

    most_in_year = 13

    def __init__(self, rule: Rule, start: int, year: Year) -> None:
        super().__init__(rule, start, year)
        self.step = rule.interval
        # Then the unit before a year can have days in it.
        self.settled = int(rule.skip != "omit" or bool(rule.by_week_no))

    def position(self, year: Year) -> int:
        first = self._year
        begun = sum([first.first + month.offset <= self._day for month in first.layout.months])
        return first.layout.scale.months_between(first, year) - begun + 1

    def table(self, layout: Layout, position: int, steps: StepCounter) -> Table:
        sets = [
            days
            for index, days in self._sets_near(layout, position)
            if index >= 0 and index % self.step == 0
        ]
        steps.spend(sum(map(len, sets)))
        if self._rule.by_set_position:
            return self._by_set_position(sets, layout.length, steps)
        days = sorted({day for days in sets for day in days if 0 <= day < layout.length})
        return self._whole_days(days, steps)

    def _sets(self, layout: Layout) -> Sequence[Sequence[int]]:
        """The days of each unit of a year."""
        return matching(self.filter, layout).by_month

    def _sets_near(self, layout: Layout, position: int) -> Iterator[tuple[int, Sequence[int]]]:
        """The units that can have days in a year, each with its position."""
        sets = self._sets(layout)
        yield from enumerate(sets, position)
        if self._rule.skip != "omit" or self._rule.by_week_no:
            before, after = layout.neighbour(-1), layout.neighbour(1)
            yield position - 1, [day - before.length for day in self._sets(before)[-1]]
            yield position + len(sets), [day + layout.length for day in self._sets(after)[0]]


class _Years(_Months):
    """Yearly rules. The unit is a year."""

    most_in_year = 1

    def position(self, year: Year) -> int:
        return year.number - self._year.number

    def table(self, layout: Layout, position: int, steps: StepCounter) -> Table:
        rule = self._rule
        if rule.by_set_position or rule.by_week_no or rule.skip != "omit":
            return super().table(layout, position, steps)
        # The year is the only period, and all that it matches counts.
        is_due = position >= 0 and position % self.step == 0
        days = matching(self.filter, layout).days if is_due else ()
        steps.spend(len(days))
        return self._whole_days(days, steps)

    def _sets(self, layout: Layout) -> Sequence[Sequence[int]]:
        return [matching(self.filter, layout).days]


class _YearsOfWeeks(_Years):
    """Yearly rules with byWeekNo. As in ISO 8601, a year runs from its week 1 to the next one's."""

    def position(self, year: Year) -> int:
        weeks, start = self._weeks(self._year.layout), self._day - self._year.first
        return super().position(year) + (start < weeks.start) - (start >= weeks.stop)

    def _sets(self, layout: Layout) -> Sequence[Sequence[int]]:
        before, after, weeks = layout.neighbour(-1), layout.neighbour(1), self._weeks(layout)
        days = {
            day + shift
            for year, shift in ((before, -before.length), (layout, 0), (after, layout.length))
            for day in matching(self.filter, year).days
        }
        return [sorted(days.intersection(weeks))]

    def _weeks(self, layout: Layout) -> range:
        """The days of a year's weeks. Week 1 is the one that holds the year's fourth day."""
        lead = layout.weekday - self._rule.first_day_of_week
        return range(*[day - (day + lead) % 7 for day in (3, layout.length + 3)])


_BY_FREQUENCY: dict[str, type[Periods]] = {
    "yearly": _Years,
    "monthly": _Months,
    "weekly": _Days,
    "daily": _Days,
    **dict.fromkeys(_SECONDS, _PartsOfDays),
}


def periods_of(rule: Rule, start: int, year: Year) -> Periods:
    """The periods of a rule that starts at the second `start`, in `year`."""
    if rule.frequency == "yearly" and rule.by_week_no:
        return _YearsOfWeeks(rule, start, year)
    return _BY_FREQUENCY[rule.frequency](rule, start, year)
