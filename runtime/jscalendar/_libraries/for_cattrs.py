"""Our classes on an application's cattrs converter.

Within an object, our own hooks do the work. The converter's would write a time, a set or an enum
as its preset does, and not as JSCalendar does.
"""

import types
from typing import Any, get_args

import cattrs
from cattrs.errors import (
    AttributeValidationNote,
    ClassValidationError,
    IterableValidationError,
    IterableValidationNote,
)

from jscalendar import _fields as fields
from jscalendar._codec import class_name, shapes
from jscalendar._errors import Error, reporter
from jscalendar._io.writing import to_dict
from jscalendar._json.values import show
from jscalendar._libraries.values import read_as, steps_to
from jscalendar._object import Object, is_open
from jscalendar._values.duration import Duration
from jscalendar._versions.recognise import DRAFT_TYPES


def configure(converter: cattrs.BaseConverter) -> None:
    def structure(value: Any, kind: Any) -> Any:
        if value is None and types.NoneType in get_args(kind):
            return None
        try:
            return read_as(_class_for(value, kind), value, reporter(None, strict=False))
        except Error as error:
            if converter.detailed_validation:
                raise _placed(error, value, kind) from None
            raise

    converter.register_structure_hook_func(_is_ours, structure)
    converter.register_unstructure_hook_func(_is_ours, shapes.or_null(to_dict))
    converter.register_unstructure_hook_func(lambda kind: kind is Object, to_dict)
    converter.register_structure_hook(Duration, lambda value, _: fields.duration(value))
    converter.register_unstructure_hook(Duration, str)


def _classes(kind: Any) -> list[Any]:
    parts = get_args(kind) if shapes.is_union(kind) else [kind]
    return [part for part in parts if part is not types.NoneType]


def _is_ours(kind: Any) -> bool:
    """Whether this is a class of the model, or a union of them, with or without `None`."""
    classes = _classes(kind)
    return bool(classes) and all(shapes.is_object(cls) and class_name(cls) for cls in classes)


def _class_for(value: Any, kind: Any) -> Any:
    """The member of a union that "@type" names."""
    classes = _classes(kind)
    if len(classes) == 1 or not isinstance(value, dict):
        return classes[0]
    named = {class_name(cls): cls for cls in classes if not is_open(cls)}
    name = value.get("@type")
    if isinstance(name, str):
        if found := named.get(DRAFT_TYPES.get(name, name)):
            return found
        if unknown := next(filter(is_open, classes), None):
            return unknown
    raise Error(f"expected {' or '.join(map(show, named))}, not {show(name)}", "/@type")


def _placed(error: Error, value: Any, kind: Any) -> Exception:
    """The error within one group for each step of its pointer, as cattrs' own hooks raise it."""
    result: Exception = error
    for step in reversed(steps_to(error, value)[0]):
        # No type: `transform_error` would claim that it was expected, where a value is at fault.
        untold: Any = None
        if isinstance(step, int):
            result.add_note(IterableValidationNote(f"Structuring index {step}", step, untold))
            result = IterableValidationError("While structuring JSCalendar", [result], kind)
        else:
            result.add_note(AttributeValidationNote(f"Structuring member {step}", step, untold))
            result = ClassValidationError("While structuring JSCalendar", [result], kind)
    if result is error:
        return ClassValidationError("While structuring JSCalendar", [error], kind)
    return result
