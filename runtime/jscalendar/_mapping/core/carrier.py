"""The `iCalendar` member of an object, checked part by part. Other software writes it too."""

import functools
import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from jscalendar._errors import Error, LimitError
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.jcal import without
from jscalendar._syntax import ical as _jcal
from jscalendar._syntax.ical import Component, Property

_COMPUTED = ("tzid", "fractional", "jsid", "value")
"""The parameters that only the members may decide, whatever a carrier says."""

# Other writers' keys in `convertedProperties`, by the property that they are about.
_OTHER_KEYS = {
    "attendee": (r"(participants/[^/]+)/calendarAddress", r"\1"),
    "organizer": (r"organizerCalendarAddress|participants/[^/]+(/calendarAddress)?", "replyTo"),
    "trigger": (r"trigger/(offset|when)", "trigger"),
    "dtend": (r"endTimeZone", "duration"),
    "location": (r"locations/[^/]+", r"\g<0>/name"),
    "geo": (r"locations/[^/]+", r"\g<0>/coordinates"),
    "conference": (r"virtualLocations/[^/]+", r"\g<0>/uri"),
    **dict.fromkeys(("attach", "image", "link", "url"), (r"links/[^/]+", r"\g<0>/href")),
}


class Fault(NamedTuple):
    pointer: str
    """The place within the carrier."""

    message: str
    value: Any


class Carrier:
    """The usable parts of an ICalComponent in normal form, and the faults in the others."""

    def __init__(self, value: JsonObject, check_property: Callable[[Any], Property]) -> None:
        self._check_property = check_property
        self.faults: list[Fault] = []
        self.properties: list[Property] = self._each(value, "properties", check_property)
        self.components: list[Component] = self._each(value, "components", _check_component)
        self.notes: dict[str, JsonObject] = {}
        """`convertedProperties`."""
        for path, note in self._member(value, "convertedProperties", dict).items():
            try:
                self._add_note(path, note)
            except Error as error:
                self.faults.append(
                    Fault(pointer_to("convertedProperties", path), error.message, note)
                )

    def _member(self, value: JsonObject, name: str, container: type) -> Any:
        member = value.get(name)
        if isinstance(member, container):
            return member
        if member is not None:
            expected = "an array" if container is list else "an object"
            self.faults.append(Fault(f"/{name}", f"expected {expected}", member))
        return container()

    def _each(self, value: JsonObject, name: str, check: Callable[[Any], Any]) -> list[Any]:
        result = []
        for index, part in enumerate(self._member(value, name, list)):
            try:
                result.append(check(part))
            except LimitError:
                raise
            except Error as error:
                self.faults.append(Fault(pointer_to(name, index), error.message, part))
        return result

    def _add_note(self, path: str, note: Any) -> None:
        if not isinstance(note, dict) or not isinstance(note.get("name"), str):
            raise Error('expected an object with the "name" of a property')
        name = note["name"].lower()
        parameters = self._check_property(["x", note.get("parameters") or {}, "text", ""])[1]
        normal = {**note, "name": name, "parameters": without(parameters, *_COMPUTED)}
        self.notes[path] = normal
        if name in _OTHER_KEYS and (match := re.fullmatch(_OTHER_KEYS[name][0], path)):
            self.notes.setdefault(match.expand(_OTHER_KEYS[name][1]), normal)


def _check_component(value: Any) -> Component:
    return _jcal.check_component(value, "")


@functools.lru_cache(maxsize=1024)
def _check_short_property(text: str) -> Property:
    return _jcal.check_property(json.loads(text), "")


def _check_property(value: Any) -> Property:
    """Most carried properties are short, and the same in entry after entry."""
    text = json.dumps(value)
    return _check_short_property(text) if len(text) < 200 else _jcal.check_property(value, "")


def fault_in(value: Any) -> str | None:
    """Why a value is no valid ICalComponent, if it is none."""
    if not isinstance(value, dict) or not _is_typed(value, "ICalComponent"):
        return 'expected an ICalComponent with a "name"'
    if faults := Carrier(value, _check_property).faults:
        return f"{faults[0].pointer[1:]}: {faults[0].message}"
    for note in value.get("convertedProperties", {}).values():
        given = note.get("parameters", {})
        texts = [note.get("valueType", "")]
        for each in given.values() if isinstance(given, dict) else [None]:
            texts += each if isinstance(each, list) else [each]
        if not _is_typed(note, "ICalProperty") or not all(isinstance(t, str) for t in texts):
            return "convertedProperties: expected an ICalProperty"
    return None


def _is_typed(value: JsonObject, kind: str) -> bool:
    named = isinstance(value.get("name"), str)
    return named and value.get("@type", kind) == kind and None not in value.values()
