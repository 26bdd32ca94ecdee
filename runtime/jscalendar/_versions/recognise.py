"""Tells the version of a JSCalendar document by its content."""

import re
from typing import Literal, TypeAlias

from jscalendar._json.members import object_in, objects_in, text_in
from jscalendar._json.values import JsonObject
from jscalendar.model._tables import PROPERTIES

Version: TypeAlias = Literal["rfc8984", "jsevent", "draft", "2.0"]

DRAFT_TYPES = {"jsevent": "Event", "jstask": "Task", "jsgroup": "Group"}
"""What the drafts before RFC 8984 called its types."""

ONLY_IN_VERSION2 = ("recurrenceRule", "organizerCalendarAddress", "endTimeZone")
"""The members that identify an item as 2.0 when it does not state its version."""

# For the event and the objects in each of its maps: the members that JSEvent of 2016 shares
# with RFC 8984, and those that it alone has.
_SHARED = {
    "Event": "uid relatedTo prodId created updated sequence method title description locations"
    " links locale localizations start timeZone duration recurrenceOverrides status replyTo"
    " participants useDefaultAlerts alerts",
    "Location": "name timeZone coordinates",
    "Link": "href size rel title",
    "Participant": "name email kind roles locationId scheduleStatus scheduleUpdated memberOf",
    "Alert": "action",
}
_ONLY_IN_2016 = {
    "Event": "isAllDay showAsFree recurrenceRule",
    "Location": "accessInstructions rel address uri",
    "Link": "type properties",
    "Participant": "schedulePriority scheduleRSVP",
    "Alert": "offset",
}
_MAPS = {"locations": "Location", "links": "Link", "participants": "Participant", "alerts": "Alert"}


def recognise(value: object) -> Version:
    """The version of a document. Whatever shows no sign of another one is RFC 8984."""
    if not isinstance(value, dict):
        return "rfc8984"
    if "version" in value and major_version(value) == "2":
        return "2.0"
    if "@type" not in value:
        return "jsevent" if _is_from_2016(value) else "rfc8984"
    return "draft" if text_in(value, "@type") in DRAFT_TYPES else "rfc8984"


def major_version(value: JsonObject) -> str | None:
    """The first number in `version`, if that is well formed (2.0, section 1.9.1)."""
    match = re.fullmatch(r"0*([0-9]+)\.[0-9]+", text_in(value, "version"))
    return match[1] if match else None


def _is_from_2016(event: JsonObject) -> bool:
    """Whether something here is only in JSEvent, and nothing only in a later version."""
    parts = [(kind, p) for name, kind in _MAPS.items() for p in objects_in(event, name).values()]
    parts.append(("Event", event))
    later = {kind: PROPERTIES[kind].keys() - names.split() for kind, names in _SHARED.items()}
    later["Event"] |= PROPERTIES["Task"].keys() - PROPERTIES["Event"].keys() | {"entries"}
    later["Event"] |= set(ONLY_IN_VERSION2) - {"recurrenceRule"}
    if (
        any(not later[kind].isdisjoint(part) for kind, part in parts)
        or any(isinstance(part.get("roles"), dict) for _, part in parts)
        or any("excluded" in patch for patch in objects_in(event, "recurrenceOverrides").values())
        or objects_in(event, "relatedTo")
        or "@type" in object_in(event, "recurrenceRule")
    ):
        return False
    return (
        any(name in part for kind, part in parts for name in _ONLY_IN_2016[kind].split())
        or any(isinstance(part.get("roles"), list) for _, part in parts)
        or None in object_in(event, "recurrenceOverrides").values()
        or any(isinstance(uid, str) for uid in object_in(event, "relatedTo").values())
        or any(re.match(r"[^/:]+\.[^/:]+/", name) for name in event if isinstance(name, str))
        or any(
            event.get(name, 0) is None for name in _SHARED["Event"].split() if name != "timeZone"
        )
    )
