"""Each calendar that the peers get: our own cases, the example, and the corpus."""

import functools
import itertools
import json
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import jscalendar as jsc
from tests.documentation import PROJECT
from tests.interop import cases, corpus

FILES = {
    path.stem: path
    for path in [
        PROJECT / "examples/team.ics",
        *corpus.files("calendars/*.ics", "reports/*.ics", "series/*.json", "valid/*.json"),
    ]
}
OWN = cases.CASES | cases.FAR
NAMES = [*OWN, *FILES]
MOST_OCCURRENCES = 400


class Export(NamedTuple):
    calendar: jsc.Document
    text: str
    window: tuple[datetime, datetime]


def ignore(problem):
    """The corpus is full of faults to repair; other tests look at those reports."""


@functools.cache
def export(name):
    if name in OWN:
        assert [p for p in jsc.validate(OWN[name]) if p.severity == "error"] == []
        calendar = jsc.from_dict(OWN[name], strict=True)
        window = cases.FAR_WINDOW if name in cases.FAR else cases.WINDOW
    else:
        calendar = jsc.loads(jsc.dumps(jsc.load(FILES[name], on_problem=ignore)), strict=True)
        window = _window(calendar, FILES[name].with_suffix(".expected.json"))
    return Export(calendar, jsc.dumps(calendar, "ical", on_problem=ignore), window)


def _window(calendar, expected):
    """That of the expected results, or else one around the first occurrences."""
    if expected.exists():
        bounds = json.loads(expected.read_text("utf-8"))
        return datetime.fromisoformat(bounds["from"]), datetime.fromisoformat(bounds["to"])
    timeline = jsc.Timeline(calendar, on_problem=ignore)
    starts = [one.start.astimezone(UTC) for one in itertools.islice(timeline, MOST_OCCURRENCES)]
    if not starts:
        return cases.WINDOW
    high = starts[-1] + timedelta(days=0 if len(starts) == MOST_OCCURRENCES else 400)
    return starts[0] - timedelta(days=400), min(high, starts[0] + timedelta(days=20 * 365))
