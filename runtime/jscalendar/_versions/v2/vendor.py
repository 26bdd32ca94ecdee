"""Vendor members that store, in each version, what only the other version can express.

A member of RFC 8984 is stored in 2.0 under the prefix `V1`, and one of 2.0 in RFC 8984 under `V2`.
A stored value is restored only while it agrees with the standard members, so an edit always wins.
"""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote, unquote

import attrs

from jscalendar._json.members import objects_in, put
from jscalendar._json.values import JsonObject, same_json, show
from jscalendar._vendor_names import V1, V2
from jscalendar._versions.tree import Place, is_partial, walk
from jscalendar._versions.v2 import schema
from jscalendar.model._tables import PROPERTIES

_FOR_THE_RECORD = {
    V1 + name for name in ("recurrence", "recurrenceIdExcluded", "recurrenceIdTimeZoneExcluded")
}
"""What reading never restores, as overrides have taken its place."""


def is_verbatim(item: JsonObject, as_read: bool) -> bool:
    """Whether to leave what seems invalid alone, because a server has the item so."""
    return "id" in item and (as_read or is_partial(item))


def prefixed(name: str) -> str:
    """A name or enum value under the prefix `V1`, with what 2.0 forbids there percent-encoded."""
    return V1 + quote(name, ":@", errors="replace").replace("~", "%7E")


def move_to_v1(value: JsonObject, name: str, reason: str, place: Place) -> None:
    """Give a member that 2.0 does not allow the prefix `V1`. A default value is just removed."""
    if name not in value:
        return
    member = value.pop(name)
    definition = PROPERTIES.get(str(value.get("@type")), {}).get(name)
    if definition and (member in (None, {}, []) or same_json(member, definition.default)):
        return
    value[stored := prefixed(name)] = member
    place.at(name).warn(f"{reason}; keeping it as {show(stored)}")


def restore_members(value: JsonObject, kind: str) -> None:
    """Undo `move_to_v1` for each member whose own name is not in use."""
    for stored in [name for name in value if name.startswith(V1)]:
        name = unquote(stored.removeprefix(V1))
        if name not in value and (
            name in PROPERTIES[kind]
            or name in schema.reserved(kind)
            or schema.name_fault(name, kind)
        ):
            value[name] = value.pop(stored)


def drop_stale(document: JsonObject, place: Place) -> None:
    """Remove the `V1` members that reading did not restore, because an edit contradicts them."""
    for _, value, where in walk(document, document["@type"], place):
        patches = objects_in(value, "recurrenceOverrides")
        holders = [(patch, where.at("recurrenceOverrides", at)) for at, patch in patches.items()]
        for holder, spot in [(value, where), *holders]:
            for name in [name for name in holder if V1 in name and name not in _FOR_THE_RECORD]:
                del holder[name]
                spot.at(name).warn("dropping what an earlier conversion to 2.0 left behind")


@attrs.frozen
class Translation:
    """A member that both versions have, with different values.

    `to_rfc8984` and `to_version2` convert a value. To both, `None` is an absent one.
    """

    name: str
    to_rfc8984: Callable[[Any], Any]
    to_version2: Callable[[Any], Any]

    def read(self, value: JsonObject) -> None:
        old, stored = value.get(self.name), value.get(V1 + self.name)
        if stored is not None and self.to_version2(stored) == old:
            value[self.name] = value.pop(V1 + self.name)
            return
        put(value, self.name, new := self.to_rfc8984(old))
        if self.to_version2(new) != old:
            value[V2 + self.name] = False if old is None else old

    def write(self, value: JsonObject, place: Place, loss: str = "") -> None:
        """Write the member. `loss` says why 2.0 cannot hold all of it, if that is so."""
        current, stored = value.get(self.name), value.pop(V2 + self.name, None)
        old = None if stored is False else stored
        is_set = not isinstance(old, dict) or all(flag is True for flag in old.values())
        if stored is None or not is_set or self.to_rfc8984(old) != current:
            old = self.to_version2(current)
            if loss:
                move_to_v1(value, self.name, loss, place)
        put(value, self.name, old)
