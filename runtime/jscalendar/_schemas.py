"""The bundled JSON Schemas that ship in the package."""

import json
from typing import Literal, TypeAlias

from jscalendar._json.values import JsonObject

SchemaName: TypeAlias = Literal["jscalendar", "jscalendar2", "jcal"]


def load_schema(name: SchemaName) -> JsonObject:
    """One self-contained schema, as a fresh copy."""
    from importlib import resources

    file = resources.files("jscalendar.model") / "schemas" / f"{name}.json"
    schema: JsonObject = json.loads(file.read_text(encoding="utf-8"))
    return schema
