"""One time that an event or task takes place."""

from datetime import date, datetime, timedelta

from jscalendar._timeline.items import Item
from jscalendar._timeline.slots import Slot, is_cancelled, location_in, progress_in
from jscalendar._values.instants import to_datetime
from jscalendar.model import Event, Progress, Task

_LAST_DAY = date.max - date.min


class Occurrence:
    """One time that an event or task takes place. A `Timeline` makes these.

    Two are equal if they have the same `uid`, `recurrence_id`, `start` and `end`.

    Example:
        >>> daily = [jsc.RecurrenceRule(frequency="daily")]
        >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), recurrence_rules=daily)
        >>> occurrence = next(jsc.Timeline(lunch).after(date(2027, 3, 5)))
        >>> occurrence.title, occurrence.recurrence_id
        ('Lunch', datetime.datetime(2027, 3, 5, 12, 0))
    """

    __slots__ = ("_item", "_slot")

    def __init__(self, _slot: Slot, /) -> None:
        self._slot = _slot
        self._item: Item | None = None

    @property
    def start(self) -> datetime:
        """When it begins, in the item's zone, or in the timeline's if the item floats."""
        slot = self._slot
        return to_datetime(slot.start, slot.zone)

    @property
    def end(self) -> datetime:
        """When it is over or, for a task, due. In the zone of `start`, and never before it."""
        slot = self._slot
        end = to_datetime(slot.end, slot.zone)
        # An end past the year 9999 is cut short, maybe to before a start on the last day.
        return max(end, self.start) if slot.end >= _LAST_DAY else end

    @property
    def duration(self) -> timedelta:
        """The time that elapses from `start` to `end`: 23 hours for the day that skips one."""
        return self._slot.end - self._slot.start

    @property
    def recurrence_id(self) -> datetime | None:
        """The naive time that names it within its series; `None` if the item does not recur."""
        return self._slot.recurrence_id

    @property
    def item(self) -> Event | Task:
        """The occurrence as an object of its own: a copy, with its override applied.

        It is built on first use. The other properties are cheaper, where they suffice.
        """
        if self._item is None:
            slot = self._slot
            self._item = slot.entry.stand_alone(slot.recurrence_id, slot.patch)
        return self._item

    @property
    def source(self) -> Event | Task:
        """The entry of the calendar that it comes from: the whole series, and not a copy."""
        slot = self._slot
        return slot.holder.item or slot.item

    @property
    def uid(self) -> str:
        """The item's `uid`, which all occurrences of a series share."""
        return self._slot.item.uid

    @property
    def title(self) -> str:
        """The title of this occurrence."""
        return self._slot.item.title

    @property
    def location(self) -> str | None:
        """The name of its main location; `None` if no location has a name."""
        return location_in(self._slot)

    @property
    def progress(self) -> Progress | str | None:
        """How far this occurrence of a task has come, as `progress_of`; `None` for an event."""
        return progress_in(self._slot)

    @property
    def all_day(self) -> bool:
        """Whether it is shown without a time of day (`show_without_time`)."""
        return self._slot.item.show_without_time

    @property
    def floating(self) -> bool:
        """Whether it has no time zone of its own, and so took the timeline's."""
        return self._slot.item.time_zone is None

    @property
    def cancelled(self) -> bool:
        """Whether an event's status, or a task's progress, is "cancelled"."""
        return is_cancelled(self._slot.item)

    def _identity(self) -> tuple[object, ...]:
        return self.uid, self.recurrence_id, self._slot.start, self._slot.end

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Occurrence):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<Occurrence {self.title!r} {self.start.isoformat()} to {self.end.isoformat()}>"
