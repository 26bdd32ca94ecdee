"""The bases of the generated classes and enums."""

from enum import StrEnum
from typing import Any

import attrs


@attrs.define(kw_only=True, repr=False, weakref_slot=True)
class Object:
    """A JSCalendar object of any type."""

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


def _is_set(field: "attrs.Attribute[Any]", value: object) -> bool:
    if isinstance(value, list | set | dict):
        return bool(value)
    return bool(value != field.default)
