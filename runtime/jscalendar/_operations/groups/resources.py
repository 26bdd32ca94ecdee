"""Dividing a calendar into CalDAV's calendar object resources (RFC 4791, 4.1)."""

from collections import defaultdict
from collections.abc import Iterator

from jscalendar._codec import revision_of
from jscalendar._errors import Problem, Report, reporting
from jscalendar._json.values import show, weight_of
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, charge
from jscalendar._operations.groups.copies import InputGroup, as_stored, group_of, input_groups
from jscalendar._operations.groups.merging import merge
from jscalendar._series.zone_ids import mentioned
from jscalendar._timeline.entries import Calendar
from jscalendar._values.times import format_utc
from jscalendar.model import Event, Group, Task, UnknownEntry


@bounded
def split_by_uid(
    calendar: Calendar,
    *,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Group]:
    """A group for each uid, fit to be one CalDAV resource or one file.

    Each has that `uid`, the series with any occurrences that stand alone, and the custom zones
    that they use. It has no `method`, and nothing else of the calendar.

    Args:
        calendar: A group, an event or a task. Several are merged first.
        on_problem: Hears of what is left out, such as a journal or an older version, and of a
            uid that an event and a task share; they get a group each. The default is a warning.
        strict: Whether such a problem is an error.
        limits: Bounds the work on custom zones, which each group has a copy of.

    Raises:
        Error: A field holds a value that cannot be written, or `strict` refuses a problem.

    Example:
        >>> parts = jsc.split_by_uid(jsc.load("team.ics"))
        >>> parts[0].uid, len(parts[0].entries)
        ('stand-up@example.com', 1)
    """
    (group,) = input_groups(
        calendar if isinstance(calendar, Group) else merge(calendar, limits=limits)
    )
    with reporting(on_problem, strict) as report:
        return [_resource(group, items, report) for items in _by_uid(group, report)]


def _by_uid(group: InputGroup, report: Report) -> Iterator[dict[int, Event | Task]]:
    """The entries of each resource, by their indexes."""
    for kind in _carried(group):
        report(Problem("/iCalendar", f"leaving out a {kind.upper()}, which is no event or task"))
    for index, entry in enumerate(group.entries):
        if isinstance(entry, UnknownEntry):
            message = f"leaving out this {show(entry.type)}, which is no event or task"
            report(Problem(group.pointer_to(index), message))
    # Most uids have one entry. Its index alone gives the cycle collector nothing to scan.
    events: dict[str, int] = {}
    tasks: dict[str, int] = {}
    further: defaultdict[int, dict[int, Event | Task]] = defaultdict(dict)
    for index, item in group.items():
        own, other = (tasks, events) if isinstance(item, Task) else (events, tasks)
        if (first := own.setdefault(item.uid, index)) != index:
            further[first][index] = item
        elif item.uid in other:
            message = f"an event and a task have the uid {show(item.uid)}; CalDAV allows only one"
            report(Problem(group.pointer_to(index), message))
    for index, item in group.items():
        if index == (tasks if isinstance(item, Task) else events)[item.uid]:
            yield {index: item} | further.get(index, {})


def _carried(group: InputGroup) -> Iterator[str]:
    """The names of the carried components that would be resources of their own."""
    for component in group.members.get("iCalendar", {}).get("components", ()):
        match component:
            case [str(name), *_] if name != "vtimezone" and not name.startswith("x-"):
                yield name


def _resource(group: InputGroup, items: dict[int, Event | Task], report: Report) -> Group:
    first, *_ = items.values()
    members = {"uid": first.uid}
    if times := [item.updated for item in items.values() if item.updated]:
        members["updated"] = format_utc(max(times))
    if first.prod_id:
        members["prodId"] = first.prod_id
    entries, zones = [], group.zones
    for index, item in items.items():
        value = as_stored(group.json_of(index))
        if item.prod_id != first.prod_id:
            value.pop("prodId", None)
        if used := zones and {name: zones[name] for name in sorted(mentioned(value, zones))}:
            charge(2 * weight_of(used), group.pointer_to(index))
            value["timeZones"] = used | value.get("timeZones", {})
        entries.append(revision_of(item, value))
    if len(entries) > 1 and len(latest := merge(Group(entries=entries)).entries) < len(entries):
        message = f"there are several versions of {show(first.uid)}; keeping the latest"
        report(Problem(group.pointer_to(max(items)), message))
        return group_of({"uid": first.uid, "updated": members.get("updated")}, latest)
    return group_of(members, entries)
