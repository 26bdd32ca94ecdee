"""How time, function calls and peak memory grow with ten times the input."""

from datetime import datetime
from typing import NamedTuple

import jscalendar as jsc
from tests.benchmarks import calendars, operations, queries, scheduling
from tests.benchmarks.jobs import QUIET
from tests.benchmarks.measuring import calls, memory, race
from tests.benchmarks.memory import repeated

SHAPES = {
    "Many events": (calendars.export, 1000),
    "One event with many overrides": (calendars.with_overrides, 1000),
    "One event with many attendees": (calendars.with_attendees, 1000),
    "One very long folded line": (calendars.with_long_line, 200_000),
}
ROUNDS = 9
"""A long work seldom escapes a busy spell of the machine in three tries, while a short one does."""


class Growth(NamedTuple):
    shape: str
    time: float
    calls: float
    memory: float
    limit: float = 12


def every_stage(ics):
    group = jsc.loads(jsc.dumps(jsc.loads(ics, strict=True)), strict=True)
    assert jsc.validate(group) == []
    window = jsc.Timeline(group).between(datetime(2011, 1, 1), datetime(2013, 1, 1))
    return sum(1 for _ in window), len(jsc.dumps(group, "ical", strict=True))


def measure(ics):
    for shape, (make, size) in SHAPES.items():
        works = [lambda ics=make(count): every_stage(ics) for count in (size, 10 * size)]  # noqa: B008
        yield _growth(shape, works, 12)

    yield from measure_calendars(ics)

    # Ten times the years at the same density, so that only what is far grows.
    def week(years):
        text = calendars.export(480 * years, years).replace(b"FREQ=YEARLY", b"FREQ=YEARLY;COUNT=2")
        timeline = jsc.Timeline(jsc.loads(text))
        firsts = [datetime(2012, month, 1) for month in range(1, 13)]
        return lambda: [len(list(timeline.between(day, day.replace(day=8)))) for day in firsts]

    yield _growth("One-week queries, in ten times the years", [week(5), week(50)], 2)
    yield from measure_series()
    for shape, works in scheduling.works():
        yield _growth(shape, works, 12)


def measure_calendars(ics):
    """The queries and operations on a file, and on ten copies of it with new uids."""
    groups = [jsc.loads(data, jsc.Group, **QUIET) for data in (ics, repeated(ics, 10))]
    for query, works in queries.works(groups):
        yield _growth(query, works, 12)
    for name, job in operations.OF_CALENDARS.items():
        yield _growth(name, list(map(job, groups)), 12)


def measure_series():
    for job in operations.OF_SERIES:
        shape = f"`{job.__name__}`, many attendees and overrides"
        yield _growth(shape, [job(500), job(5000)], 12)


def _growth(shape, works, limit):
    (small, large), _ = race(*works, rounds=ROUNDS, budget=ROUNDS / 3)
    low, high = (memory(work)[1] for work in works)
    few, many = map(calls, works)
    return Growth(shape, large / small, many / few, high / low, limit)
