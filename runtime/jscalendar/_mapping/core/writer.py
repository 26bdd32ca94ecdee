"""The state of writing one JSCalendar object as a jCal component, with what it carries."""

import json
import re
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any

import attrs

from jscalendar._errors import Problem, Report, ignore
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits
from jscalendar._mapping.core.carrier import Carrier
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.moments import Moment, Zone
from jscalendar._mapping.core.reader import SET_ASIDE, ReadContext
from jscalendar._strings.syntax import is_id
from jscalendar._strings.uris import mended
from jscalendar._syntax import ical
from jscalendar._syntax.ical import Component, Property

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_NOTHING: JsonObject = {}

_ORDER = {name: n for n, name in enumerate(["valarm", "participant", "vlocation", "vresource"])}
"""The order of subcomponents in the grammar of RFC 9073, 4."""

# A parser gives up on the whole file at a broken value of these types.
_FRAGILE = frozenset(["date", "date-time", "duration", "float", "period", "recur", "utc-offset"])


@attrs.define(kw_only=True)
class WriteContext:
    """The options and facts that apply to every component of one VCALENDAR."""

    report: Report
    limits: Limits
    carriers: bool

    normalise: Callable[[JsonObject], JsonObject]
    """Gives an item as the codec would write it, or raises `Error` for a value of a wrong type."""

    use_zone: Callable[[str, str], Zone | None] = lambda zone_id, local: None
    """Finds the zone of a TimeZoneId, and has its VTIMEZONE cover the given local time."""

    find_zone: Callable[[str, Property], Zone | None] = lambda tzid, prop: None
    """The reverse: the zone behind a TZID that was written."""

    mention_zones: Callable[[Property], None] = lambda prop: None
    """Is called with each carried property that has a TZID, which needs a VTIMEZONE too."""

    method: str | None = None
    pointer: str = ""

    exported: str | None = None
    """The DTSTAMP for the items that have not changed since."""

    _checked: dict[str, Property] = attrs.field(factory=dict, init=False)

    simple_parts: dict[str, list[Property]] = attrs.field(factory=dict, init=False)
    """The properties of some subcomponents, by the `repr` of their object."""

    # The same people take part in entry after entry.
    _ids: dict[str, str] = attrs.field(factory=dict, init=False)
    _uris: dict[str, str | None] = attrs.field(factory=dict, init=False)

    def id_of(self, address: str) -> str:
        if address not in self._ids:
            self._ids[address] = id_of(address)
        return self._ids[address]

    def mended(self, address: str) -> str | None:
        if address not in self._uris:
            self._uris[address] = mended(address)
        return self._uris[address]

    def checked(self, prop: Any) -> Property:
        """A carried property in normal form. Most are the same in entry after entry."""
        key = repr(prop)
        if key not in self._checked:
            self._checked[key] = ical.check_property(prop, "")
        return self._checked[key]

    def for_reading(self) -> ReadContext:
        """The context in which to read back what was written, to see what is missing."""
        return ReadContext(
            report=ignore,
            limits=self.limits,
            find_zone=self.find_zone,
            method=self.method,
            exported=self.exported,
        )

    def warn(self, pointer: str, message: str) -> None:
        """Report a problem at a pointer within the current entry."""
        self.report(Problem(self.pointer + pointer, message))


class ComponentWriter:
    """One object `obj`, and the properties and subcomponents that it becomes."""

    def __init__(self, obj: JsonObject, context: WriteContext, pointer: str = "") -> None:
        self.obj = obj
        self.context = context
        self.pointer = pointer
        self.properties: list[Property] = []
        self.children: list[Component] = []
        self.carried_children: list[Component] = []
        self.exact = True
        """Whether reading the result surely gives `obj`. If not, it is read back and compared."""
        self.nodes: dict[tuple[str, str], Property | Component] = {}
        """What the objects in maps became, by member and id."""
        self.expressed: set[tuple[str, ...]] = set()
        """The paths of members that were written in full, though they read back in another form."""
        self.carried: list[Property] = []
        self.notes: dict[str, Any] = _NOTHING
        self.has_faults = False
        """Whether its carrier has any."""
        # Set by the converters of an event's or task's times, and by `grouping`.
        self.start: Moment | None = None
        self.recurrence_id: Moment | None = None
        """For an override: the occurrence that it replaces."""
        self.overridden: Sequence[str] = ()
        """The keys of the overrides that need a component of their own."""
        if carrier := obj.get("iCalendar"):
            self._unpack(carrier)

    def _unpack(self, value: JsonObject) -> None:
        carrier = Carrier(value, self.context.checked)
        self.carried, self.carried_children = carrier.properties, carrier.components
        self.notes = carrier.notes or _NOTHING
        self.has_faults = bool(carrier.faults)
        unusable = []
        for steps, message, part in carrier.faults:
            outcome = "going on without it" if part is None else "it is set aside"
            place = pointer_to("iCalendar", *steps)
            self.context.warn(self.pointer + place, f"faulty carried data: {message}; {outcome}")
            if part is not None:
                unusable.append(["x-invalid-carrier", {}, "text", json.dumps(part)])
        if unusable:
            self.carried_children.append([SET_ASIDE, unusable, []])

    def add(self, path: str, name: str, parameters: Parameters, kind: str, value: Any) -> Property:
        """Write a property for the member at `path`. Its parameters win over the noted ones."""
        if path in self.notes:
            parameters = {**self.noted(path, name), **parameters}
        prop = [name, parameters, kind, value]
        self.properties.append(prop)
        return prop

    def origin(self, path: str) -> str | None:
        """The name of the property that a member came from, if that was noted."""
        return self.notes[path]["name"] if path in self.notes else None

    def noted(self, path: str, name: str) -> Parameters:
        """The parameters left over from reading the property `name` into `path`."""
        return self.notes[path]["parameters"] if self.origin(path) in (name, "") else {}

    def take(self, name: str) -> list[Property]:
        """Remove the carried properties of a name, to place them or to drop them."""
        taken = [prop for prop in self.carried if prop[0] == name] if self.carried else []
        if taken:
            self.carried = [prop for prop in self.carried if prop[0] != name]
        return taken

    def text(self, value: str) -> str:
        """A text without the control characters that iCalendar has no escape for."""
        if value.isprintable() or not _UNWRITABLE.search(value):
            return value
        self.exact = False
        return _UNWRITABLE.sub("", value.replace("\r\n", "\n").replace("\r", "\n"))

    def members(self, name: str) -> Iterator[tuple[str, JsonObject]]:
        """The objects of a map, with their ids."""
        return iter((self.obj.get(name) or _NOTHING).items())

    def register(self, member: str, key: str, node: Property | Component, made: str) -> None:
        """Record which property or component an object in a map became.

        Reading it would give the id `made`. If its `key` is another, it gets a JSID.
        """
        self.nodes[member, key] = node
        if key != made:
            self.add_jsid(node, key)

    def add_jsid(self, node: Property | Component, key: str) -> None:
        """Add JSID (draft -25, 4.1.1 and 4.2.1)."""
        if not is_id(key):
            self.exact = False
        elif isinstance(node[1], dict):
            node[1]["jsid"] = key
        elif not any(prop[0] == "jsid" for prop in node[1]):
            node[1].append(["jsid", {}, "text", key])

    def finish(self, name: str, once: frozenset[str], converted: Container[str]) -> Component:
        """The component, with the carried properties that no edit has replaced."""
        if self.carried:
            self._add_carried(once, converted)
        for child in self.carried_children:
            self._repair(child)
            self.children.append(child)
        if len(self.children) > 1:
            self.children.sort(key=lambda child: _ORDER.get(child[0], len(_ORDER)))
        return [name, self.properties, self.children]

    def _add_carried(self, once: frozenset[str], converted: Container[str]) -> None:
        """Add the carried properties, but none that may occur once and was written already."""
        written = once.intersection([prop[0] for prop in self.properties])
        returned, unusable = set(), []
        for prop in map(self._parsable, self.carried):
            name = prop[0]
            if name in written:
                continue
            mistyped = prop[2] == "text" and ical.default_type(name) == "integer"
            if mistyped or (name in returned and name in once):
                unusable.append(prop)
            else:
                self.exact &= name not in converted
                returned.add(name)
                self.properties.append(prop)
        if unusable:
            self.carried_children.append([SET_ASIDE, unusable, []])

    def _parsable(self, prop: Property) -> Property:
        """A carried property, renamed or retyped if its broken value would stop a parser."""
        if prop[2] == "unknown":
            usual = ical.default_type(prop[0])
            if usual in _FRAGILE:
                prop = [f"x-invalid-{prop[0]}", *prop[1:]]
            elif usual == "integer":
                prop = [*prop[:2], "text", *prop[3:]]
        if "tzid" in prop[1]:
            self.context.mention_zones(prop)
        return prop

    def _repair(self, component: Component) -> None:
        component[1] = [self._parsable(prop) for prop in component[1]]
        for child in component[2]:
            self._repair(child)
