"""Picking the series of a calendar by time, text, keyword or participant."""

import unicodedata
from collections.abc import Callable, Iterator
from datetime import date, datetime, tzinfo
from typing import Any, TypeAlias

from jscalendar import _fields as fields
from jscalendar._codec import revision_of
from jscalendar._errors import Error, Report, ignore
from jscalendar._json.members import as_array, object_in, without
from jscalendar._json.pointer import split_key
from jscalendar._json.values import JsonObject, PatchObject, copy_json
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._mapping.core.carrier import new_carrier
from jscalendar._operations.groups.copies import group_of, input_groups
from jscalendar._operations.groups.merging import merge
from jscalendar._operations.participants import has_address
from jscalendar._operations.sharing.carried import has_loose_properties
from jscalendar._series.instances import patched_part
from jscalendar._series.overrides import excludes
from jscalendar._series.privacy import level_of
from jscalendar._series.zone_ids import mentioned
from jscalendar._strings.addresses import address_key
from jscalendar._timeline.entries import Calendar
from jscalendar._timeline.extent import entries_between
from jscalendar._timeline.timeline import Timeline
from jscalendar._values.times import parse_local
from jscalendar.model import Event, Group, Task, UnknownEntry

_LEFT_BEHIND = ("timeZones", "iCalendar", "source")
_OF_BUSY_TIME = ("uid", "dtstamp", "dtstart", "dtend", "class", "freebusy")
_EARLIEST, _LATEST = date(1, 1, 3), date(9999, 12, 29)
_OF_PLACES = ("name", "description")

_Path: TypeAlias = tuple[str, ...]
_Search: TypeAlias = Callable[[JsonObject], Iterator[_Path]]
"""Gives the members of an item that match and, for a map, the keys in it."""


@bounded
def select(
    calendar: Calendar,
    start: datetime | date | None = None,
    end: datetime | date | None = None,
    text: str | None = None,
    keyword: str | None = None,
    participant: str | None = None,
    where: Callable[[Event | Task], object] | None = None,
    *,
    time_zone: str | tzinfo = "Etc/UTC",
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Group:
    """A calendar of the series that have an occurrence which meets all the given conditions.

    A series is kept whole, with the entries that share its uid. The group keeps its title and
    the like, and only the zones that those entries use. It loses its `source`, its entries of
    unknown types and its carried iCalendar data, which no condition can judge. Only a VFREEBUSY
    with busy time in the window stays, with its times alone, if there is no other condition.

    Args:
        calendar: A group, an event or a task. Several are merged first.
        start, end: The occurrence overlaps this window, as in `Timeline.between`. Either may be
            left open. A task without times is in no window.
        text: Its title, its description or the name or description of a location contains this,
            in any letter case.
        keyword: It has this keyword, in any letter case.
        participant: Someone with this address takes part in it, or organizes it.
        where: Gets an entry as the calendar has it, and says whether to keep it.
        time_zone: Where dates, naive times and floating items are.
        on_problem: Hears of each entry that cannot be expanded, and so is in no window.
        strict: Whether such an entry is an error.
        limits: Bounds the work on the rules.

    Raises:
        Error: `time_zone` is unknown, or `strict` refuses an entry.

    Example:
        >>> calendar = jsc.load("team.ics")
        >>> [entry.title for entry in jsc.select(calendar, text="release review").entries]
        ['Stand-up']
    """
    whole = calendar if isinstance(calendar, Group) else merge(calendar)
    (group,) = input_groups(whole)
    searches = list(_searches(text, keyword, participant))
    items = {n: item for n, item in enumerate(group.entries) if not isinstance(item, UnknownEntry)}
    listed, everything = list(items.values()), _Matches({}, [])
    matches = {}
    for position, (index, item) in enumerate(items.items()):
        if where is None or where(item):
            found = _Matches(group.json_of(index), searches) if searches else everything
            if found.anywhere():
                matches[position] = found
    if start is None and end is None:
        uids = {_series_of(listed[position]) for position in matches}
    else:
        timeline = Timeline(whole, time_zone, on_problem=on_problem, strict=strict, limits=limits)
        hits = entries_between(
            timeline,
            start,
            end,
            lambda position, key: position in matches and matches[position].at(key),
        )
        uids = set(map(_series_of, hits))
    entries, zones, used = [], group.zones, set[str]()
    for index, item in items.items():
        if _series_of(item) in uids:
            value = group.json_of(index)
            used |= mentioned(value, zones) - value.get("timeZones", {}).keys() if zones else set()
            entries.append(revision_of(item, value))
    members = without(group.members, *_LEFT_BEHIND)
    if level_of(group.members) or has_loose_properties(group.members):
        # The members may be those of a private item, and what says so stays behind.
        members = {name: members[name] for name in ("title", "updated") if name in members}
        members["uid"] = fields.uuid()
    if used:
        members["timeZones"] = {name: zone for name, zone in zones.items() if name in used}
    if (
        not searches
        and where is None
        and (published := list(_published(whole, start, end, time_zone)))
    ):
        members["iCalendar"] = new_carrier("vcalendar", components=published)
    return group_of(members, entries)


def _published(
    group: Group, start: date | None, end: date | None, time_zone: str | tzinfo
) -> Iterator[list[Any]]:
    """The times of each VFREEBUSY that is busy in a window. All else may be of other entries."""
    components = (group.icalendar or {}).get("components")
    for component in as_array(components):
        match component:
            case ["vfreebusy", list(properties), _]:
                bare = [component[0], list(_times_among(properties)), []]
                alone = group_of({"iCalendar": new_carrier("vcalendar", components=[bare])}, [])
                timeline = Timeline(alone, time_zone, on_problem=ignore)
                if any(timeline.busy(start or _EARLIEST, end or _LATEST)):
                    yield bare


def _times_among(properties: list[Any]) -> Iterator[list[Any]]:
    for prop in properties:
        match prop:
            case [str(name), dict(given), *rest] if name in _OF_BUSY_TIME:
                parameters = {key: given[key] for key in ("fbtype", "tzid") if key in given}
                yield copy_json([name, parameters, *rest])


def _series_of(item: Event | Task) -> object:
    """What the entries of one series share. A partial item may lack it, and then stands alone."""
    return item.uid or id(item)


class _Matches:
    """Which occurrences of one entry meet the conditions on their content."""

    def __init__(self, item: JsonObject, searches: list[_Search]) -> None:
        found = [set(search(item)) for search in searches]
        self._series = all(found)
        self._overrides = {
            parse_local(key): _override_matches(item, key, patch, searches, found)
            for key, patch in item.get("recurrenceOverrides", {}).items()
        }

    def anywhere(self) -> bool:
        return self._series or any(self._overrides.values())

    def at(self, recurrence_id: datetime | None) -> bool:
        """Whether one occurrence does. `None` stands for those that have no override."""
        return self._overrides.get(recurrence_id, self._series) if recurrence_id else self._series


def _override_matches(
    item: JsonObject, key: str, patch: PatchObject, searches: list[_Search], found: list[set[_Path]]
) -> bool:
    """Whether each search finds something that the override sets, or that it leaves alone."""
    if excludes(patch):
        return False
    try:
        part = patched_part(item, key, patch, ())
    except Error:
        return all(found)  # RFC 8984, 1.4.9: an invalid patch is ignored as a whole.
    touched = {tuple(split_key(pointer)[:2]) for pointer in patch}
    return all(
        any(search(part)) or any(touched.isdisjoint([path, path[:1]]) for path in paths)
        for search, paths in zip(searches, found, strict=True)
    )


def _searches(text: str | None, keyword: str | None, address: str | None) -> Iterator[_Search]:
    for given in text, keyword, address:
        if not isinstance(given, str | None):
            raise TypeError(f"a condition must be one string, not {type(given).__name__}")
    if text:
        yield _text_search(_folded(text))
    if keyword is not None:
        word = _folded(keyword)
        yield lambda item: (
            ("keywords", each) for each in object_in(item, "keywords") if _folded(each) == word
        )
    if address is not None:
        yield _address_search(address_key(address))


def _text_search(wanted: str) -> _Search:
    def within(text: object) -> bool:
        return isinstance(text, str) and wanted in _folded(text)

    def search(item: JsonObject) -> Iterator[_Path]:
        yield from ((name,) for name in ("title", "description") if within(item.get(name)))
        for name in "locations", "virtualLocations":
            for key, place in object_in(item, name).items():
                if isinstance(place, dict) and any(map(within, map(place.get, _OF_PLACES))):
                    yield name, key

    return search


def _address_search(wanted: str) -> _Search:
    def search(item: JsonObject) -> Iterator[_Path]:
        people = object_in(item, "participants")
        yield from (("participants", key) for key in people if has_address(people[key], wanted))
        if wanted in map(address_key, object_in(item, "replyTo").values()):
            yield ("replyTo",)

    return search


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text.casefold())
