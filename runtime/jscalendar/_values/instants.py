"""Points in time, and the arithmetic of RFC 8984, 1.4.5 and 1.4.6 on them.

An aware `datetime` is a poor point in time: two in one zone compare by their wall clocks, and
arithmetic fails near the years 1 and 9999. So a point is the `timedelta` since the start of
year 1, which has room on both sides. Only the way back to a `datetime` has to stop at the ends.
"""

from datetime import date, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import TypeAlias
from zoneinfo import ZoneInfo

from jscalendar._values.duration import Duration
from jscalendar._values.times import UTC_ID

Instant: TypeAlias = timedelta
"""The time since 0001-01-01T00:00:00Z."""

Wall: TypeAlias = timedelta
"""The time since 0001-01-01T00:00:00 on a wall clock."""

ZERO = timedelta(0)
SECOND = timedelta(seconds=1)
DAY = timedelta(1)
TICK = timedelta.resolution
ORIGIN = datetime.min

UTC_ZONE = ZoneInfo(UTC_ID)
_UTC_ORIGIN = ORIGIN.replace(tzinfo=UTC_ZONE)
_MIDNIGHT, _combine = ORIGIN.time(), datetime.combine
_LAST = datetime.max - ORIGIN
# Far past the year 9999, and yet short enough that a few of them can be added up.
_LONGEST = timedelta(20_000_000)
_SHORTEST = -_LONGEST

FOREVER = 10 * _LONGEST
"""Later than any instant; its negative is earlier than any."""


def parts_of(duration: Duration) -> tuple[timedelta, timedelta]:
    """What a duration adds to the wall clock, and what it adds as elapsed time."""
    return _parts(duration.days, duration.time)


@lru_cache(maxsize=1024)
def length_from(days: int, time: timedelta) -> tuple[timedelta, timedelta]:
    """`parts_of` an event's duration, which counts as none if negative. Events share a few."""
    return (ZERO, ZERO) if days < 0 or time < ZERO else _parts(days, time)


def _parts(count: int, time: timedelta) -> tuple[timedelta, timedelta]:
    days = timedelta(count) if count else ZERO
    if _SHORTEST < (total := days + time) < _LONGEST:
        return days, time
    return _SHORTEST if total < ZERO else _LONGEST, ZERO


def to_local(wall: Wall) -> datetime:
    """The naive `datetime` of a wall time, or the nearest that there is."""
    return ORIGIN + (ZERO if wall.days < 0 else wall if wall < _LAST else _LAST)


def from_wall(wall: Wall, zone: tzinfo) -> Instant:
    """When a zone's clocks show a time. In a gap or fold, the offset before the change counts."""
    return wall - (zone.utcoffset(to_local(wall)) or ZERO)


def to_wall(instant: Instant, zone: tzinfo) -> Wall:
    """What a zone's clocks show at an instant."""
    return instant + (to_datetime(instant, zone).utcoffset() or ZERO)


def from_moment(moment: date, zone: tzinfo) -> Instant:
    """The instant of an aware time, or of a naive time or the start of a date in `zone`."""
    if not isinstance(moment, date):
        raise TypeError(f"expected a datetime or a date, not {type(moment).__name__}")
    if not isinstance(moment, datetime):
        return from_wall(moment - date.min, zone)
    if moment.utcoffset() is None:
        moment = moment.replace(tzinfo=zone)
    return moment - _UTC_ORIGIN


def to_datetime(instant: Instant, zone: tzinfo) -> datetime:
    """The aware `datetime` of an instant.

    Outside the years 1 to 9999, it is the nearest time that both the zone and UTC can show.
    """
    try:
        if zone is UTC_ZONE:
            return _UTC_ORIGIN + instant
        return zone.fromutc(_combine(ORIGIN, _MIDNIGHT, zone) + instant)  # `astimezone` is slower.
    except OverflowError:
        offset = zone.utcoffset(to_local(instant)) or ZERO
    wall = instant + offset
    if wall < ZERO:
        wall = max(ZERO, offset)
    elif wall > _LAST:
        wall = min(_LAST, _LAST + offset)
    return (ORIGIN + wall).replace(tzinfo=zone)


def shifted(instant: Instant, wall: Wall | None, duration: Duration, zone: tzinfo) -> Instant:
    """An instant moved by a signed duration, whose days move the wall clock of `zone`.

    `wall` is the local time that named the instant, if any. In a gap, the clocks never show it.
    """
    days, time = parts_of(duration)
    if not days:
        return instant + time
    if duration.negative:
        return from_wall(to_wall(instant + time, zone) + days, zone)
    return from_wall((to_wall(instant, zone) if wall is None else wall) + days, zone) + time


def on_other_clock(local: datetime, zone: tzinfo, other: tzinfo) -> datetime:
    """What the clocks of `other` show at a local time of `zone`."""
    return to_local(to_wall(from_wall(local - ORIGIN, zone), other))


def offsets_near(instant: Instant, zone: tzinfo) -> list[timedelta]:
    """The offsets that a zone has within about a day of an instant."""
    return [zone.utcoffset(to_local(instant + step)) or ZERO for step in (-DAY, ZERO, DAY)]
