"""The components that share a UID, and the entries that they become (draft -25, 2.1.2)."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from jscalendar._errors import Error, LimitError, Problem
from jscalendar._jcal import Component
from jscalendar._mapping import jsprop, ranges, shadows
from jscalendar._mapping.ids import id_of
from jscalendar._mapping.instances import patch_for, patched, repeated_size
from jscalendar._mapping.items import write_item
from jscalendar._mapping.moments import MIDNIGHT, UTC_ZONE, Moment
from jscalendar._mapping.occurrences import Occurrences
from jscalendar._mapping.recurrence import read_recurrence, set_recurrence_aside
from jscalendar._mapping.source import SET_ASIDE, Reading, Source, first, without
from jscalendar._mapping.target import Target, Writing
from jscalendar._mapping.zones import Definitions
from jscalendar._values.json import JsonObject, PatchObject, show
from jscalendar._values.pointer import pointer_to
from jscalendar._values.text import walk

_Key = TypeVar("_Key")


class SeriesReader:
    """Turns components into entries, and gathers those that have no place in one."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self.unused: list[Component] = []

    def set_aside(self, source: Source, cause: str) -> None:
        name, *content = source.component
        source.reading.tell(source.component, f"this {name.upper()} is set aside: {cause}")
        self.unused.append([f"{SET_ASIDE}-{name}", *content])

    def finish(self, source: Source) -> JsonObject:
        obj, reading = source.obj, source.reading
        if reading.method:
            obj["method"] = reading.method
        if source.patches:
            jsprop.restore(source, lambda item: self._errors(item, reading))
        if source.kept or source.notes:
            shadows.mark(source)
        if reading.product:
            obj.setdefault("prodId", reading.product)
        return source.finish()

    def _errors(self, item: JsonObject, reading: Reading) -> list[Problem]:
        # The zones are not attached yet, and JSPROP may have put anything where their ids go.
        named = {text for _, text in walk(item) if isinstance(text, str)}
        known = self._definitions.by_id
        return reading.errors(
            {**item, "timeZones": {key: known[key] for key in named if key in known}}
        )

    def entries(self, sources: list[Source]) -> list[JsonObject]:
        """The entries for the components of one UID."""
        masters = [source for source in sources if source.recurrence_id is None]
        instances = [source for source in sources if source.recurrence_id is not None]
        if not masters and (master := next(filter(_starts_series, instances), None)):
            master.reading.tell(master.component, "RECURRENCE-ID on a whole series is left out")
            instances.remove(master)
            for member in ("recurrenceId", "recurrenceIdTimeZone"):
                master.obj.pop(member, None)
            read_recurrence(master)
            masters = [master]
        if not instances and _are_different_events(masters):
            return [self._renamed(source, index) for index, source in enumerate(masters)]
        master = self._latest((None, source) for source in masters).get(None)
        if master is not None and master.start is not None:
            return self._series(master, master.start, instances)
        alone = self._latest((_instant(source), source) for source in instances).values()
        for source in alone:
            set_recurrence_aside(source, "cannot be part of a single occurrence")
        return [self.finish(source) for source in [*filter(None, [master]), *alone]]

    def _renamed(self, source: Source, index: int) -> JsonObject:
        entry = self.finish(source)
        if index:
            message = f"another event has the UID {show(entry['uid'])}; giving this one its own"
            source.reading.tell(source.component, message)
            entry["uid"] = id_of(f"{entry['uid']}/{source.start and source.start.local}")
        return entry

    def _latest(self, keyed: Iterable[tuple[_Key, Source]]) -> dict[_Key, Source]:
        """The last revision for each key (RFC 5546, 2.1.5)."""
        latest: dict[_Key, Source] = {}
        for key, source in keyed:
            rival = latest.setdefault(key, source)
            if rival is source:
                continue
            if rival.component == source.component:
                source.reading.tell(source.component, "leaving out a copy of an earlier component")
                continue
            loser, latest[key] = sorted([rival, source], key=_revision)
            self.set_aside(loser, f"there is a later revision of {show(source.obj['uid'])}")
        return latest

    def _series(self, master: Source, start: Moment, instances: list[Source]) -> list[JsonObject]:
        occurrences = Occurrences(master.obj, start, master.reading.limits)
        listed = dict(master.obj.get("recurrenceOverrides", {}))
        keyed = self._latest((_key(each, occurrences, listed), each) for each in instances)
        for key, source in list(keyed.items()):
            if listed.get(key, {}).get("excluded") and not ranges.is_range(source):
                self.set_aside(keyed.pop(key), "EXDATE excludes the occurrence that it changes")
            elif key not in listed and key not in occurrences and not occurrences.failed:
                if "rrule" in source.held and _revision(source)[0] < _revision(master)[0]:
                    self.set_aside(keyed.pop(key), "it belongs to an earlier form of the series")
                else:
                    message = "RECURRENCE-ID names no occurrence of the series; adding one"
                    source.reading.tell(source.held["recurrence-id"][0], message)
        for source in keyed.values():
            _fit(source, master)
        series = self.finish(master)
        finished = {key: self.finish(source) for key, source in keyed.items()}
        for key, instance in finished.items():
            if instance.get("excluded"):
                self.set_aside(keyed[key], "it is marked as excluded")
            # A patch cannot set it, and an occurrence with attendees is invalid without it.
            if "replyTo" in instance:
                series.setdefault("replyTo", instance["replyTo"])
        if any(map(ranges.is_range, keyed.values())):
            return ranges.split(master, start, keyed, self.set_aside)
        if finished:
            patches = {key: patch_for(series, key, each) for key, each in finished.items()}
            series["recurrenceOverrides"] = series.get("recurrenceOverrides", {}) | patches
        return [series]


def _starts_series(source: Source) -> bool:
    """Some software gives the first occurrence a RECURRENCE-ID, and writes the rule there."""
    return "rrule" in source.held and source.recurrence_id == source.start


def _are_different_events(sources: list[Source]) -> bool:
    """Some feeds give all their events one UID. Revisions would differ in number or in age."""
    starts = {source.start and source.start.local for source in sources}
    return len(starts) == len(sources) and len(set(map(_revision, sources))) == 1


def _revision(source: Source) -> tuple[int, str]:
    return source.obj.get("sequence", 0), source.obj["updated"][:-1]


def _instant(source: Source) -> str:
    assert source.recurrence_id is not None
    return source.recurrence_id.seen_from(UTC_ZONE)


def _key(source: Source, occurrences: Occurrences, listed: dict[str, PatchObject]) -> str:
    moment = source.recurrence_id
    assert moment is not None
    key = occurrences.key(moment)
    if moment.local.endswith(MIDNIGHT) and key not in listed and key not in occurrences:
        # Exchange names an occurrence by the midnight of its day.
        same_day = occurrences.on_day(moment.local)
        if len(same_day) == 1:
            return same_day[0]
    return key


def _fit(source: Source, master: Source) -> None:
    """Settle what an override says and a patch cannot (RFC 8984, 4.3.5)."""
    obj, series = source.obj, master.obj
    note = source.notes.get("recurrenceId")
    if note:
        # Its form is now that of the series.
        reach, left = (
            note.get("parameters", {}).get("range"),
            without(note.get("parameters", {}), "range"),
        )
        del source.notes["recurrenceId"]
        source.note("recurrenceId", ["recurrence-id"], left)
        if reach and not ranges.is_range(source):
            message = f"RANGE={show(reach)} is not followed; changing only this occurrence"
            source.reading.tell(source.held["recurrence-id"][0], message)
    if ranges.is_range(source):
        read_recurrence(source)
        return
    set_recurrence_aside(source, "cannot be part of a single occurrence")
    if first(source.component, "dtstart") is None and obj["@type"] == "Event":
        lasts = first(source.component, "dtend") or first(source.component, "duration")
        if not lasts and "duration" in series:
            obj["duration"] = series["duration"]
    cause = "cannot differ from that of the series"
    if obj.get("privacy", "public") not in ("public", series.get("privacy")):
        prop = first(source.component, "class")
        if prop and prop not in source.kept:
            source.refuse(prop, cause)
    if _organizer(obj) and _organizer(series) not in (None, _organizer(obj)):
        source.set_aside(source.held["organizer"][0], cause)
    for prop in source.held.get("related-to", ()):
        if str(prop[3]) in obj.get("relatedTo", ()) and prop[3] not in series.get("relatedTo", ()):
            source.refuse(prop, cause)


def _organizer(item: JsonObject) -> str | None:
    return next((address.lower() for address in item.get("replyTo", {}).values()), None)


def write_series(entry: JsonObject, writing: Writing, product: str | None) -> Iterator[Component]:
    """The component of an entry, and one for each override that says more than a date."""
    master = Target(entry, writing)
    yield write_item(master, product)
    if master.overridden and repeated_size(entry, master.overridden) > writing.limits.max_size:
        message = (
            "iCalendar repeats the whole item for each override, which would pass Limits.max_size"
        )
        raise LimitError(message, f"{writing.pointer}/recurrenceOverrides")
    place = writing.pointer
    for key in master.overridden:
        assert master.start is not None
        writing.pointer = place + pointer_to("recurrenceOverrides", key)
        try:
            instance = writing.normalise(patched(entry, key))
        except LimitError:
            raise
        except Error as error:
            writing.tell(error.pointer, f"{error.message}; leaving out this override")
            continue
        target = Target(instance, writing)
        target.recurrence_id = master.start.at(key)
        _prefer_carried(target)
        yield write_item(target, product)
    writing.pointer = place


def _prefer_carried(target: Target) -> None:
    """Let an occurrence be more private than its series, if it came so."""
    carried = [str(prop[3]).upper() for prop in target.kept if prop[0] == "class"]
    privacy = target.obj.get("privacy", "public")
    if carried and (privacy == "public" or (privacy, carried[0]) == ("private", "CONFIDENTIAL")):
        target.obj.pop("privacy", None)
