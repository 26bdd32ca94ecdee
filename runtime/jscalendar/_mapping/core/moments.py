"""The DATE and DATE-TIME values that place something in a calendar (draft -25, 2.1.4, 2.1.5)."""

import bisect
from datetime import UTC, datetime, timedelta

import attrs

from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.source import Parameters, Reading, Source, Zone, without
from jscalendar._mapping.core.target import Target
from jscalendar._syntax.ical import Property
from jscalendar._values.instants import ZERO
from jscalendar._values.times import format_local, parse_local

UTC_ZONE = Zone("Etc/UTC", "Etc/UTC", UTC)
MIDNIGHT = "T00:00:00"
_SECONDS_IN_A_DAY = 24 * 60 * 60

UNKNOWN_TZID = "x-unknown-tzid"
"""Keeps a TZID that means nothing. Under its own name it would need a VTIMEZONE."""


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
        """The local time in a zone. If either side is floating, that is the same wall clock."""
        if zone is None or self.zone is None or zone is self.zone:
            return self.local
        return format_local(convert(parse_local(self.local), self.zone, zone))


def moment_of(value: str, prop: Property, reading: Reading) -> Moment:
    """One of the dates or date-times in a property."""
    if len(value) == 10:
        return Moment(value + MIDNIGHT, None, True)
    parameters, local = prop[1], value[:19]
    if local[17] == "6":  # A leap second.
        local = local[:17] + "59"
    if "fractional" in parameters:
        local = fractions.precise_time(prop, local)
    if value[-1] == "Z":
        moment, home = Moment(local, UTC_ZONE), reading.home
        return moment if home is None else Moment(moment.seen_from(home), home)
    if "tzid" in parameters:
        tzid = parameters["tzid"]
        return Moment(local, reading.find_zone(tzid if type(tzid) is str else ",".join(tzid), prop))
    return Moment(local, reading.home)


def read_moment(source: Source, name: str, path: str) -> Moment | None:
    """The value of a property that may occur once. What is left of it is noted at `path`."""
    prop = source.one(name)
    if prop is None:
        return None
    if prop[2] != "date-time" and prop[2] != "date":
        source.set_aside(prop, "is not a date or a date-time")
        return None
    moment = moment_of(prop[3], prop, source.reading)
    if prop[1]:
        source.note(path, prop, left_over(prop, moment))
    return moment


def left_over(prop: Property, moment: Moment) -> Parameters:
    """The parameters of a time that say more than the time."""
    unused = without(prop[1], "tzid", "fractional", "jsid")
    if "tzid" in prop[1] and moment.zone is None and not moment.is_date:
        unused[UNKNOWN_TZID] = prop[1]["tzid"]
    return unused


def add_moment(target: Target, path: str, name: str, moment: Moment) -> Property:
    local, zone = moment.local, moment.zone
    if moment.is_date:
        return target.add(path, name, {}, "date", local[:10])
    if zone is UTC_ZONE:
        return fractions.add(target, path, name, {}, "date-time", local + "Z")
    return fractions.add(
        target, path, name, {"tzid": zone.tzid} if zone else {}, "date-time", local
    )


def _placed(local: datetime, zone: Zone) -> datetime:
    return datetime.combine(local, local.time(), zone.offsets)  # Much quicker than `replace`.


def offset_at(local: datetime, zone: Zone | None) -> timedelta:
    if zone is None or zone is UTC_ZONE:
        return ZERO
    return zone.offsets.utcoffset(_placed(local, zone)) or ZERO


def shifted(local: datetime, by: timedelta) -> datetime:
    """`local + by`, held within the years 1 to 9999."""
    try:
        return local + by
    except OverflowError:
        return datetime.min if by < ZERO else datetime.max.replace(microsecond=0)


def convert(local: datetime, source: Zone, target: Zone) -> datetime:
    """The local time in one zone at a local time in another."""
    try:
        moved = _placed(local, source).astimezone(target.offsets)
    except OverflowError:
        return shifted(local, offset_at(local, target) - offset_at(local, source))
    return moved.replace(tzinfo=None, fold=0)


def latest_shown(utc: str, zone: Zone) -> str:
    """The latest time that a zone's clocks have shown by an instant, even if since put back."""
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
