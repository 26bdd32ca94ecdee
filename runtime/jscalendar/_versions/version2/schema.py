"""The facts about 2.0 that conversion needs, read from its schema."""

import functools
import re

from jscalendar._schemas import load_schema
from jscalendar._values.json import JsonObject
from jscalendar.model._tables import RESERVED


@functools.cache
def _definitions() -> dict[str, JsonObject]:
    definitions: dict[str, JsonObject] = load_schema("jscalendar2")["$defs"]
    return definitions


def _target(schema: JsonObject) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]


def _lineage(kind: str) -> list[JsonObject]:
    schema = _definitions().get(kind, {})
    return [schema, *(s for base in schema.get("allOf", ()) for s in _lineage(_target(base)))]


@functools.cache
def _members(kind: str, target: str) -> frozenset[str]:
    members = (member for s in _lineage(kind) for member in s.get("properties", {}).items())
    return frozenset(name for name, schema in members if _target(schema) == target)


def obsolete(kind: str) -> frozenset[str]:
    """The members of a type that 2.0 has removed."""
    return _members(kind, "Obsolete")


@functools.cache
def left_to_jmap(kind: str) -> frozenset[str]:
    """The members of RFC 8984 that in 2.0 only JMAP for Calendars may set."""
    return (
        frozenset(n for schema in _lineage(kind) for n in schema.get("x-reserved", ())) - RESERVED
    )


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


@functools.cache
def spellings(kind: str) -> dict[str, str]:
    """The names of a type's members, by their lower case."""
    return {name.lower(): name for s in _lineage(kind) for name in s.get("properties", ())}
