"""TZ and DAYLIGHT: the zone of the system that wrote a calendar, and the times that are in it."""

import bisect
import re
from collections.abc import Callable
from datetime import datetime, timedelta, tzinfo
from typing import NamedTuple, TypeAlias

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._syntax.ical import times
from jscalendar._syntax.ical.registry import Component, Property

ZoneFinder: TypeAlias = Callable[[str], tzinfo | None]
"""Gives the zone of a TZID, which files that mix the two syntaxes have."""

_HOUR = timedelta(hours=1)
_LONG_AGO = datetime(1601, 1, 1)


class Time(NamedTuple):
    """A date or a date-time as it was written."""

    clock: datetime
    is_utc: bool = False
    is_date: bool = False

    def value(self) -> str:
        """As jCal spells it."""
        text = self.clock.isoformat()
        return text[:10] if self.is_date else text + "Z" * self.is_utc


def read_time(text: str) -> Time:
    """A time in the basic or the extended form of ISO 8601. Raises `Error`."""
    try:
        mended = times.mend_moment("".join(text.split()) if "T" in text else text.strip())
        clock = datetime.fromisoformat(mended.removesuffix("Z"))
    except ValueError:
        raise Error(f"{show(text)} is no date or time") from None
    return Time(clock, mended.endswith("Z"), "T" not in mended)


def read_offset(text: str) -> timedelta:
    try:
        offset = times.read_offset(times.mend_offset(text))
    except ValueError:
        raise Error(f"{show(text)} is no offset from UTC") from None
    return timedelta(hours=int(offset[:3]), minutes=int(offset[0] + offset[4:6]))


class _Change(NamedTuple):
    instant: datetime
    before: timedelta
    after: timedelta
    kind: str
    name: str


class HomeZone:
    """A standard offset, and the stated periods of daylight saving time."""

    def __init__(self, standard: timedelta) -> None:
        self._standard = standard
        self._changes: list[_Change] = []
        self.tzid = f"vCalendar UTC{_spelled(standard).replace(':', '')}"

    def add_daylight(self, text: str, repairs: list[str]) -> None:
        """Take a DAYLIGHT value. Raises `Error`."""
        flag, *parts = (part.strip() for part in text.split(";"))
        if flag.upper() == "FALSE":
            return
        if flag.upper() != "TRUE" or len(parts) < 3:
            raise Error("it needs TRUE, an offset, a beginning and an end")
        standard, summer = self._standard, read_offset(parts[0])
        if summer < standard:  # As in the examples of the specification.
            summer = standard + _HOUR
            repairs.append(f"the offset is behind standard time; reading it as {_spelled(summer)}")
        standard_name, summer_name = [*parts[3:], "", ""][:2]
        begin, end = read_time(parts[1]), read_time(parts[2])
        if not (
            _LONG_AGO.year < begin.clock.year < 9999 and _LONG_AGO.year < end.clock.year < 9999
        ):
            raise Error("its years are out of range")
        for when, before, after, kind, name in (
            (begin, standard, summer, "daylight", summer_name),
            (end, summer, standard, "standard", standard_name),
        ):
            instant = when.clock if when.is_utc else when.clock - before
            bisect.insort(self._changes, _Change(instant, before, after, kind, name))

    def to_local(self, instant: datetime) -> datetime:
        return instant + self._offset(
            bisect.bisect(self._changes, instant, key=lambda c: c.instant)
        )

    def to_utc(self, clock: datetime) -> datetime:
        # RFC 5545, 3.3.5: a time that is skipped or repeated has the offset from before.
        passed = bisect.bisect(
            self._changes, clock, key=lambda c: c.instant + max(c.before, c.after)
        )
        return clock - self._offset(passed)

    def _offset(self, passed: int) -> timedelta:
        if passed:
            return self._changes[passed - 1].after
        return self._changes[0].before if self._changes else self._standard

    def component(self) -> Component:
        offset = self._offset(0)
        kind = "standard" if offset == self._standard else "daylight"
        changes = dict.fromkeys(
            [_Change(_LONG_AGO - offset, offset, offset, kind, ""), *self._changes]
        )
        return ["vtimezone", [["tzid", {}, "text", self.tzid]], list(map(_observance, changes))]


def standard_of(daylight: str) -> timedelta | None:
    """The standard offset that a DAYLIGHT value suggests, for a calendar without TZ."""
    match = re.match(r"(?i)\s*TRUE\s*;([^;]+)", daylight)
    offset = read_offset(match[1]) - _HOUR if match else None
    return offset if offset is None or abs(offset).days == 0 else None


def _observance(change: _Change) -> Component:
    properties: list[Property] = [
        ["dtstart", {}, "date-time", (change.instant + change.before).isoformat()],
        ["tzoffsetfrom", {}, "utc-offset", _spelled(change.before)],
        ["tzoffsetto", {}, "utc-offset", _spelled(change.after)],
    ]
    names = [["tzname", {}, "text", change.name]] if change.name else []
    return [change.kind, [*properties, *names], []]


def _spelled(offset: timedelta) -> str:
    hours, minutes = divmod(abs(offset).seconds // 60, 60)
    return f"{'-' if offset.days < 0 else '+'}{hours:02}:{minutes:02}"
