"""The properties whose words or parameters differ from those of iCalendar."""

import re

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._syntax.ical.properties import read_property
from jscalendar._syntax.ical.registry import Parameters, Property, usual_type
from jscalendar._syntax.vcalendar import texts

ORIGINAL = "x-vcalendar-"
"""Starts the name of a property or parameter that has no exact counterpart."""

_OPEN = dict.fromkeys(
    ["NEEDS-ACTION", "ACCEPTED", "SENT", "TENTATIVE", "CONFIRMED"], "NEEDS-ACTION"
)
_STATUS = {
    "vevent": {"ACCEPTED": "CONFIRMED", "DECLINED": "CANCELLED"}
    | dict.fromkeys(["NEEDS-ACTION", "SENT", "COMPLETED", "DELEGATED"], ""),
    "vtodo": _OPEN | {"DELEGATED": "NEEDS-ACTION", "DECLINED": "CANCELLED"},
}
_ANSWERS = {"SENT": "NEEDS-ACTION", "CONFIRMED": "ACCEPTED"}
_ROLES = {
    "REQUIRE": "REQ-PARTICIPANT",
    "IMMEDIATE": "REQ-PARTICIPANT",
    "REQUEST": "OPT-PARTICIPANT",
    "FYI": "NON-PARTICIPANT",
}
_LEADING_ROLES = ("ORGANIZER", "OWNER")
_MAILBOX = re.compile(r"([^<>]*+)<([^<>]++)>")
_LOWEST_PRIORITY = 9


def original(name: str, parameters: Parameters, text: str) -> Property:
    """A property as it was written, under a name that no reader of iCalendar acts on."""
    return [ORIGINAL + name, dict(parameters), "unknown", text.replace("\n", "\\n")]


def convert(
    component: str, name: str, parameters: Parameters, text: str, repairs: list[str]
) -> list[Property]:
    """The jCal of a decoded property that holds no time. Raises `Error`."""
    location = str(parameters.get("value", "")).upper()
    if location in ("INLINE", "URL", "CONTENT-ID", "CID"):
        del parameters["value"]
        text = text if location == "INLINE" else uri(location, text)
    word = text.strip().upper().replace(" ", "-")
    if name == "status":
        new = _STATUS.get(component, {}).get(word, word)
        lost = [] if new == word else [original(name, parameters, text)]
        return [[name, parameters, "text", new], *lost] if new else lost
    if name == "transp" and re.fullmatch("[0-9]+", word):
        return [[name, parameters, "text", "TRANSPARENT" if word.strip("0") else "OPAQUE"]]
    if name == "priority" and re.fullmatch("[1-9][0-9]+", word):
        return [[name, parameters, "integer", _LOWEST_PRIORITY], original(name, parameters, text)]
    # The specification has the longitude first, and its writers disagree.
    if name in ("rnum", "tz", "daylight", "palarm") or (name == "geo" and ";" not in text):
        return [original(name, parameters, text)]
    if name == "attendee":
        return [_attendee(parameters, text)]
    if name in ("categories", "resources") and (";" in text or "," not in text):
        items = [texts.unescaped(item) for item in texts.parts(text) if item]
        return [[name, parameters, "text", *(items or [""])]]
    if name in ("summary", "description", "location", "comment"):
        return [[name, parameters, "text", texts.unescaped(text)]]
    if usual_type(name) == "uri":
        text = "".join(text.split()) if name == "url" else text.strip()
    return read_property(name, parameters, text.replace("\n", "\\n"), repairs)


def uri(location: str, text: str) -> str:
    """The URI of a value that lies elsewhere."""
    text = "".join(text.split())
    return text if location == "URL" else f"cid:{text.strip('<>')}"


def address(text: str) -> tuple[str, str]:
    """The name and the URI of an RFC 822 address. Raises `Error`."""
    match = _MAILBOX.fullmatch(text.strip())
    name, mailbox = (match[1].strip(' \t"'), match[2]) if match else ("", text)
    mailbox = "".join(mailbox.split())
    if ":" not in mailbox and "@" not in mailbox:
        raise Error(f"{show(text)} has no address")
    return name, mailbox if ":" in mailbox else f"mailto:{mailbox}"


def _attendee(parameters: Parameters, text: str) -> Property:
    name, mailbox = address(text)

    def take(key: str) -> str:
        return str(parameters.pop(key, "")).strip().upper().replace(" ", "-")

    role, answer, expect, rsvp = take("role"), take("status"), take("expect"), take("rsvp")
    new = {
        "cn": name,
        "partstat": _ANSWERS.get(answer, answer),
        "role": role if role.endswith(("PARTICIPANT", "CHAIR")) else _ROLES.get(expect, ""),
        "rsvp": {"YES": "TRUE", "NO": "FALSE"}.get(rsvp, rsvp),
    }
    if role not in (new["role"], "ATTENDEE"):
        new[ORIGINAL + "role"] = role
    if expect == "IMMEDIATE" or expect not in _ROLES:
        new[ORIGINAL + "expect"] = expect
    return ["attendee", {k: v for k, v in new.items() if v} | parameters, "cal-address", mailbox]


def organizer(properties: list[Property]) -> list[Property]:
    """The ORGANIZER that an attendee's role stands for, unless there is one already."""
    if any(prop[0] == "organizer" for prop in properties):
        return []
    for role in _LEADING_ROLES:
        for name, parameters, *value in properties:
            if name == "attendee" and parameters.get(ORIGINAL + "role") == role:
                return [
                    ["organizer", {"cn": parameters["cn"]} if "cn" in parameters else {}, *value]
                ]
    return []
