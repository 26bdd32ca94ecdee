"""When a task is: DTSTART, DUE, its length and COMPLETED (draft -04, 5.8 and 5.14)."""

from jscalendar._json.members import without
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.datetimes import add_moment, read_moment
from jscalendar._mapping.core.jcal import is_derived
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter, Row
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import times
from jscalendar._mapping.properties.vendors import statuses
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._syntax.ical import Property
from jscalendar._vendor_names import WAS_DATE


def _read_task(reader: ComponentReader) -> None:
    obj = reader.obj
    start = read_moment(reader, "dtstart", "start")
    due = read_moment(reader, "due", "due")
    recurrence_id = times.read_recurrence_id(reader)
    for prop in reader.by_name.get("dtend", ()):
        reader.set_aside(prop, "belongs in an event")
    if start and due and is_derived(reader.by_name["dtstart"][0]) and start == due:
        start = None
        reader.notes.pop("start")
    if start and due and start.is_date and not due.is_date:
        start = due.at(start.local)
    if start and due:
        start = times.with_zone_of_end(reader, start, due, "due")
    if start is None and due is None:
        start = recurrence_id
    if start and due and due.is_date and not start.is_date:
        reader.note("due", ["due"], {WAS_DATE: "TRUE"})
    if start and due and due.seen_from(start.zone) < start.local:
        message = "DUE is before DTSTART; both stay, and the task has no length"
        reader.context.warn(reader.by_name["due"][0], message)
    times.read_time_form(reader, start or due)
    if start:
        obj["start"] = start.local
    if due:
        obj["due"] = due.seen_from(start.zone) if start else due.local
        for prop in reader.by_name.get("duration", ()):
            reader.set_aside(prop, "cannot stand beside DUE")
    elif start and (length := times.read_length(reader, "due")) is not None:
        obj["due"] = times.after(start, length)
    elif not start and (length := times.read_length(reader, "estimatedDuration")) is not None:
        obj.setdefault("estimatedDuration", times.unsigned(length))


def _write_task(writer: ComponentWriter) -> None:
    obj = writer.obj
    start, due = obj.get("start"), obj.get("due")
    writer.exact = False
    if given := [time for time in (start, due) if time]:
        form = times.write_time_form(writer, *given)
        if start:
            add_moment(writer, "start", "dtstart", form)
        elif any(map(obj.get, SERIES_MEMBERS)):
            # RFC 5545, 3.8.2.4: what recurs needs a DTSTART.
            add_moment(writer, "start", "dtstart", form)[1]["derived"] = "TRUE"
        if due and start and due < start:
            due = None  # RFC 5545, 3.8.2.3 forbids it.
        if due and start and writer.origin("due") == "duration":
            length = times.between(form, form.at(due))
            if not length.negative and times.after(form, length) == due:
                fractions.add_duration(writer, "due", "duration", {}, str(length))
                due = None
        if due:
            add_moment(writer, "due", "due", form.at(due))
        elif "due" not in obj and isinstance(text := obj.get("duration"), str):
            # No version gives a task this member, but servers make it (draft -29, 2.3.18).
            given_length = fractions.read_duration(["duration", {}, "duration", text])
            if given_length and not given_length.negative:
                fractions.add_duration(writer, "duration", "duration", {}, str(given_length))
                if not writer.context.carriers:
                    writer.expressed.add(("duration",))
    times.write_recurrence_id(writer)


class Estimate(Row):
    """ESTIMATED-DURATION, from the task extensions to iCalendar."""

    def read(self, prop: Property, reader: ComponentReader) -> None:
        # Its draft is not registered, so a reader may not know the type.
        length = fractions.read_duration([*prop[:2], "duration", str(prop[3])])
        if self.member in reader.obj:
            reader.repeated(prop)
        elif length is None or length.negative:
            reader.carry_unconverted(prop)
        else:
            reader.obj[self.member] = times.unsigned(length)
            reader.note(self.member, prop, without(prop[1], "fractional"))

    def write(self, value: str, writer: ComponentWriter) -> None:
        fractions.add_duration(writer, self.member, self.name, {}, value)


def _read_completed(reader: ComponentReader) -> None:
    if prop := reader.one("completed"):
        misspelt = (statuses.meaning("Task", each) for each in reader.carried)
        if (reader.obj.get("progress") or next(filter(None, misspelt), "completed")) != "completed":
            reader.carried.append(prop)
        elif stamp := fractions.read_stamp(prop, reader, "progressUpdated"):
            reader.obj.update(progress="completed", progressUpdated=stamp)
            reader.set_aside_carried("status")


def _write_completed(writer: ComponentWriter) -> None:
    if writer.obj.get("progress") == "completed":
        stamp = writer.obj["progressUpdated"]
        fractions.add(writer, "progressUpdated", "completed", {}, "date-time", stamp)


TASK_TIMES = Converter(times.NAMES, f"{times.MEMBERS} due", _read_task, _write_task, True)
COMPLETED = Converter("completed", "progressUpdated", _read_completed, _write_completed)
