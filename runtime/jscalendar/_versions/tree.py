"""Finding the typed objects in a document that nothing has checked yet, and their places.

A value of the wrong JSON type is passed over, so that the codec can name the fault.
"""

import contextlib
import functools
import re
from collections.abc import Iterator
from typing import Any

import attrs

from jscalendar._errors import Error, Problem, Report
from jscalendar._json.members import object_in, text_in
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject
from jscalendar.model._tables import PROPERTIES


@attrs.frozen
class Place:
    """A place in a document, and where its problems go."""

    report: Report = attrs.field(eq=False)
    steps: tuple[str | int, ...] = ()
    target: str = "JSCalendar 2.0"
    """The version that is being written, for messages."""

    def at(self, *steps: str | int) -> "Place":
        return Place(self.report, self.steps + steps, self.target)

    @property
    def pointer(self) -> str:
        return pointer_to(*self.steps)

    def warn(self, message: str) -> None:
        self.report(Problem(self.pointer, message))

    def error(self, message: str) -> None:
        self.report(Problem(self.pointer, message, "error"))

    @contextlib.contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Put this place in front of the pointer of any `Error` raised in the block."""
        try:
            yield
        except Error as error:
            raise error._under(self.pointer) from None


def address_in(methods: object) -> str | None:
    """The "imip" URI, else the "other" one, else the first by the name of its method."""
    if not isinstance(methods, dict):
        return None
    uris = (methods.get(method) for method in ("imip", "other", *sorted(methods)))
    return next((uri for uri in uris if isinstance(uri, str)), None)


def address_of(participant: JsonObject) -> str | None:
    return text_in(participant, "calendarAddress") or address_in(participant.get("sendTo"))


def is_partial(item: JsonObject) -> bool:
    """Whether a member may be absent just because a server was not asked for it."""
    lacks_start = item.get("@type") == "Event" and "start" not in item
    return "uid" not in item or ("id" in item and ("updated" not in item or lacks_start))


def is_excerpt(item: JsonObject) -> bool:
    """Whether an item is partial, and not just one that a client leaves to a server to complete."""
    return is_partial(item) and ("id" in item or item.keys().isdisjoint(("start", "due")))


def add(value: JsonObject, name: str, key: str, item: JsonObject) -> None:
    """Add an object to a map, under `key` or a free key like it."""
    if value.get(name) is None:
        value[name] = {}
    items, free, number = object_in(value, name), key, 1
    while free in items:
        number += 1
        free = f"{key}-{number}"
    items[free] = item


def walk(value: JsonObject, kind: str, place: Place) -> Iterator[tuple[str, JsonObject, Place]]:
    """`value` and all typed objects below it, by the names of RFC 8984.

    Each comes before its members are looked at, so the caller may change them.
    """
    yield kind, value, place
    for name, (container, kinds) in _nested(kind).items():
        member = value.get(name)
        if container is None:
            children = [(member, place.at(name))]
        elif isinstance(member, container):
            pairs = member.items() if isinstance(member, dict) else enumerate(member)
            children = [(child, place.at(name, key)) for key, child in pairs]
        else:
            continue
        for child, where in children:
            if isinstance(child, dict) and (found := child.get("@type") or kinds[0]) in kinds:
                yield from walk(child, found, where)


@functools.cache
def _nested(kind: str) -> dict[str, tuple[Any, list[str]]]:
    """The members that hold typed objects: in what, and of which types, the default first."""
    result: dict[str, tuple[Any, list[str]]] = {}
    for name, member in PROPERTIES[kind].items():
        signature = member.signature
        if kinds := [word for word in re.findall(r"\w+", signature) if word in PROPERTIES]:
            container = list if signature.endswith("[]") else dict if "[" in signature else None
            result[name] = container, kinds
    return result
