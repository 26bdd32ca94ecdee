"""The events and tasks of a calendar, each with the time zones that it can see."""

import functools
from collections.abc import Iterable, Iterator
from datetime import datetime, tzinfo
from typing import Any, TypeAlias

from jscalendar import _zones
from jscalendar._codec import typed_as, unstructure
from jscalendar._errors import Error, LimitError, Problem, Report
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits, earn_for
from jscalendar._series.privacy import at_least, level_named
from jscalendar._series.zone_ids import without_orphans, zone_ids
from jscalendar._timeline.items import Item, Template, recurs
from jscalendar.model import Event, Group, Task, TimeZone, UnknownEntry

Calendar: TypeAlias = Event | Task | Group | Iterable[Event | Task | Group | UnknownEntry]

_ITEMS = Event, Task
_PICKLED = "item", "pointer", "position", "scope"


class Scope:
    """What the entries of one group share. No other group sees its time zones."""

    def __init__(self, definitions: dict[str, TimeZone], floating: tzinfo, limits: Limits) -> None:
        self.definitions = definitions
        self.floating = floating
        self.limits = limits
        self.zones: dict[object, tzinfo | Error] = {}
        """By id, or by an entry's position and id. Errors are cached too, as they cost as much."""
        self._by_text: dict[str, tzinfo | Error] = {}

    @functools.cached_property
    def _latest(self) -> dict[str, tuple[TimeZone | None, tzinfo | Error]]:
        """By id, the definition that was last asked for. A pickle of release 0.1 lacks this."""
        return {}

    def defined(self, name: str, definition: TimeZone | None) -> tzinfo | Error:
        """The zone of a definition. Entries that each repeat the same one share the work."""
        if name not in self._latest or self._latest[name][0] != definition:
            self._latest[name] = definition, self._resolved(name, definition)
        return self._latest[name][1]

    def _resolved(self, name: str, definition: TimeZone | None) -> tzinfo | Error:
        definitions = {} if definition is None else {name: unstructure(definition)}
        text = repr((name, definitions))
        if text not in self._by_text:
            try:
                self._by_text[text] = _zones.resolve(name, definitions, self.limits)
            except Error as error:
                self._by_text[text] = error
        return self._by_text[text]


class Entry:
    """An event or task in its place in a calendar."""

    __slots__ = ("_index", "_parent", "_template", "item", "position", "scope", "series")

    def __init__(
        self, item: Item, pointer: str, position: int, scope: Scope, index: int | None = None
    ) -> None:
        """With an `index`, the pointer is that of the array which has the item there."""
        self.item = item
        self._parent = pointer
        self._index = index
        self.position = position
        self.scope = scope
        self.series: Item | None = None
        """For an occurrence that stands alone: its series, which it is at least as private as."""
        self._template: Template | None = None

    @property
    def pointer(self) -> str:
        return self._parent if self._index is None else f"{self._parent}/{self._index}"

    def __getstate__(self) -> tuple[None, dict[str, Any]]:
        return None, {name: getattr(self, name) for name in (*_PICKLED, "series")}

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # The template is left out: that in a pickle of release 0.1 is of another class.
        Entry.__init__(self, *[state[1][name] for name in _PICKLED])
        self.series = state[1].get("series")

    def zone(self, name: str | None) -> tzinfo:
        """The zone of an id. The item's own definition wins over its group's (RFC 8984, 4.7.2)."""
        scope = self.scope
        if name is None:
            return scope.floating
        own = name in self.item.time_zones
        key = (self.position, name) if own else name
        zone = scope.zones.get(key)
        if zone is None:
            definitions = self.item.time_zones if own else scope.definitions
            zone = scope.zones[key] = scope.defined(name, definitions.get(name))
        if isinstance(zone, Error):
            raise type(zone)(zone.message, "/timeZone")
        return zone

    @property
    def template(self) -> Template:
        if self._template is None:
            self._template = Template(self.item)
        return self._template

    def overridden(self, recurrence_id: datetime, patch: PatchObject, *also: str) -> Item:
        """An overridden occurrence, with only the members that a timeline reads, and `also`."""
        return typed_as(self.item, self.template.summary(recurrence_id, patch, *also))

    def stand_alone(self, recurrence_id: datetime | None, patch: PatchObject) -> Item:
        """A copy of one occurrence, or of the whole item, that is valid outside the calendar."""
        try:
            if recurrence_id is not None and recurs(self.item):
                value = self.template.instance(recurrence_id, patch)
            else:
                value = unstructure(self.item)
                if self.series is not None:
                    value = at_least(value, level_named(self.series.privacy))
            return typed_as(self.item, self._with_its_zones(value))
        except Error as error:
            raise error._under(self.pointer) from None

    def _with_its_zones(self, value: JsonObject) -> JsonObject:
        definitions = self.scope.definitions
        used = sorted(zone_ids(value) & definitions.keys()) if definitions else ()
        if inherited := {name: unstructure(definitions[name]) for name in used}:
            value = value | {"timeZones": inherited | value.get("timeZones", {})}
        return without_orphans(value)


class Contents:
    """The events and tasks of a calendar in their order, and what its groups carry."""

    def __init__(self, calendar: Calendar, scope: Scope, report: Report) -> None:
        self.entries: list[Entry] = []
        self.carried: list[tuple[JsonObject, str]] = []
        """The `icalendar` of each group that has one, with the group's pointer."""
        self._report = report
        self._add(calendar, "", scope, 0)
        if isinstance(calendar, Iterator):
            earn_for([entry.item for entry in self.entries])

    def _add(self, part: object, pointer: str, scope: Scope, depth: int) -> None:
        if isinstance(part, Event | Task):
            self.entries.append(Entry(part, pointer, len(self.entries), scope))
        elif depth > scope.limits.max_depth:
            raise LimitError("the groups nest deeper than Limits.max_depth", pointer)
        elif isinstance(part, Group):
            self._add_group(part, pointer, scope, depth)
        elif isinstance(part, Iterable) and not isinstance(part, str | bytes | dict):
            for index, each in enumerate(part):
                self._add(each, f"{pointer}/{index}", scope, depth + 1)
        elif not (isinstance(part, UnknownEntry) and depth):
            raise TypeError(
                f"a timeline takes events, tasks and groups, not {type(part).__name__}; "
                "read the calendar first, with load, loads or from_dict"
            )

    def _add_group(self, group: Group, pointer: str, outer: Scope, depth: int) -> None:
        scope = Scope(outer.definitions | group.time_zones, outer.floating, outer.limits)
        if group.icalendar:
            self.carried.append((group.icalendar, pointer))
        entries: list[object] = [*group.entries]
        found, array = self.entries, f"{pointer}/entries"
        for index, entry in enumerate(entries):
            if isinstance(entry, _ITEMS):
                found.append(Entry(entry, array, len(found), scope, index))
            elif isinstance(entry, Group | UnknownEntry):
                # RFC 8984, 5.3.1 allows no group here, but it is plain what a caller means by one.
                self._add(entry, f"{array}/{index}", scope, depth + 1)
            else:
                message = f"expected an event or a task, not {type(entry).__name__}; leaving it out"
                self._report(Problem(f"{array}/{index}", message, "error"))
