"""The past changes and the yearly rules of an IANA zone, from its TZif file (RFC 8536).

`zoneinfo` reads the same file, but does not tell when the offsets change.
"""

import re
import struct
from calendar import monthrange
from datetime import date, datetime, timedelta
from typing import NamedTuple

from jscalendar._errors import Error

_HEADER = struct.Struct(">20x6L")
_EPOCH = datetime(1970, 1, 1)
_NAME, _CLOCK = r"<?((?<=<)[^>]+|[A-Za-z]+)>?", r"([-+]?[0-9:]+)"
_WHEN = rf",M([0-9]+)\.([1-5])\.([0-6])(?:/{_CLOCK})?"
_FOOTER = re.compile(f"{_NAME}{_CLOCK}{_NAME}{_CLOCK}?{_WHEN}{_WHEN}")


class State(NamedTuple):
    offset: int
    is_dst: bool
    name: str


class Shift(NamedTuple):
    """What a change does."""

    before: int
    after: int
    name: str
    daylight: bool


class Change(NamedTuple):
    time: datetime
    """On the clock as it stood before."""
    shift: Shift


class YearlyChange(NamedTuple):
    """A change that comes every year, some time after the start of a month's nth weekday."""

    month: int
    week: int
    """From 1; 5 is the last."""
    weekday: int
    delay: timedelta
    shift: Shift

    def earliest(self, year: int) -> date:
        """The first of the seven days that the nth weekday can be."""
        day = monthrange(year, self.month)[1] - 6 if self.week == 5 else self.week * 7 - 6
        return date(year, self.month, day)

    def change(self, year: int) -> Change:
        day = self.earliest(year)
        ordinal = day.toordinal() + (self.weekday - day.weekday()) % 7
        return Change(datetime.fromordinal(ordinal) + self.delay, self.shift)


class History(NamedTuple):
    initial: Shift
    """From and to the offset before the first change."""
    changes: list[Change]
    """In order. If there are yearly rules, the last is the first that they give."""
    yearly: list[YearlyChange]


def read_history(data: bytes, name: str) -> History:
    # The data comes twice: with 32-bit times, which is skipped, and with 64-bit times.
    _, second = _block(data, 0, "l")
    (initial, moves), end = _block(data, second, "q")
    changes, state = [], initial
    for instant, following in moves:
        # Some files open with a change at the beginning of time.
        if following != state and instant > -(2**35):
            time = _EPOCH + timedelta(seconds=instant + state.offset)
            changes.append(Change(time, _shift(state, following)))
        state = following
    yearly = _yearly_changes(data[end:].decode().strip(), name)
    if yearly:
        # The rules hold from the last entry on, even if that changes nothing.
        since = _EPOCH + timedelta(seconds=moves[-1][0] + state.offset)
        _end_at_yearly_rules(changes, yearly, max(since, changes[-1].time))
    return History(_shift(initial, initial), changes, yearly)


def _block(data: bytes, at: int, code: str) -> tuple[tuple[State, list[tuple[int, State]]], int]:
    """The first state and the moves to others, and where the block ends."""
    utc_flags, standard_flags, leaps, count, kinds, letters = _HEADER.unpack_from(data, at)
    layout = struct.Struct(f">{count}{code}{count}s{kinds * 6}s{letters}s")
    *instants, indexes, records, names = layout.unpack_from(data, at + _HEADER.size)
    states = [
        State(offset, is_dst, names[name:].partition(b"\0")[0].decode())
        for offset, is_dst, name in struct.iter_unpack(">l?B", records)
    ]
    rest = leaps * struct.calcsize(f">{code}l") + standard_flags + utc_flags
    moves = [(instant, states[index]) for instant, index in zip(instants, indexes, strict=True)]
    return (states[0], moves), at + _HEADER.size + layout.size + rest


def _shift(before: State, after: State) -> Shift:
    # Ireland and Morocco flag their lower offset as DST, which calendar software does not expect.
    switches = before.is_dst != after.is_dst and before.offset != after.offset
    daylight = after.offset > before.offset if switches else after.is_dst
    return Shift(before.offset, after.offset, after.name, daylight)


def _yearly_changes(footer: str, name: str) -> list[YearlyChange]:
    if "," not in footer:
        return []
    match = _FOOTER.fullmatch(footer)
    if not match:
        raise Error(f"cannot describe the time zone {name}: its rule {footer} has an unknown form")
    parts = match.groups()
    standard = State(-_seconds(parts[1]), False, parts[0])
    summer = State(-_seconds(parts[3]) if parts[3] else standard.offset + 3600, True, parts[2])
    return [
        YearlyChange(
            int(month), int(week), (int(day) - 1) % 7, timedelta(0, _seconds(at or "2")), to
        )
        for (month, week, day, at), to in (
            (parts[4:8], _shift(standard, summer)),
            (parts[8:12], _shift(summer, standard)),
        )
    ]


def _seconds(clock: str) -> int:
    parts = map(int, clock.lstrip("+-").split(":"))
    size = sum(part * unit for part, unit in zip(parts, (3600, 60, 1), strict=False))
    return -size if clock.startswith("-") else size


def _end_at_yearly_rules(
    changes: list[Change], yearly: list[YearlyChange], since: datetime
) -> None:
    """End the list with the first of the changes that the yearly rules give without a break."""
    years = range(changes[0].time.year, since.year + 2)
    ruled = sorted(rule.change(year) for rule in yearly for year in years)
    index = next(index for index, change in enumerate(ruled) if change.time > since)
    while index and changes and changes[-1] == ruled[index - 1]:
        changes.pop()
        index -= 1
    changes.append(ruled[index])
