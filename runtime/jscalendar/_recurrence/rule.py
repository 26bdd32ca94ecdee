"""A RecurrenceRule in the form that expansion needs, read from JSON (RFC 8984, 4.3.3)."""

import re
from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple, Self, TypeVar

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, expect, read_at, show
from jscalendar._limits import charge
from jscalendar._recurrence.calendars.scales import MOST_DAYS
from jscalendar._values.times import parse_local
from jscalendar.model._tables import GREGORIAN_BOUNDS, PROPERTIES, RULE_BOUNDS

_T = TypeVar("_T")
_MEMBERS = PROPERTIES["RecurrenceRule"]
_MONTH = re.compile(r"0?([1-9][0-9]?L?)")

MOST_WEEKS = MOST_DAYS // 7

WEEKDAYS = _MEMBERS["firstDayOfWeek"].values
"""The names of the days, in the order of `datetime.weekday`."""


class Rule(NamedTuple):
    """The parts of a rule. An empty set is an absent part, and weekdays count from Monday, 0."""

    frequency: str
    interval: int = _MEMBERS["interval"].default
    rscale: str = _MEMBERS["rscale"].default
    skip: str = _MEMBERS["skip"].default
    first_day_of_week: int = WEEKDAYS.index(_MEMBERS["firstDayOfWeek"].default)
    by_day: frozenset[tuple[int, int]] = frozenset()
    """Pairs of a weekday and its `nthOfPeriod`, which is 0 for every one."""
    by_month_day: frozenset[int] = frozenset()
    by_month: frozenset[str] = frozenset()
    by_year_day: frozenset[int] = frozenset()
    by_week_no: frozenset[int] = frozenset()
    by_hour: frozenset[int] = frozenset()
    by_minute: frozenset[int] = frozenset()
    by_second: frozenset[int] = frozenset()
    by_set_position: frozenset[int] = frozenset()
    count: int | None = None  # type: ignore[assignment]  # Hides tuple.count.
    until: datetime | None = None

    @property
    def within_days(self) -> bool:
        """Whether it has times of day of its own, and not only that of the start."""
        by_clock = self.by_hour or self.by_minute or self.by_second
        return bool(by_clock) or self.frequency in ("hourly", "minutely", "secondly")

    @classmethod
    def from_json(cls, value: JsonObject) -> Self:
        """Read a rule. What has no meaning is an `Error`, with a pointer from the rule."""
        if not isinstance(value, dict) or value.get("frequency") is None:
            raise Error("a recurrence rule must be an object with a frequency")
        parts = {}
        for name, part in value.items():
            if name in _READERS and part is not None:
                parts[_MEMBERS[name].attribute] = read_at(name, _READERS[name], part)
        charge(3 + sum([len(part) for part in value.values() if type(part) is list]))
        return cls(**parts)


def _one_of(choices: tuple[str, ...]) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if value not in choices:
            raise Error(f"{show(value)} is not one of {', '.join(choices)}")
        return choices[choices.index(value)]

    return read


def _integer(allowed: Callable[[int], bool], wording: str) -> Callable[[Any], int]:
    def read(value: Any) -> int:
        if type(value) is float and value.is_integer():
            value = int(value)
        if type(value) is not int or not allowed(value):
            raise Error(f"expected a whole number {wording}, not {show(value)}")
        return value

    return read


def _set_of(read_item: Callable[[Any], _T]) -> Callable[[Any], frozenset[_T]]:
    return lambda value: frozenset(
        [read_at(index, read_item, item) for index, item in enumerate(expect(value, list))]
    )


def _between(low: int, high: int) -> Callable[[Any], frozenset[int]]:
    return _set_of(_integer(range(low, high + 1).__contains__, f"from {low} to {high}"))


def _places(most: int) -> Callable[[Any], frozenset[int]]:
    return _set_of(_integer(lambda nth: 0 < abs(nth) <= most, f"from 1 to {most}, or its negative"))


_position = _integer(bool, "other than 0")
_weekday_name = _one_of(WEEKDAYS)


def _weekday(value: Any) -> int:
    return WEEKDAYS.index(_weekday_name(value))


def _n_day(value: Any) -> tuple[int, int]:
    if not isinstance(value, dict):
        raise Error(f"expected an NDay object, not {show(value)}")
    nth = value.get("nthOfPeriod")
    weekday = read_at("day", _weekday, value.get("day"))
    nth = 0 if nth is None else read_at("nthOfPeriod", _position, nth)
    # A position that no year has never matches. Folding these into one keeps the set small.
    return weekday, nth if abs(nth) <= MOST_WEEKS else MOST_WEEKS + 1


def _month(value: Any) -> str:
    match = _MONTH.fullmatch(expect(value, str))
    if not match:
        raise Error(f'{show(value)} is not a month; write it like "3" or "5L"')
    return match[1]


_READERS: dict[str, Callable[[Any], Any]] = {
    "frequency": _one_of(_MEMBERS["frequency"].values),
    "interval": _integer(lambda number: number >= 1, "from 1"),
    "rscale": lambda value: expect(value, str).lower(),
    "skip": _one_of(_MEMBERS["skip"].values),
    "firstDayOfWeek": _weekday,
    "byDay": _set_of(_n_day),
    "byMonthDay": _places(GREGORIAN_BOUNDS["byMonthDay"][1]),
    "byMonth": _set_of(_month),
    "byYearDay": _places(MOST_DAYS),
    "byWeekNo": _places(MOST_WEEKS),
    **{name: _between(*bounds) for name, bounds in RULE_BOUNDS.items()},
    "bySetPosition": _set_of(_position),
    "count": _integer(lambda number: number >= 0, "from 0"),
    "until": lambda value: parse_local(expect(value, str)),
}
