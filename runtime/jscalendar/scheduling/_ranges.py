"""Messages with RANGE=THISANDFUTURE, which split a stored series as loading does.

A later part has a uid that the organizer does not know. So the history of the series records where
each part begins, and messages are translated in both directions.
"""

from datetime import timedelta
from typing import NamedTuple

import attrs

from jscalendar import _mapping
from jscalendar._errors import ignore
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.jcal import first
from jscalendar._series.cutting import Cut
from jscalendar._series.instances import anchor_of, later
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._values.times import NEVER, parse_local
from jscalendar.scheduling._entries import from_entries, to_entries
from jscalendar.scheduling._history import OLDEST, ORGANIZER, SERIES, Age, note
from jscalendar.scheduling._items import entries_of, meetings_in
from jscalendar.scheduling._meeting import Meeting
from jscalendar.scheduling._message import Message
from jscalendar.scheduling._writing import Outgoing

_PART = "part:"
"""Followed by a uid, the author of the record that says where that part begins."""


class Part(NamedTuple):
    meeting: Meeting
    begin: str
    """The recurrence id that its first occurrence has for the organizer."""

    shift: timedelta


def parts_of(head: Meeting, meetings: dict[str, Meeting]) -> list[Part]:
    """The parts that were split off a series, in order."""
    found = []
    for key, ages in head.history.items():
        for author in ages:
            part = meetings.get(author.removeprefix(_PART)) if author.startswith(_PART) else None
            start = part and part.series and anchor_of(part.series)
            # The uid proves it, so that no record can lead in a circle.
            if key and part and start and part.uid == _uid(head, begin := head.local_id(key)):
                found.append(Part(part, begin, parse_local(start) - parse_local(begin)))
    return sorted(found, key=lambda part: part.begin)


def all_parts(head: Meeting, meetings: dict[str, Meeting], since: str = "") -> list[Meeting]:
    """Also those that were split off a part."""
    found = [part.meeting for part in parts_of(head, meetings) if part.begin >= since]
    for meeting in found:
        found += [part.meeting for part in parts_of(meeting, meetings)]
    return found


def _uid(head: Meeting, begin: str) -> str:
    return id_of(f"{head.uid}/{begin}")


def note_part(head: Meeting, key: str, meetings: dict[str, Meeting]) -> None:
    if (uid := _uid(head, head.local_id(key))) in meetings:
        head.record(key, _PART + uid, OLDEST)


def _renamed(item: JsonObject, meeting: Meeting, local: str) -> JsonObject:
    zone = (meeting.series or {}).get("timeZone")
    item = without(item, "recurrenceIdTimeZone") | {"uid": meeting.uid, "recurrenceId": local}
    return item | {"recurrenceIdTimeZone": zone} if zone else item


def route(
    item: JsonObject, head: Meeting, meetings: dict[str, Meeting]
) -> tuple[Meeting, JsonObject]:
    """The part that has an occurrence of the organizer's, and the occurrence in its terms."""
    while len(meetings) > 1 and "recurrenceId" in item:
        local = head.local_id(head.key_of(item))
        if not (parts := [part for part in parts_of(head, meetings) if part.begin <= local]):
            break
        head = parts[-1].meeting
        item = _renamed(item, head, later(local, parts[-1].shift))
    return head, item


def for_organizer(message: Message, meetings: dict[str, Meeting]) -> Message:
    """A REPLY about a part, in terms of the series that it was split off."""
    for head in meetings.values() if message.method == "reply" else ():
        for part in parts_of(head, meetings):
            if part.meeting.uid == message.uid and isinstance(body := message._body, Outgoing):
                components = [
                    _renamed(without(item, *SERIES_MEMBERS), head, later(local, -part.shift))
                    for item in body.components
                    if (local := item.get("recurrenceId") or anchor_of(item))
                ]
                whole = body.and_future or "recurrenceId" not in body.components[0]
                body = attrs.evolve(
                    body, components=components, has_dates=head.has_dates, and_future=whole
                )
                return for_organizer(attrs.evolve(message, uid=head.uid, _body=body), meetings)
    return message


def split(meeting: Meeting, key: str, item: JsonObject, age: Age) -> dict[str, Meeting]:
    """A series in which an occurrence and all later ones are changed to be like `item`."""
    assert meeting.series is not None
    bare = meeting.copy()
    bare.history = {}
    bare.occurrences.pop(key, None)
    bare.excluded.discard(key)
    item = _renamed(item, meeting, meeting.local_id(key))
    if "relatedTo" in meeting.series:
        item["relatedTo"] = meeting.series["relatedTo"]
    group = {"@type": "Group", "uid": "", "updated": NEVER, "entries": [*to_entries(bare), item]}
    calendars = _mapping.to_jcal(group, ignore, limits=meeting.limits)
    if recurrence_id := first(calendars[0][2][-1], "recurrence-id"):
        recurrence_id[1] = recurrence_id[1] | {"range": "THISANDFUTURE"}
    group = _mapping.to_jscalendar(calendars, ignore, validate=lambda _: [], limits=meeting.limits)
    parts = meetings_in(entries_of(group), meeting.limits)
    head = parts[meeting.uid]
    for other, ages in meeting.history.items():
        moved_on = meeting.at(other) is not None and head.at(other) is None
        head.history[other] = {} if moved_on else dict(ages)
    note_part(head, key, parts)
    for part in parts.values():
        note(part.history, SERIES, ORGANIZER, age)
    return parts


def ended(meeting: Meeting, key: str, age: Age) -> Meeting | None:
    """A series without an occurrence and all later ones; `None` if nothing is left."""
    series, *separate = to_entries(meeting)
    local = meeting.local_id(key)
    before = Cut(series, parse_local(local), meeting.limits).before()
    if before is None:
        return None
    earlier = [item for item in separate if meeting.local_id(meeting.key_of(item)) < local]
    result = from_entries([before, *earlier], meeting.limits)
    note(result.history, SERIES, ORGANIZER, age)
    return result
