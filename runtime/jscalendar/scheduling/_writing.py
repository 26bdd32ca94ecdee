"""A message as plain iCalendar that fits the tables of RFC 5546, section 3."""

import functools
import html
from datetime import datetime
from typing import Any

import attrs

from jscalendar import _mapping
from jscalendar._errors import ignore
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._limits import Budget, Limits, within
from jscalendar._mapping.core.jcal import first, one_or_more
from jscalendar._series.members import INSTANCE_MEMBERS, REFERENCES
from jscalendar._strings.uris import methods_for
from jscalendar._syntax import ical
from jscalendar._values.times import format_utc
from jscalendar.model._tables import PROPERTIES
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import answer_in
from jscalendar.scheduling._changes import DETAILS, PARTICIPANT_DETAILS

DELEGATORS = "delegators"
"""In a component of a REPLY, the URIs for DELEGATED-FROM, by attendee. They get no ATTENDEE."""

_TIMES = ("start", "due", "duration", "timeZone", "timeZones", "showWithoutTime")
_ALWAYS = ("@type", "uid", "sequence", "title", "recurrenceRules", *_TIMES, *INSTANCE_MEMBERS)

# Whatever is not listed stays with the sender: alerts, colour, keywords, and all that is carried.
_SENT = {
    "request": (*_ALWAYS, *DETAILS, "recurrenceOverrides", "created", "freeBusyStatus"),
    "cancel": (*_ALWAYS, "status", "progress", "privacy", "sentBy"),
    "reply": _ALWAYS,
}


@attrs.define(eq=False, slots=False)
class Outgoing:
    """The body of a message to send. Its text is written on first use, once for all recipients."""

    method: str
    components: list[JsonObject]
    """The series first, if it is in the message, and then whole occurrences."""

    organizer: str
    stamp: datetime
    has_dates: bool
    limits: Limits
    and_future: bool = False
    """Whether the first component has RANGE=THISANDFUTURE."""

    @functools.cached_property
    def text(self) -> str:
        return within(Budget(self.limits, self.components), self._write)

    def _write(self) -> str:
        entries = [self._entry(component) for component in self.components]
        group = {"@type": "Group", "uid": "", "updated": entries[0]["updated"], "entries": entries}
        (calendar,) = _mapping.to_jcal(group, ignore, carriers=False, limits=self.limits)
        calendar[1] = [prop for prop in calendar[1] if prop[0] in ("version", "prodid", "method")]
        written = [child for child in calendar[2] if child[0] != "vtimezone"]
        for component, entry, item in zip(written, entries, self.components, strict=True):
            self._complete(component, entry)
            if self.method == "reply":
                _name_delegators(component, item.get(DELEGATORS, {}))
        if self.and_future and (prop := first(written[0], "recurrence-id")):
            prop[1] = prop[1] | {"range": "THISANDFUTURE"}
        return ical.write([calendar], ignore)

    def _entry(self, item: JsonObject) -> JsonObject:
        entry = {name: _standard(item[name]) for name in _SENT[self.method] if name in item}
        entry |= {
            "method": self.method,
            "updated": format_utc(self.stamp),
            "replyTo": methods_for(self.organizer),
            "participants": self._participants(item),
        }
        if self.method != "request" and "recurrenceRules" in entry:
            entry["recurrenceRules"] = entry["recurrenceRules"][:1]
        if "recurrenceId" in entry:
            entry.setdefault("recurrenceIdTimeZone", None)
        if entry.get("progress") == "failed":  # iCalendar has no such STATUS.
            del entry["progress"]
        if entry.get("progress") == "completed" and "progressUpdated" in item:
            entry["progressUpdated"] = item["progressUpdated"]
        return _with_meeting_links(entry)

    def _participants(self, item: JsonObject) -> JsonObject:
        own, invited = _people.organizer_id(item, self.organizer), _people.attendees(item)
        invited_ids, result = set(invited.values()), {}
        for id, one in _people.participants(item).items():
            shown = {name: _standard(one[name]) for name in PARTICIPANT_DETAILS if name in one}
            shown |= {name: one[name] for name in REFERENCES if name in one}
            roles = without(one["roles"], "owner")
            if uri := _people.uri_of(one):
                if id not in invited_ids and "contact" not in roles:
                    continue  # As an ATTENDEE, they would seem to be invited.
                shown["sendTo"] = methods_for(self.organizer if id == own else uri)
            if id == own:
                roles["owner"] = True
                shown["sendTo"] = methods_for(self.organizer)
                shown |= {"sentBy": one["sentBy"]} if "sentBy" in one else {}
            if roles.keys() == {"owner"}:
                shown.pop("kind", None)
            elif id in invited_ids:
                shown |= self._answer(item, id, asks=id != own)
            result[id] = shown | {"@type": "Participant", "roles": roles or {"attendee": True}}
        return result

    def _answer(self, item: JsonObject, id: str, *, asks: bool) -> JsonObject:
        answer = answer_in(item, id)
        members: JsonObject = {"participationStatus": answer.status, "progress": answer.progress}
        if self.method == "request" and asks:
            members["expectReply"] = True
        if self.method == "reply":
            members["participationComment"] = answer.comment
            members["percentComplete"] = answer.percent
            members["sentBy"] = item["participants"][id].get("sentBy")
        return {name: value for name, value in members.items() if value is not None}

    def _complete(self, component: ical.Component, entry: JsonObject) -> None:
        """Add what the tables require and a calendar does not."""
        required: list[ical.Property] = [["sequence", {}, "integer", 0]]
        if self.method == "request":
            # It may be empty, but libical then drops it and refuses the message for its lack.
            required.append(["summary", {"derived": "TRUE"}, "text", "(No title)"])
        if self.method == "reply" and component[0] == "vtodo":
            # RFC 2446 required it, and libical still does.
            required.append(["request-status", {}, "text", ["2.0", "Success"]])
        if self.method == "request" and component[0] == "vtodo":
            required.append(["priority", {}, "integer", 0])
            _, parameters, *value = first(component, "due") or first(component, "dtstamp") or []
            required.append(["dtstart", parameters | {"derived": "TRUE"}, *value])
        if self.method == "reply":
            # The mapping leaves the comment to us where a delegate is named too.
            comments = (one.get("participationComment") for one in entry["participants"].values())
            if comment := next(filter(None, comments), None):
                required.append(["comment", {}, "text", comment])
        component[1] = [
            prop for prop in component[1] if prop[0] != "last-modified" and prop[3] != ""
        ]
        component[1] += [prop for prop in required if first(component, prop[0]) is None]
        if self.has_dates and (prop := first(component, "recurrence-id")):
            prop[1:] = [{}, "date", prop[3][:10]]


def _name_delegators(component: ical.Component, delegators: dict[str, list[str]]) -> None:
    """RFC 5546, 3.2.2.3: a delegate's REPLY says whom they stand in for."""
    for prop in component[1]:
        if prop[0] == "attendee" and (uris := delegators.get(_people.normal(prop[3]))):
            prop[1] = prop[1] | {"delegated-from": one_or_more(uris)}


def _standard(value: Any) -> Any:
    """A value less the vendors' members and the carried data of each object in it."""
    if isinstance(value, list):
        return [_standard(part) for part in value]
    if not isinstance(value, dict):
        return value
    known = PROPERTIES.get(str(value.get("@type")))
    return {
        name: _standard(part)
        for name, part in value.items()
        if known is None or (name in known and name != "iCalendar")
    }


def _with_meeting_links(entry: JsonObject) -> JsonObject:
    """Exchange ignores CONFERENCE, so a link must also be in LOCATION or DESCRIPTION."""
    text, places = entry.get("description", ""), entry.get("locations", {})
    shown = text + (next(iter(places.values())).get("name", "") if len(places) == 1 else "")
    uris = [one["uri"] for one in entry.get("virtualLocations", {}).values()]
    is_html = entry.get("descriptionContentType", "").lower().startswith("text/html")
    missing = [uri for uri in dict.fromkeys(uris) if is_html or uri not in shown]
    if missing and not places:
        entry["locations"] = {"link": {"@type": "Location", "name": missing.pop(0)}}
    if missing and is_html:
        entry["description"] = text + "".join(f"<br>{html.escape(uri)}" for uri in missing)
    elif missing:
        entry["description"] = "\n\n".join(filter(None, [text, "\n".join(missing)]))
    return entry
