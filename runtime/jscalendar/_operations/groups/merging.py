"""Joining calendars into one, with the latest version of each entry."""

import json
from collections.abc import Iterator
from typing import Any

from jscalendar._codec import revision_of
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, earn_for
from jscalendar._mapping.core.carrier import new_carrier
from jscalendar._operations.groups.copies import InputGroup, as_stored, group_of, input_groups
from jscalendar._operations.groups.versions import Version, latest_versions
from jscalendar._operations.groups.zones import ZoneNames
from jscalendar._timeline.entries import Calendar
from jscalendar._values.times import NEVER, format_utc, parse_utc
from jscalendar.model import Event, Group, Task, UnknownEntry


@bounded
def merge(
    calendars: Calendar, *, title: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> Group:
    """One calendar with the entries of several.

    Of two versions of one uid and recurrence id, it keeps the higher `sequence`, then the later
    `updated`, then the later argument. So it also puts an edited copy back into its calendar.

    The entries lose `prod_id` and `method`, so that the result exports as one plain VCALENDAR.
    Of two different custom zones with one name, the second gets a number. The group has the title
    and the other members on which all the given groups agree.

    Args:
        calendars: Groups, events and tasks, in any mix.
        title: The title of the result.
        limits: Bounds the work on rules and custom zones.

    Raises:
        Error: A field holds a value that cannot be written.

    Example:
        >>> calendar = jsc.load("team.ics", jsc.Group)
        >>> edited = jsc.apply_patch(calendar.entries[0], {"title": "Check-in"})
        >>> merged = jsc.merge([calendar, edited])
        >>> merged.entries[0].title, len(merged.entries) == len(calendar.entries)
        ('Check-in', True)
    """
    groups = list(input_groups(calendars))
    if isinstance(calendars, Iterator):
        earn_for(groups)
    zones = ZoneNames()
    entries: list[Event | Task | UnknownEntry] = []
    for found in latest_versions(groups, limits):
        if isinstance(found, Version):
            value = as_stored(found.value)
            value.pop("prodId", None)
            zones.adopt(value, found.zones_from, found.zones)
            entries.append(revision_of(found.item, value))
        else:
            entries.append(found)
    for number, group in enumerate(groups):
        if "iCalendar" in group.members:
            zones.adopt_carried(group.members["iCalendar"], number)
    members = _shared_members([group.members for group in groups if _is_calendar(group)], entries)
    members |= {"timeZones": zones.shared} if zones.shared else {}
    return group_of(members if title is None else members | {"title": title}, entries)


def _is_calendar(group: InputGroup) -> bool:
    """Whether it is more than a lone entry, or than the wrapping that `split_by_uid` gives one."""
    wraps = (
        group.members.keys() <= {"@type", "entries", "uid", "updated", "prodId"} and group.entries
    )
    return bool(group.members) and not (
        wraps and all(item.uid == group.members.get("uid") for _, item in group.items())
    )


def _shared_members(groups: list[JsonObject], entries: list[Any]) -> JsonObject:
    """The members of a group that is made of these groups and entries, but for its zones."""
    first, *others = groups or [{}]
    members = {
        name: value
        for name, value in first.items()
        if name not in ("timeZones", "iCalendar") and all(g.get(name) == value for g in others)
    }
    items = [entry for entry in entries if not isinstance(entry, UnknownEntry)]
    if "uid" not in members:
        from uuid import NAMESPACE_URL, uuid5

        uids = {group["uid"] for group in groups if "uid" in group} or {item.uid for item in items}
        members["uid"] = str(uuid5(NAMESPACE_URL, json.dumps(sorted(uids))))
    times = [parse_utc(group["updated"]) for group in groups if "updated" in group]
    times += [item.updated for item in items if item.updated]
    members["updated"] = format_utc(max(times)) if times else NEVER
    carrier = _carrier([group.get("iCalendar", {}) for group in groups] or [{}])
    return members | {"iCalendar": carrier} if carrier else members


def _carrier(carriers: list[JsonObject]) -> JsonObject:
    """All carried components, such as journals, and the properties that all calendars have."""
    first, *others = carriers
    notes = {
        path: note
        for path, note in first.get("convertedProperties", {}).items()
        if path != "updated"
        and not path.startswith("method/")
        and all(other.get("convertedProperties", {}).get(path) == note for other in others)
    }
    known = [set(map(repr, other.get("properties", ()))) for other in others]
    properties = [
        prop
        for prop in first.get("properties", ())
        if prop[:1] != ["method"] and all(repr(prop) in each for each in known)
    ]
    components = {repr(each): each for one in carriers for each in one.get("components", ())}
    content = {
        "convertedProperties": notes,
        "properties": properties,
        "components": list(components.values()),
    }
    content = {name: value for name, value in content.items() if value}
    return new_carrier("vcalendar", **content) if content else {}
