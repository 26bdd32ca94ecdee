"""Tells an item of 2.0 that does not state its version from one of RFC 8984."""

from typing import Any, TypeAlias

from jscalendar._json.members import object_in, objects_in
from jscalendar._json.values import JsonObject
from jscalendar._series.members import REFERENCES, RULE_MEMBERS
from jscalendar._vendor_names import V1
from jscalendar.model._tables import PROPERTIES

_Steps: TypeAlias = tuple[str, ...]

_ONLY_IN_RFC8984 = ("version", *RULE_MEMBERS, "replyTo", "timeZones", "localizations")
_TEXTS = ("organizerCalendarAddress", "endTimeZone", "mainLocationId")
_STORED = {V1 + name: name for name in PROPERTIES["Event"] | PROPERTIES["Task"]}
_AT_THE_TOP = frozenset([*_TEXTS, *_STORED])
_NESTED = ("participants", "locations", "links", "alerts")
_WATCHED = frozenset(["recurrenceRule", "recurrenceOverrides", *_AT_THE_TOP, *_NESTED])


def is_rfc8984(item: Any) -> bool:
    """Whether an object has a member that speaks against 2.0."""
    return isinstance(item, dict) and any(map(item.get, _ONLY_IN_RFC8984))


def sign_of_version2(item: JsonObject) -> _Steps | None:
    """The path to a member that shows an item to be 2.0, or `None`.

    Some servers mix the versions. What would be refused or misread as RFC 8984 counts even then.
    """
    if _WATCHED.isdisjoint(item) or item.get("version") is not None:
        return None
    if (steps := _decisive_sign(item)) or is_rfc8984(item):
        return steps
    return _lesser_sign(item) or _sign_in_overrides(item)


def _sign_in_overrides(item: JsonObject) -> _Steps | None:
    for time, patch in object_in(item, "recurrenceOverrides").items():
        if isinstance(patch, dict) and (steps := _decisive_sign(patch) or _lesser_sign(patch)):
            return "recurrenceOverrides", time, *steps
    return None


def _decisive_sign(item: JsonObject) -> _Steps | None:
    if isinstance(item.get("recurrenceRule"), dict) and item.get("recurrenceRules") is None:
        return ("recurrenceRule",)
    for name in ("participants", "locations"):
        for key, part in object_in(item, name).items():
            if not isinstance(part, dict):
                continue
            if part.get("calendarAddress") and not part.get("roles"):
                return name, key
            if "links" in part and (steps := _image_sign(part)):
                return name, key, *steps
    return _image_sign(item)


def _image_sign(holder: JsonObject) -> _Steps | None:
    for key, link in object_in(holder, "links").items():
        if isinstance(link, dict) and isinstance(link.get("display"), dict):
            return "links", key, "display"
    return None


def _lesser_sign(item: JsonObject) -> _Steps | None:
    for name in sorted(_AT_THE_TOP.intersection(item)):
        if isinstance(item[name], str) if name in _TEXTS else _STORED[name] not in item:
            return (name,)
    for key, person in objects_in(item, "participants").items() if "participants" in item else ():
        if _is_new_participant(person):
            return "participants", key
    for key, alert in object_in(item, "alerts").items():
        if isinstance(alert, dict) and "relatedTo" in alert:
            relations = objects_in(alert, "relatedTo").values()
            if any("snooze" in object_in(relation, "relation") for relation in relations):
                return "alerts", key, "relatedTo"
    return None


def _is_new_participant(person: JsonObject) -> bool:
    roles = object_in(person, "roles")
    if person.get("sendTo") or "attendee" in roles:
        return False
    if person.get("roles") is None:
        # Without an address, 2.0 allows none of these.
        return not any(map(person.get, ("email", "participationStatus", "kind")))
    by_address = any(":" in str(other) for name in REFERENCES for other in object_in(person, name))
    return by_address or "required" in roles or bool(person.get("descriptionContentType"))
