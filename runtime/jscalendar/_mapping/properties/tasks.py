"""When a task is: DTSTART, DUE, its length and COMPLETED (draft -04, 5.8 and 5.14)."""

from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.moments import add_moment, read_moment
from jscalendar._mapping.core.rows import Row, Topic
from jscalendar._mapping.core.source import Source, is_derived, without
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.properties import times
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._syntax.ical import Property


def _read_task(source: Source) -> None:
    obj = source.obj
    start = read_moment(source, "dtstart", "start")
    due = read_moment(source, "due", "due")
    recurrence_id = times.read_recurrence_id(source)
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
        start, due = times.swapped(start, due)
    times.read_frame(source, start or due)
    if start:
        obj["start"] = start.local
    if due:
        obj["due"] = due.seen_from(start.zone) if start else due.local
        for prop in source.held.get("duration", ()):
            source.set_aside(prop, "cannot stand beside DUE")
    elif start and (length := times.read_length(source, "due")) is not None:
        obj["due"] = times.after(start, length)
    elif not start and (length := times.read_length(source, "estimatedDuration")) is not None:
        obj.setdefault("estimatedDuration", times.unsigned(length))


def _write_task(target: Target) -> None:
    obj = target.obj
    start, due = obj.get("start"), obj.get("due")
    target.exact = False
    if given := [time for time in (start, due) if time]:
        frame = times.write_frame(target, *given)
        if start:
            add_moment(target, "start", "dtstart", frame)
        elif any(map(obj.get, SERIES_MEMBERS)):
            # RFC 5545, 3.8.2.4: what recurs needs a DTSTART.
            add_moment(target, "start", "dtstart", frame)[1]["derived"] = "TRUE"
        if due and start and due < start:
            due = None  # RFC 5545, 3.8.2.3 forbids it.
        if due and start and target.origin("due") == "duration":
            length = times.between(frame, frame.at(due))
            if not length.negative and times.after(frame, length) == due:
                fractions.add_duration(target, "due", "duration", {}, str(length))
                due = None
        if due:
            add_moment(target, "due", "due", frame.at(due))
    times.write_recurrence_id(target)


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
            source.obj[self.member] = times.unsigned(length)
            source.note(self.member, prop, without(prop[1], "fractional"))

    def write(self, value: str, target: Target) -> None:
        fractions.add_duration(target, self.member, self.name, {}, value)


def _read_completed(source: Source) -> None:
    if prop := source.one("completed"):
        if source.obj.get("progress", "completed") != "completed":
            source.kept.append(prop)
        elif stamp := fractions.read_stamp(prop, source, "progressUpdated"):
            source.obj.update(progress="completed", progressUpdated=stamp)
            source.displace("status")


def _write_completed(target: Target) -> None:
    if target.obj.get("progress") == "completed":
        stamp = target.obj["progressUpdated"]
        fractions.add(target, "progressUpdated", "completed", {}, "date-time", stamp)


TASK_TIMES = Topic(times.NAMES, f"{times.MEMBERS} due", _read_task, _write_task, True)
COMPLETED = Topic("completed", "progressUpdated", _read_completed, _write_completed)
