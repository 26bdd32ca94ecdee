"""Finding the rule whose times lie a fixed distance from those of another rule.

There is no formula for that: "the 30th of each month" has no such rule for a distance of one day.
So a few likely rules are tried, and each is compared with the original.
"""

import calendar
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits
from jscalendar._recurrence import WEEKDAYS, Recurrence, Rule
from jscalendar._series.instances import later
from jscalendar._series.rules import gives_start
from jscalendar._values.instants import ORIGIN, to_local
from jscalendar.model._tables import DEFAULTS, GREGORIAN_BOUNDS

_COMPARED = 100
"""How many of the first times of two rules are compared."""

CYCLE_YEARS = 29
"""Within so many years, each date has fallen on each weekday."""

_LAST_SECOND = "9999-12-31T23:59:59"
_CLOCK = {"byHour": ("hour", 24), "byMinute": ("minute", 60), "bySecond": ("second", 60)}
_DATES = {"byMonth", "byMonthDay", "byYearDay", "byWeekNo"}


def shifted_rule(
    rule: JsonObject, old: datetime, new: datetime, limits: Limits
) -> JsonObject | None:
    """The rule that gives from `new` what `rule` gives from `old`, each time equally far moved."""
    if "until" in rule:
        # At the end of the year 9999, `later` has a fraction of a second that no rule should get.
        until = later(rule["until"], new - old).replace("9999-12-31T23:59:59.999999", _LAST_SECOND)
        rule, given = rule | {"until": until}, Rule.from_json(rule)
    else:
        given = Rule.from_json(rule)
    if old == new or (old.date() == new.date() and not given.within_days):
        return rule
    in_weeks = given.frequency in ("weekly", "daily") and _DATES.isdisjoint(rule)
    edges = [] if in_weeks else list(_edges(old))
    for guess in guesses(rule, old, new):
        if _agree(given, old, Rule.from_json(guess), new, edges, limits):
            return guess
    return None


def _agree(
    rule: Rule, old: datetime, guess: Rule, new: datetime, edges: list[datetime], limits: Limits
) -> bool:
    """Whether two rules agree in their first times, and in the next time after each edge."""

    def times(recurrence: Recurrence, start: datetime, since: timedelta) -> Iterator[timedelta]:
        return (each - start for each in recurrence.between(to_local(start - ORIGIN + since), None))

    def first(one: Rule, start: datetime) -> list[timedelta]:
        found = times(Recurrence(start, [one], (), limits), start, timedelta(0))
        return [each for each in islice(found, _COMPARED) if each <= last]

    def after_edges(one: Rule, start: datetime) -> Iterator[timedelta | None]:
        endless = Recurrence(start, [one._replace(count=None)], (), limits)
        for since in (edge - origin for edge in edges for origin in (old, new)):
            if timedelta(0) < since <= last:
                found = next(times(endless, start, since), None)
                yield found if found is not None and found <= last else None

    last = datetime.max - max(old, new)
    wanted = first(rule, old)
    if wanted != first(guess, new):
        return False
    if gives_start(rule, old, limits) != gives_start(guess, new, limits):
        return False
    pairs = zip(after_edges(rule, old), after_edges(guess, new), strict=True)
    return len(wanted) < _COMPARED or all(one == other for one, other in pairs)


def _edges(start: datetime) -> Iterator[datetime]:
    """Where hours, days and months begin, as that is where the parts of a rule take effect."""
    midnight = start.replace(hour=0, minute=0, second=0, microsecond=0) - ORIGIN
    yield from (to_local(midnight + timedelta(hours=hours)) for hours in range(8 * 24))
    for year in range(start.year, min(start.year + CYCLE_YEARS, datetime.max.year)):
        yield from (datetime(year, month, 1) for month in range(1, 13))


def guesses(rule: JsonObject, old: datetime, new: datetime) -> Iterator[JsonObject]:
    """Rules that may be to `new` what `rule` is to `old`, the plainest first."""
    days = (new.date() - old.date()).days
    base = dict(rule)
    for name, (field, size) in _CLOCK.items():
        if name in rule and (by := getattr(new, field) - getattr(old, field)):
            base[name] = sorted((value + by) % size for value in rule[name])
    if "byDay" in rule:
        base["byDay"] = [day | {"day": _weekday(day["day"], days)} for day in rule["byDay"]]
    week_start = rule.get("firstDayOfWeek", DEFAULTS["RecurrenceRule"]["firstDayOfWeek"])
    seen = []
    for dates in _other_dates(base, old, new):
        for months in _other_months(rule, new.month - old.month):
            for week in ({}, {"firstDayOfWeek": _weekday(week_start, days)} if days % 7 else {}):
                guess = dates | months | week
                if guess not in seen and (guess == rule or _in_bounds(guess)):
                    seen.append(guess)
                    yield guess


def _weekday(day: str, days: int) -> str:
    return WEEKDAYS[(WEEKDAYS.index(day) + days) % 7]


def _in_bounds(rule: JsonObject) -> bool:
    return all(day.get("nthOfPeriod") != 0 for day in rule.get("byDay", ())) and all(
        low <= value <= high and (value != 0 or low == 0)
        for name, (low, high) in GREGORIAN_BOUNDS.items()
        for value in rule.get(name, ())
    )


def _other_months(rule: JsonObject, by: int) -> Iterator[JsonObject]:
    months = rule.get("byMonth", ())
    if by and months and all(month.isdigit() for month in months):
        yield {"byMonth": [str((int(month) + by - 1) % 12 + 1) for month in months]}
    yield {}


def _other_dates(rule: JsonObject, old: datetime, new: datetime) -> Iterator[JsonObject]:
    """A rule with its numbers of days and weeks changed in the ways that may fit."""
    days = (new.date() - old.date()).days
    in_year = rule["frequency"] == "yearly" and "byMonth" not in rule

    def renumbered(number: int, of_year: bool, unit: int = 1) -> int:
        before, after = (_position(day, of_year, number < 0, unit) for day in (old, new))
        return number + after - before

    changed = dict(rule)
    for name, of_year in ("byMonthDay", False), ("byYearDay", True):
        if name in rule:
            changed[name] = [renumbered(number, of_year) for number in rule[name]]
    if "byWeekNo" in rule:
        weeks = new.isocalendar().week - old.isocalendar().week
        changed["byWeekNo"] = [number + weeks for number in rule["byWeekNo"]]
    weekdays = rule.get("byDay", [])
    numbers = [day["nthOfPeriod"] for day in weekdays if "nthOfPeriod" in day]
    if numbers:
        changed["byDay"] = [
            day | {"nthOfPeriod": renumbered(day["nthOfPeriod"], in_year, 7)}
            if "nthOfPeriod" in day
            else day
            for day in weekdays
        ]
    elif len(weekdays) == 1 and rule["frequency"] in ("monthly", "yearly"):
        # Outlook writes "the second Tuesday" as BYDAY=TU;BYSETPOS=2.
        numbers = rule.get("bySetPosition", [])
        if numbers:
            changed["bySetPosition"] = [renumbered(number, in_year, 7) for number in numbers]
    if 0 not in changed.get("bySetPosition", ()):
        yield changed
    yield rule
    # The day before the first of a month is the last of another, whatever its number.
    for name in "byMonthDay", "byYearDay":
        if name in rule:
            yield rule | {name: [_counted_on(number, days) for number in rule[name]]}
    if _DATES.isdisjoint(rule) and not weekdays and rule["frequency"] == "monthly":
        yield rule | {"byMonthDay": [_counted_on(old.day, days)]}
    alike = len({day["day"] for day in weekdays}) == 1 and len(numbers) >= len(weekdays)
    if alike and rule.keys().isdisjoint(_DATES - {"byMonth"}):
        # The Wednesday after the second Tuesday is the one from the 9th to the 15th.
        firsts = [7 * number - 6 if number > 0 else 7 * number for number in numbers]
        window = [_counted_on(first + n, days) for first in firsts for n in range(7)]
        day = without(weekdays[0], "nthOfPeriod")
        rest = without(rule, "bySetPosition")
        yield rest | {"byDay": [day], "byYearDay" if in_year else "byMonthDay": window}


def _position(day: datetime, of_year: bool, from_end: bool, unit: int) -> int:
    """Which day, or with a `unit` of 7 which of its weekday, a day is in its month or year."""
    if of_year:
        number, length = day.timetuple().tm_yday, 365 + calendar.isleap(day.year)
    else:
        number, length = day.day, calendar.monthrange(day.year, day.month)[1]
    return (number - length - 1) // unit if from_end else (number - 1) // unit + 1


def _counted_on(number: int, by: int) -> int:
    """Addition among positions, which count from 1 at the start and from -1 at the end."""
    index = number - (number > 0) + by
    return index + (index >= 0)
