"""Participants and the organizer, in both directions (2.0, sections 3.4.4 to 3.4.6)."""

import functools
from collections.abc import Callable, Collection
from typing import Any

from jscalendar._errors import Problem
from jscalendar._json.members import object_in, objects_in, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_email
from jscalendar._strings.uris import mailto, methods_for
from jscalendar._vendor_names import PROGRESS_RULE, V1, V2
from jscalendar._versions import tree
from jscalendar._versions.v2 import schema
from jscalendar._versions.v2.vendor import Translation, is_verbatim, move_to_v1
from jscalendar.model._tables import DEFAULTS

_ORGANIZER = "organizerCalendarAddress"
_UNANSWERED = DEFAULTS["Participant"]["participationStatus"]
_WRITTEN_WITH = "calendarAddress"
"""In a stored `sendTo` that lacks it: the participant's address, so that an edit of that shows."""

_NOT_FETCHED = "not fetched"
_PRESENT = {"chair", "required", "optional"}


def read_participants(item: JsonObject, place: tree.Place) -> None:
    people = objects_in(item, "participants")
    addresses = {key: a for key, p in people.items() if (a := text_in(p, "calendarAddress"))}
    if organizer := text_in(item, _ORGANIZER):
        del item[_ORGANIZER]
        if "replyTo" in item and tree.address_in(item["replyTo"]) != organizer:
            move_to_v1(item, "replyTo", f"this disagrees with {_ORGANIZER}", place)
        _read_address(item, "replyTo", organizer)
        if not addresses and not tree.is_partial(item):
            item[V2 + "participants"] = False
    elif addresses and "replyTo" not in item and not tree.is_partial(item):
        item[V2 + _ORGANIZER] = False
    organizer = organizer or tree.address_in(item.get("replyTo")) or ""
    references = _references(addresses)
    for key, person in people.items():
        if key in addresses and organizer:
            _read_address(person, "sendTo", addresses[key])
        if key in addresses or V1 + "roles" not in person:
            _roles(person, organizer).read(person)
        for reference in references:
            reference.read(person)
        _read_content_type(person)


def _read_content_type(person: JsonObject) -> None:
    if "descriptionContentType" in person:
        person[V2 + "descriptionContentType"] = person.pop("descriptionContentType")


def adopt_participants(item: JsonObject) -> None:
    """Translate what only 2.0 allows in the participants of an item that is in RFC 8984."""
    people = objects_in(item, "participants")
    references = _references({key: a for key, p in people.items() if (a := tree.address_of(p))})
    for person in people.values():
        if "required" in (roles := object_in(person, "roles")) or not person.get("roles"):
            roles.pop("attendee", None)
            _roles(person, tree.address_in(item.get("replyTo"))).read(person)
        for reference in references:
            if any(":" in other for other in object_in(person, reference.name)):
                reference.read(person)
        _read_content_type(person)


def mark_not_fetched(item: JsonObject) -> None:
    """An organizer or participants are not missing from a partial object that looks complete."""
    for name in (_ORGANIZER, "participants"):
        if V2 + name in item:
            item[V2 + name] = _NOT_FETCHED


def _may_lack(item: JsonObject, name: str, as_read: bool) -> bool:
    """Whether to write an item without a member that 2.0 requires, as it was read without it."""
    mark = item.get(V2 + name)
    if mark is None and tree.is_partial(item):
        # With `sendTo` or only `email`, they were made in RFC 8984, and still need an organizer.
        people = objects_in(item, "participants").values()
        return name != _ORGANIZER or any(
            "calendarAddress" in person and "sendTo" not in person for person in people
        )
    return mark == _NOT_FETCHED or (mark is False and as_read)


def _read_address(value: JsonObject, name: str, address: str) -> None:
    if name in value:
        return
    stored = dict(object_in(value, V1 + name))
    if (stored.pop(_WRITTEN_WITH, None) or tree.address_in(stored)) == address:
        value[name] = stored
        del value[V1 + name]
    else:
        value[name] = methods_for(address)


def find_organizer(item: JsonObject, place: tree.Place, as_read: bool) -> None:
    """Give a series that names no organizer the address of its owner, as 2.0 needs one."""
    if item.get("replyTo") or _may_lack(item, _ORGANIZER, as_read):
        return
    for key, person in objects_in(item, "participants").items():
        if "owner" in object_in(person, "roles") and (
            address := tree.address_of(person) or _mail(person)
        ):
            item["replyTo"] = methods_for(address)
            place.at("participants", key).warn(
                f"JSCalendar 2.0 needs an organizer; using this owner's {show(address)}"
            )
            return


def write_participants(item: JsonObject, place: tree.Place, as_read: bool) -> None:
    people = objects_in(item, "participants")
    organizer = tree.address_in(item.get("replyTo"))
    schedules = _may_lack(item, _ORGANIZER, as_read) or organizer is not None
    addresses = {}
    for key, person in people.items():
        address = tree.address_of(person) if schedules else None
        if schedules and address is None and (address := _mail(person)):
            place.at("participants", key).warn(
                f"JSCalendar 2.0 needs a calendarAddress here; using {show(address)}"
            )
        if address:
            addresses[key] = address
    references = _references(addresses)
    for key, person in people.items():
        where = place.at("participants", key)
        if item["@type"] == "Event" and not is_verbatim(item, as_read):
            for name in ("progress", "percentComplete"):
                move_to_v1(person, name, "only the participant of a task has this", where)
        content_type = person.pop(V2 + "descriptionContentType", None)
        if content_type and "description" in person:
            person["descriptionContentType"] = content_type
        elif "description" not in person:
            move_to_v1(person, "descriptionContentType", "this needs a description", where)
        if not as_read:
            _forget_old_forms(person, addresses)
        if key in addresses:
            person["calendarAddress"] = addresses[key]
            _write_address(person, "sendTo", addresses[key], as_read)
            _write_scheduling(person, organizer, addresses, references, where)
            if person.get("participationStatus") != "accepted" and not is_verbatim(item, as_read):
                move_to_v1(person, "progress", "only who has accepted can have this", where)
        else:
            _move_scheduling_to_v1(person, schedules, where)
    if organizer is None:
        if not (schedules and as_read) and not tree.is_excerpt(item):
            move_to_v1(item, "sentBy", "JSCalendar 2.0 allows this only with an organizer", place)
        return
    item[_ORGANIZER] = organizer
    _write_address(item, "replyTo", organizer, as_read)
    if not addresses and not _may_lack(item, "participants", as_read):
        owner = {"@type": "Participant", "calendarAddress": organizer, "roles": {"owner": True}}
        tree.add(item, "participants", "organizer", owner)


def _forget_old_forms(person: JsonObject, ids: Collection[str]) -> None:
    """Drop the stored values in which a server mixed in the ids or roles of RFC 8984."""
    for name, old in {**dict.fromkeys(REFERENCES, ids), "roles": ("attendee", "contact")}.items():
        if any(key in old for key in object_in(person, V2 + name)):
            del person[V2 + name]


def _mail(person: JsonObject) -> str | None:
    """`email` as an address. A mere contact gets none, as it would make them an attendee."""
    email, contact = (
        text_in(person, "email"),
        object_in(person, "roles").keys() == {"contact"},
    )
    return mailto(email) if is_email(email) and not contact else None


def _write_address(value: JsonObject, name: str, address: str, as_read: bool) -> None:
    """Remove `replyTo` or `sendTo` if it has only `address`. Otherwise it gets the prefix `V1`."""
    methods = object_in(value, name)
    if not methods or (as_read and V2 + name in value):
        return
    if list(methods.values()) == [address]:
        del value[name]
    elif tree.address_in(methods) != address:
        methods[_WRITTEN_WITH] = address


def _write_scheduling(
    person: JsonObject,
    organizer: str | None,
    addresses: dict[str, str],
    references: list[Translation],
    place: tree.Place,
) -> None:
    contact = "contact" in object_in(person, "roles")
    _roles(person, organizer).write(person, place, 'JSCalendar 2.0 has no "contact"' * contact)
    for reference in references:
        unknown = any(key not in addresses for key in object_in(person, reference.name))
        reference.write(person, place, "not all of these have a calendar address" * unknown)
    if person.get("progress") in ("needs-action", "cancelled"):
        move_to_v1(
            person, "progress", "a participant cannot have this progress in JSCalendar 2.0", place
        )


def _move_scheduling_to_v1(person: JsonObject, schedules: bool, place: tree.Place) -> None:
    if person.get("roles") == {"attendee": True}:
        del person["roles"]
    moved: list[Problem] = []
    for name in ("calendarAddress", *schema.need_an_address()):
        move_to_v1(person, name, "", tree.Place(moved.append))
    if moved:
        names = ", ".join(problem.pointer[1:] for problem in moved)
        lacking = "a calendar address" if schedules else "an organizer"
        place.warn(f'without {lacking}, JSCalendar 2.0 allows no {names}; prefixing "{V1}"')


def _roles(person: JsonObject, organizer: str | None) -> Translation:
    # In 2.0 every address is an attendee's, except that of an organizer who has no role but
    # "owner" and no answer to give (conversion draft, 3.6).
    answers = person.get("participationStatus", _UNANSWERED) != _UNANSWERED
    is_organizer = (
        bool(organizer) and (tree.address_of(person) or "").lower() == str(organizer).lower()
    )
    attends = answers or bool(person.get("expectReply")) or not is_organizer
    return Translation(
        "roles",
        functools.partial(_read_roles, attends=attends),
        functools.partial(_write_roles, attends=attends),
    )


def _read_roles(roles: Any, attends: bool) -> Any:
    if not isinstance(roles, dict | None):
        return roles
    roles = roles or ({} if attends else {"owner": True})
    result = {role: flag for role, flag in roles.items() if role != "required"}
    # "chair" and "required" go before "optional", and all three before "informational".
    if "required" in roles or "chair" in roles:
        result.pop("optional", None)
    absent = "informational" in roles or ("owner" in roles and not attends)
    return result if absent and _PRESENT.isdisjoint(roles) else {"attendee": True} | result


def _write_roles(roles: Any, attends: bool) -> Any:
    if not isinstance(roles, dict):
        return roles
    result = {role: flag for role, flag in roles.items() if role not in ("attendee", "contact")}
    if "attendee" in roles:
        result.pop("informational", None)
        if not attends and _PRESENT.isdisjoint(result):
            result["required"] = True  # Nothing else would show that this organizer attends.
    elif not result:
        result["informational"] = True
    return result or None


def _references(addresses: dict[str, str]) -> list[Translation]:
    """RFC 8984 names other participants by id, and 2.0 by an address that may be nobody's here."""
    ids = {address.lower(): key for key, address in reversed(addresses.items())}

    def translate(others: Any, find: Callable[[str], str | None]) -> Any:
        if not isinstance(others, dict):
            return others
        return {new: flag for old, flag in others.items() if (new := find(old)) is not None} or None

    # Servers between the versions write ids here.
    known = {key: key for key in addresses}
    read = functools.partial(translate, find=lambda other: known.get(other, ids.get(other.lower())))
    write = functools.partial(translate, find=addresses.get)
    return [Translation(name, read, write) for name in REFERENCES]


def read_progress(task: JsonObject) -> None:
    """Mark a task if it can matter that 2.0 counts only those who have a progress (4.2.5)."""
    people = objects_in(task, "participants").values()
    if "progress" not in task and len(people) > 1 and any("progress" in each for each in people):
        task[PROGRESS_RULE] = False


def write_progress(task: JsonObject) -> None:
    """State the progress of a task that would otherwise count as completed only in 2.0."""
    each = {person.get("progress") for person in objects_in(task, "participants").values()}
    if each == {"completed", None} and PROGRESS_RULE not in task:
        task.setdefault("progress", "needs-action")
