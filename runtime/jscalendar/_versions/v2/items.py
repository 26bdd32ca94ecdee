"""One event, task or group between RFC 8984 and 2.0, apart from its patches and entries."""

import re
from functools import partial
from typing import Any

from jscalendar._errors import ignore
from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.members import ITEM_TYPES
from jscalendar._vendor_names import V1, V2
from jscalendar._versions.recognise import ONLY_IN_VERSION2
from jscalendar._versions.repairs import blob_uri
from jscalendar._versions.tree import Place, walk
from jscalendar._versions.v2 import schema
from jscalendar._versions.v2.carriers import rename_converted
from jscalendar._versions.v2.locations import read_locations, write_locations
from jscalendar._versions.v2.participants import (
    adopt_participants,
    read_participants,
    write_participants,
)
from jscalendar._versions.v2.values import read_values, write_values
from jscalendar._versions.v2.vendor import Translation, is_verbatim, move_to_v1, restore_members
from jscalendar._zones import iana
from jscalendar.model._tables import PROPERTIES

_TIMES = {"UTCDateTime", "LocalDateTime", "Duration", "SignedDuration"}

_UNTIMED = V1 + "OffsetTrigger"


def _same(value: Any) -> Any:
    return value


def _swap(old: str, new: str, relation: Any) -> Any:
    if not isinstance(relation, dict):
        return relation
    return {new if name == old else name: flag for name, flag in relation.items()}


_REL = Translation("rel", lambda rel: "enclosure" if rel is None else rel, _same)
_RELATION = Translation(
    "relation", lambda names: {"parent": True} if names in (None, {}) else names, _same
)
_SNOOZE = Translation(
    "relation", partial(_swap, "snooze", "parent"), partial(_swap, "parent", "snooze")
)


def _display(link: JsonObject) -> Translation:
    def read(purposes: Any) -> Any:
        if not isinstance(purposes, dict):
            return purposes
        return next(iter(purposes), None) if link.get("rel") == "icon" else None

    return Translation("display", read, lambda one: {one: True} if isinstance(one, str) else one)


def _translations(kind: str, value: JsonObject, place: Place) -> list[Translation]:
    if kind == "Link":
        return [_REL, _display(value)]
    if kind == "Relation":
        return [_SNOOZE if place.steps[-4:-3] == ("alerts",) else _RELATION]
    return []


def read_item(item: JsonObject, place: Place) -> None:
    """From 2.0 to RFC 8984, in place."""
    item.pop("version", None)
    for kind, value, where in walk(item, item["@type"], place):
        _read_members(value, kind)
        for name in sorted(schema.obsolete(kind) & value.keys()):
            where.at(name).warn("JSCalendar 2.0 has removed this; reading it as in RFC 8984")
        for name in sorted(schema.reserved(kind) & value.keys()):
            value[V2 + name] = True
    if item["@type"] != "Group":
        _read_rule(item)
        read_participants(item, place)
    for kind, value, where in walk(item, item["@type"], place):
        if kind in ("RecurrenceRule", "NDay"):
            _read_members(value, kind)
        elif kind == "Link" and value.get("display"):
            # Up to revision 17, an image needed no relation.
            value.setdefault("rel", "icon")
        elif kind == "Alert" and object_in(value, "trigger").get("@type") == _UNTIMED:
            value["trigger"]["@type"] = "OffsetTrigger"
        for member in _translations(kind, value, where):
            member.read(value)
        restore_members(value, kind)
    read_locations(item)
    rename_converted(item, to_version2=False)


def _read_members(value: JsonObject, kind: str) -> None:
    """Give one object its type, and remove the nulls that servers write for absent members."""
    for name in [name for name, member in value.items() if member is None]:
        if name in PROPERTIES[kind] or name in schema.names(kind):
            del value[name]
    value.setdefault("@type", kind)
    trigger = object_in(value, "trigger") if kind == "Alert" else {}
    if "when" in trigger and "offset" not in trigger:
        trigger.setdefault("@type", "AbsoluteTrigger")
    read_values(value, kind)


def adopt_members(item: JsonObject) -> None:
    """Translate the members of 2.0 in an item that otherwise is RFC 8984, in place."""
    item.pop("version", None)
    for kind, value, _ in walk(item, item["@type"], Place(ignore)):
        _read_members(value, kind)
        if kind == "Link" and isinstance(value.get("display"), dict):
            value.setdefault("rel", "icon")
            _display(value).read(value)
        elif kind == "Relation" and "snooze" in object_in(value, "relation"):
            _SNOOZE.read(value)
        elif kind in ITEM_TYPES:
            _read_rule(value)
            adopt_participants(value)
            read_locations(value)


def _read_rule(item: JsonObject) -> None:
    rule, others = item.pop("recurrenceRule", None), item.get("recurrenceRules") or []
    if rule is not None and isinstance(others, list):
        item["recurrenceRules"] = [rule, *others]


def write_item(item: JsonObject, place: Place, as_read: bool) -> None:
    """From RFC 8984 to 2.0, in place. The item must have one rule at most, and IANA's zones.

    With `as_read`, the faults of the 2.0 document that it was read from are written again.
    """
    if item.get("version") == "1.0":
        del item["version"]
    for name in ("version", *ONLY_IN_VERSION2):
        if name in item and name in schema.names(item["@type"]):
            reason = "this means nothing in RFC 8984, but would in JSCalendar 2.0"
            move_to_v1(item, name, reason, place)
    for name in ("timeZone", "recurrenceIdTimeZone"):
        put(item, name, item.get(name))
        is_text = isinstance(item.get(name), str)
        if is_text and not is_verbatim(item, as_read) and not iana(item[name]):
            move_to_v1(item, name, "this is no IANA time zone, so the time floats", place)
    if re.fullmatch(r"#[0-9A-Fa-f]{3}", color := text_in(item, "color")):
        item["color"] = "#" + "".join(2 * digit for digit in color[1:])
    if item["@type"] == "Task" and not is_verbatim(item, as_read):
        _write_task(item, place)
    if item["@type"] != "Group":
        write_participants(item, place, as_read)
        write_locations(item, place)
        _write_rule(item, place, as_read)
    rename_converted(item, to_version2=True)
    _write_objects(item, item["@type"], place, as_read)
    for key, location in objects_in(item, "locations").items():
        if location.keys() <= {"@type"}:  # It had nothing but `"timeZone": null`.
            del item["locations"][key]


def _write_rule(item: JsonObject, place: Place, as_read: bool) -> None:
    rules = item.pop("recurrenceRules", None)
    if isinstance(rules, list) and rules and isinstance(rules[0], dict):
        item["recurrenceRule"] = rules[0]
        _write_objects(rules[0], "RecurrenceRule", place.at("recurrenceRules", 0), as_read)


def _write_objects(top: JsonObject, top_kind: str, place: Place, as_read: bool) -> None:
    for kind, value, where in walk(top, top_kind, place):
        for name in sorted((schema.obsolete(kind) | schema.reserved(kind)) & value.keys()):
            if not (value.get(V2 + name) and (as_read or name in schema.left_to_jmap(kind))):
                move_to_v1(value, name, "JSCalendar 2.0 does not have this property", where)
        for member in _translations(kind, value, where):
            member.write(value, where)
        if kind == "Link" and as_read and value.get("href") == blob_uri(value):
            value.pop("href", None)
        if not is_verbatim(top, as_read):
            write_values(value, kind, where)
        for name, member in list(value.items()):
            definition = PROPERTIES[kind].get(name)
            if name.startswith(V2):
                del value[name]
            elif not definition and schema.name_fault(name, kind):
                move_to_v1(value, name, "JSCalendar 2.0 does not allow this name", where)
            elif definition and definition.signature in _TIMES and isinstance(member, str):
                value[name] = whole_seconds(member, where.at(name))


def whole_seconds(text: str, place: Place) -> str:
    """A time or duration without its fraction of a second."""
    if "." not in text:
        return text
    whole = re.sub(r"\.[0-9]+", "", text)
    place.warn(f"JSCalendar 2.0 has no fractions of a second; writing {show(whole)}")
    return whole


def _write_task(task: JsonObject, place: Place) -> None:
    if "start" not in task and "due" not in task:
        for name in ("timeZone", "showWithoutTime"):
            if task.get(name):
                move_to_v1(task, name, "JSCalendar 2.0 needs a start or due time for this", place)
    for key, trigger in untimed_triggers(task):
        if "start" in task or "due" in task:
            trigger["relativeTo"] = "start" if "start" in task else "end"
            outcome = "counting from the one that it has"
        else:
            trigger["@type"] = _UNTIMED
            outcome = f'keeping it as a "{_UNTIMED}", which never fires'
        place.at("alerts", key, "trigger").warn(f"the task lacks the time for this; {outcome}")


def untimed_triggers(task: JsonObject) -> list[tuple[str, JsonObject]]:
    """The triggers, by alert id, that count from a time which the task lacks (2.0, 3.5.1)."""
    alerts = objects_in(task, "alerts").items()
    return [
        (key, trigger)
        for key, trigger in ((key, object_in(alert, "trigger")) for key, alert in alerts)
        if "offset" in trigger
        and trigger.get("@type", "OffsetTrigger") == "OffsetTrigger"
        and ("due" if trigger.get("relativeTo") == "end" else "start") not in task
    ]
