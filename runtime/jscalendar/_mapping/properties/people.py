"""One participant as an ATTENDEE or ORGANIZER property (draft -04, 5.2; draft -25, 2.3.4)."""

import re
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import Parameters, listed, one_or_more
from jscalendar._mapping.core.parameters import Parameter, choice_parameter, text_parameter
from jscalendar._mapping.core.rows import capitals
from jscalendar._mapping.core.writer import WriteContext
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_email, is_language_tag
from jscalendar._strings.uris import email_of, mailto
from jscalendar._syntax.ical import Property
from jscalendar._vendor_names import V2, WAS

STATUS_CODE = re.compile(r"[0-9]+(\.[0-9]+){1,2}")  # RFC 5545, 3.8.8.3.
_PROGRESS = capitals("completed", "in-process", "failed")

BOTH_ADDRESSES = "x-jsaddress"
"""Says that the value is `calendarAddress` too. Unlike a copy in JSPROP, that follows an edit."""

_ONLY_IN_ATTENDEE = frozenset(
    ["participationStatus", "expectReply", "kind", *REFERENCES, *(V2 + name for name in REFERENCES)]
)

# In the order in which they are tried when writing, each by its last role.
_ROLES = {
    "CHAIR": ("attendee", "chair"),
    "OPT-PARTICIPANT": ("attendee", "optional"),
    "REQ-PARTICIPANT": ("attendee",),
    "NON-PARTICIPANT": ("informational",),
    "OWNER": ("owner",),
}


def _codes(value: Any) -> list[str] | None:
    codes = [code for text in listed(value) for code in text.split(",")]
    return codes if codes and all(map(STATUS_CODE.fullmatch, codes)) else None


def _roles(value: Any) -> JsonObject | None:
    """ROLE has one value, but some servers write a list."""
    words = ",".join(listed(value)).upper().split(",")
    return {role: True for word in words for role in _ROLES.get(word.strip(), ())} or None


def _role(roles: JsonObject) -> str | None:
    word = next((word for word, names in _ROLES.items() if names[-1] in roles), "NON-PARTICIPANT")
    return None if word == "REQ-PARTICIPANT" else word


SENT_BY = Parameter(
    "sent-by",
    "sentBy",
    lambda value: email_of(str(value)),
    lambda value: mailto(value) if is_email(value) else None,
)
ORGANIZER = (
    text_parameter("cn", "name"),
    text_parameter("email", "email", is_email),
    text_parameter("language", "language", is_language_tag),
    SENT_BY,
)
_IN_MESSAGES = (
    *ORGANIZER,
    choice_parameter(
        "cutype", "kind", {**capitals("individual", "group", "resource"), "ROOM": "location"}
    ),
    Parameter("role", "roles", _roles, _role),
    choice_parameter(
        "partstat",
        "participationStatus",
        capitals("needs-action", "accepted", "declined", "tentative", "delegated"),
    ),
    choice_parameter("rsvp", "expectReply", {"TRUE": True, "FALSE": False}),
    choice_parameter("schedule-agent", "scheduleAgent", capitals("server", "client", "none")),
)
_STORED = (
    *_IN_MESSAGES,
    choice_parameter("schedule-force-send", "scheduleForceSend", {"REQUEST": True}),
    Parameter("schedule-status", "scheduleStatus", _codes, lambda v: one_or_more(_codes(v) or [])),
)


def attendee_parameters(method: str | None) -> tuple[Parameter, ...]:
    """RFC 8984, 4.4.6 keeps two members out of scheduling messages."""
    return _IN_MESSAGES if method else _STORED


_ALL_READ = "x-roles-read"
"""Release 0.1 carried such a list unread, so only with this note are other roles an edit."""


def needs_attendee(participant: JsonObject) -> bool:
    """Whether a participant has something that neither ORGANIZER nor PARTICIPANT can say."""
    has_role = not participant["roles"].keys().isdisjoint(("chair", "optional"))
    return has_role or _is_required(participant) or not _ONLY_IN_ATTENDEE.isdisjoint(participant)


def _is_required(participant: JsonObject) -> bool:
    """Whether JSCalendar 2.0 spelled out the role that is iCalendar's default."""
    stored = participant.get(V2 + "roles")
    return isinstance(stored, dict) and "required" in stored and "attendee" in participant["roles"]


def implied_role(participant: JsonObject, is_organizer: bool) -> Parameters:
    """ROLE for a required attendee. Software that does not know OWNER reads it as the default."""
    if "owner" in participant["roles"] and not is_organizer:
        return {"role": "OWNER"}
    return {"role": "REQ-PARTICIPANT"} if _is_required(participant) else {}


def role_list(prop: Property) -> Parameters:
    """ROLE if it is a list, which is noted because writing gives only one value."""
    given = ",".join(listed(prop[1].get("role", "")))
    return {"role": given, _ALL_READ: "TRUE"} if "," in given and _roles(given) else {}


def restore_role_list(participant: JsonObject, noted: Parameters, parameters: Parameters) -> None:
    """Let a noted list in ROLE stand as long as the roles are the same."""
    if noted.pop(_ALL_READ, None) and (roles := _roles(noted.get("role", ""))):
        if roles.keys() - {"owner"} == participant["roles"].keys() - {"owner"}:
            parameters.pop("role", None)
        else:
            del noted["role"]


def digest_of_differing(owner: JsonObject, noted: Parameters) -> Parameters:
    """A digest of the members for which ORGANIZER has other values than ATTENDEE."""
    values = [owner.get(row.member) for row in ORGANIZER if row.name in noted]
    return {WAS: digest(values)} if values else {}


def drop_outdated(owner: JsonObject, noted: Parameters) -> None:
    """Drop those values of ORGANIZER once one of the members has been edited."""
    was = noted.pop(WAS, None)
    if was and was != digest_of_differing(owner, noted).get(WAS):
        for row in ORGANIZER:
            noted.pop(row.name, None)


def read_progress(participant: JsonObject, unused: Parameters) -> None:
    """The values of PARTSTAT that only a task has (draft -25, table 13)."""
    if progress := _PROGRESS.get(str(unused.get("partstat")).upper()):
        participant.update(participationStatus="accepted", progress=progress)
        del unused["partstat"]


def write_progress(participant: JsonObject, parameters: Parameters) -> None:
    word = str(participant.get("progress")).upper()
    if word in _PROGRESS and parameters.get("partstat") == "ACCEPTED":
        parameters["partstat"] = word


def address_in(methods: dict[str, str] | None, context: WriteContext) -> str | None:
    """The one address that iCalendar has room for."""
    if not methods:
        return None
    given = methods.get("imip") or methods.get("other") or next(iter(methods.values()))
    return context.mended(given)


def address_of(participant: JsonObject, context: WriteContext) -> str | None:
    """The address for ATTENDEE. Without one, most software would not show the participant."""
    email = participant.get("email")
    given = participant.get("calendarAddress") or (email and is_email(email) and mailto(email))
    return address_in(participant.get("sendTo"), context) or (
        context.mended(given) if given else None
    )
