"""When an event is: DTSTART with DTEND or DURATION (draft -04, 5.14)."""

from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.moments import Moment, add_moment, read_moment
from jscalendar._mapping.core.rows import Topic
from jscalendar._mapping.core.source import Source
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.properties import times
from jscalendar._values.duration import Duration, parse_duration

END_ID = "end"
"""The id of the location that an end in another zone makes."""


def _read_event(source: Source) -> None:
    obj, held = source.obj, source.held
    start = read_moment(source, "dtstart", "start")
    end = read_moment(source, "dtend", "duration")
    recurrence_id = times.read_recurrence_id(source) if "recurrence-id" in held else None
    for prop in held.get("due", ()):
        source.set_aside(prop, "belongs in a task")
    length = times.read_length(source, "duration") if "duration" in held else None
    if start is None:
        start = recurrence_id or (None if "dtstart" in held else end)
        if start is None:
            return
        taken = "RECURRENCE-ID" if recurrence_id else "DTEND"
        source.reading.tell(source.component, f"the event has no DTSTART; taking its {taken}")
    if end is not None:
        start, length = _measure(source, start, end, length)
    obj["start"] = start.local
    times.read_frame(source, start)
    if length is not None:
        obj["duration"] = times.unsigned(length)
    elif start.is_date:
        obj["duration"] = "P1D"  # RFC 5545, 3.6.1.


def _measure(
    source: Source, start: Moment, end: Moment, given: Duration | None
) -> tuple[Moment, Duration | None]:
    """The start and the length of an event that has DTEND, and maybe DURATION as well."""
    prop, length = source.held["dtend"][0], times.between(start, end)
    if length.negative and (meant := _meant_length(start, end)):
        source.reading.tell(prop, f"DTEND is before DTSTART; reading the length as {meant}")
        length = meant
    if length.negative:
        if given is not None:
            source.set_aside(prop, "is before DTSTART and contradicts DURATION")
            return start, given
        source.reading.tell(prop, "DTEND is before DTSTART; swapping the two")
        (start, end), length = times.swapped(start, end), -length
    elif given is not None and given != length:
        source.set_aside(source.held["duration"][0], "contradicts DTEND")
    if end.zone is not start.zone and end.zone and start.zone and end.zone.id != start.zone.id:
        source.end_zone = end.zone.id, prop[1].get("jsid")
    if start.is_date and not length:
        source.reading.tell(prop, "DTEND is the day of DTSTART; the event has no length")
    return start, length


def _meant_length(start: Moment, end: Moment) -> Duration | None:
    """The length where an end only seems to come first, so that the start need not move."""
    if end.is_date and end.local[:10] == start.local[:10]:
        return times.between(start, end.at(times.after(end, Duration(days=1))))
    if end.zone is start.zone and end.local > start.local:  # The clocks skip the start.
        return times.between(Moment(start.local), Moment(end.local))
    return None


def _write_event(target: Target) -> None:
    obj = target.obj
    start = times.write_frame(target, obj["start"])
    add_moment(target, "start", "dtstart", start)
    times.write_recurrence_id(target)
    text = obj.get("duration")
    if text is None and not start.is_date and "alerts" in obj and _has_alert_at_end(target):
        text = "PT0S"  # RFC 5545, 3.6.6: such an alarm needs DTEND or DURATION.
    if text is None and not start.is_date and "locations" not in obj:
        return
    length = parse_duration(text or "PT0S")
    end = start.at(times.after(start, length))
    key, end = _end_elsewhere(target, end) if "locations" in obj else (None, end)
    measured = times.between(start, end)
    # Most software is happier with DTEND, but only DURATION has days, or keeps a spelling.
    same = measured == length if key else str(measured) == text
    if same and (key or length) and target.origin("duration") != "duration":
        prop = add_moment(target, "duration", "dtend", end)
        if key:
            target.place("locations", key, prop, END_ID)
    elif length or text or start.is_date:
        spelled = "P0D" if start.is_date and not length else str(length)
        fractions.add_duration(target, "duration", "duration", {}, spelled)
        target.exact &= bool(length)


def _has_alert_at_end(target: Target) -> bool:
    return any(alert["trigger"].get("relativeTo") == "end" for _, alert in target.members("alerts"))


def _end_elsewhere(target: Target, end: Moment) -> tuple[str | None, Moment]:
    """The end, in the zone of the location that it takes place at, and the id of that."""
    for key, location in target.members("locations"):
        name = location.get("timeZone")
        if name and location.get("relativeTo") == "end" and end.zone and name != end.zone.id:
            zone = target.writing.use_zone(name, target.obj["start"])
            return (key, Moment(end.seen_from(zone), zone)) if zone else (None, end)
    return None, end


EVENT_TIMES = Topic(times.NAMES, f"{times.MEMBERS} duration", _read_event, _write_event, True)
