"""Joins a schema file and all that it refers to into one self-contained schema."""

import json
from pathlib import Path
from typing import Any, TypeAlias

Schema: TypeAlias = dict[str, Any]

_DATA_KEYWORDS = {"const", "default", "enum", "examples"}
_MAPS_OF_SCHEMAS = {"properties", "patternProperties", "dependentSchemas"}


class SchemaError(Exception):
    """A schema that the generator cannot use."""


def bundle(root: Path) -> Schema:
    """The schema in `root`, with every definition that it needs under `$defs`."""
    return _Bundler(root.resolve()).result()


class _Bundler:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.sources: dict[str, tuple[Path, str]] = {}
        self.definitions: dict[str, Schema] = {}

    def result(self) -> Schema:
        schema = _read(self.root, "")
        return {
            "$schema": schema["$schema"],
            **self.rewrite(schema, self.root),
            "$defs": dict(sorted(self.definitions.items())),
        }

    def rewrite(self, node: Any, file: Path) -> Any:
        if isinstance(node, list):
            return [self.rewrite(item, file) for item in node]
        if not isinstance(node, dict):
            return node
        result: Schema = {}
        for keyword, value in node.items():
            if keyword == "$ref":
                result[keyword] = self.include(value, file)
            elif keyword in _DATA_KEYWORDS:
                result[keyword] = value
            elif keyword in _MAPS_OF_SCHEMAS:
                result[keyword] = {name: self.rewrite(item, file) for name, item in value.items()}
            elif keyword not in ("$schema", "$defs"):
                result[keyword] = self.rewrite(value, file)
        return result

    def include(self, reference: str, file: Path) -> str:
        """Add what `reference` names, and give its place in the bundle."""
        address, _, fragment = reference.partition("#")
        target = (file.parent / address).resolve() if address else file
        if not target.is_file():
            raise SchemaError(f"{file.name}: $ref {reference!r} names no file")
        # A version replaces a definition even in the parts that it borrows from another version.
        if not fragment and (own := self.root.parent / target.name).is_file():
            target = own
        if target == self.root and not fragment:
            return "#"
        # A part of a file comes alone, so that another version can borrow single properties.
        name = "_".join(filter(None, [target.stem, fragment.rpartition("/")[2].lstrip("@")]))
        if name not in self.sources:
            self.sources[name] = (target, fragment)
            self.definitions[name] = self.rewrite(_read(target, fragment), target)
        elif self.sources[name] != (target, fragment):
            raise SchemaError(f"{file.name}: {reference!r} is a second definition named {name}")
        return f"#/$defs/{name}"


def _read(file: Path, fragment: str) -> Schema:
    try:
        schema: Schema = json.loads(file.read_text(encoding="utf-8"))
        for step in fragment.split("/")[1:]:
            schema = schema[step]
    except ValueError as error:
        raise SchemaError(f"{file.name}: {error}") from None
    except KeyError:
        raise SchemaError(f"{file.name} has nothing at #{fragment}") from None
    return schema
