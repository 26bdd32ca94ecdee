"""The components that share a UID, and the entries that they become (draft -25, 2.1.2)."""

from collections.abc import Iterable
from typing import TypeVar

from jscalendar._errors import Problem
from jscalendar._json.text import walk
from jscalendar._json.values import JsonObject, show
from jscalendar._mapping.carriers import jsprop, shadows
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.core.source import SET_ASIDE, Reading, Source
from jscalendar._mapping.grouping import overrides, ranges
from jscalendar._mapping.grouping.instances import INSTANCE_MEMBERS, patch_for
from jscalendar._mapping.properties.definitions import Definitions
from jscalendar._mapping.properties.occurrences import Occurrences
from jscalendar._mapping.properties.recurrence import read_recurrence, set_recurrence_aside
from jscalendar._syntax.ical import Component

_Key = TypeVar("_Key")


class SeriesReader:
    """Turns components into entries, and gathers those that have no place in one."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._made_uids: set[str] = set()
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
        strays = list(filter(_is_stray, sources))
        if 0 < len(strays) < len(sources):
            found = self.entries([source for source in sources if not _is_stray(source)])
            return found + [self._renamed(source, n) for n, source in enumerate(strays, 1)]
        masters = [source for source in sources if source.recurrence_id is None]
        instances = [source for source in sources if source.recurrence_id is not None]
        if not masters and (master := next(filter(_starts_series, instances), None)):
            master.reading.tell(master.component, "RECURRENCE-ID on a whole series is left out")
            instances.remove(master)
            for member in INSTANCE_MEMBERS:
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
            made = id_of(f"{entry['uid']}/{source.start and source.start.local}")
            entry["uid"] = free_id(self._made_uids, made)
            self._made_uids.add(entry["uid"])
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
        listed = master.obj.get("recurrenceOverrides", {})
        keyed = self._latest((overrides.key_of(s, occurrences, listed), s) for s in instances)
        keyed = {key: s for key, s in keyed.items() if self._applies(key, s, master, occurrences)}
        is_split = any(map(ranges.is_range, keyed.values()))
        apart = set()
        for key, source in keyed.items():
            overrides.fit(source, master)
            own = [] if ranges.is_range(source) else overrides.unpatchable(source, master)
            for prop in own if is_split else ():
                source.set_aside(prop, "cannot differ from that of the series")
            if own and not is_split:
                overrides.stand_alone(source, start.at(key))
                apart.add(key)
        series = self.finish(master)
        for source in keyed.values():
            instance = self.finish(source)
            if instance.get("excluded"):
                self.set_aside(source, "it is marked as excluded")
            # A patch cannot set it, and an occurrence with attendees is invalid without it.
            if "replyTo" in instance:
                series.setdefault("replyTo", instance["replyTo"])
        if is_split:
            return ranges.split(master, start, keyed, self.set_aside)
        patches = series.pop("recurrenceOverrides", {})
        for key, source in keyed.items():
            if key not in apart:
                patches[key] = patch_for(series, key, source.obj)
            elif key in occurrences:
                patches.pop(key, None)
            else:
                patches[key] = {}
        if patches:
            series["recurrenceOverrides"] = patches
        return [series, *[source.obj for key, source in keyed.items() if key in apart]]

    def _applies(self, key: str, source: Source, master: Source, occurrences: Occurrences) -> bool:
        """Whether an override is still in force. If not, it is set aside."""
        listed = master.obj.get("recurrenceOverrides", {})
        if listed.get(key, {}).get("excluded") and not ranges.is_range(source):
            self.set_aside(source, "EXDATE excludes the occurrence that it changes")
            return False
        if key not in listed and key not in occurrences and not occurrences.failed:
            if "rrule" in source.held and _revision(source)[0] < _revision(master)[0]:
                self.set_aside(source, "it belongs to an earlier form of the series")
                return False
            message = "RECURRENCE-ID names no occurrence of the series; adding one"
            source.reading.tell(source.held["recurrence-id"][0], message)
        return True


def _is_stray(source: Source) -> bool:
    """An override that cannot say which occurrence it changes is no revision of the series."""
    unreadable = source.recurrence_id is None and "recurrence-id" in source.held
    return unreadable and "rrule" not in source.held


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
