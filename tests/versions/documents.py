"""Small documents, and the trips that the tests of this folder send them on."""

import copy
import itertools
import json

import jscalendar as jsc
from tests import builders
from tests.builders import errors

OURS = "jscalendar.invalid:"
V1, V2 = OURS + "v1.", OURS + "v2."
STAMPED = {"uid": "choir@example.com", "updated": "2026-01-05T08:00:00Z"}
TIMED = STAMPED | {"start": "2026-03-02T19:00:00", "timeZone": "Europe/Berlin"}
SECOND = "2026-03-09T19:00:00"


def event(**members):
    return builders.event(**TIMED | members)


def load(document):
    """The valid RFC 8984 JSON that a document loads as, and the pointers of what was reported."""
    problems, before = [], copy.deepcopy(document)
    result = jsc.to_dict(jsc.from_dict(document, on_problem=problems.append))
    assert document == before
    assert errors(result) == []
    return result, [problem.pointer for problem in problems]


def loaded(document):
    """As `load`, for a document about which nothing is reported."""
    result, pointers = load(document)
    assert pointers == []
    return result


def write(document):
    """The valid 2.0 JSON that a document is written as, and the problems on the way."""
    problems = []
    calendar = jsc.from_dict(document, strict=True)
    result = json.loads(jsc.dumps(calendar, format="jscalendar2", on_problem=problems.append))
    assert result["version"] == "2.0"
    assert errors(result) == []
    return result, problems


def written(document):
    """As `write`, for a document about which nothing is reported."""
    result, problems = write(document)
    assert problems == []
    return result


def times(document, most=60):
    """The first occurrences, as instants."""
    timeline = jsc.Timeline(jsc.from_dict(document, strict=True), strict=True)
    return [(o.start.timestamp(), o.end.timestamp()) for o in itertools.islice(timeline, most)]


def untyped(value):
    """JSON without its "@type" members, most of which 2.0 makes optional."""
    if isinstance(value, list):
        return [untyped(item) for item in value]
    if isinstance(value, dict):
        return {name: untyped(item) for name, item in value.items() if name != "@type"}
    return value
