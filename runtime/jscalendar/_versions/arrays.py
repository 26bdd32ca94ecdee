"""Patches that reach into arrays, which 2.0 allows and RFC 8984 does not."""

import re
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.pointer import join_key, split_key
from jscalendar._json.values import JsonObject, PatchObject, copy_json
from jscalendar._versions.tree import put


def whole_arrays(patch: PatchObject, item: JsonObject) -> PatchObject:
    """`patch`, replacing each array that it reaches into, as only 2.0 may (section 1.5.9).

    A key that 2.0 does not allow either stays, for `_patch` to refuse.
    """
    result: PatchObject = {}
    for key, new in patch.items():
        try:
            steps = split_key(key)
        except Error:
            steps = []
        found: Any = item
        depth = 0
        while depth < len(steps) - 1 and isinstance(found, dict):
            found, depth = found.get(steps[depth]), depth + 1
        array = join_key(*steps[:depth])
        if isinstance(found, list) and array not in patch:
            copy = result[array] if array in result else copy_json(found)
            if _set(copy, steps[depth:], copy_json(new)):
                result[array] = copy
                continue
        result[key] = new
    return result


def _set(target: Any, steps: list[str], new: Any) -> bool:
    """Patch a value in place, if the steps lead somewhere in it."""
    step, *rest = steps
    if isinstance(target, dict):
        if rest:
            return _set(target.get(step), rest, new)
        put(target, step, new)
        return True
    is_index = isinstance(target, list) and re.fullmatch(r"0|[1-9][0-9]{0,17}", step)
    if not is_index or int(step) >= len(target):
        return False
    if rest:
        return _set(target[int(step)], rest, new)
    if new is not None:
        target[int(step)] = new
    return new is not None
