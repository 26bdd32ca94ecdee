"""JSON values as Python holds them: their types, and how to copy, compare and show them."""

import json
from typing import Any, TypeAlias, TypeVar

JsonObject: TypeAlias = dict[str, Any]
"""A JSON object, as `json.loads` gives it."""

PatchObject: TypeAlias = dict[str, Any]
"""Changes to a JSON object: a new value, or `None` to remove one, by pointer (RFC 8984, 1.4.9)."""

LARGEST_INT = 2**53 - 1
"""The end of the integers that JSON holds exactly (RFC 7493, 2.2)."""

_T = TypeVar("_T")
_LONGEST_SHOWN = 60


def copy_json(value: _T) -> _T:
    """A deep copy."""
    result: Any = value
    if type(result) is dict:
        result = {key: copy_json(item) for key, item in result.items()}
    elif type(result) is list:
        result = [copy_json(item) for item in result]
    return result  # type: ignore[no-any-return]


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
