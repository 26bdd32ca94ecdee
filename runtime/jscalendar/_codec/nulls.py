"""Null for an absent member in the values of a patch, which stay JSON in the model."""

import functools
import re
from typing import Any

from jscalendar._json.pointer import unescape
from jscalendar._json.values import PatchObject
from jscalendar.model._tables import PROPERTIES

# An override patches an event or a task.
_ITEM = "Event|Task"


def patch_without_nulls(patch: PatchObject) -> PatchObject:
    """A patch whose values are as reading them would leave them. Its own nulls remove, and stay."""
    return {
        key: _without_nulls(value, _signature_at(key)) if isinstance(value, dict | list) else value
        for key, value in patch.items()
    }


def _signature_at(key: str) -> str:
    signature = _ITEM
    for step in key.split("/"):
        signature = _signature_in(signature, unescape(step))
    return signature


@functools.lru_cache(maxsize=1024)
def _signature_in(signature: str, name: str) -> str:
    """The type (RFC 8984, 1.3) of a member of a value of the type `signature`; empty if unknown."""
    if match := re.fullmatch(r"\w+\[(.+)\]", signature):
        return match[1]
    members = [PROPERTIES[kind].get(name) for kind in signature.split("|") if kind in PROPERTIES]
    return next((member.signature for member in members if member), "")


def _without_nulls(value: Any, signature: str) -> Any:
    if isinstance(value, list) and signature.endswith("[]"):
        return [_without_nulls(item, signature[:-2]) for item in value]
    if not (isinstance(value, dict) and signature):
        return value
    types = {name: _signature_in(signature, name) for name in value}
    return {
        name: _without_nulls(item, types[name])
        for name, item in value.items()
        if item is not None or not types[name] or types[name].endswith("|null")
    }
