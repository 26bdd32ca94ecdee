"""An IANA zone as a TimeZone object, for the VTIMEZONE of an export.

The form suits the weakest readers: yearly rules name a month and its nth weekday wherever that is
exact, and the rules in force today have no end.
"""

from bisect import bisect_left
from calendar import monthrange
from collections.abc import Iterator
from datetime import MAXYEAR, datetime, timedelta
from itertools import groupby
from operator import attrgetter, itemgetter

from jscalendar._json.values import JsonObject
from jscalendar._recurrence import WEEKDAYS
from jscalendar._values.times import format_local
from jscalendar._zones.database import history
from jscalendar._zones.observance import format_offset
from jscalendar._zones.tzif import Change, Shift, YearlyChange

_time_of = attrgetter("time")
_onset = itemgetter(0)
_MARGIN = timedelta(days=2)
"""So that it does not matter in which zone the first time is given."""
_SHORTEST_RUN = 2
_LATEST_START = MAXYEAR - 50
"""From here, each rule still has a first change."""


def describe(name: str, first: datetime) -> JsonObject:
    """A definition that has a zone's offsets from `first` on."""
    initial, changes, yearly = history(name)
    # Whole years, and the one before, so that every yearly rule has begun by `first`.
    low = datetime(max(min(first.year, _LATEST_START) - 1, 1), 1, 1)
    begin = bisect_left(changes, low, key=_time_of)
    listed, rules = changes[begin:], []
    if yearly:
        since = listed.pop().time if listed else low
        rules = [rule for each in yearly for rule in _endless(each, since)]
    rules += _history(listed)
    if not rules or min(rules, key=_onset)[0].time + _MARGIN > first.replace(tzinfo=None):
        rules.append((_steady(changes[begin - 1] if begin else None, initial, low), {}))
    zone: JsonObject = {"@type": "TimeZone", "tzId": name}
    for (time, shift), repetition in sorted(rules, key=_onset):
        zone.setdefault("daylight" if shift.daylight else "standard", []).append(
            {
                "@type": "TimeZoneRule",
                "start": format_local(time),
                "offsetFrom": format_offset(shift.before),
                "offsetTo": format_offset(shift.after),
                **repetition,
                "names": {shift.name: True},
            }
        )
    return zone


_Rule = tuple[Change, JsonObject]
"""A first change, and the members that say how it repeats."""


def _steady(previous: Change | None, initial: Shift, low: datetime) -> Change:
    """A change that changes nothing, and only states the offset that holds at `low`."""
    shift = previous.shift if previous else initial
    time = min(low, datetime(1970, 1, 1))
    if previous and previous.time >= time:
        time = low
    return Change(time, Shift(shift.after, shift.after, shift.name, daylight=False))


def _yearly(time: datetime, nth: int | None, **parts: object) -> JsonObject:
    day: JsonObject = {"@type": "NDay", "day": WEEKDAYS[time.weekday()]}
    if nth:
        day["nthOfPeriod"] = nth
    rule = {"@type": "RecurrenceRule", "frequency": "yearly", "byMonth": [str(time.month)]}
    return {"recurrenceRules": [{**rule, "byDay": [day], **parts}]}


def _endless(yearly: YearlyChange, since: datetime) -> Iterator[_Rule]:
    """A yearly change as an endless rule, or two if its possible days lie in two months."""
    earliest = yearly.earliest(since.year) + timedelta(yearly.delay.days)
    week = [earliest + timedelta(days) for days in range(7)]
    for month, dates in groupby(week, attrgetter("month")):
        days = [date.day for date in dates]
        changes = map(yearly.change, range(since.year, MAXYEAR))
        change = next(c for c in changes if c.time >= since and c.time.month == month)
        if len(days) == 7 and days[-1] == monthrange(since.year, month)[1]:
            yield change, _yearly(change.time, -1)
        elif len(days) == 7 and days[-1] % 7 == 0:
            yield change, _yearly(change.time, days[-1] // 7)
        else:
            yield change, _yearly(change.time, None, byMonthDay=days)


def _history(changes: list[Change]) -> Iterator[_Rule]:
    """Listed changes: as yearly rules where they follow one, and the others as dates."""
    by_shift: dict[Shift, list[datetime]] = {}
    for time, shift in changes:
        by_shift.setdefault(shift, []).append(time)
    for shift, times in by_shift.items():
        single = []
        for run, nth in _runs(times):
            if len(run) < _SHORTEST_RUN:
                single += run
                continue
            until = run[-1] - timedelta(seconds=shift.before)
            rule = _yearly(run[0], nth, until=format_local(until))
            # dateutil reads UNTIL as a local time, which east of Greenwich loses the last change.
            yield Change(run[0], shift), rule | _dates(run[-1:] if shift.before > 0 else [])
        if single:
            # ical.js overlooks the start if there are dates, so that is one of them.
            yield Change(single[0], shift), _dates(single if single[1:] else [])


def _dates(times: list[datetime]) -> JsonObject:
    return {"recurrenceOverrides": {format_local(time): {} for time in times}} if times else {}


def _runs(times: list[datetime]) -> Iterator[tuple[list[datetime], int]]:
    """Times in runs of one a year on the nth weekday of a month, each with its nth."""
    run, shared = times[:1], _descriptions(times[0])
    for time in times[1:]:
        if time.year == run[-1].year + 1 and shared & _descriptions(time):
            run.append(time)
            shared &= _descriptions(time)
        else:
            yield run, min(shared)[0]
            run, shared = [time], _descriptions(time)
    yield run, min(shared)[0]


def _descriptions(time: datetime) -> set[tuple[int, object]]:
    """The ways to say a time as the nth weekday of its month."""
    rest = time.month, time.weekday(), time.time()
    is_last = time.day + 7 > monthrange(time.year, time.month)[1]
    return {((time.day + 6) // 7, rest), *[(-1, rest)] * is_last}
