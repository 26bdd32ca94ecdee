"""The rules of 2.0 that its schema cannot state."""

from collections.abc import Iterator

from jscalendar._errors import PatchError, Problem
from jscalendar._json import patch as _patch
from jscalendar._json.members import as_array, object_in, objects_in, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.members import ITEM_TYPES
from jscalendar._versions.tree import Place, walk
from jscalendar._versions.v2 import schema
from jscalendar._versions.v2.items import untimed_triggers
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_TYPES = {name.lower(): name for name in PROPERTIES}
_CHECKED = ("@type", "locations", "mainLocationId", "alerts", "start", "due")


def problems(value: object) -> list[Problem]:
    """What is wrong in a 2.0 document beyond its schema, and beyond what RFC 8984 shares."""
    if not isinstance(value, dict) or value.get("@type") not in DOCUMENT_TYPES:
        return []
    found: list[Problem] = []
    privacies: dict[str, str] = {}
    for kind, member, place in walk(value, value["@type"], Place(found.append)):
        _check_names(kind, member, place)
        _check_unknown_types(kind, member, place)
        if kind in ITEM_TYPES:
            _check_series(member, place)
            privacy = text_in(member, "privacy") or PROPERTIES[kind]["privacy"].default
            if privacies.setdefault(text_in(member, "uid"), privacy) != privacy:
                place.at("privacy").error("all occurrences of a series must have the same privacy")
            rule = object_in(member, "recurrenceRule")
            for part in walk(rule, "RecurrenceRule", place.at("recurrenceRule")):
                _check_names(*part)
    return found


def _check_names(kind: str, value: JsonObject, place: Place) -> None:
    for name in value:
        if name in schema.left_to_jmap(kind) and name in PROPERTIES[kind]:
            place.at(name).warn(f"in JSCalendar 2.0, only JMAP for Calendars may set {show(name)}")
        elif name not in PROPERTIES[kind] and (fault := schema.name_fault(str(name), kind)):
            place.at(name).error(fault)


def _check_unknown_types(kind: str, value: JsonObject, place: Place) -> None:
    """A trigger or entry may have an unknown type, but not a known one in other case (1.7.1)."""
    entries = value.get("entries") if kind == "Group" else None
    parts = [(("trigger",), value.get("trigger"))] if kind == "Alert" else []
    numbered = enumerate(as_array(entries))
    for steps, part in [*parts, *((("entries", index), entry) for index, entry in numbered)]:
        given = text_in(part, "@type") if isinstance(part, dict) else ""
        if (right := _TYPES.get(given.lower(), given)) != given:
            place.at(*steps, "@type").error(f"names are case-sensitive; write {show(right)}")


def _check_series(item: JsonObject, place: Place) -> None:
    known = dict(_faults(item))
    for steps, message in known.items():
        place.at(*steps).error(message)
    part = {name: item[name] for name in _CHECKED if name in item}
    alerts = objects_in(item, "alerts")
    # Unpatched alerts that count from the same time are all valid or all not, so check one of each.
    samples = set({_anchor(alert): key for key, alert in alerts.items()}.values())
    for time, patch in objects_in(item, "recurrenceOverrides").items():
        patch = {key: new for key, new in patch.items() if str(key).split("/")[0] in _CHECKED}
        touched = {key.split("/")[1] for key in patch if key.startswith("alerts/")}
        part["alerts"] = {key: alerts[key] for key in sorted(touched | samples) if key in alerts}
        try:
            faults = _faults(_patch.apply(part, patch)) if patch else ()
        except PatchError:
            continue  # The check of patches names this fault.
        for steps, message in faults:
            if steps not in known:
                place.at("recurrenceOverrides", time).error(f"{'/'.join(steps)}: {message}")


def _anchor(alert: JsonObject) -> str | None:
    trigger = object_in(alert, "trigger")
    return text_in(trigger, "relativeTo") if "offset" in trigger else None


def _faults(item: JsonObject) -> Iterator[tuple[tuple[str, ...], str]]:
    if (main := text_in(item, "mainLocationId")) and "locations" in item:
        if main not in object_in(item, "locations"):
            yield ("mainLocationId",), f'"locations" has no {show(main)}'
        elif "name" not in object_in(item["locations"], main):
            yield ("mainLocationId",), f"the main location {show(main)} needs a name"
    if item.get("@type") == "Task":
        for key, trigger in untimed_triggers(item):
            lacking = "due" if trigger.get("relativeTo") == "end" else "start"
            yield ("alerts", key, "trigger"), f'this counts from "{lacking}", which the task lacks'
