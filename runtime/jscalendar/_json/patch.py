"""PatchObjects on plain JSON (RFC 8984, 1.4.9): applying one, and finding one.

Whether the patched values are valid, the fourth rule of that section, is left to `_validation`.
"""

from collections.abc import Container, Mapping
from typing import Any

from jscalendar._errors import Error, PatchError
from jscalendar._json.pointer import escape, join_key, pointer_to, split_key
from jscalendar._json.values import JsonObject, PatchObject, same_json, show
from jscalendar.model._tables import LOCALIZABLE, NOT_OVERRIDABLE

EXCLUDED: PatchObject = {"excluded": True}
"""The override that takes an occurrence out."""


def apply(value: JsonObject, patch: PatchObject) -> JsonObject:
    """`value` with `patch` applied. The result shares parts with both, and changes neither."""
    result = dict(value)
    copied: set[int] = set()
    for key, new in patch.items():
        *parents, name = steps_of(key, value, patch)
        target = result
        for step in parents:
            if id(target[step]) not in copied:
                target[step] = dict(target[step])
                copied.add(id(target[step]))
            target = target[step]
        if new is None:
            target.pop(name, None)
        else:
            target[name] = new
    return result


def steps_of(key: str, value: Mapping[str, Any], patch: Container[str]) -> list[str]:
    """The path that a key of `patch` takes in `value`. Raises if it breaks rule 1, 2 or 3."""
    try:
        steps = split_key(key)
    except Error as error:
        raise PatchError(error.message, pointer_to(key)) from None
    target = value
    for depth, step in enumerate(steps[:-1], 1):
        parent, found = join_key(*steps[:depth]), target.get(step)
        if parent in patch:
            fault = f"the patch also sets {show(parent)}; make this change in that value"
        elif isinstance(found, Mapping):
            target = found
            continue
        elif isinstance(found, list):
            fault = f"a patch cannot reach into an array; replace all of {show(parent)}"
        elif found is None and not parent:
            fault = "the key of a patch has no leading slash; drop it"
        elif found is None:
            fault = f"there is no {show(parent)} to patch; set it as a whole"
        else:
            fault = f"{show(parent)} is {show(found)}, which has no members to patch"
        raise PatchError(fault, pointer_to(key))
    return steps


def diff(old: JsonObject, new: JsonObject) -> PatchObject:
    """The patch that turns `old` into `new` and touches nothing else. It shares parts with `new`.

    A patch cannot set a member to null. An object that gains a null is therefore replaced as a
    whole, and a null in `new` itself counts as absent.
    """
    patch: PatchObject = {}
    _add_changes(old, new, "", patch)
    return patch


def _add_changes(old: JsonObject, new: JsonObject, prefix: str, patch: PatchObject) -> None:
    for name, after in new.items():
        before = old.get(name)
        if isinstance(before, dict) and isinstance(after, dict) and _can_patch(before, after):
            _add_changes(before, after, f"{prefix}{escape(name)}/", patch)
        elif not same_json(before, after):
            patch[prefix + escape(name)] = after
    for name in old:
        if name not in new:
            patch[prefix + escape(name)] = None


def _can_patch(old: JsonObject, new: JsonObject) -> bool:
    return all(name in old and old[name] is None for name in new if new[name] is None)


def excludes(patch: object) -> bool:
    """Whether an override takes its occurrence out of the series (RFC 8984, 4.3.5)."""
    return isinstance(patch, dict) and patch.get("excluded") is True


def overridable(patch: PatchObject) -> PatchObject:
    """A recurrence override, less the pointers that RFC 8984, 4.3.5 says to ignore."""
    return {key: new for key, new in patch.items() if key.partition("/")[0] not in NOT_OVERRIDABLE}


def localizable(patch: PatchObject) -> PatchObject:
    """A localization, less the pointers that RFC 8984, 4.6.1 says to ignore or forbids."""
    return {
        key: new
        for key, new in patch.items()
        if key.rpartition("/")[2] in LOCALIZABLE and key.partition("/")[0] != "recurrenceOverrides"
    }
