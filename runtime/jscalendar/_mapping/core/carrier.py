"""The `iCalendar` member of an object, checked part by part. Other software writes it too."""

import functools
import itertools
import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from jscalendar._errors import Error, LimitError
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._syntax import ical as _jcal
from jscalendar._syntax.ical import Component, Property

_NOTES = "convertedProperties"

_COMPUTED = ("tzid", "fractional", "jsid", "value")
"""The parameters that only the members may decide, whatever a carrier says."""

# Other writers' keys in `convertedProperties`, by the property that they are about.
_OTHER_KEYS = {
    "attendee": (r"(participants/[^/]+)/calendarAddress", r"\1"),
    "organizer": (r"organizerCalendarAddress|participants/[^/]+/calendarAddress", "replyTo"),
    "trigger": (r"trigger/(offset|when)", "trigger"),
    "dtend": (r"endTimeZone", "duration"),
    "location": (r"locations/[^/]+", r"\g<0>/name"),
    "geo": (r"locations/[^/]+", r"\g<0>/coordinates"),
    "conference": (r"virtualLocations/[^/]+", r"\g<0>/uri"),
    **dict.fromkeys(("attach", "image", "link", "url"), (r"links/[^/]+", r"\g<0>/href")),
}


class Fault(NamedTuple):
    steps: tuple[Any, ...]
    """The place within the carrier."""

    message: str

    unusable: Any = None
    """The value there, if nothing of it can be written."""


class Carrier:
    """The usable parts of an ICalComponent in normal form, and the faults in the others."""

    def __init__(self, value: JsonObject, check_property: Callable[[Any], Property]) -> None:
        self._check_property = check_property
        self.faults: list[Fault] = []
        self.properties: list[Property] = self._each(value, "properties", check_property)
        self.components: list[Component] = self._each(value, "components", _check_component)
        self.notes: dict[str, JsonObject] = {}
        """`convertedProperties`. An empty "name" fits whichever property is written."""
        for path, note in self._member(value, _NOTES, dict).items() if _NOTES in value else ():
            try:
                self._add_note(path, note)
            except Error as error:
                self.faults.append(Fault((_NOTES, path), error.message, note))

    def _member(self, value: JsonObject, name: str, container: type) -> Any:
        member = value.get(name)
        if isinstance(member, container):
            return member
        if member is not None:
            expected = "an array" if container is list else "an object"
            self.faults.append(Fault((name,), f"expected {expected}", member))
        return container()

    def _each(self, value: JsonObject, name: str, check: Callable[[Any], Any]) -> list[Any]:
        result = []
        for index, part in enumerate(self._member(value, name, list)) if name in value else ():
            try:
                result.append(check(part))
            except LimitError:
                raise
            except Error as error:
                self.faults.append(Fault((name, index), error.message, part))
        return result

    def _add_note(self, path: str, note: Any) -> None:
        if not isinstance(note, dict) or not isinstance(name := note.get("name") or "", str):
            raise Error("expected an ICalProperty")
        parameters = self._check_property(["x", note.get("parameters") or {}, "text", ""])[1]
        normal = {**note, "name": name.lower(), "parameters": without(parameters, *_COMPUTED)}
        self.notes[path] = normal
        if not name:
            self.faults.append(Fault((_NOTES, path), '"name" is missing'))
        for each in [normal["name"]] if name else _OTHER_KEYS:
            if each in _OTHER_KEYS and (match := re.fullmatch(_OTHER_KEYS[each][0], path)):
                self.notes.setdefault(match.expand(_OTHER_KEYS[each][1]), normal)
                break


def new_carrier(name: str, **members: Any) -> JsonObject:
    """An ICalComponent for the component `name`."""
    return {"@type": "ICalComponent", "name": name, **members}


def _check_component(value: Any) -> Component:
    return _jcal.check_component(value, "")


@functools.lru_cache(maxsize=1024)
def _check_short_property(text: str) -> Property:
    return _jcal.check_property(json.loads(text), "")


def _check_property(value: Any) -> Property:
    """Most carried properties are short, and the same in entry after entry."""
    text = json.dumps(value)
    return _check_short_property(text) if len(text) < 200 else _jcal.check_property(value, "")


def faults_in(value: Any) -> list[Fault]:
    """All that keeps a value from being a valid ICalComponent, also where writing overlooks it."""
    if not isinstance(value, dict) or not _is_typed(value, "ICalComponent"):
        return [Fault((), 'expected an ICalComponent with a "name"')]
    faults = Carrier(value, _check_property).faults
    notes = value.get(_NOTES)
    for path, note in notes.items() if isinstance(notes, dict) else ():
        if not _is_note(note):
            faults.append(Fault((_NOTES, path), "expected an ICalProperty"))
    return faults


def valid_part(value: Any) -> JsonObject | None:
    """A carrier without its faulty parts, or `None` if it is faulty as a whole."""
    faulty = {fault.steps for fault in faults_in(value)}
    if () in faulty:
        return None
    result = {name: member for name, member in value.items() if (name,) not in faulty}
    for name in {steps[0] for steps in faulty if len(steps) > 1}:
        parts = value[name].items() if name == _NOTES else enumerate(value[name])
        valid = {key: part for key, part in parts if (name, key) not in faulty}
        result[name] = valid if name == _NOTES else list(valid.values())
    return result


def _is_typed(value: JsonObject, kind: str) -> bool:
    named = isinstance(value.get("name"), str)
    return named and value.get("@type", kind) == kind and None not in value.values()


def _is_note(note: Any) -> bool:
    if not isinstance(note, dict) or not isinstance(parameters := note.get("parameters", {}), dict):
        return False
    lists = [each if isinstance(each, list) else [each] for each in parameters.values()]
    texts = [note.get("valueType", ""), *itertools.chain.from_iterable(lists)]
    return _is_typed(note, "ICalProperty") and all(isinstance(text, str) for text in texts)
