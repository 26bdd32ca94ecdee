"""Recurrence in the terms of 2.0: one rule, from a start, with single dates added and excluded."""

import heapq
import itertools
from datetime import datetime, timedelta
from typing import cast

from jscalendar._errors import Error
from jscalendar._json.members import objects_in, put
from jscalendar._json.values import JsonObject
from jscalendar._limits import StepCounter, charge
from jscalendar._recurrence import WEEKDAYS, Recurrence, Rule
from jscalendar._series.instances import anchor_of
from jscalendar._series.members import INSTANCE_MEMBERS, RULE_MEMBERS, SERIES_MEMBERS
from jscalendar._series.overrides import EXCLUDED
from jscalendar._series.rules import recurrence_of
from jscalendar._values.times import format_local, parse_local
from jscalendar._vendor_names import V1
from jscalendar._versions.tree import Place, is_excerpt
from jscalendar._versions.v2.vendor import move_to_v1
from jscalendar.model._tables import PROPERTIES

_MOST_OVERRIDES = 5000
STEPS_PER_OVERRIDE = 15
"""What it costs the budget of a call to add and write one."""
_MOST_COMPARED = 100_000
_HORIZON = 2100
_LEAST_YEARS = 50
_RULE = PROPERTIES["RecurrenceRule"]
_RECURS = ("recurrenceRules", "recurrenceOverrides")


def past_the_bounds(start: datetime, time: datetime, compared: int, added: int) -> bool:
    """Whether to stop adding overrides to a series, which replace what 2.0 cannot express."""
    horizon = max(_HORIZON, start.year + _LEAST_YEARS)
    return time.year >= horizon or compared >= _MOST_COMPARED or added >= _MOST_OVERRIDES


def replace_excluded(items: list[tuple[JsonObject, Place]]) -> set[Place]:
    """Replace `excluded` by overrides. Returns the places of the items that are then redundant."""
    series = {
        item.get("uid"): item
        for item, _ in items
        if any(map(item.get, _RECURS)) and not item.get("excluded")
    }
    redundant = set()
    for item, place in items:
        if item.get("excluded") is not True:
            continue
        del item["excluded"]
        base = series.get(item.get("uid")) if "recurrenceId" in item else None
        if base is not None and item.get("recurrenceIdTimeZone") in (None, base.get("timeZone")):
            base.setdefault("recurrenceOverrides", {})[item["recurrenceId"]] = dict(EXCLUDED)
            redundant.add(place)
            place.warn(
                f"{place.target} has no excluded objects; excluding it in its series instead"
            )
        elif base is None and not any(map(item.get, _RECURS)) and (start := anchor_of(item)):
            for name in INSTANCE_MEMBERS:
                if (member := item.pop(name, None)) is not None:
                    item[f"{V1}{name}Excluded"] = member
            item["recurrenceOverrides"] = {start: dict(EXCLUDED)}
            place.warn(f"{place.target} has no excluded objects; excluding its one date instead")
        else:
            message = f"{place.target} cannot say that this is excluded; remove the object"
            raise Error(message, place.at("excluded").pointer)
    return redundant


def recur_by_start(task: JsonObject, place: Place) -> None:
    """Start a task that recurs by its due time at that time (2.0, 4.2.2)."""
    recurs = any(map(task.get, (*SERIES_MEMBERS, "recurrenceId")))
    start = task.get("due") or task.get("recurrenceId")
    if "start" in task or not recurs or not start or is_excerpt(task):
        return
    task["start"] = start
    place.warn(f"a task needs a start to recur in JSCalendar 2.0; starting it at {start}")
    for time, patch in objects_in(task, "recurrenceOverrides").items():
        if patch.get("start"):
            patch.setdefault("due", time)
        elif patch.get("due"):
            patch["start"] = patch["due"]


def use_one_rule(item: JsonObject, place: Place, counter: StepCounter) -> None:
    """Replace further rules and excluding rules by overrides."""
    limits = counter.limits
    given = item.get("recurrenceRules", []), item.get("excludedRecurrenceRules", [])
    if len(given[0]) < 2 and not given[1]:
        return
    if "start" not in item or "recurrenceId" in item:
        for name in RULE_MEMBERS:
            move_to_v1(item, name, "this object cannot recur", place)
        return
    with place.locating_errors():
        start = parse_local(item["start"])
        rules, excluding = _simplify(*given, start)
        wanted = recurrence_of(item, limits)
        # The rule that runs longest leaves the fewest dates to add.
        ends = [_end(start, rule, counter) for rule in rules]
        main = [rules[ends.index(max(ends))]] if rules else []
        written = Recurrence(start, map(Rule.from_json, main), limits=limits)
        settled = max([start, *sorted(ends)[:-1], *(_end(start, r, counter) for r in excluding)])
        wrong_from = _correct(item, wanted, written, settled, counter)
    item["recurrenceRules"] = main
    item.pop("excludedRecurrenceRules", None)
    put(item, "recurrenceOverrides", item["recurrenceOverrides"] or None)
    if wrong_from:
        item[V1 + "recurrence"] = {"recurrenceRules": given[0], "excludedRecurrenceRules": given[1]}
        place.at("excludedRecurrenceRules" if excluding else "recurrenceRules").warn(
            f"{place.target} has one rule and no excluding rules; single dates stand in for the "
            f"rest, but occurrences may differ from {format_local(wrong_from)} on"
        )


def _end(start: datetime, rule: JsonObject, counter: StepCounter) -> datetime:
    """A time after which the rule yields nothing."""
    if "until" in rule:
        return parse_local(rule["until"])
    if rule.get("count", _MOST_COMPARED) >= _MOST_COMPARED:
        return datetime.max
    # An excluding rule does not count a start that it does not match, so it may give one time more.
    longer = Rule.from_json(rule | {"count": rule["count"] + 1})
    counter.spend(rule["count"])
    charge(rule["count"] // 2)
    return max(Recurrence(start, [longer], limits=counter.limits).between(None, None))


def _correct(
    item: JsonObject, wanted: Recurrence, written: Recurrence, last: datetime, counter: StepCounter
) -> datetime | None:
    """Add the overrides that make up the difference until `last`, or return where that ended."""
    high = last + timedelta(microseconds=1) if last < datetime.max else None
    both = heapq.merge(
        zip(wanted.between(None, high), itertools.repeat(True)),
        zip(written.between(None, high), itertools.repeat(False)),
    )
    overrides = item.setdefault("recurrenceOverrides", {})
    start, added = parse_local(item["start"]), 0
    for compared, (time, group) in enumerate(itertools.groupby(both, lambda pair: pair[0])):
        if past_the_bounds(start, time, compared, added):
            return cast(datetime, time)
        counter.spend()
        charge(2)
        (_, is_wanted), *other_side = group
        if not other_side and (key := format_local(time)) not in overrides:
            overrides[key] = {} if is_wanted else dict(EXCLUDED)
            added += 1
            charge(STEPS_PER_OVERRIDE)
    return None


def _simplify(
    rules: list[JsonObject], excluding: list[JsonObject], start: datetime
) -> tuple[list[JsonObject], list[JsonObject]]:
    """Fewer rules with the same times, apart from the start."""
    merged: list[JsonObject] = []
    for rule in rules:
        # Trying only the neighbour keeps this linear.
        joined = _join(merged[-1], rule, start) if merged else None
        merged[len(merged) - bool(joined) :] = [joined or rule]
    left = []
    for rule in excluding:
        if len(merged) == 1 and (rest := _without_weekdays(merged[0], rule)):
            merged = [rest]
        else:
            left.append(rule)
    return merged, left


def _plain(rule: JsonObject) -> JsonObject:
    """A rule without its type and its defaults."""
    return {
        name: value
        for name, value in rule.items()
        if name != "@type" and not (name in _RULE and value == _RULE[name].default)
    }


def _join(first: JsonObject, second: JsonObject, start: datetime) -> JsonObject | None:
    """One rule for two that differ only in the values of one part."""
    if _plain(first) == _plain(second):
        return first
    first, second = _with_weekday(first, start), _with_weekday(second, start)
    one, other = _plain(first), _plain(second)
    differing = [name for name in one if one[name] != other.get(name)]
    if one.keys() != other.keys() or len(differing) != 1 or {"count", "bySetPosition"} & one.keys():
        return None
    (name,) = differing
    if name not in _RULE or not name.startswith("by"):
        return None
    charge(len(one[name]) * (1 + len(other[name])) // 16)
    return first | {name: one[name] + [value for value in other[name] if value not in one[name]]}


def _with_weekday(rule: JsonObject, start: datetime) -> JsonObject:
    if rule["frequency"] != "weekly" or "byDay" in rule:
        return rule
    day = WEEKDAYS[start.weekday()]
    return rule | {"byDay": [{"@type": "NDay", "day": day}]}


def _without_weekdays(rule: JsonObject, excluding: JsonObject) -> JsonObject | None:
    """One rule for the like of "daily, except at weekends"."""
    excluded = _plain(excluding)
    if (
        excluded.keys() != {"frequency", "byDay"}
        or excluded["frequency"] not in ("daily", "weekly")
        or rule["frequency"] not in ("daily", "weekly")
        or (rule["frequency"] == "weekly" and "byDay" not in rule)
        or {"count", "bySetPosition", "byHour", "byMinute", "bySecond"} & rule.keys()
        or any("nthOfPeriod" in day for day in excluded["byDay"])
    ):
        return None
    week = [{"@type": "NDay", "day": day} for day in WEEKDAYS]
    gone = {day["day"] for day in excluded["byDay"]}
    days = [day for day in rule.get("byDay", week) if day["day"] not in gone]
    return rule | {"byDay": days} if days else None
