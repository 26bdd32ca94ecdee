"""The ATTENDEE lines that the overrides of a large meeting have in common with their series.

iCalendar repeats them in each override. Converting them once, and not for each, saves most of the
time. Only a line that says all about its participant, and has no bearing on another, is reused.
"""

import re

from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.jcal import listed
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_id
from jscalendar._syntax.ical import Component, Property

_FEW = 8
_LINK = re.compile("|".join(REFERENCES))
_PEOPLE = "participants"
_ANSWERS = frozenset(["participationStatus", "participationComment", "expectReply", "name"])
_ANSWERS |= {"scheduleStatus", "scheduleSequence", "scheduleUpdated", "progress", "progressUpdated"}
"""Members whose change does not affect how any other participant is written."""


class CommonAttendees:
    """Made from a series that has been written."""

    def __init__(self, master: ComponentWriter, component: Component) -> None:
        context = master.context
        is_large = len(master.obj.get(_PEOPLE) or ()) > _FEW and master.overridden
        can_reuse = is_large and context.carriers and context.method != "reply"
        self._lines = _independent_lines(master, component) if can_reuse else {}

    def unchanged_by(self, patch: PatchObject) -> dict[str, Property]:
        """The lines that an override can reuse, by the id of the participant."""
        lines = dict(self._lines)
        for key in patch if lines else ():
            match key.split("/"):
                case ["participants", id, member] if member in _ANSWERS:
                    lines.pop(id, None)
                case ["participants", id] if patch[key] is None and id in self._lines:
                    lines.pop(id, None)
                case ["participants" | "iCalendar", *_]:
                    return {}
        if lines:
            lines.popitem()  # One is written anew, and shows where they all belong.
        return lines


def without_attendees(instance: JsonObject, lines: dict[str, Property]) -> JsonObject:
    """An occurrence, less the participants for which there are lines."""
    if not lines:
        return instance
    people = instance[_PEOPLE]
    return instance | {_PEOPLE: {id: people[id] for id in people if id not in lines}}


def put_back(
    lines: dict[str, Property], instance: JsonObject, writer: ComponentWriter, component: Component
) -> None:
    """Add the lines to what was written of `without_attendees`, each in its place."""
    written = {id: node for id, node in _nodes(writer).items() if node[0] == "attendee"}
    first = next(n for n, prop in enumerate(component[1]) if prop[0] == "attendee")
    every = lines | written
    component[1][first : first + len(written)] = [
        every[id] for id in instance[_PEOPLE] if id in every
    ]


def _nodes(writer: ComponentWriter) -> dict[str, Property]:
    return {id: node for (member, id), node in writer.nodes.items() if member == _PEOPLE}


def _independent_lines(master: ComponentWriter, component: Component) -> dict[str, Property]:
    people, nodes = master.obj[_PEOPLE], _nodes(master)
    lines = {id: node for id, node in nodes.items() if node[0] == "attendee"}
    given = [prop for prop in component[1] if prop[0] in ("attendee", "organizer")]
    pointers = [str(prop[1]["jsptr"]).split("/") for prop in component[1] if "jsptr" in prop[1]]
    if (
        len(given) > len(lines) + 1
        or any(node[0] not in ("attendee", "organizer") for node in nodes.values())
        or any(child[0] == "participant" for child in component[2])
        or any(path == [_PEOPLE] or _LINK.search(str(path)) for path in pointers)
        # Equal addresses and ids are numbered by how many came before.
        or len({node[3].lower() for node in nodes.values()}) < len(people)
        or not all(map(is_id, people))
        or any(id != id_of(node[3]) in people for id, node in nodes.items())
    ):
        return {}
    linked = {prop[3].lower() for prop in given if prop[0] == "organizer"}
    for prop in given:
        for name in prop[1].keys() & REFERENCES.values():
            linked.update(map(str.lower, [prop[3], *listed(prop[1][name])]))
    patched = {path[1] for path in pointers if path[0] == _PEOPLE}
    return {
        id: line
        for id, line in lines.items()
        if id not in patched
        and line[3].lower() not in linked
        and "owner" not in people[id]["roles"]
    }
