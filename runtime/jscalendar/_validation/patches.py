"""Overrides and localizations, each checked as a patch against its object (RFC 8984, 1.4.9)."""

import contextlib
import functools
from collections import ChainMap
from collections.abc import Container, Iterator, Sequence

from jscalendar import _patch
from jscalendar._errors import PatchError
from jscalendar._validation.engine import Node
from jscalendar._validation.findings import Finding, Path, warning, without_echoes
from jscalendar._validation.patched import Members, Memo, Patched, changed, members_of
from jscalendar._values.json import JsonObject, show
from jscalendar._values.pointer import pointer_to
from jscalendar.model._tables import LOCALIZABLE


class Patches:
    """The patches in one object, whose schema `node` has found `findings` in it."""

    def __init__(self, node: Node, item: JsonObject, findings: Sequence[Finding]) -> None:
        self._node, self._item = node, item
        self._known = dict.fromkeys(findings)
        self._refused = {found.path for found in findings if found.keyword}
        self._memo: Memo = {}

    def check(self) -> Iterator[Finding]:
        if "localizations" in self._node.properties:
            yield from self._check_localizations(self._item, self._known)
        for moment, patch in members_of(self._item, "recurrenceOverrides").items():
            for finding in self._check_override(changed(patch), ("recurrenceOverrides", moment)):
                yield finding.under("recurrenceOverrides", moment)

    def _check_override(self, patch: Members, place: Path) -> Iterator[Finding]:
        effective = {}
        for key, value in patch.items():
            name = key.partition("/")[0]
            if (*place, key) in self._refused:
                continue
            if self._node.properties.get(name, {}).get("x-fixed"):
                yield warning(f"an override cannot change {show(name)}, so this is ignored", key)
            else:
                effective[key] = value
        if not effective:
            return
        instance, keys, faults = self._apply(self._item, effective, effective)
        yield from faults
        # An instance does not recur, so a task's instance may do without the times of its series.
        instance.change(["recurrenceRules"], None)
        findings = list(self._node.check(instance))
        if "localizations" in self._node.properties:
            known = ChainMap(dict.fromkeys(findings), self._known)
            findings += self._check_localizations(instance, known)
            if "localizations" not in instance.changes:
                findings += _check_parents(instance, self._localized_parents)
        yield from blame(findings, keys, self._known)

    @functools.cached_property
    def _localized_parents(self) -> JsonObject:
        """The objects that the localizations reach into, as a tree of their names."""
        tree: JsonObject = {}
        for patch in members_of(self._item, "localizations").values():
            for key in _patch.localizable(dict(changed(patch))):
                with contextlib.suppress(PatchError):
                    branch = tree
                    for step in _patch.steps_of(key, self._item, patch)[:-1]:
                        branch = branch.setdefault(step, {})
        return tree

    def _check_localizations(self, item: Members, known: Container[Finding]) -> Iterator[Finding]:
        for language, patch in changed(changed(item).get("localizations")).items():
            place = ("localizations", language)
            members = changed(patch)
            effective = _patch.localizable(dict(members))
            for key in members:
                if key not in effective and key.partition("/")[0] != "recurrenceOverrides":
                    names = ", ".join(map(show, sorted(LOCALIZABLE)))
                    yield Finding(f"a localization may only set {names}", (*place, key))
            effective = {k: v for k, v in effective.items() if (*place, k) not in self._refused}
            if effective:
                localized, keys, faults = self._apply(item, effective, patch)
                for finding in [*faults, *blame(self._node.check(localized), keys, known)]:
                    yield finding.under(*place)

    def _apply(
        self, item: Members, changes: Members, patch: Members
    ) -> tuple[Patched, dict[Path, str], list[Finding]]:
        """`item` with those `changes` of `patch` that rules 1 to 3 allow, their keys, the rest."""
        result = Patched(item, self._memo)
        keys: dict[Path, str] = {}
        faults = []
        for key, value in changes.items():
            try:
                steps = _patch.steps_of(key, item, patch)
            except PatchError as error:
                faults.append(Finding(error.message, (key,)))
            else:
                result.change(steps, value)
                keys[tuple(steps)] = key
        return result, keys, faults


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
    findings: Sequence[Finding], keys: dict[Path, str], known: Container[Finding]
) -> Iterator[Finding]:
    """Turn findings in a patched object into findings in the patch, whose `keys` are by path.

    What is `known` from before the patch is left out, unless the patch itself sets that value.
    """
    below: dict[Path, list[str]] = {}
    for path, key in keys.items():
        for end in range(len(path)):
            below.setdefault(path[:end], []).append(key)
    for found in without_echoes(findings):
        path = found.path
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
        yield Finding(message, place, found.severity, zone=found.zone)
