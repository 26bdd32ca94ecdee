"""Finding the rule whose times lie a fixed distance from those of another rule.

There is no formula for that: "the 30th of each month" has no such rule for a distance of one day.
So a few likely rules are tried, and each is compared with the original.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice

from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits
from jscalendar._recurrence import WEEKDAYS, Recurrence, Rule
from jscalendar._series.instances import later
from jscalendar._series.rules import gives_start, within_days
from jscalendar._values.instants import ORIGIN, to_local
from jscalendar.model._tables import DEFAULTS

_COMPARED = 100
"""How many of the first times of two rules are compared."""

CYCLE_YEARS = 29
"""Within so many years, each date has fallen on each weekday."""

_FIELDS = {"byMonthDay": "day", "byHour": "hour", "byMinute": "minute", "bySecond": "second"}
_DATES = {"byMonth", "byMonthDay", "byYearDay", "byWeekNo"}


def shifted_rule(
    rule: JsonObject, old: datetime, new: datetime, limits: Limits
) -> JsonObject | None:
    """The rule that gives from `new` what `rule` gives from `old`, each time equally far moved."""
    if "until" in rule:
        rule, given = rule | {"until": later(rule["until"], new - old)}, Rule.from_json(rule)
    else:
        given = Rule.from_json(rule)
    if old == new or (old.date() == new.date() and not within_days(given)):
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
    guess = dict(rule)
    for name, field in _FIELDS.items():
        if rule.get(name) == [getattr(old, field)]:
            guess[name] = [getattr(new, field)]
    if "byDay" in rule:
        guess["byDay"] = [day | {"day": _weekday(day["day"], days)} for day in rule["byDay"]]
    yield guess
    week_start = rule.get("firstDayOfWeek", DEFAULTS["RecurrenceRule"]["firstDayOfWeek"])
    yield guess | {"firstDayOfWeek": _weekday(week_start, days)}


def _weekday(day: str, days: int) -> str:
    return WEEKDAYS[(WEEKDAYS.index(day) + days) % 7]
