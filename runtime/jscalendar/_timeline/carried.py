"""What a timeline reads from iCalendar data that has no form in JSCalendar, and is only carried."""

from collections.abc import Iterator
from datetime import UTC, datetime, tzinfo
from typing import Any, NamedTuple

from jscalendar import _zones
from jscalendar._errors import Error
from jscalendar._json.members import as_array
from jscalendar._json.values import JsonObject, show
from jscalendar._values.duration import Duration
from jscalendar._values.instants import Instant, from_moment, shifted, to_local
from jscalendar._values.times import UTC_ID, parse_local
from jscalendar._zones.arguments import given_zone
from jscalendar.model import Alert, Event, EventStatus

_NEVER_UPDATED = datetime(1970, 1, 1, tzinfo=UTC)


class Repetition(NamedTuple):
    """The REPEAT and DURATION of an alarm (RFC 5545, 3.8.6.2)."""

    times: int
    delay: Duration


def repetition_of(alert: Alert) -> Repetition | None:
    """How an alert fires again after its trigger, if it does."""
    if not alert.icalendar:
        return None
    properties = alert.icalendar.get("properties")
    match _values(properties, "repeat"), _values(properties, "duration"):
        case [int(times), *_], [str(text), *_] if times > 0:
            try:
                delay = Duration(text)
            except Error:
                return None
            return Repetition(times, delay) if delay and not delay.negative else None
    return None


def fires_by_place(alert: Alert) -> bool:
    """Whether it is a proximity alarm whose trigger is to be ignored (RFC 9074, 8).

    Release 0.1 only carried PROXIMITY. Where it has been converted, the trigger says it all.
    """
    carrier = alert.icalendar or {}
    notes = carrier.get("convertedProperties")
    is_converted = isinstance(notes, dict) and "proximity" in notes
    return not is_converted and bool(_values(carrier.get("properties"), "proximity"))


def published_busy_time(
    carrier: JsonObject, floating: tzinfo
) -> Iterator[tuple[str, Event | Error]]:
    """Each busy period of the VFREEBUSY that a group carries, as an event with its pointer."""
    components = carrier.get("components")
    for index, component in enumerate(as_array(components)):
        match component:
            case [str(name), properties, *_] if name.lower() == "vfreebusy":
                for found in _busy_periods(properties, floating):
                    yield f"/iCalendar/components/{index}", found


def _busy_periods(properties: object, floating: tzinfo) -> Iterator[Event | Error]:
    uid = str(next(iter(_values(properties, "uid")), "freebusy"))
    for _, parameters, _, *periods in _named(properties, "freebusy"):
        # RFC 5545, 3.2.9: a type that is not known counts as busy.
        kind = str(parameters.get("fbtype")).upper()
        for period in periods if kind != "FREE" else ():
            try:
                start, end = _instants(period, parameters.get("tzid"), floating)
            except Error as error:
                yield Error(f"FREEBUSY cannot be read: {error.message}")
                continue
            yield Event(
                uid=uid,
                updated=_NEVER_UPDATED,
                title="Busy",
                start=to_local(start),
                time_zone=UTC_ID,
                duration=Duration(end - start),
                status=EventStatus.TENTATIVE if kind == "BUSY-TENTATIVE" else EventStatus.CONFIRMED,
            )


def _instants(period: object, tzid: object, floating: tzinfo) -> tuple[Instant, Instant]:
    """RFC 5545 wants these times in UTC, but not all software obeys."""
    name = isinstance(tzid, str) and (_zones.known_tzid(tzid) or _zones.guess_tzid(tzid))
    local = given_zone(name) if name else floating

    def read(text: str) -> tuple[Instant, tzinfo]:
        zone = UTC if text.endswith("Z") else local
        return from_moment(parse_local(text.removesuffix("Z")), zone), zone

    match period.split("/") if isinstance(period, str) else period:
        case [str(first), str(second)]:
            start, zone = read(first)
            end = shifted(start, None, Duration(second), zone) if "P" in second else read(second)[0]
            if start <= end:
                return start, end
    raise Error(f"{show(period)} is not a period of time")


def _named(properties: object, name: str) -> Iterator[list[Any]]:
    """The well-formed jCal properties of a name."""
    for prop in as_array(properties):
        match prop:
            case [str(own), dict(), str(), _, *_] if own.lower() == name:
                yield list(prop)


def _values(properties: object, name: str) -> list[Any]:
    return [prop[3] for prop in _named(properties, name)]
