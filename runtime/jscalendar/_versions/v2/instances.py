"""The entries of a group that share a uid: a series, and occurrences that stand beside it."""

from jscalendar._json import patch as _patch
from jscalendar._json.members import objects_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.instances import key_in_series, patch_for
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.privacy import own_level
from jscalendar._vendor_names import OVERRIDDEN_RELATIONS
from jscalendar._versions.tree import Place
from jscalendar.model._tables import DEFAULTS

_PUBLIC = DEFAULTS["Event"]["privacy"]


def _privacy(item: JsonObject) -> str:
    return str(item.get("privacy", _PUBLIC))


def join_instances(items: list[tuple[JsonObject, Place]]) -> set[Place]:
    """Give each uid one privacy, and make overrides of the occurrences that 2.0 can patch.

    In RFC 8984, an occurrence with a privacy or relations of its own has to be a separate entry.
    Returns the places of those that became overrides. All zones must be IANA's.
    """
    by_uid: dict[str, list[tuple[JsonObject, Place]]] = {}
    for item, place in items:
        by_uid.setdefault(item.get("uid", ""), []).append((item, place))
    joined = set()
    for entries in by_uid.values():
        if len(entries) == 1 and "recurrenceOverrides" not in entries[0][0]:
            continue
        series = next((item for item, _ in entries if _is_series(item)), None)
        joining = [entry for entry in entries if series and _can_join(entry[0], series)]
        use_strictest_privacy(entries)
        for instance, place in joining:
            if series and _add_override(series, instance):
                joined.add(place)
    return joined


def _is_series(item: JsonObject) -> bool:
    return "recurrenceId" not in item and "start" in item and any(map(item.get, SERIES_MEMBERS))


def _can_join(item: JsonObject, series: JsonObject) -> bool:
    if "recurrenceId" not in item or any(map(item.get, SERIES_MEMBERS)):
        return False
    fixed = ("@type", "replyTo", "sentBy", "method")
    same = all(item.get(name, series.get(name)) == series.get(name) for name in fixed)
    return same and (
        _privacy(item) != _privacy(series) or item.get("relatedTo") != series.get("relatedTo")
    )


def use_strictest_privacy(entries: list[tuple[JsonObject, Place]]) -> None:
    """Give the entries of one uid the strictest privacy that they or their overrides have.

    The old value is not stored: restoring it could reveal what was added in the meantime.
    """
    items = [item for item, _ in entries]
    patches = [
        patch for item in items for patch in objects_in(item, "recurrenceOverrides").values()
    ]
    strictest = _privacy(max(items + patches, key=own_level))
    for patch in patches:
        if patch.get("privacy") == strictest:
            del patch["privacy"]
    for item, place in entries:
        if _privacy(item) != strictest:
            place.at("privacy").warn(
                f"in {place.target}, all occurrences of a series have the same privacy; "
                f"changing {show(_privacy(item))} to {show(strictest)}"
            )
            item["privacy"] = strictest


def _add_override(series: JsonObject, instance: JsonObject) -> bool:
    key = key_in_series(series, instance, {})
    overrides = series.setdefault("recurrenceOverrides", {})
    if overrides.get(key):
        return False
    overrides[key] = patch_for(series, key, instance, short=True)
    old, new = ({"relatedTo": each.get("relatedTo") or None} for each in (series, instance))
    if relations := _patch.diff(old, new):
        overrides[key][OVERRIDDEN_RELATIONS] = relations
    return True
