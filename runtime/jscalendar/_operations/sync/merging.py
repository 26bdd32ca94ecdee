"""Merging two edits of an event, a task or a group."""

from collections.abc import Iterator
from typing import Generic

import attrs

from jscalendar._codec import DocumentT, check_document, require, revision_of, unstructure
from jscalendar._errors import Error
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, same_json, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.sync.changes import Changes, Path
from jscalendar._operations.sync.checks import drop_invalid_changes, drop_misplaced_overrides
from jscalendar._series.zone_ids import without_orphans
from jscalendar.model._tables import DOCUMENT_TYPES


@attrs.frozen
class MergedChanges(Generic[DocumentT]):
    """What `merge_changes` gives."""

    item: DocumentT
    """The item with our changes, and with all of theirs that do not conflict."""

    conflicts: list[str]
    """The JSON Pointers of their changes that were not taken, in order."""


@bounded
def merge_changes(
    base: DocumentT, ours: DocumentT, theirs: DocumentT, *, limits: Limits = DEFAULT_LIMITS
) -> MergedChanges[DocumentT]:
    """Two edits of one item as one, member by member and override by override.

    Ours wins where both changed a value in different ways, and where their change does not fit
    ours: it would make the item invalid, or it concerns an occurrence that has since moved.
    `sequence` and `updated` take the higher value. Groups are merged entry by entry.

    Args:
        base: The event, task or group from which both edits began.
        ours: Our edit, which wins each conflict.
        theirs: The other edit.
        limits: Bounds the work on rules and validation.

    Returns:
        An object with the merged `item`, and with `conflicts`, the pointers at which ours won.

    Raises:
        Error: The three differ in type, or are events or tasks that differ in uid.

    Example:
        >>> base = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12))
        >>> ours = jsc.apply_patch(base, {"title": "Brunch"})
        >>> theirs = jsc.apply_patch(base, {"title": "Snack", "duration": "PT1H"})
        >>> result = jsc.merge_changes(base, ours, theirs)
        >>> result.item.title, str(result.item.duration), result.conflicts
        ('Brunch', 'PT1H', ['/title'])
    """
    for each in base, ours, theirs:
        check_document(each)
        require(each, "entries")
    values = [unstructure(each) for each in (base, ours, theirs)]
    is_group = values[0]["@type"] == "Group"
    for name in ("@type",) if is_group else ("@type", "uid"):
        if len(found := sorted({value[name] for value in values if name in value})) > 1:
            message = f"these are no versions of one item: {' and '.join(map(show, found))}"
            raise Error(message, f"/{name}")
    value, conflicts = (_group if is_group else _item)(values[0], values[1], values[2], limits)
    return MergedChanges(
        revision_of(ours, value), [pointer_to(*path) for path in sorted(conflicts)]
    )


def _item(
    base: JsonObject, ours: JsonObject, theirs: JsonObject, limits: Limits
) -> tuple[JsonObject, set[Path]]:
    merge = Changes(base, ours, theirs)
    drop_misplaced_overrides(merge, limits)
    drop_invalid_changes(merge, limits)
    return merge.result(), merge.conflicts


def _group(
    base: JsonObject, ours: JsonObject, theirs: JsonObject, limits: Limits
) -> tuple[JsonObject, set[Path]]:
    """A conflict over an entry that we removed and they changed is named as "/entries"."""
    sides = base, ours, theirs
    same: JsonObject = {"entries": [], "uid": ours.get("uid"), "timeZones": {}}
    heads = [_patch.apply(side, same) for side in sides]
    head = Changes(*heads)
    old, mine, other = (dict(_by_identity(side["entries"])) for side in sides)
    entries: list[JsonObject] = []
    for name in mine | other:
        was, left, right = old.get(name), mine.get(name), other.get(name)
        place, entry = ("entries", str(len(entries))), left
        if same_json(left, was):
            entry = right
        elif same_json(right, was) or same_json(left, right):
            pass
        elif left and right and left["@type"] in DOCUMENT_TYPES:
            entry, conflicts = _item(was or {"@type": left["@type"]}, left, right, limits)
            head.conflicts.update(place + path for path in conflicts)
        else:
            head.conflicts.add(place if left else place[:1])
        entries += [entry] if entry else []
    zones = Changes(*({"@type": "Group", "timeZones": s.get("timeZones", {})} for s in sides))
    defined = theirs.get("timeZones", {}) | ours.get("timeZones", {}) | zones.zones()
    result = head.result() | {"entries": entries, "timeZones": defined}
    result = without_orphans(result) if defined else _patch.apply(result, {"timeZones": None})
    return result, head.conflicts | zones.conflicts


def _by_identity(entries: list[JsonObject]) -> Iterator[tuple[object, JsonObject]]:
    seen: dict[str, int] = {}
    for entry in entries:
        name = repr((entry["@type"], entry.get("uid") or entry, entry.get("recurrenceId")))
        seen[name] = seen.get(name, 0) + 1
        yield (name, seen[name]), entry
