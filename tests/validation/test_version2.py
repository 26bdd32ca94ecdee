"""JSCalendar 2.0 is validated by its own schema and rules."""

import pytest
from hypothesis import given, settings
from jsonschema import Draft202012Validator

import jscalendar as jsc
from jscalendar._schemas import load_schema
from jscalendar._validation.rules import attach as rules
from tests.builders import START, group
from tests.builders import floating_event as event
from tests.validation.documents import OVERRIDE, SECOND, damaged, found

SERIES = event(
    timeZone="Europe/Berlin",
    recurrenceRule={"frequency": "weekly", "byDay": [{"day": "mo"}]},
    organizerCalendarAddress="mailto:ada@example.com",
    participants={
        "p": {
            "calendarAddress": "mailto:bo@example.com",
            "delegatedTo": {"mailto:cy@example.com": True},
        }
    },
    locations={"l": {"name": "Hall"}},
    mainLocationId="l",
    alerts={"a": {"trigger": {"offset": "-PT5M"}}},
    recurrenceOverrides={
        START: {"excluded": True},
        SECOND: {"example.com:list/0": 2, "relatedTo": {"other": {}}},
    },
) | {"example.com:list": [1]}
DOCUMENT = SERIES | {"version": "2.0"}
PLAIN = Draft202012Validator(load_schema("jscalendar2"))


def overridden(patch):
    return {"recurrenceOverrides": {SECOND: patch}}


def test_a_valid_document_has_no_problem():
    assert jsc.validate(DOCUMENT) == []
    assert jsc.validate(group(SERIES, version="2.0")) == []


@pytest.mark.parametrize(
    ("members", "pointer", "words"),
    [
        ({"recurrenceRules": []}, "/recurrenceRules", "2.0 has removed"),
        ({"localizations": {"de": {"uid": 1}}}, "/localizations", "reserves this name"),
        ({"start": START + ".5"}, "/start", "no fractions"),
        ({"start": "2027-02-30T00:00:00"}, "/start", "not a real date"),
        ({"timeZone": "/Island"}, "/timeZone", "no custom time zones"),
        ({"endTimeZone": "Mars"}, "/endTimeZone", "unknown time zone"),
        ({"mainLocationId": "x"}, "/mainLocationId", 'has no "x"'),
        ({"Title": "x"}, "/Title", 'write "title"'),
        ({"alerts": {"a": {"trigger": {"offset": "5m"}}}}, "/alerts/a/trigger/offset", "PT5M"),
        (overridden({"uid": "x"}), f"{OVERRIDE}/uid", "cannot patch"),
        (overridden({"duration": "1h"}), f"{OVERRIDE}/duration", "PT1H"),
        (overridden({"example.com:list/1": 2}), f"{OVERRIDE}/example.com:list~11", "array"),
    ],
)
def test_a_broken_rule_gives_one_error(members, pointer, words):
    (problem,) = jsc.validate(DOCUMENT | members)
    assert (problem.severity, problem.pointer) == ("error", pointer)
    assert words in problem.message


def test_carried_data_may_have_any_members():
    assert jsc.validate(DOCUMENT | {"iCalendar": {"name": "vevent", "later": 1}}) == []


def test_a_removed_property_is_not_offered_as_a_spelling():
    warnings = found(DOCUMENT | {"timeZoness": 1}, "warning")
    assert 'did you mean "timeZone"?' in warnings["/timeZoness"]


def test_a_patch_may_replace_an_item_of_an_array():
    key = "recurrenceRule/byDay/0/day"
    assert jsc.apply_patch(DOCUMENT, {key: "tu"})["recurrenceRule"]["byDay"] == [{"day": "tu"}]
    with pytest.raises(jsc.PatchError) as caught:
        jsc.apply_patch(DOCUMENT, {key: "tuesday", "title": "x"})
    assert caught.value.pointer == "/recurrenceRule~1byDay~10~1day"


@settings(max_examples=200)
@given(damaged(group(SERIES, version="2.0")))
def test_the_verdict_is_that_of_plain_jsonschema(document):
    valid = PLAIN.is_valid(document)
    assert rules.bundle("jscalendar2").root.accepts(document) == valid
    document["version"] = "2.0"
    assert PLAIN.is_valid(document) or any(p.severity == "error" for p in jsc.validate(document))
