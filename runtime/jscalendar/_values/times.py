"""LocalDateTime and UTCDateTime (RFC 8984, 1.4.4 and 1.4.5) as `datetime`, and back."""

import re
from datetime import UTC, datetime, timedelta

from jscalendar._errors import Error
from jscalendar._json.values import show

NEVER = "1970-01-01T00:00:00Z"
"""Stands in for a missing time of change. The clock would make each reading differ."""

MIDNIGHT = "T00:00:00"
"""The end of a LocalDateTime at which a day begins."""

UTC_ID = "Etc/UTC"
"""The time zone id that we write for UTC."""

_TWO_DIGITS = [f"{number:02}" for number in range(60)]
_SYNTAX = re.compile(
    r"([0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}):([0-9]{2})(\.[0-9]+)?(Z|[-+][0-9:]{4,5})?"
)
_LOOSE = re.compile(
    r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)[T ](\d\d|\d(?=:)):?(\d\d)(?::?(?P<seconds>\d\d(?:[.,]\d+)?))?"
    r"(?P<zone> ?(?:Z|UTC|GMT|(?P<sign>[-+])(?P<hours>[01]\d|2[0-3]):?(?P<minutes>[0-5]\d)?Z?))?",
    re.ASCII,
)


def parse_local(text: str) -> datetime:
    """Read a LocalDateTime. What `datetime` cannot hold is cut: see `format_local`."""
    # The common form, told by its length and its separators.
    if len(text) == 19 and text[4::3] == "--T::" and text[11:13] < "24":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    return _parse(text, "")


def parse_utc(text: str) -> datetime:
    """Read a UTCDateTime. A leap second is the second time that the clock shows 23:59:59."""
    if len(text) == 20 and text[4::3] == "--T::Z" and text[11:13] < "24":
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass
    moment = _parse(text, "Z")
    return moment.replace(fold=1) if text[10:19] == "T23:59:60" else moment


def format_local(moment: datetime) -> str:
    """Write a naive `datetime`.

    This undoes `parse_local`, unless the text had a leap second, trailing zeros, or digits
    finer than a microsecond.
    """
    if moment.microsecond or moment.tzinfo is not None or (year := moment.year) < 1000:
        return _trimmed(moment)
    two = _TWO_DIGITS  # This takes a third of the time of `isoformat`.
    return (
        f"{year}-{two[moment.month]}-{two[moment.day]}"
        f"T{two[moment.hour]}:{two[moment.minute]}:{two[moment.second]}"
    )


def _trimmed(moment: datetime) -> str:
    text = moment.isoformat()
    return text.rstrip("0") if moment.microsecond else text


def format_utc(moment: datetime) -> str:
    """Write an aware `datetime`, in UTC."""
    if moment.tzinfo is not UTC:
        moment = moment.astimezone(UTC)
    if moment.microsecond or moment.fold or (year := moment.year) < 1000:
        text = _trimmed(moment.replace(tzinfo=None)) + "Z"
        return text.replace("T23:59:59", "T23:59:60") if moment.fold else text
    two = _TWO_DIGITS
    return (
        f"{year}-{two[moment.month]}-{two[moment.day]}"
        f"T{two[moment.hour]}:{two[moment.minute]}:{two[moment.second]}Z"
    )


def respelled(text: str, suffix: str) -> str:
    """A date-time as other programs write it, in the spelling of RFC 8984. Any other text as it is.

    With the suffix "Z" it must state its offset, and is moved to UTC. Without, it must state none.
    """
    match = _LOOSE.fullmatch(text.strip().upper())
    if not match or bool(match["zone"]) != bool(suffix):
        return text
    try:
        year, month, day, hour, minute = map(int, match.groups()[:5])
        offset = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
        moment = datetime(year, month, day, hour, minute)
        moment += offset if match["sign"] == "-" else -offset
    except (ValueError, OverflowError):
        return text
    seconds = match["seconds"] or "00"
    seconds = f"{seconds[:2]}.{seconds[3:].rstrip('0')}".removesuffix(".")
    return f"{moment.isoformat(timespec='minutes')}:{seconds}{suffix}"


def _parse(text: str, suffix: str) -> datetime:
    match = _SYNTAX.fullmatch(text)
    if not match:
        kind = "UTC" if suffix else "local"
        day = text if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text) else None
        advice = f'write "{day}T00:00:00' if day else 'write it like "2027-01-04T09:30:00'
        raise Error(f'{show(text)} is not a {kind} date-time; {advice}{suffix}"')
    to_minute, second, fraction, offset = match.groups("")
    if offset != suffix and suffix:
        raise Error(f'{show(text)} is not a UTC date-time; it must be in UTC and end in "Z"')
    if offset != suffix:
        raise Error(
            f'{show(text)} is not a local date-time; drop "{offset}" and name the zone in timeZone'
        )
    try:
        if to_minute[11:13] == "24":  # Python 3.14 reads this as the next midnight.
            raise ValueError("hour must be in 0..23")
        second = "59" if second == "60" else second
        return datetime.fromisoformat(f"{to_minute}:{second}{fraction[:7]}{suffix}")
    except ValueError as error:
        raise Error(f"{show(text)} is not a real date and time: {error}") from None
