"""The zones, times and lengths that a user types."""

import contextlib
import io
import os
import re
import struct
import time
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

import click

import jscalendar as jsc
from jscalendar import _zones
from jscalendar._cli.messages import say
from jscalendar._values.times import UTC_ID

_DAYS_FROM_TODAY = {"yesterday": -1, "today": 0, "tomorrow": 1}
_LENGTH = re.compile(r"(?i)(?:(\d{1,6})d)? ?(?:(\d{1,6}(?:\.\d+)?)h)? ?(?:(\d{1,6})(?:m|min)?)?")


def now() -> datetime:
    return datetime.now(UTC)


def zone_named(name: str | None) -> tzinfo:
    """The zone of --time-zone, or else the local one."""
    if name is None:
        return _local_zone()
    if zone := _zones.iana(name):
        return zone
    guess = _zones.known_tzid(name) or _zones.guess_tzid(name)
    advice = f"did you mean {guess}?" if guess else "give an IANA name such as Europe/Berlin"
    raise click.BadParameter(f"{name!r} is no time zone; {advice}", param_hint="--time-zone")


def _local_zone() -> tzinfo:
    """Also one without a name: a rule such as TZ=JST-9, or a copied file."""
    setting = os.environ.get("TZ", "").removeprefix(":")
    present = now().astimezone()

    def fits(zone: tzinfo) -> bool:
        return present.astimezone(zone).utcoffset() == present.utcoffset()

    name = setting or _zones.local_zone_name()
    # UTC stands in for a missing name, and also fits London in winter.
    if (named := _zones.iana(name)) and fits(named) and not (name == UTC_ID and time.daylight):
        return named
    path = Path(setting or "/etc/localtime")
    with contextlib.suppress(OSError, ValueError, struct.error):
        data = path.read_bytes() if path.is_absolute() else _zone_file(setting)
        if fits(zone := ZoneInfo.from_file(io.BytesIO(data), key=setting or "local time")):
            return zone
    fixed = timezone(present.utcoffset() or timedelta())
    say(f"warning: the local time zone has no known name; using {fixed} (--time-zone sets one)")
    return fixed


def _zone_file(rule: str) -> bytes:
    """A TZif file (RFC 9636) without transitions, so that its POSIX rule covers all time."""
    block = b"TZif2" + bytes(15) + struct.pack(">6l", 0, 0, 0, 0, 1, 1) + bytes(7)
    return block * 2 + f"\n{rule}\n".encode()


def moment(text: str, zone: tzinfo, option: str) -> datetime:
    """A time in `zone`, from a year, a month, a day, a time, or a word such as "today"."""
    present, word = now().astimezone(zone), text.lower()
    if word == "now":
        return present.replace(second=0, microsecond=0)
    if word in _DAYS_FROM_TODAY:
        text = str(present.date() + timedelta(_DAYS_FROM_TODAY[word]))
    padded = (text + "-01-01")[:10] if re.fullmatch(r"[0-9]{4}(-[0-9]{2})?", text) else text
    try:
        found = datetime.fromisoformat(padded)
    except ValueError:
        message = f"{text!r} is no time; write it like 2027-03-22, 2027-03-22T09:00 or today"
        raise click.BadParameter(message, param_hint=option) from None
    return in_zone(found, zone) if found.tzinfo else found.replace(tzinfo=zone)


def bounds(
    start: str | None, end: str | None, zone: tzinfo
) -> tuple[datetime | None, datetime | None]:
    """The times of --start and --end, where they are given."""
    if start is not None and end is not None:
        return window(start, end, zone, timedelta())
    low = None if start is None else moment(start, zone, "--start")
    return low, None if end is None else moment(end, zone, "--end")


def window(
    start: str, end: str | None, zone: tzinfo, usual: timedelta
) -> tuple[datetime, datetime]:
    """The times of --start and --end. Without an end, it is `usual` later."""
    low = moment(start, zone, "--start")
    if end is None:
        return low, min(low, datetime.max.replace(tzinfo=zone) - usual) + usual
    high = moment(end, zone, "--end")
    if high.timestamp() < low.timestamp():
        raise click.UsageError(f"--end lies before the start, {low:%Y-%m-%d %H:%M}")
    return low, high


def length(text: str) -> timedelta:
    """The value of --length: 30m, 1h30m, 1.5h, 2d, a number of minutes, or PT30M."""
    result = timedelta()
    if match := _LENGTH.fullmatch(text.strip()):
        days, hours, minutes = (float(part or 0) for part in match.groups())
        result = timedelta(days=days, hours=hours, minutes=minutes)
    with contextlib.suppress(jsc.Error):
        result = jsc.Duration(text.upper()).to_timedelta()
    if result <= timedelta():
        message = f"{text!r} is no length; write it like 30m or 1h30m"
        raise click.BadParameter(message, param_hint="--length")
    return result


def in_zone(when: datetime, zone: tzinfo) -> datetime:
    """The same instant in `zone`, unless it would fall outside the years 1 to 9999 there."""
    try:
        return when.astimezone(zone)
    except OverflowError:
        return when
