"""Reading and writing properties of type DATE and DATE-TIME (draft -25, 2.1.4 and 2.1.5)."""

from jscalendar._json.members import without
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.core.reader import ComponentReader, ReadContext
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Property
from jscalendar._values.times import MIDNIGHT

UNKNOWN_TZID = "x-unknown-tzid"
"""Keeps a TZID that means nothing. Under its own name it would need a VTIMEZONE."""


def moment_of(value: str, prop: Property, context: ReadContext) -> Moment:
    """One of the dates or date-times in a property."""
    if len(value) == 10:
        return Moment(value + MIDNIGHT, None, True)
    parameters, local = prop[1], value[:19]
    if local[17] == "6":  # A leap second.
        local = local[:17] + "59"
    if "fractional" in parameters:
        local = fractions.precise_time(prop, local)
    if value[-1] == "Z":
        moment, home = Moment(local, UTC_ZONE), context.default_zone
        return moment if home is None else Moment(moment.seen_from(home), home)
    if "tzid" in parameters:
        tzid = parameters["tzid"]
        return Moment(local, context.find_zone(tzid if type(tzid) is str else ",".join(tzid), prop))
    return Moment(local, context.default_zone)


def read_moment(reader: ComponentReader, name: str, path: str) -> Moment | None:
    """The value of a property that may occur once. What is left of it is noted at `path`."""
    prop = reader.one(name)
    if prop is None:
        return None
    if prop[2] != "date-time" and prop[2] != "date":
        reader.set_aside(prop, "is not a date or a date-time")
        return None
    moment = moment_of(prop[3], prop, reader.context)
    if prop[1]:
        reader.note(path, prop, left_over(prop, moment))
    return moment


def left_over(prop: Property, moment: Moment) -> Parameters:
    """The parameters of a property that `moment` does not account for."""
    unused = without(prop[1], "tzid", "fractional", "jsid")
    if "tzid" in prop[1] and moment.zone is None and not moment.is_date:
        unused[UNKNOWN_TZID] = prop[1]["tzid"]
    return unused


def add_moment(writer: ComponentWriter, path: str, name: str, moment: Moment) -> Property:
    """Write a property with the type and TZID that `moment` needs."""
    local, zone = moment.local, moment.zone
    if moment.is_date:
        return writer.add(path, name, {}, "date", local[:10])
    if zone is UTC_ZONE:
        return fractions.add(writer, path, name, {}, "date-time", local + "Z")
    parameters = {"tzid": zone.tzid} if zone else {}
    return fractions.add(writer, path, name, parameters, "date-time", local)
