"""Taking back those of their changes that do not fit ours, though they touch other members."""

from typing import Any

from jscalendar._errors import Error
from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject, same_json, weight_of
from jscalendar._limits import Limits, charge
from jscalendar._operations.sync.changes import ABSENT, ONLY_RISING, OVERRIDES, Changes, Path
from jscalendar._series.instances import anchor_of
from jscalendar._series.members import RULE_MEMBERS, SERIES_MEMBERS
from jscalendar._series.rules import recurrence_of
from jscalendar._values.times import parse_local

_TIMING = ("start", "due", "timeZone", "showWithoutTime", *RULE_MEMBERS)

_STEPS_PER_VALUE = 3
_MOST_ROUNDS = 8
"""How often single changes are taken back from an invalid result, before all of them are."""


def drop_misplaced_overrides(merge: Changes, limits: Limits) -> None:
    """An override of a time that the other side moved would miss its occurrence."""
    timing = [path for path in merge.taken if path[0] in _TIMING]
    moved = anchor_of(merge.theirs) != anchor_of(merge.base)
    # A start and the rules that were moved with it make sense only together.
    moved_in_part = moved and any(
        path[0] in ("start", "due", *RULE_MEMBERS) for path in merge.conflicts
    )
    if (moved_in_part and any(map(merge.ours.get, SERIES_MEMBERS))) or _misplaced(
        merge, merge.ours, limits
    ):
        merge.drop(timing + [path for path in merge.taken if moved and _is_moved_id(merge, path)])
    lost = _misplaced(merge, merge.theirs, limits)
    for key in lost:
        merge.conflicts.add((OVERRIDES, key))
    for path in [p for p in merge.taken if p[0] == OVERRIDES and p[1] in lost]:
        del merge.taken[path]


def _is_moved_id(merge: Changes, path: Path) -> bool:
    """Whether a change removes or adds a whole override, as moving a series does."""
    if len(path) != 2 or path[0] != OVERRIDES:
        return False
    return merge.taken[path] is ABSENT or path[1] not in merge.ours.get(OVERRIDES, ())


def _misplaced(merge: Changes, side: JsonObject, limits: Limits) -> set[str]:
    """The overrides that a side changed, of times that its rules give and the merged do not."""
    merged = merge.result({p: new for p, new in merge.taken.items() if p[0] in _TIMING})
    if all(same_json(side.get(name), merged.get(name)) for name in _TIMING):
        return set()
    old, new = merge.base.get(OVERRIDES, {}), side.get(OVERRIDES, {})
    # The side that moves the series removes every override from its old place.
    candidates = old | new if anchor_of(side) == anchor_of(merge.base) else new
    keys = [key for key in candidates if not same_json(new.get(key), old.get(key))]
    try:
        theirs, merged_times = recurrence_of(side, limits), recurrence_of(merged, limits)
        times = zip(keys, map(parse_local, keys), strict=True)
        return {key for key, time in times if time in theirs and time not in merged_times}
    except Error:
        return set()


def drop_invalid_changes(merge: Changes, limits: Limits) -> None:
    """Take back their changes until the result has no error that neither edit had."""
    from jscalendar._validation.documents import check

    def errors(value: JsonObject) -> set[Any]:
        return {found for found in check(value, limits) if found.severity == "error"}

    if not merge.taken or not errors(merge.result()):
        return
    known = errors(merge.ours) | errors(merge.theirs)
    # An entry may use a zone that its group defines, out of sight.
    inherited = {each.zone for each in known if each.zone}

    def new_errors(changes: dict[Path, Any]) -> list[Path]:
        found = errors(merge.result(changes)) - known
        return [_flat(each.path) for each in found if each.zone not in inherited]

    for _ in range(_MOST_ROUNDS):
        if not (places := new_errors(merge.taken)):
            return
        blamed = _blamed(list(merge.taken), places)
        for name in () if blamed else dict.fromkeys(path[0] for path in merge.taken):
            charge(_STEPS_PER_VALUE * (weight_of(merge.ours) + weight_of(merge.theirs)))
            rest = {path: new for path, new in merge.taken.items() if path[0] != name}
            if len(new_errors(rest)) < len(places):
                blamed = [path for path in merge.taken if path[0] == name]
                break
        if not blamed:
            break
        merge.drop(blamed)
    if new_errors(merge.taken):
        merge.drop(path for path in merge.taken if path[-1] not in ONLY_RISING)


def _flat(path: tuple[Any, ...]) -> Path:
    """A place within an override or a localization, as the place in the item that it patches."""
    steps = tuple(map(str, path))
    while len(steps) > 2 and steps[0] in (OVERRIDES, "localizations"):
        try:
            steps = (*split_key(steps[2]), *steps[3:])
        except Error:
            break
    return steps


def _blamed(changes: list[Path], errors: list[Path]) -> list[Path]:
    """The changes at, above or below the place of an error, or else of what it refers to."""
    places = set(errors)
    above = {place[:end] for place in errors for end in range(1, len(place) + 1)}
    flat = {change: _flat(change) for change in changes}
    near = [
        change
        for change, path in flat.items()
        if path in above or any(path[:end] in places for end in range(1, len(path)))
    ]
    named = {place[-1] for place in errors if place}
    return near or [change for change, path in flat.items() if len(path) == 2 and path[1] in named]
