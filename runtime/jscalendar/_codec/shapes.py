"""What reading and writing both need to know of the generated classes and their fields."""

import re
import types
from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple, TypeAlias, Union, get_args, get_origin

import attrs

from jscalendar._errors import Error
from jscalendar._json.values import LARGEST_INT, JsonObject, copy_json, show
from jscalendar._missing import missing
from jscalendar._object import Object, slot_name
from jscalendar._stand_ins import empty_for, shared_class_for
from jscalendar._values.duration import Duration
from jscalendar._values.types import Id, Int, UnsignedInt
from jscalendar.model._tables import ID_PATTERN, PROPERTIES

Hook: TypeAlias = Callable[..., Any]
"""Takes a value. cattrs also passes a structure hook the type, which ours know already."""

EXTRA = slot_name(attrs.fields(Object).extra)
NO_EXTRA = empty_for(attrs.fields(Object).extra)

_is_id = re.compile(ID_PATTERN).fullmatch


class Member(NamedTuple):
    """A member of a JSON object, and the field that holds it."""

    name: str
    attribute: str
    slot: str
    """The attribute that skips the field's converter."""

    type: Any
    """The type of the field, less a `None` that only stands for absence."""

    required: bool
    default: Any
    """What the field holds when the member is absent."""

    absent: Any
    """The same for its slot. All objects share this, so for a collection it is a stand-in."""

    shared_class: type | None
    """The class of the stand-ins for its other values, if it has any."""

    @property
    def plain(self) -> type | None:
        """The type if its values need no hook: a string or a boolean is the same in JSON."""
        kind = without_none(self.type) if shape_of(self.type) is None else self.type
        return kind if kind in (str, bool) else None


def members(cls: type[Object]) -> list[Member]:
    """The members of a class in the order to write them: the short ones first."""
    fields, result = attrs.fields_dict(cls), []
    for name, spec in PROPERTIES[cls.__name__].items():
        if (field := fields.get(spec.attribute)) is None:
            continue
        kind: Any = field.type
        if types.NoneType in get_args(kind) and not spec.signature.endswith("|null"):
            kind = without_none(kind)
        default: Any = missing(name) if spec.required else field.default
        absent = default
        if hasattr(default, "factory"):
            default, absent = default.factory(), empty_for(field)
        names = name, field.name, slot_name(field)
        result.append(Member(*names, kind, spec.required, default, absent, shared_class_for(field)))
    return sorted(result, key=lambda member: get_origin(member.type) in (list, set, dict))


def is_object(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Object)


def is_union(kind: Any) -> bool:
    return get_origin(kind) in (Union, types.UnionType)


def shape_of(kind: Any) -> Any:
    """What a type is built as. Each direction has one factory of hooks for each shape.

    That is `Object`, `list`, `set` or `dict`; `Union` for classes that "@type" tells apart;
    `StrEnum` for an enum with its plain strings; or `None` for a type that allows null.
    """
    if not is_union(kind):
        return Object if is_object(kind) else get_origin(kind) or kind
    parts = get_args(kind)
    return None if types.NoneType in parts else Union if is_object(parts[0]) else StrEnum


def without_none(kind: Any) -> Any:
    return Union[tuple(part for part in get_args(kind) if part is not types.NoneType)]  # noqa: UP007


def or_null(hook: Hook) -> Hook:
    return lambda value, _=None: None if value is None else hook(value)


def wrong_type(value: object, wanted: str) -> Error:
    advice = "; leave the member out instead" if value is None else ""
    return Error(f"expected {wanted}, not {show(value)}{advice}")


def string(value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(value, "a string")
    return value if type(value) is str else copy_json(value)


def boolean(value: object) -> bool:
    if not isinstance(value, bool):
        raise wrong_type(value, "true or false")
    return value


def number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise wrong_type(value, "a number")
    return copy_json(value)


def integer_from(lowest: int) -> Callable[[Any], int]:
    def integer(value: object) -> int:
        if type(value) is not int:
            # JSON does not tell 1.0 from 1.
            if isinstance(value, bool) or not isinstance(value, int | float) or value % 1 != 0:
                raise wrong_type(value, "an integer")
            value = int(value)
        if lowest <= value <= LARGEST_INT:
            return value
        raise Error(f"{show(value)} is not between {lowest} and {LARGEST_INT}")

    return integer


def identifier(value: object) -> str:
    text = value if type(value) is str else string(value)
    if not _is_id(text):
        raise Error(f'{show(text)} is not an Id; use 1 to 255 ASCII letters, digits, "-" or "_"')
    return text


def unsigned(duration: Duration) -> Duration:
    if str(duration)[0] != "P":
        raise Error(f"{show(str(duration))} has a sign, which this duration may not have")
    return duration


def choice_of(kind: Any) -> Callable[[object], str]:
    """Gives the member of an enum for a string, or the string itself if the enum is open."""
    enum, rest = get_args(kind)
    known: dict[str, str] = {member.value: member for member in enum}

    def choose(value: object, _: Any = None) -> str:
        if isinstance(value, str) and value in known:
            return known[value]
        if rest is not str:
            raise Error(f"{show(value)} is not one of {', '.join(map(show, known))}")
        return string(value)

    return choose


def plain_object(value: object) -> Any:
    if not isinstance(value, dict):
        raise wrong_type(value, "an object")
    return copy_json(value)


CHECKS: dict[Any, Callable[[Any], Any]] = {
    str: string,
    bool: boolean,
    float: number,
    Int: integer_from(-LARGEST_INT),
    UnsignedInt: integer_from(0),
    Id: identifier,
    JsonObject: plain_object,
}
"""The types whose values are the same in JSON and in Python, each with its check."""
