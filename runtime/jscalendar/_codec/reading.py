"""The cattrs hooks that turn JSON values into typed objects. They check, and never coerce."""

import contextlib
import functools
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from datetime import datetime
from enum import StrEnum
from typing import Any, TypeAlias, Union, get_args

import cattrs

from jscalendar._codec import shapes
from jscalendar._codec.nulls import patch_without_nulls
from jscalendar._codec.shapes import Hook
from jscalendar._codec.sharing import shared
from jscalendar._errors import Error, Problem, Report
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._object import Object, is_open
from jscalendar._values import times, types
from jscalendar._values.duration import Duration, parse_duration
from jscalendar.model import Event, Task
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_Repairs: TypeAlias = list[tuple[str, str]]
"""Pointers with their messages."""

# A hook does not know where it is. It leaves its repairs here, and each hook above it puts one
# step before their pointers, so that sound data pays nothing for pointers.
_repairs: ContextVar[_Repairs] = ContextVar("repairs")

_MayLack: TypeAlias = Callable[[type, str], bool]
"""Whether an object of a class may be without a member that the RFC requires."""

_may_lack: ContextVar[_MayLack] = ContextVar("may_lack")

_USUAL = frozenset(
    {"created", "prodId", "method", "sequence", "title", "description", "keywords", "status"}
    | {"duration", "timeZone", "showWithoutTime", "freeBusyStatus", "locations"}
)
"""Most entries have no optional members but these, so the others need not be looked for."""


def read(kind: Any, value: Any, report: Report, may_lack: _MayLack) -> Any:
    """The typed form of a JSON value. Repairs are reported once all of it has been read."""
    repairs: _Repairs = []
    tokens = _repairs.set(repairs), _may_lack.set(may_lack)
    try:
        result = _hook(kind)(value)
    finally:
        _repairs.reset(tokens[0])
        _may_lack.reset(tokens[1])
    for pointer, message in repairs:
        report(Problem(pointer, message))
    return result


@contextlib.contextmanager
def sound_entries() -> Iterator[Callable[[JsonObject], Any]]:
    """Gives a function from an event or task to its object, or to `None` if it has any fault."""
    repairs: _Repairs = []
    hooks = {cls.__name__: _unrolled(cls) for cls in (Event, Task)}

    def attempt(value: JsonObject) -> Any:
        try:
            entry = hooks[value["@type"]](value)
            if not repairs:
                return entry
        except Error:
            pass
        repairs.clear()
        return None

    tokens = _repairs.set(repairs), _may_lack.set(lambda cls, name: False)
    try:
        yield attempt
    finally:
        _repairs.reset(tokens[0])
        _may_lack.reset(tokens[1])


def _repaired(message: str) -> None:
    _repairs.get().append(("", message))


def _take(repairs: _Repairs, prefix: str) -> _Repairs:
    """Empty `repairs`, and give them with `prefix` before each pointer."""
    taken = [(prefix + pointer, message) for pointer, message in repairs]
    repairs.clear()
    return taken


def _hook(kind: Any) -> Hook:
    return _VALUES.get(kind) or _converter.get_structure_hook(kind)


@functools.lru_cache(maxsize=256)
def _one_tuple(explicit: tuple[str, ...]) -> tuple[str, ...]:
    """One tuple for all the objects that spell out the same defaults."""
    return explicit


def _member_hook(member: shapes.Member) -> Hook:
    hook = _hook(member.type)
    return shared(hook, member.shared_class) if member.shared_class else hook


def _object(cls: type[Object]) -> Hook:
    type_name, members = cls.__name__, shapes.members(cls)
    any_type, build = is_open(cls), _builder(cls, members)
    required = frozenset(member.name for member in members if member.required)
    nullable = {member.name for member in members if shapes.shape_of(member.type) is None}
    defaults = [member.absent for member in members]
    rows = {m.name: (at, m.plain, _member_hook(m), m.default) for at, m in enumerate(members)}

    def structure(value: Any, _: Any = None) -> Object:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, f"an object of type {type_name}")
        repairs, found = _repairs.get(), []
        if value.get("@type") != type_name and not any_type:
            if value.get("@type") is not None:
                raise shapes.wrong_type(value["@type"], show(type_name))._under("/@type")
            found.append(("", f'"@type" is missing; reading this as {show(type_name)}'))
        fields, extra, nulls = defaults.copy(), {}, False
        explicit: tuple[str, ...] = ()
        try:
            for name, item in value.items():
                if name in rows:
                    at, plain, hook, default = rows[name]
                    if type(item) is not plain:
                        if item is None and name not in nullable:
                            nulls = True
                            continue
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
        if nulls or not value.keys() >= required:
            for name in sorted(required, key=list(rows).index):
                if value.get(name) is None and not _may_lack.get()(cls, name):
                    raise Error(f"{show(name)} is missing; every {type_name} needs it")
        repairs += found
        return build(extra or shapes.NO_EXTRA, explicit and _one_tuple(explicit), fields)

    return structure


def _builder(cls: type[Object], members: list[shapes.Member]) -> Callable[..., Object]:
    """Makes an object from `extra`, `_explicit` and what the slots of its fields hold.

    The hooks have checked each value, and the converters of `cls` would take as long again. So
    this writes the slots, and is compiled as attrs compiles `__init__`: a loop is slower.
    """
    slots = "".join(f"self.{member.slot}, " for member in members)
    scope: dict[str, Any] = {"new": object.__new__, "cls": cls}
    source = f"""def build(extra, explicit, fields):
  self = new(cls)
  self.{shapes.EXTRA}, self._explicit, [{slots}] = extra, explicit, fields
  return self"""
    exec(source, scope)
    return scope["build"]  # type: ignore[no-any-return]


@functools.cache
def _unrolled(cls: type[Object]) -> Hook:
    """The hook of `_object` without its loop, for the thousands of entries of a calendar.

    It raises for all that is unusual, and its errors do not say where.
    """
    members = shapes.members(cls)
    names = {"@type", *[member.name for member in members]}
    scope: dict[str, Any] = {
        "new": object.__new__,
        "cls": cls,
        "Error": Error,
        "no_extra": shapes.NO_EXTRA,
        "one_tuple": _one_tuple,
        "extra": lambda value: {
            shapes.string(k): copy_json(v) for k, v in value.items() if k not in names
        },
    }
    usual: list[str] = []
    others: list[str] = []
    no_others = []
    for n, m in enumerate(members):
        scope |= {f"hook{n}": _member_hook(m), f"default{n}": m.default, f"absent{n}": m.absent}
        converted = f"item if type(item) is {m.plain.__name__} else " if m.plain else ""
        absent = f"self.{m.slot} = absent{n}"
        same = "is" if m.default is None else "=="
        is_usual = m.required or m.name in _USUAL
        (usual if is_usual else others).extend(
            [
                f"if {m.name!r} in value:",
                f"  item, count = value[{m.name!r}], count + 1",
                f"  self.{m.slot} = item = {converted}hook{n}(item)",
                ""
                if m.required
                else f"  if item {same} default{n}: explicit += ({m.attribute!r},)",
                "else: raise Error('a member is missing')" if m.required else f"else: {absent}",
            ]
        )
        no_others += [] if is_usual else [absent]
    lines = [
        "def structure(value):",
        "self, explicit, count = new(cls), (), 1",
        *usual,
        f"if count == len(value): {'; '.join(no_others)}",
        "else:",
        *[f"  {line}" for line in others],
        f"self.{shapes.EXTRA} = no_extra if count == len(value) else extra(value)",
        "self._explicit = one_tuple(explicit)",
        "return self",
    ]
    exec("\n  ".join(lines), scope)
    return scope["structure"]  # type: ignore[no-any-return]


def _choice(kind: Any) -> Hook:
    classes = get_args(kind)
    known = {cls.__name__: _hook(cls) for cls in classes if not is_open(cls)}
    unknown = next((_hook(cls) for cls in classes if is_open(cls)), None)
    wanted = " or ".join(map(show, known))

    def structure(value: Any, _: Any = None) -> Any:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, f"an object of type {wanted}")
        name = value.get("@type")
        if name is None:
            name = _evident_type(value, list(known))
        if isinstance(name, str):
            if name in known:
                return known[name](value)
            # RFC 8984, 5.3.1: a document within a document is no unknown entry, but a wrong one.
            if unknown and not {name, *known} <= set(DOCUMENT_TYPES):
                result = unknown(value)
                if name.capitalize() in PROPERTIES or name in PROPERTIES:
                    _repaired(f"{show(name)} is not {wanted}; this is kept, but ignored")
                return result
        if name is None:
            raise Error(f'"@type" is missing; it must be {wanted}')
        raise Error(f"expected {wanted}, not {show(name)}", "/@type")

    return structure


def _evident_type(value: JsonObject, names: list[str]) -> str | None:
    """The one type that needs a member of `value` which none of the other types can have."""
    found = {
        name
        for name in names
        for member, spec in PROPERTIES[name].items()
        if spec.required and value.get(member) is not None
        if sum(member in PROPERTIES[other] for other in names) == 1
    }
    return found.pop() if len(found) == 1 else None


def _list(kind: Any) -> Hook:
    hook = _map(int, _hook(get_args(kind)[0]))

    def structure(value: Any, _: Any = None) -> list[Any]:
        if not isinstance(value, list):
            raise shapes.wrong_type(value, "an array")
        return list(hook(dict(enumerate(value))).values())

    return structure


def _map(key_hook: Hook, item_hook: Hook) -> Hook:
    def structure(value: Any, _: Any = None) -> dict[Any, Any]:
        if not isinstance(value, dict):
            raise shapes.wrong_type(value, "an object")
        result, repairs, found = {}, _repairs.get(), []
        try:
            for name, item in value.items():
                if item is None and type(name) is not int:  # An array has no absent items.
                    if item_hook is _patch:  # In 2016, this excluded an occurrence.
                        found.append((pointer_to(name), "null is no patch; leaving it out"))
                    continue
                if (key := key_hook(name)) in result:
                    raise Error("this key reads as the same value as an earlier one")
                result[key] = item_hook(item)
                if repairs:
                    found += _take(repairs, pointer_to(name))
        except Error as error:
            raise error._under(pointer_to(name)) from None
        repairs += found
        return result

    return structure


def _dict(kind: Any) -> Hook:
    key, item = get_args(kind)
    return _map(_hook(key), _patch if item == JsonObject else _hook(item))


def _patch(value: object) -> JsonObject:
    patch = patch_without_nulls(shapes.plain_object(value))
    _respell_stamps(patch, "")
    return patch


def _respell_stamps(node: JsonObject, pointer: str) -> None:
    """The values of a patch stay JSON, so no hook sees them. Those of vendors are not touched."""
    for key, item in node.items():
        if type(item) is dict and ":" not in key:
            _respell_stamps(item, pointer + pointer_to(key))
        is_stamp = type(item) is str and key.rpartition("/")[2] in _STAMPS and ":" not in key
        if is_stamp and (new := times.respelled(item, "Z")) != item:
            node[key] = new
            message = f"reading {show(item)} as {show(new)}"
            _repairs.get().append((pointer + pointer_to(key), message))


def _set(kind: Any) -> Hook:
    hook = _map(_hook(get_args(kind)[0]), _true)
    return lambda value, _=None: set(hook(value))


def _true(value: object) -> None:
    if value is not True:
        raise Error(f"a member of a set must be true, not {show(value)}; or leave it out")


def _time(parse: Callable[[str], datetime], write: Callable[[datetime], str], end: str) -> Hook:
    length, separators, from_iso = 19 + len(end), "--T::" + end, datetime.fromisoformat

    def structure(value: Any) -> datetime:
        if not isinstance(value, str):
            raise shapes.wrong_type(value, "a date-time as a string")
        # The common form, without the call of `parse`: an event has three of these.
        if len(value) == length and value[4::3] == separators and value[11:13] < "24":
            try:
                return from_iso(value)
            except ValueError:
                pass
        if write(moment := parse(times.respelled(value, end))) != value:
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


_STAMPS = {
    name
    for members in PROPERTIES.values()
    for name, spec in members.items()
    if spec.signature.startswith("UTCDateTime")
}
# These stand apart from the converter, whose own hooks for them would coerce.
_VALUES: dict[Any, Hook] = {
    **shapes.CHECKS,
    types.LocalDateTime: _time(times.parse_local, times.format_local, ""),
    types.UTCDateTime: _time(times.parse_utc, times.format_utc, "Z"),
    types.SignedDuration: _duration(signed=True),
    Duration: _duration(signed=False),
}
_FACTORIES: dict[Any, Callable[[Any], Hook]] = {
    Object: _object,
    Union: _choice,
    StrEnum: shapes.choice_of,
    None: lambda kind: shapes.or_null(_hook(shapes.without_none(kind))),
    list: _list,
    set: _set,
    dict: _dict,
}
_converter = cattrs.BaseConverter()
_converter.register_structure_hook_factory(
    lambda kind: shapes.shape_of(kind) in _FACTORIES,
    lambda kind: _FACTORIES[shapes.shape_of(kind)](kind),
)
