"""The cattrs hooks that turn JSON values into typed objects. They check, and never coerce."""

import functools
import operator
from collections.abc import Callable
from contextvars import ContextVar
from datetime import datetime
from typing import Any, get_args, get_origin

import attrs
import cattrs

from jscalendar import model
from jscalendar._codec import shapes
from jscalendar._codec.shapes import Hook
from jscalendar._errors import Error, Problem, Report
from jscalendar._json.pointer import pointer_to
from jscalendar._json.text import walk
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._object import Object
from jscalendar._values import times, types
from jscalendar._values.duration import Duration, parse_duration
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

DOCUMENT = functools.reduce(operator.or_, [getattr(model, name) for name in DOCUMENT_TYPES])


# A hook does not know where it is. It notes the value that it repaired, and `read` finds the
# place afterwards, so that sound data pays nothing for pointers.
_repairs: ContextVar[dict[int, str]] = ContextVar("repairs")


def read(kind: Any, value: Any, report: Report) -> Any:
    repairs: dict[int, str] = {}
    token = _repairs.set(repairs)
    try:
        result = _hook(kind)(value)
    finally:
        _repairs.reset(token)
    for pointer, node in walk(value) if repairs else ():
        if id(node) in repairs:
            report(Problem(pointer, repairs[id(node)]))
        for key in node if isinstance(node, dict) else ():
            if id(key) in repairs:
                report(Problem(pointer + pointer_to(key), repairs[id(key)]))
    return result


def _repaired(value: object, message: str) -> None:
    _repairs.get()[id(value)] = message


def _hook(kind: Any) -> Hook:
    # cattrs would pass the type as a second argument, which none of our hooks needs.
    hook: Any = _VALUES.get(kind) or _converter.get_structure_hook(kind)
    return hook  # type: ignore[no-any-return]


def _object(cls: type[Object]) -> Hook:
    type_name, members, blank = cls.__name__, shapes.members(cls), _blank(cls)
    required = [member.name for member in members if member.required]
    is_open = shapes.is_open(cls)
    row_of = {m.name: (m.attribute, m.plain, _hook(m.type), m.default) for m in members}.get

    def structure(value: Any) -> Object:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, f"an object of type {type_name}")
        if value.get("@type") != type_name and not is_open:
            _check_type(value, type_name)
        result = blank()
        explicit: tuple[str, ...] = ()
        try:
            for name, item in value.items():
                if row := row_of(name):
                    attribute, plain, hook, default = row
                    if type(item) is not plain:
                        item = hook(item)
                    setattr(result, attribute, item)
                    if item == default:
                        explicit += (attribute,)
                elif name != "@type":
                    result.extra[shapes.string(name)] = copy_json(item)
        except Error as error:
            raise error._under(pointer_to(name)) from None
        for name in required:
            if name not in value:
                raise Error(f"{show(name)} is missing; every {type_name} needs it")
        result._explicit = explicit
        result.__class__ = cls
        return result

    return structure


def _blank(cls: type[Object]) -> type[Object]:
    """A twin of `cls` that starts with its defaults, and takes any value unchecked.

    The hooks have checked each value, and the converters of `cls` would take as long again.
    Once it is filled, the object gets its real class.
    """
    absent = {member.attribute for member in shapes.members(cls) if member.required}

    def plain(_: type, fields: list["attrs.Attribute[Any]"]) -> list["attrs.Attribute[Any]"]:
        return [
            field.evolve(
                default=None if field.name in absent else field.default,
                converter=None,
                kw_only=False,
            )
            for field in fields
        ]

    define = attrs.define(
        field_transformer=plain, on_setattr=attrs.setters.NO_OP, eq=False, repr=False
    )
    return define(type(f"Blank{cls.__name__}", (cls,), {"__slots__": ()}))


def _check_type(value: JsonObject, type_name: str) -> None:
    if "@type" in value:
        raise shapes.wrong_type(value["@type"], show(type_name))._under("/@type")
    _repaired(value, f'"@type" is missing; reading this as {show(type_name)}')


def _choice(kind: Any) -> Hook:
    classes = get_args(kind)
    known = {cls.__name__: _hook(cls) for cls in classes if not shapes.is_open(cls)}
    unknown = next((_hook(cls) for cls in classes if shapes.is_open(cls)), None)
    wanted = " or ".join(map(show, known))

    def structure(value: Any) -> Any:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, f"an object of type {wanted}")
        name = value["@type"] if "@type" in value else _evident_type(value, list(known))
        if isinstance(name, str):
            if name in known:
                return known[name](value)
            # RFC 8984, 5.3.1: a document within a document is no unknown entry, but a wrong one.
            if unknown and not {name, *known} <= set(DOCUMENT_TYPES):
                if name.capitalize() in PROPERTIES or name in PROPERTIES:
                    _repaired(value, f"{show(name)} is not {wanted}; this is kept, but ignored")
                return unknown(value)
        if "@type" not in value:
            raise Error(f'"@type" is missing; it must be {wanted}')
        raise Error(f"expected {wanted}, not {show(name)}", "/@type")

    return structure


def _evident_type(value: JsonObject, names: list[str]) -> str | None:
    """The one type that needs a member of `value` which none of the other types can have."""
    found = {
        name
        for name in names
        for member, spec in PROPERTIES[name].items()
        if spec.required and member in value
        if sum(member in PROPERTIES[other] for other in names) == 1
    }
    return found.pop() if len(found) == 1 else None


def _list(kind: Any) -> Hook:
    hook = _hook(get_args(kind)[0])

    def structure(value: Any) -> list[Any]:
        if not isinstance(value, list):
            raise shapes.wrong_type(value, "an array")
        return shapes.each(hook, value)

    return structure


def _map(key_hook: Hook, item_hook: Hook) -> Hook:
    def structure(value: Any) -> dict[Any, Any]:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, "an object")
        result = {}
        try:
            for name, item in value.items():
                if (key := key_hook(name)) in result:
                    raise Error("this key reads as the same value as an earlier one")
                result[key] = item_hook(item)
        except Error as error:
            raise error._under(pointer_to(name)) from None
        return result

    return structure


def _set(kind: Any) -> Hook:
    hook = _map(_hook(get_args(kind)[0]), _true)
    return lambda value: set(hook(value))


def _true(value: object) -> None:
    if value is not True:
        raise Error(f"a member of a set must be true, not {show(value)}; or leave it out")


def _time(parse: Callable[[str], datetime], write: Callable[[datetime], str]) -> Hook:
    def structure(value: Any) -> datetime:
        if not isinstance(value, str):
            raise shapes.wrong_type(value, "a date-time as a string")
        moment = parse(value)
        # Only a fraction or a leap second can come back changed.
        if (len(value) > 20 or value[17] == "6") and write(moment) != value:
            _repaired(value, f"reading {show(value)} as {show(write(moment))}")
        return moment

    return structure


def _signed_duration(value: Any) -> Duration:
    if not isinstance(value, str):
        raise shapes.wrong_type(value, 'a duration such as "PT1H"')
    duration = parse_duration(value)
    if str(duration) != value:
        _repaired(value, f"reading {show(value)} as {show(str(duration))}")
    return duration


def _duration(value: Any) -> Duration:
    duration = _signed_duration(value)
    return duration if value[0] == "P" else shapes.unsigned(duration)


# These stand apart from the converter, whose own hooks for them would coerce.
_VALUES: dict[Any, Hook] = {
    **shapes.CHECKS,
    types.LocalDateTime: _time(times.parse_local, times.format_local),
    types.UTCDateTime: _time(times.parse_utc, times.format_utc),
    types.SignedDuration: _signed_duration,
    Duration: _duration,
}
_FACTORIES: list[tuple[Callable[[Any], bool], Any]] = [
    (shapes.is_object, _object),
    (shapes.is_choice, _choice),
    (shapes.is_enum, shapes.choice_of),
    (shapes.is_nullable, lambda kind: shapes.or_null(_hook(shapes.without_none(kind)))),
    (lambda kind: get_origin(kind) is list, _list),
    (lambda kind: get_origin(kind) is set, _set),
    (lambda kind: get_origin(kind) is dict, lambda kind: _map(*map(_hook, get_args(kind)))),
]
_converter = cattrs.BaseConverter()
for _predicate, _factory in _FACTORIES:
    _converter.register_structure_hook_factory(_predicate, _factory)
