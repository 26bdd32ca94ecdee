"""Short ways to build and read vCalendar."""

import itertools

import jscalendar as jsc
from tests.builders import component, errors


def text_of(*lines, head=(), kind="VEVENT"):
    item = component(kind, "UID:u", "DTSTAMP:20260105T080000Z", *lines)
    return component("VCALENDAR", "VERSION:1.0", *head, item) + "\r\n"


def load(*lines, **options):
    """The calendar, which must be valid and survive iCalendar, and what was said after line 1."""
    problems = []
    calendar = jsc.loads(text_of(*lines, **options), on_problem=problems.append)
    assert errors(calendar) == []
    again = jsc.loads(jsc.dumps(calendar, "ical"), on_problem=lambda problem: None)
    assert starts(again) == starts(calendar)
    return calendar, [problem.message for problem in problems if problem.line != 1]


def item(*lines, **options):
    return load(*lines, **options)[0].entries[0]


def starts(calendar, most=3000):
    return [occurrence.start for occurrence in itertools.islice(jsc.Timeline(calendar), most)]
