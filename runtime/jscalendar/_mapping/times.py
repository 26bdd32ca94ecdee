"""When an event or a task is: DTSTART, DTEND, DUE, DURATION and RECURRENCE-ID."""

import functools
from datetime import timedelta

from jscalendar._jcal import Property
from jscalendar._mapping import fractions
from jscalendar._mapping.instances import SERIES_MEMBERS
from jscalendar._mapping.moments import (
    MIDNIGHT,
    UTC_ZONE,
    Moment,
    add_moment,
    convert,
    offset_at,
    read_moment,
    shifted,
)
from jscalendar._mapping.rows import Row, Topic
from jscalendar._mapping.rules import has_times_of_day
from jscalendar._mapping.source import Source, Zone, is_derived, without
from jscalendar._mapping.target import Target
from jscalendar._values.duration import Duration, parse_duration
from jscalendar._values.times import format_local, parse_local

END_ID = "end"
"""The id of the location that an end in another zone makes."""

_ALL_DAY_IN_OUTLOOK = ["x-microsoft-cdo-alldayevent", {}, "unknown", "TRUE"]


def _read_frame(source: Source, start: Moment | None) -> None:
    """Set what follows from the time that the others are measured by."""
    obj, source.start = source.obj, start
    if start is not None and start.zone is not None:
        obj["timeZone"] = start.zone.id
    if start is not None and start.is_date:
        obj["showWithoutTime"] = True
    elif start and _ALL_DAY_IN_OUTLOOK in source.kept and start.local.endswith(MIDNIGHT):
        # Outlook gives an all-day event a zone, and says so in a property of its own.
        obj["showWithoutTime"] = True
    if start and not start.is_date and (named := source.recurrence_id) and named.is_date:
        source.note("recurrenceId", ["recurrence-id"], {}, always=True)
        source.notes["recurrenceId"]["valueType"] = "date"
    if "show-without-time" in source.held:
        prop = source.one("show-without-time")
        if prop and prop[3] is True and start:
            obj["showWithoutTime"] = True


def _read_recurrence_id(source: Source) -> Moment | None:
    if "recurrence-id" in source.held:
        source.recurrence_id = read_moment(source, "recurrence-id", "recurrenceId")
    if (moment := source.recurrence_id) is not None:
        source.obj["recurrenceId"] = moment.local
        if moment.zone:
            source.obj["recurrenceIdTimeZone"] = moment.zone.id
    return moment


def _read_length(source: Source, path: str) -> Duration | None:
    prop = source.one("duration")
    if prop is None:
        return None
    duration = fractions.read_duration(prop)
    if duration is None or duration.negative:
        source.set_aside(prop, "is negative or too long")
        return None
    source.note(path, prop, without(prop[1], "fractional"), always=path == "due")
    return duration


def _read_event(source: Source) -> None:
    obj, held = source.obj, source.held
    start = read_moment(source, "dtstart", "start")
    end = read_moment(source, "dtend", "duration")
    recurrence_id = _read_recurrence_id(source)
    for prop in held.get("due", ()):
        source.set_aside(prop, "belongs in a task")
    length = _read_length(source, "duration") if "duration" in held else None
    if start is None:
        start = recurrence_id or (None if "dtstart" in held else end)
        if start is None:
            return
        taken = "RECURRENCE-ID" if recurrence_id else "DTEND"
        source.reading.tell(source.component, f"the event has no DTSTART; taking its {taken}")
    if end is not None:
        measured = between(start, end)
        if measured.negative and length is None:
            source.reading.tell(held["dtend"][0], "DTEND is before DTSTART; swapping the two")
            (start, end), measured = _swapped(start, end), -measured
        if length is None:
            length = measured if measured or not start.is_date else None
        elif length != measured and measured.negative:
            source.set_aside(held["dtend"][0], "contradicts DURATION")
        elif length != measured:
            source.set_aside(held["duration"][0], "contradicts DTEND")
            length = measured
        if end.zone is not start.zone and end.zone and start.zone and end.zone.id != start.zone.id:
            source.end_zone = end.zone.id, held["dtend"][0][1].get("jsid")
    obj["start"] = start.local
    _read_frame(source, start)
    if length is not None:
        obj["duration"] = str(length).lstrip("+-") if length else "PT0S"
    elif start.is_date:
        obj["duration"] = "P1D"  # RFC 5545, 3.6.1.


def _swapped(start: Moment, end: Moment) -> tuple[Moment, Moment]:
    local = end.seen_from(start.zone)
    return start.at(local[:10] + MIDNIGHT if start.is_date else local), start


def between(start: Moment, end: Moment) -> Duration:
    begin, finish = parse_local(start.local), parse_local(end.local)
    zone = start.zone
    if zone is None or (zone is UTC_ZONE and (end.zone is UTC_ZONE or end.zone is None)):
        return _in_days(finish - begin)
    if end.is_date:
        return _in_days(finish - begin)
    # RFC 5545, 3.8.5.3: every occurrence has this exact length, so it is given in hours.
    return _in_hours(finish - begin - offset_at(finish, end.zone or zone) + offset_at(begin, zone))


@functools.lru_cache(maxsize=1024)
def _in_days(span: timedelta) -> Duration:
    return Duration(span)


@functools.lru_cache(maxsize=1024)
def _in_hours(span: timedelta) -> Duration:
    return Duration(seconds=span.total_seconds())


def _after(start: Moment, length: Duration) -> str:
    """The local time at which something of a length ends (RFC 8984, 1.4.6)."""
    moment = shifted(parse_local(start.local), timedelta(length.days))
    if start.zone is None or start.zone is UTC_ZONE:
        return format_local(shifted(moment, length.time))
    instant = shifted(convert(moment, start.zone, UTC_ZONE), length.time)
    return format_local(convert(instant, UTC_ZONE, start.zone))


def _write_frame(target: Target, local: str, *others: str) -> Moment:
    """Choose between dates and date-times (draft -25, 3.2), and write what follows from it."""
    obj = target.obj
    zone = _zone(target, "timeZone", min([local, *others, *(obj.get("recurrenceOverrides") or ())]))
    show = obj.get("showWithoutTime")
    is_date = bool(show) and zone is None and _has_only_dates(target, [local, *others])
    if show and not is_date:
        target.add("showWithoutTime", "show-without-time", {}, "boolean", True)
    target.start = Moment(local, zone, is_date)
    return target.start


def _zone(target: Target, member: str, local: str) -> Zone | None:
    name = target.obj.get(member)
    zone = target.writing.use_zone(name, local) if name else None
    if name and zone is None:
        target.exact = False
    return zone


def _has_only_dates(target: Target, times: list[str]) -> bool:
    obj = target.obj
    if obj["@type"] == "Event" and parse_duration(obj.get("duration") or "P0D").time:
        return False
    rules = [*(obj.get("recurrenceRules") or ()), *(obj.get("excludedRecurrenceRules") or ())]
    times = [*times, *(obj.get("recurrenceOverrides") or ())]
    return all(time.endswith(MIDNIGHT) for time in times) and not any(map(has_times_of_day, rules))


def _write_recurrence_id(target: Target) -> None:
    if moment := target.recurrence_id:
        add_moment(target, "recurrenceId", "recurrence-id", moment)
    elif local := target.obj.get("recurrenceId"):
        zone = _zone(target, "recurrenceIdTimeZone", local)
        start = target.start or Moment(local)
        was_date = target.notes.get("recurrenceId", {}).get("valueType") == "date"
        is_date = (was_date or start.is_date) and local.endswith(MIDNIGHT) and not zone
        if "recurrenceIdTimeZone" not in target.obj and start.zone and not is_date:
            # RFC 5545, 3.8.4.4 wants the form of the series, which most likely is this one.
            zone, target.exact = _zone(target, "timeZone", local), False
        add_moment(target, "recurrenceId", "recurrence-id", Moment(local, zone, is_date))
    elif "recurrenceIdTimeZone" in target.obj:
        target.exact = False


def _write_event(target: Target) -> None:
    obj = target.obj
    start = _write_frame(target, obj["start"])
    add_moment(target, "start", "dtstart", start)
    _write_recurrence_id(target)
    text = obj.get("duration")
    if text is None and not start.is_date and "locations" not in obj:
        return
    length = parse_duration(text or "PT0S")
    key, end = _end(target, start, length)
    measured = between(start, end)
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


def _end(target: Target, start: Moment, length: Duration) -> tuple[str | None, Moment]:
    """The end, in the zone of the location that it takes place at, and the id of that."""
    end = start.at(_after(start, length))
    for key, location in target.members("locations") if start.zone else ():
        name = location.get("timeZone")
        if name and location.get("relativeTo") == "end" and name != target.obj["timeZone"]:
            zone = target.writing.use_zone(name, start.local)
            return (key, Moment(end.seen_from(zone), zone)) if zone else (None, end)
    return None, end


def _read_task(source: Source) -> None:
    obj = source.obj
    start = read_moment(source, "dtstart", "start")
    due = read_moment(source, "due", "due")
    recurrence_id = _read_recurrence_id(source)
    for prop in source.held.get("dtend", ()):
        source.set_aside(prop, "belongs in an event")
    if start and due and is_derived(source.held["dtstart"][0]) and start == due:
        start = None
        source.notes.pop("start")
    if start and due and start.is_date and not due.is_date:
        start = due.at(start.local)
    if start is None and due is None:
        start = recurrence_id
    if start and due and due.seen_from(start.zone) < start.local:
        source.reading.tell(source.held["due"][0], "DUE is before DTSTART; swapping the two")
        start, due = _swapped(start, due)
    _read_frame(source, start or due)
    if start:
        obj["start"] = start.local
    if due:
        obj["due"] = due.seen_from(start.zone) if start else due.local
        for prop in source.held.get("duration", ()):
            source.set_aside(prop, "cannot stand beside DUE")
    elif start and (length := _read_length(source, "due")) is not None:
        obj["due"] = _after(start, length)
    elif not start and (length := _read_length(source, "estimatedDuration")) is not None:
        obj.setdefault("estimatedDuration", str(length).lstrip("+-"))


def _write_task(target: Target) -> None:
    obj = target.obj
    start, due = obj.get("start"), obj.get("due")
    target.exact = False
    if times := [time for time in (start, due) if time]:
        frame = _write_frame(target, *times)
        if start:
            add_moment(target, "start", "dtstart", frame)
        elif any(map(obj.get, SERIES_MEMBERS)):
            # RFC 5545, 3.8.2.4: what recurs needs a DTSTART.
            add_moment(target, "start", "dtstart", frame)[1]["derived"] = "TRUE"
        if due and start and due < start:
            due = None  # RFC 5545, 3.8.2.3 forbids it.
        if due and start and target.origin("due") == "duration":
            length = between(frame, frame.at(due))
            if not length.negative and _after(frame, length) == due:
                fractions.add_duration(target, "due", "duration", {}, str(length))
                due = None
        if due:
            add_moment(target, "due", "due", frame.at(due))
    _write_recurrence_id(target)


class Estimate(Row):
    """ESTIMATED-DURATION, from the task extensions to iCalendar."""

    def read(self, prop: Property, source: Source) -> None:
        # Its draft is not registered, so a reader may not know the type.
        length = fractions.read_duration([*prop[:2], "duration", str(prop[3])])
        if self.member in source.obj:
            source.repeated(prop)
        elif length is None or length.negative:
            source.refuse(prop)
        else:
            source.obj[self.member] = str(length).lstrip("+-")
            source.note(self.member, prop, without(prop[1], "fractional"))

    def write(self, value: str, target: Target) -> None:
        fractions.add_duration(target, self.member, self.name, {}, value)


_NAMES = "dtstart dtend due duration recurrence-id show-without-time"
_MEMBERS = "start timeZone showWithoutTime recurrenceId recurrenceIdTimeZone"
EVENT_TIMES = Topic(_NAMES, f"{_MEMBERS} duration", _read_event, _write_event, True)
TASK_TIMES = Topic(_NAMES, f"{_MEMBERS} due", _read_task, _write_task, True)
