"""Overrides and localizations as patches against their object."""

import sys

import pytest
from hypothesis import given, settings

import jscalendar as jsc
from jscalendar._json import patch as _patch
from jscalendar._series.overrides import overridable
from tests.builders import START, group, location, participant, rule, task
from tests.builders import floating_event as event
from tests.validation.documents import MEETING, OVERRIDE, SECOND, damaged, found, zone

GERMAN = {"localizations": {"de": {"locations/a/name": "Saal"}}}


def overridden(patch, base=MEETING):
    return base | {"recurrenceOverrides": {SECOND: patch}}


@pytest.mark.parametrize(
    ("patch", "pointer", "words"),
    [
        ({"example.com:data/a~1b/~0/0": 2}, "/example.com:data~1a~01b~1~00~10", "into an array"),
        ({"locations/z/name": "x"}, "/locations~1z~1name", 'there is no "locations/z"'),
        ({"title/a": "x"}, "/title~1a", "no members"),
        ({"alerts": {}, "alerts/a": None}, "/alerts~1a", 'also sets "alerts"'),
        ({"a~b": 1}, "/a~0b", '"~0"'),
        ({"duration": "1h"}, "/duration", 'write "PT1H"'),
        ({"start": None}, "/start", "cannot be removed"),
        ({"participants": 1}, "/participants", "expected an object"),
        ({"participants/a/roles": None}, "/participants~1a~1roles", "cannot be removed"),
        ({"participants/c": participant(email="x")}, "/participants~1c/email", "not an email"),
        ({"participants/a b": participant()}, "/participants~1a b", "not a valid Id"),
        ({"participants/a/percentComplete": 1}, "/participants~1a~1percentComplete", "of a task"),
        (
            {"participants/a/roles/attendee": None, "title": "x"},
            "/participants~1a~1roles~1attendee",
            "must not be empty",
        ),
        ({"participants/b": None}, "/participants~1b", 'has no "b"'),
        ({"participants/b/memberOf": {"z": True}}, "/participants~1b~1memberOf/z", 'has no "z"'),
        ({"links/a/rel": "about"}, "/links~1a~1rel", 'expected "icon"'),
        ({"timeZone": "/Island"}, "/timeZone", "not defined"),
        ({"excluded": True, "title": "x"}, "", "patches nothing else"),
        ({"localizations": {"de": {"title": 1}}}, "/localizations/de/title", "expected a string"),
        ({"localizations": {"de": {"uid": "x"}}}, "/localizations/de/uid", "may only set"),
        (
            {"locations": None, **GERMAN},
            "/localizations/de/locations~1a~1name",
            'there is no "locations"',
        ),
        ([], "", "expected an object"),
    ],
)
def test_an_invalid_override_is_blamed_at_its_key(patch, pointer, words):
    errors = found(overridden(patch))
    assert list(errors) == [OVERRIDE + pointer]
    assert words in errors[OVERRIDE + pointer]


@pytest.mark.parametrize(
    "document",
    [
        overridden({}),
        overridden({"title": None, "absent": None, "excluded": False}),
        overridden({"participants/b": None, "participants/a/delegatedTo": None}),
        overridden({"participants/c": participant(), "participants/a/delegatedTo/c": True}),
        overridden({"localizations/de/title": "x"}, MEETING | GERMAN),
        overridden({"locations": {"a": location()}}, MEETING | GERMAN),
        overridden({"locations/b": location(), "localizations": {"de": {"locations/b/name": "x"}}}),
        overridden({"start": None}, task(start=START, recurrenceRules=[rule()])),
        overridden({"timeZone": "/Island"}, event(timeZones={"/Island": zone()})),
        overridden({"timeZone": None}, event(timeZone="/Island", timeZones={"/Island": zone()})),
        group(overridden({"timeZone": "/Island"}), timeZones={"/Island": zone()}),
    ],
)
def test_a_valid_override_has_no_problem(document):
    assert jsc.validate(document) == []


def test_a_pointer_that_an_override_may_not_patch_is_ignored_with_a_warning():
    document = overridden({"uid": 1, "recurrenceRules/0/count": 1})
    assert found(document) == {}
    assert list(found(document, "warning")) == [
        f"{OVERRIDE}/uid",
        f"{OVERRIDE}/recurrenceRules~10~1count",
    ]


def test_a_misspelt_member_in_an_override_draws_a_warning():
    assert "title" in found(overridden({"titel": "x"}), "warning")[f"{OVERRIDE}/titel"]


def test_an_override_that_strands_a_localization_draws_a_warning():
    warnings = found(overridden({"locations/a": None}, MEETING | GERMAN), "warning")
    assert "localization" in warnings[f"{OVERRIDE}/locations~1a"]


def test_an_override_that_adds_send_to_needs_reply_to_in_the_series():
    patch = {"participants/p/sendTo": {"other": "tel:1"}, "title": "x"}
    errors = found(overridden(patch, event(participants={"p": participant()})))
    assert '"replyTo" is missing' in errors[OVERRIDE]


def test_a_fault_of_the_series_is_not_repeated_for_its_overrides():
    base = event(
        duration="1h", participants={"p": participant(roles={}, sendTo={"other": "tel:1"})}
    )
    document = overridden({"participants/p/name": "Ada"}, base)
    assert found(document) == found(base)


def test_an_override_that_repeats_a_wrong_value_is_wrong_too():
    document = overridden({"duration": "1h"}, event(duration="1h"))
    assert list(found(document)) == ["/duration", f"{OVERRIDE}/duration"]


@pytest.mark.parametrize(
    ("language", "patch", "pointer", "words"),
    [
        ("german", {}, "", "not a language tag"),
        ("de", {"title": 1}, "/title", "expected a string"),
        ("de", {"start": START}, "/start", "may only set"),
        ("de", {"locations/z/name": "x"}, "/locations~1z~1name", "there is no"),
        ("de", {"recurrenceOverrides/a/title": ""}, "/recurrenceOverrides~1a~1title", "override"),
    ],
)
def test_an_invalid_localization_is_blamed_at_its_key(language, patch, pointer, words):
    errors = found(MEETING | {"localizations": {language: patch}})
    assert list(errors) == [f"/localizations/{language}{pointer}"]
    assert words in errors[f"/localizations/{language}{pointer}"]


@settings(max_examples=300)
@given(damaged(MEETING))
def test_an_override_is_valid_exactly_if_the_whole_instance_is(other):
    patch = overridable(_patch.diff(MEETING, other))
    patch.pop("excluded", None)
    instance = _patch.apply(MEETING, patch)
    has_error = [
        any(problem.severity == "error" for problem in jsc.validate(document))
        for document in (overridden(patch), instance)
    ]
    assert has_error[0] == has_error[1]


def calls_to_validate(size):
    people = {f"p{n}": participant(memberOf={"p0": True}) for n in range(size)}
    document = event(
        participants=people,
        localizations={f"x-{n}": {"participants/p0/name": "x"} for n in range(size)},
        recurrenceOverrides={
            f"{2030 + n}-01-01T00:00:00": {f"participants/p{n}": None, "participants/p0/name": "x"}
            for n in range(1, size)
        },
    ) | {f"example.com:{n}": n for n in range(size)}
    assert jsc.validate(document) == []
    calls = []
    sys.setprofile(lambda *_: calls.append(None))
    try:
        jsc.validate(document)
    finally:
        sys.setprofile(None)
    return len(calls)


def test_the_work_grows_with_overrides_plus_participants_not_their_product():
    assert calls_to_validate(400) < 2.1 * calls_to_validate(200)
