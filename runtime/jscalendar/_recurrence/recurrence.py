"""The local times of a start with its rules and excluding rules (RFC 8984, 4.3.3 and 4.3.4)."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import accumulate, chain, groupby, pairwise, repeat
from operator import add, itemgetter
from typing import Any, TypeAlias

from jscalendar._json.values import JsonObject, read_at
from jscalendar._limits import DEFAULT_LIMITS, Limits, StepCounter, charge
from jscalendar._recurrence.calendars.rscale import scale_named
from jscalendar._recurrence.pattern import END_OF_TIME, Days, Pattern
from jscalendar._recurrence.periods import DAY, Times
from jscalendar._recurrence.rule import Rule

_DayByDay: TypeAlias = Iterable[tuple[int, Times]]
_day_of = itemgetter(0)
_whole_days = lru_cache(maxsize=None)(timedelta)
_STEPS_PER_RULE = 6
"""What it costs to begin a search in one rule."""
_MOST_DAYS_AHEAD = 512
_TOO_SLOW = (
    "the recurrence rules take more than {:,} steps to find one occurrence; "
    "simplify them, or raise Limits.max_steps"
)


def expandable_rule(value: JsonObject) -> Rule:
    """`Rule.from_json`, and also an `Error` at /rscale if the rule's calendar is unavailable."""
    # The calendar is checked first, as the other parts may be valid in an unknown one.
    if isinstance(value, dict) and isinstance(name := value.get("rscale"), str):
        read_at("rscale", scale_named, name.lower())
    return Rule.from_json(value)


class Recurrence:
    """An ordered set of naive times, which may be endless.

    The start belongs to it unless an excluding rule matches it. Every time has the start's
    fraction of a second. A calendar scale that is unavailable is an `Error` on construction.
    """

    def __init__(
        self,
        start: datetime,
        rules: Iterable[Rule],
        excluded: Iterable[Rule] = (),
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        rules, excluded = dict.fromkeys(rules), dict.fromkeys(excluded)
        charge(8 * (len(rules) + len(excluded)))
        self._arguments = start, tuple(rules), tuple(excluded), limits
        self._limits = limits
        self._origin = datetime(1, 1, 1, 0, 0, 0, start.microsecond)
        self._start = self._from(start)
        # The start is no part of a rule's pattern, but counts as its first occurrence.
        self._rules = [self._pattern(rule, 1) for rule in rules if rule not in excluded]
        self._excluded = [self._pattern(rule, 0) for rule in excluded] if excluded else ()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def __contains__(self, time: datetime) -> bool:
        if time.microsecond != self._origin.microsecond:
            return False
        moment = self._from(time)
        return any(self._days(moment, moment + 1, StepCounter(self._limits, _TOO_SLOW)))

    def between(self, low: datetime | None, high: datetime | None) -> Iterator[datetime]:
        """The times with `low <= time < high`, lazily and in order. `None` is no bound."""
        first = self._start if low is None else self._from(low)
        end = END_OF_TIME if high is None else self._from(high)
        return chain.from_iterable(self._batches(first, end))

    @property
    def upper_bound(self) -> datetime | None:
        """No time is later than this. `None` if there is no end, or none that is cheap to find."""
        return self.bound_within(100)

    def bound_within(self, years: int) -> datetime | None:
        """`upper_bound`, for which a count is followed through only so many years."""
        end = max([self._start + 1, *[pattern.cheap_end(years) for pattern in self._rules]])
        return None if end >= END_OF_TIME else self._origin + timedelta(-1, end - 1)

    @property
    def days_of_year(self) -> frozenset[tuple[int, int]] | None:
        """The pairs of month and day on which a time can fall. `None` if it may be any."""
        start = self._arguments[0]
        found = {(start.month, start.day)}
        for pattern in self._rules:
            dates = pattern.dates()
            if dates is None:
                return None
            found |= dates
        return frozenset(found)

    @property
    def is_at_most_daily(self) -> bool:
        """Whether it is plain that all times have the start's time of day."""
        return not any(rule.within_days for rule in self._arguments[1])

    def _from(self, time: datetime) -> int:
        """The first moment that is not before a time."""
        since = time - self._origin
        return (since.days + 1) * DAY + since.seconds + (since.microseconds > 0)

    def _pattern(self, rule: Rule, taken: int) -> Pattern:
        end = END_OF_TIME
        if rule.until is not None:
            end = self._from(rule.until) + (rule.until.microsecond == self._origin.microsecond)
        count = None if rule.count is None else rule.count - taken
        return Pattern(rule, self._start, self._start + taken, end, count)

    def _batches(self, low: int, high: int) -> Iterator[Iterable[datetime]]:
        """The times in lazy batches: a year for a lone rule with one time a day, and else a day."""
        steps, origin = StepCounter(self._limits, _TOO_SLOW), self._origin
        batches: Iterable[Days]
        if len(self._rules) == 1 and not self._excluded:
            if low <= self._start < high:
                yield [origin + timedelta(-1, self._start)]
            charge(_STEPS_PER_RULE)
            batches = self._rules[0].years(low, high, steps)
        else:
            batches = ((day, [0], [times]) for day, times in self._days(low, high, steps))
        for first, days, times in batches:
            steps.refill()
            if len(times[0]) == 1 and times.count(times[0]) == len(times):
                earliest = origin + timedelta(first + days[0] - 1, times[0][0])
                yield accumulate(_gaps(tuple(days)), initial=earliest) if days[1:2] else [earliest]
                continue
            for day, seconds in zip(days, times, strict=True):
                midnight = origin + timedelta(first + day - 1)
                yield map(add, repeat(midnight), map(timedelta, repeat(0), seconds))

    def _days(self, low: int, high: int, steps: StepCounter) -> _DayByDay:
        charge(_STEPS_PER_RULE * len(self._rules))
        streams = [pattern.days(low, high, steps) for pattern in self._rules]
        days: _DayByDay = streams[0] if len(streams) == 1 else _union(streams, steps)
        if low <= self._start < high:
            day, time = divmod(self._start, DAY)
            days = chain([(day, [time])], days)
        return self._without_excluded(days, high, steps) if self._excluded else days

    def _without_excluded(self, days: _DayByDay, high: int, steps: StepCounter) -> _DayByDay:
        remaining: Times = ()
        before = None
        ahead: dict[int, list[Times]] = {}
        end, size = 0, 1
        for day, times in days:
            if day >= end:
                # The closer the days follow each other, the more are looked up at once.
                size = min(2 * size, _MOST_DAYS_AHEAD) if day - end < 8 else 1
                end = max(day + 1, min(day + size, high // DAY))
                ahead = self._excluded_days(day, end, steps)
            steps.spend(2 * len(self._excluded) + 2)
            excluded = ahead.get(day, [])
            # Most days have the very same sequences as the day before, so comparing is quick.
            if (times, excluded) != before:
                before, remaining = (times, excluded), _difference(times, excluded, steps)
            if remaining:
                yield day, remaining

    def _excluded_days(self, first: int, end: int, steps: StepCounter) -> dict[int, list[Times]]:
        """For the days in `[first, end)`, the times that each excluding rule has then."""
        charge(
            (end - first) * (2 + len(self._excluded)) // 2 + _STEPS_PER_RULE * len(self._excluded)
        )
        found: dict[int, list[Times]] = {}
        for pattern in self._excluded:
            for day, times in pattern.days(first * DAY, end * DAY, steps):
                found.setdefault(day, []).append(times)
        return found


@lru_cache(maxsize=256)
def _gaps(days: tuple[int, ...]) -> tuple[Any, ...]:
    """The `timedelta` from each day to the next. Adding these up is the quickest way to times."""
    return tuple([_whole_days(later - day) for day, later in pairwise(days)])


def _difference(times: Times, excluded: list[Times], steps: StepCounter) -> Times:
    near = [each[bisect_left(each, times[0]) : bisect_right(each, times[-1])] for each in excluded]
    steps.spend(size := len(times) + sum(map(len, near)))
    charge(4 + 2 * len(near) + size // 8)
    return sorted(set(times).difference(*near))


def _union(streams: Iterable[_DayByDay], steps: StepCounter) -> _DayByDay:
    for day, group in groupby(heapq.merge(*streams, key=_day_of), _day_of):
        parts = [times for _, times in group]
        charge(3 + 3 * len(parts))
        if len(parts) == 1:
            yield day, parts[0]
        else:
            steps.spend(size := sum(map(len, parts)))
            charge(size // 8)
            yield day, sorted(set().union(*parts))
