"""The occurrences of a calendar, in order of time."""

import functools
from collections.abc import Iterator, Mapping
from datetime import date, datetime, tzinfo
from typing import Any, NamedTuple

from jscalendar import _zones
from jscalendar._errors import Error, Problem, Report, reporter
from jscalendar._json.values import show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._timeline.alerts import Alerts, Firing
from jscalendar._timeline.busy import blocks_time, merged
from jscalendar._timeline.entries import Calendar, Entry, entries_of
from jscalendar._timeline.index import Index
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values.instants import FOREVER, Instant, from_moment, to_datetime
from jscalendar.model import Alert, Event, Task


class Interval(NamedTuple):
    """A period of time, from `start` up to but not including `end`.

    Args:
        start: When it begins, as an aware time.
        end: When it is over.

    Example:
        >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), duration="PT1H")
        >>> start, end = next(jsc.Timeline(lunch).busy(date(2027, 3, 1), date(2027, 3, 2)))
        >>> start.hour, end.hour
        (12, 13)
    """

    start: datetime
    end: datetime


class Timeline:
    """The occurrences of an event, a task, a group, or several of these, in order of time.

    In a group or a list, an item that cannot be expanded is reported and left out. A timeline
    does not copy its calendar: after changing the calendar, make a new one.

    Args:
        calendar: An event, a task, a group, or any number of these.
        time_zone: Places floating and all-day times, and reads bounds that are dates or naive.
        default_alerts: By id, the alerts of items that have `use_default_alerts`.
        on_problem: Takes each `Problem`, also during a query. Without it, they are warnings.
        strict: Raise at the first problem.
        limits: Bounds on the work.

    Raises:
        Error: The zone is unknown; or an item cannot be expanded, and is the whole calendar or
            `strict` is set. A query can raise this too, as rules are expanded lazily.
        TypeError: The calendar is text or JSON; read it first.

    Example:
        >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), duration="PT1H")
        >>> list(jsc.Timeline(lunch, "Europe/Berlin"))
        [<Occurrence 'Lunch' 2027-03-01T12:00:00+01:00 to 2027-03-01T13:00:00+01:00>]
    """

    def __init__(
        self,
        calendar: Calendar,
        time_zone: str | tzinfo = "Etc/UTC",
        *,
        default_alerts: Mapping[str, Alert] | None = None,
        on_problem: Report | None = None,
        strict: bool = False,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        if isinstance(time_zone, str):
            time_zone = _zones.resolve(time_zone, {}, limits)
        elif not isinstance(time_zone, tzinfo):
            raise TypeError(f"time_zone must be a name or a tzinfo, not {type(time_zone).__name__}")
        elif hasattr(time_zone, "localize") and (name := _zones.name_of(time_zone)):
            # A zone of pytz raises in a gap or fold, and has a wrong offset after `replace`.
            time_zone = _zones.resolve(name, {}, limits)
        self._zone = time_zone
        self._limits = limits
        self._default_alerts = dict(default_alerts or {})
        raises = strict or isinstance(calendar, Event | Task)
        fail = functools.partial(_fail, None if raises else reporter(on_problem, strict))
        self._index = Index(entries_of(calendar, time_zone, limits), fail)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # The alerts are laid out anew: those in a pickle of release 0.1 have another form.
        vars(self).pop("_alerts", None)

    def __iter__(self) -> Iterator[Occurrence]:
        """All occurrences. They never end if a series does not."""
        return map(Occurrence, self._index.overlapping(-FOREVER, FOREVER))

    def between(self, start: date, end: date) -> Iterator[Occurrence]:
        """The occurrences that overlap `[start, end)`. One of no length counts at its start.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.

        Raises:
            Error: The end is before the start.

        Example:
            >>> daily = [jsc.RecurrenceRule(frequency="daily")]
            >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), recurrence_rules=daily)
            >>> week = jsc.Timeline(lunch).between(date(2027, 3, 8), date(2027, 3, 11))
            >>> [occurrence.start.day for occurrence in week]
            [8, 9, 10]
        """
        return map(Occurrence, self._index.overlapping(*self._window(start, end)))

    def after(self, moment: date) -> Iterator[Occurrence]:
        """The occurrences that are under way at `moment`, or come later.

        Args:
            moment: A date or a naive time is in the timeline's zone.

        Example:
            >>> daily = [jsc.RecurrenceRule(frequency="daily")]
            >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), recurrence_rules=daily)
            >>> next(jsc.Timeline(lunch).after(datetime(2030, 1, 1, 15))).start.date()
            datetime.date(2030, 1, 2)
        """
        return map(Occurrence, self._index.overlapping(from_moment(moment, self._zone), FOREVER))

    def alerts(self, start: date, end: date) -> Iterator[Firing]:
        """The alerts that fire in `[start, end)`, wherever their occurrences lie, in order.

        Left out are acknowledged firings, and those of cancelled items and completed tasks.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.

        Raises:
            Error: The end is before the start.

        Example:
            >>> alerts = {"a": jsc.alert_before(minutes=10)}
            >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), alerts=alerts)
            >>> firings = jsc.Timeline(lunch).alerts(date(2027, 3, 1), date(2027, 3, 2))
            >>> [f"{firing.when:%H:%M}" for firing in firings]
            ['11:50']
        """
        return self._alerts.between(*self._window(start, end))

    def busy(self, start: date, end: date) -> Iterator[Interval]:
        """The time in `[start, end)` that is taken, merged and in the timeline's zone.

        Items that are free or cancelled take none.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.

        Raises:
            Error: The end is before the start.
            LimitError: More than `max_steps` occurrences follow each other without a break.

        Example:
            >>> talks = [jsc.Event(start=datetime(2027, 3, 1, h), duration="PT1H") for h in (9, 10)]
            >>> busy = jsc.Timeline(talks).busy(date(2027, 3, 1), date(2027, 3, 2))
            >>> [(start.hour, end.hour) for start, end in busy]
            [(9, 11)]
        """
        low, high = self._window(start, end)
        slots = self._index.overlapping(low, high, only=blocks_time)
        return (
            Interval(to_datetime(begin, self._zone), to_datetime(finish, self._zone))
            for begin, finish in merged(slots, low, high, self._limits)
        )

    @functools.cached_property
    def _alerts(self) -> Alerts:
        return Alerts(self._index, self._default_alerts)

    def _window(self, start: date, end: date) -> tuple[Instant, Instant]:
        low, high = from_moment(start, self._zone), from_moment(end, self._zone)
        if high < low:
            raise Error(f"the end, {end.isoformat()}, is before the start, {start.isoformat()}")
        return low, high


def _fail(report: Report | None, entry: Entry, error: Error, remedy: str) -> None:
    pointer = entry.pointer + error.pointer
    if report is None:
        raise type(error)(error.message, pointer) from None
    # A calendar that came from iCalendar has no entries that its owner could count.
    name = show(entry.item.title or entry.item.uid)
    report(Problem(pointer, f"{error.message}; {remedy} {name}", "error"))
