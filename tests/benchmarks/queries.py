"""The queries of a timeline, each as work on a calendar that is given."""

from datetime import date, datetime, timedelta

import attrs

import jscalendar as jsc

DECADE = date(2011, 1, 1), date(2021, 1, 1)
WEEKLY = jsc.Event(
    start=datetime(2011, 1, 3, 10),
    duration="PT2H",
    recurrence_rules=[jsc.parse_rule("FREQ=WEEKLY")],
)
QUERIES = {
    "before": lambda timeline: timeline.before(DECADE[1]),
    "busy": lambda timeline: timeline.busy(*DECADE),
    "free": lambda timeline: timeline.free(*DECADE, timedelta(hours=1), "mo-fr 09:00-17:00"),
    "conflicts": lambda timeline: timeline.conflicts(WEEKLY, *DECADE),
    "overdue": lambda timeline: timeline.overdue(DECADE[1]),
    "records": lambda timeline: timeline.records(*DECADE),
}


def works(groups):
    """For each query, its name and a work for each group, which also builds the timeline."""
    groups = list(map(_with_tasks, groups))
    for name, query in QUERIES.items():
        yield f"`{name}` over ten years", [_work(query, group) for group in groups]


def _work(query, group):
    return lambda: sum(1 for _ in query(jsc.Timeline(group, user="guest1@example.com")))


def _with_tasks(group):
    tasks = [
        jsc.Task(due=event.start, recurrence_rules=event.recurrence_rules)
        for event in group.events[::5]
    ]
    return attrs.evolve(group, entries=group.entries + tasks)
