"""When an event is: DTSTART with DTEND or DURATION (draft -04, 5.14)."""

from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.datetimes import add_moment, read_moment
from jscalendar._mapping.core.moments import Moment
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import times
from jscalendar._series.members import SERIES_MEMBERS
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
        start = start if start.zone else times.with_zone_of_end(reader, start, end, "dtend")
        length = _measure(reader, start, end, length)
    elif length is not None and not start.is_date and str(length) == times.NO_LENGTH:
        length = None  # It is the default, which writing has to spell out.
    obj["start"] = start.local
    times.read_time_form(reader, start)
    if length is not None:
        obj["duration"] = times.unsigned(length)
    elif start.is_date or (obj.get("showWithoutTime") and _lasts_a_day_in_outlook(reader, start)):
        obj["duration"] = "P1D"  # RFC 5545, 3.6.1.


def _lasts_a_day_in_outlook(reader: ComponentReader, start: Moment) -> bool:
    return "duration" not in reader.by_name and times.is_all_day_in_outlook(reader, start)


def _measure(
    reader: ComponentReader, start: Moment, end: Moment, given: Duration | None
) -> Duration:
    """The length of an event that has DTEND, and maybe DURATION as well."""
    prop, length = reader.by_name["dtend"][0], times.between(start, end)
    if length.negative:
        if meant := _meant_length(start, end):
            reader.context.warn(prop, f"DTEND is before DTSTART; reading the length as {meant}")
            length = meant
        if length.negative:
            effect = (
                ", so the event has no length" if given is None else " and contradicts DURATION"
            )
            reader.set_aside(prop, f"is before DTSTART{effect}")
            reader.notes.pop("duration", None)
            return given or Duration()
    if not length and (start.is_date or times.is_all_day_in_outlook(reader, start)):
        length = given or Duration(days=1)
        reader.context.warn(prop, f"DTEND is the day of DTSTART; reading the length as {length}")
    elif given is not None and given != length:
        reader.set_aside(reader.by_name["duration"][0], "contradicts DTEND")
    if end.zone is not start.zone and end.zone and start.zone and end.zone.id != start.zone.id:
        reader.end_zone = end.zone.id, prop[1].get("jsid")
    return length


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
    if obj.get("showWithoutTime") and not start.is_date:
        times.mark_all_day(writer)
    add_moment(writer, "start", "dtstart", start)
    times.write_recurrence_id(writer)
    text = obj.get("duration")
    length = parse_duration(text or times.NO_LENGTH)
    end, measured = times.end_of(start, length)
    key, end = _end_in_its_zone(writer, end) if "locations" in obj else (None, end)
    if key is not None:
        measured = times.between(start, end)
    # Most software is happier with DTEND, but only DURATION has days, or keeps a spelling.
    # Only DTEND has a zone of its own, so it is also used where that alters no occurrence.
    is_single = not any(map(obj.get, SERIES_MEMBERS)) if key else False
    same = is_single or (measured == length if key else str(measured) == text)
    if same and (key or length.time or length.days) and writer.origin("duration") != "duration":
        prop = add_moment(writer, "duration", "dtend", end)
        if key:
            writer.register("locations", key, prop, END_ID)
    else:  # Also for no length: many clients refuse an event without an end, or make one up.
        spelled = "P0D" if start.is_date and not length else str(length)
        fractions.add_duration(writer, "duration", "duration", {}, spelled)
        writer.exact &= bool(length) or not (text or start.is_date)


def _end_in_its_zone(writer: ComponentWriter, end: Moment) -> tuple[str | None, Moment]:
    """The id of a location at the end that has another zone, if any, and the end in that zone."""
    for key, location in writer.members("locations"):
        name = location.get("timeZone")
        if name and location.get("relativeTo") == "end" and end.zone and name != end.zone.id:
            zone = writer.context.use_zone(name, writer.obj["start"])
            return (key, Moment(end.seen_from(zone), zone)) if zone else (None, end)
    return None, end


EVENT_TIMES = Converter(times.NAMES, f"{times.MEMBERS} duration", _read_event, _write_event, True)
