"""Tells when ORGANIZER and ATTENDEE say all about the participants, so none need be read back.

It knows only the most common kinds of participant. Any other is read back and compared.
"""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.uris import SPELLING
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.people import BOTH_ADDRESSES
from jscalendar._strings.uris import methods_for
from jscalendar._syntax.ical import Property

_OF_ORGANIZER = {"name": "cn", "email": "email"}
_PARAMETERS = {
    "organizer": _OF_ORGANIZER,
    "attendee": _OF_ORGANIZER
    | {"kind": "cutype", "participationStatus": "partstat", "expectReply": "rsvp"},
}
"""By property, the members that come back as they are if their parameter was written."""

_ROLES: dict[str, list[set[str]]] = {
    "organizer": [set()],
    "attendee": [{"attendee"}, {"attendee", "chair"}, {"attendee", "optional"}, {"informational"}],
}


def is_exact(writer: ComponentWriter, address: str | None, organizer: str | None) -> bool:
    """For a writer that has written the participants, with the address and id of the organizer."""
    obj = writer.obj
    if writer.context.method == "reply" or writer.carried_children or "sentBy" in obj:
        return False
    if obj.get("replyTo") != (address and methods_for(address)) or (address and not organizer):
        return False
    if not _has_idle_notes(writer, "replyTo", "organizer"):
        return False
    addresses = set()
    for key, participant in writer.members("participants"):
        node = writer.nodes.get(("participants", key))
        if node is None or node[0] not in _PARAMETERS or node[3].lower() in addresses:
            return False
        addresses.add(node[3].lower())
        if not (
            _is_plain(participant, node, address is not None, key == organizer)
            and _has_idle_notes(writer, f"participants/{key}", "attendee")
        ):
            return False
    return bool(addresses)


def _is_plain(
    participant: JsonObject, prop: Property, has_organizer: bool, is_organizer: bool
) -> bool:
    name, parameters, _, address = prop
    roles = participant["roles"].keys()
    if ("owner" in roles) != is_organizer or roles - {"owner"} not in _ROLES[name]:
        return False
    said = {"@type": "Participant", "roles": participant["roles"]}
    said |= {"sendTo": methods_for(address)} if has_organizer else {"calendarAddress": address}
    for member, parameter in _PARAMETERS[name].items():
        if parameter in parameters:
            said[member] = participant.get(member)
    return said == participant


def _has_idle_notes(writer: ComponentWriter, path: str, name: str) -> bool:
    """Whether the noted parameters of a property are other software's, which set no member."""
    return all(
        each.startswith("x-") and each not in (BOTH_ADDRESSES, SPELLING)
        for each in writer.noted(path, name)
    )
