"""Gives the result of an operation the application's own class, where its argument had one."""

from typing import Any, TypeVar

import attrs

from jscalendar._object import Object
from jscalendar.model import Event, Group, Task

_T = TypeVar("_T", bound=Object)


def in_class_of(original: Object, result: _T) -> _T:
    """`result`, which was made from `original`, in its subclass. So too for a group's entries.

    What the subclass adds is taken over from `original`, as a shallow copy would.
    """
    if isinstance(original, Group) and isinstance(result, Group) and result.entries:
        own = {_identity(e): e for e in original.entries or () if type(e) not in (Event, Task)}
        if own:
            result.entries = [in_class_of(own.get(_identity(e), e), e) for e in result.entries]
    if type(original) is type(result) or not isinstance(original, type(result)):
        return result
    copy = object.__new__(type(original))
    # The state of any object: its `__dict__`, and its slots.
    state: Any = object.__getstate__(original)
    members, slots = state
    fields = {field.name: getattr(result, field.name) for field in attrs.fields(type(result))}
    for name, value in {**(members or {}), **slots, **fields}.items():
        object.__setattr__(copy, name, value)
    return copy


def built_as(cls: type[_T], item: Object) -> _T:
    """An object that was just read, as the subclass that the caller named."""
    if isinstance(item, cls):
        return item
    return cls(**{field.alias: getattr(item, field.name) for field in attrs.fields(type(item))})


def _identity(entry: Object) -> object:
    return (entry.uid, entry.recurrence_id) if isinstance(entry, Event | Task) else None
