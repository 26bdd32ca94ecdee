"""Writes the piece of schema that would settle a difference."""

import json
import re

from codegen.bundle import Schema
from codegen.registry.differences import Difference
from codegen.registry.facts import RESERVED, Facts
from codegen.spec import JSON_TYPES, ObjectType, Spec

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_ABOUT = {"description": "(in your own words)", "x-section": "(the defining text and section)"}
_PRIMITIVES = {name: kind for kind, name in JSON_TYPES.items() if name != "Int"} | {"null": "null"}


def advice(item: Difference, registry: Facts, spec: Spec) -> str:
    """What to change, and where."""
    if item.registry is None:
        return "remove it, or give the reason in codegen/registry/known.toml"
    kind, _, place = item.fact.partition(" ")
    if kind == "type":
        return _at(f"create schema/{place}.json", _object_type(place))
    owner, name, *value = place.split("/", 2)
    if kind == "property":
        file = f"schema/{_home(owner, name, registry, spec)}.json"
        if item.registry == RESERVED:
            return _at(f'in {file}, add to "x-reserved"', name)
        return _at(f'in {file}, put under "properties"', {name: _ABOUT | _schema(item.registry)})
    known = spec.objects[owner].properties.get(name) if owner in spec.objects else None
    enum = (known.shape.enum_name if known else None) or name[0].upper() + name[1:]
    if kind == "enum":
        choices = {"type": "string", "anyOf": [{"$ref": "VendorName.json"}]}
        schema = {"$schema": _DIALECT, "title": enum, **_ABOUT, **choices}
        return _at(f"create schema/{enum}.json, and refer to it from {name}", schema)
    choice = {"const": value[0], "description": _ABOUT["description"]}
    return _at(f'in schema/{enum}.json, add to "anyOf"', choice)


def _at(where: str, fragment: object) -> str:
    return f"{where}:\n{json.dumps(fragment, indent=2)}"


def _home(owner: str, name: str, registry: Facts, spec: Spec) -> str:
    """The most general type above `owner` whose every kind has the property."""

    def lineage(item: ObjectType | None) -> list[str]:
        return [*lineage(item.base), item.name] if item else []

    for ancestor in lineage(spec.objects.get(owner)):
        kinds = [item.name for item in spec.concrete if ancestor in lineage(item)]
        if all(f"property {kind}/{name}" in registry for kind in kinds):
            return ancestor
    return owner


def _object_type(name: str) -> Schema:
    return {
        "$schema": _DIALECT,
        "title": name,
        **_ABOUT,
        "type": "object",
        "required": ["@type"],
        "properties": {"@type": _ABOUT | {"type": "string", "const": name}},
    }


def _schema(signature: str) -> Schema:
    """The schema for a type in the notation of RFC 8984, 1.3."""
    if match := re.fullmatch(r"\((.+)\)\[\]|([^|]+)\[\]", signature):
        return {"type": "array", "items": _schema(match[1] or match[2])}
    if match := re.fullmatch(r"(\w+)\[(.+)\]", signature):
        keys = {} if match[1] == "String" else {"propertyNames": _schema(match[1])}
        item = {"const": True} if match[2] == "Boolean" else _schema(match[2])
        return {"type": "object", **keys, "additionalProperties": item}
    if "|" in signature:
        return {"oneOf": [_schema(member) for member in signature.split("|")]}
    if signature in _PRIMITIVES:
        return {"type": _PRIMITIVES[signature]}
    return {"$ref": f"{signature}.json"}
