"""The members of events, tasks and groups themselves, and of their rules and links."""

import contextlib

from jscalendar._errors import Error
from jscalendar._json.members import object_in, objects_in, text_in
from jscalendar._json.values import JsonObject
from jscalendar._values.duration import Duration
from jscalendar._versions.earlier.alerts import upgrade_alerts
from jscalendar._versions.earlier.locations import upgrade_locations
from jscalendar._versions.earlier.members import move_to_vendor, rename, upgrade_members
from jscalendar._versions.earlier.participants import upgrade_participants
from jscalendar._versions.recognise import DRAFT_TYPES
from jscalendar._versions.tree import Place, walk

_RENAMED = {
    "Event": {"isAllDay": "showWithoutTime"},
    "Task": {
        "isAllDay": "showWithoutTime",
        "status": "progress",
        "statusUpdatedAt": "progressUpdated",
    },
    "Group": {"name": "title"},
    "RecurrenceRule": {"byDate": "byMonthDay"},
    "Link": {"type": "contentType"},
}


def upgrade_item(item: JsonObject, place: Place, from_2016: bool) -> None:
    """Upgrade an event, task or group in place, apart from its patches."""
    named = text_in(item, "@type")
    item_kind = named if named in DRAFT_TYPES.values() else DRAFT_TYPES.get(named, "Event")
    _upgrade_free_busy(item)
    _upgrade_relations(item)
    _resolve_link_ids(item)
    upgrade_locations(item, place)
    upgrade_participants(item, from_2016, place)
    upgrade_alerts(item, place)
    if from_2016:
        _make_duration_absolute(item)
    for kind, value, where in walk(item, item_kind, place):
        for old, new in _RENAMED.get(kind, {}).items():
            rename(value, old, new)
        if kind in (item_kind, "TimeZoneRule"):
            _upgrade_rule(value)
        elif kind == "Link":
            _upgrade_link(value, from_2016, where)
        elif kind == "RecurrenceRule" and value.get("firstDayOfWeek") == "monday":
            # draft-jenkins-jsevent-00, 5.5 spells the default this way.
            value["firstDayOfWeek"] = "mo"
        upgrade_members(value, kind, where)
    # The drafts read a recurrence id in the zone of the occurrence itself.
    if "recurrenceId" in item and "timeZone" in item:
        item.setdefault("recurrenceIdTimeZone", item["timeZone"])


def _upgrade_rule(value: JsonObject) -> None:
    rule, rules = value.pop("recurrenceRule", None), value.get("recurrenceRules") or []
    if rule is not None and isinstance(rules, list) and rule not in rules:
        value["recurrenceRules"] = [rule, *rules]


def _upgrade_free_busy(item: JsonObject) -> None:
    if isinstance(item.get("showAsFree"), bool):
        item.setdefault("freeBusyStatus", "free" if item.pop("showAsFree") else "busy")
    elif item.get("showAsFree") is None:
        item.pop("showAsFree", None)


def _upgrade_relations(item: JsonObject) -> None:
    """In 2016 the map led from the kind of relation to the uid."""
    old = object_in(item, "relatedTo")
    if old and all(isinstance(uid, str) for uid in old.values()):
        item["relatedTo"] = {uid: {"relation": {}} for uid in old.values()}
        for relation, uid in old.items():
            item["relatedTo"][uid]["relation"][relation] = True


def _resolve_link_ids(item: JsonObject) -> None:
    """Locations and participants used to point at links of the item, and now have their own."""
    links = objects_in(item, "links")
    for name in ("locations", "participants"):
        for value in objects_in(item, name).values():
            keys = value.get("linkIds") or []
            if isinstance(keys, dict | list) and all(isinstance(key, str) for key in keys):
                value.pop("linkIds", None)
                if own := {key: dict(links[key]) for key in keys if key in links}:
                    value["links"] = own | object_in(value, "links")


def _upgrade_link(link: JsonObject, from_2016: bool, place: Place) -> None:
    move_to_vendor(link, "properties", "a link has no properties in RFC 8984", place)
    if link.get("rel") is None and (from_2016 or link.get("display")):
        link["rel"] = "related" if from_2016 else "icon"
    if link.get("rel") != "icon":
        move_to_vendor(link, "display", "only an icon has this in RFC 8984", place)


def _make_duration_absolute(event: JsonObject) -> None:
    """A day had 24 hours even where the clocks change (draft-jenkins-jsevent-00, 5.4)."""
    if event.get("timeZone"):
        with contextlib.suppress(Error, OverflowError):
            duration = Duration(text_in(event, "duration"))
            if duration.days > 0:
                seconds = duration.time.total_seconds()
                event["duration"] = str(Duration(hours=24 * duration.days, seconds=seconds))
