"""Vendor members that keep, in each version, what only the other can say.

A kept value comes back only while it agrees with the standard members, so an edit always wins.
"""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote, unquote

import attrs

from jscalendar._json.values import JsonObject, same_json, show
from jscalendar._vendor_names import V1, V2
from jscalendar._versions.tree import Place, objects_in, put, walk
from jscalendar._versions.v2 import schema
from jscalendar.model._tables import PROPERTIES


def park(value: JsonObject, name: str, reason: str, place: Place) -> None:
    """Move a member, if it is there, out of the way of 2.0."""
    if name not in value:
        return
    member = value.pop(name)
    definition = PROPERTIES.get(str(value.get("@type")), {}).get(name)
    if definition and (member in (None, {}, []) or same_json(member, definition.default)):
        return
    parked = V1 + quote(name, ":@", errors="replace").replace("~", "%7E")
    value[parked] = member
    place.at(name).warn(f"{reason}; keeping it as {show(parked)}")


def unpark(value: JsonObject, kind: str) -> None:
    """Bring back the parked members whose names are still free."""
    for parked in [name for name in value if name.startswith(V1)]:
        name = unquote(parked.removeprefix(V1))
        if name not in value and (name in PROPERTIES[kind] or schema.name_fault(name, kind)):
            value[name] = value.pop(parked)


def drop_stale(document: JsonObject, place: Place) -> None:
    """Remove parked members from RFC 8984. They lost to an edit, and must not come back."""
    for _, value, where in walk(document, document["@type"], place):
        patches = objects_in(value, "recurrenceOverrides")
        holders = [(patch, where.at("recurrenceOverrides", at)) for at, patch in patches.items()]
        for holder, spot in [(value, where), *holders]:
            for name in [name for name in holder if V1 in name]:
                del holder[name]
                spot.at(name).warn("dropping what an earlier conversion to 2.0 left behind")


@attrs.frozen
class Respelled:
    """A member that both versions have, with different values. `None` is an absent one."""

    name: str
    up: Callable[[Any], Any]
    down: Callable[[Any], Any]

    def read(self, value: JsonObject) -> None:
        old, parked = value.get(self.name), value.get(V1 + self.name)
        if parked is not None and self.down(parked) == old:
            value[self.name] = value.pop(V1 + self.name)
            return
        put(value, self.name, new := self.up(old))
        if self.down(new) != old:
            value[V2 + self.name] = False if old is None else old

    def write(self, value: JsonObject, place: Place, loss: str = "") -> None:
        """Write the member. `loss` says why 2.0 cannot hold all of it, if that is so."""
        current, kept = value.get(self.name), value.pop(V2 + self.name, None)
        old = None if kept is False else kept
        if kept is None or self.up(old) != current:
            old = self.down(current)
            if loss:
                park(value, self.name, loss, place)
        put(value, self.name, old)
