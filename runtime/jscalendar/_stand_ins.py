"""What the slot of a field holds in place of a collection, until the field is first used.

Objects that were read share these values, so nothing may change one. With collections of their
own, a calendar would take over twice the memory, and the cycle collector longer to scan it.
"""

from collections.abc import Callable
from typing import Any, get_args, get_origin

import attrs

from jscalendar._json.values import JsonObject, copy_json


class SharedJson(JsonObject):
    """Stands in for a JSON object, such as the carrier that thousands of alerts have alike."""

    __slots__ = ()


_EMPTY: dict[object, Any] = {dict: {}, list: [], set: frozenset()}
_OWN: dict[type, Callable[[Any], Any]] = {frozenset: set, SharedJson: copy_json}


def empty_for(field: "attrs.Attribute[Any]") -> object:
    """What stands in for a field's empty collection. `None` if its default is no collection."""
    return _EMPTY.get(getattr(field.default, "factory", None))


def shared_class_for(field: "attrs.Attribute[Any]") -> type | None:
    """The class of which every value in the field's slot is a stand-in, if there is one."""
    if get_origin(field.type) is set:
        return frozenset
    return SharedJson if get_args(field.type) == (JsonObject, type(None)) else None


def has_stand_ins(field: "attrs.Attribute[Any]") -> bool:
    return shared_class_for(field) is not None or empty_for(field) is not None


def getter(slot: Any, field: "attrs.Attribute[Any]") -> Callable[[object], Any]:
    """Reads a slot, and first replaces a stand-in there with a collection of the object's own."""
    empty, shared = empty_for(field), shared_class_for(field)
    own: Any = _OWN[shared] if shared else type(empty)
    fetch, store = slot.__get__, slot.__set__

    def get(item: object) -> Any:
        if (value := fetch(item)) is empty:
            store(item, value := own())
        return value

    def get_shared(item: object) -> Any:
        if type(value := fetch(item)) is shared:
            store(item, value := own(value))
        return value

    return get_shared if shared else get
