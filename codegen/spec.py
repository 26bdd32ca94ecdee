"""Reads the bundled schema as the RFC speaks of it: object types, properties and enums.

Rules that do not shape a value, such as patterns and conditions, are left to validation.
"""

import keyword
import re
from dataclasses import dataclass
from typing import Any, Literal

from codegen.bundle import Schema, SchemaError

JSON_TYPES = {"string": "String", "boolean": "Boolean", "number": "Number", "integer": "Int"}


@dataclass(frozen=True)
class Enum:
    name: str
    description: str
    section: str
    values: dict[str, str]
    """The description of each value."""
    closed: bool


@dataclass(frozen=True)
class Shape:
    """The type of a value."""

    kind: Literal["value", "enum", "object", "opaque", "null", "list", "set", "map", "union"]
    name: str = ""
    parts: tuple["Shape", ...] = ()
    """The item of a list, the key of a set, the key and item of a map, or a union's members."""

    @property
    def signature(self) -> str:
        """The notation of RFC 8984, 1.3."""
        parts = [part.signature for part in self.parts]
        match self.kind:
            case "enum":
                return "String"
            case "list":
                return f"({parts[0]})[]" if "|" in parts[0] else f"{parts[0]}[]"
            case "set":
                return f"{parts[0]}[Boolean]"
            case "map":
                return f"{parts[0]}[{parts[1]}]"
            case "union":
                return "|".join(parts)
        return self.name

    @property
    def enum_name(self) -> str | None:
        """The enum that the value, or its keys or items, come from."""
        if self.kind == "enum":
            return self.name
        return next(filter(None, (part.enum_name for part in self.parts)), None)


@dataclass(frozen=True)
class Property:
    name: str
    shape: Shape
    required: bool
    schema: Schema

    @property
    def attribute(self) -> str:
        """The name in Python. A single letter in front is no word: `iCalendar` is `icalendar`."""
        name = re.sub(r"(?<=\w[a-z0-9])(?=[A-Z])", "_", self.name.lstrip("@")).lower()
        return f"{name}_" if keyword.iskeyword(name) or name == "extra" else name

    @property
    def default(self) -> Any:
        return self.schema.get("default")

    @property
    def section(self) -> str:
        return str(self.schema["x-section"])

    @property
    def description(self) -> str:
        return str(self.schema["description"])


@dataclass(frozen=True)
class ObjectType:
    name: str
    description: str
    section: str
    base: "ObjectType | None"
    own: dict[str, Property]
    own_reserved: tuple[str, ...]

    @property
    def properties(self) -> dict[str, Property]:
        return (self.base.properties if self.base else {}) | self.own

    @property
    def reserved(self) -> tuple[str, ...]:
        return (self.base.reserved if self.base else ()) + self.own_reserved

    @property
    def depth(self) -> int:
        """The number of types that this one inherits from."""
        return self.base.depth + 1 if self.base else 0

    @property
    def concrete(self) -> bool:
        """Whether objects have this type, rather than only inherit its properties."""
        return "@type" in self.properties


class Spec:
    """The definitions of one bundle, by name."""

    def __init__(self, schema: Schema) -> None:
        self._definitions: dict[str, Schema] = schema["$defs"]
        named = self._definitions.items()
        self.data_types = {name: item for name, item in named if item.get("x-data-type")}
        self.enums = {name: _enum(name, item) for name, item in named if _is_enum(item)}
        self.objects = {name: self._object(name) for name, item in named if _is_object(item)}
        self.document = self._shape(schema, "the root")

    @property
    def concrete(self) -> list[ObjectType]:
        return [item for item in self.objects.values() if item.concrete]

    def enum_of(self, item: Property) -> Enum | None:
        return self.enums.get(item.shape.enum_name or "")

    def marked(self, annotation: str) -> list[str]:
        """The names of the properties that have `annotation`."""
        properties = [item for owner in self.objects.values() for item in owner.own.values()]
        return sorted({item.name for item in properties if item.schema.get(annotation)})

    def listed(self, annotation: str) -> list[str]:
        """The names that any definition lists under `annotation`."""
        return sorted(
            {name for item in self._definitions.values() for name in item.get(annotation, [])}
        )

    def rule_bounds(self, *, gregorian: bool) -> dict[str, tuple[int, int]]:
        """The lowest and highest number of each list in a recurrence rule that has a highest."""
        rule = self._definitions["RecurrenceRule"]
        parts = rule["properties"] | (rule["then"]["properties"] if gregorian else {})
        items = {name: part.get("items", {}) for name, part in parts.items()}
        return {
            name: (
                (self._definitions[_target(item)] | item if "$ref" in item else item)["minimum"],
                item["maximum"],
            )
            for name, item in items.items()
            if "maximum" in item
        }

    def _object(self, name: str) -> ObjectType:
        schema = self._definitions[name]
        bases = [_target(part) for part in schema.get("allOf", []) if "$ref" in part]
        if len(bases) > 1:
            raise SchemaError(f"{name}: allOf may refer to one object type, not {len(bases)}")
        own = {}
        for member, item in schema["properties"].items():
            where = f"{name}/{member}"
            _describe(where, item)
            required = member in schema.get("required", [])
            own[member] = Property(member, self._shape(item, where), required, item)
        base = self._object(bases[0]) if bases else None
        reserved = tuple(schema.get("x-reserved", []))
        return ObjectType(name, *_describe(name, schema), base, own, reserved)

    def _shape(self, schema: Schema, where: str) -> Shape:
        if "$ref" in schema:
            return self._named_shape(_target(schema), where)
        match schema.get("type"):
            case "null":
                return Shape("null", "null")
            case "array" if "items" in schema:
                return Shape("list", parts=(self._shape(schema["items"], where),))
            case "object" if isinstance(item := schema.get("additionalProperties"), dict):
                key = self._shape({"type": "string", **schema.get("propertyNames", {})}, where)
                if item.get("const") is True:
                    return Shape("set", parts=(key,))
                return Shape("map", parts=(key, self._shape(item, where)))
            case str(name) if name in JSON_TYPES:
                return Shape("value", JSON_TYPES[name])
        if members := schema.get("oneOf") or schema.get("anyOf"):
            return Shape("union", parts=tuple(self._shape(item, where) for item in members))
        raise SchemaError(f"{where}: no type can be told; an object type needs a file of its own")

    def _named_shape(self, name: str, where: str) -> Shape:
        schema = self._definitions[name]
        if name in self.data_types:
            return Shape("value", name)
        if schema.get("x-opaque"):
            return Shape("opaque", name)
        if _is_enum(schema):
            return Shape("enum", name)
        if _is_object(schema):
            return Shape("object", name)
        # Any other definition narrows the type that it builds on.
        return self._shape(schema.get("allOf", [schema])[0], where)


def cite(section: str) -> str:
    """The source that an `x-section` names. A bare number is a section of RFC 8984."""
    return f"RFC 8984, {section}" if section[0].isdigit() else section


def _target(schema: Schema) -> str:
    return str(schema["$ref"]).rpartition("/")[2]


def _is_object(schema: Schema) -> bool:
    return "properties" in schema and not schema.get("x-opaque")


def _is_enum(schema: Schema) -> bool:
    return any("const" in choice for choice in schema.get("anyOf", []))


def _enum(name: str, schema: Schema) -> Enum:
    choices = schema["anyOf"]
    values = {item["const"]: item.get("description", "") for item in choices if "const" in item}
    return Enum(name, *_describe(name, schema), values, closed=len(values) == len(choices))


def _describe(where: str, schema: Schema) -> tuple[str, str]:
    if not {"description", "x-section"} <= schema.keys():
        raise SchemaError(f'{where} needs a "description" and an "x-section"')
    return schema["description"], schema["x-section"]
