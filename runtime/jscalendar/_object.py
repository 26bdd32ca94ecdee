"""The bases of the generated classes and enums."""

from collections.abc import Callable
from enum import StrEnum
from operator import attrgetter
from typing import Any, TypeVar

import attrs

_C = TypeVar("_C", bound=type)


@attrs.define(kw_only=True, repr=False, weakref_slot=True)
class Object:
    """A JSCalendar object of any type: the base of `Event`, `Participant` and all the others.

    Each is an attrs class that takes keyword arguments, can be changed, and compares by value.
    Its attributes are the members of RFC 8984 in snake case.

    Args:
        extra: The members that have no attribute, by their names in JSON.

    Example:
        >>> room = jsc.Location(name="Hall", extra={"example.com:seats": 80})
        >>> jsc.to_dict(room)
        {'@type': 'Location', 'name': 'Hall', 'example.com:seats': 80}
    """

    extra: dict[str, Any] = attrs.field(factory=dict)
    """The members that have no attribute, such as a vendor's, as JSON."""

    # The attributes that were spelled out in the JSON although they held their default.
    _explicit: tuple[str, ...] = attrs.field(default=(), init=False, eq=False)

    def __repr__(self) -> str:
        # The most specific class first, as `start` says more than `uid`.
        fields = sorted(attrs.fields(type(self)), key=lambda field: field.inherited)
        values = [(field, getattr(self, field.name)) for field in fields if field.init]
        shown = [f"{field.name}={value!r}" for field, value in values if _is_set(field, value)]
        return f"{type(self).__name__}({', '.join(shown)})"


class Choice(StrEnum):
    """A value of an enum. It equals its string in JSON."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


def converts_on_assignment(cls: _C) -> _C:
    """Make each field with a converter a property that runs it, in front of the field's slot.

    attrs would give the class a `__setattr__` instead. That slows down every other field too,
    and makes loading JSON take a quarter longer.
    """
    for field in attrs.fields(cls):
        if field.converter and not field.inherited:
            slot = vars(cls)[field.name]
            setattr(cls, name := slot_name(field), slot)
            setattr(cls, field.name, property(attrgetter(name), _setter(slot, field.converter)))
    return cls


def slot_name(field: "attrs.Attribute[Any]") -> str:
    """The attribute that reads and writes a field without its converter."""
    return f"_{field.name}" if field.converter else field.name


def _setter(slot: Any, convert: Callable[[Any], Any]) -> Callable[[Object, Any], None]:
    store = slot.__set__
    return lambda item, value: store(item, convert(value))


def _is_set(field: "attrs.Attribute[Any]", value: object) -> bool:
    if isinstance(value, list | set | dict):
        return bool(value)
    return bool(value != field.default)
