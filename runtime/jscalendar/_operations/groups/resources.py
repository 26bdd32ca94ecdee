"""Dividing a calendar into CalDAV's calendar object resources (RFC 4791, 4.1)."""

from collections.abc import Iterator

from jscalendar._codec import typed_as
from jscalendar._errors import Problem, Report, reporter
from jscalendar._json.values import JsonObject, show
from jscalendar._operations.groups.copies import InputGroup, as_stored, group_of, input_groups
from jscalendar._operations.groups.merging import merge
from jscalendar._series.zone_ids import mentioned
from jscalendar._timeline.entries import Calendar
from jscalendar._values.times import format_utc
from jscalendar.model import Event, Group, Task, UnknownEntry


def split_by_uid(
    calendar: Calendar, *, on_problem: Report | None = None, strict: bool = False
) -> list[Group]:
    """A group for each uid, fit to be one CalDAV resource or one file.

    Each has that `uid`, the series with any occurrences that stand alone, and the custom zones
    that they use. It has no `method`, and nothing else of the calendar.

    Args:
        calendar: A group, an event or a task. Several are merged first.
        on_problem: Hears of what is left out, such as a journal, and of a uid that an event and
            a task share; they get a group each. The default is a `ProblemWarning`.
        strict: Whether such a problem is an error.

    Raises:
        Error: A field holds a value that cannot be written, or `strict` refuses a problem.

    Example:
        >>> parts = jsc.split_by_uid(jsc.load("team.ics"))
        >>> parts[0].uid, len(parts[0].entries)
        ('stand-up@example.com', 1)
    """
    report = reporter(on_problem, strict)
    (group,) = input_groups(calendar if isinstance(calendar, Group) else merge(calendar))
    for name in _carried(group):
        report(Problem("/iCalendar", f"leaving out a {name.upper()}, which is no event or task"))
    found: dict[str, dict[str, list[tuple[Event | Task, JsonObject]]]] = {}
    for index, item in enumerate(group.entries):
        if isinstance(item, UnknownEntry):
            message = f"leaving out this {show(item.type)}, which is no event or task"
            report(Problem(group.pointer_to(index), message))
            continue
        value, kinds = as_stored(group.json_of(index, needs="uid")), found.setdefault(item.uid, {})
        if kinds and value["@type"] not in kinds:
            message = f"an event and a task have the uid {show(item.uid)}; CalDAV allows only one"
            report(Problem(group.pointer_to(index), message))
        kinds.setdefault(value["@type"], []).append((item, value))
    zones = group.members.get("timeZones", {})
    return [_resource(entries, zones) for kinds in found.values() for entries in kinds.values()]


def _carried(group: InputGroup) -> Iterator[str]:
    """The names of the carried components that would be resources of their own."""
    for component in group.members.get("iCalendar", {}).get("components", ()):
        match component:
            case [str(name), *_] if name != "vtimezone" and not name.startswith("x-"):
                yield name


def _resource(entries: list[tuple[Event | Task, JsonObject]], zones: JsonObject) -> Group:
    members = {"uid": entries[0][0].uid}
    if times := [item.updated for item, _ in entries if item.updated]:
        members["updated"] = format_utc(max(times))
    if product := entries[0][0].prod_id:
        members["prodId"] = product
    for _, value in entries:
        if value.get("prodId") != product:
            value.pop("prodId", None)
        if used := zones and {name: zones[name] for name in sorted(mentioned(value, zones))}:
            value["timeZones"] = used | value.get("timeZones", {})
    return group_of(members, (typed_as(item, value) for item, value in entries))
