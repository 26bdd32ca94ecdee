"""Rules and times in a short notation, for tables of cases."""

from itertools import islice

from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._recurrence import Recurrence, Rule
from tests.builders import at


def rule_json(text):
    """From "monthly byDay=-1fr count=3" to a RecurrenceRule."""
    frequency, *parts = text.split()
    value = {"frequency": frequency}
    for name, part in (part.split("=") for part in parts):
        items = part.split(",")
        if name == "byDay":
            value[name] = [
                {"day": item[-2:], **({"nthOfPeriod": int(item[:-2])} if item[:-2] else {})}
                for item in items
            ]
        elif name.startswith("by"):
            value[name] = items if name == "byMonth" else [int(item) for item in items]
        else:
            value[name] = int(part) if part.isdigit() else part
    return value


def recurrence(start, *rules, excluded=(), limits=DEFAULT_LIMITS):
    rules, excluded = ([Rule.from_json(rule_json(r)) for r in side] for side in (rules, excluded))
    return Recurrence(at(start), rules, excluded, limits)


def first(count, times, low=None):
    return list(islice(times.between(low and at(low), None), count))


def times(text):
    return [at(time) for time in text.split()]
