"""The cattrs hooks that turn typed objects into JSON values.

Fields can be set to anything, so these check types as the reading hooks do.
"""

import functools
import itertools
import operator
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
    slots_of = operator.attrgetter(*[member.slot for member in members], "extra")
    # A subclass may put an attribute or a property of its own in front of a field.
    fields_of = operator.attrgetter(*[member.attribute for member in members], "extra")
    table = [(index, m.name, m.plain, _hook(m.type)) for index, m in enumerate(members)]

    @functools.lru_cache(maxsize=256)
    def unwritten(explicit: tuple[str, ...]) -> list[Any]:
        """The value of each field that need not be written."""
        return [attrs.NOTHING if m.attribute in explicit else m.default for m in members]

    def unstructure(item: Any) -> JsonObject:
        if type(item) is cls:
            values = slots_of(item)
        elif isinstance(item, cls):
            values = fields_of(item)
        else:
            raise Error(f"expected {type_name}, not {show(item)}")
        result = {"@type": type_name}
        is_set = map(operator.ne, values, unwritten(item._explicit))
        try:
            for index, name, plain, hook in itertools.compress(table, is_set):
                value = values[index]
                result[name] = value if type(value) is plain else hook(value)
        except Error as error:
            raise error._under(pointer_to(name)) from None
        if item.extra:
            result |= _extra(item.extra, type_name)
        return result

    return unstructure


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
        if not isinstance(value, list | tuple):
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
        if not isinstance(value, set | frozenset):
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
    return str(shapes.unsigned(value if type(value) is Duration else fields.duration(value)))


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
