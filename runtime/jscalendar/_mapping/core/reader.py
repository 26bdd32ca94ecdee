"""The state of reading one jCal component into a JSCalendar object.

What has no JSCalendar member is carried: it is stored in the object's `iCalendar` member, and
written back in its place. What would make the component invalid there is set aside: it is
carried inside an X-SET-ASIDE component, which other software skips.
"""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs

from jscalendar._errors import Problem, Report
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import Limits
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.moments import Moment, Zone
from jscalendar._syntax.ical import Component, Property

SET_ASIDE = "x-set-aside"
"""The component for what would make its parent invalid. Other software skips it."""


@attrs.define(kw_only=True)
class ReadContext:
    """The options and facts that apply to every component of one VCALENDAR."""

    report: Report
    limits: Limits
    line_of: Callable[[Any], int | None] = lambda node: None
    find_zone: Callable[[str, Property], Zone | None] = lambda tzid, prop: None
    method: str | None = None
    product: str | None = None
    carriers: bool = True

    exported: str | None = None
    """The DTSTAMP that only tells when the file was made."""

    validate: Callable[[JsonObject], list[Problem]] = lambda value: []
    """Finds the problems in a document, for values that the mapping cannot judge."""

    adopt_version2: Callable[[JsonObject], None] = lambda value: None
    """Translates, in place, the members that JSPROP has set in the terms of JSCalendar 2.0."""

    default_zone: Zone | None = None
    """The zone into which UTC and floating times move, if X-WR-TIMEZONE is to be followed."""

    is_far_east: bool = False
    """Whether the calendar names a zone that is 12 hours or more ahead of UTC."""

    digests: dict[str, str] = attrs.field(factory=dict, init=False)
    """Those of the members that have the same few values in entry after entry."""

    def errors(self, document: JsonObject) -> list[Problem]:
        return [problem for problem in self.validate(document) if problem.severity == "error"]

    def warn(self, node: Component | Property, message: str) -> None:
        """Report a problem at the line of a component or property."""
        self.report(Problem("", message, line=self.line_of(node)))


class ComponentReader:
    """One jCal component, the object `obj` that it becomes, and what is carried in that object."""

    # Set by the converter of an event's or task's times, for those that run after it.
    start: Moment | None = None
    recurrence_id: Moment | None = None
    end_zone: tuple[str, str | None] | None = None
    """The zone of DTEND if it is not that of DTSTART, and its JSID."""
    stamped: str | None = None
    """DTSTAMP."""
    alarms: Mapping[str, "ComponentReader"] = {}
    """The VALARM of each alert, by its id."""

    def __init__(self, component: Component, obj: JsonObject, context: ReadContext) -> None:
        self.component = component
        self.obj = obj
        self.context = context
        self.by_name: dict[str, list[Any]] = {}
        """The input of the converters: properties by name, components by "begin:" and name."""
        self.carried: list[Property] = []
        self.carried_children: list[Component] = []
        self.unusable: list[Property] = []
        """The properties that are set aside."""
        self.notes: dict[str, JsonObject] = {}
        """What becomes `convertedProperties`."""
        self.patches: list[tuple[str, Property]] = []
        """Each JSPROP, with the path to the object that its pointer starts from."""

    @functools.cached_property
    def counts(self) -> Counter[str]:
        """How often each property occurs."""
        return Counter(prop[0] for prop in self.component[1])

    def one(self, name: str) -> Property | None:
        """The first readable property of a name that may occur only once.

        Unreadable ones are carried, and further ones are set aside.
        """
        found: list[Property] | None = self.by_name.get(name)
        if found is None:
            return None
        if len(found) == 1 and found[0][2] != "unknown":
            return found[0]
        readable = [prop for prop in found if prop[2] != "unknown"]
        self.carried += [prop for prop in found if prop[2] == "unknown"]
        for prop in readable[1:]:
            self.repeated(prop)
        return readable[0] if readable else None

    def each(self, name: str, *types: str) -> Iterator[Property]:
        """The properties of a name that have one of these types. The others are carried."""
        for prop in self.by_name.get(name, ()):
            if prop[2] in types:
                yield prop
            else:
                self.carried.append(prop)

    def carry_unconverted(
        self, prop: Property, cause: str = "has no valid form in JSCalendar"
    ) -> None:
        """Carry a property whose value cannot be converted."""
        self.carried.append(prop)
        # The reader of the text has reported what it could not parse, and a blank says nothing.
        if prop[2] != "unknown" and prop[3] != "":
            value = "" if isinstance(prop[3], dict | list) else f" {show(prop[3])}"
            self.context.warn(prop, f"{prop[0].upper()}{value} {cause}; it is kept as raw data")

    def set_aside(self, prop: Property, cause: str) -> None:
        """Carry a property inside X-SET-ASIDE, and report why."""
        self.unusable.append(prop)
        self.context.warn(prop, f"{prop[0].upper()} {cause}; it is set aside")

    def set_aside_carried(self, name: str) -> None:
        """Set aside the carried properties of a name, as writing will make one from a member."""
        self.unusable += [prop for prop in self.carried if prop[0] == name]
        self.carried = [prop for prop in self.carried if prop[0] != name]

    def repeated(self, prop: Property) -> None:
        self.set_aside(prop, "may occur only once, and the first one counts, not this one")

    def note(self, path: str, prop: Property, unused: Parameters, always: bool = False) -> None:
        """Record in `convertedProperties` which property the member at `path` came from.

        That is needed only if some of its parameters are `unused`, or if `always`.
        """
        if unused or always:
            note = self.notes.setdefault(path, {"@type": "ICalProperty", "name": prop[0]})
            if unused:
                note.setdefault("parameters", {}).update(unused)

    def finish(self, always: bool = False) -> JsonObject:
        """The object, with `iCalendar` if anything is carried (draft -25, 5.1.1)."""
        if self.unusable:
            self.carried_children.append([SET_ASIDE, self.unusable, []])
        if not self.context.carriers:
            self._report_dropped()
        elif self.carried or self.notes or self.carried_children or always:
            carrier = self.obj["iCalendar"] = {"@type": "ICalComponent", "name": self.component[0]}
            if self.notes:
                carrier["convertedProperties"] = self.notes
            if self.carried:
                carrier["properties"] = self.carried
            if self.carried_children:
                carrier["components"] = self.carried_children
        return self.obj

    def _report_dropped(self) -> None:
        dropped = [(prop, f"the property {prop[0].upper()}") for prop in self.carried]
        dropped += [(child, f"the component {child[0].upper()}") for child in self.carried_children]
        for note in self.notes.values():
            for name in note.get("parameters", ()):
                dropped.append((self.component, f"{name.upper()} of {note['name'].upper()}"))
        for node, what in dropped:
            place = node if self.context.line_of(node) else self.component
            self.context.warn(place, f"dropping {what}, which JSCalendar has no member for")
