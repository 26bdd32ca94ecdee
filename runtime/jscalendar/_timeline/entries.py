"""The events and tasks of a calendar, each with the time zones that it can see."""

from collections.abc import Iterable, Iterator
from datetime import datetime, tzinfo
from typing import Any, TypeAlias

from jscalendar import _zones
from jscalendar._codec import typed_as, unstructure
from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._limits import Limits
from jscalendar._series.zone_ids import without_orphans, zone_ids
from jscalendar._timeline.items import Item, Template, recurs
from jscalendar.model import Event, Group, Task, TimeZone, UnknownEntry

Calendar: TypeAlias = Event | Task | Group | Iterable[Event | Task | Group | UnknownEntry]


class Scope:
    """What the entries of one group share. No other group sees its time zones."""

    def __init__(self, definitions: dict[str, TimeZone], floating: tzinfo, limits: Limits) -> None:
        self.definitions = definitions
        self.floating = floating
        self.limits = limits
        self.zones: dict[object, tzinfo | Error] = {}
        """By id, or by an entry's position and id. Errors are cached too, as they cost as much."""
        self._by_text: dict[str, tzinfo | Error] = {}

    def defined(self, name: str, definition: TimeZone | None) -> tzinfo | Error:
        """The zone of a definition. Entries that each repeat the same one share the work."""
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

    __slots__ = ("_template", "item", "pointer", "position", "scope")

    def __init__(self, item: Item, pointer: str, position: int, scope: Scope) -> None:
        self.item = item
        self.pointer = pointer
        self.position = position
        self.scope = scope
        self._template: Template | None = None

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # The template is left out: that in a pickle of release 0.1 is of another class.
        Entry.__init__(self, *[state[1][name] for name in ("item", "pointer", "position", "scope")])

    def zone(self, name: str | None) -> tzinfo:
        """The zone of an id. The item's own definition wins over its group's (RFC 8984, 4.7.2)."""
        scope, own = self.scope, name in self.item.time_zones
        if name is None:
            return scope.floating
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
            return typed_as(self.item, self._with_its_zones(value))
        except Error as error:
            raise error._under(self.pointer) from None

    def _with_its_zones(self, value: JsonObject) -> JsonObject:
        definitions = self.scope.definitions
        used = sorted(zone_ids(value) & definitions.keys()) if definitions else ()
        if inherited := {name: unstructure(definitions[name]) for name in used}:
            value = value | {"timeZones": inherited | value.get("timeZones", {})}
        return without_orphans(value)


def entries_of(calendar: Calendar, floating: tzinfo, limits: Limits) -> list[Entry]:
    """The events and tasks of a calendar, in their order."""
    found = _placed(calendar, "", Scope({}, floating, limits))
    return [Entry(item, pointer, n, scope) for n, (item, pointer, scope) in enumerate(found)]


def _placed(calendar: Calendar, pointer: str, scope: Scope) -> Iterator[tuple[Item, str, Scope]]:
    if isinstance(calendar, Event | Task):
        yield calendar, pointer, scope
    elif isinstance(calendar, Group):
        scope = Scope(calendar.time_zones, scope.floating, scope.limits)
        for index, item in enumerate(calendar.entries):
            if isinstance(item, (Event, Task)):
                yield item, f"{pointer}/entries/{index}", scope
    elif isinstance(calendar, Iterable) and not isinstance(calendar, str | bytes | dict):
        for index, part in enumerate(calendar):
            if not isinstance(part, UnknownEntry):
                yield from _placed(part, f"{pointer}/{index}", scope)
    else:
        raise TypeError(
            f"a timeline takes events, tasks and groups, not {type(calendar).__name__}; "
            "read the calendar first, with load, loads or from_dict"
        )
