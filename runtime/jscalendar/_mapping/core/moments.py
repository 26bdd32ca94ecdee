"""A local time together with its zone, and arithmetic between zones."""

import bisect
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

import attrs

from jscalendar._values.instants import ZERO
from jscalendar._values.times import UTC_ID, format_local, parse_local


class Zone(NamedTuple):
    """A time zone, with its names in both formats."""

    id: str
    tzid: str
    offsets: tzinfo


UTC_ZONE = Zone(UTC_ID, UTC_ID, UTC)
_SECONDS_IN_A_DAY = 24 * 60 * 60


@attrs.define
class Moment:
    """A local time, and how it was given: in a zone, floating, or as a date."""

    local: str
    zone: Zone | None = None
    is_date: bool = False

    def at(self, local: str) -> "Moment":
        """Another time in the same form."""
        return Moment(local, self.zone, self.is_date)

    def seen_from(self, zone: Zone | None) -> str:
        """This instant as a local time in `zone`. If either side floats, the local time stays."""
        if zone is None or self.zone is None or zone is self.zone:
            return self.local
        return format_local(convert(parse_local(self.local), self.zone, zone))


def _placed(local: datetime, zone: Zone) -> datetime:
    return datetime.combine(local, local.time(), zone.offsets)  # Much quicker than `replace`.


def offset_at(local: datetime, zone: Zone | None) -> timedelta:
    if zone is None or zone is UTC_ZONE:
        return ZERO
    return zone.offsets.utcoffset(_placed(local, zone)) or ZERO


def shifted(local: datetime, by: timedelta) -> datetime:
    """`local + by`, limited to the years 1 to 9999."""
    try:
        return local + by
    except OverflowError:
        return datetime.min if by < ZERO else datetime.max.replace(microsecond=0)


def convert(local: datetime, old: Zone, new: Zone) -> datetime:
    """Convert a local time from the zone `old` to the zone `new`."""
    try:
        moved = _placed(local, old).astimezone(new.offsets)
    except OverflowError:
        return shifted(local, offset_at(local, new) - offset_at(local, old))
    return moved.replace(tzinfo=None, fold=0)


def latest_shown(utc: str, zone: Zone) -> str:
    """The latest local time that the clocks of a zone have shown up to an instant.

    In the hour after they are put back, that is later than what they show.
    """
    if zone is UTC_ZONE:
        return utc
    instant = _placed(parse_local(utc), UTC_ZONE)
    try:
        shown = instant.astimezone(zone.offsets)
        if shown.fold:
            left = bisect.bisect_left(
                range(_SECONDS_IN_A_DAY),
                True,
                key=lambda n: not (instant + timedelta(seconds=n)).astimezone(zone.offsets).fold,
            )
            shown += timedelta(seconds=left - 1)
    except OverflowError:
        return Moment(utc, UTC_ZONE).seen_from(zone)
    return format_local(shown.replace(tzinfo=None, fold=0))
