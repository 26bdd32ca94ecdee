"""Overrides and localizations, each checked as a patch against its object (RFC 8984, 1.4.9)."""

import contextlib
import functools
from collections import ChainMap
from collections.abc import Container, Iterable, Iterator, Sequence

from jscalendar._errors import PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.patch import Cache, Patched
from jscalendar._json.pointer import pointer_to, split_key
from jscalendar._json.values import JsonObject, show
from jscalendar._series.overrides import localizable
from jscalendar._validation.schema.engine import Node
from jscalendar._validation.schema.findings import Finding, Path, warning, without_duplicates
from jscalendar._validation.schema.objects import Members, changed, members_of
from jscalendar.model._tables import LOCALIZABLE, NOT_OVERRIDABLE

_ONLY_TEXTS = f"a localization may only set {', '.join(map(show, sorted(LOCALIZABLE)))}"


class PatchChecker:
    """Checks the patches in `item`. `findings` are what its schema, `node`, found outside them."""

    def __init__(
        self, node: Node, item: JsonObject, findings: Sequence[Finding], *, version2: bool
    ) -> None:
        self._node, self._item, self._version2 = node, item, version2
        self._known = dict.fromkeys(findings)
        self._refused = {found.path for found in findings if found.keyword}
        self._cache: Cache = {}

    def check(self) -> Iterator[Finding]:
        if "localizations" in self._node.properties:
            yield from self._check_localizations(self._item, self._known, self._cache)
        for moment, patch in members_of(self._item, "recurrenceOverrides").items():
            place = ("recurrenceOverrides", moment)
            for finding in self._check_override(changed(patch), place):
                yield finding.under(*place)

    def _check_override(self, patch: Members, place: Path) -> Iterator[Finding]:
        effective = {}
        for key, value in patch.items():
            name = key.partition("/")[0]
            # To exclude an occurrence leaves no instance to check; 2.0 has no such property.
            if (*place, key) in self._refused or (key == "excluded" and value is True):
                continue
            # What RFC 8984 ignores, the schema of 2.0 refuses.
            if not self._version2 and name in NOT_OVERRIDABLE:
                yield warning(f"an override cannot change {show(name)}, so this is ignored", key)
            else:
                effective[key] = value
        if not effective:
            return
        changes = _patch.whole_arrays(effective, self._item) if self._version2 else effective
        instance, faults = _apply(self._item, changes, changes, self._cache)
        # An instance does not recur, so a task's instance may do without the times of its series.
        instance.change(["recurrenceRules"], None)
        findings = list(self._node.check(instance))
        if "localizations" in self._node.properties:
            known = ChainMap(dict.fromkeys(findings), self._known)
            findings += self._check_localizations(instance, known, {})
            if "localizations" not in instance.changes:
                findings += _check_parents(instance, self._localized_parents)
        yield from faults.values()
        yield from blame(findings, effective.keys() - faults, self._known)

    @functools.cached_property
    def _localized_parents(self) -> JsonObject:
        """The objects that the localizations lead through, as a tree of their names."""
        tree: JsonObject = {}
        for patch in members_of(self._item, "localizations").values():
            for key in localizable(dict(changed(patch))):
                with contextlib.suppress(PatchError):
                    branch = tree
                    for step in _patch.steps_of(key, self._item, patch)[:-1]:
                        branch = branch.setdefault(step, {})
        return tree

    def _check_localizations(
        self, item: Members, known: Container[Finding], cache: Cache
    ) -> Iterator[Finding]:
        for language, patch in changed(changed(item).get("localizations")).items():
            place = ("localizations", language)
            members = {k: v for k, v in changed(patch).items() if (*place, k) not in self._refused}
            effective = localizable(members)
            for key in members:
                if key not in effective:
                    yield Finding(_ONLY_TEXTS, (*place, key))
            if effective:
                localized, faults = _apply(item, effective, patch, cache)
                blamed = blame(self._node.check(localized), effective.keys() - faults, known)
                yield from (finding.under(*place) for finding in [*faults.values(), *blamed])


def _apply(
    item: Members, changes: Members, patch: Members, cache: Cache
) -> tuple[Patched, dict[str, Finding]]:
    """`item` with those `changes` of `patch` that rules 1 to 3 allow, and faults by key."""
    result, faults = Patched(item, cache), {}
    for key, value in changes.items():
        try:
            result.change(_patch.steps_of(key, item, patch), value)
        except PatchError as error:
            faults[key] = Finding(error.message, (key,))
    return result, faults


def _check_parents(instance: Patched, tree: JsonObject) -> Iterator[Finding]:
    """Warn if an override takes away an object that an inherited localization patches."""
    for name, new in instance.changes.items():
        if name not in tree:
            continue
        if isinstance(new, Patched):
            yield from (finding.under(name) for finding in _check_parents(new, tree[name]))
        elif not _has_objects(new, tree[name]):
            message = 'this removes what a localization patches; override "localizations" too'
            yield warning(message, name)


def _has_objects(value: object, tree: JsonObject) -> bool:
    return isinstance(value, dict) and all(_has_objects(value.get(n), tree[n]) for n in tree)


def blame(
    findings: Sequence[Finding], patch: Iterable[str], known: Container[Finding]
) -> Iterator[Finding]:
    """Turn findings in a patched object into findings at the keys of its patch.

    What is `known` from before the patch is left out, unless the patch itself sets that value.
    """
    keys = {tuple(split_key(key)): key for key in patch}
    below: dict[Path, list[str]] = {}
    for path, key in keys.items():
        for end in range(len(path)):
            below.setdefault(path[:end], []).append(key)
    for found in without_duplicates(findings):
        path = tuple(map(str, found.path))
        length = next((n for n in range(1, len(path) + 1) if path[:n] in keys), None)
        if length is not None:
            message, place = found.message, (keys[path[:length]], *path[length:])
        elif found in known:
            continue
        elif found.missing is not None and (*path, found.missing) in keys:
            message = f"{show(found.missing)} is needed here, and cannot be removed"
            place = (keys[(*path, found.missing)],)
        else:
            where = f" at {show(pointer_to(*path))}" if path else ""
            message = f"after this patch{where}: {found.message}"
            suspects = below.get(path) or below.get((), [])
            place = (suspects[0],) if len(suspects) == 1 else ()
        yield Finding(message, place, found.severity, zone=found.zone, unread=found.unread)
