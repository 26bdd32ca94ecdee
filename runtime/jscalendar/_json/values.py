"""JSON values as Python holds them: their types, and how to copy, compare and show them."""

import json
import math
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from jscalendar._errors import Error
from jscalendar._json.pointer import pointer_to

_KINDS: dict[type, str] = {str: "a string", list: "an array", dict: "an object"}

JsonObject: TypeAlias = dict[str, Any]
"""A JSON object, as `json.loads` gives it."""

PatchObject: TypeAlias = dict[str, Any]
"""Changes to a JSON object: a new value, or `None` to remove one, by pointer (RFC 8984, 1.4.9)."""

LARGEST_INT = 2**53 - 1
"""The end of the integers that JSON holds exactly (RFC 7493, 2.2)."""

_T = TypeVar("_T")
_LONGEST_SHOWN = 60


def json_scalar(value: object) -> Any:
    """A string, number, boolean or null in the very class that `json.loads` gives, or an error."""
    if value is None or type(value) is bool:
        return value
    if isinstance(value, str):
        # Not `str(value)`, which for a member of `class Kind(str, Enum)` is its name.
        return str.__str__(value)
    if isinstance(value, int):
        if value.bit_length() > 1024:
            raise Error("this number is too large for JSON")
        return int(value)
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    raise Error(f"{show(value)} is not JSON; patches and extra members hold plain JSON values")


def copy_json(
    value: _T, scalar: Callable[[Any], Any] = json_scalar, *, skip_keys: bool = False
) -> _T:
    """A deep copy in the very classes that `json.loads` gives. An `Error` points into `value`.

    Args:
        scalar: Copies all that is no `dict`, `list` or plain `str`.
        skip_keys: Leave out a member whose name is no string, instead of raising.
    """
    result: Any
    if isinstance(value, dict):
        result = {}
        for key, item in value.items():
            if type(key) is not str:
                if isinstance(key, str):
                    key = str.__str__(key)
                elif skip_keys:
                    continue
                else:
                    raise Error(f"the name of a member must be a string, not {show(key)}")
            try:
                result[key] = (
                    item if type(item) is str else copy_json(item, scalar, skip_keys=skip_keys)
                )
            except Error as error:
                raise error._under(pointer_to(key)) from None
    elif isinstance(value, list):
        result = []
        try:
            for item in value:
                result.append(
                    item if type(item) is str else copy_json(item, scalar, skip_keys=skip_keys)
                )
        except Error as error:
            raise error._under(pointer_to(len(result))) from None
    else:
        result = scalar(value)
    return result  # type: ignore[no-any-return]


def weight_of(value: Any) -> int:
    """A measure of the work on a value: 1 for each value in it, and more for a long string."""
    if isinstance(value, dict):
        return 1 + sum(map(weight_of, value.values()))
    if isinstance(value, list):
        return 1 + sum(map(weight_of, value))
    return 1 + len(value) // 32 if isinstance(value, str) else 1


def same_json(left: Any, right: Any) -> bool:
    """Equality as JSON has it. Unlike `==`, it tells `true` from 1."""
    if isinstance(left, dict):
        return (
            isinstance(right, dict)
            and left.keys() == right.keys()
            and all(same_json(item, right[key]) for key, item in left.items())
        )
    if isinstance(left, list):
        return (
            isinstance(right, list) and len(left) == len(right) and all(map(same_json, left, right))
        )
    return bool(left == right) and isinstance(left, bool) == isinstance(right, bool)


def show(value: object) -> str:
    """A value as a message names it: short, on one line, and safe to print."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list):
        return "an array"
    if isinstance(value, str):
        cut = value[:_LONGEST_SHOWN] + "..." if len(value) > _LONGEST_SHOWN else value
        return json.dumps(cut, ensure_ascii=not cut.isprintable())
    if isinstance(value, int) and value.bit_length() > 128:
        return "a very large number"
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    return f"a Python {type(value).__name__}"


def expect(value: object, kind: type[_T]) -> _T:
    """A value that has to be a string, an array or an object."""
    if not isinstance(value, kind):
        raise Error(f"expected {_KINDS[kind]}, not {show(value)}")
    return value


def read_at(path: str | int, read: Callable[..., _T], *arguments: Any) -> _T:
    """What a function makes of the value at `path`. The pointer of its error is put below that."""
    try:
        return read(*arguments)
    except Error as error:
        raise error._under(f"/{path}") from None
