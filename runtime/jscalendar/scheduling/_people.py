"""The organizer and the attendees of one event, task or occurrence, and their addresses."""

import functools
from collections.abc import Iterator

from jscalendar._errors import Error
from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import charge
from jscalendar._strings.addresses import address_key
from jscalendar._strings.syntax import is_email
from jscalendar._strings.uris import email_of, is_mailto, mailto, mended, methods_for

_NOTES = ("iCalendar", "convertedProperties")


def to_uri(address: str) -> str:
    """The URI for an address that a caller gave."""
    if not isinstance(address, str):
        raise TypeError(f"expected an address as a string, not {type(address).__name__}")
    if (uri := mailto(address) if is_email(address) else mended(address)) is None:
        raise Error(f'{show(address)} is no address; write it like "ada@example.com"')
    return uri


@functools.lru_cache(maxsize=4096)
def normal(uri: str) -> str:
    """The spelling in which addresses are compared."""
    key = address_key(uri)
    return f"mailto:{key}" if is_mailto(uri.strip()) else key


def participants(item: JsonObject | None) -> dict[str, JsonObject]:
    return item.get("participants", {}) if item else {}


def _uri_in(methods: dict[str, str] | None) -> str | None:
    return methods.get("imip") or methods.get("other") if methods else None


def uri_of(participant: JsonObject) -> str | None:
    """Where messages for a participant go."""
    return _uri_in(participant.get("sendTo")) or participant.get("calendarAddress")


def address_member(item: JsonObject, uri: str) -> JsonObject:
    """What gives a participant an address. RFC 8984, 4.4.6 allows `sendTo` only with `replyTo`."""
    return {"sendTo": methods_for(uri)} if "replyTo" in item else {"calendarAddress": uri}


def mailbox(uri: str, participant: JsonObject) -> str | None:
    """The email address for a URI. Servers that name people by a URN give it as `email`."""
    return email_of(uri) or participant.get("email")


def addresses_of(participant: JsonObject) -> set[str]:
    """All the addresses that stand for a participant."""
    uri = uri_of(participant)
    uris = [*participant.get("sendTo", {}).values(), participant.get("calendarAddress")]
    if uri and (email := mailbox(uri, participant)):
        uris.append(mailto(email))
    return {normal(each) for each in uris if each}


def attendees(item: JsonObject | None) -> dict[str, str]:
    """The ids of those who can be invited, by address. The organizer may be one of them."""
    found: dict[str, str] = {}
    charge(len(participants(item)) // 2)
    for id, participant in participants(item).items():
        # A PARTICIPANT component (RFC 9073) names someone without inviting them.
        only_named = "iCalendar" in participant and "calendarAddress" in _notes(participant)
        is_contact = participant["roles"].keys() == {"contact"}
        if (uri := uri_of(participant)) and not (only_named or is_contact):
            found.setdefault(normal(uri), id)
    return found


def attendee(item: JsonObject | None, address: str) -> JsonObject | None:
    id = attendees(item).get(address)
    return None if id is None else participants(item)[id]


def attendee_for(item: JsonObject, address: str) -> str | None:
    """The address of the attendee whom `address` stands for, or is the `sentBy` of."""
    found = {key: participants(item)[id] for key, id in attendees(item).items()}
    if address in found:
        return address
    own = (key for key, one in found.items() if address in addresses_of(one))
    acted_for = (key for key, one in found.items() if address == sent_by(one))
    return next(own, None) or next(acted_for, None)


def sent_by(value: JsonObject) -> str | None:
    return normal(mailto(value["sentBy"])) if value.get("sentBy") else None


def _owners(item: JsonObject) -> Iterator[JsonObject]:
    return (one for one in participants(item).values() if "owner" in one["roles"] and uri_of(one))


def organizer_uris(item: JsonObject) -> list[str]:
    """`replyTo`, or else the owners. More than one address is a fault."""
    uri = _uri_in(item.get("replyTo"))
    return [uri] if uri else [str(uri_of(owner)) for owner in _owners(item)]


def organizer_id(item: JsonObject, organizer: str) -> str | None:
    """The participant who has the organizer's address, or else an owner who has none."""
    if id := attendees(item).get(normal(organizer)):
        return id
    owners = {id: addresses_of(p) for id, p in participants(item).items() if "owner" in p["roles"]}
    same = (id for id, addresses in owners.items() if normal(organizer) in addresses)
    return next(same, None) or next((id for id in owners if not owners[id]), None)


def organizes(item: JsonObject, organizer: str, user: str) -> bool:
    """Whether a user is the organizer. The one owner is, if replies go to a server's address."""
    owners = [organizer_of(item, organizer)]
    owners = owners if owners[0] else list(_owners(item))
    return user == normal(organizer) or (len(owners) == 1 and user in addresses_of(owners[0]))


def organizer_of(item: JsonObject, organizer: str) -> JsonObject:
    return participants(item).get(organizer_id(item, organizer) or "", {})


def _notes(value: JsonObject) -> JsonObject:
    return object_in(object_in(value, "iCalendar"), "convertedProperties")


def _organizer_parameter(item: JsonObject, name: str) -> str:
    """A parameter of ORGANIZER that JSCalendar has no member for."""
    return str(_patch.value_at(_notes(item), ("replyTo", "parameters", name)) or "").lower()


def _agent(value: object) -> str:
    """RFC 6638, 7.1: an unknown value is treated like NONE."""
    name = str(value or "server").lower()
    return name if name in ("server", "client") else "none"


def is_scheduled(item: JsonObject, id: str) -> bool:
    """Whether it is for us to write to a participant."""
    path = (join_key("participants", id), "parameters", "schedule-agent")
    given = participants(item)[id].get("scheduleAgent") or _patch.value_at(_notes(item), path)
    return _agent(given) == "server"


def organizer_agent(item: JsonObject, organizer: str) -> str:
    """Who sends replies to the organizer (RFC 6638, 7.1)."""
    given = organizer_of(item, organizer).get("scheduleAgent")
    return _agent(_organizer_parameter(item, "schedule-agent") or given)


def forces_reply(item: JsonObject, organizer: str) -> bool:
    """Whether a reply is to be sent even if nothing changed (RFC 6638, 7.2)."""
    forced = organizer_of(item, organizer).get("scheduleForceSend")
    return bool(forced) or _organizer_parameter(item, "schedule-force-send") == "reply"


def without_scheduling(item: JsonObject, members: set[str], parameters: set[str]) -> JsonObject:
    """An item less some members of its participants, and the parameters carried for them."""
    paths: list[tuple[str, ...]] = [
        ("participants", id, name)
        for id, one in participants(item).items()
        for name in members & one.keys()
    ]
    paths += [
        (*_NOTES, pointer, "parameters", name)
        for pointer, note in _notes(item).items()
        if isinstance(note, dict) and isinstance(note.get("parameters"), dict)
        for name in parameters & note["parameters"].keys()
    ]
    return _patch.apply(item, {join_key(*path): None for path in paths}) if paths else item


def unforced(item: JsonObject) -> JsonObject:
    """An item less `scheduleForceSend`, which must not be stored (RFC 8984, 4.4.6)."""
    return without_scheduling(item, {"scheduleForceSend"}, {"schedule-force-send"})
