"""Choosing the latest version of each entry among several calendars (RFC 5546, 2.1.5)."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from jscalendar._codec import structure_as
from jscalendar._errors import Error, ignore
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits
from jscalendar._operations.groups.copies import InputGroup
from jscalendar._recurrence import Recurrence
from jscalendar._series.instances import key_in_series, zones_of
from jscalendar._series.rules import recurrence_of
from jscalendar._values.instants import ORIGIN, from_wall
from jscalendar._values.times import NEVER, parse_local, parse_utc
from jscalendar.model import Event, Task, UnknownEntry


class Version:
    """An event or task as one of the calendars has it."""

    def __init__(
        self,
        item: Event | Task,
        place: tuple[int, int],
        groups: list[InputGroup],
        zones_from: int,
        limits: Limits,
    ) -> None:
        self.item, self.limits = item, limits
        self.number, self._index = place
        self._group = groups[self.number]
        self.zones_from = zones_from
        """The number of the calendar whose zones it sees."""
        self.zones = groups[zones_from].zones

    @functools.cached_property
    def value(self) -> JsonObject:
        """A copy of it as JSON."""
        return self._group.json_of(self._index)

    @functools.cached_property
    def recurrence(self) -> Recurrence:
        return recurrence_of(self.value, self.limits)

    def age(self, patch: PatchObject | None = None) -> tuple[int, datetime, int]:
        """What decides between two versions. With `patch`, that of an overridden occurrence."""
        sequence, updated = _revision(self.item)
        if patch and isinstance(patch.get("sequence"), int):
            sequence = patch["sequence"]
        if patch and isinstance(patch.get("updated"), str):
            updated = parse_utc(patch["updated"])
        return sequence, updated, self.number


def latest_versions(groups: list[InputGroup], limits: Limits) -> Iterator[Version | UnknownEntry]:
    """The winning version of each entry, in the place where the entry first appears.

    Until then, most are held as their places, which give the cycle collector nothing to scan.
    """
    version_at = _versions(groups, limits)
    places = _latest_series(groups)
    series: dict[Any, Version] = {}  # Only those with occurrences that stand alone.
    instances: dict[Any, Version] = {}
    latest: dict[Any, Version | UnknownEntry | None] = {}
    for number, group in enumerate(groups):
        for index, item in enumerate(group.entries):
            if isinstance(item, UnknownEntry):
                entry = structure_as(UnknownEntry, group.json_of(index), ignore)
                uid = entry.extra.get("uid")
                latest[UnknownEntry, entry.type, uid if isinstance(uid, str) else repr(entry)] = (
                    entry
                )
                continue
            name = _name(item)
            if item.recurrence_id is None:
                latest[name] = None
                continue
            if name in places and name not in series:
                series[name] = version_at(*places[name])
            instance = version_at(number, index)
            name = name, _recurrence_id(instance, series.get(name))
            if name not in instances or instance.age() >= instances[name].age():
                latest[name] = instances[name] = instance
    for (name, key), instance in instances.items():
        if name in series and _yields_to_override(instance, series[name], key):
            del latest[name, key]
    for name, found in latest.items():
        yield found or series.get(name) or version_at(*places[name])


def _latest_series(groups: list[InputGroup]) -> dict[Any, tuple[int, int]]:
    """For each entry without a recurrence id, the calendar and the index of its latest version."""
    places: dict[Any, tuple[int, int]] = {}
    items: dict[Any, Event | Task] = {}
    for number, group in enumerate(groups):
        for index, item in group.items():
            if item.recurrence_id is None:
                name = _name(item)
                if name not in items or _revision(item) >= _revision(items[name]):
                    places[name], items[name] = (number, index), item
    return places


def _versions(groups: list[InputGroup], limits: Limits) -> Callable[[int, int], Version]:
    """Gives the event or task at an index of one of the calendars."""
    defining = [number for number, group in enumerate(groups) if group.zones]
    defining_for = {item.uid: number for number in defining for _, item in groups[number].items()}

    def version_at(number: int, index: int) -> Version:
        item, zones_from = groups[number].entries[index], number
        assert not isinstance(item, UnknownEntry)
        if defining and not groups[number].members:
            # An edited copy still uses the zones of the group that it was taken from.
            zones_from = defining_for.get(item.uid, defining[0])
        return Version(item, (number, index), groups, zones_from, limits)

    return version_at


def _revision(item: Event | Task) -> tuple[int, datetime]:
    return item.sequence, item.updated or parse_utc(NEVER)


def _name(item: Event | Task) -> object:
    """An event and a task are different things, even under one uid."""
    return (Task, item.uid) if isinstance(item, Task) else item.uid


def _recurrence_id(instance: Version, series: Version | None) -> Any:
    """What two versions of one occurrence have in common, in whichever zone they name it."""
    value = instance.value
    if series is not None:
        return key_in_series(series.value, value, instance.zones)
    try:
        zone = zones_of(value, instance.zones, instance.limits)(
            value.get("recurrenceIdTimeZone") or ""
        )
    except Error:
        return value["recurrenceId"]
    return from_wall(parse_local(value["recurrenceId"]) - ORIGIN, zone)


def _yields_to_override(instance: Version, series: Version, key: str) -> bool:
    """Whether another calendar's override of an occurrence is later. If not, that is removed."""
    overrides = series.value.get("recurrenceOverrides", {})
    patch = overrides.get(key)
    if not patch or instance.number == series.number:
        return False
    if series.age(patch) > instance.age():
        return True
    # The recurrence id stays, unless the rules give it.
    overrides[key] = {}
    with contextlib.suppress(Error):
        if parse_local(key) in series.recurrence:
            del overrides[key]
    return False
