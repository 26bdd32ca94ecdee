"""One event, task or group in the draft form, apart from its patches and entries."""

import functools
import re

from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject, same_json, show
from jscalendar._series.privacy import own_level
from jscalendar._strings.syntax import is_relation_name
from jscalendar._versions.draft.participants import write_participants
from jscalendar._versions.earlier.members import new_id
from jscalendar._versions.recognise import DRAFT_TYPES
from jscalendar._versions.tree import Place, walk
from jscalendar.model._tables import DEFAULTS, PROPERTIES

# What JMAP added to an event at that time.
_SERVER_MEMBERS = frozenset(["id", "calendarId", "participantId", "x-href"])
_TYPES = {new: old for old, new in DRAFT_TYPES.items()}
# Cyrus refuses these, `method` at times. Most are younger than it.
_REFUSED = frozenset(
    [
        *("excludedRecurrenceRules", "recurrenceIdTimeZone", "recurrenceRules", "requestStatus"),
        *("sentBy", "timeZones", "hideAttendees", "mayInviteOthers", "mayInviteSelf"),
        *("iCalendar", "method", "version"),
    ]
)
# The enums in which Cyrus takes no value of a vendor.
_CLOSED = {
    "Event": ("status", "freeBusyStatus"),
    "Task": ("freeBusyStatus",),
    "Participant": ("participationStatus",),
    "Alert": ("action",),
}
_RULE = DEFAULTS["RecurrenceRule"]
_PLAIN_TEXT = re.compile(r"(?i)text/plain\s*(;.*)?")


@functools.cache
def member_names(kind: str) -> tuple[str, ...]:
    """The members that an event, a task or a group may have."""
    names = PROPERTIES[kind].keys() - _REFUSED | _SERVER_MEMBERS | {"@type"}
    return (*sorted(names), *["recurrenceRule"] * (kind != "Group"))


def write_item(item: JsonObject, place: Place) -> None:
    """From RFC 8984, in place. The item must have one rule at most, and IANA's zones."""
    kind = item["@type"]
    write_participants(item, place)
    _write_locations(item, place)
    _share_links(item)
    _write_description(item, place)
    if "privacy" in item and item["privacy"] not in PROPERTIES["Event"]["privacy"].values:
        known = own_level(item).name.lower()
        place.at("privacy").warn(f'{_no_value(item["privacy"], place)}; writing "{known}"')
        item["privacy"] = known
    for inner_kind, value, where in walk(item, kind, place):
        _write_members(value, inner_kind, where)
    locations = objects_in(item, "locations").items()
    left = {key: each for key, each in locations if each.keys() - {"@type", "relativeTo"}}
    put(item, "locations", left or None)

    rules = item.pop("recurrenceRules", None)
    if item.get("recurrenceIdTimeZone") == item.get("timeZone"):
        item.pop("recurrenceIdTimeZone", None)
    for name in [
        name for name in item if name not in member_names(kind) or name == "recurrenceRule"
    ]:
        if not same_json(item.pop(name), DEFAULTS[kind].get(name)):
            place.at(name).warn(f"{place.target} has no place for this; dropping it")
    if isinstance(rules, list):
        item["recurrenceRule"] = rules[0]
    item["@type"] = _TYPES[kind]


def _write_members(value: JsonObject, kind: str, place: Place) -> None:
    for name, member in list(value.items()):
        if member is None or (member in ({}, []) and name in PROPERTIES[kind]):
            del value[name]
    if value.pop("iCalendar", None):
        place.at("iCalendar").warn(f"{place.target} has no place for carried data; dropping it")
    # Cyrus takes no URI as a relation.
    if kind == "Link" and (rel := text_in(value, "rel")) and not is_relation_name(rel):
        del value["rel"]
        place.at("rel").warn(f"{_no_value(rel, place)}; dropping it")
    if kind == "RecurrenceRule" and value.get("skip", _RULE["skip"]) != _RULE["skip"]:
        # As in iCalendar (RFC 7529, 4.1), `skip` counts only beside `rscale`.
        value.setdefault("rscale", _RULE["rscale"])
    for name in _CLOSED.get(kind, ()):
        text = text_in(value, name)
        if text and (text not in PROPERTIES[kind][name].values or text == "delegated"):
            del value[name]
            place.at(name).warn(f"{_no_value(text, place)}; dropping it")


def _no_value(value: object, place: Place) -> str:
    return f"{place.target} does not have the value {show(value)}"


def _write_description(item: JsonObject, place: Place) -> None:
    name = "descriptionContentType"
    if _PLAIN_TEXT.fullmatch(text_in(item, name)):
        item[name] = "text/plain"
    elif item.pop(name, None):
        place.at(name).warn(f"{place.target} has only plain text; writing the description as that")


def _write_locations(item: JsonObject, place: Place) -> None:
    # A partial object may only lack its zone.
    if item.get("timeZone") or not item.keys() >= {"start", "uid", "updated"}:
        return
    for key, location in objects_in(item, "locations").items():
        if location.get("relativeTo") == "end" and location.pop("timeZone", None):
            message = f"in {place.target}, a floating event cannot end in a zone; dropping it"
            place.at("locations", key, "timeZone").warn(message)


def _share_links(item: JsonObject) -> None:
    """Locations and participants have no links of their own, but name those of the item."""
    for name in ("locations", "participants"):
        for owner_id, owner in objects_in(item, name).items():
            keys = []
            for key, link in objects_in(owner, "links").items():
                links = item["links"] = object_in(item, "links")
                while not same_json(links.setdefault(key, link), link):
                    key = new_id(f"{owner_id}-{key}")
                keys.append(key)
            owner.pop("links", None)
            put(owner, "linkIds", dict.fromkeys(keys, True) or None)
