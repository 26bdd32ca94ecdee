"""Choosing the latest version of each entry among several calendars (RFC 5546, 2.1.5)."""

import contextlib
import functools
from collections import deque
from collections.abc import Iterator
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
        self._value: JsonObject | None = None

    @property
    def value(self) -> JsonObject:
        """Its JSON. Most versions need that only once, and so never keep it: see `take`."""
        if self._value is None:
            self._value = self._group.json_of(self._index)
        return self._value

    def take(self) -> JsonObject:
        """Its JSON, for the caller to change."""
        value, self._value = self.value, None
        return value

    @functools.cached_property
    def recurrence(self) -> Recurrence:
        return recurrence_of(self.value, self.limits)

    def age(self, patch: PatchObject | None = None) -> tuple[int, datetime, int]:
        """What decides between two versions. With `patch`, that of an overridden occurrence."""
        sequence, updated = self.item.sequence, self.item.updated or parse_utc(NEVER)
        if patch and isinstance(patch.get("sequence"), int):
            sequence = patch["sequence"]
        if patch and isinstance(patch.get("updated"), str):
            updated = parse_utc(patch["updated"])
        return sequence, updated, self.number


def latest_versions(groups: list[InputGroup], limits: Limits) -> deque[Version | UnknownEntry]:
    """The winning version of each entry, in the place where the entry first appears."""
    found = list(_versions(groups, limits))
    series: dict[Any, Version] = {}
    for each in found:
        if isinstance(each, Version) and each.item.recurrence_id is None:
            _enter(series, _name(each.item), each)
    latest: dict[Any, Any] = {}
    instances: dict[Any, Version] = {}
    for each in found:
        if isinstance(each, UnknownEntry):
            uid = each.extra.get("uid")
            latest[UnknownEntry, each.type, uid if isinstance(uid, str) else repr(each)] = each
        elif each.item.recurrence_id is None:
            latest[_name(each.item)] = series[_name(each.item)]
        else:
            name = _name(each.item), _recurrence_id(each, series.get(_name(each.item)))
            _enter(instances, name, each)
            latest[name] = instances[name]
    for (name, key), instance in instances.items():
        if name in series and _yields_to_override(instance, series[name], key):
            del latest[name, key]
    return deque(latest.values())


def _versions(groups: list[InputGroup], limits: Limits) -> Iterator[Version | UnknownEntry]:
    defining = [number for number, group in enumerate(groups) if group.zones]
    defining_for = {item.uid: number for number in defining for _, item in groups[number].items()}
    for number, group in enumerate(groups):
        items = dict(group.items())
        for index in range(len(group.entries)):
            if index not in items:
                yield structure_as(UnknownEntry, group.json_of(index), ignore)
                continue
            # An edited copy still uses the zones of the group that it was taken from.
            zones_from = (
                defining_for.get(items[index].uid, defining[0])
                if defining and not group.members
                else number
            )
            yield Version(items[index], (number, index), groups, zones_from, limits)


def _name(item: Event | Task) -> object:
    """An event and a task are different things, even under one uid."""
    return (Task, item.uid) if isinstance(item, Task) else item.uid


def _enter(versions: dict[Any, Version], name: object, version: Version) -> None:
    if name not in versions or version.age() >= versions[name].age():
        versions[name] = version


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
