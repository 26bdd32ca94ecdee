"""An object as a patch leaves it, without a copy.

A series may have thousands of overrides and thousands of participants. To check each override in
the time that its own size warrants, the checks look only at what it changed.
"""

import functools
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, TypeAlias, TypeVar

Members: TypeAlias = Mapping[str, Any]
"""A JSON object, patched or not."""

Memo: TypeAlias = dict[Hashable, tuple[Members, Any]]

_T = TypeVar("_T")


class Patched(Mapping[str, Any]):
    """`base` with some members set, patched in turn, or removed by `None`."""

    def __init__(self, base: Members, memo: Memo) -> None:
        self.base = base
        self.changes: dict[str, Any] = {}
        self.memo = memo
        """What is known of the bases, shared between all patches of one object."""

    def change(self, steps: list[str], value: Any) -> None:
        """Apply one patch that meets rules 1 to 3 of RFC 8984, 1.4.9, before any reading."""
        target = self
        for step in steps[:-1]:
            if step not in target.changes:
                target.changes[step] = Patched(target.base[step], self.memo)
            target = target.changes[step]
        target.changes[steps[-1]] = value

    def of_base(self, compute: Callable[[Members], _T]) -> _T:
        """`compute(self.base)`, done once for all patches."""
        key = (compute, id(self.base))
        if key not in self.memo:
            # Holding the base keeps its id from being reused.
            self.memo[key] = (self.base, compute(self.base))
        result: _T = self.memo[key][1]
        return result

    def __getitem__(self, name: str) -> Any:
        if name not in self.changes:
            return self.base[name]
        if self.changes[name] is None:
            raise KeyError(name)
        return self.changes[name]

    def __iter__(self) -> Iterator[str]:
        yield from changed(self)
        yield from (name for name in self.base if name not in self.changes)

    def __len__(self) -> int:
        return self._size

    @functools.cached_property
    def _size(self) -> int:
        growth = sum((new is not None) - (name in self.base) for name, new in self.changes.items())
        return len(self.base) + growth


OBJECT = (dict, Patched)
"""The classes of a JSON object, for `isinstance`."""


def changed(value: object) -> Members:
    """The members that need a look: those that a patch set, or else all. None in a non-object."""
    if type(value) is Patched:
        return {name: new for name, new in value.changes.items() if new is not None}
    return value if type(value) is dict else {}


def members_of(value: Members, name: str) -> Members:
    """The object in a member. Empty if there is none, or if the schema has refused what is."""
    found = value.get(name)
    return found if isinstance(found, OBJECT) else {}
