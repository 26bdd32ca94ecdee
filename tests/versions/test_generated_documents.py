import contextlib
import copy

from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._errors import ignore
from tests import strategies
from tests.builders import errors, rule, typed
from tests.conditions import met, must_meet
from tests.mapping.test_trips import messy_calendars
from tests.versions.documents import SECOND, STAMPED, TIMED, event, load, times, write

ADA = "mailto:ada@example.com"
OFFSET = typed("OffsetTrigger", offset="-PT5M")
SEEDS = [
    TIMED
    | {
        "showAsFree": True,
        "duration": "P1D",
        "relatedTo": {"next": "b"},
        "replyTo": {"imip": ADA},
        "recurrenceRule": {"frequency": "daily", "byDay": [{"day": "mo"}]},
        "locations": {"a b": {"rel": "virtual", "uri": ADA}, "c": {"address": {"street": "Lane"}}},
        "links": {"a": {"href": ADA, "type": "text/html", "properties": {"a": "b"}}},
        "participants": {"a": {"email": ADA[7:], "roles": ["owner"], "memberOf": [ADA[7:]]}},
        "alerts": {
            "a": {"offset": "PT5M", "action": {"type": "display", "snoozed": STAMPED["updated"]}}
        },
        "localizations": {"de": {"locations/a b/name": "Saal", "links/a": {"href": ADA}}},
        "recurrenceOverrides": {
            SECOND: {"participants/a/roles": ["chair"], "alerts/a/offset": "P1D"}
        },
    },
    typed(
        "jstask",
        **TIMED,
        status="failed",
        keywords=["a"],
        links={"a": {"href": ADA}},
        participants={
            "a": {"sendTo": {"imip": ADA}, "linkIds": ["a"], "progress": {"status": "failed"}}
        },
        alerts={"a": {"trigger": {"type": "offset", "offset": "PT5M"}, "relatedTo": {"b": {}}}},
    ),
    event(
        version="2.0",
        endTimeZone="Asia/Tokyo",
        mainLocationId="a",
        locations={"a": {"name": "Hall"}},
        organizerCalendarAddress=ADA,
        participants={
            "a": {"calendarAddress": ADA, "roles": {"required": True}, "memberOf": {ADA: True}}
        },
        links={"a": {"href": ADA, "rel": "icon", "display": {"badge": True}}},
        alerts={"a": {"trigger": OFFSET, "relatedTo": {"a": {"relation": {"snooze": True}}}}},
        recurrenceRule={"frequency": "daily", "byDay": [{"day": "mo"}]},
        recurrenceOverrides={
            SECOND: {"participants/a/roles": None, "relatedTo": {}, "links/a": {"href": ADA}}
        },
    ),
    typed(
        "Task",
        **STAMPED,
        due=SECOND,
        timeZone="/Own",
        timeZones={
            "/Own": typed(
                "TimeZone",
                tzId="Own",
                standard=[
                    typed("TimeZoneRule", start=SECOND, offsetFrom="+0017", offsetTo="+0017")
                ],
            )
        },
        replyTo={"imip": ADA},
        participants={"a": typed("Participant", roles={"owner": True}, sendTo={"imip": ADA})},
        alerts={"a": typed("Alert", trigger=OFFSET)},
        iCalendar={
            "name": "vtodo",
            "convertedProperties": {
                "participants/a": {"name": "attendee", "parameters": {"member": ADA}}
            },
        },
        recurrenceRules=[rule("daily", count=3), rule("weekly", count=2)],
        excludedRecurrenceRules=[rule("weekly", byDay="we")],
        recurrenceOverrides={
            SECOND: {
                "due": SECOND,
                "locations": {"a": {"timeZone": "/Own"}},
                "participants/a/roles": {"chair": True},
            }
        },
    ),
]


def paths(value):
    pairs = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, member in pairs:
        yield (key,), member
        yield from (((key, *path), inner) for path, inner in paths(member))


PARTS = [part for seed in SEEDS for part in paths(seed)]
NAMES = sorted(
    {path[-1] for path, _ in PARTS if isinstance(path[-1], str)}
    | {"@type", "entries", "excluded", "~"}
)
VALUES = [
    None,
    True,
    0,
    1.5,
    "",
    "/",
    [],
    [[]],
    [None],
    {},
    {"a": None},
    {"a": []},
    *(v for _, v in PARTS),
]


@st.composite
def damaged(draw):
    """A document of some version, with some values replaced and some members added."""
    document = copy.deepcopy(draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(1, 3))):
        (*parents, key), _ = draw(st.sampled_from(list(paths(document))))
        holder = document
        for step in parents:
            holder = holder[step]
        if isinstance(holder, dict) and draw(st.booleans()):
            key = draw(st.sampled_from(NAMES))
        holder[key] = copy.deepcopy(draw(st.sampled_from(VALUES)))
    return document


@given(damaged())
@settings(max_examples=300)
def test_damaged_documents_raise_nothing_but_errors_and_stay_as_they_are(document):
    before = copy.deepcopy(document)
    jsc.validate(document)
    with contextlib.suppress(jsc.Error):
        calendar = jsc.from_dict(document, on_problem=ignore)
        jsc.dumps(calendar, format="jscalendar2", on_problem=ignore)
        jsc.dumps(calendar, format="ical", on_problem=ignore)
    assert document == before


RULES = st.builds(
    lambda frequency, parts, end: rule(frequency, **parts | end),
    st.sampled_from(["daily", "weekly", "monthly"]),
    st.fixed_dictionaries(
        {},
        optional={
            "interval": st.integers(1, 3),
            "byDay": st.sampled_from(["mo", "tu th", "sa su"]),
            "byHour": st.sampled_from([[19], [7, 19]]),
        },
    ),
    st.sampled_from(
        [{"count": 1}, {"count": 5}, {"until": SECOND}, {"until": "2026-07-01T00:00:00"}]
    ),
)


@given(
    st.lists(RULES, max_size=3), st.lists(RULES | st.just(rule("daily", byDay="mo sa")), max_size=2)
)
def test_rules_that_end_are_always_written_exactly(rules, excluding):
    document = event(recurrenceRules=rules, excludedRecurrenceRules=excluding)
    result, problems = write(document)
    assert problems == []
    assert times(result, 1000) == times(document, 1000)


@must_meet("exact")
@given(strategies.items | strategies.groups())
@settings(max_examples=40)
def test_valid_documents_are_written_as_valid_2_0_that_is_then_stable(document):
    try:
        result, problems = write(document)
    except jsc.Error as error:
        assert "two overrides" in error.message or "excluded" in error.message
        return
    assert write(load(result)[0])[0] == result
    if not any("fractions" in p.message or "may differ" in p.message for p in problems):
        met("exact")
        assert times(result, 20) == times(document, 20)


@must_meet("written")
@given(strategies.items)
@settings(max_examples=40)
def test_2_0_is_still_valid_after_icalendar_and_without_its_version(document):
    try:
        result, _ = write(document)
    except jsc.Error as error:
        assert "two overrides" in error.message or "excluded" in error.message
        return
    met("written")
    del result["version"]
    text = jsc.dumps(jsc.from_dict(result, format="jscalendar2"), "ical", on_problem=ignore)
    assert errors(jsc.convert(text, to="jscalendar2", on_problem=ignore)) == []


@must_meet("written")
@given(messy_calendars)
@settings(max_examples=25)
def test_a_messy_calendar_gives_valid_2_0(text):
    try:
        result = jsc.convert(text, to="jscalendar2", on_problem=ignore)
    except jsc.Error as error:
        assert "outside the years" in error.message or "excluded" in error.message
        return
    met("written")
    assert errors(result) == []
