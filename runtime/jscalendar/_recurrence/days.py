"""The days of a year that a rule's by-parts allow, with `skip` (RFC 8984, 4.3.3.1, step 2)."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from jscalendar._limits import charge
from jscalendar._recurrence.calendars.scales import GREGORIAN, Layout, Month, Year, weekday_of
from jscalendar._recurrence.rule import Rule

_offset_of = attrgetter("offset")


class DayFilter(NamedTuple):
    """The parts of a rule that choose days, the implicit ones included."""

    months: frozenset[str]
    weeks: frozenset[int]
    year_days: frozenset[int]
    month_days: frozenset[int]
    weekdays: frozenset[tuple[int, int]]
    first_day_of_week: int
    nth_in_month: bool
    skip_day: str
    skip_month: str


class Matches(NamedTuple):
    """Days as ordered offsets in a year. `skip` may have moved some just outside it."""

    by_month: tuple[Sequence[int], ...]
    """Under the month that they come from."""
    days: Sequence[int]


@cache
def _only(value: Any) -> frozenset[Any]:
    """Many rules imply the same day or month. Sharing its set makes their filters quick to find."""
    return frozenset([value])


def day_filter(rule: Rule, start: int, year: Year) -> DayFilter:
    """The filter of a rule that starts on a day of `year`."""
    months, month_days, weekdays = rule.by_month, rule.by_month_day, rule.by_day
    yearly, monthly = rule.frequency == "yearly", rule.frequency == "monthly"
    same_weekday = _only((weekday_of(start), 0))
    if yearly or monthly:
        offset = start - year.first
        month = year.layout.months[bisect_right(year.layout.months, offset, key=_offset_of) - 1]
        same_day = _only(offset - month.offset + 1)
        if monthly:
            if not (weekdays or month_days):
                month_days = same_day
        elif not rule.by_year_day:
            if not (months or rule.by_week_no) and (month_days or not weekdays):
                months = _only(month.name)
            if not (month_days or weekdays):
                if rule.by_week_no:
                    weekdays = same_weekday
                else:
                    month_days = same_day
    elif weekdays:
        # nthOfPeriod is defined only for months and years.
        weekdays = frozenset([(weekday, 0) for weekday, _ in weekdays])
    elif rule.frequency == "weekly":
        weekdays = same_weekday
    return DayFilter(
        months,
        rule.by_week_no,
        rule.by_year_day,
        month_days,
        weekdays,
        rule.first_day_of_week,
        # RFC 5545, 3.3.10: a yearly rule counts in the month if it names months.
        monthly or bool(rule.by_month),
        rule.skip if yearly or monthly else "omit",
        rule.skip if yearly else "omit",
    )


@lru_cache(maxsize=4096)
def matching(wanted: DayFilter, layout: Layout) -> Matches:
    """The days that pass a filter in the years of one layout."""
    charge(60 + 4 * len(wanted.month_days) + 8 * len(wanted.weekdays) + len(wanted.year_days))
    in_year = _by_place_in_year(wanted, layout)
    on_weekday = _by_weekday(wanted, layout) if wanted.weekdays else None
    by_month: list[Sequence[int]] = []
    for chosen in _by_month(wanted, layout):
        if not chosen:
            by_month.append(())
            continue
        days: set[int] = set()
        for month in chosen:
            real, moved = _by_month_day(wanted, month, layout.scale.longest_month)
            # A day that does not exist has no place in the year.
            days.update(chain(real, moved) if in_year is None else in_year.intersection(real))
        by_month.append(sorted(days if on_weekday is None else days & on_weekday))
    return Matches(tuple(by_month), sorted(set().union(*by_month)))


@lru_cache(maxsize=256)
def matches_no_day(wanted: DayFilter) -> bool:
    """Whether no day of any Gregorian year passes a filter."""
    layouts = dict.fromkeys(GREGORIAN.year(number).layout for number in range(2000, 2400))
    charge(len(layouts) * 3)
    return not any(matching(wanted, layout).days for layout in layouts)


def pick(items: Sequence[int], positions: Iterable[int]) -> list[int]:
    """The items at positions that count from 1, or back from -1, as far as there are any."""
    size = len(items)
    return [items[nth - (nth > 0)] for nth in positions if -size <= nth <= size]


def _span(month: Month) -> range:
    return range(month.offset, month.offset + month.length)


def _first_of_next_year(layout: Layout) -> Month:
    return layout.neighbour(1).months[0]._replace(offset=layout.length)


def _by_month(wanted: DayFilter, layout: Layout) -> Iterator[list[Month]]:
    """For each month: itself if it is wanted, and what stands in for a leap month after it."""
    months = layout.months
    missing: frozenset[str] = frozenset()
    if wanted.skip_month != "omit":
        missing = (wanted.months & layout.scale.leap_months) - {month.name for month in months}
    for index, month in enumerate(months, 1):
        chosen = [month] if not wanted.months or month.name in wanted.months else []
        if missing and month.name + "L" in missing:
            if wanted.skip_month == "backward":
                chosen.append(month)
            else:
                chosen.append(months[index] if months[index:] else _first_of_next_year(layout))
        yield chosen


def _by_month_day(wanted: DayFilter, month: Month, longest: int) -> tuple[Sequence[int], list[int]]:
    """The wanted days that a month has, and those that stand in for the ones it lacks."""
    days = _span(month)
    if not wanted.month_days:
        return days, []
    moved = []
    if wanted.skip_day != "omit":
        back = wanted.skip_day == "backward"
        # RFC 7529, 4.1: to the nearest day in that direction, also from before the first.
        moved = [
            (days.stop if nth > 0 else days.start) - back
            for nth in wanted.month_days
            if month.length < abs(nth) <= longest
        ]
    return pick(days, wanted.month_days), moved


def _years(wanted: DayFilter, layout: Layout) -> list[range]:
    """The days of this year, and of its neighbours if weeks or `skip` can extend into them."""
    length = layout.length
    if not wanted.weeks and wanted.skip_day == "omit":
        return [range(length)]
    before, after = layout.neighbour(-1).length, layout.neighbour(1).length
    return [range(-before, 0), range(length), range(length, length + after)]


def _by_place_in_year(wanted: DayFilter, layout: Layout) -> set[int] | None:
    """The days that byYearDay and byWeekNo allow, or None without these."""
    found = None
    if wanted.year_days:
        found = {day for year in _years(wanted, layout) for day in pick(year, wanted.year_days)}
    if wanted.weeks:
        # A week belongs to the year that holds its fourth day.
        fourth = wanted.first_day_of_week + 3
        in_weeks = {
            day
            for year in _years(wanted, layout)
            for middle in pick(_every(fourth, year, layout), wanted.weeks)
            for day in range(middle - 3, middle + 4)
        }
        found = in_weeks if found is None else found & in_weeks
    return found


def _by_weekday(wanted: DayFilter, layout: Layout) -> set[int]:
    periods = _years(wanted, layout)
    found: set[int] = set()
    counted: dict[int, list[int]] = {}
    for weekday, nth in wanted.weekdays:
        if nth:
            counted.setdefault(weekday, []).append(nth)
        else:
            found.update(_every(weekday, range(periods[0].start, periods[-1].stop), layout))
    if counted and wanted.nth_in_month:
        periods = [_span(month) for month in layout.months]
        if wanted.skip_day != "omit":
            periods.append(range(-layout.neighbour(-1).months[-1].length, 0))
            following = layout.neighbour(1).months[:2]
            periods += [_span(m._replace(offset=m.offset + layout.length)) for m in following]
    for weekday, positions in counted.items():
        for period in periods:
            found.update(pick(_every(weekday, period, layout), positions))
    return found


def _every(weekday: int, days: range, layout: Layout) -> range:
    return days[(weekday - layout.weekday - days.start) % 7 :: 7]
