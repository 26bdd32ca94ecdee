"""DTSTART, DURATION and RECURRENCE-ID in both events and tasks, and arithmetic with them."""

import functools
from datetime import datetime, timedelta

from jscalendar._json.members import without
from jscalendar._json.values import copy_json
from jscalendar._mapping.core import fractions, moments
from jscalendar._mapping.core.datetimes import add_moment, read_moment
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, Zone, convert, shifted
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.rules import has_times_of_day
from jscalendar._values.duration import Duration, parse_duration
from jscalendar._values.times import MIDNIGHT, UTC_ID, format_local, parse_local
from jscalendar.model._tables import DEFAULTS

NAMES = "dtstart dtend due duration recurrence-id show-without-time"
NO_LENGTH: str = DEFAULTS["Event"]["duration"]
MEMBERS = "start timeZone showWithoutTime recurrenceId recurrenceIdTimeZone"

_ALL_DAY_NAMES = ("x-microsoft-cdo-alldayevent", "x-microsoft-msncalendar-alldayevent")
_ALL_DAY_MARK = [_ALL_DAY_NAMES[0], {}, "unknown", "TRUE"]


def read_time_form(reader: ComponentReader, start: Moment | None) -> None:
    """Set `timeZone` and `showWithoutTime` from the form of an item's first time."""
    obj, reader.start = reader.obj, start
    if start is not None and start.zone is not None:
        obj["timeZone"] = start.zone.id
    if start and (start.is_date or (reader.carried and is_all_day_in_outlook(reader, start))):
        obj["showWithoutTime"] = True
    if start and not start.is_date and (named := reader.recurrence_id) and named.is_date:
        note_date_id(reader)
    if "show-without-time" in reader.by_name:
        prop = reader.one("show-without-time")
        if prop and prop[3] is True and start:
            obj["showWithoutTime"] = True
            reader.note("showWithoutTime", prop, prop[1])
        elif prop:
            reader.unusable.append(prop)
    if reader.carried and "showWithoutTime" in obj and obj["@type"] == "Event":
        marks = [prop for prop in reader.carried if prop[0] == _ALL_DAY_MARK[0]]
        if start and not start.is_date and marks == [_ALL_DAY_MARK]:
            reader.carried.remove(_ALL_DAY_MARK)  # `mark_all_day` writes it again.


def is_all_day_in_outlook(reader: ComponentReader, start: Moment) -> bool:
    """Outlook gives an all-day event a time and a zone, and a property of its own."""
    return start.local.endswith(MIDNIGHT) and any(
        prop[0] in _ALL_DAY_NAMES and str(prop[3]).strip().upper() == "TRUE"
        for prop in reader.component[1]
    )


def mark_all_day(writer: ComponentWriter) -> None:
    """Follow SHOW-WITHOUT-TIME, which few clients know, with the property that Outlook reads."""
    if not any(prop[0] == _ALL_DAY_MARK[0] for prop in writer.carried):
        writer.properties.append(copy_json(_ALL_DAY_MARK))


def with_zone_of_end(reader: ComponentReader, start: Moment, end: Moment, name: str) -> Moment:
    """A floating start in the zone that only DTEND or DUE, the property `name`, has."""
    if start.zone or start.is_date or not end.zone or "dtstart" not in reader.by_name:
        return start
    prop = reader.by_name["dtstart"][0]
    if "tzid" in prop[1]:  # It has a zone of its own, which is unknown.
        return start
    reader.context.warn(prop, f"DTSTART has no time zone; taking that of {name.upper()}")
    return Moment(start.local, end.zone)


def note_date_id(reader: ComponentReader) -> None:
    """Record that an occurrence with a time belongs to an all-day series."""
    reader.note("recurrenceId", ["recurrence-id"], {}, always=True)
    reader.notes["recurrenceId"]["valueType"] = "date"


def read_recurrence_id(reader: ComponentReader) -> Moment | None:
    moment = reader.recurrence_id = read_moment(reader, "recurrence-id", "recurrenceId")
    if moment is not None:
        reader.obj["recurrenceId"] = moment.local
        if moment.zone:
            reader.obj["recurrenceIdTimeZone"] = moment.zone.id
    return moment


def read_length(reader: ComponentReader, path: str) -> Duration | None:
    prop = reader.one("duration")
    if prop is None:
        return None
    duration = fractions.read_duration(prop)
    if duration is None or duration.negative:
        reader.set_aside(prop, "is negative or too long")
        return None
    reader.note(path, prop, without(prop[1], "fractional"), always=path == "due")
    return duration


def unsigned(length: Duration) -> str:
    text = str(length)
    return "PT0S" if text == "P0D" else text.lstrip("+-")


def between(start: Moment, end: Moment) -> Duration:
    """The length from `start` to `end`. It is negative if the end comes first."""
    begin, finish = datetime.fromisoformat(start.local), datetime.fromisoformat(end.local)
    zone = start.zone
    if zone is None or end.is_date or (zone is UTC_ZONE and (end.zone or zone) is zone):
        return _in_days(finish - begin)
    # RFC 5545, 3.8.5.3: every occurrence has this exact length, so it is given in hours.
    return _in_hours(
        finish
        - begin
        - moments.offset_at(finish, end.zone or zone)
        + moments.offset_at(begin, zone)
    )


@functools.lru_cache(maxsize=1024)
def _in_days(span: timedelta) -> Duration:
    return Duration(span)


@functools.lru_cache(maxsize=1024)
def _in_hours(span: timedelta) -> Duration:
    return Duration(seconds=span.total_seconds())


def after(start: Moment, length: Duration) -> str:
    """The local time at which something of a length ends (RFC 8984, 1.4.6)."""
    return format_local(_after(parse_local(start.local), start.zone, length))


def end_of(start: Moment, length: Duration) -> tuple[Moment, Duration]:
    """`after` as a moment, and the length that `between` reads from that end."""
    begin, zone = datetime.fromisoformat(start.local), start.zone
    finish = _after(begin, zone, length)
    end = Moment(format_local(finish), zone, start.is_date)
    is_steady = zone is None or zone is UTC_ZONE
    return end, _in_days(finish - begin) if is_steady else between(start, end)


def _after(local: datetime, zone: Zone | None, length: Duration) -> datetime:
    if length.days:
        local = shifted(local, timedelta(length.days))
    if zone is None or zone is UTC_ZONE:
        return shifted(local, length.time)
    return convert(shifted(convert(local, zone, UTC_ZONE), length.time), UTC_ZONE, zone)


def write_time_form(writer: ComponentWriter, local: str, *others: str) -> Moment:
    """Choose the type and zone of an item's times (draft -25, 3.2), and return the first time."""
    obj = writer.obj
    if "recurrenceOverrides" in obj:
        others += tuple(obj["recurrenceOverrides"] or ())
    zone, is_date = _zone(writer, "timeZone", min(local, *others) if others else local), False
    if obj.get("showWithoutTime"):
        is_date = zone is None and _has_only_dates(writer, [local, *others])
        if not is_date:
            writer.add("showWithoutTime", "show-without-time", {}, "boolean", True)
    writer.start = Moment(local, zone, is_date)
    return writer.start


def _zone(writer: ComponentWriter, member: str, local: str) -> Zone | None:
    name = writer.obj.get(member)
    if name == UTC_ID:
        return UTC_ZONE
    zone = writer.context.use_zone(name, local) if name else None
    if name and zone is None:
        writer.exact = False
    return zone


def _has_only_dates(writer: ComponentWriter, times: list[str]) -> bool:
    obj = writer.obj
    if obj["@type"] == "Event" and parse_duration(obj.get("duration") or NO_LENGTH).time:
        return False
    rules = [*(obj.get("recurrenceRules") or ()), *(obj.get("excludedRecurrenceRules") or ())]
    return all(time.endswith(MIDNIGHT) for time in times) and not any(map(has_times_of_day, rules))


def write_recurrence_id(writer: ComponentWriter) -> None:
    if moment := writer.recurrence_id:
        add_moment(writer, "recurrenceId", "recurrence-id", moment)
    elif local := writer.obj.get("recurrenceId"):
        zone = _zone(writer, "recurrenceIdTimeZone", local)
        start = writer.start or Moment(local)
        was_date = writer.notes.get("recurrenceId", {}).get("valueType") == "date"
        is_date = (was_date or start.is_date) and local.endswith(MIDNIGHT) and not zone
        if "recurrenceIdTimeZone" not in writer.obj and start.zone and not is_date:
            # RFC 5545, 3.8.4.4 wants the form of the series, which most likely is this one.
            zone, writer.exact = _zone(writer, "timeZone", local), False
        add_moment(writer, "recurrenceId", "recurrence-id", Moment(local, zone, is_date))
    elif "recurrenceIdTimeZone" in writer.obj:
        writer.exact = False
