"""Values that load, but that would make a 2.0 document invalid. They get the prefix `V1`."""

import functools
from collections.abc import Callable
from urllib.parse import unquote

from jscalendar._json.members import put
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._series.members import REFERENCES
from jscalendar._vendor_names import V1
from jscalendar._versions.syntaxes import SYNTAXES, URIS, as_uri
from jscalendar._versions.tree import Place
from jscalendar._versions.v2 import schema
from jscalendar._versions.v2.vendor import move_to_v1, prefixed
from jscalendar.model._tables import PROPERTIES

_URIS = {*URIS, "categories", "calendarAddress", "organizerCalendarAddress", *REFERENCES}
_NEW_VALUES = {"roles": ("required",), "relation": ("snooze",)}


@functools.cache
def _open_enums(kind: str) -> dict[str, frozenset[str]]:
    """The members of a type that may have a vendor's value, each with its registered values."""
    return {
        name: frozenset([*member.values, *_NEW_VALUES.get(name, ())])
        for name, member in PROPERTIES[kind].items()
        if member.values and not member.closed
    }


@functools.cache
def _checked(kind: str) -> frozenset[str]:
    others = {*SYNTAXES, *_URIS, "iCalendar"}.intersection(schema.names(kind))
    return frozenset([*_open_enums(kind), *others])


def _replace(value: JsonObject, name: str, new_for: Callable[[str], str]) -> None:
    """Replace an enum value, or each in a set of them."""
    if isinstance(member := value[name], str):
        value[name] = new_for(member)
    elif isinstance(member, dict):
        value[name] = {new_for(word): flag for word, flag in member.items()}


def read_values(value: JsonObject, kind: str) -> None:
    """Undo `write_values` for the enum values and the carried data of one object."""
    if (stored := value.get(V1 + "iCalendar")) is not None:
        from jscalendar._mapping.core.carrier import valid_part

        if valid_part(stored) == value.get("iCalendar"):
            value["iCalendar"] = value.pop(V1 + "iCalendar")
    for name in _open_enums(kind).keys() & value.keys():
        _replace(
            value, name, lambda word: unquote(word[len(V1) :]) if word.startswith(V1) else word
        )


def write_values(value: JsonObject, kind: str, place: Place) -> None:
    """Give the prefix to each value in one object that 2.0 does not allow."""
    enums = _open_enums(kind)
    for name in sorted(_checked(kind).intersection(value)):
        member = value[name]
        if name in enums:
            _replace(value, name, functools.partial(_allowed, enums[name], place.at(name)))
        elif name in SYNTAXES:
            if isinstance(member, str) and not SYNTAXES[name](member):
                move_to_v1(value, name, f"{place.target} does not allow {show(member)} here", place)
        elif name in _URIS:
            _replace(value, name, functools.partial(as_uri, place=place.at(name), doing="writing"))
        else:
            _write_carrier(value, place)


def _write_carrier(value: JsonObject, place: Place) -> None:
    """Write the valid part of faulty carried data, and store the whole."""
    from jscalendar._mapping.core.carrier import faults_in, valid_part

    if faults := faults_in(carrier := value["iCalendar"]):
        at = "/".join(map(str, ("iCalendar", *faults[0].steps)))
        move_to_v1(value, "iCalendar", f"{at} is faulty: {faults[0].message}", place)
        put(value, "iCalendar", copy_json(valid_part(carrier)))


def _allowed(known: frozenset[str], place: Place, word: str) -> str:
    if word in known or schema.is_vendor_name(word):
        return word
    place.warn(f"{place.target} does not allow {show(word)}; writing {show(prefixed(word))}")
    return prefixed(word)
