"""The part of a localization that still applies after an override has removed something."""

from typing import Any

from jscalendar._values.json import JsonObject, PatchObject
from jscalendar._values.pointer import split_key


def within_reach(patch: PatchObject, value: JsonObject) -> PatchObject:
    """`patch`, less the keys that lead through a member which `value` lacks."""
    return {key: new for key, new in patch.items() if _has_parent(key, value)}


def _has_parent(key: str, value: Any) -> bool:
    for step in split_key(key)[:-1]:
        value = value.get(step) if isinstance(value, dict) else None
    return value is not None
