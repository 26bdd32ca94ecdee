"""A RECUR value and a RecurrenceRule (RFC 5545, 3.3.10; RFC 7529; RFC 8984, 4.3.3)."""

import functools
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import Limits
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, latest_shown, shifted
from jscalendar._mapping.core.reader import ReadContext
from jscalendar._mapping.core.rows import LARGEST_INTEGER, registered
from jscalendar._mapping.properties.occurrences import EARLIEST_MIDNIGHT, Occurrences
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._syntax.ical import Property
from jscalendar._values.times import MIDNIGHT, NEVER, format_local, parse_local
from jscalendar.model._tables import DEFAULTS, GREGORIAN_BOUNDS

_GREGORIAN, _OMIT, _INTERVAL = (
    DEFAULTS["RecurrenceRule"][member] for member in ("rscale", "skip", "interval")
)
_WORDS = {"freq": "frequency", "rscale": "rscale", "skip": "skip", "wkst": "firstDayOfWeek"}

# Each list of numbers, with its lowest and highest value. Zero is no position.
_NUMBERS = {
    member.lower(): (member, *GREGORIAN_BOUNDS[member])
    for member in ("bySecond", "byMinute", "byHour", "byMonthDay", "byYearDay", "byWeekNo")
} | {"bysetpos": ("bySetPosition", *GREGORIAN_BOUNDS["byYearDay"])}  # RFC 5545, 3.3.10.
_COUNTED_FROM_ONE = {"bymonth", *[name for name, row in _NUMBERS.items() if row[1] < 0]}
"""Some software writes 0 for such a part where it is not set."""

_TIMES_OF_DAY = ("byHour", "byMinute", "bySecond")
_WITHIN_A_DAY = ("hourly", "minutely", "secondly")
_WITH_NUMBERED_DAYS = ("monthly", "yearly")
_LONG_YEAR = 2
"""How many times as far the positions may go in other calendar scales."""

_QUARTER = re.compile("..:(00|15|30|45):00")
_DAY = re.compile(r"([-+]?[0-9]{1,3})?([a-z]{2})")
_MONTH = re.compile(r"0?([1-9]|1[0-3])(L?)")
_SCALE = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")


def has_times_of_day(rule: JsonObject) -> bool:
    return rule["frequency"] in _WITHIN_A_DAY or any(part in rule for part in _TIMES_OF_DAY)


def read_rule(prop: Property, start: Moment, context: ReadContext) -> JsonObject:
    """The rule in a property of type RECUR. Raises `Error` if it has no valid form."""

    def warn(message: str) -> None:
        context.warn(prop, f"{prop[0].upper()}: {message}")

    parts = prop[3]
    rule: JsonObject = {"@type": "RecurrenceRule"}
    scaled = str(parts.get("rscale", _GREGORIAN)).lower() != _GREGORIAN
    is_all_day = start.is_date and str(parts["freq"]).lower() not in _WITHIN_A_DAY
    for name, value in parts.items():
        values = value if isinstance(value, list) else [value]
        if name in _COUNTED_FROM_ONE and values == [0]:
            warn(f"{name.upper()}=0 means nothing and is left out")
        elif name in _WORDS:
            rule[_WORDS[name]] = _word(name, values)
        elif name in _NUMBERS and _NUMBERS[name][0] in _TIMES_OF_DAY and is_all_day:
            warn(f"{name.upper()} means nothing in an all-day series and is left out")
        elif name in _NUMBERS:
            rule[_NUMBERS[name][0]] = _possible(
                functools.partial(_number, name), values, scaled, warn
            )
        elif name == "byday":
            rule["byDay"] = _possible(_day, values, scaled, warn)
        elif name == "bymonth":
            rule["byMonth"] = _possible(_month, values, scaled, warn)
        elif name == "until":
            rule["until"] = _until(str(values[0]), start, str(parts["freq"]).lower())
        elif name in ("count", "interval") and type(values[0]) is int and values[0] > 0:
            rule[name] = min(values[0], LARGEST_INTEGER)
        else:
            warn(f"{name.upper()}={show(values[0])} means nothing and is left out")
    if rule.get("interval") == _INTERVAL:
        del rule["interval"]
    if scaled:
        # Which days and months exist depends on the calendar scale.
        item = {"@type": "Event", "uid": "", "updated": NEVER, "start": start.local}
        for problem in context.errors({**item, "recurrenceRules": [rule]}):
            raise Error(problem.message)
    if is_all_day and "until" in rule:
        _keep_last_day(rule, str(parts["until"]), start, context, warn)
    _repair(rule, start, context.limits, warn)
    return rule


def _possible(
    read: Callable[[Any, bool], Any], values: list[Any], scaled: bool, warn: Callable[[str], None]
) -> list[Any]:
    """The values of a list that exist. The others match nothing, so the rest still holds."""
    found, faults = [], []
    for value in values:
        try:
            found.append(read(value, scaled))
        except Error as error:
            faults.append(error)
    if not found:
        raise faults[0]
    for fault in faults:
        warn(f"{fault.message}; that value is left out")
    return found


def _word(name: str, values: list[Any]) -> str:
    word = str(values[0]).lower() if len(values) == 1 else ""
    known = registered("RecurrenceRule", _WORDS[name])
    if not (word in known if known else _SCALE.fullmatch(word)):
        raise Error(f"{name.upper()} cannot be {show(word.upper())}")
    return word


def _in_range(name: str, value: Any, scaled: bool) -> bool:
    _, lowest, highest = _NUMBERS[name]
    if lowest < 0:
        return type(value) is int and 0 < abs(value) <= highest * (_LONG_YEAR if scaled else 1)
    return type(value) is int and lowest <= value <= highest


def _number(name: str, value: Any, scaled: bool) -> Any:
    if not _in_range(name, value, scaled):
        raise Error(f"{name.upper()} cannot be {show(value)}")
    return value


def _is_week(nth: int, scaled: bool) -> bool:
    """Whether a year can have a weekday that often. Zero is every one."""
    return not nth or _in_range("byweekno", nth, scaled)


def _day(value: Any, scaled: bool) -> JsonObject:
    match = _DAY.fullmatch(str(value).strip().lower())
    nth = int(match[1] or 0) if match else 0
    if not match or match[2] not in registered("NDay", "day") or not _is_week(nth, scaled):
        raise Error(f"BYDAY cannot be {show(value)}")
    day = {"@type": "NDay", "day": match[2]}
    return {**day, "nthOfPeriod": nth} if nth else day


def _month(value: Any, scaled: bool) -> str:
    match = _MONTH.fullmatch(str(value).upper())
    if not match or (match[1] == "13" and not scaled):
        raise Error(f"BYMONTH cannot be {show(value)}")
    return match[1] + match[2]


def _until(value: str, start: Moment, frequency: str) -> str:
    if start.is_date and frequency not in _WITHIN_A_DAY:
        until = value[:10] + MIDNIGHT
    elif len(value) == 10:
        until = f"{value}T23:59:59"
    else:
        local = value[:17] + min(value[17:19], "59")
        until = latest_shown(local, start.zone) if start.zone and value.endswith("Z") else local
        until += start.local[19:]  # The last occurrence has the fraction of the first.
    parse_local(until)
    return until


def _keep_last_day(
    rule: JsonObject, until: str, start: Moment, context: ReadContext, warn: Callable[[str], None]
) -> None:
    """Exchange ends an all-day series at a local midnight in UTC: in the east, the day before."""
    time = until[11:19]
    if not until.endswith("Z") or time < EARLIEST_MIDNIGHT or not _QUARTER.fullmatch(time):
        return
    day = rule["until"]
    following = format_local(shifted(parse_local(day), timedelta(days=1)))
    endless = {member: value for member, value in rule.items() if member not in ("count", "until")}
    days = Occurrences({"recurrenceRules": [endless]}, start, context.limits)
    if following == day or following not in days:
        return
    # Up to noon, it may also be the midnight of that day in Hawaii or Samoa.
    if time > "12:00:00" or day not in days or context.is_far_east:
        rule["until"] = following
        warn(f"UNTIL is a local midnight written in UTC; ending on {following[:10]}")


def _repair(rule: JsonObject, start: Moment, limits: Limits, warn: Callable[[str], None]) -> None:
    """Repair combinations of parts that RFC 5545 forbids but software writes."""
    numbered = [day for day in rule.get("byDay", ()) if "nthOfPeriod" in day]
    if numbered and rule["frequency"] not in _WITH_NUMBERED_DAYS:
        warn("only a monthly or yearly rule can number its weekdays; the numbers are left out")
        for day in numbered:
            del day["nthOfPeriod"]
    if "count" in rule and "until" in rule:
        loser = "until" if _count_ends_first(rule, start, limits) else "count"
        warn(f"COUNT and UNTIL exclude each other; {loser.upper()} ends later and is left out")
        del rule[loser]


def _count_ends_first(rule: JsonObject, start: Moment, limits: Limits) -> bool:
    counted = {member: value for member, value in rule.items() if member != "until"}
    until = parse_local(rule["until"])
    try:
        recurrence = Recurrence(parse_local(start.local), [Rule.from_json(counted)], (), limits)
        return all(time == until for time in recurrence.between(until, None))
    except Error:
        return False


def write_rule(rule: JsonObject, start: Moment) -> JsonObject | None:
    """The RECUR value of a rule, or None if it adds no occurrence that iCalendar could name."""
    parts: JsonObject = {}
    scale = rule.get("rscale") or _GREGORIAN
    if rule.get("skip", _OMIT) != _OMIT or scale != _GREGORIAN:
        # Software that has not heard of RFC 7529 fails on these, so defaults are left out.
        parts["rscale"] = scale.upper() if _SCALE.fullmatch(scale) else "X-UNKNOWN"
    parts["freq"] = rule["frequency"].upper()
    if rule.get("until"):
        until = start.at(rule["until"][:19])
        in_utc = until.seen_from(UTC_ZONE) + "Z" if start.zone else until.local
        parts["until"] = in_utc[:10] if start.is_date else in_utc
    elif rule.get("count") is not None:
        parts["count"] = max(1, min(rule["count"], LARGEST_INTEGER))
    if rule.get("interval", _INTERVAL) > _INTERVAL:
        parts["interval"] = min(rule["interval"], LARGEST_INTEGER)
    scaled = scale != _GREGORIAN
    lists: dict[str, list[Any]] = {
        "bymonth": _months(rule, start, scaled, "rscale" in parts),
        "byday": _days(rule, scaled) if "byDay" in rule else [],
    }
    if (rule.get("byMonth") and not lists["bymonth"]) or (rule.get("byDay") and not lists["byday"]):
        return None
    for name, (member, _, _) in _NUMBERS.items():
        given = rule.get(member, ())
        lists[name] = [value for value in given if _in_range(name, value, scaled)]
        if given and not lists[name]:
            return None
    parts |= {name: found if len(found) > 1 else found[0] for name, found in lists.items() if found}
    if "firstDayOfWeek" in rule:
        parts["wkst"] = rule["firstDayOfWeek"].upper()
    if "rscale" in parts and "skip" in rule:
        parts["skip"] = rule["skip"].upper()
    return parts


def _days(rule: JsonObject, scaled: bool) -> list[str]:
    """The weekdays that can occur, with a number only where it means something."""
    numbered = rule["frequency"] in _WITH_NUMBERED_DAYS
    days = [(day.get("nthOfPeriod", 0) if numbered else 0, day["day"]) for day in rule["byDay"]]
    return [f"{nth or ''}{day.upper()}" for nth, day in days if _is_week(nth, scaled)]


def _months(rule: JsonObject, start: Moment, scaled: bool, has_rscale: bool) -> list[int | str]:
    """The months that can occur. A leap month needs RSCALE (RFC 7529, 4.2)."""
    if "byMonth" in rule:
        return [
            match[0] if match[2] else int(match[1])
            for match in map(_MONTH.fullmatch, rule["byMonth"])
            if match and (scaled or match[1] != "13") and (has_rscale or not match[2])
        ]
    # RFC 8984 implies the month of the start here, where readers of RFC 5545 disagree.
    implied = rule["frequency"] == "yearly" and "byMonthDay" in rule
    if implied and not rule.keys() & {"byYearDay", "byWeekNo", "rscale"}:
        return [int(start.local[5:7])]
    return []
