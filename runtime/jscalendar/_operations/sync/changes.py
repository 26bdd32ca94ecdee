"""Finding their changes to an object, and which of them conflict with ours."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, TypeAlias

from jscalendar._errors import Error
from jscalendar._json import patch as _patch
from jscalendar._json.members import as_array
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject, PatchObject, same_json, weight_of
from jscalendar._limits import charge
from jscalendar._series.overrides import excludes
from jscalendar._series.zone_ids import without_orphans
from jscalendar._values.times import NEVER, parse_utc
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model._tables import DEFAULTS, PROPERTIES

Path: TypeAlias = tuple[str, ...]

OVERRIDES = "recurrenceOverrides"
ONLY_RISING = ("sequence", "updated", "acknowledged", "progressUpdated", "scheduleUpdated")
"""Every edit changes these, so the higher value wins without a conflict."""

ABSENT: Any = object()
"""In place of a value that is not there. `None` is a value in an override."""

_STAMPS = ("dtstamp", "last-modified")


class Changes:
    """Their changes to one object, as far as they can be made to ours."""

    def __init__(self, base: JsonObject, ours: JsonObject, theirs: JsonObject) -> None:
        self.base, self.ours, self.theirs = base, ours, theirs
        self.conflicts: set[Path] = set()
        self.taken: dict[Path, Any] = {}
        """The values to set in ours; `ABSENT` removes one."""
        self._members((), base, ours, theirs)

    def result(self, changes: dict[Path, Any] | None = None) -> JsonObject:
        """Ours with their changes, or with only some of those."""
        changes = self.taken if changes is None else changes
        result = _changed(self.ours, changes)
        # Either side may have given up a zone that the other still uses.
        sides = self.theirs, self.ours, result
        if zones := {
            key: zone for side in sides for key, zone in side.get("timeZones", {}).items()
        }:
            return without_orphans(result | {"timeZones": zones})
        return result

    def drop(self, paths: Iterable[Path]) -> None:
        """Take back some of their changes, as conflicts."""
        for path in list(paths):
            self.conflicts.add(path)
            del self.taken[path]

    def zones(self) -> JsonObject:
        """The merged `timeZones`, with those that nothing uses."""
        zones: JsonObject = _changed(self.ours, self.taken).get("timeZones", {})
        return zones

    def _members(self, path: Path, base: JsonObject, ours: JsonObject, theirs: JsonObject) -> None:
        """Merge an object that has a type. A default is the same as no value."""
        kind = str(ours.get("@type"))
        defaults, known = DEFAULTS.get(kind, {}), PROPERTIES.get(kind, {})
        for name in {**base, **theirs}:
            old, mine, other = (
                ABSENT if each is None or same_json(each, defaults.get(name)) else each
                for each in (side.get(name) for side in (base, ours, theirs))
            )
            here = (*path, name)
            if name == "iCalendar":
                self._carrier(here, old, mine, other)
            elif name in known and "[" in known[name].signature.replace("[]", ""):
                self._map(here, old, mine, other)
            else:
                self._value(here, old, mine, other)

    def _map(self, path: Path, base: Any, ours: Any, theirs: Any) -> None:
        """Merge a map or a set, which is absent when it is empty."""
        old, mine, other = (each if isinstance(each, dict) else {} for each in (base, ours, theirs))
        for key in {**old, **other}:
            values = [side.get(key, ABSENT) for side in (old, mine, other)]
            if path == (OVERRIDES,):
                self._override(key, *values)
            elif path == ("localizations",) and ABSENT not in values[1:]:
                self._map((*path, key), *values)
            else:
                self._value((*path, key), *values)

    def _settled(self, path: Path, base: Any, ours: Any, theirs: Any) -> bool:
        """Whether no more than one side has changed a value. If that is theirs, it is taken."""
        if same_json(theirs, base) or same_json(ours, theirs):
            return True
        if same_json(ours, base):
            self.taken[path] = theirs
        return same_json(ours, base)

    def _value(self, path: Path, base: Any, ours: Any, theirs: Any) -> None:
        whole = path[0] == "timeZones"
        name = path[-1].rpartition("/")[2]
        kinds = {e.get("@type") if isinstance(e, dict) else 0 for e in (base, ours, theirs)}
        if kinds == {None} and not whole:
            self._map(path, base, ours, theirs)
        elif len(kinds) == 1 and 0 not in kinds and not whole:
            self._members(path, base, ours, theirs)
        elif self._settled(path, base, ours, theirs) or name == "prodId":
            return
        elif name == SCHEDULING:
            self.taken[path] = _merged_records(base, ours, theirs) or ABSENT
        elif name not in ONLY_RISING:
            self.conflicts.add(path)
        elif _rank(theirs) > _rank(ours):
            self.taken[path] = theirs

    def _carrier(self, path: Path, base: Any, ours: Any, theirs: Any) -> None:
        """Merge carried iCalendar data. Its properties and components are merged by their names."""
        if self._settled(path, base, ours, theirs):
            return
        sides = [each if isinstance(each, dict) else {} for each in (base, ours, theirs)]
        for name in {**sides[0], **sides[2]}:
            values = [side.get(name, ABSENT) for side in sides]
            if name not in ("properties", "components"):
                merge = self._map if name == "convertedProperties" else self._value
                merge((*path, name), *values)
                continue
            old, mine, other = map(_by_name, values)
            merged = dict(mine)
            for key in {**old, **other}:
                if mine.get(key) == old.get(key):
                    merged[key] = other.get(key, [])
                elif other.get(key) not in (old.get(key), mine.get(key)) and key not in _STAMPS:
                    self.conflicts.add((*path, name))
            if merged != mine:
                parts = [part for parts in merged.values() for part in parts]
                self.taken[*path, name] = parts or ABSENT
        if ours is ABSENT:
            self.taken.update({(*path, n): sides[2][n] for n in ("@type", "name") if n in sides[2]})

    def _override(self, key: str, base: Any, ours: Any, theirs: Any) -> None:
        path = OVERRIDES, key
        patches = {} if base is ABSENT else base, ours, theirs
        if not all(isinstance(each, dict) and not excludes(each) for each in patches):
            if not self._settled(path, base, ours, theirs):
                self.conflicts.add(path)
            return
        by_member: dict[str, list[PatchObject]] = {}
        for side, each in enumerate(patches):
            for pointer, new in each.items():
                by_member.setdefault(pointer.partition("/")[0], [{}, {}, {}])[side][pointer] = new
        for name, parts in by_member.items():
            pointers = {pointer: None for part in parts for pointer in part}
            nested = len(_patch.outermost(pointers)) < len(pointers)
            # Each side may have begun the same map, with other keys.
            nested |= name not in parts[0] and all(isinstance(p.get(name), dict) for p in parts[1:])
            if not nested:
                for pointer in pointers:
                    values = [part.get(pointer, ABSENT) for part in parts]
                    self._value((*path, pointer), *values)
            elif not same_json(parts[2], parts[0]) and not same_json(parts[2], parts[1]):
                self._respelled(path, name, parts)

    def _respelled(self, path: Path, name: str, parts: list[PatchObject]) -> None:
        """Merge patches of one member whose keys differ in depth, by what they result in."""
        series = [
            {n: side[n] for n in ("@type", name) if n in side}
            for side in (self.base, self.ours, self.theirs)
        ]
        charge(3 * weight_of(series))
        try:
            merge = Changes(*map(_patch.apply, series, parts))
        except Error:
            self.conflicts.add(path)
            return
        self.conflicts.update((*path, join_key(*inner)) for inner in merge.conflicts)
        self.taken.update({(*path, pointer): ABSENT for pointer in parts[1]})
        patch = _patch.diff(Changes(*series).result(), merge.result())
        self.taken.update({(*path, pointer): new for pointer, new in patch.items()})


def _rank(value: Any) -> tuple[int, datetime]:
    """Orders sequence numbers, and times of change."""
    try:
        return value if isinstance(value, int) else 0, parse_utc(
            value if isinstance(value, str) else NEVER
        )
    except Error:
        return 0, parse_utc(NEVER)


def _merged_records(base: Any, ours: Any, theirs: Any) -> list[list[Any]]:
    """Records of scheduling messages: for each author and occurrence, the changed or the newer."""
    old, mine, other = (
        {
            (str(record[1]), str(record[0])): record
            for record in as_array(side)
            if isinstance(record, list) and len(record) == 4
        }
        for side in (base, ours, theirs)
    )
    merged = []
    for key in sorted(mine.keys() | other.keys()):
        records = [side.get(key) for side in (mine, other)]
        changed = [record for record in records if record != old.get(key)] or records
        if found := list(filter(None, changed)):
            merged.append(max(found, key=lambda record: (_rank(record[2]), _rank(record[3]))))
    return merged


def _by_name(parts: Any) -> dict[str, list[Any]]:
    found: dict[str, list[Any]] = {}
    for part in as_array(parts):
        found.setdefault(str(part[0] if isinstance(part, list) and part else ""), []).append(part)
    return found


def _changed(value: JsonObject, changes: dict[Path, Any], path: Path = ()) -> JsonObject:
    """`value` with changes made. A map appears with its first key and goes with its last."""
    result = dict(value)
    deeper: dict[str, dict[Path, Any]] = {}
    for (name, *rest), new in changes.items():
        if rest:
            deeper.setdefault(name, {})[tuple(rest)] = new
        elif new is ABSENT:
            result.pop(name, None)
        else:
            result[name] = new
    for name, inner in deeper.items():
        result[name] = _changed(result.get(name) or {}, inner, (*path, name))
        # An empty patch means something: an added occurrence, or a language.
        if not result[name] and path not in [(OVERRIDES,), ("localizations",)]:
            del result[name]
    return result
