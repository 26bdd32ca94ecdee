"""When an event is: DTSTART with DTEND or DURATION (draft -04, 5.14)."""

from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.datetimes import add_moment, read_moment
from jscalendar._mapping.core.moments import Moment
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import times
from jscalendar._values.duration import Duration, parse_duration

END_ID = "end"
"""The id of the location that an end in another zone makes."""


def _read_event(reader: ComponentReader) -> None:
    obj, by_name = reader.obj, reader.by_name
    start = read_moment(reader, "dtstart", "start")
    end = read_moment(reader, "dtend", "duration")
    recurrence_id = times.read_recurrence_id(reader) if "recurrence-id" in by_name else None
    for prop in by_name.get("due", ()):
        reader.set_aside(prop, "belongs in a task")
    length = times.read_length(reader, "duration") if "duration" in by_name else None
    if start is None:
        start = recurrence_id or (None if "dtstart" in by_name else end)
        if start is None:
            return
        taken = "RECURRENCE-ID" if recurrence_id else "DTEND"
        reader.context.warn(reader.component, f"the event has no DTSTART; taking its {taken}")
    if end is not None:
        start, length = _measure(reader, start, end, length)
    obj["start"] = start.local
    times.read_time_form(reader, start)
    if length is not None:
        obj["duration"] = times.unsigned(length)
    elif start.is_date:
        obj["duration"] = "P1D"  # RFC 5545, 3.6.1.


def _measure(
    reader: ComponentReader, start: Moment, end: Moment, given: Duration | None
) -> tuple[Moment, Duration | None]:
    """The start and the length of an event that has DTEND, and maybe DURATION as well."""
    prop, length = reader.by_name["dtend"][0], times.between(start, end)
    if length.negative and (meant := _meant_length(start, end)):
        reader.context.warn(prop, f"DTEND is before DTSTART; reading the length as {meant}")
        length = meant
    if length.negative:
        if given is not None:
            reader.set_aside(prop, "is before DTSTART and contradicts DURATION")
            return start, given
        reader.context.warn(prop, "DTEND is before DTSTART; swapping the two")
        (start, end), length = times.swapped(start, end), -length
    elif given is not None and given != length:
        reader.set_aside(reader.by_name["duration"][0], "contradicts DTEND")
    if end.zone is not start.zone and end.zone and start.zone and end.zone.id != start.zone.id:
        reader.end_zone = end.zone.id, prop[1].get("jsid")
    if start.is_date and not length:
        reader.context.warn(prop, "DTEND is the day of DTSTART; the event has no length")
    return start, length


def _meant_length(start: Moment, end: Moment) -> Duration | None:
    """The length of an event whose end only seems to come before its start, or None."""
    if end.is_date and end.local[:10] == start.local[:10]:
        return times.between(start, end.at(times.after(end, Duration(days=1))))
    if end.zone is start.zone and end.local > start.local:  # The clocks skip the start.
        return times.between(Moment(start.local), Moment(end.local))
    return None


def _write_event(writer: ComponentWriter) -> None:
    obj = writer.obj
    start = times.write_time_form(writer, obj["start"])
    add_moment(writer, "start", "dtstart", start)
    times.write_recurrence_id(writer)
    text = obj.get("duration")
    if text is None and not start.is_date and "alerts" in obj and _has_alert_at_end(writer):
        text = times.NO_LENGTH  # RFC 5545, 3.6.6: such an alarm needs DTEND or DURATION.
    if text is None and not start.is_date and "locations" not in obj:
        return
    length = parse_duration(text or times.NO_LENGTH)
    end = start.at(times.after(start, length))
    key, end = _end_in_its_zone(writer, end) if "locations" in obj else (None, end)
    measured = times.between(start, end)
    # Most software is happier with DTEND, but only DURATION has days, or keeps a spelling.
    same = measured == length if key else str(measured) == text
    if same and (key or length) and writer.origin("duration") != "duration":
        prop = add_moment(writer, "duration", "dtend", end)
        if key:
            writer.register("locations", key, prop, END_ID)
    elif length or text or start.is_date:
        spelled = "P0D" if start.is_date and not length else str(length)
        fractions.add_duration(writer, "duration", "duration", {}, spelled)
        writer.exact &= bool(length)


def _has_alert_at_end(writer: ComponentWriter) -> bool:
    return any(alert["trigger"].get("relativeTo") == "end" for _, alert in writer.members("alerts"))


def _end_in_its_zone(writer: ComponentWriter, end: Moment) -> tuple[str | None, Moment]:
    """The id of a location at the end that has another zone, if any, and the end in that zone."""
    for key, location in writer.members("locations"):
        name = location.get("timeZone")
        if name and location.get("relativeTo") == "end" and end.zone and name != end.zone.id:
            zone = writer.context.use_zone(name, writer.obj["start"])
            return (key, Moment(end.seen_from(zone), zone)) if zone else (None, end)
    return None, end


EVENT_TIMES = Converter(times.NAMES, f"{times.MEMBERS} duration", _read_event, _write_event, True)
