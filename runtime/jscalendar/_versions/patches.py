"""Converts the patches of an item from one version to another.

A patch is applied in its own version, the result is converted like any item, and the new patch
is what then differs from the converted item. So no conversion has to know about pointers.
"""

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from jscalendar._errors import Problem
from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in, objects_in, put
from jscalendar._json.pointer import split_key, unescape
from jscalendar._json.values import JsonObject, PatchObject, copy_json, weight_of
from jscalendar._limits import Limits, StepCounter, charge
from jscalendar._series.members import REFERENCES
from jscalendar._strings.addresses import address_key
from jscalendar._versions.tree import Place

Convert: TypeAlias = Callable[[JsonObject, Place], None]
"""Changes an item in place, and leaves its patches alone."""

# Large members on which the conversion of no other member depends.
_INDEPENDENT = {"recurrenceOverrides", "localizations", "timeZones", "iCalendar", "participants"}
_ADDRESSES = {"calendarAddress", "sendTo"}
# Up to this many members, a patch takes constant time, and any number of patches may follow.
_ORDINARY_SIZE = 100
_STEPS_PER_VALUE = 7


class PatchConverter:
    """Converts patches of `base`, which must stay as it is meanwhile.

    With `whole`, the conversion sees all of the item, not only the part that a patch concerns.
    """

    def __init__(
        self, base: JsonObject, convert: Convert, limits: Limits, *, whole: bool = False
    ) -> None:
        self._base, self._convert, self._whole = base, convert, whole
        self._counter = StepCounter(
            limits,
            "converting the patches of this object takes over {} steps; raise max_steps to go on",
        )

    def convert(self, patch: PatchObject, place: Place) -> tuple[PatchObject, JsonObject]:
        """The new patch, and the part of the new item that it changes, with the patch applied.

        Raises `PatchError` if the patch does not apply.
        """
        part = self._part_for(patch, place)
        after, problems = self._converted(_patch.apply(part, patch))
        before, known = self._converted(part)
        for problem in problems:
            if problem not in known:
                place.warn(f"{problem.pointer[1:]}: {problem.message}")
        # Keep the keys of the patch where possible, even those that repeat the value in the item:
        # "start" then still moves an occurrence, which would otherwise start at its recurrence id.
        result = {}
        for key in patch:
            *parents, name = split_key(key)
            old, new = _patch.value_at(before, parents), _patch.value_at(after, parents)
            if isinstance(old, dict) and isinstance(new, dict) and (name in old or name in new):
                result[key] = new.get(name)
                put(old, name, result[key])
        return _patch.outermost(result | _patch.diff(before, after)), after

    def _converted(self, item: JsonObject) -> tuple[JsonObject, dict[Problem, None]]:
        problems: dict[Problem, None] = {}
        result = copy_json(item)
        self._convert(result, Place(problems.setdefault))
        return result, problems

    def _part_for(self, patch: PatchObject, place: Place) -> JsonObject:
        """The part of the item that is needed to convert `patch`.

        A series may have thousands of overrides and of participants; converting all of the
        latter for each of the former would take too long.
        """
        names = {key.partition("/")[0] for key in patch}
        names |= {"iCalendar", "participants"} if self._whole else set()
        part = {n: value for n, value in self._base.items() if n in names or n not in _INDEPENDENT}
        people = {} if self._whole else object_in(part, "participants")
        if people:
            steps = [unescape(step) for key in patch for step in key.split("/")]
            wanted = [*self._linked, *self._named([*steps, *_texts(patch)])]
            chosen = {key: people[key] for key in wanted}
            # Whether any other participant has an address affects the conversion, so keep one.
            other = next((key for key in self._addressed_first if key not in chosen), None)
            part["participants"] = chosen | ({} if other is None else {other: people[other]})
        links = {} if self._whole or "links" in patch else object_in(part, "links")
        if len(links) > _ORDINARY_SIZE:
            # In the draft form, these include the links of all participants and locations.
            holders = [patch, part.get("participants"), part.get("locations")]
            named = [*_texts(holders), *(step for each in holders for step in _steps(each))]
            part["links"] = {key: links[key] for key in [next(iter(links)), *named] if key in links}
        size = sum(len(value) if isinstance(value, dict | list) else 1 for value in part.values())
        if size > _ORDINARY_SIZE:
            self._counter.spend(size - _ORDINARY_SIZE, place.pointer)
        charge(_STEPS_PER_VALUE * max(weight_of(part) - _ORDINARY_SIZE, 0), place.pointer)
        return part

    @functools.cached_property
    def _linked(self) -> list[str]:
        """The participants who name others or are named, by id or by address."""
        people = objects_in(self._base, "participants")
        referring = [key for key, one in people.items() if _refers(one)]
        linked = {*referring, *self._named(_texts([people[key] for key in referring]))}
        return [key for key in people if key in linked]

    def _named(self, texts: Iterable[str]) -> list[str]:
        """The participants who have one of these as their id or address."""
        names = dict.fromkeys(map(address_key, texts))
        return [key for name in names for key in self._by_name.get(name, ())]

    @functools.cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for key, one in objects_in(self._base, "participants").items():
            for name in {*map(address_key, _texts([key, *map(one.get, _ADDRESSES)]))}:
                found.setdefault(name, []).append(key)
        return found

    @functools.cached_property
    def _addressed_first(self) -> list[str]:
        people = objects_in(self._base, "participants")
        return sorted(people, key=lambda key: _ADDRESSES.isdisjoint(people[key]))


def _refers(value: Any) -> bool:
    """Whether a participant names another anywhere in a value or patch."""
    return isinstance(value, dict) and any(
        any(name in key for name in REFERENCES) or _refers(member) for key, member in value.items()
    )


def _texts(value: Any) -> Iterator[str]:
    """The strings in a value, and the keys of its sets."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from [key] if member is True else _texts(member)
    elif isinstance(value, list):
        for member in value:
            yield from _texts(member)


def _steps(value: Any) -> Iterator[str]:
    """The keys in a value or patch, at any depth, with each pointer taken apart."""
    for key, member in value.items() if isinstance(value, dict) else ():
        yield from (key, *map(unescape, key.split("/")), *_steps(member))
