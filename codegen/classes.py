"""Has datamodel-code-generator write the attrs classes and the enums.

It has no attrs output, so its dataclass output runs with our templates. It is given the shapes
alone, with what is particular to Python added here, as the schemas hold no Python.
"""

import json
import textwrap
import warnings
from pathlib import Path

from datamodel_code_generator import DataModelType, InputFileType, PythonVersion, generate

from codegen.bundle import Schema
from codegen.spec import ObjectType, Property, Shape, Spec, cite

TEMPLATES = Path(__file__).parent / "templates"

_JSON_TYPES = {"String": "string", "Boolean": "boolean", "Number": "number"}
_CONVERTERS = {
    "LocalDateTime": "local_time",
    "UTCDateTime": "utc_time",
    "Duration": "duration",
    "SignedDuration": "duration",
}
_FACTORIES = {"list": "list", "set": "set", "map": "dict"}
_WIDTH = 100


def enums_module(spec: Spec, header: str) -> str:
    definitions = {
        enum.name: {
            "type": "string",
            "description": _docstring(enum.description, enum.section),
            "enum": list(enum.values),
            "x-enum-descriptions": [_docstring(text) for text in enum.values.values()],
        }
        for enum in spec.enums.values()
    }
    return _generate(definitions, header)


def objects_module(spec: Spec, header: str) -> str:
    return _generate({name: _class(spec, item) for name, item in spec.objects.items()}, header)


def _generate(definitions: Schema, header: str) -> str:
    with warnings.catch_warnings():
        # It asks for its jinja2 extra even when that is declared, as it is in pyproject.toml.
        warnings.filterwarnings("ignore", "Jinja2 will become optional", FutureWarning)
        code = generate(
            json.dumps({"$defs": definitions}),
            input_file_type=InputFileType.JsonSchema,
            output_model_type=DataModelType.DataclassesDataclass,
            target_python_version=PythonVersion.PY_311,
            custom_template_dir=TEMPLATES,
            custom_file_header=header,
            base_class="jscalendar._object.Object",
            capitalise_enum_members=True,
            field_include_all_keys=True,
            use_field_description=True,
            use_schema_description=True,
            use_unique_items_as_set=True,
            skip_root_model=True,
            disable_future_imports=True,
            formatters=[],
        )
    return str(code)


def _class(spec: Spec, item: ObjectType) -> Schema:
    # A constant, which is "@type", follows from the class.
    fields = {p.attribute: _field(spec, p) for p in item.own.values() if "const" not in p.schema}
    return {
        "type": "object",
        "description": _docstring(item.description, item.section),
        **({"allOf": [{"$ref": f"#/$defs/{item.base.name}"}]} if item.base else {}),
        "properties": fields,
        "required": list(fields),  # The defaults come with "assignment".
    }


def _field(spec: Spec, item: Property) -> Schema:
    shape = item.shape
    default = _default(spec, item)
    schema = _schema(spec, shape)
    if default == "default=None" and not any(part.kind == "null" for part in shape.parts):
        schema = {"anyOf": [schema, {"type": "null"}]}
    schema["docstring"] = _docstring(item.description, item.section)
    if shape.kind == "map" and shape.parts[0].signature != "String":
        schema["key"] = shape.parts[0].name

    converter = ""
    if item.schema.get("x-takes") == "dates":
        converter = "converter=fields.task_time"
    elif shape.name in _CONVERTERS:
        optional = "optional_" if default == "default=None" else ""
        converter = f"converter=fields.{optional}{_CONVERTERS[shape.name]}"
    elif "TimeZoneId" in (part.name for part in shape.parts) and shape.kind == "union":
        converter = "converter=fields.zone_id"
    elif own := _own_converter(item):
        schema["takes"], schema["converted"] = own
        converter = f"converter=_to_{item.attribute}"
    if converter or default.startswith("factory="):
        schema["assignment"] = f"attrs.field({', '.join(filter(None, [default, converter]))})"
    elif default:
        schema["assignment"] = default.removeprefix("default=")
    return schema


def _own_converter(item: Property) -> tuple[str, str] | None:
    """What the converter of a collection takes, with `ITEM` for its items, and what it returns.

    Each has a function of its own, as type checkers do not follow a generic converter.
    """
    match item.schema.get("x-takes"), item.shape.kind:
        case "weekdays", _:
            days = "Several[ITEM | str] | ITEM | Weekday | WeekdayValue"
            return days, "fields.weekdays(value, NDay, Weekday)"
        case "months", _:
            return "Several[ITEM | int] | int", "fields.months(value)"
        case _, "set":
            return "Several[ITEM]", "fields.as_set(value)"
        case _, "list" if item.shape.parts[0].kind == "union":
            # `list` is invariant: without this, a type checker refuses a list of one member type.
            return "Iterable[ITEM]", "fields.as_list(value)"
    return None


def _default(spec: Spec, item: Property) -> str:
    """The argument of `attrs.field` that gives the default, if there is one."""
    shape, schema = item.shape, item.schema
    if "x-initial" in schema:
        return f"factory=fields.{schema['x-initial']}"
    may_be_empty = not (schema.get("minItems") or schema.get("minProperties"))
    if shape.kind in _FACTORIES and (may_be_empty or not item.required):
        return f"factory={_FACTORIES[shape.kind]}"
    if item.required:
        return ""
    if item.default is not None and shape.kind == "enum":
        return f"default={shape.name}.{item.default.upper().replace('-', '_')}"
    if item.default is not None and _CONVERTERS.get(shape.name) == "duration":
        return f"default=fields.duration({item.default!r})"
    return f"default={item.default!r}"


def _schema(spec: Spec, shape: Shape) -> Schema:
    parts = [_schema(spec, part) for part in shape.parts]
    match shape.kind:
        case "object":
            return {"$ref": f"#/$defs/{shape.name}"}
        case "opaque":
            return _imported("jscalendar._json.values.JsonObject")
        case "null":
            return {"type": "null"}
        case "list" | "set":
            return {"type": "array", "items": parts[0], "uniqueItems": shape.kind == "set"}
        case "map":
            return {"type": "object", "additionalProperties": parts[1]}
        case "union":
            return {"anyOf": parts}
        case "enum":
            path = f"jscalendar.model._enums.{shape.name}"
            closed = spec.enums[shape.name].closed
            plain = _imported(f"{path}Value") if closed else {"type": "string"}
            return {"anyOf": [_imported(path), plain]}
    if shape.name in _JSON_TYPES:
        return {"type": _JSON_TYPES[shape.name]}
    return _imported(f"jscalendar._values.types.{shape.name}")


def _imported(path: str) -> Schema:
    return {"type": "string", "customTypePath": path}


def _docstring(text: str, section: str | None = None) -> str:
    """The text of a docstring in a class body, wrapped and escaped."""
    if section:
        text = f"{text.removesuffix('.')} ({cite(section)})."
    text = text.replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
    lines = textwrap.wrap(text, _WIDTH - len('    """"""'), break_on_hyphens=False)
    return "\n".join(lines)
