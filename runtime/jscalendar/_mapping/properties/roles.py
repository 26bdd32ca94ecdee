"""Participants beyond ATTENDEE: PARTICIPANT (RFC 9073, 7.1), CONTACT, RESOURCES, and a reply."""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.parameters import text_parameter
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Checked, Converter, Number, Table, Text
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import links, stamps, texts
from jscalendar._strings.syntax import is_language_tag, is_uri
from jscalendar._syntax.ical import Component

_TYPES = {"ACTIVE": "attendee", "INACTIVE": "informational", "CONTACT": "contact"}

_PERCENTAGE = Number("percent-complete", "percentComplete", 100)

MENTION = (text_parameter("language", "language", is_language_tag),)
"""The parameters of CONTACT and RESOURCES."""


def _role_of(word: str) -> str:
    if word.endswith("-CONTACT"):
        return "contact"
    return "informational" if word == "SPONSOR" else _TYPES.get(word, "attendee")


def _read_type(reader: ComponentReader) -> None:
    if prop := reader.one("participant-type"):
        word = str(prop[3]).upper()
        reader.obj["roles"] = {_role_of(word): True}
        if word not in _TYPES or prop[1]:
            reader.carried.append(prop)


def _write_type(writer: ComponentWriter) -> None:
    roles = writer.obj["roles"]
    carried = writer.take("participant-type")
    has_address = "calendarAddress" in writer.obj
    if carried and (has_address or _role_of(str(carried[0][3]).upper()) in roles):
        writer.properties.append(carried[0])
    else:
        word = "CONTACT" if "contact" in roles else "INACTIVE" if "informational" in roles else ""
        writer.add("roles", "participant-type", {}, "text", word or "ACTIVE")


PARTICIPANT = Table(
    "participant",
    "Participant",
    [
        Text("summary", "name"),
        texts.PARTICIPANT_DESCRIPTION,
        Checked("calendar-address", "calendarAddress", "cal-address", is_uri),
        Converter("participant-type", "roles", _read_type, _write_type),
        links.INNER_LINKS,
    ],
    once="uid participant-type description",
)


def merge(part: ComponentReader, attendee: JsonObject) -> None:
    """Make a PARTICIPANT describe the participant that an ATTENDEE or ORGANIZER made."""
    if "contact" in part.obj.pop("roles", ()):
        attendee["roles"]["contact"] = True
    for key, link in part.obj.pop("links", {}).items():
        known = attendee.setdefault("links", {})
        if known.get("1") == link:  # From DIR.
            del known["1"]
        known[key if key not in known else f"{key}-2"] = link
    for member, value in part.obj.items():
        if attendee.setdefault(member, value) != value:
            part.unusable += [prop for prop in part.component[1] if prop[3] == value]
    part.obj = attendee


def read_percentage(part: ComponentReader) -> None:
    """PERCENT-COMPLETE in the PARTICIPANT of a task (draft -29, 2.2.1)."""
    found = [prop for prop in part.carried if prop[0] == "percent-complete"]
    if len(found) == 1 and found[0][2] == "integer" and _PERCENTAGE.decode(found[0][3]) is not None:
        part.carried.remove(found[0])
        _PERCENTAGE.read(found[0], part)


def write_percentage(component: Component, participant: JsonObject) -> None:
    if (percent := participant.get("percentComplete")) is not None:
        component[1] = [prop for prop in component[1] if prop[0] != "percent-complete"]
        component[1].append(["percent-complete", {}, "integer", percent])


def needs_component(participant: JsonObject, writer: ComponentWriter) -> bool:
    """Whether a participant has more to say in iCalendar than ATTENDEE can."""
    if "iCalendar" in participant or "description" in participant:
        return True
    if "percentComplete" in participant and writer.context.method != "reply":
        return True
    return "contact" in participant["roles"] or links.has_more_than_alternate(participant)


def shown_in_component(participant: JsonObject, address: str | None, is_listed: bool) -> JsonObject:
    shown = {**participant, "calendarAddress": address}
    if is_listed and not links.has_more_than_alternate(participant):
        shown.pop("links", None)
    return shown


def contact_text(participant: JsonObject) -> str:
    members = ("name", "email", "description")
    return ", ".join([participant[member] for member in members if participant.get(member)])


def mentioned(name: str, text: str) -> JsonObject:
    """The participant that a CONTACT or RESOURCES value stands for (draft -04, 5.11 and 5.29)."""
    if name == "contact":
        return {"@type": "Participant", "roles": {"contact": True}, "description": text}
    return {"@type": "Participant", "roles": {"attendee": True}, "kind": "resource", "name": text}


def mention_of(participant: JsonObject) -> tuple[str, str] | None:
    """CONTACT or RESOURCES with its value, if that is all iCalendar can say of a participant."""
    if "iCalendar" in participant or links.has_more_than_alternate(participant):
        return None
    if participant["roles"].keys() == {"contact"} and "name" not in participant:
        return ("contact", participant["description"]) if "description" in participant else None
    if participant.get("kind") == "resource" and "description" not in participant:
        simple = "name" in participant and "attendee" in participant["roles"]
        return ("resources", participant["name"]) if simple else None
    return None


def read_reply(reader: ComponentReader, participant: JsonObject) -> None:
    """In a reply, these speak of the one who replies (draft -04, 5.7, 5.17 and 5.23)."""
    participant["scheduleUpdated"] = reader.stamped or reader.obj["updated"]
    stamps.drop_carried(reader)
    if "percentComplete" in reader.obj:
        participant["percentComplete"] = reader.obj.pop("percentComplete")
    for index, prop in enumerate(reader.carried):
        if prop[0] == "comment" and prop[2] == "text":
            participant["participationComment"] = reader.carried.pop(index)[3]
            reader.note("participationComment", prop, prop[1])
            break


def write_reply(writer: ComponentWriter, participant: JsonObject) -> None:
    if (stamp := participant.get("scheduleUpdated")) not in (None, writer.obj["updated"]):
        stamps.replace_stamp(writer, stamp)
    if (comment := participant.get("participationComment")) is not None:
        writer.add("participationComment", "comment", {}, "text", writer.text(comment))
    task, percent = writer.obj, participant.get("percentComplete")
    if percent is not None and "percentComplete" not in task and task["@type"] == "Task":
        writer.add("percentComplete", "percent-complete", {}, "integer", percent)
