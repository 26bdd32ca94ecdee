"""An occurrence as a timeline holds it, and what can be read of it without building its item."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta, tzinfo
from typing import NamedTuple, TypeVar

from jscalendar._json.pointer import split_key
from jscalendar._json.values import PatchObject
from jscalendar._timeline.entries import Entry, Holder
from jscalendar._timeline.items import Item, peek
from jscalendar._timeline.progress import joint_progress
from jscalendar._values.instants import ZERO, Instant, from_wall, length_from, to_wall
from jscalendar._vendor_names import MAIN_LOCATION, WAS_DATE
from jscalendar.model import Event, EventStatus, Location, LocationRelativeTo, Progress, Task

_T = TypeVar("_T")


class Slot(NamedTuple):
    """One occurrence. The first three fields order slots, without ties."""

    start: Instant
    position: int
    recurrence_id: datetime | None
    end: Instant
    zone: tzinfo
    holder: Holder
    patch: PatchObject
    item: Item
    """The entry's item, or a part of it with the patch applied. Take no times from it."""

    @property
    def entry(self) -> Entry:
        return self.holder.entry_of(self.item, self.position)

    @property
    def source(self) -> Item:
        """The entry's item."""
        return self.holder.item or self.item

    @property
    def pointer(self) -> str:
        return self.holder.pointer_to(self.position)


def length_of(item: Item) -> tuple[timedelta, timedelta]:
    """What lies between an item's start and end: wall clock time, and then elapsed time."""
    if isinstance(item, Event):
        duration = item.duration
        days, time = duration.days, duration.time
        return length_from(days, time) if days or time.days else (ZERO, time)
    return max(item.due - item.start, ZERO) if item.start and item.due else ZERO, ZERO


def is_cancelled(item: Item) -> bool:
    if isinstance(item, Event):
        return item.status == EventStatus.CANCELLED
    return item.progress == Progress.CANCELLED


def takes_last_day(slot: Slot) -> bool:
    """Whether its end names a day: it is a task due on a date, or all-day without a length."""
    item = slot.item
    if isinstance(item, Event):
        return item.show_without_time and not item.duration
    if item.show_without_time or not (item.start and item.due) or item.due.time() != time.min:
        return item.show_without_time
    # iCalendar gave it a time to start and a date to be due.
    notes = (item.icalendar or slot.source.icalendar or {}).get("convertedProperties")
    match notes:
        case {"due": {"parameters": dict(parameters)}} if WAS_DATE in parameters:
            return True
    return item.due < item.start and item.due.date() == item.start.date()


def over_at(slot: Slot) -> Instant:
    """When it is past: at its end or, if that names a day, when the day ends."""
    if not takes_last_day(slot):
        return slot.end
    return from_wall(timedelta(to_wall(slot.end, slot.zone).days + 1), slot.zone)


def patched_map(
    slot: Slot, name: str, inherited: Mapping[str, _T], own: Mapping[str, _T]
) -> Mapping[str, _T]:
    """A member such as "locations" in an occurrence, from that of its series and of `slot.item`."""
    paths = [split_key(key) for key in slot.patch if key.startswith(name)]
    touched = {path[1] if path[1:] else None for path in paths if path[0] == name}
    if not touched:
        return inherited
    if None in touched:
        return own
    return {key: old for key, old in inherited.items() if key in own or key not in touched} | {
        **own
    }


def progress_in(slot: Slot) -> Progress | str | None:
    """`progress_of` an occurrence; `None` for an event."""
    item = slot.item
    if not isinstance(item, Task):
        return None
    series = slot.source
    inherited, own = peek(series, "participants"), peek(item, "participants")
    return item.progress or joint_progress(
        series, patched_map(slot, "participants", inherited, own).values()
    )


def is_finished(slot: Slot) -> bool:
    """Whether it is a task on which nothing more will be done."""
    return progress_in(slot) in (Progress.COMPLETED, Progress.FAILED, Progress.CANCELLED)


def location_in(slot: Slot) -> str | None:
    """The name of the main location, or else of where it starts, or else of the first named one."""
    series = slot.source
    locations: Mapping[str, Location] = peek(series, "locations")
    if slot.patch:
        locations = patched_map(slot, "locations", locations, slot.item.locations)
    if not locations:
        return None
    main = slot.patch.get(MAIN_LOCATION, series.extra.get(MAIN_LOCATION))

    def rank(key: str) -> tuple[bool, ...]:
        when = locations[key].relative_to
        return key != main, when != LocationRelativeTo.START, when == LocationRelativeTo.END

    named = [key for key, location in locations.items() if location.name]
    return locations[min(named, key=rank)].name if named else None


def keywords_in(slot: Slot) -> list[str]:
    keywords = peek(slot.source, "keywords")
    if slot.patch:
        keywords = patched_map(
            slot, "keywords", *map(dict.fromkeys, (keywords, slot.item.keywords))
        )
    return sorted(keywords)
