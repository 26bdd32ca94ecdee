"""The bundled JSON Schemas that ship in the package."""

import json
from typing import Literal, TypeAlias, get_args

from jscalendar._json.values import JsonObject

Dialect: TypeAlias = Literal["jscalendar", "jscalendar2", "jscalendar-draft"]
"""RFC 8984, JSCalendar 2.0, or the form before the RFC that Cyrus 3.6 takes."""

SchemaName: TypeAlias = Literal[Dialect, "jcal"]


def load_schema(name: SchemaName) -> JsonObject:
    """One self-contained schema, as a fresh copy."""
    from importlib import resources

    file = resources.files("jscalendar.model") / "schemas" / f"{name}.json"
    schema: JsonObject = json.loads(file.read_text(encoding="utf-8"))
    return schema


def json_schema(format: SchemaName = "jscalendar") -> JsonObject:
    """The JSON Schema (2020-12) of a format, with all its definitions under `$defs`.

    It cannot state every rule of the specification; `validate` checks the others too.

    Args:
        format: "jscalendar" for RFC 8984, "jscalendar2" for JSCalendar 2.0,
            "jscalendar-draft" for the form before the RFC, or "jcal".

    Raises:
        ValueError: The format has no schema.

    Example:
        >>> jsc.json_schema()["$defs"]["NDay"]["required"]
        ['@type', 'day']
    """
    if format not in get_args(SchemaName):
        names = ", ".join(get_args(SchemaName))
        raise ValueError(f"there is no JSON Schema for {format!r}; choose from {names}")
    return load_schema(format)
