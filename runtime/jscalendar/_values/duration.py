"""Duration and SignedDuration, with the arithmetic of RFC 8984, 1.4.6."""

import functools
import operator
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Self, cast, overload

import attrs

from jscalendar._errors import Error, LimitError
from jscalendar._json.values import show

_SYNTAX = re.compile(
    r"([-+]?)P(?=.)(?:([0-9]+)W)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+)(?:\.([0-9]+))?S)?)?"
)
_COLLOQUIAL = re.compile(r"\s*([-+]?)P?T?\s*([0-9]{1,9})\s*([wdhms])[a-z]*\s*", re.IGNORECASE)
_LONGEST_SPELLING = 1000


@attrs.frozen(init=False, repr=False, eq=False)
class Duration:
    """A length of time whose days move the wall clock, and whose hours are elapsed time.

    So `P1D` is not `PT24H`: across a change of the clocks, it lasts 23 or 25 hours.
    A duration compares by value, and is written as it was spelled.
    `+` and `-` work with a `datetime`, a `timedelta` and another duration. `<` counts a day as
    24 hours, so neither of those two is less than the other.

    Args:
        value: A text such as "PT1H" or "-P2D", or a `timedelta`. The whole days of a `timedelta`
            become days, as they move the wall clock in Python too.
        weeks, days, hours, minutes, seconds: The parts to add up, if there is no `value`.

    Raises:
        Error: The text is no duration, or the days and the time differ in sign.

    Example:
        >>> jsc.Duration("PT90M") == jsc.Duration(hours=1, minutes=30)
        True
        >>> noon = datetime(2027, 3, 27, 12, tzinfo=ZoneInfo("Europe/Berlin"))
        >>> (noon + jsc.Duration("P1D")).hour, (noon + jsc.Duration("PT24H")).hour
        (12, 13)
        >>> jsc.Duration("P1D") + timedelta(hours=2) > jsc.Duration("PT25H")
        True
    """

    days: int
    """The weeks and days. Negative in a negative duration."""

    time: timedelta
    """The hours, minutes and seconds. Negative in a negative duration."""

    _text: str

    def __init__(
        self,
        value: "str | timedelta | None" = None,
        /,
        *,
        weeks: int = 0,
        days: int = 0,
        hours: float = 0,
        minutes: float = 0,
        seconds: float = 0,
    ) -> None:
        if value is not None and (weeks or days or hours or minutes or seconds):
            raise TypeError("give a Duration either a value or its parts, not both")
        if isinstance(value, str):
            days, time, text = _parse(value)
        else:
            if value is None:
                days += 7 * weeks
                time = timedelta(hours=hours, minutes=minutes, seconds=seconds)
            else:
                days = abs(value).days * (-1 if value < timedelta(0) else 1)
                time = value - timedelta(days)
            text = _spell(days, time)
        object.__setattr__(self, "days", days)
        object.__setattr__(self, "time", time)
        object.__setattr__(self, "_text", text)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Duration({self._text!r})"

    def __eq__(self, other: object) -> bool:
        """A `timedelta` equals the duration that a field would make of it."""
        if isinstance(other, Duration):
            return self.time == other.time and self.days == other.days
        return self == Duration(other) if isinstance(other, timedelta) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.to_timedelta())

    def __bool__(self) -> bool:
        return bool(self.days or self.time)

    def __neg__(self) -> Self:
        return type(self)(_spell(-self.days, -self.time))

    @property
    def negative(self) -> bool:
        """Whether this points into the past."""
        return self.days < 0 or self.time.days < 0

    def to_timedelta(self) -> timedelta:
        """The length if every day has 24 hours.

        Example:
            >>> jsc.Duration("P1DT1H").to_timedelta()
            datetime.timedelta(days=1, seconds=3600)
        """
        return timedelta(self.days) + self.time

    def __abs__(self) -> Self:
        return -self if self.negative else self

    def _compare(self, order: Callable[[timedelta, timedelta], bool], other: object) -> bool:
        length = other.to_timedelta() if isinstance(other, Duration) else other
        if not isinstance(length, timedelta):
            return cast(bool, NotImplemented)
        return order(self.to_timedelta(), length)

    def __lt__(self, other: "Duration | timedelta") -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: "Duration | timedelta") -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: "Duration | timedelta") -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: "Duration | timedelta") -> bool:
        return self._compare(operator.ge, other)

    @overload
    def __add__(self, other: "Duration | timedelta") -> Self: ...
    @overload
    def __add__(self, other: datetime) -> datetime: ...
    def __add__(self, other: "Duration | timedelta | datetime") -> Self | datetime:
        """Days add to days, and time to time. If those differ in sign, a day counts as 24 hours."""
        if isinstance(other, datetime):
            return self.__radd__(other)
        if isinstance(other, timedelta):
            other = Duration(other)
        elif not isinstance(other, Duration):
            return NotImplemented
        days, time = self.days + other.days, self.time + other.time
        if days * time.total_seconds() < 0:
            total = timedelta(days) + time
            # No day is made of hours.
            days = 0 if days * total.total_seconds() < 0 else Duration(total).days
            time = total - timedelta(days)
        return type(self)(_spell(days, time))

    def __sub__(self, other: "Duration | timedelta") -> Self:
        return self + -other if isinstance(other, Duration | timedelta) else NotImplemented

    @overload
    def __radd__(self, moment: datetime) -> datetime: ...
    @overload
    def __radd__(self, moment: timedelta | int) -> Self: ...
    def __radd__(self, moment: datetime | timedelta | int) -> datetime | Self:
        """`moment + duration`, in the zone of `moment`. Raises `OverflowError` past year 9999."""
        if isinstance(moment, timedelta):
            return self + moment
        if not isinstance(moment, datetime):
            return self if type(moment) is int and moment == 0 else NotImplemented  # As in `sum`.
        zone = moment.tzinfo
        if zone is None:
            return moment + self.to_timedelta()
        # Subtracting takes the steps of adding in reverse.
        if self.negative:
            moment = (moment.astimezone(UTC) + self.time).astimezone(zone)
        if self.days:
            moment += timedelta(self.days)
        elapsed = timedelta(0) if self.negative else self.time
        return (moment.astimezone(UTC) + elapsed).astimezone(zone)

    @overload
    def __rsub__(self, moment: datetime) -> datetime: ...
    @overload
    def __rsub__(self, moment: timedelta) -> Self: ...
    def __rsub__(self, moment: datetime | timedelta) -> datetime | Self:
        """`moment - duration`, in the zone of `moment`."""
        return (-self).__radd__(moment)


@functools.lru_cache(maxsize=1024)
def parse_duration(text: str) -> Duration:
    """`Duration(text)`, shared: a calendar has many events and few lengths."""
    return Duration(text)


def _parse(text: str) -> tuple[int, timedelta, str]:
    """The days, the time, and the spelling, which is corrected if the RFC does not allow it."""
    match = _SYNTAX.fullmatch(text) if len(text) <= _LONGEST_SPELLING else None
    if not match:
        raise Error(f"{show(text)} is not a duration; {_advice(text)}")
    sign, *parts, fraction = match.groups("")
    weeks, days, hours, minutes, seconds = (int(part or 0) for part in parts)
    days += 7 * weeks
    microseconds = int(fraction[:6].ljust(6, "0"))
    try:
        time = timedelta(hours=hours, minutes=minutes, seconds=seconds, microseconds=microseconds)
        -(timedelta(days) + time)  # The sum and its negative must fit too.
    except OverflowError:
        raise LimitError(f"{show(text)} is longer than {timedelta.max.days} days") from None
    if sign == "-":
        days, time = -days, -time
    skips_minutes = parts[2] and parts[4] and not parts[3]
    if len(fraction) > 6 or fraction.endswith("0") or skips_minutes:
        text = _spell(days, time)
    return days, time, text


def _advice(text: str) -> str:
    if match := _COLLOQUIAL.fullmatch(text):
        sign, number, unit = match[1], match[2], match[3].upper()
        if unit in "WD":
            return f'write "{sign}P{number}{unit}"'
        if unit != "M" or not re.search("^.?P[0-9]|mo", text, re.IGNORECASE):
            return f'write "{sign}PT{number}{unit}"'
    return 'write it like "PT1H30M" or "P2D"; months and years are not allowed'


def _spell(days: int, time: timedelta) -> str:
    zero = timedelta(0)
    if (days < 0 and time > zero) or (days > 0 and time < zero):
        raise Error("the days and the time of a duration must have the same sign")
    sign = "-" if days < 0 or time < zero else ""
    days, time = abs(days), abs(time)
    minutes, seconds = divmod(time.days * 86400 + time.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    fraction = f".{time.microseconds:06}".rstrip("0") if time.microseconds else ""
    clock = f"{hours}H" if hours else ""
    # The grammar allows no gap between hours and seconds.
    if minutes or (hours and (seconds or fraction)):
        clock += f"{minutes}M"
    if seconds or fraction or not (clock or days):
        clock += f"{seconds}{fraction}S"
    return f"{sign}P" + (f"{days}D" if days else "") + (f"T{clock}" if clock else "")
