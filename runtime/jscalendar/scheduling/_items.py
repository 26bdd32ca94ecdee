"""From what callers store, an event, a task or a group, to meetings and back."""

from collections.abc import Iterable
from typing import Any

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Error, ignore
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import Limits
from jscalendar._mapping.core.ids import id_of
from jscalendar._series.members import ITEM_TYPES
from jscalendar._series.zone_ids import mentioned
from jscalendar.scheduling._entries import from_entries, to_entries
from jscalendar.scheduling._meeting import Meeting


class Item:
    """An item as the meetings in it, by uid."""

    def __init__(self, document: Document | None, limits: Limits) -> None:
        self._group: JsonObject | None = None
        entries = []
        if document is not None:
            _codec.check_document(document)
            _codec.require(document, "uid", "updated", "start", "entries")
            value = _codec.unstructure(document)
            self._group = value if value["@type"] == "Group" else None
            entries = entries_of(value)
        self.meetings = meetings_in(entries, limits)

    def with_meetings(self, meetings: Iterable[Meeting]) -> Document | None:
        """What to store: a group if this was one, or if one entry is not enough."""
        entries = [entry for meeting in meetings for entry in to_entries(meeting)]
        if self._group is None and len(entries) < 2:
            return _codec.structure(entries[0], ignore) if entries else None
        group = self._group or {
            "@type": "Group",
            "uid": id_of(entries[0]["uid"]),
            "updated": max(entry["updated"] for entry in entries),
        }
        others = [entry for entry in group.get("entries", ()) if entry["@type"] not in ITEM_TYPES]
        shared = group.get("timeZones", {})
        entries = [_less_zones(entry, shared) for entry in entries] + others
        group = without(group, "timeZones") | {"entries": entries}
        if shared and (used := mentioned(group, shared)):
            group["timeZones"] = {name: shared[name] for name in shared if name in used}
        return _codec.structure(group, ignore)


def copy_of(document: Document | None) -> Document | None:
    """An equal document that shares nothing with the argument."""
    return None if document is None else _codec.typed_as(document, _codec.unstructure(document))


def entries_of(document: JsonObject) -> list[JsonObject]:
    """The events and tasks of a document, each with the zones that it needs."""
    if document["@type"] != "Group":
        return [document]
    entries = [entry for entry in document["entries"] if entry["@type"] in ITEM_TYPES]
    if not (shared := document.get("timeZones")):
        return entries
    needed = [{name: shared[name] for name in mentioned(entry, shared)} for entry in entries]
    return [
        entry | {"timeZones": zones | entry.get("timeZones", {})} if zones else entry
        for entry, zones in zip(entries, needed, strict=True)
    ]


def _less_zones(entry: JsonObject, shared: JsonObject) -> JsonObject:
    own = {k: zone for k, zone in entry.get("timeZones", {}).items() if shared.get(k) != zone}
    return without(entry, "timeZones") | ({"timeZones": own} if own else {})


def meetings_in(entries: list[JsonObject], limits: Limits) -> dict[str, Meeting]:
    by_uid: dict[str, list[JsonObject]] = {}
    for entry in entries:
        by_uid.setdefault(entry["uid"], []).append(entry)
    return {uid: from_entries(same, limits) for uid, same in by_uid.items()}


def related_uids(entry: JsonObject) -> list[str]:
    """The other parts of a series that was split (RFC 8984, 4.1.3)."""
    links: dict[str, Any] = entry.get("relatedTo", {})
    return [uid for uid, link in links.items() if {"first", "next"} & {*link.get("relation", ())}]


def connected(uid: str, links: Iterable[tuple[str, str]]) -> set[str]:
    """The uids that links lead to from one, in either direction."""
    neighbours: dict[str, list[str]] = {}
    for one, other in links:
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    found, waiting = {uid}, [uid]
    while waiting:
        new = set(neighbours.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def check_one_item(meetings: list[Meeting]) -> None:
    """Raise unless all are versions or parts of one item, with one organizer."""
    if not meetings:
        return
    links = [(m.uid, uid) for m in meetings for _, item in m.items() for uid in related_uids(item)]
    together = connected(meetings[0].uid, links)
    for meeting in meetings:
        if meeting.uid not in together:
            names = f"{show(meetings[0].uid)} and {show(meeting.uid)}"
            raise Error(f"there are several uids, {names}; schedule one item at a time")
    organizers = {m.organizer.lower(): m.organizer for m in meetings if m.organizer}
    if len(organizers) > 1:
        names = " and ".join(map(show, list(organizers.values())[:2]))
        raise Error(f"there are several organizers, {names}; an item has only one")
