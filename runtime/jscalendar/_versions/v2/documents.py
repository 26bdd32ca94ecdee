"""Whole documents between RFC 8984 and 2.0."""

from jscalendar._errors import Error
from jscalendar._json.members import objects_in
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._limits import Limits, StepCounter
from jscalendar._series.members import ITEM_TYPES
from jscalendar._series.overrides import restore_relations
from jscalendar._versions.tree import Place
from jscalendar._versions.v2.carriers import recover
from jscalendar._versions.v2.instances import join_instances
from jscalendar._versions.v2.items import read_item, whole_seconds, write_item
from jscalendar._versions.v2.overrides import Overrides
from jscalendar._versions.v2.participants import (
    find_organizer,
    mark_not_fetched,
    read_progress,
    write_progress,
)
from jscalendar._versions.v2.recurrence import recur_by_start, replace_excluded, use_one_rule
from jscalendar._versions.v2.vendor import drop_stale
from jscalendar._versions.v2.zones import use_iana_zones

_TOO_MUCH_WORK = (
    "translating rules and time zones to JSCalendar 2.0 takes over {} steps; "
    "raise max_steps to go on"
)


def read(value: JsonObject, place: Place, limits: Limits, partial: bool) -> JsonObject:
    """An event, a task, or a group without its entries, as RFC 8984."""
    result = copy_json(value)
    read_item(result, place)
    if result["@type"] == "Task":
        read_progress(result)
    if partial:
        mark_not_fetched(result)
    overrides = Overrides(result, value, limits)
    for time, patch in objects_in(value, "recurrenceOverrides").items():
        where = place.at("recurrenceOverrides", time)
        result["recurrenceOverrides"][time] = overrides.read(patch, where)
    return result


def write(value: JsonObject, place: Place, limits: Limits, as_read: bool) -> JsonObject:
    """A whole document as 2.0. It shares nothing with `value`. `write_item` explains `as_read`."""
    document = copy_json(value)
    drop_stale(document, place)
    items = [(document, place)]
    if is_group := document["@type"] == "Group":
        entries = document.pop("entries", ())
        numbered = [(entry, place.at("entries", index)) for index, entry in enumerate(entries)]
        items = [(entry, where) for entry, where in numbered if entry.get("@type") in ITEM_TYPES]

    counter = StepCounter(limits, _TOO_MUCH_WORK)
    redundant = replace_excluded(items)
    items = [(item, where) for item, where in items if where not in redundant]
    for item, where in items:
        recur_by_start(item, where)
        use_one_rule(item, where, counter)
    use_iana_zones(items, document.pop("timeZones", None) or {}, counter)
    for item, where in items:
        recover(item, where, limits)
        restore_relations(item)
    redundant |= join_instances(items)
    for item, where in items:
        if where not in redundant:
            _write_series(item, where, limits, as_read)

    if is_group:
        recover(document, place, limits)
        write_item(document, place, as_read)
        if "entries" in value:
            document["entries"] = [entry for entry, where in numbered if where not in redundant]
    return {"@type": document["@type"], "version": "2.0"} | document


def _write_series(item: JsonObject, place: Place, limits: Limits, as_read: bool) -> None:
    find_organizer(item, place, as_read)
    if item["@type"] == "Task":
        write_progress(item)
    if not item.get("recurrenceOverrides"):
        write_item(item, place, as_read)
        return
    patches, item["recurrenceOverrides"] = item["recurrenceOverrides"], {}
    overrides = Overrides(copy_json(item), item, limits, as_read)
    write_item(item, place, as_read)
    for time, patch in patches.items():
        where = place.at("recurrenceOverrides", time)
        if (whole := whole_seconds(time, where)) in item["recurrenceOverrides"]:
            raise Error(f"in whole seconds, two overrides are at {show(whole)}", where.pointer)
        item["recurrenceOverrides"][whole] = overrides.write(patch, where)
