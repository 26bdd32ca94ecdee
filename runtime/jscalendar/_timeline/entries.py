"""The events and tasks of a calendar, each with the time zones that it can see."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, tzinfo
from typing import Any, NamedTuple, Self, TypeAlias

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


class Scope:
    """What the entries of one group share. No other group sees its time zones."""

    def __init__(self, definitions: dict[str, TimeZone], floating: tzinfo, limits: Limits) -> None:
        self.definitions = definitions
        self.floating = floating
        self.limits = limits
        self.zones: dict[object, tzinfo | Error] = {}
        """By id, or by an entry's position and id. Errors are cached too, as they cost as much."""
        self._by_text: dict[str, tzinfo | Error] = {}
        self._latest: dict[str, tuple[TimeZone | None, tzinfo | Error]] = {}
        """By id, the definition that was last asked for."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of release 0.1 lacks `_latest`.
        vars(self).update({"_latest": {}}, **state)

    def zone(self, name: str | None, item: Item, position: int) -> tzinfo:
        """The zone of an id. An item's own definition wins over its group's (RFC 8984, 4.7.2)."""
        if name is None:
            return self.floating
        raw: Any = item  # `peek` without its call, as this is asked of every item.
        own = name in (raw._slot_time_zones if type(item) in _ITEMS else item.time_zones)
        key = (position, name) if own else name
        zone = self.zones.get(key)
        if zone is None:
            definitions = item.time_zones if own else self.definitions
            zone = self.zones[key] = self._defined(name, definitions.get(name))
        if not isinstance(zone, tzinfo):
            raise type(zone)(zone.message, "/timeZone")
        return zone

    def _defined(self, name: str, definition: TimeZone | None) -> tzinfo | Error:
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

    __slots__ = ("_template", "item", "pointer", "position", "scope", "series")

    def __init__(self, item: Item, pointer: str, position: int, scope: Scope) -> None:
        self.item = item
        self.pointer = pointer
        self.position = position
        self.scope = scope
        self.series: Item | None = None
        """For an occurrence that stands alone: its series, which it is at least as private as."""
        self._template: Template | None = None

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # The template is left out: that in a pickle of release 0.1 is of another class.
        Entry.__init__(self, *[state[1][name] for name in ("item", "pointer", "position", "scope")])
        self.series = state[1].get("series")

    def entry_of(self, item: Item, position: int) -> "Entry":
        return self

    def pointer_to(self, position: int) -> str:
        return self.pointer

    def zone(self, name: str | None) -> tzinfo:
        return self.scope.zone(name, self.item, self.position)

    @property
    def template(self) -> Template:
        if self._template is None:
            self._template = Template.of(self.item)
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


class Run:
    """Items that follow each other in an array. It makes the `Entry` of one when that is needed.

    Most events never need theirs, and making them all would take a tenth of a timeline's time.
    """

    __slots__ = ("_entries", "_offset", "_pointer", "item", "scope")

    def __init__(self, pointer: str, offset: int, scope: Scope) -> None:
        """`pointer` is that of the array. An item's position less `offset` is its index there."""
        self._pointer, self._offset, self.scope = pointer, offset, scope
        self.item = None
        """Unlike an entry, it has no item of its own."""
        self._entries: dict[int, Entry] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """The pickle of one occurrence has no other items."""
        return Run, (self._pointer, self._offset, self.scope)

    def entry_of(self, item: Item, position: int) -> Entry:
        return self._entries.get(position) or self._entries.setdefault(
            position, Entry(item, self.pointer_to(position), position, self.scope)
        )

    def pointer_to(self, position: int) -> str:
        return f"{self._pointer}/{position - self._offset}"


Holder: TypeAlias = Entry | Run
"""What knows the scope, the pointer and the entry of an item, given its position."""


class Listing(NamedTuple):
    """Items, each with its position and its holder, in sequences side by side."""

    items: Sequence[Item]
    positions: Sequence[int]
    holders: Sequence[Holder]

    @classmethod
    def of(cls, entries: list[Entry]) -> Self:
        return cls([e.item for e in entries], [e.position for e in entries], entries)

    def rows(self) -> Iterator[tuple[Item, int, Holder]]:
        return zip(self.items, self.positions, self.holders, strict=True)


class Contents:
    """The events and tasks of a calendar in their order, and what its groups carry."""

    def __init__(self, calendar: Calendar, scope: Scope, report: Report) -> None:
        self._items: list[Item] = []
        self._holders: list[Holder] = []
        self.carried: list[tuple[JsonObject, str]] = []
        """The `icalendar` of each group that has one, with the group's pointer."""
        self._report = report
        self._add(calendar, "", scope, 0)
        self.listing = Listing(self._items, range(len(self._items)), self._holders)
        if isinstance(calendar, Iterator):
            earn_for(self._items)

    def _add(self, part: object, pointer: str, scope: Scope, depth: int) -> None:
        if isinstance(part, Event | Task):
            self._holders.append(Entry(part, pointer, len(self._items), scope))
            self._items.append(part)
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
        items, holders, array = self._items, self._holders, f"{pointer}/entries"
        run = Run(array, len(items), scope)
        for index, entry in enumerate(entries):
            if isinstance(entry, _ITEMS):
                items.append(entry)
                holders.append(run)
                continue
            if isinstance(entry, Group | UnknownEntry):
                # RFC 8984, 5.3.1 allows no group here, but it is plain what a caller means by one.
                self._add(entry, f"{array}/{index}", scope, depth + 1)
            else:
                message = f"expected an event or a task, not {type(entry).__name__}; leaving it out"
                self._report(Problem(f"{array}/{index}", message, "error"))
            run = Run(array, len(items) - index - 1, scope)
