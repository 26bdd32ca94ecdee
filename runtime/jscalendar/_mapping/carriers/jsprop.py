"""JSPROP, which carries the members that iCalendar has no form for (draft -25, 4.1.2).

Those members are not listed anywhere. A component that may be incomplete is read back and
compared with its object, and whatever is missing becomes JSPROP. So a member that is new to the
schemas needs no code here.

JSPROP may only add a member. Where reading back gives another value, or a member too many,
X-JSPATCH corrects it. It has a digest of the value that it replaces, and is ignored once other
software has edited that value.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from jscalendar._errors import Error, LimitError, Problem, ignore
from jscalendar._json.members import without
from jscalendar._json.patch import value_at
from jscalendar._json.pointer import join_key, pointer_to, split_key
from jscalendar._json.text import parse_json
from jscalendar._json.values import JsonObject, copy_json, same_json, show
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter, skip
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._strings.syntax import is_vendor_name
from jscalendar._syntax import ical
from jscalendar._syntax.ical import Component, Property
from jscalendar._vendor_names import V2
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_PATCH = "x-jspatch"
NAMES = ("jsprop", "x-jsprop", _PATCH)
_MAYBE_NOT_I_JSON = re.compile(r"\\u|[0-9]{16}|[0-9][eE]")
_COMPONENTS = (*DOCUMENT_TYPES, "Alert", "Location", "Participant", "TimeZone", "TimeZoneRule")
_PROTECTED = frozenset(["@type", "entries", "iCalendar", "recurrenceId", "timeZones"])
_IMPLIED_ROLES = {"attendee": True}


class _Change(NamedTuple):
    """A value as it is read and as it should be. Each is a list of one, or empty if absent."""

    path: tuple[str, ...]
    old: list[Any]
    new: list[Any]


def encode(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).replace("\x7f", "\\u007f")


def _is_unpacked(parent: JsonObject, name: str) -> bool:
    """Whether a member is the carrier of a component, and so is written as iCalendar."""
    return name == "iCalendar" and str(parent.get("@type")) in _COMPONENTS


def _is_default(parent: JsonObject, name: str) -> bool:
    known = PROPERTIES.get(str(parent.get("@type")), {}).get(name)
    if known is None:
        return False
    is_empty = parent[name] in ({}, [])
    return is_empty or _is_unpacked(parent, name) or same_json(parent[name], known.default)


def _changes(got: JsonObject, wanted: JsonObject, path: tuple[str, ...]) -> Iterator[_Change]:
    """The differences between an object as it is read back and as it should be."""
    for name, value in wanted.items():
        if name not in got:
            if not _is_default(wanted, name):
                yield _Change((*path, name), [], [value])
        elif got[name] == value or _is_unpacked(wanted, name):
            continue
        elif _can_descend(got[name], value):
            yield from _changes(got[name], value, (*path, name))
        elif not _same(got[name], value):
            yield _Change((*path, name), [got[name]], [value])
    for name in got:
        if name not in wanted and not _is_default(got, name):
            yield _Change((*path, name), [got[name]], [])


def _can_descend(got: Any, wanted: Any) -> bool:
    both = isinstance(got, dict) and isinstance(wanted, dict)
    return both and "".join(wanted).isprintable()


def _same(got: Any, wanted: Any) -> bool:
    if isinstance(got, list) and isinstance(wanted, list):
        return len(got) == len(wanted) and all(map(_same, got, wanted))
    if _can_descend(got, wanted):
        return next(_changes(got, wanted, ()), None) is None
    return same_json(got, wanted)


def add_missing(
    writer: ComponentWriter, component: Component, got: JsonObject, wanted: JsonObject
) -> None:
    """Add to a component, which reads as `got`, what makes it read as `wanted`."""
    for path, old, new in _changes(got, wanted, ()):
        if path in writer.expressed:
            continue
        if not writer.context.carriers or writer.text(path[-1]) != path[-1]:
            # What the standard properties say, a `V2` member only spells as 2.0 did.
            if new and not path[-1].startswith(V2):
                fate = "cannot be said exactly" if old else "is dropped"
                message = f"{show(path[-1])} {fate}: iCalendar has no form for it"
                writer.context.warn(pointer_to(*path), message)
            continue
        home = component
        if len(path) > 2 and (node := writer.nodes.get((path[0], path[1]))):
            writer.add_jsid(node, path[1])
            if isinstance(node[1], list):
                home, path = node, path[2:]
        parameters = {"jsptr": join_key(*path)}
        if old or new == [None]:
            home[1].append([_PATCH, {**parameters, "x-was": _digest(old)}, "text", encode(new)])
        else:
            home[1].append(["jsprop", parameters, "text", encode(new[0])])


def drop_ids(writer: ComponentWriter, component: Component) -> None:
    """Remove JSID where no carriers are wanted. It was needed to compare what was read back."""
    for (member, key), node in writer.nodes.items():
        if "jsid" in node[1] if isinstance(node[1], dict) else first(node, "jsid"):
            message = "the id is dropped: iCalendar has no form for it"
            writer.context.warn(pointer_to(member, key), message)
    for each in [component, *component[2]]:
        each[1] = [
            [p[0], without(p[1], "jsid"), *p[2:]] if "jsid" in p[1] else p
            for p in each[1]
            if p[0] != "jsid"
        ]


def _digest(value: Any) -> str:
    """A digest that does not depend on whether carriers were asked for."""
    return digest(_without_carriers(value))


def _without_carriers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_carriers(item) for key, item in value.items() if key != "iCalendar"}
    return [_without_carriers(item) for item in value] if isinstance(value, list) else value


def _collect(reader: ComponentReader) -> None:
    reader.patches += [("", prop) for name in NAMES for prop in reader.by_name.get(name, ())]


JSPROP = Converter(" ".join(NAMES), "", _collect, skip)


def restore(reader: ComponentReader, errors: Callable[[JsonObject], list[Problem]]) -> None:
    """Apply the JSPROP of a component, but none that would leave `errors` in its object."""
    pending = []
    for prefix, prop in reader.patches:
        try:
            pending.append((_parsed(prefix, prop, reader), prop))
        except LimitError:
            raise
        except Error as error:
            reader.set_aside(prop, f"cannot be used, as {error.message}")
    # First all; then those that no error points at; and if that is not enough, none.
    for is_last in (False, True):
        trial = copy_json(reader.obj)
        stale = [prop for change, prop in pending if not _apply(change, prop, trial)]
        found = [] if all(_is_always_valid(*each) for each in pending) else errors(trial)
        if found or str(trial.get("version")).startswith("2."):
            reader.context.adopt_version2(trial)
            found = errors(trial)
        if not found:
            reader.obj.clear()
            reader.obj.update(trial)
            for prop in stale:
                changed = f"{show(prop[1]['jsptr'])} has changed since {prop[0].upper()}"
                reader.context.warn(prop, f"{changed} was written; the change wins")
            return
        blamed = _blamed(found)
        for change, prop in pending:
            if is_last or blamed(change.path):
                reader.set_aside(prop, "would make the object invalid")
        pending = [(change, prop) for change, prop in pending if not blamed(change.path)]


def _is_always_valid(change: _Change, prop: Property) -> bool:
    """Whether a change is valid in any object, as a vendor's member within I-JSON is."""
    is_vendors = len(change.path) == 1 and is_vendor_name(change.path[0])
    return is_vendors and not _MAYBE_NOT_I_JSON.search(prop[3])


def _blamed(problems: list[Problem]) -> Callable[[tuple[str, ...]], bool]:
    """A test for whether a path is the place of one of the problems, or leads to it."""
    places = [tuple(split_key(problem.pointer)[1:]) for problem in problems]
    above = {place[:depth] for place in places for depth in range(1, len(place) + 1)}
    return above.__contains__


def _parsed(prefix: str, prop: Property, reader: ComponentReader) -> _Change:
    pointer, text = prop[1].get("jsptr"), ical.read_as(prop, "text")[3]
    if not isinstance(pointer, str) or not isinstance(text, str):
        raise Error("it needs JSPTR and a text")
    path = tuple(split_key(prefix + pointer))
    value = parse_json(text, ignore, reader.context.limits)
    new = [value] if prop[0] != _PATCH else value
    if path[0] in _PROTECTED or value is None or not isinstance(new, list) or len(new) > 1:
        raise Error(f"{show(pointer)} cannot be set so")
    return _Change(path, [], new)


def _apply(change: _Change, prop: Property, obj: JsonObject) -> bool:
    """Make a change, unless what it was meant for has been edited."""
    *parents, name = change.path
    parent = value_at(obj, parents)
    if not isinstance(parent, dict):
        return False
    old = [parent[name]] if name in parent else []
    if prop[0] != _PATCH and name == "roles" and old == [_IMPLIED_ROLES]:
        # In JSCalendar 2.0, an ATTENDEE without ROLE has no roles yet.
        (roles,) = change.new
        attends = isinstance(roles, dict) and roles.keys().isdisjoint(("informational", "required"))
        parent[name] = copy_json(_IMPLIED_ROLES | roles if attends else roles)
        return True
    if prop[0] != _PATCH and old:
        return same_json(old, change.new)
    if prop[0] == _PATCH and prop[1].get("x-was") != _digest(old):
        return False
    if change.new:
        parent[name] = copy_json(change.new[0])
    else:
        parent.pop(name, None)
    return True
