"""PatchObjects on plain JSON (RFC 8984, 1.4.9; RFC 8620, 5.3): applying, finding, reshaping.

Whether the patched values are valid, the fourth rule of RFC 8984, is left to `_validation`.
"""

import re
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from jscalendar._errors import Error, PatchError
from jscalendar._json.pointer import escape, join_key, pointer_to, split_key, unescape
from jscalendar._json.values import JsonObject, PatchObject, copy_json, same_json, show

Cache: TypeAlias = dict[Hashable, Any]
"""Results for one object, by the function that gave them; and its members' caches, by name."""

_T = TypeVar("_T")
_INDEX = re.compile(r"0|[1-9][0-9]{0,17}")


class Patched(Mapping[str, Any]):
    """A view of `base` with some members set, patched in turn, or removed by `None`.

    It costs only as much as the patch, however large `base` is. Views of one base may share a
    `cache`, so that what is the same for all is worked out once.
    """

    def __init__(self, base: Mapping[str, Any], cache: Cache) -> None:
        self.base, self._cache = base, cache
        self.changes: dict[str, Any] = {}

    def change(self, steps: Sequence[str], value: Any) -> None:
        """Set or remove the member at a path that `steps_of` gave, before the view is read."""
        target = self
        for step in steps[:-1]:
            if step not in target.changes:
                target.changes[step] = Patched(target.base[step], target._cache_of(step))
            target = target.changes[step]
        target.changes[steps[-1]] = value

    def to_json(self) -> JsonObject:
        """The patched object. It shares what was not changed with `base`."""
        result = dict(self.base)
        for name, new in self.changes.items():
            if new is None:
                result.pop(name, None)
            else:
                result[name] = new.to_json() if type(new) is Patched else new
        return result

    def of_base(self, compute: Callable[[Mapping[str, Any]], _T]) -> _T:
        """`compute(self.base)`, done once for all views that share the cache."""
        if compute not in self._cache:
            self._cache[compute] = compute(self.base)
        result: _T = self._cache[compute]
        return result

    def _cache_of(self, name: str) -> Cache:
        if type(self.base) is Patched and name not in self.base.changes:
            return self.base._cache_of(name)
        cache: Cache = self._cache.setdefault(name, {})
        return cache

    def __getitem__(self, name: str) -> Any:
        if name not in self.changes:
            return self.base[name]
        if self.changes[name] is None:
            raise KeyError(name)
        return self.changes[name]

    def __iter__(self) -> Iterator[str]:
        yield from (name for name, new in self.changes.items() if new is not None)
        yield from (name for name in self.base if name not in self.changes)

    def __len__(self) -> int:
        growth = sum((new is not None) - (name in self.base) for name, new in self.changes.items())
        return len(self.base) + growth


def apply(value: JsonObject, patch: PatchObject) -> JsonObject:
    """`value` with `patch` applied. The result shares parts with both, and changes neither."""
    result = Patched(value, {})
    for key, new in patch.items():
        result.change(steps_of(key, value, patch), new)
    return result.to_json()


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


def value_at(value: Any, key: str | Sequence[str]) -> Any:
    """What the key of a patch, or its steps, point to. `None` if they lead nowhere."""
    for step in split_key(key) if isinstance(key, str) else key:
        value = value.get(step) if isinstance(value, dict) else None
    return value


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
        if before is after:  # An occurrence shares most of its members with its series.
            continue
        if isinstance(before, dict) and isinstance(after, dict) and _can_patch(before, after):
            _add_changes(before, after, f"{prefix}{escape(name)}/", patch)
        elif not same_json(before, after):
            patch[prefix + escape(name)] = after
    for name in old:
        if name not in new:
            patch[prefix + escape(name)] = None


def _can_patch(old: JsonObject, new: JsonObject) -> bool:
    return all(name in old and old[name] is None for name in new if new[name] is None)


def applicable(patch: PatchObject, value: JsonObject) -> PatchObject:
    """`patch`, less the keys that lead through a member which `value` lacks."""
    return {
        key: new for key, new in patch.items() if value_at(value, split_key(key)[:-1]) is not None
    }


def sets(patch: Container[str], key: str) -> bool:
    """Whether a patch has this key, or one that leads to an object on the way to it."""
    return key in patch or _leads_into(patch, key)


def _leads_into(patch: Container[str], key: str) -> bool:
    return any(key[:end] in patch for end, letter in enumerate(key) if letter == "/")


def outermost(patch: PatchObject) -> PatchObject:
    """`patch`, less the keys that lead into what another key sets."""
    return {key: new for key, new in patch.items() if not _leads_into(patch, key)}


def widen(patch: PatchObject, patched: JsonObject, keys: Iterable[str]) -> PatchObject:
    """`patch`, with each of `keys` replaced by one that sets the whole object around it."""
    parents = [split_key(key)[:-1] for key in keys]
    return outermost(patch | {join_key(*steps): value_at(patched, steps) for steps in parents})


def narrow(patch: PatchObject, value: JsonObject) -> PatchObject:
    """`patch`, with each object of `value` that it replaces as a whole broken into its changes."""
    result: PatchObject = {}
    for key, new in patch.items():
        if isinstance(new, dict) and isinstance(old := value_at(value, key), dict) and old:
            result |= {f"{key}/{inner}": change for inner, change in diff(old, new).items()}
        else:
            result[key] = new
    return result


def whole_arrays(patch: PatchObject, value: JsonObject) -> PatchObject:
    """`patch`, with the keys that lead into an array replaced by one that sets the array.

    JSCalendar 2.0 (1.5.9) lets a key change an existing item. Any other key stays as it is, for
    `apply` to refuse.
    """
    result: PatchObject = {}
    for key, new in patch.items():
        steps = list(map(unescape, key.split("/")))
        found: Any = value
        depth = 0
        while depth < len(steps) - 1 and isinstance(found, dict):
            found, depth = found.get(steps[depth]), depth + 1
        array = join_key(*steps[:depth])
        if isinstance(found, list) and array not in patch and join_key(*steps) == key:
            copy = result[array] if array in result else copy_json(found)
            if _set_in_array(copy, steps[depth:], copy_json(new)):
                result[array] = copy
                continue
        result[key] = new
    return result


def _set_in_array(target: Any, steps: list[str], new: Any) -> bool:
    """Change a value in place, if the steps lead somewhere in it. No item can be removed."""
    step, *rest = steps
    if isinstance(target, list) and _INDEX.fullmatch(step) and int(step) < len(target):
        if rest or new is None:
            return bool(rest) and _set_in_array(target[int(step)], rest, new)
        target[int(step)] = new
    elif not isinstance(target, dict):
        return False
    elif rest:
        return _set_in_array(target.get(step), rest, new)
    elif new is None:
        target.pop(step, None)
    else:
        target[step] = new
    return True
