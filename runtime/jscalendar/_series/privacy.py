"""How private an item is, by its `privacy` and by the iCalendar data that it carries.

Wherever these disagree or are damaged, the stricter reading counts (RFC 8984, 4.4.3).
"""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import Any

from jscalendar._json.members import as_array, object_in
from jscalendar._json.values import JsonObject, PatchObject


class Level(IntEnum):
    PUBLIC = 0
    PRIVATE = 1
    SECRET = 2


_SECRET = re.compile("secret|confidential", re.IGNORECASE)
_DAMAGED_CLASS = re.compile(r"\W*class(?![a-z-])\W*(.*)", re.IGNORECASE | re.DOTALL)
_KNOWN_WORD = re.compile("priv|confid|secret", re.IGNORECASE)
_ITEMS = ("vevent", "vtodo", "vjournal")
_MISSPELT = ("Privacy", "PRIVACY", "class", "CLASS")


def level_named(word: object) -> Level:
    """The level of a `privacy` or a CLASS. Both formats take an unknown one as private."""
    if word is None or (isinstance(word, str) and word.strip().lower() in ("", "public")):
        return Level.PUBLIC
    return Level.SECRET if _SECRET.search(str(word)) else Level.PRIVATE


def at_least(item: JsonObject, level: Level) -> JsonObject:
    """An item whose `privacy` is no looser than `level`."""
    return item | {"privacy": level.name.lower()} if level > own_level(item) else item


def own_level(members: JsonObject) -> Level:
    """The level that `privacy` alone gives an item or an override."""
    return level_named(members.get("privacy"))


def level_of(members: JsonObject) -> Level:
    """The strictest level that anything in an item, an override or a group asks for."""
    carrier = object_in(members, "iCalendar")
    properties, components = (
        carrier.get(name) or members.get(f"iCalendar/{name}")
        for name in ("properties", "components")
    )
    notes = carrier.get("convertedProperties")
    # With this note, `privacy` was read from the carried CLASS, and may have been edited since.
    is_converted = isinstance(notes, dict) and "privacy" in notes and "entries" not in members
    return max(
        own_level(members),
        *[level_named(members.get(name)) for name in _MISSPELT],
        Level.PUBLIC if is_converted else level_of_class(["", properties, components]),
        apple_level(properties),
    )


def level_of_class(component: Any) -> Level:
    """The strictest CLASS of a jCal component, also one that is damaged or misplaced.

    A missing END leaves CLASS in an alarm. An item inside another has a CLASS of its own.
    """
    match component:
        case [_, properties, children]:
            lines = values_of("x-invalid-line", properties)
            damaged = [found[1] for line in lines if (found := _DAMAGED_CLASS.match(line))]
            words = [*values_of("class", properties), *filter(_KNOWN_WORD.search, damaged)]
            parts = [child for child in _lists(children) if not str(child[0]).endswith(_ITEMS)]
            return max([Level.PUBLIC, *map(level_named, words), *map(level_of_class, parts)])
    return Level.PUBLIC


def level_for_entries(properties: Any) -> Level:
    """The level that the properties of a VCALENDAR give to the entries that state none.

    They include what an early END cut off an event. With DTSTART, they are a whole event instead.
    """
    if values_of("dtstart", properties):
        return Level.PUBLIC
    return level_of_class(["", properties, []])


def apple_level(properties: Any) -> Level:
    """By Apple's mark, whose PRIVATE hides all of an item, and CONFIDENTIAL its details."""
    words = {word.strip().lower() for word in values_of("x-calendarserver-access", properties)}
    if "private" in words:
        return Level.SECRET
    return Level.PRIVATE if any(map(level_named, words)) else Level.PUBLIC


def values_of(name: str, properties: Any) -> list[str]:
    """The values of the jCal properties of a name, in data that may be malformed."""
    found = (prop for prop in _lists(properties) if str(prop[0]).lower() == name)
    return [str(value) for prop in found for value in prop[3:]]


def _lists(value: Any) -> Iterator[list[Any]]:
    for part in as_array(value):
        if isinstance(part, list) and part:
            yield part


def stricter_privacy(patch: PatchObject, item: JsonObject) -> PatchObject:
    """The `privacy` of an override, if it hides more. No version allows it, but it is honoured."""
    return at_least({}, own_level(patch)) if own_level(patch) > own_level(item) else {}
