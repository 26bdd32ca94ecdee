"""Carries the patches of an item from one version to another.

A patch is applied in its own version, the result is converted like any item, and the new patch
is what then differs from the converted item. So no conversion has to know about pointers.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from jscalendar._errors import LimitError, Problem
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import join_key, split_key, unescape
from jscalendar._json.values import JsonObject, PatchObject, copy_json
from jscalendar._limits import Limits
from jscalendar._series.members import REFERENCES
from jscalendar._versions.effort import Effort
from jscalendar._versions.tree import Place, object_in, objects_in, put

Convert: TypeAlias = Callable[[JsonObject, Place], None]
"""Changes an item in place, and leaves its patches alone."""

# Large members on which the conversion of no other member depends.
_APART = {"recurrenceOverrides", "localizations", "timeZones", "iCalendar", "participants"}
_ADDRESSES = {"calendarAddress", "sendTo"}
# Up to this many members, a patch takes constant time, and any number of patches may follow.
_ORDINARY_SIZE = 100


class Patches:
    """Converts patches of `base`, which must stay as it is meanwhile."""

    def __init__(self, base: JsonObject, convert: Convert, limits: Limits) -> None:
        self._base, self._convert = base, convert
        self._effort = Effort("converting the patches of this object", limits)

    def convert(self, patch: PatchObject, place: Place) -> tuple[PatchObject, JsonObject]:
        """The new patch, and the part of the new item that it reaches, with the patch applied.

        Raises `PatchError` if the patch does not apply.
        """
        part = self._part_for(patch, place)
        after, problems = self._converted(_patch.apply(part, patch))
        before, known = self._converted(part)
        for problem in problems:
            if problem not in known:
                place.warn(f"{problem.pointer[1:]}: {problem.message}")
        # Keys stay where they can. Even one that changes nothing here may matter: "start" does.
        result = {}
        for key in patch:
            *parents, name = split_key(key)
            old, new = _descend(before, parents), _descend(after, parents)
            if old is not None and new is not None and (name in old or name in new):
                result[key] = new.get(name)
                put(old, name, result[key])
        return _outermost(result | _patch.diff(before, after)), after

    def _converted(self, item: JsonObject) -> tuple[JsonObject, dict[Problem, None]]:
        problems: dict[Problem, None] = {}
        result = copy_json(item)
        self._convert(result, Place(problems.setdefault))
        return result, problems

    def _part_for(self, patch: PatchObject, place: Place) -> JsonObject:
        """The item without what is beside the point, as a series may have thousands of both."""
        names = {key.partition("/")[0] for key in patch}
        part = {n: value for n, value in self._base.items() if n in names or n not in _APART}
        people = object_in(part, "participants")
        if people and "participants" not in patch and self._stand_alone and not _refers(patch):
            keys = {key.split("/")[1]: None for key in patch if key.startswith("participants/")}
            chosen = {key: people[key] for key in map(unescape, keys) if key in people}
            # One who stays shows that the item still has someone to schedule with.
            other = next((key for key in self._scheduled if key not in chosen), None)
            part["participants"] = chosen | ({} if other is None else {other: people[other]})
        size = sum(len(value) if isinstance(value, dict | list) else 1 for value in part.values())
        try:
            self._effort.spend(max(0, size - _ORDINARY_SIZE))
        except LimitError as error:
            raise error._under(place.pointer) from None
        return part

    @functools.cached_property
    def _stand_alone(self) -> bool:
        return not _refers(self._base.get("participants"))

    @functools.cached_property
    def _scheduled(self) -> list[str]:
        people = objects_in(self._base, "participants")
        return sorted(people, key=lambda key: _ADDRESSES.isdisjoint(people[key]))


def _refers(value: Any) -> bool:
    """Whether a participant names another anywhere in a value or patch."""
    return isinstance(value, dict) and any(
        any(name in key for name in REFERENCES) or _refers(member) for key, member in value.items()
    )


def _descend(value: JsonObject, steps: list[str]) -> JsonObject | None:
    found: Any = value
    for step in steps:
        found = found.get(step)
        if not isinstance(found, dict):
            return None
    return found  # type: ignore[no-any-return]


def _outermost(patch: PatchObject) -> PatchObject:
    """`patch` without the keys that reach into what another key sets."""
    return {
        key: value
        for key, value in patch.items()
        if not any(key[:end] in patch for end, letter in enumerate(key) if letter == "/")
    }


def widen(patch: PatchObject, patched: JsonObject, keys: list[str]) -> PatchObject:
    """`patch`, with each of `keys` replaced by one that sets the whole object around it."""
    parents = [split_key(key)[:-1] for key in keys]
    return _outermost(patch | {join_key(*steps): _descend(patched, steps) for steps in parents})
