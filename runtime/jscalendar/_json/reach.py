"""What the keys of a patch reach in a value that may lack it, as after an override."""

from typing import Any

from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject, PatchObject


def within_reach(patch: PatchObject, value: JsonObject) -> PatchObject:
    """`patch`, less the keys that lead through a member which `value` lacks."""
    return {key: new for key, new in patch.items() if _at(value, split_key(key)[:-1]) is not None}


def value_at(value: JsonObject, key: str) -> Any:
    """What the key of a patch points to, or `None`."""
    return _at(value, split_key(key))


def _at(value: Any, steps: list[str]) -> Any:
    for step in steps:
        value = value.get(step) if isinstance(value, dict) else None
    return value
