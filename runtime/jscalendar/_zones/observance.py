"""The changes of offset that a TimeZone object defines (RFC 8984, 4.7.2; RFC 5545, 3.6.5)."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any, NamedTuple, TypeVar

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, expect, read_at, show
from jscalendar._limits import Limits
from jscalendar._recurrence import Recurrence, Rule, expandable_rule
from jscalendar._values.instants import ZERO, Instant, to_local
from jscalendar._values.times import parse_local

_T = TypeVar("_T")
_OFFSET = re.compile(r"([-+])([01][0-9]|2[0-3])([0-5][0-9])([0-5][0-9]|60)?")


class Clock(NamedTuple):
    """How a zone's clocks are set."""

    offset: timedelta
    saving: timedelta
    name: str | None


class Observance(NamedTuple):
    """A TimeZoneRule: when the clocks go from one offset to another."""

    before: timedelta
    clock: Clock
    listed: list[Instant]
    """The instants of the start and the overrides."""
    recurrence: Recurrence | None

    def end(self) -> Instant:
        """An instant after all that the recurrence rule gives."""
        bound = self.recurrence and self.recurrence.upper_bound
        return (bound or datetime.max) - datetime.min - self.before + timedelta.resolution

    def repeats(self, low: Instant, high: Instant) -> Iterator[Instant]:
        """The instants in `[low, high)` that the recurrence rule gives."""
        if self.recurrence is not None:
            for time in self.recurrence.between(
                *[to_local(at + self.before) for at in (low, high)]
            ):
                yield time - datetime.min - self.before


def observances(definition: JsonObject, limits: Limits) -> list[Observance]:
    """Read the rules of a TimeZone. An `Error` has its pointer from there."""
    found = [
        read_at(f"{kind}/{index}", _observance, rule, kind == "daylight", limits)
        for kind in ("standard", "daylight")
        for index, rule in enumerate(_optional(expect(definition, dict), kind, list))
    ]
    if not found:
        raise Error("a time zone needs at least one rule in standard or daylight")
    return found


def format_offset(seconds: int) -> str:
    """An offset from UTC as a TimeZoneRule has it."""
    minutes, rest = divmod(abs(seconds), 60)
    text = f"{'-' if seconds < 0 else '+'}{minutes // 60:02}{minutes % 60:02}"
    return f"{text}{rest:02}" if rest else text


def _observance(rule: JsonObject, daylight: bool, limits: Limits) -> Observance:
    expect(rule, dict)
    before, after = (read_at(name, _offset, rule.get(name)) for name in ("offsetFrom", "offsetTo"))
    start = read_at("start", _time, rule.get("start"))
    keys = _optional(rule, "recurrenceOverrides", dict)
    added = [read_at("recurrenceOverrides", _time, key) for key in keys]
    rules = [
        read_at(f"recurrenceRules/{index}", _in_local_time, value, before)
        for index, value in enumerate(_optional(rule, "recurrenceRules", list))
    ]
    hour = timedelta(hours=1)
    saving = after - before if ZERO < after - before < 24 * hour else hour
    name = min(map(str, _optional(rule, "names", dict)), default=None)
    return Observance(
        before,
        Clock(after, saving if daylight else ZERO, name),
        [time - datetime.min - before for time in (start, *added)],
        Recurrence(start, rules, limits=limits) if rules else None,
    )


def _in_local_time(value: Any, offset: timedelta) -> Rule:
    rule = expandable_rule(value)
    # RFC 8984, 4.7.2: here `until` is in UTC.
    return rule._replace(until=rule.until and to_local(rule.until - datetime.min + offset))


def _optional(parent: JsonObject, name: str, kind: type[_T]) -> _T:
    value = parent.get(name)
    return kind() if value is None else read_at(name, expect, value, kind)


def _time(value: Any) -> datetime:
    return parse_local(expect(value, str))


def _offset(value: Any) -> timedelta:
    match = _OFFSET.fullmatch(expect(value, str))
    if not match:
        raise Error(f'{show(value)} is not an offset from UTC; write it like "+0100"')
    sign, hours, minutes, seconds = match.groups("0")
    size = timedelta(hours=int(hours), minutes=int(minutes), seconds=min(int(seconds), 59))
    return -size if sign == "-" else size
