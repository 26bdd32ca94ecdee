"""What a partial object has in place of a member that it needs, but was not given."""

import functools
from typing import Any, NoReturn

from jscalendar._errors import Error


class _NoAttribute(Error, AttributeError):
    """Also an `AttributeError`, so that `hasattr` and `copy` go on working."""


class Missing:
    """It is false, and is never written. Using it as a value raises an `Error` that says so."""

    __slots__ = ("_name",)

    def __init__(self, name: str) -> None:
        self._name = name

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "<missing>"

    def __reduce__(self) -> tuple[Any, ...]:
        return missing, (self._name,)

    def __getattr__(self, attribute: str) -> NoReturn:
        raise _NoAttribute(lack_of(self._name).message)

    def __format__(self, spec: str) -> str:
        return self._refuse() if spec else repr(self)

    def _refuse(self, *_: object) -> NoReturn:
        raise lack_of(self._name)

    __add__ = __radd__ = __sub__ = __rsub__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __iter__ = __len__ = __getitem__ = _refuse


@functools.cache
def missing(name: str) -> Any:
    """The one `Missing` of a member. Fields have their usual types, so this passes for any."""
    return Missing(name)


def lack_of(name: str, pointer: str = "") -> Error:
    """The error of an operation that needs a member which the object at `pointer` lacks."""
    return Error(f'"{name}" is needed, but this partial object lacks it; fetch or set it', pointer)
