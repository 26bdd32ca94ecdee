"""What 2.0 says of members and their names, read from its schema."""

import functools
import re
from collections.abc import Collection

from jscalendar._json.values import JsonObject, show
from jscalendar._schemas import load_schema
from jscalendar.model._tables import RESERVED


@functools.cache
def _definitions() -> dict[str, JsonObject]:
    definitions: dict[str, JsonObject] = load_schema("jscalendar2")["$defs"]
    return definitions


def _target(schema: JsonObject) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]


def _with_bases(kind: str) -> list[JsonObject]:
    schema = _definitions().get(kind, {})
    return [schema, *(s for base in schema.get("allOf", ()) for s in _with_bases(_target(base)))]


@functools.cache
def _members(kind: str, target: str) -> frozenset[str]:
    members = (member for s in _with_bases(kind) for member in s.get("properties", {}).items())
    return frozenset(name for name, schema in members if _target(schema) == target)


obsolete = functools.partial(_members, target="Obsolete")
"""The members of a type that 2.0 has removed."""


@functools.cache
def left_to_jmap(kind: str) -> frozenset[str]:
    """The members of RFC 8984 that in 2.0 only JMAP for Calendars may set."""
    return frozenset(name for s in _with_bases(kind) for name in s.get("x-reserved", ())) - RESERVED


@functools.cache
def reserved(kind: str) -> frozenset[str]:
    """The members of a type that 2.0 keeps for others, or for later."""
    return _members(kind, "Reserved") | left_to_jmap(kind)


@functools.cache
def need_an_address() -> tuple[str, ...]:
    """The members that a participant may have only beside `calendarAddress`."""
    rules = _definitions()["Participant"]["dependentSchemas"]
    return tuple(name for name, rule in rules.items() if _target(rule).endswith("addressed"))


def is_fixed(key: str) -> bool:
    """Whether an override must not have this key."""
    return bool(re.search(_definitions()["Override"]["propertyNames"]["not"]["pattern"], key))


def names(kind: str) -> Collection[str]:
    """The names of a type's members."""
    return _spellings(kind).values()


@functools.cache
def _spellings(kind: str) -> dict[str, str]:
    """The names of a type's members, by their lower case."""
    return {name.lower(): name for s in _with_bases(kind) for name in s.get("properties", ())}


def is_vendor_name(text: str) -> bool:
    """Whether a name or value is a vendor's, by the grammar in section 1.8.1."""
    return bool(re.fullmatch(_definitions()["VendorName"]["pattern"], text))


def name_fault(name: str, kind: str) -> str | None:
    """Why no member of a type can have this name, if so (sections 1.7.1, 1.7.2 and 1.8.1)."""
    if ":" in name:
        if bad := re.search(r'[/~"\x00-\x08\n-\x1f\x7f]', name):
            return f"a vendor's name cannot contain {show(bad[0])}"
        advice = 'a vendor\'s name is a domain, a colon and a name, like "example.com:mood"'
        return None if is_vendor_name(name) else advice
    if not re.fullmatch(r"[A-Za-z0-9@]+", name):
        return f'{show(name)} is no property name; one of your own starts like "example.com:"'
    right = _spellings(kind).get(name.lower(), name)
    return None if right == name else f"names are case-sensitive; write {show(right)}"
