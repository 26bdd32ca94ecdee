"""The times that the rules of a series give (RFC 8984, 4.3.3 and 4.3.4)."""

from datetime import datetime

from jscalendar._errors import Error
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject, read_at
from jscalendar._limits import Limits
from jscalendar._recurrence import WEEKDAYS, Recurrence, Rule, expandable_rule
from jscalendar._series.instances import anchor_of
from jscalendar._series.members import RULE_MEMBERS
from jscalendar._values.times import parse_local


def first_time(series: JsonObject, pointer: str = "") -> datetime:
    """The time that a series recurs from. Raises `Error` at `pointer` if it has none."""
    anchor = anchor_of(series)
    if anchor is None:
        raise Error("a task needs a start or a due time to recur from", pointer)
    return parse_local(anchor)


def recurrence_of(series: JsonObject, limits: Limits) -> Recurrence:
    """The times that an item's start and rules give, whatever its overrides say."""
    return recurrence_from(first_time(series, "/recurrenceRules"), series, limits)


def recurrence_from(start: datetime, series: JsonObject, limits: Limits) -> Recurrence:
    """As `recurrence_of`, where the start has been read already."""
    rules, excluding = [_read_rules(series, name) for name in RULE_MEMBERS]
    return Recurrence(start, rules, excluding, limits)


def _read_rules(series: JsonObject, name: str) -> list[Rule]:
    rules = enumerate(series.get(name) or ())
    return [read_at(f"{name}/{index}", expandable_rule, rule) for index, rule in rules]


def gives_start(rule: Rule, start: datetime, limits: Limits) -> bool:
    """Whether a rule matches the start, which is an occurrence either way."""
    return start not in Recurrence(start, [], [rule], limits)


def with_end(rule: JsonObject, **end: int | str) -> JsonObject:
    """A rule with another `count` or `until`, or with neither."""
    other = {"count", "until"} - end.keys()
    return without(rule, *other) | end


def with_implied_days(rule: JsonObject, start: str) -> JsonObject:
    """A plain rule with the days that its start implies (RFC 8984, 4.3.3.1), as clients save it."""
    names_days = any(map(rule.get, ("byDay", "byMonthDay", "byMonth", "byYearDay", "byWeekNo")))
    if names_days or rule.get("rscale", "gregorian") != "gregorian":
        return rule
    day = parse_local(start)
    implied: dict[str, JsonObject] = {
        "weekly": {"byDay": [{"day": WEEKDAYS[day.weekday()]}]},
        "monthly": {"byMonthDay": [day.day]},
        "yearly": {"byMonthDay": [day.day], "byMonth": [str(day.month)]},
    }
    return rule | implied.get(rule["frequency"], {})
