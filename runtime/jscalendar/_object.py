"""The bases of the generated classes and enums."""

import copy
from collections.abc import Callable
from enum import StrEnum
from functools import partial
from operator import attrgetter
from typing import Any, TypeVar

import attrs

from jscalendar._fields import AFTER_ASSIGNMENT
from jscalendar._stand_ins import empty_for, getter, has_stand_ins, shared_class_for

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

    # The attributes that were spelled out in the JSON although they had their default. It is an
    # argument of `__init__` so that `attrs.evolve` passes it on: a null time zone is not none.
    _explicit: tuple[str, ...] = attrs.field(default=(), eq=False, repr=False, alias="_explicit")

    def __repr__(self) -> str:
        shown = [f"{name}={value!r}" for name, value in shown_fields(self)]
        return f"{type(self).__name__}({', '.join(shown)})"


class Choice(StrEnum):
    """A value of an enum. It equals its string in JSON."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


_CARRIED_AS = {
    "action": ("action",),
    "free_busy_status": ("transp", "x-microsoft-cdo-busystatus"),
    "priority": ("priority",),
    "sequence": ("sequence",),
    "status": ("status",),
}
"""The fields that keep their default where iCalendar has a value that they cannot hold."""

_PARAMETERS = frozenset(["participation_status", "expect_reply", "schedule_agent"])
"""The same for a participant, which cannot see what its item carries for it."""


def converts_on_assignment(cls: _C) -> _C:
    """Put a property in front of the slot of each field that has a converter or a stand-in.

    attrs would give the class a `__setattr__` instead. That slows down every other field too,
    and makes loading JSON take a quarter longer.
    """
    for field in attrs.fields(cls):
        if slot_name(field) != field.name and not field.inherited:
            slot = vars(cls)[field.name]
            setattr(cls, name := slot_name(field), slot)
            is_lazy = has_stand_ins(field)
            get = getter(slot, field) if is_lazy else attrgetter(name)
            assign = slot.__set__ if is_lazy else _noting(slot, field)
            assign = _converting(slot, field) if field.converter else assign
            setattr(cls, field.name, property(get, assign, slot.__delete__))
    _restore_without_converting(cls)
    _copy_without_filling(cls)
    _compare_without_filling(cls)
    return cls


def _restore_without_converting(cls: Any) -> None:
    """Let copies and pickles fill the slots: their values have been converted before."""
    slots = [(field.name, slot_name(field)) for field in attrs.fields(cls)]
    by_attribute = cls.__setstate__

    def restore(item: Object, state: dict[str, Any]) -> None:
        if type(item) is not cls:  # A subclass may have put something in front of a field.
            by_attribute(item, state)
            return
        for name, slot in slots:
            if name in state:
                setattr(item, slot, state[name])

    cls.__setstate__ = restore


def _copy_without_filling(cls: Any) -> None:
    """Let a deep copy share the stand-ins. Reading each field would replace them in both."""
    slots = [(slot_name(f), empty_for(f), shared_class_for(f)) for f in attrs.fields(cls)]

    def deep_copy(item: Object, memo: dict[int, Any]) -> Object:
        result: Object = object.__new__(cls)
        memo[id(item)] = result
        for slot, empty, shared in slots:
            value = getattr(item, slot)
            is_shared = value is empty or type(value) is shared
            setattr(result, slot, value if is_shared else copy.deepcopy(value, memo))
        return result

    def method(item: Object) -> object:
        if type(item) is cls:
            return partial(deep_copy, item)
        # A subclass may have more state. Without a method, it is copied in the usual way.
        return getattr(super(cls, item), "__deepcopy__", None)

    cls.__deepcopy__ = property(method)


def _compare_without_filling(cls: Any) -> None:
    """Let `==` read the slots. A stand-in equals what it stands for."""
    values = attrgetter(*[slot_name(field) for field in attrs.fields(cls) if field.eq])
    by_attribute = cls.__eq__

    def equals(item: Object, other: object) -> object:
        if type(item) is cls and type(other) is cls:
            return values(item) == values(other)
        return by_attribute(item, other)

    cls.__eq__ = equals


def is_open(cls: type[Object]) -> bool:
    """Whether the class stands for any unknown "@type", which it keeps in a field."""
    return "type" in attrs.fields_dict(cls)


def slot_name(field: "attrs.Attribute[Any]") -> str:
    """The attribute that reads and writes a field without its converter."""
    is_watched = field.converter or field.name in _CARRIED_AS or field.name in _PARAMETERS
    # Not just an underscore, as a subclass may have attributes of its own with such names.
    return f"_slot_{field.name}" if is_watched or has_stand_ins(field) else field.name


def _converting(slot: Any, field: "attrs.Attribute[Any]") -> Callable[[Object, Any], None]:
    convert: Any = field.converter
    store, default, finish = slot.__set__, field.default, AFTER_ASSIGNMENT.get(convert)

    def assign(item: Object, value: Any) -> None:
        store(item, value if value is default else convert(value))
        if finish:
            finish(item)

    return assign


def _noting(slot: Any, field: "attrs.Attribute[Any]") -> Callable[[Object, Any], None]:
    """A setter that has an assigned default spelled out, so that it beats a carried value."""
    names = [[name] for name in _CARRIED_AS.get(field.name, ())]
    store, raw = slot.__set__, slot_name(field)

    def may_be_carried(item: Any, value: Any) -> bool:
        if field.name in _PARAMETERS:
            return bool(getattr(item, field.name) == value == field.default)
        carried = item.icalendar.get("properties") if isinstance(item.icalendar, dict) else None
        carried = carried if isinstance(carried, list) else []
        return any(isinstance(prop, list) and prop[:1] in names for prop in carried)

    def assign(item: Any, value: Any) -> None:
        # While an object is being built or copied, the field has no value yet.
        is_edit = hasattr(item, raw)
        if is_edit and field.name not in item._explicit and may_be_carried(item, value):
            item._explicit += (field.name,)
        store(item, value)

    return assign


def shown_fields(item: Object) -> list[tuple[str, Any]]:
    """The fields that are set, the most specific class first: `start` says more than `uid`."""
    fields = sorted(attrs.fields(type(item)), key=lambda field: field.inherited)
    values = [(field, getattr(item, field.name)) for field in fields if field.repr]
    return [
        (field.name, value)
        for field, value in values
        if (value if isinstance(value, list | set | dict) else value != field.default)
    ]


converts_on_assignment(Object)
