"""Fractions of a second, which iCalendar holds in the FRACTIONAL parameter (draft -04, 2.1)."""

import contextlib
import re
from datetime import UTC, datetime

from jscalendar._errors import Error
from jscalendar._json.members import without
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Property
from jscalendar._values.duration import Duration, parse_duration
from jscalendar._values.instants import SECOND
from jscalendar._values.times import format_local, format_utc, parse_local

_FRACTION = re.compile(r"\.[0-9]+")
_PRECISE_TIME = re.compile(r"(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d\.\d+)Z?", re.ASCII)


def add(
    writer: ComponentWriter, path: str, name: str, parameters: Parameters, kind: str, value: str
) -> Property:
    """Write a date-time or a duration in whole seconds, and any fraction in FRACTIONAL."""
    if "." in value:
        parameters["fractional"] = value if kind == "duration" else re.sub("[-:]", "", value)
        value = _FRACTION.sub("", value)
    if path in writer.notes:
        return writer.add(path, name, parameters, kind, value)
    writer.properties.append(prop := [name, parameters, kind, value])
    return prop


def precise_time(prop: Property, local: str) -> str:
    """A local time with the fraction in FRACTIONAL, unless the time was edited since."""
    if match := _PRECISE_TIME.fullmatch(str(prop[1]["fractional"])):
        with contextlib.suppress(Error):
            precise = parse_local("{}-{}-{}T{}:{}:{}".format(*match.groups()))
            # The draft's text rounds up and its example rounds down.
            if abs(precise - parse_local(local)) < SECOND:
                return format_local(precise)
    return local


def read_duration(prop: Property) -> Duration | None:
    """The value of a property of type DURATION, if it is one."""
    whole = None
    try:
        whole = parse_duration(prop[3]) if prop[2] == "duration" else None
        if whole is None or "fractional" not in prop[1]:
            return whole
        precise = Duration(str(prop[1]["fractional"]))
    except Error:
        return whole
    fits = precise.days == whole.days and abs(precise.time - whole.time) < SECOND
    return precise if fits else whole


def add_duration(
    writer: ComponentWriter, path: str, name: str, parameters: Parameters, text: str
) -> None:
    if "W" in text and not text.endswith("W"):
        # RFC 5545, 3.3.6 does not let weeks mix with other parts.
        duration = parse_duration(text)
        text = str(Duration(days=duration.days, seconds=duration.time.total_seconds()))
        writer.exact = False
    add(writer, path, name, parameters, "duration", text)


def read_stamp(prop: Property, reader: ComponentReader, path: str) -> str | None:
    """Read a UTCDateTime. A time in a zone is converted, and a floating one counts as UTC."""
    value: str = prop[3]
    if prop[2] == "date-time" and not prop[1] and value[-1] == "Z" and value[17] < "6":
        return value
    if prop[2] not in ("date-time", "date"):
        reader.carry_unconverted(prop)
        return None
    local = value.removesuffix("Z") if prop[2] == "date-time" else f"{value}T00:00:00"
    moment = parse_local(precise_time(prop, local) if "fractional" in prop[1] else local)
    reader.note(path, prop, without(prop[1], "fractional", "tzid"))
    if value[-1] == "Z":
        return format_utc(moment.replace(tzinfo=UTC))
    zone = reader.context.find_zone(str(prop[1]["tzid"]), prop) if "tzid" in prop[1] else None
    if zone is None or not datetime.min.year < moment.year < datetime.max.year:
        reader.context.warn(prop, f'{prop[0].upper()} must end in "Z"; reading it as UTC')
        return format_utc(moment.replace(tzinfo=UTC))
    return format_utc(moment.replace(tzinfo=zone.offsets))
