"""The cattrs hooks that turn typed objects into JSON values.

Fields can be set to anything, so these check types as the reading hooks do.
"""

import functools
from collections.abc import Callable
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any, Union, cast, get_args

import attrs
import cattrs

from jscalendar import _fields as fields
from jscalendar._codec import shapes
from jscalendar._codec.shapes import Hook
from jscalendar._errors import Error, LimitError
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, show
from jscalendar._object import Object
from jscalendar._values import times, types
from jscalendar._values.duration import Duration
from jscalendar.model._tables import PROPERTIES


def write(cls: type[Object], item: Object) -> JsonObject:
    try:
        return cast(JsonObject, _hook(cls)(item))
    except RecursionError:
        raise LimitError("a value nests too deeply to be written, or contains itself") from None


def _hook(kind: Any) -> Hook:
    return _VALUES.get(kind) or _converter.get_unstructure_hook(kind)


def _object(cls: type[Object]) -> Hook:
    type_name, members = cls.__name__, shapes.members(cls)
    hooks = [_hook(member.type) for member in members]
    writer = functools.cache(lambda is_subclass: _writer(type_name, members, hooks, is_subclass))

    @functools.lru_cache(maxsize=256)
    def unwritten(explicit: tuple[str, ...]) -> list[Any]:
        """The value of each field that need not be written."""
        return [attrs.NOTHING if m.attribute in explicit else m.absent for m in members]

    def unstructure(item: Any) -> JsonObject:
        is_subclass = type(item) is not cls
        if is_subclass and not isinstance(item, cls):
            raise Error(f"expected {type_name}, not {show(item)}")
        result: JsonObject = writer(is_subclass)(item, unwritten(item._explicit))
        if item.extra if is_subclass else item._slot_extra:
            result |= _extra(item.extra, type_name)
        return result

    return unstructure


_WRITER = """def write(item, unwritten):
  [{unwritten}] = unwritten
  result = {{"@type": {type_name!r}}}
  try:{members}
  except Error as error:
    raise error._under(pointer_to(name)) from None
  return result"""
_MEMBER = """
    if (value := item.{field}) is not unwritten{n}{comparison}:
      name = {name!r}
      result[name] = value if type(value) is plain{n} else hook{n}(value)"""


def _writer(
    type_name: str, members: list[shapes.Member], hooks: list[Hook], is_subclass: bool
) -> Hook:
    """Gives the members of an object that differ from their values in `unwritten`.

    It is compiled, as the hooks of cattrs are: most fields are empty, and a loop over them would
    take longer than writing the rest.
    """
    scope: dict[str, Any] = {"Error": Error, "pointer_to": pointer_to}
    lines = ""
    for n, (member, hook) in enumerate(zip(members, hooks, strict=True)):
        scope |= {f"plain{n}": member.plain, f"hook{n}": hook}
        # A subclass may put an attribute or a property of its own in front of a field.
        field = member.attribute if is_subclass else member.slot
        has_default = member.default is not None and not member.required
        comparison = f" and value != unwritten{n}" if has_default else ""
        lines += _MEMBER.format(n=n, name=member.name, field=field, comparison=comparison)
    unwritten = ", ".join(f"unwritten{n}" for n in range(len(members)))
    exec(_WRITER.format(unwritten=unwritten, type_name=type_name, members=lines or " pass"), scope)
    return cast(Hook, scope["write"])


def _extra(extra: object, type_name: str) -> JsonObject:
    result: JsonObject = shapes.plain_object(extra)
    for name in sorted(result.keys() & PROPERTIES[type_name].keys()):
        raise Error(f"{show(name)} is a standard member, and cannot be in extra", pointer_to(name))
    return result


def _choice(kind: Any) -> Hook:
    hooks = {cls: _hook(cls) for cls in get_args(kind)}

    def unstructure(item: Any) -> Any:
        if own := hooks.get(type(item)):
            return own(item)
        for cls, hook in hooks.items():
            if isinstance(item, cls):
                return hook(item)
        raise Error(f"expected {' or '.join(cls.__name__ for cls in hooks)}, not {show(item)}")

    return unstructure


def _enum(kind: Any) -> Hook:
    choose = shapes.choice_of(kind)
    enum = get_args(kind)[0]
    texts = {member: member.value for member in enum}
    return lambda value: texts[value] if type(value) is enum else str(choose(value))


def _list(kind: Any) -> Hook:
    hook = _hook(get_args(kind)[0])

    def unstructure(value: Any) -> list[Any]:
        if not isinstance(value, (list, tuple)):
            raise Error(f"expected a list, not {show(value)}")
        result = []
        try:
            for item in value:
                result.append(hook(item))
        except Error as error:
            raise error._under(pointer_to(len(result))) from None
        return result

    return unstructure


def _map(kind: Any) -> Hook:
    key_hook, item_hook = map(_hook, get_args(kind))

    def unstructure(value: Any) -> JsonObject:
        if not isinstance(value, dict):
            raise Error(f"expected a dict, not {show(value)}")
        result = {}
        try:
            for key, item in value.items():
                name = key  # The place of the error, if the key is wrong.
                name = key_hook(key)
                result[name] = item_hook(item)
        except Error as error:
            raise error._under(pointer_to(name)) from None
        return result

    return unstructure


def _set(kind: Any) -> Hook:
    hook = _hook(get_args(kind)[0])

    def unstructure(value: Any) -> JsonObject:
        if not isinstance(value, (set, frozenset)):
            raise Error(f"expected a set, not {show(value)}")
        # Sorted, so that the same object always gives the same text.
        return dict.fromkeys(sorted(map(hook, value)), True)

    return unstructure


def _utc_time(value: Any) -> str:
    in_utc = type(value) is datetime and value.tzinfo is UTC
    return times.format_utc(value if in_utc else fields.utc_time(value))


def _local_time(value: Any) -> str:
    is_naive = type(value) is datetime and value.tzinfo is None
    return times.format_local(value if is_naive else fields.local_time(value))


def _duration(value: Any) -> str:
    if type(value) is Duration and (text := str(value))[0] == "P":
        return text
    return str(shapes.unsigned(fields.duration(value)))


_VALUES: dict[Any, Hook] = {
    **shapes.CHECKS,
    types.LocalDateTime: _local_time,
    types.UTCDateTime: _utc_time,
    types.SignedDuration: lambda value: str(fields.duration(value)),
    Duration: _duration,
}
_FACTORIES: dict[Any, Callable[[Any], Hook]] = {
    Object: _object,
    Union: _choice,
    StrEnum: _enum,
    None: lambda kind: shapes.or_null(_hook(shapes.without_none(kind))),
    list: _list,
    set: _set,
    dict: _map,
}
_converter = cattrs.BaseConverter()
_converter.register_unstructure_hook_factory(
    lambda kind: shapes.shape_of(kind) in _FACTORIES,
    lambda kind: _FACTORIES[shapes.shape_of(kind)](kind),
)
