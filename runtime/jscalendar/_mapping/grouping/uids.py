"""Sorts the components of a stream by UID, and has those of each UID turned into entries."""

import itertools
import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias

from jscalendar._errors import Problem
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.reader import ComponentReader, ReadContext
from jscalendar._mapping.grouping import privacy
from jscalendar._mapping.grouping.series import SeriesReader
from jscalendar._mapping.properties.custom_zones import CustomZones
from jscalendar._mapping.properties.items import BY_COMPONENT
from jscalendar._mapping.properties.privacy import follow_misplaced_class, hide
from jscalendar._series.privacy import Level, apple_level, level_for_entries
from jscalendar._syntax.ical import Component, Parts

Store: TypeAlias = Callable[[JsonObject, bool], Any]
"""Takes an entry, and whether it still needs its custom zones. Gives what is to stand for it."""


_WIDTH = 6


class _Calendar(NamedTuple):
    """What a VCALENDAR means for its components."""

    context: ReadContext
    unstated: Level
    """The privacy of those without a CLASS."""

    of_all: Level


class _Item(NamedTuple):
    """A component that can be read again."""

    number: int
    calendar: _Calendar


Entry: TypeAlias = tuple[Any, str, str, str | None, tuple[str, ...]]
"""A stored entry with what its group has to know: its uid, `updated`, method and custom zones."""


class _Converted:
    """The entries of the items that were converted at once. One flat list takes least memory."""

    def __init__(self) -> None:
        self._cells: list[Any] = []

    def put(self, number: int, entry: Entry, calendar: _Calendar) -> None:
        """The numbers must rise."""
        cells = self._cells
        if skipped := number * _WIDTH - len(cells):
            cells += [None] * skipped
        cells += entry
        cells.append(calendar)

    def entry(self, number: int) -> Entry:
        return tuple(self._cells[number * _WIDTH : (number + 1) * _WIDTH - 1])

    def take(self, number: int) -> _Item:
        """Forget an entry, and give its item."""
        self._cells[number * _WIDTH] = None
        return _Item(number, self._cells[(number + 1) * _WIDTH - 1])


class UidSorter:
    """Most components are alone with their UID, so one that can be read again is converted at once.

    If a second one with that UID follows, however far away, both are read again at the end.
    """

    def __init__(
        self, zones: CustomZones, parts: Parts | None, store: Store, problems: list[Problem]
    ) -> None:
        """`problems` is where the contexts of the calendars put theirs."""
        self.series = SeriesReader(zones)
        self.others: list[Component] = []
        """The components that are no entries."""
        self._zones, self._parts, self._store, self._problems = zones, parts, store, problems
        self._by_uid: dict[str | tuple[str], int | list[ComponentReader | _Item]] = {}
        """The number of a converted item, or the components that wait.

        A task has its UID in a tuple, as it is no part of an event's series.
        """
        self._converted = _Converted()
        self._postponed: dict[str | tuple[str], list[Problem]] = {}
        """The problems in finishing an entry, which count only if it stays alone."""
        self._nameless: Counter[str] = Counter()
        self._headings: list[Component] = []
        """The calendars without their components. An event that lost its BEGIN is among them."""

    def read_components(self, calendar: Component, context: ReadContext) -> None:
        heading = _Calendar(context, level_for_entries(calendar[1]), apple_level(calendar[1]))
        self._headings.append([*calendar[:2], []])
        unnumbered = zip(itertools.repeat(None), calendar[2])
        for number, component in self._parts.components(calendar) if self._parts else unnumbered:
            if reader := self._read(component, heading):
                self._add(reader, number, heading)

    def _read(
        self, component: Component, calendar: _Calendar, uid: str = ""
    ) -> ComponentReader | None:
        """`None` if it gives no entry. `uid` is the one that it got when it was first read."""
        name, (context, unstated, of_all) = component[0], calendar
        if name not in BY_COMPONENT:
            self.others += [component] if name != "vtimezone" else []
            return None
        reader = BY_COMPONENT[name].read(component, context)
        if reader.start is None and name == "vevent":
            if context.method in (None, "publish") or "dtstart" in reader.by_name:
                self.series.set_aside(reader, "it has no usable DTSTART")
            else:  # RFC 5546 lets a reply or a cancellation do without.
                context.warn(component, "an event needs a start; this one is kept as raw data")
                self.others.append(component)
                if self._parts:
                    self._parts.retain(component)
            return None
        if not reader.obj.get("uid"):
            reader.obj["uid"] = uid or self._new_uid(component)
            reader.set_aside_carried("uid")
            context.warn(component, "UID is missing; making one from the content")
        follow_misplaced_class(reader)
        if unstated or of_all:
            hide(reader, of_all)
            privacy.follow_unless_stated([reader], unstated, "the calendar has that CLASS")
        return reader

    def _new_uid(self, component: Component) -> str:
        content = id_of(json.dumps(component))
        self._nameless[content] += 1
        return id_of(f"{content}/{self._nameless[content]}")

    def _add(self, reader: ComponentReader, number: int | None, calendar: _Calendar) -> None:
        uid = reader.obj["uid"]
        key = uid if reader.component[0] == "vevent" else (uid,)
        found = self._by_uid.get(key)
        if found is None and number is not None and reader.recurrence_id is None:
            known = len(self._problems)
            self._converted.put(number, self._stored(self.series.finish(reader)), calendar)
            self._by_uid[key] = number
            if len(self._problems) > known:
                self._postponed[key] = self._problems[known:]
                del self._problems[known:]
        else:
            self._by_uid[key] = members = [] if found is None else self._members(found)
            members.append(reader if number is None else _Item(number, calendar))

    def _stored(self, entry: JsonObject) -> Entry:
        zones = self._zones.used_by(entry) if self._zones.by_id else ()
        stored = self._store(entry, bool(zones))
        return stored, entry["uid"], entry["updated"], entry.get("method"), zones

    def _members(self, found: int | list[ComponentReader | _Item]) -> list[ComponentReader | _Item]:
        return [self._converted.take(found)] if isinstance(found, int) else found

    def entries(self) -> Iterator[Entry]:
        """All entries, in the order in which their UIDs first occur. It can be called once."""
        levels = privacy.levels_by_uid([*self._headings, *self.others, *self.series.unused])
        by_uid, self._by_uid = self._by_uid, {}
        for key, found in by_uid.items():
            uid = key if isinstance(key, str) else key[0]
            if isinstance(found, int) and uid not in levels:
                self._problems += self._postponed.get(key, ())
                yield self._converted.entry(found)
                continue
            readers = self._readers(self._members(found), uid)
            if uid in levels:
                cause = "a component with its UID is, which cannot be used"
                privacy.follow_unless_stated(readers, levels[uid], cause)
            if len(readers) == 1 and readers[0].recurrence_id is None:
                yield self._stored(self.series.finish(readers[0]))
            else:
                yield from map(self._stored, self.series.entries(readers))
            by_uid[key] = []
        self._converted = _Converted()

    def _readers(self, members: list[ComponentReader | _Item], uid: str) -> list[ComponentReader]:
        numbers = [member.number for member in members if isinstance(member, _Item)]
        components = iter(self._parts.again(numbers) if self._parts and numbers else ())
        known = len(self._problems)
        readers = [
            self._read(next(components), each.calendar, uid) if isinstance(each, _Item) else each
            for each in members
        ]
        del self._problems[known:]  # They were found the first time.
        return list(filter(None, readers))
