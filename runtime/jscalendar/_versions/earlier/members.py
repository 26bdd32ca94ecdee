"""What changed in objects of every type: nulls, sets, ids, vendors' names, stricter syntax."""

import hashlib
import re
from typing import Any

from jscalendar._json.values import JsonObject, show
from jscalendar._strings import syntax
from jscalendar._vendor_names import VENDOR
from jscalendar._versions.repairs import meant_zone, zone_message
from jscalendar._versions.syntaxes import SYNTAXES, URIS, as_uri
from jscalendar._versions.tree import Place
from jscalendar.model._tables import PROPERTIES, Property

_OLD_VENDOR_NAME = re.compile(r"([^/:\s]+\.[^/:\s.]+)/(.+)", re.DOTALL)
_MAY_BE_EMPTY = ("recurrenceOverrides", "entries")


def rename(value: JsonObject, old: str, new: str) -> None:
    """Give a member its later name. If both are there, the old one stays as an unknown member."""
    if value.get(old) is None:
        value.pop(old, None)
    elif value.get(new) is None:
        value[new] = value.pop(old)


def move_to_vendor(value: JsonObject, name: str, reason: str, place: Place) -> None:
    """Rename a member that RFC 8984 cannot express to a vendor-specific one, and report it."""
    if (member := value.pop(name, None)) not in (None, "", {}, []):
        value[VENDOR + name] = member
        place.at(name).warn(f'{reason}; keeping it as "{VENDOR}{name}"')


def new_id(old: str) -> str:
    """A valid Id for any string: always the same one, so that references to it still match."""
    if syntax.is_id(old):
        return old
    digest = hashlib.sha256(old.encode(errors="surrogatepass")).hexdigest()
    readable = "".join(letter if syntax.is_id(letter) else "_" for letter in old[:64])
    return f"{readable}-{digest[:12]}"


def upgrade_members(value: JsonObject, kind: str, place: Place) -> None:
    """Bring the members of one object into the form that their definitions ask for."""
    value["@type"] = kind
    for name, member in list(value.items()):
        if (definition := PROPERTIES[kind].get(name)) is None:
            if (new := _vendor_name(name)) not in value:
                value[new] = value.pop(name)
        elif name in SYNTAXES and isinstance(member, str) and not SYNTAXES[name](member):
            move_to_vendor(value, name, f"RFC 8984 does not allow {show(member)} here", place)
        else:
            value[name] = member = _value(name, member, definition, place.at(name))
            if member is None or (member in ({}, []) and name not in _MAY_BE_EMPTY):
                del value[name]


def _value(name: str, member: Any, definition: Property, place: Place) -> Any:
    signature = definition.signature
    if signature.endswith("[Boolean]") and isinstance(member, list):
        if not all(isinstance(key, str) for key in member):
            return member
        member = dict.fromkeys(member, True)
    if isinstance(member, str):
        if name in URIS:
            return as_uri(member, place)
        if signature.startswith("TimeZoneId"):
            return _zone(member, place)
        return new_id(member) if signature == "Id" else _choice(member, definition, place)
    if not isinstance(member, dict) or "[" not in signature or "PatchObject" in signature:
        return member
    member = {key: item for key, item in member.items() if item is not None and item is not False}
    if signature.startswith("Id["):
        return {new_id(key): item for key, item in member.items()}
    if name == "categories":
        return {as_uri(key, place.at(key)): item for key, item in member.items()}
    return {_choice(key, definition, place.at(key)): item for key, item in member.items()}


def _zone(name: str, place: Place) -> str:
    meant = None if name.startswith("/") else meant_zone(name)
    if meant:
        place.warn(zone_message(name, meant))
    return meant or name


def _choice(text: str, definition: Property, place: Place) -> str:
    """A value of an open enum, as one that RFC 8984 knows or as a vendor's."""
    if not definition.values or definition.closed or text in definition.values:
        return text
    if text.lower() in definition.values:
        return text.lower()
    if syntax.is_vendor_name(new := _vendor_name(text)):
        return new
    new = VENDOR + (text or "unknown")
    place.warn(f"RFC 8984 does not know the value {show(text)}; keeping it as {show(new)}")
    return new


def _vendor_name(name: str) -> str:
    match = _OLD_VENDOR_NAME.fullmatch(name)
    return f"{match[1]}:{match[2]}" if match else name
