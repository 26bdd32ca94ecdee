"""A rule of vCalendar as rules of iCalendar or, where those cannot say it, as a list of times.

The specification contradicts itself on whether "#4" counts occurrences or periods, and on how
often an inner level runs that has no "#". Each kind of rule is read as its own examples show.
"""

import collections
import itertools
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from jscalendar._limits import StepCounter
from jscalendar._syntax.vcalendar.expansion import completed, times
from jscalendar._syntax.vcalendar.grammar import Choice, Level, parse

_FREQUENCIES = {"M": "MINUTELY", "D": "DAILY", "W": "WEEKLY", "MP": "MONTHLY", "MD": "MONTHLY"}
_NUMBERS = {"MD": "bymonthday", "YM": "bymonth", "YD": "byyearday"}
_MOST_LISTED_OF_ENDLESS = 1000
_STEPS_PER_RULE_OR_LISTED_TIME = 20


class Recurrence(NamedTuple):
    rules: list[dict[str, Any]]
    """As in jCal, but without UNTIL."""

    until: datetime | None
    times: list[datetime]
    doubts: list[str]


def convert(
    text: str, start: datetime, read_end: Callable[[str], datetime], steps: StepCounter
) -> Recurrence:
    """All times are on the clock of `start`. Raises `Error` if the text is no rule."""
    levels, end = parse(text)
    until = read_end(end) if end else None
    doubts: list[str] = []
    count = _settle_durations(levels, until is not None, doubts)

    def listed() -> Iterator[datetime]:
        found = itertools.islice(times(levels, start, steps), count)
        return itertools.takewhile(lambda moment: until is None or moment <= until, found)

    rules = _rules(levels, start, steps)
    if not rules:
        is_endless = not (levels[0].duration or until)
        moments = []
        for moment in itertools.islice(listed(), _MOST_LISTED_OF_ENDLESS if is_endless else None):
            steps.spend(_STEPS_PER_RULE_OR_LISTED_TIME)
            moments.append(moment)
        extent = f"its first {len(moments)}" if is_endless else "its"
        doubts.append(f"iCalendar has no such rule; listing {extent} times")
        return Recurrence([], None, moments, doubts)
    if count and not until:
        rules[0]["count"] = count
    elif count or levels[0].duration:
        number, last = collections.deque([(0, start), *enumerate(listed(), 1)], 1)[0]
        if len(rules) == 1 and number and next(listed()) == start:
            return Recurrence([rules[0] | {"count": number}], None, [], doubts)
        until = last
    return Recurrence(rules, until, [], doubts)


def _settle_durations(levels: list[Level], has_end: bool, doubts: list[str]) -> int | None:
    """Make each duration a number of periods, or else give the number of occurrences."""
    first = levels[0]
    for outer, level in itertools.pairwise(levels):
        if level.duration is None:
            is_once = outer.frequency == "YM" and level.frequency in ("MP", "MD") and not level.last
            level.duration = 1 if is_once else 2
    if first.duration is None:
        first.duration = 0 if has_end else 2  # Policy 4.
    if not first.duration or levels[1:] or first.last or any(each.times for each in first.choices):
        return None
    choice = first.choices[0]
    if first.choices[1:] or len(set(choice.numbers)) > 1 or len(set(choice.weekdays)) > 1:
        unit = "weeks" if first.frequency == "W" else "occurrences"
        doubts.append(f'"#{first.duration}" is ambiguous; counting {unit}')
        if first.frequency == "W":
            return None
    count, first.duration = first.duration, 0
    return count


def _rules(levels: list[Level], start: datetime, steps: StepCounter) -> list[dict[str, Any]]:
    """Rules without an end that together give the times of the levels; none if there are none."""
    first, *inner = levels
    head: dict[str, Any] = {"freq": _FREQUENCIES.get(first.frequency, "YEARLY")}
    if first.interval > 1:
        head["interval"] = first.interval
    level = first
    if inner:
        level, months = inner[0], first.choices[0]
        is_plain = first.frequency == "YM" and not (first.choices[1:] or months.times or inner[1:])
        is_once = level.frequency in ("MP", "MD") and level.duration == 1 and not level.last
        if not (is_plain and is_once and any(level.choices[0][:2])):
            return []
        head["bymonth"] = completed(months, "YM", start).numbers
    # One rule has every one of its minutes in every one of its hours.
    by_times: dict[tuple[Any, ...], dict[str, list[Any]]] = {}
    for given in level.choices:
        choice = completed(given, level.frequency, start)
        days = _day_parts(level.frequency, choice, given)
        for minute in sorted({clock.minute for clock in choice.times}):
            steps.spend(_STEPS_PER_RULE_OR_LISTED_TIME + sum(map(len, days.values())))
            hours = [clock.hour for clock in choice.times if clock.minute == minute]
            parts = by_times.setdefault((minute, *hours) if given.times else (), {})
            for name, values in days.items():
                parts[name] = list(dict.fromkeys([*parts.get(name, ()), *values]))
            if given.times:
                parts.update(byhour=hours, byminute=[minute])
                parts.update({"bysecond": [0]} if start.second else {})
    if first.frequency == "W" and first.interval > 1:
        head["wkst"] = "SU"
    return [
        {name: value[0] if type(value) is list and not value[1:] else value for name, value in rule}
        for rule in ((head | parts).items() for parts in by_times.values())
    ]


def _day_parts(frequency: str, choice: Choice, given: Choice) -> dict[str, list[Any]]:
    if frequency == "MP":
        return {"byday": [f"{n}{day}" for n in choice.numbers for day in choice.weekdays]}
    if frequency == "W" and given.weekdays:
        return {"byday": choice.weekdays}
    if frequency == "YD" or given.numbers:
        return {_NUMBERS[frequency]: choice.numbers}
    return {}
