"""Documents to validate: a full one, and random damage to it."""

import copy

from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import (
    START,
    alert,
    group,
    link,
    location,
    participant,
    rule,
    task,
    typed,
)
from tests.builders import floating_event as event

SECOND = "2026-03-09T09:00:00"
OVERRIDE = f"/recurrenceOverrides/{SECOND}"


def zone(**members):
    change = typed("TimeZoneRule", start=START, offsetFrom="+0100", offsetTo="+0100")
    return typed("TimeZone", tzId="Island", standard=[change | members])


def found(document, severity="error"):
    """The message for each pointer. Fails if a value gets two."""
    problems = [problem for problem in jsc.validate(document) if problem.severity == severity]
    result = {problem.pointer: problem.message for problem in problems}
    assert len(result) == len(problems), problems
    return result


MEETING = event(
    title="Review",
    description="<b>All</b>",
    descriptionContentType="text/html; charset=utf-8",
    duration="PT1H",
    timeZone="Europe/Berlin",
    priority=3,
    color="teal",
    locale="en",
    keywords={"work": True},
    categories={"https://example.com/work": True},
    relatedTo={"other": typed("Relation", relation={"next": True})},
    links={"a": link(rel="icon", display="badge", size=10, contentType="image/png")},
    locations={"a": location(relativeTo="end", coordinates="geo:1,2", links={"a": link()})},
    virtualLocations={"a": typed("VirtualLocation", uri="tel:1", features={"phone": True})},
    replyTo={"imip": "mailto:ada@example.com"},
    participants={
        "a": participant(sendTo={"imip": "mailto:bo@example.com"}, delegatedTo={"b": True}),
        "b": participant(email="cy@example.com", participationStatus="accepted", locationId="a"),
    },
    alerts={"a": alert(), "b": alert(trigger=typed("AbsoluteTrigger", when=START + "Z"))},
    recurrenceRules=[
        rule("yearly", count=3, byMonth=["1"], byMonthDay=[4], byDay=[typed("NDay", day="mo")])
    ],
) | {"example.com:data": {"a/b": {"~": [1]}}}

CALENDAR = group(
    MEETING
    | {
        "localizations": {"de": {"title": "Durchsicht", "locations/a/name": "Saal"}},
        "recurrenceOverrides": {
            START: {"excluded": True},
            SECOND: {"participants/b/name": "Cy", "localizations/de/title": "Schluss"},
        },
    },
    task(
        uid="t",
        due=START,
        timeZone="/Island",
        recurrenceRules=[rule("yearly", rscale="hebrew", until=SECOND)],
        participants={"a": participant(participationStatus="accepted", progress="failed")},
        iCalendar={"name": "vtodo", "properties": [["x-a", {}, "text", "b"]]},
    ),
    typed("example.com:Note"),
    timeZones={"/Island": zone(recurrenceOverrides={SECOND: {}})},
)


def nodes(value, path=()):
    """Each value in a document, with its path."""
    yield path, value
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from nodes(item, (*path, step))


_ODD = [None, True, False, 0, -1, 1.0, 1.5, 99, 400, "", "x", "a b", "~", [], {}, [None], "Group"]
values = st.sampled_from(_ODD) | st.sampled_from([value for _, value in nodes(CALENDAR)][1:])
_NAMES = {step for path, _ in nodes(CALENDAR) for step in path if isinstance(step, str)}
names = st.sampled_from(sorted({*_NAMES, "recurrenceId", "recurrenceIdTimeZone", "method", "a b"}))


@st.composite
def damaged(draw, document, values=values):
    """`document` with a few values replaced, removed or added."""
    document = copy.deepcopy(document)
    for _ in range(draw(st.integers(1, 3))):
        containers = [node for _, node in nodes(document) if isinstance(node, dict | list) and node]
        target = draw(st.sampled_from(containers))
        step = draw(st.sampled_from(list(target) if type(target) is dict else range(len(target))))
        action = draw(st.sampled_from(["replace", "remove", "add"]))
        if action == "remove":
            del target[step]
        else:
            step = draw(names) if action == "add" and type(target) is dict else step
            target[step] = copy.deepcopy(draw(values))
    return document
