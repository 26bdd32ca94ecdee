"""Each job, done by us and by a peer, with the proof that both did the same work."""

import itertools
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import icalendar
import recurring_ical_events
from dateutil.rrule import rrulestr
from jsonschema import Draft202012Validator

import jscalendar as jsc
from jscalendar._recurrence import Recurrence, Rule
from jscalendar._schemas import load_schema
from tests.benchmarks.measuring import memory, race

DECADE = datetime(2011, 1, 1, tzinfo=UTC), datetime(2021, 1, 1, tzinfo=UTC)
MONDAYS = [datetime(2019, 1, 7, tzinfo=UTC) + timedelta(weeks=n) for n in range(53)]
QUIET = {"on_problem": lambda problem: None}
RULES = (
    "FREQ=DAILY",
    "FREQ=WEEKLY;BYDAY=TU,FR",
    "FREQ=MONTHLY;BYDAY=-1FR",
    "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1",
)
FRIDAY = datetime(2020, 1, 31, 9)
"""It is also the last workday of its month, so that all the rules match it."""


class Result(NamedTuple):
    job: str
    peer: str
    ours: float
    theirs: float
    goal: float
    """The least that `theirs / ours` should be."""
    same: bool
    unit: str = "ms"


def compare(job, peer, goal, ours, theirs, same):
    times, results = race(ours, theirs)
    return Result(job, peer, times[0] * 1000, times[1] * 1000, goal, same(*results))


def formats(ics):
    def from_ical():
        return icalendar.Calendar.from_ical(ics)

    def load():
        return jsc.loads(ics, **QUIET)

    yield compare(
        "iCalendar to jCal",
        "icalendar",
        15,
        lambda: jsc.convert(ics, to="jcal", **QUIET),
        lambda: json.dumps(from_ical().to_jcal()),
        lambda ours, theirs: (
            _names_and_titles(json.loads(ours)) == _names_and_titles(json.loads(theirs))
        ),
    )
    jcal = jsc.convert(ics, to="jcal", **QUIET)
    yield compare(
        "jCal to iCalendar",
        "icalendar",
        15,
        lambda: jsc.convert(jcal, to="ical", **QUIET),
        lambda: icalendar.Calendar.from_jcal(jcal).to_ical(),
        lambda *texts: _alike(
            _names_and_titles(json.loads(jsc.convert(t, "jcal", **QUIET))) for t in texts
        ),
    )
    yield compare("iCalendar to typed objects", "icalendar", 9, load, from_ical, _same_items)
    group, calendar = load(), from_ical()
    yield compare(
        "Typed objects to iCalendar",
        "icalendar",
        6,
        lambda: jsc.dumps(group, "ical", **QUIET),
        calendar.to_ical,
        lambda *texts: _alike(_listed(jsc.loads(text, **QUIET)) for text in texts),
    )
    del calendar
    text = jsc.dumps(group)
    yield compare(
        "JSCalendar text to typed objects",
        "json.loads",
        1 / 6,
        lambda: jsc.loads(text),
        lambda: json.loads(text),
        lambda ours, theirs: jsc.to_dict(ours) == theirs,
    )
    yield compare(
        "validate",
        "icalendar from_ical",
        1,
        lambda: jsc.validate(group),
        from_ical,
        lambda problems, theirs: (
            _same_items(group, theirs) and all(p.severity != "error" for p in problems)
        ),
    )
    ours, theirs = (memory(work)[0] / 1e6 for work in (load, from_ical))
    same = _same_items(group, from_ical())
    yield Result("Memory used by the loaded calendar", "icalendar", ours, theirs, 2, same, "MB")


def schemas(ics):
    """jsonschema checks the bundled schema alone; we check the rules of the prose as well."""
    value = jsc.to_dict(jsc.loads(ics, **QUIET))
    value["entries"] = value["entries"][:200]
    plain = Draft202012Validator(load_schema("jscalendar"))
    yield compare(
        "validate 200 entries",
        "jsonschema",
        1,
        lambda: jsc.validate(value),
        lambda: list(plain.iter_errors(value)),
        lambda ours, theirs: any(p.severity == "error" for p in ours) == bool(theirs),
    )


def timelines(ics):
    group, calendar = jsc.loads(ics, **QUIET), icalendar.Calendar.from_ical(ics)

    def listed(occurrences):
        return [(o.uid, o.start, o.end) for o in occurrences if isinstance(o.source, jsc.Event)]

    def same(ours, theirs):
        return Counter((uid, _utc(start), _utc(end)) for uid, start, end in ours) == Counter(
            (str(event["UID"]), _utc(event.start), _utc(event.end)) for event in theirs
        )

    yield compare(
        "Build a timeline and list 2011 to 2020",
        "recurring-ical-events",
        30,
        lambda: listed(jsc.Timeline(group, **QUIET).between(*DECADE)),
        lambda: recurring_ical_events.of(calendar).between(*DECADE),
        same,
    )
    timeline, query = jsc.Timeline(group, **QUIET), recurring_ical_events.of(calendar)
    weeks = list(itertools.pairwise(MONDAYS))
    yield compare(
        "52 one-week queries in 2019",
        "recurring-ical-events",
        50,
        lambda: [listed(timeline.between(*week)) for week in weeks],
        lambda: [query.between(*week) for week in weeks],
        lambda ours, theirs: all(map(same, ours, theirs)),
    )


def rules():
    def recurrence(start, text):
        ics = f"BEGIN:VEVENT\nUID:a\nDTSTART:{start:%Y%m%dT%H%M%S}\nRRULE:{text}\nEND:VEVENT\n"
        (rule,) = jsc.to_dict(jsc.loads(ics, jsc.Event, **QUIET))["recurrenceRules"]
        return lambda: Recurrence(start, [Rule.from_json(rule)])

    def versus(job, goal, start, text, ours, theirs):
        build = recurrence(start, text)
        return compare(
            job,
            "dateutil",
            goal,
            lambda: list(ours(build())),
            lambda: list(theirs(rrulestr(text, dtstart=start))),
            lambda *results: _alike(results),
        )

    start = FRIDAY
    low, high = datetime(2070, 1, 31), datetime(2070, 1, 31, 23, 30)
    yield versus(
        "One day of an hourly rule, 50 years on",
        100,
        start,
        "FREQ=HOURLY",
        lambda ours: ours.between(low, high),
        lambda theirs: theirs.between(low, high, inc=True),
    )
    yield versus(
        "A daily rule for 30 February ends",
        50,
        start,
        "FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30",
        lambda ours: ours.between(start + timedelta(1), None),
        iter,
    )
    yield from series()


def series():
    """Each side begins with its own form of the rules, and builds all else in the timed part."""
    texts = [f"{text};COUNT=10000" for text in RULES]
    rules = list(map(jsc.parse_rule, texts))
    events = [jsc.Event(start=FRIDAY, duration="PT1H", recurrence_rules=[rule]) for rule in rules]
    peers = [rrulestr(text, dtstart=FRIDAY) for text in texts]

    def theirs():
        return [list(peer) for peer in peers]

    def naive(lists):
        return [[start.replace(tzinfo=None) for start in starts] for starts in lists]

    yield compare(
        "The starts of four 10,000-long series, through `Timeline`",
        "dateutil",
        1.5,
        lambda: [[occurrence.start for occurrence in jsc.Timeline(event)] for event in events],
        theirs,
        lambda ours, theirs: naive(ours) == theirs,
    )
    yield compare(
        "The same through `expand_rule`",
        "dateutil",
        10,
        lambda: [list(jsc.expand_rule(rule, FRIDAY)) for rule in rules],
        theirs,
        lambda *results: _alike(results),
    )


def imports():
    """An import happens once in a process, so each gets a new one. Both have their bytecode."""

    def seconds(name, cache):
        code = f"from time import process_time as t; a = t(); import {name}; print(t() - a)"
        environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        return float(subprocess.check_output([sys.executable, "-c", code], env=environment))

    with tempfile.TemporaryDirectory() as cache:
        names = ("jscalendar", "recurring_ical_events")
        runs = [[seconds(name, cache) for name in names] for _ in range(8)]
    ours, theirs = (min(times) * 1000 for times in zip(*runs, strict=True))
    yield Result("import", "recurring-ical-events", ours, theirs, 1 / 1.5, True)


def _names_and_titles(component):
    """The names and titles in a jCal component, in any order."""
    name, properties, children = component
    facts = {(item[0], item[3] if item[0] in ("uid", "summary") else "") for item in properties}
    return name, sorted(facts), sorted(map(_names_and_titles, children))


def _same_items(group, calendar):
    theirs = {
        str(item["UID"]) for item in calendar.subcomponents if item.name in ("VEVENT", "VTODO")
    }
    return {entry.uid for entry in group.entries} == theirs


def _listed(group):
    occurrences = jsc.Timeline(group, **QUIET).between(*DECADE)
    return sorted((o.uid, o.start, o.end, o.title) for o in occurrences)


def _alike(pair):
    first, second = pair
    return first == second


def _utc(moment):
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
