"""What a message says, from iCalendar, jCal or JSCalendar."""

import functools
from datetime import datetime
from typing import Any

import attrs

from jscalendar import _codec
from jscalendar._errors import Error, ignore
from jscalendar._io import formats
from jscalendar._io.content import Options, Parsed, content_of
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import Limits
from jscalendar._mapping.core.jcal import first, is_derived, listed
from jscalendar._syntax import ical
from jscalendar._values.times import NEVER, parse_utc
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import DECLINED
from jscalendar.scheduling._entries import from_entries
from jscalendar.scheduling._items import check_one_item, entries_of, meetings_in
from jscalendar.scheduling._meeting import Meeting

FROM_ATTENDEE = ("reply", "counter", "refresh")
_METHODS = ("publish", "request", "add", "cancel", "declinecounter", *FROM_ATTENDEE)
_WITH_START = ("publish", "request", "add", "counter")
_COMPONENTS = ("vevent", "vtodo")
_NO_START = NEVER[:-1]
"""Lets a reply or a cancellation without a start pass as an event while it is read."""


@attrs.define(eq=False, slots=False)
class Content:
    """The body of a message that was read."""

    method: str
    uid: str
    components: list[JsonObject]
    """The series, if it is there, and whole occurrences. `updated` is the DTSTAMP."""

    meetings: list[Meeting]
    """For a REQUEST: the one with its uid, and those that RANGE=THISANDFUTURE splits off."""

    ranges: list[JsonObject]
    """The occurrences that stand for all later ones too."""

    calendars: list[ical.Component]

    with_rule: Meeting | None = None
    """The series that a REQUEST for one occurrence describes, if that has a rule of its own."""

    @property
    def stamp(self) -> datetime:
        return parse_utc(self.components[0]["updated"])

    @functools.cached_property
    def text(self) -> str:
        return ical.write(self.calendars, ignore)


def read_content(data: bytes | str, options: Options, method: str | None = None) -> Content:
    """`method` is the one that a mail declares, for a calendar that has none."""
    format, parsed = formats.parse(content_of(data, options), options)
    if format.model is formats.ICALENDAR:
        return _from_jcal(parsed, options, method)
    return _from_jscalendar(parsed.value, options, method)


def _one_method(found: set[str], stated: str | None) -> str:
    found = {method.strip().lower() for method in found or filter(None, [stated])}
    if not found:
        raise Error("this is a calendar and no scheduling message: it has no METHOD")
    method, *others = sorted(found)
    if others:
        raise Error(f"there are several methods, {show(method)} and {show(others[0])}")
    if method not in _METHODS:
        raise Error(f"{show(method)} is not a method of RFC 5546")
    return method


def _one_uid(uids: list[Any], method: str) -> str:
    if not uids:
        raise Error("the message is about no event or task")
    if not all(isinstance(uid, str) and uid.strip() for uid in uids):
        raise Error("the message has no UID, so nothing tells what it is about")
    if method != "publish" and (other := next((u for u in uids if u != uids[0]), None)):
        raise Error(f"there are several uids, {show(uids[0])} and {show(other)}")
    return str(uids[0])


def _content(
    method: str,
    uid: str,
    entries: list[JsonObject],
    ranges: list[JsonObject],
    calendars: list[ical.Component],
    limits: Limits,
) -> Content:
    if not entries:
        raise Error(f"the {method.upper()} has no usable start")
    meetings = list(meetings_in(entries, limits).values()) if method == "request" else []
    check_one_item(meetings)
    if meetings and meetings[0].uid != uid:
        raise Error(f"the message changes its own uid, {show(uid)}")
    components = []
    for meeting in meetings or [from_entries([entry], limits) for entry in entries]:
        meeting.history = {}  # Whatever the sender claims about earlier messages.
        components += [item for _, item in meeting.items()]
        if method == "reply":
            # Cyrus declines an occurrence by an EXDATE beside the answer for the series.
            gone = [key for key in sorted(meeting.excluded) if meeting.times]
            components += [_declined(meeting.unpatched(key)) for key in gone]
    if method not in _WITH_START:
        components = [without(c, "start") if c.get("start") == _NO_START else c for c in components]
    if method == "reply":
        components = list(map(_with_own_percent, components))
    if not components:
        raise Error("the message is about no event or task")
    return Content(method, uid, components, meetings, ranges, calendars)


def _declined(item: JsonObject) -> JsonObject:
    everyone = _people.participants(item)
    declined = {"participationStatus": DECLINED.status}
    return item | {"participants": {id: one | declined for id, one in everyone.items()}}


def _with_own_percent(item: JsonObject) -> JsonObject:
    """In a reply, PERCENT-COMPLETE is that of the attendee."""
    if "percentComplete" not in item:
        return item
    percent = {"percentComplete": item["percentComplete"]}
    return item | {
        "participants": {id: percent | one for id, one in _people.participants(item).items()}
    }


def _from_jscalendar(value: Any, options: Options, stated: str | None) -> Content:
    is_group = isinstance(value, dict) and isinstance(value.get("entries"), list)
    given = value["entries"] if is_group else value if isinstance(value, list) else [value]
    given = [entry for entry in given if isinstance(entry, dict)]
    methods = {str(each["method"]) for each in given if each.get("method")}
    method = _one_method(methods, stated)
    uid = _one_uid([entry.get("uid") for entry in given], method)
    for entry in given if method not in _WITH_START else ():
        if entry.get("@type") == "Event":
            entry.setdefault("start", entry.get("recurrenceId", _NO_START))
    document = formats.JSCALENDAR.to_objects(Parsed(value), options)
    entries = entries_of(_codec.unstructure(document))
    with_method = [entry | {"method": method} for entry in entries]
    group = _codec.structure(
        {"@type": "Group", "uid": uid, "updated": NEVER, "entries": with_method}, ignore
    )
    calendars = formats.ICALENDAR.from_objects(group, options._replace(report=ignore))
    for component in (child for calendar in calendars for child in calendar[2]):
        component[1] = [p for p in component[1] if p[0] != "dtstart" or p[3] != _NO_START]
    return _content(method, uid, entries, [], calendars, options.limits)


def _from_jcal(parsed: Parsed, options: Options, stated: str | None) -> Content:
    calendars: list[ical.Component] = parsed.value
    methods = {str(p[3]) for calendar in calendars for p in calendar[1] if p[0] == "method"}
    method = _one_method(methods, stated)
    children = [child for calendar in calendars for child in calendar[2]]
    given = [child for child in children if child[0] in _COMPONENTS]
    uid = _one_uid([(first(child, "uid") or [None] * 4)[3] for child in given], method)
    for child in given:
        # Without it, a message about one occurrence would pass for one about them all.
        if (prop := first(child, "recurrence-id")) and prop[2] not in ("date", "date-time"):
            raise Error("RECURRENCE-ID cannot be read", line=parsed.line_of(prop))
    heading = [p for p in calendars[0][1] if p[0] != "method"]
    heading.append(["method", {}, "text", method.upper()])
    zones = [child for child in children if child[0] == "vtimezone"]

    def entries_for(components: list[ical.Component]) -> list[JsonObject]:
        value = [["vcalendar", heading, [*zones, *components]]]
        group = formats.ICALENDAR.to_objects(Parsed(value, parsed.line_of), options)
        return entries_of(_codec.unstructure(group))

    prepared = [_prepared(child, method) for child in given]
    has_series = not all(first(child, "recurrence-id") for child in given)
    if method == "request" and has_series:
        entries = entries_for(prepared)
        starts = [_alone(child, n) for n, child in enumerate(prepared) if _is_range(child)]
        options = options._replace(report=ignore)
        ranges = entries_for(starts) if starts else []
    else:
        # Each on its own: they need not make up a series, and each has an age of its own.
        entries = entries_for([_alone(child, n) for n, child in enumerate(prepared)])
        sources = {str(n): child for n, child in enumerate(given)}
        for entry in entries:
            if (source := sources.get(entry["uid"])) is None:
                raise Error(f"the message changes its own uid, {show(uid)}")
            _finish(entry, source, method)
        ranges = [entry for entry in entries if _is_range(sources[entry["uid"]])]
        for entry in entries:
            entry["uid"] = uid
    ranges = [entry for entry in ranges if "recurrenceId" in entry]
    if not methods:
        calendars = [["vcalendar", heading, children]]
    content = _content(method, uid, entries, ranges, calendars, options.limits)
    if method == "request" and not has_series and any(first(child, "rrule") for child in given):
        options = options._replace(report=ignore)
        found = meetings_in(entries_for(prepared), options.limits).get(uid)
        if found and found.series and found.organizer == content.meetings[0].organizer:
            found.history, content.with_rule = {}, found
    return content


def _is_range(component: ical.Component) -> bool:
    prop = first(component, "recurrence-id")
    return prop is not None and str(prop[1].get("range")).upper() == "THISANDFUTURE"


def _prepared(component: ical.Component, method: str) -> ical.Component:
    """A component that the mapping reads as an item whose `updated` is the DTSTAMP."""
    name, properties, children = component
    dropped = {"last-modified"} if first(component, "dtstamp") else set()
    added: list[ical.Property] = []
    # What only the tables of RFC 5546 ask for: a title, and a start for a task without times.
    made_up = ["summary", *["dtstart"] * (name == "vtodo" and not first(component, "due"))]
    dropped |= {prop[0] for prop in properties if prop[0] in made_up and is_derived(prop)}
    if method not in _WITH_START:
        dropped |= {"rdate", "exrule"}
        recurrence_id = first(component, "recurrence-id")
        if recurrence_id or not first(component, "dtstart"):
            dropped |= {"rrule", "exdate"}
        start = first(component, "dtstart")
        if name == "vevent" and (start is None or start[2] == "unknown"):
            dropped |= {"dtstart", "dtend", "duration"}
            parameters, *value = (recurrence_id or ["", {}, "date-time", _NO_START])[1:]
            added.append(["dtstart", without(parameters, "range"), *value])
    if method == "reply":
        # RFC 5546, 3.2.2.3 wants a line for the delegate, but its own example has none.
        lines = [prop for prop in properties if prop[0] == "attendee"]
        named = {str(prop[3]).lower() for prop in lines}
        delegates = [uri for prop in lines for uri in listed(prop[1].get("delegated-to", []))]
        added += [["attendee", {}, "cal-address", u] for u in delegates if u.lower() not in named]
    return [name, [prop for prop in properties if prop[0] not in dropped] + added, children]


def _alone(component: ical.Component, number: int) -> ical.Component:
    """A component under a uid of its own, and without RANGE."""
    is_occurrence = first(component, "recurrence-id") is not None
    properties = [
        [prop[0], without(prop[1], "range"), *prop[2:]] if prop[0] == "recurrence-id" else prop
        for prop in component[1]
        if prop[0] != "uid" and not (prop[0] in ("rrule", "rdate") and is_occurrence)
    ]
    return [component[0], [["uid", {}, "text", str(number)], *properties], component[2]]


def _finish(entry: JsonObject, source: ical.Component, method: str) -> None:
    """The mapping gives the COMMENT of a reply to its attendee only if there is just one."""
    comments = [prop[3] for prop in source[1] if prop[0] == "comment" and prop[2] == "text"]
    # Google has a parameter of ATTENDEE for it.
    comments += [prop[1].get("x-response-comment") for prop in source[1] if prop[0] == "attendee"]
    comment = next((text for text in comments if isinstance(text, str)), None)
    for one in _people.participants(entry).values() if method == "reply" and comment else ():
        one.setdefault("participationComment", comment)
