"""What one place in a JSON Schema says, with the schemas that it inherits from."""

import abc
import functools
from collections.abc import Iterator, Sequence
from typing import Self

from jsonschema import Draft202012Validator

from jscalendar._json.values import JsonObject

KEYWORDS = frozenset(Draft202012Validator.VALIDATORS)
"""All keywords that are more than an annotation."""


def is_trivial(schema: JsonObject | bool) -> bool:
    """Whether a schema accepts everything, so that its `not` refuses everything."""
    return schema if isinstance(schema, bool) else KEYWORDS.isdisjoint(schema)


class Subschema(abc.ABC):
    """A schema, one of its definitions, or a part of one."""

    def __init__(self, schema: JsonObject | bool, name: str) -> None:
        self.forbidden = schema is False
        self.schema = schema if isinstance(schema, dict) else {}
        self.name = name
        """The name of a definition; empty for a part of one."""

    @abc.abstractmethod
    def child(self, schema: JsonObject | bool) -> Self:
        """A part of this schema."""

    @abc.abstractmethod
    def resolve(self, reference: str) -> Self:
        """The target of a `$ref`."""

    @functools.cached_property
    def bases(self) -> Sequence[Self]:
        """The schemas that always apply to the same value."""
        reference = [self.resolve(self.schema["$ref"])] if "$ref" in self.schema else []
        return reference + [self.child(part) for part in self.schema.get("allOf", ())]

    def lineage(self) -> Iterator[JsonObject]:
        """This schema, and those of all its bases."""
        yield self.schema
        for base in self.bases:
            yield from base.lineage()

    @functools.cached_property
    def properties(self) -> dict[str, JsonObject]:
        """The schema of each property that may be set, merged with what it inherits."""
        result: dict[str, JsonObject] = {}
        for schema in self.lineage():
            for name, part in schema.get("properties", {}).items():
                for source in self.child(part).lineage():
                    result[name] = source | result.get(name, {})
        return {name: s for name, s in result.items() if not is_trivial(s.get("not", False))}

    @functools.cached_property
    def tag(self) -> str | None:
        """The one "@type" that an object may have here."""
        return self.properties.get("@type", {}).get("const")

    @functools.cached_property
    def is_type(self) -> bool:
        """Whether this is the definition of an object type, and no mere reference to one."""
        return bool(self.name and self.tag) and "properties" in self.schema
