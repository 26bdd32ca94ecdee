"""The components that share a UID, and the entries that they become (draft -25, 2.1.2)."""

from collections.abc import Collection, Iterable
from typing import TypeVar

from jscalendar._errors import Problem
from jscalendar._json.text import walk
from jscalendar._json.values import JsonObject, show
from jscalendar._mapping.carriers import duplicates, jsprop
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.core.reader import SET_ASIDE, ComponentReader, ReadContext
from jscalendar._mapping.grouping import overrides, privacy, ranges
from jscalendar._mapping.properties import vendors
from jscalendar._mapping.properties.custom_zones import CustomZones
from jscalendar._mapping.properties.occurrences import Occurrences
from jscalendar._mapping.properties.recurrence import read_recurrence, set_recurrence_aside
from jscalendar._series.instances import patch_for
from jscalendar._series.members import INSTANCE_MEMBERS
from jscalendar._series.privacy import own_level
from jscalendar._syntax.ical import Component
from jscalendar.model._tables import DEFAULTS

_Key = TypeVar("_Key")


class SeriesReader:
    """Turns components into entries, and gathers those that have no place in one."""

    def __init__(self, custom_zones: CustomZones) -> None:
        self._custom_zones = custom_zones
        self._made_uids: set[str] = set()
        self.unused: list[Component] = []

    def set_aside(self, reader: ComponentReader, cause: str) -> None:
        name, *content = reader.component
        reader.context.warn(reader.component, f"this {name.upper()} is set aside: {cause}")
        self.unused.append([f"{SET_ASIDE}-{name}", *content])

    def finish(
        self, reader: ComponentReader, overridden: Collection[ComponentReader] = ()
    ) -> JsonObject:
        obj, context = reader.obj, reader.context
        if context.method:
            obj["method"] = context.method
        if reader.patches:
            jsprop.restore(reader, lambda item: self._errors(item, context))
        if reader.carried or reader.alarms:
            vendors.read(reader, overridden)
        if reader.carried or reader.notes:
            duplicates.note_digests(reader)
        if context.product:
            obj.setdefault("prodId", context.product)
        return reader.finish()

    def _errors(self, item: JsonObject, context: ReadContext) -> list[Problem]:
        # The zones are not attached yet, and JSPROP may have put anything where their ids go.
        named = {text for _, text in walk(item) if isinstance(text, str)}
        known = self._custom_zones.by_id
        return context.errors(
            {**item, "timeZones": {key: known[key] for key in named if key in known}}
        )

    def entries(self, readers: list[ComponentReader]) -> list[JsonObject]:
        """The entries for the components of one UID."""
        strays = list(filter(_is_stray, readers))
        if 0 < len(strays) < len(readers):
            privacy.follow_unplaced_changes(strays, readers)
            found = self.entries([reader for reader in readers if not _is_stray(reader)])
            level = max(map(own_level, found))
            privacy.follow_unless_stated(strays, level, "the series that it belongs to is")
            return found + [self._renamed(reader, n) for n, reader in enumerate(strays, 1)]
        masters = [reader for reader in readers if reader.recurrence_id is None]
        instances = [reader for reader in readers if reader.recurrence_id is not None]
        starting = [] if masters else filter(_starts_series, instances)
        if master := min(starting, key=_instant, default=None):
            master.set_aside(master.by_name["recurrence-id"][0], "cannot be part of a whole series")
            master.notes.pop("recurrenceId", None)
            instances.remove(master)
            for member in INSTANCE_MEMBERS:
                master.obj.pop(member, None)
            read_recurrence(master)
            masters = [master]
        if not instances and _are_different_events(masters):
            # One of them may be an override that lost its RECURRENCE-ID.
            for series in [reader for reader in masters if "rrule" in reader.by_name][:1]:
                privacy.follow_unless_stated(masters, own_level(series.obj), "its series is")
            return [self._renamed(reader, index) for index, reader in enumerate(masters)]
        master = self._latest((None, reader) for reader in masters).get(None)
        if master is not None and master.start is not None:
            return self._series(master, master.start, instances)
        by_instant = self._latest((_instant(reader), reader) for reader in instances)
        privacy.follow_earlier_changes(by_instant)
        alone = by_instant.values()
        if master is not None:
            privacy.follow_unless_stated(alone, own_level(master.obj), "its series is")
        for reader in alone:
            set_recurrence_aside(reader, "cannot be part of a single occurrence")
        return [self.finish(reader) for reader in [*filter(None, [master]), *alone]]

    def _renamed(self, reader: ComponentReader, index: int) -> JsonObject:
        entry = self.finish(reader)
        if index:
            message = f"another event has the UID {show(entry['uid'])}; giving this one its own"
            reader.context.warn(reader.component, message)
            made = id_of(f"{entry['uid']}/{reader.start and reader.start.local}")
            entry["uid"] = free_id(self._made_uids, made)
            self._made_uids.add(entry["uid"])
        return entry

    def _latest(self, keyed: Iterable[tuple[_Key, ComponentReader]]) -> dict[_Key, ComponentReader]:
        """The last revision for each key (RFC 5546, 2.1.5)."""
        latest: dict[_Key, ComponentReader] = {}
        for key, reader in keyed:
            rival = latest.setdefault(key, reader)
            if rival is reader:
                continue
            if rival.component == reader.component:
                reader.context.warn(reader.component, "leaving out a copy of an earlier component")
                continue
            loser, latest[key] = sorted([rival, reader], key=_revision)
            privacy.follow_revision(latest[key], loser, _revision(rival) != _revision(reader))
            self.set_aside(loser, f"there is a later revision of {show(reader.obj['uid'])}")
        return latest

    def _series(
        self, master: ComponentReader, start: Moment, instances: list[ComponentReader]
    ) -> list[JsonObject]:
        occurrences = Occurrences(master.obj, start, master.context.limits)
        listed = master.obj.get("recurrenceOverrides", {})
        keyed = self._latest((overrides.key_of(s, occurrences, listed), s) for s in instances)
        keyed = {key: s for key, s in keyed.items() if self._applies(key, s, master, occurrences)}
        is_split = any(map(ranges.is_range, keyed.values()))
        privacy.follow_series(master, keyed)
        if is_split:
            privacy.follow_earlier_changes(keyed)
        apart = set()
        for key, reader in keyed.items():
            overrides.fit(reader, master)
            own = [] if ranges.is_range(reader) else overrides.unpatchable(reader, master)
            for prop in own if is_split else ():
                reader.set_aside(prop, "cannot differ from that of the series")
            if not is_split and (own or own_level(reader.obj) > own_level(master.obj)):
                overrides.stand_alone(reader, start.at(key))
                apart.add(key)
        series = self.finish(master, keyed.values())
        for reader in keyed.values():
            instance = self.finish(reader)
            if instance.get("excluded"):
                self.set_aside(reader, "it is marked as excluded")
            # A patch cannot set it, and an occurrence with attendees is invalid without it.
            if "replyTo" in instance:
                series.setdefault("replyTo", instance["replyTo"])
        if is_split:
            return ranges.split(master, start, keyed, self.set_aside)
        patches = series.pop("recurrenceOverrides", {})
        for key, reader in keyed.items():
            if key not in apart:
                patches[key] = patch_for(series, key, reader.obj, short=True)
            elif key in occurrences:
                patches.pop(key, None)
            else:
                patches[key] = {}
        if patches:
            series["recurrenceOverrides"] = patches
        return [series, *[reader.obj for key, reader in keyed.items() if key in apart]]

    def _applies(
        self, key: str, reader: ComponentReader, master: ComponentReader, occurrences: Occurrences
    ) -> bool:
        """Whether an override is still in force. If not, it is set aside."""
        listed = master.obj.get("recurrenceOverrides", {})
        if listed.get(key, {}).get("excluded") and not ranges.is_range(reader):
            self.set_aside(reader, "EXDATE excludes the occurrence that it changes")
            return False
        if key not in listed and key not in occurrences and not occurrences.failed:
            if "rrule" in reader.by_name and _revision(reader)[0] < _revision(master)[0]:
                self.set_aside(reader, "it belongs to an earlier form of the series")
                return False
            message = "RECURRENCE-ID names no occurrence of the series; adding one"
            reader.context.warn(reader.by_name["recurrence-id"][0], message)
        return True


def _is_stray(reader: ComponentReader) -> bool:
    """An override that cannot say which occurrence it changes is no revision of the series."""
    unreadable = reader.recurrence_id is None and "recurrence-id" in reader.by_name
    return unreadable and "rrule" not in reader.by_name


def _starts_series(reader: ComponentReader) -> bool:
    """Whether a component with RECURRENCE-ID is a series, if there is no other one.

    Some software gives the first occurrence that property, and writes the rule there. Lotus Notes
    adds RANGE=THISANDFUTURE and lists the dates. An answer or a cancellation only refers to them.
    """
    if "rrule" in reader.by_name and reader.recurrence_id == reader.start:
        return True
    recurs = "rrule" in reader.by_name or "rdate" in reader.by_name
    describes = reader.context.method in (None, "publish", "request")
    return recurs and describes and reader.start is not None and ranges.is_range(reader)


def _are_different_events(readers: list[ComponentReader]) -> bool:
    """Some feeds give all their events one UID. Revisions would differ in number or in age."""
    starts = {reader.start and reader.start.local for reader in readers}
    return len(starts) == len(readers) and len(set(map(_revision, readers))) == 1


def _revision(reader: ComponentReader) -> tuple[int, str]:
    # RFC 5546, 2.1.5 orders messages by DTSTAMP. In an export, that is only when it was made.
    is_message = reader.context.method not in (None, "publish")
    stamp = (is_message and reader.stamped) or reader.obj["updated"]
    return reader.obj.get("sequence", DEFAULTS["Event"]["sequence"]), stamp[:-1]


def _instant(reader: ComponentReader) -> str:
    assert reader.recurrence_id is not None
    return reader.recurrence_id.seen_from(UTC_ZONE)
