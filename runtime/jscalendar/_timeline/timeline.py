"""The occurrences of a calendar, in order of time."""

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, datetime, timedelta, tzinfo
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from jscalendar._errors import Error, Problem, Report, reporter
from jscalendar._json.values import show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded, lazily
from jscalendar._strings.addresses import address_key
from jscalendar._timeline.alerts import Alerts, Firing
from jscalendar._timeline.busy import BusyTime, merged, periods_of
from jscalendar._timeline.carried import published_busy_time
from jscalendar._timeline.entries import Calendar, Contents, Entry, Listing, Scope
from jscalendar._timeline.free import Hours, free_time
from jscalendar._timeline.hours import WeeklyHours
from jscalendar._timeline.index import Index
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.overdue import overdue
from jscalendar._timeline.records import html_table, record_of
from jscalendar._timeline.slots import Slot, is_cancelled
from jscalendar._values.duration import Duration
from jscalendar._values.instants import FOREVER, ZERO, Instant, from_moment, to_datetime
from jscalendar._zones.arguments import given_zone
from jscalendar.model import Alert, Event, Task, TimeZone

_P = ParamSpec("_P")
_T = TypeVar("_T")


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


def _query(
    method: Callable[Concatenate["Timeline", _P], Iterator[_T]],
) -> Callable[Concatenate["Timeline", _P], Iterator[_T]]:
    """Give each use of a query a budget, by the size of the calendar and of its arguments."""

    @functools.wraps(method)
    def query(timeline: "Timeline", /, *args: _P.args, **options: _P.kwargs) -> Iterator[_T]:
        given = timeline._index.listing.items, timeline._carried, args, options
        return lazily(lambda: method(timeline, *args, **options), timeline._limits, given)

    return query


class Timeline:
    """The occurrences of an event, a task, a group, or several of these, in order of time.

    In a group or a list, an item that cannot be expanded is reported and left out. A timeline
    does not copy its calendar: after changing the calendar, make a new one.

    Args:
        calendar: An event, a task, a group, or any number of these.
        time_zone: Places floating and all-day times, and reads bounds that are dates or naive.
        user: Whose time it is: one email address or URI, or several. What all of them that take
            part have declined is not busy.
        default_alerts: By id, the alerts of items that have `use_default_alerts`.
        on_problem: Takes each `Problem`, also during a query. Without it, they are warnings.
        strict: Raise at the first problem.
        limits: Bounds on the work.

    Raises:
        Error: The zone is unknown; or an item cannot be expanded, and is the whole calendar or
            `strict` is set. A query can raise this too, as rules are expanded lazily.
        LimitError: Laying out the calendar, or a query, takes far more work than the size of
            the calendar and the number of results warrant.
        TypeError: The calendar is text or JSON; read it first.

    Example:
        >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), duration="PT1H")
        >>> list(jsc.Timeline(lunch, "Europe/Berlin"))
        [<Occurrence 'Lunch' 2027-03-01T12:00:00+01:00 to 2027-03-01T13:00:00+01:00>]
    """

    @bounded
    def __init__(
        self,
        calendar: Calendar,
        time_zone: str | tzinfo = "Etc/UTC",
        *,
        user: str | Iterable[str] | None = None,
        default_alerts: Mapping[str, Alert] | None = None,
        on_problem: Report | None = None,
        strict: bool = False,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        self._zone = given_zone(time_zone)
        self._limits = limits
        self._default_alerts = dict(default_alerts or {})
        self._users = _addresses(user)
        report = reporter(on_problem, strict)
        self._report = None if strict or isinstance(calendar, Event | Task) else report
        contents = Contents(calendar, Scope({}, self._zone, limits), report)
        self._carried = contents.carried
        self._index = Index(contents.listing, functools.partial(_fail, self._report))

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of release 0.1 lacks the first three. What is cached is worked out anew.
        vars(self).update({"_users": frozenset(), "_carried": [], "_report": None}, **state)
        for name in ("_alerts", "_busy", "_zones_by_uid"):
            vars(self).pop(name, None)

    @_query
    def __iter__(self) -> Iterator[Occurrence]:
        """All occurrences. They never end if a series does not."""
        return map(Occurrence, self._index.overlapping(-FOREVER, FOREVER))

    def _repr_html_(self) -> str:
        return html_table((occurrence._slot for occurrence in self), self._zone)

    @_query
    def between(self, start: date, end: date) -> Iterator[Occurrence]:
        """The occurrences that overlap `[start, end)`. One of no length counts at its start.

        A task that is due on a date is there until the end of that day.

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

    @_query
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

    @_query
    def before(self, moment: date) -> Iterator[Occurrence]:
        """The occurrences that started before `moment`, the latest first.

        Args:
            moment: A date or a naive time is in the timeline's zone.

        Example:
            >>> weekly = [jsc.RecurrenceRule(frequency="weekly")]
            >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), recurrence_rules=weekly)
            >>> next(jsc.Timeline(lunch).before(date(2027, 3, 20))).start.date()
            datetime.date(2027, 3, 15)
        """
        return map(Occurrence, self._index.before(from_moment(moment, self._zone)))

    @_query
    def overdue(self, moment: date) -> Iterator[Occurrence]:
        """By start, the occurrences of open tasks that were due before `moment`.

        A task is open unless it is completed, failed or cancelled. One that is due on a date is
        overdue once that day is over.

        Args:
            moment: A date or a naive time is in the timeline's zone.

        Example:
            >>> taxes = jsc.Task(title="Taxes", due=datetime(2027, 7, 31, 18))
            >>> [task.title for task in jsc.Timeline(taxes).overdue(date(2027, 8, 1))]
            ['Taxes']
        """
        return map(Occurrence, overdue(self._index, from_moment(moment, self._zone), self._limits))

    @_query
    def records(self, start: date, end: date) -> Iterator[dict[str, Any]]:
        """What `between` finds, as flat dicts for a `pandas.DataFrame` or a `csv.DictWriter`.

        The keys are `start` and `end` (in the timeline's zone), `duration`, `title`, `location`,
        `keywords` (joined by ", "), `all_day`, `cancelled`, `progress`, `type`, `uid` and
        `recurrence_id`.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.

        Raises:
            Error: The end is before the start.

        Example:
            >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), duration="PT1H")
            >>> (record,) = jsc.Timeline(lunch).records(date(2027, 3, 1), date(2027, 3, 2))
            >>> record["title"], record["duration"]
            ('Lunch', datetime.timedelta(seconds=3600))
        """
        slots = self._index.overlapping(*self._window(start, end))
        return (record_of(slot, self._zone) for slot in slots)

    @_query
    def alerts(self, start: date, end: date) -> Iterator[Firing]:
        """The alerts that fire in `[start, end)`, wherever their occurrences lie, in order.

        Left out are acknowledged firings, and those of a cancelled or completed occurrence, its
        snoozes included. An alarm with an iCalendar REPEAT fires that many more times.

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
        return self._alerts.between(*self._window(start, end), self._limits)

    @_query
    def busy(self, start: date, end: date, tasks: bool = True) -> Iterator[Interval]:
        """The time in `[start, end)` that is taken, merged and in the timeline's zone.

        What is free, cancelled, declined by the `user`, or a finished task takes none. The busy
        periods of a VFREEBUSY in the calendar count.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.
            tasks: Whether an open task takes the time from its start until it is due.

        Raises:
            Error: The end is before the start.
            LimitError: Very many occurrences follow each other without a break.

        Example:
            >>> talks = [jsc.Event(start=datetime(2027, 3, 1, h), duration="PT1H") for h in (9, 10)]
            >>> busy = jsc.Timeline(talks).busy(date(2027, 3, 1), date(2027, 3, 2))
            >>> [(start.hour, end.hour) for start, end in busy]
            [(9, 11)]
        """
        return self._intervals(self._busy_periods(*self._window(start, end), tasks))

    @_query
    def free(
        self,
        start: date,
        end: date,
        length: timedelta | Duration = timedelta(minutes=30),
        hours: str | Calendar | None = None,
    ) -> Iterator[Interval]:
        """The periods in `[start, end)` that `busy(tasks=False)` leaves, each as long as it can be.

        Args:
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.
            length: Shorter periods are left out. It is elapsed time.
            hours: Only time within these counts. Either a text such as "mo-fr 09:00-17:00" or
                "mo,we 9-12,13-17; sa 10-14", in the timeline's zone, or events that cover them.

        Raises:
            Error: The end is before the start, the length is negative, or the hours are faulty.
            LimitError: Finding the next period takes more than `max_steps`.

        Example:
            >>> lunch = jsc.Event(start=datetime(2027, 3, 1, 12), duration="PT1H")
            >>> monday = date(2027, 3, 1), date(2027, 3, 2)
            >>> free = jsc.Timeline(lunch).free(*monday, hours="mo-fr 09:00-17:00")
            >>> [(start.hour, end.hour) for start, end in free]
            [(9, 12), (13, 17)]
        """
        window = self._window(start, end)
        if isinstance(length, Duration):
            length = length.to_timedelta()
        if not isinstance(length, timedelta):
            raise TypeError(f"length must be a timedelta, not {type(length).__name__}")
        if length < ZERO:
            raise Error("the length of free time cannot be negative")
        busy = self._busy_periods(*window, tasks=False)
        return self._intervals(free_time(busy, window, length, self._hours(hours), self._limits))

    @_query
    def conflicts(
        self, item: Calendar, start: date, end: date
    ) -> Iterator[tuple[Occurrence, Occurrence]]:
        """Pairs of an occurrence of `item` and one of the calendar that overlap in `[start, end)`.

        Of the calendar, what `busy(tasks=False)` counts is counted, but not the stored version of
        `item` itself. An occurrence of `item` that takes no time has no conflicts.

        Args:
            item: An event or a task, or several, in the calendar or not.
            start: The start of the window. A date or a naive time is in the timeline's zone.
            end: Its end, which is not part of it.

        Raises:
            Error: The end is before the start, or `item` cannot be expanded.
            LimitError: Finding the next pair takes more than `max_steps`.

        Example:
            >>> lunch = jsc.Event(title="Lunch", start=datetime(2027, 3, 1, 12), duration="PT1H")
            >>> call = jsc.Event(title="Call", start=datetime(2027, 3, 1, 12, 30), duration="PT1H")
            >>> pairs = jsc.Timeline(lunch).conflicts(call, date(2027, 3, 1), date(2027, 3, 2))
            >>> [(own.title, other.title) for own, other in pairs]
            [('Call', 'Lunch')]
        """
        low, high = self._window(start, end)
        pairs = self._busy.conflicts(self._index_of(item), low, high, self._limits)
        return ((Occurrence(own), Occurrence(other)) for own, other in pairs)

    @functools.cached_property
    def _alerts(self) -> Alerts:
        return Alerts(self._index, self._default_alerts)

    @functools.cached_property
    def _busy(self) -> BusyTime:
        scope, published = Scope({}, self._zone, self._limits), list[Entry]()
        for carrier, group in self._carried:
            for pointer, found in published_busy_time(carrier, self._zone):
                if isinstance(found, Event):
                    # A position below 0 is none of the calendar's own.
                    published.append(Entry(found, group + pointer, -1 - len(published), scope))
                elif self._report is None:
                    raise found._under(group + pointer)
                else:
                    self._report(Problem(group + pointer, f"{found}; leaving it out", "error"))
        return BusyTime([self._index, Index(Listing.of(published), _raise)], self._users)

    @functools.cached_property
    def _zones_by_uid(self) -> dict[str, dict[str, TimeZone]]:
        return {item.uid: holder.scope.definitions for item, _, holder in self._index.rows()}

    def _index_of(self, other: Calendar) -> Index:
        """The argument of a query. An entry of the calendar still sees the zones of its group."""
        zones = self._zones_by_uid.get(other.uid, {}) if isinstance(other, Event | Task) else {}
        contents = Contents(other, Scope(zones, self._zone, self._limits), reporter(None, True))
        return Index(contents.listing, _raise)

    def _hours(self, hours: str | Calendar | None) -> Hours | None:
        if hours is None:
            return None
        if isinstance(hours, str):
            return WeeklyHours(hours, self._zone).near
        index = self._index_of(hours)
        return lambda low, high: periods_of(index.overlapping(low, high, _takes_place))

    def _busy_periods(
        self, low: Instant, high: Instant, tasks: bool
    ) -> Iterator[tuple[Instant, Instant]]:
        slots = self._busy.overlapping(low, high, tasks)
        return merged(periods_of(slots), low, high, self._limits)

    def _intervals(self, periods: Iterable[tuple[Instant, Instant]]) -> Iterator[Interval]:
        zone = self._zone
        return (
            Interval(to_datetime(start, zone), to_datetime(end, zone)) for start, end in periods
        )

    def _window(self, start: date, end: date) -> tuple[Instant, Instant]:
        low, high = from_moment(start, self._zone), from_moment(end, self._zone)
        if high < low:
            raise Error(f"the end, {end.isoformat()}, is before the start, {start.isoformat()}")
        return low, high


def _addresses(user: str | Iterable[str] | None) -> frozenset[str]:
    addresses = [user] if isinstance(user, str) else list(user or ())
    if not all(isinstance(address, str) for address in addresses):
        raise TypeError("user must be an address or several, each as a string")
    return frozenset(map(address_key, addresses))


def _takes_place(slot: Slot) -> bool:
    return not is_cancelled(slot.item)


def _fail(report: Report | None, entry: Entry, error: Error, remedy: str) -> None:
    pointer = entry.pointer + error.pointer
    if report is None:
        raise type(error)(error.message, pointer) from None
    # A calendar that came from iCalendar has no entries that its owner could count.
    name = show(entry.item.title or entry.item.uid)
    report(Problem(pointer, f"{error.message}; {remedy} {name}", "error"))


_raise = functools.partial(_fail, None)
