"""Our classes as types of pydantic 2, and so of FastAPI. Only pydantic's own calls lead here."""

import functools
from typing import Any

from pydantic_core import (
    InitErrorDetails,
    PydanticCustomError,
    SchemaSerializer,
    ValidationError,
    core_schema,
)

from jscalendar import _fields as fields
from jscalendar._codec import class_name
from jscalendar._errors import Error, Problem
from jscalendar._io.writing import to_dict
from jscalendar._json.values import JsonObject
from jscalendar._libraries.values import read_as, steps_to
from jscalendar._schemas import load_schema
from jscalendar._validation import validate
from jscalendar._values.duration import Duration
from jscalendar.model._tables import DOCUMENT_TYPES

_DEFINITIONS = "#/$defs/"


def core_schema_of(cls: type[Any]) -> core_schema.CoreSchema:
    """Takes an object of the class as it is, or valid JSCalendar. Gives JSCalendar."""
    is_duration = issubclass(cls, Duration)
    if not (is_duration or class_name(cls)):
        return core_schema.is_instance_schema(cls)  # A base, which no JSON has as its type.

    def read(value: Any) -> Any:
        if isinstance(value, cls):
            return value
        return fields.duration(value) if is_duration else _read(cls, value)

    def write(value: Any, otherwise: Any) -> Any:
        if not isinstance(value, cls):
            return otherwise(value)  # In a union, pydantic offers each value to every member.
        return str(value) if is_duration else to_dict(value)

    read.__name__ = cls.__name__  # It labels the errors of each member of a union.
    nothing_else = core_schema.none_schema()
    serialization = core_schema.wrap_serializer_function_ser_schema(write, schema=nothing_else)
    # A schema with a `ref` is a definition, which JSON Schemas call by the part after the dot.
    ref = f"{cls.__module__}.{cls.__name__}:{id(cls)}"
    if cls.__module__.startswith("jscalendar."):
        ref = f"jscalendar.{_definition_of(cls)}"
    return core_schema.no_info_plain_validator_function(read, ref=ref, serialization=serialization)


@functools.cache
def serializer() -> SchemaSerializer:
    """Writes an object whose type pydantic was not told, as in a `dict[str, Any]`."""
    write = core_schema.plain_serializer_function_ser_schema(to_dict)
    return SchemaSerializer(core_schema.any_schema(serialization=write))


def _read(cls: type[Any], value: Any) -> Any:
    repairs: list[Problem] = []
    try:
        result = read_as(cls, value, repairs.append)
        faults = _errors_in(result)
        if repairs and not faults:
            # Nobody would hear of a repair, so input that needs one must be valid as it is.
            faults = _errors_in({"@type": class_name(cls)} | value, repairs)
    except Error as error:
        faults = [Problem(error.pointer, error.message)]
    if faults:
        raise ValidationError.from_exception_data(cls.__name__, [_detail(f, value) for f in faults])
    return result


def _errors_in(value: Any, repairs: list[Problem] | None = None) -> list[Problem]:
    if repairs and value["@type"] not in DOCUMENT_TYPES:
        return repairs  # `validate` takes only whole documents as JSON.
    return [problem for problem in validate(value) if problem.severity == "error"]


def _detail(fault: Problem, value: Any) -> InitErrorDetails:
    steps, found = steps_to(fault, value)
    error = PydanticCustomError("jscalendar", "{cause}", {"cause": fault.message})
    # FastAPI sends the input back as JSON, which fails for a value that JSON cannot hold.
    shown = found if isinstance(found, str | int) and str(found).isprintable() else None
    return {"type": error, "loc": tuple(steps), "input": shown}


def json_schema_of(cls: type[Any], handler: Any) -> JsonObject:
    """A reference to the class's part of the bundled schema, which joins pydantic's definitions."""
    definitions = load_schema("jscalendar")["$defs"]
    references: dict[str, JsonObject] = {}

    def include(name: str) -> JsonObject:
        if name not in references:
            # pydantic makes a definition of a nested schema that has a `ref`, and names it.
            empty = core_schema.any_schema(ref=f"jscalendar.{name}")
            references[name] = handler(core_schema.list_schema(empty))["items"]
            schema = rewrite(definitions[name])
            handler.resolve_ref_schema(references[name]).update(schema)
        return dict(references[name])

    def rewrite(node: Any) -> Any:
        if isinstance(node, list):
            return list(map(rewrite, node))
        if not isinstance(node, dict):
            return node
        result = {key: rewrite(item) for key, item in node.items()}
        if "$ref" in node:
            result |= include(node["$ref"].removeprefix(_DEFINITIONS))
        return result

    return include(name) if (name := _definition_of(cls)) else {"type": "object"}


def _definition_of(cls: type[Any]) -> str:
    return "SignedDuration" if issubclass(cls, Duration) else class_name(cls)
