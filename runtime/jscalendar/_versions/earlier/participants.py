"""Participants, and the addresses in `sendTo` and `replyTo`."""

from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.members import REFERENCES
from jscalendar._strings import syntax
from jscalendar._strings.uris import mailto
from jscalendar._versions.earlier.members import move_to_vendor, rename
from jscalendar._versions.syntaxes import as_uri
from jscalendar._versions.tree import Place, address_in

_RENAMED = {
    "scheduleRSVP": "expectReply",
    "rsvpWanted": "expectReply",
    "rsvpResponse": "participationStatus",
    "participation": "attendance",
    "schedulePriority": "attendance",
}
_SCHEMES = {"imip": "mailto:", "web": "https:"}


def upgrade_participants(item: JsonObject, from_2016: bool, place: Place) -> None:
    people = objects_in(item, "participants")
    _upgrade_methods(item, "replyTo", place)
    ids = {text_in(person, "email").lower(): key for key, person in people.items()}
    for key, person in people.items():
        where = place.at("participants", key)
        for old, new in _RENAMED.items():
            rename(person, old, new)
        # Today this name stands for the codes of delivery.
        if text_in(person, "scheduleStatus"):
            rename(person, "scheduleStatus", "participationStatus")
        if person.get("kind") == "unknown":
            del person["kind"]
        _upgrade_roles(person, where)
        _upgrade_progress(person)
        for name in REFERENCES:
            _resolve(person, name, people, ids, where)
        if from_2016 and item.get("replyTo") and syntax.is_email(text_in(person, "email")):
            person["sendTo"] = {"imip": mailto(person["email"])}
        _upgrade_methods(person, "sendTo", where)
        if person.get("sendTo") and not item.get("replyTo"):
            _use_calendar_address(person, where)


def _upgrade_roles(person: JsonObject, place: Place) -> None:
    roles = person.get("roles") or {}
    if isinstance(roles, list) and all(isinstance(role, str) for role in roles):
        roles = dict.fromkeys(roles, True)
    if not isinstance(roles, dict):
        return
    roles = {role: True for role, flag in roles.items() if flag} or {"attendee": True}
    attendance = person.get("attendance")
    if attendance == "optional":
        roles["optional"] = True
    elif attendance in ("non-participant", "none"):
        roles.pop("attendee", None)
        roles["informational"] = True
    elif attendance not in (None, "required"):
        move_to_vendor(person, "attendance", f"no role stands for {show(attendance)}", place)
    person.pop("attendance", None)
    person["roles"] = roles


def _upgrade_progress(person: JsonObject) -> None:
    progress = object_in(person, "progress")
    if progress and progress.keys() <= {"@type", "status", "timestamp"}:
        put(person, "progress", progress.get("status"))
        put(person, "progressUpdated", progress.get("timestamp"))


def _resolve(
    person: JsonObject, name: str, people: JsonObject, ids: dict[str, str], place: Place
) -> None:
    """Turn references into ids of participants. In 2016 they were email addresses."""
    others = person.get(name)
    if not isinstance(others, dict | list) or not all(isinstance(o, str) for o in others):
        return
    found = [o if o in people else ids.get(o.lower().removeprefix("mailto:")) for o in others]
    if None in found:
        move_to_vendor(person, name, "not all of these are participants", place)
    person[name] = {key: True for key in found if key is not None}


def _upgrade_methods(value: JsonObject, name: str, place: Place) -> None:
    methods = object_in(value, name)
    for method, uri in list(methods.items()):
        if uri is None:
            del methods[method]
        elif isinstance(uri, str):
            uri = methods[method] = as_uri(uri, place.at(name, method))
            if not uri.lower().startswith(_SCHEMES.get(method, "")):
                free = "other" if "other" not in methods else f"{method}Other"
                methods[free] = methods.pop(method)
                place.at(name, method).warn(
                    f"RFC 8984 needs {show(_SCHEMES[method])} here; keeping it as {show(free)}"
                )


def _use_calendar_address(person: JsonObject, place: Place) -> None:
    """RFC 8984, 4.4.6 allows `sendTo` only beside `replyTo`; `calendarAddress` needs nothing."""
    if address := address_in(person["sendTo"]):
        person.setdefault("calendarAddress", address)
    if address and len(person["sendTo"]) == 1 and person["calendarAddress"] == address:
        del person["sendTo"]
    else:
        move_to_vendor(person, "sendTo", 'this needs "replyTo" in RFC 8984', place)
