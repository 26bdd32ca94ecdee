"""Joining calendars into one, with the latest version of each entry."""

import copy
import json
from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from jscalendar._codec import typed_as
from jscalendar._errors import Error
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._operations.groups.copies import InputGroup, as_stored, group_of, input_groups
from jscalendar._operations.groups.zones import ZoneNames
from jscalendar._series.instances import key_in_series, zones_of
from jscalendar._series.overrides import excludes
from jscalendar._series.rules import recurrence_of
from jscalendar._timeline.entries import Calendar
from jscalendar._values.instants import ORIGIN, from_wall
from jscalendar._values.times import NEVER, format_utc, parse_local, parse_utc
from jscalendar.model import Event, Group, Task, UnknownEntry


class _Version(NamedTuple):
    """An entry as one of the calendars has it."""

    item: Event | Task
    value: JsonObject
    group: int
    """Which calendar that is."""
    zones_from: int
    """The calendar that defines the zones which the entry itself does not."""

    def age(self, patch: JsonObject | None = None) -> tuple[int, datetime, int]:
        """What decides between two versions. With `patch`, that of an overridden occurrence."""
        sequence, updated = self.item.sequence, self.item.updated
        if patch and isinstance(patch.get("sequence"), int):
            sequence = patch["sequence"]
        if patch and isinstance(patch.get("updated"), str):
            updated = parse_utc(patch["updated"])
        return sequence, updated, self.group


def merge(calendars: Calendar, *, title: str | None = None) -> Group:
    """One calendar with the entries of several.

    Of two versions of one uid and recurrence id, it keeps the higher `sequence`, then the later
    `updated`, then the later argument. So it also puts an edited copy back into its calendar.

    The entries lose `prod_id` and `method`, so that the result exports as one plain VCALENDAR.
    Of two different custom zones with one name, the second gets a number. The group has the title
    and the other members on which all the given groups agree.

    Args:
        calendars: Groups, events and tasks, in any mix.
        title: The title of the result.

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
    zones, entries = ZoneNames(), []
    for found in _latest(groups):
        if isinstance(found, _Version):
            value = as_stored(found.value)
            value.pop("prodId", None)
            zones.adopt(value, found.zones_from, _zones_in(groups[found.zones_from]))
            entries.append(typed_as(found.item, value))
        else:
            entries.append(copy.deepcopy(found))
    members = _shared_members([group.members for group in groups if group.members], entries)
    members |= {"timeZones": zones.shared} if zones.shared else {}
    return group_of(members if title is None else members | {"title": title}, entries)


def _zones_in(group: InputGroup) -> JsonObject:
    zones: JsonObject = group.members.get("timeZones", {})
    return zones


def _latest(groups: list[InputGroup]) -> Iterable[Any]:
    """The winning version of each entry, in the place where the entry first appears."""
    found: list[_Version | UnknownEntry] = []
    homes: dict[str, int] = {}
    for number, group in enumerate(groups):
        for item in group.entries if _zones_in(group) else ():
            homes.update({} if isinstance(item, UnknownEntry) else {item.uid: number})
    fallback = next((number for number, group in enumerate(groups) if _zones_in(group)), 0)
    series: dict[tuple[str, str], _Version] = {}
    for number, group in enumerate(groups):
        for index, item in enumerate(group.entries):
            if isinstance(item, UnknownEntry):
                found.append(item)
                continue
            # An edited copy still uses the zones of the group that it was taken from.
            home = number if group.members else homes.get(item.uid, fallback)
            found.append(version := _Version(item, group.json_of(index, needs="uid"), number, home))
            if item.recurrence_id is None:
                _enter(series, (version.value["@type"], item.uid), version)
    latest: dict[Any, Any] = {}
    for each in found:
        if isinstance(each, UnknownEntry):
            uid = each.extra.get("uid")
            latest[each.type, uid if isinstance(uid, str) else repr(each)] = each
            continue
        name = each.value["@type"], each.item.uid
        if each.item.recurrence_id is None:
            latest[name] = series[name]
        else:
            _enter(latest, (*name, _recurrence_id(each, series.get(name), groups)), each)
    for name, instance in list(latest.items()):
        if (
            len(name) == 3
            and name[:2] in series
            and _is_outdated(instance, series[name[:2]], name[2])
        ):
            del latest[name]
    return latest.values()


def _enter(versions: dict[Any, _Version], name: object, version: _Version) -> None:
    if name not in versions or version.age() >= versions[name].age():
        versions[name] = version


def _recurrence_id(instance: _Version, series: _Version | None, groups: list[InputGroup]) -> Any:
    """What two versions of one occurrence have in common, in whichever zone they name it."""
    value, inherited = instance.value, _zones_in(groups[instance.zones_from])
    if series is not None:
        return key_in_series(series.value, value, inherited)
    try:
        zone = zones_of(value, inherited)(value.get("recurrenceIdTimeZone") or "")
    except Error:
        return value["recurrenceId"]
    return from_wall(parse_local(value["recurrenceId"]) - ORIGIN, zone)


def _is_outdated(instance: _Version, series: _Version, key: str) -> bool:
    """Settle between an occurrence that stands alone and an override of it in another calendar."""
    overrides = series.value.get("recurrenceOverrides", {})
    patch = overrides.get(key)
    if not patch or instance.group == series.group:
        return False
    if series.age(patch) > instance.age():
        return True
    # The recurrence id stays, as it may be one that the rules do not give.
    overrides[key] = {}
    if not excludes(instance.value) and _by_rule(series, key):
        del overrides[key]
    return False


def _by_rule(series: _Version, key: str) -> bool:
    try:
        return parse_local(key) in recurrence_of(series.value, DEFAULT_LIMITS)
    except Error:
        return False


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
    return {"@type": "ICalComponent", "name": "vcalendar", **content} if content else {}
