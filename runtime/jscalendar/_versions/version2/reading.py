"""From JSCalendar 2.0 to RFC 8984."""

import re
from typing import Any

from jscalendar import _patch
from jscalendar._errors import Error, PatchError
from jscalendar._limits import Limits
from jscalendar._values.json import JsonObject, PatchObject, copy_json
from jscalendar._values.pointer import join_key, split_key
from jscalendar._versions.patches import Patches
from jscalendar._versions.tree import Place, objects_in, put
from jscalendar._versions.version2 import schema
from jscalendar._versions.version2.items import read_item
from jscalendar._versions.version2.kept import V2

RELATIONS = V2 + "relatedTo"
"""In an override, holds the keys that patch `relatedTo`, which RFC 8984 would ignore."""


def read(value: JsonObject, place: Place, limits: Limits) -> JsonObject:
    """An event, a task, or a group apart from its entries."""
    result = copy_json(value)
    read_item(result, place)
    patches = Patches(value, read_item, limits)
    for time, patch in objects_in(value, "recurrenceOverrides").items():
        if not patch or patch.get("excluded") is True:
            continue
        where = place.at("recurrenceOverrides", time)
        patch = _allowed(patch, where)
        relations = {key: patch.pop(key) for key in list(patch) if key.split("/")[0] == "relatedTo"}
        try:
            new = _patch.overridable(patches.convert(whole_arrays(patch, value), where)[0])
        except PatchError as error:
            where.warn(f"{error.message}; keeping this patch as it is")
            continue
        if relations:
            new[RELATIONS] = copy_json(relations)
        result["recurrenceOverrides"][time] = new
    return result


def _allowed(patch: PatchObject, place: Place) -> PatchObject:
    """Revision 17 ignores the pointers that revision 22 forbids, so such a patch still loads."""
    for key in filter(schema.is_fixed, patch):
        place.at(key).warn("an override cannot patch this; ignoring it")
    return {key: value for key, value in patch.items() if not schema.is_fixed(key)}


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
