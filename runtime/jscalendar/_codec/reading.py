"""The cattrs hooks that turn JSON values into typed objects. They check, and never coerce."""

import functools
import operator
from collections.abc import Callable
from contextvars import ContextVar
from datetime import datetime
from typing import Any, TypeAlias, get_args, get_origin

import cattrs

from jscalendar import model
from jscalendar._codec import shapes
from jscalendar._codec.shapes import Hook
from jscalendar._errors import Error, Problem, Report
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._object import Object
from jscalendar._values import times, types
from jscalendar._values.duration import Duration, parse_duration
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

DOCUMENT = functools.reduce(operator.or_, [getattr(model, name) for name in DOCUMENT_TYPES])

_Repairs: TypeAlias = list[tuple[str, str]]
"""Pointers with their messages."""

# A hook does not know where it is. It leaves its repairs here, and each hook above it puts one
# step before their pointers, so that sound data pays nothing for pointers.
_repairs: ContextVar[_Repairs] = ContextVar("repairs")


def read(kind: Any, value: Any, report: Report) -> Any:
    """The typed form of a JSON value. Repairs are reported once all of it has been read."""
    repairs: _Repairs = []
    token = _repairs.set(repairs)
    try:
        result = _hook(kind)(value)
    finally:
        _repairs.reset(token)
    for pointer, message in repairs:
        report(Problem(pointer, message))
    return result


def _repaired(message: str) -> None:
    _repairs.get().append(("", message))


def _take(repairs: _Repairs, prefix: str) -> _Repairs:
    """Empty `repairs`, and give them with `prefix` before each pointer."""
    taken = [(prefix + pointer, message) for pointer, message in repairs]
    repairs.clear()
    return taken


def _hook(kind: Any) -> Hook:
    # cattrs would pass the type as a second argument, which none of our hooks needs.
    hook: Any = _VALUES.get(kind) or _converter.get_structure_hook(kind)
    return hook  # type: ignore[no-any-return]


def _object(cls: type[Object]) -> Hook:
    type_name, members = cls.__name__, shapes.members(cls)
    is_open, build = shapes.is_open(cls), _builder(cls, members)
    required = frozenset(member.name for member in members if member.required)
    defaults = [None if member.is_collection else member.default for member in members]
    rows = {m.name: (at, m.plain, _hook(m.type), m.default) for at, m in enumerate(members)}

    def structure(value: Any) -> Object:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, f"an object of type {type_name}")
        repairs, found = _repairs.get(), []
        if value.get("@type") != type_name and not is_open:
            if "@type" in value:
                raise shapes.wrong_type(value["@type"], show(type_name))._under("/@type")
            found.append(("", f'"@type" is missing; reading this as {show(type_name)}'))
        fields, extra = defaults.copy(), {}
        explicit: tuple[str, ...] = ()
        try:
            for name, item in value.items():
                if name in rows:
                    at, plain, hook, default = rows[name]
                    if type(item) is not plain:
                        item = hook(item)
                        if repairs:
                            found += _take(repairs, pointer_to(name))
                    fields[at] = item
                    if item == default:
                        explicit += (members[at].attribute,)
                elif name != "@type":
                    extra[shapes.string(name)] = copy_json(item)
        except Error as error:
            raise error._under(pointer_to(name)) from None
        if not value.keys() >= required:
            name = next(m.name for m in members if m.required and m.name not in value)
            raise Error(f"{show(name)} is missing; every {type_name} needs it")
        if found:
            repairs += found
        return build(extra, explicit, *fields)

    return structure


def _builder(cls: type[Object], members: list[shapes.Member]) -> Callable[..., Object]:
    """Makes an object from `extra`, `_explicit` and its fields; `None` is an empty collection.

    The hooks have checked each value, and the converters of `cls` would take as long again. So
    this writes the slots, and is compiled as attrs compiles `__init__`: a loop is slower.
    """
    values = {"extra": "extra", "_explicit": "_explicit"}
    values |= {m.slot: f"{m.slot} or {m.default!r}" if m.is_collection else m.slot for m in members}
    steps = "".join(f"self.{slot} = {value}; " for slot, value in values.items())
    scope: dict[str, Any] = {"new": object.__new__, "cls": cls}
    exec(f"def build({', '.join(values)}): self = new(cls); {steps}return self", scope)
    return scope["build"]  # type: ignore[no-any-return]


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
                result = unknown(value)
                if name.capitalize() in PROPERTIES or name in PROPERTIES:
                    _repaired(f"{show(name)} is not {wanted}; this is kept, but ignored")
                return result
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
        result, repairs, found = [], _repairs.get(), []
        try:
            for item in value:
                result.append(hook(item))
                if repairs:
                    found += _take(repairs, pointer_to(len(result) - 1))
        except Error as error:
            raise error._under(pointer_to(len(result))) from None
        if found:
            repairs += found
        return result

    return structure


def _map(kind: Any) -> Hook:
    key_hook, item_hook = map(_hook, get_args(kind))

    def structure(value: Any) -> dict[Any, Any]:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, "an object")
        result, repairs, found = {}, _repairs.get(), []
        try:
            for name, item in value.items():
                if (key := key_hook(name)) in result:
                    raise Error("this key reads as the same value as an earlier one")
                result[key] = item_hook(item)
                if repairs:
                    found += _take(repairs, pointer_to(name))
        except Error as error:
            raise error._under(pointer_to(name)) from None
        if found:
            repairs += found
        return result

    return structure


def _set(kind: Any) -> Hook:
    hook = _hook(get_args(kind)[0])

    def structure(value: Any) -> set[Any]:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, "an object")
        result = set()
        try:
            for name, item in value.items():
                result.add(hook(name))
                if item is not True:
                    raise Error(
                        f"a member of a set must be true, not {show(item)}; or leave it out"
                    )
        except Error as error:
            raise error._under(pointer_to(name)) from None
        return result

    return structure


def _time(parse: Callable[[str], datetime], write: Callable[[datetime], str], end: str) -> Hook:
    length, separators, from_iso = 19 + len(end), "--T::" + end, datetime.fromisoformat

    def structure(value: Any) -> datetime:
        if not isinstance(value, str):
            raise shapes.wrong_type(value, "a date-time as a string")
        # The common form, as in `parse`: a calendar has three for each event, and a call is dear.
        if len(value) == length and value[4::3] == separators and value[11:13] < "24":
            try:
                return from_iso(value)
            except ValueError:
                pass
        moment = parse(value)
        if write(moment) != value:
            _repaired(f"reading {show(value)} as {show(write(moment))}")
        return moment

    return structure


def _duration(*, signed: bool) -> Hook:
    def structure(value: Any) -> Duration:
        if not isinstance(value, str):
            raise shapes.wrong_type(value, 'a duration such as "PT1H"')
        duration = parse_duration(value)
        if duration._text != value:
            _repaired(f"reading {show(value)} as {show(str(duration))}")
        return duration if signed or value[0] == "P" else shapes.unsigned(duration)

    return structure


# These stand apart from the converter, whose own hooks for them would coerce.
_VALUES: dict[Any, Hook] = {
    **shapes.CHECKS,
    types.LocalDateTime: _time(times.parse_local, times.format_local, ""),
    types.UTCDateTime: _time(times.parse_utc, times.format_utc, "Z"),
    types.SignedDuration: _duration(signed=True),
    Duration: _duration(signed=False),
}
_FACTORIES: list[tuple[Callable[[Any], bool], Any]] = [
    (shapes.is_object, _object),
    (shapes.is_choice, _choice),
    (shapes.is_enum, shapes.choice_of),
    (shapes.is_nullable, lambda kind: shapes.or_null(_hook(shapes.without_none(kind)))),
    (lambda kind: get_origin(kind) is list, _list),
    (lambda kind: get_origin(kind) is set, _set),
    (lambda kind: get_origin(kind) is dict, _map),
]
_converter = cattrs.BaseConverter()
for _predicate, _factory in _FACTORIES:
    _converter.register_structure_hook_factory(_predicate, _factory)
