"""The last step in writing JSCalendar 2.0: what is still invalid moves into a vendor member.

Loading takes some invalid values, such as a priority of 12, and does not look into overrides.
"""

from typing import Any

from jscalendar._errors import Problem, Report
from jscalendar._json.pointer import join_key, pointer_to
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits
from jscalendar._schemas import Dialect
from jscalendar._validation.schema.findings import Path
from jscalendar._vendor_names import VENDOR
from jscalendar._versions.dialects import to_dialect
from jscalendar._versions.tree import is_excerpt
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_INVALID = VENDOR + "invalid"

# The codec and the conversion leave no fault in these, so most items need no validation.
_ALWAYS_VALID = frozenset(
    [
        *("@type", "uid", "created", "updated", "prodId", "sequence", "title", "description"),
        *("start", "duration", "timeZone", "showWithoutTime", "status", "freeBusyStatus"),
        *("privacy", "keywords", "iCalendar", "version", "entries"),
    ]
)
# A partial object may lack what these need, and without its privacy an item would be public.
_STAYING = (("organizerCalendarAddress",), ("privacy",))


def to_valid_dialect(
    value: JsonObject, dialect: Dialect, report: Report, limits: Limits
) -> JsonObject:
    """`to_dialect`, where a document in 2.0 has no invalid value left."""
    result = to_dialect(value, dialect, report, limits)
    if dialect == "jscalendar2" and result.get("@type") in DOCUMENT_TYPES:
        valid: set[str] = set()
        _mend(result, (), report, valid)
        for index, entry in enumerate(result["entries"] if _is_group(result) else ()):
            if entry.get("@type") in DOCUMENT_TYPES:
                _mend(entry, ("entries", index), report, valid)
    return result


def _is_group(item: JsonObject) -> bool:
    return item["@type"] == "Group" and "entries" in item


def _mend(item: JsonObject, place: Path, report: Report, valid: set[str]) -> None:
    """`valid` has the items found faultless so far, less the values of `_ALWAYS_VALID`."""
    if _ALWAYS_VALID.issuperset(item) or is_excerpt(item):
        return
    key = repr(
        [item["@type"], *(name if name in _ALWAYS_VALID else (name, item[name]) for name in item)]
    )
    if key in valid:
        return
    from jscalendar._validation.documents import check_json

    moved, is_first = True, True
    while moved:  # What has lost a member may be invalid in turn.
        moved = False
        own: JsonObject = item | {"version": "2.0"} | ({"entries": []} if _is_group(item) else {})
        errors = [found for found in check_json(own, None, True) if found.severity == "error"]
        if is_first and not errors:
            valid.add(key)
        is_first = False
        # One that names a missing member may only follow from a fault further in.
        for found in [found for found in errors if not found.missing and found.path] or errors:
            if found.path not in _STAYING and (outcome := _move(item, found.path)):
                moved = True
                cause = found.message.partition("; ")[0]
                report(Problem(pointer_to(*place, *found.path), f"{cause}; {outcome}"))


def _move(item: JsonObject, path: Path) -> str | None:
    """Move the value at `path` into the nearest typed object or override. Says what was done."""
    nodes: list[Any] = [item]
    for step in path:
        if not isinstance(nodes[-1], dict):  # An array goes as a whole.
            break
        if step not in nodes[-1]:
            return None
        nodes.append(nodes[-1][step])
    *holders, value = nodes
    names = [str(step) for step in path[: len(holders)]]
    is_patched = names[:1] == ["recurrenceOverrides"]
    if not names or _INVALID in names or (len(names) == 2 and is_patched and _is_bare(value)):
        return None
    if is_patched and len(names) == 2:  # The occurrence stays.
        holders[-1][names[-1]] = {_INVALID: value}
        return f'keeping the patch in "{_INVALID}"'
    del holders[-1][names[-1]]
    if value in ({}, []):
        return "leaving it out"
    depth = max(
        depth
        for depth, holder in enumerate(holders)
        if depth == 0 or (depth == 2 and is_patched) or str(holder.get("@type")) in PROPERTIES
    )
    stored = holders[depth].get(_INVALID)
    stored = stored if isinstance(stored, dict) else {}
    stored[join_key(*names[depth:])] = value
    holders[depth][_INVALID] = stored
    return f'keeping it in "{_INVALID}"'


def _is_bare(patch: Any) -> bool:
    return isinstance(patch, dict) and patch.keys() <= {_INVALID}
