"""The form before the RFC. What Cyrus 3.6 refuses is checked live, in tests/interop."""

import json

import pytest

import jscalendar as jsc
from tests.builders import (
    BERLIN,
    START,
    alert,
    errors,
    event,
    floating_event,
    group,
    link,
    location,
    participant,
    rule,
    task,
    typed,
    vcalendar,
    vevent,
)

DRAFT = "jscalendar-draft"
SECOND = "2026-03-03T09:00:00"
REPLY_TO = {"imip": "mailto:ada@example.com"}
ADA, BO = participant("ada@example.com", "owner"), participant("bo@example.com")


def write(value, as_type=None, **options):
    """The draft form, and the places of the problems."""
    problems = []
    item = jsc.from_dict(value, as_type, **options) if as_type else jsc.from_dict(value)
    result = jsc.to_dict(item, DRAFT, on_problem=problems.append)
    return result, [problem.pointer for problem in problems]


def draft(**members):
    return event(**members) | {"@type": "jsevent"}


def test_an_ordinary_meeting_is_written_without_a_problem_and_comes_back():
    shared = {
        "replyTo": REPLY_TO,
        "participants": {"a": ADA, "b": BO},
        "alerts": {"a": alert()},
        "locations": {"a": location()},
        "recurrenceOverrides": {SECOND: {"participants/b/name": "Bo"}, START: {"excluded": True}},
    }
    meeting = event(recurrenceRules=[rule()], **shared)
    assert write(meeting) == (draft(recurrenceRule=rule(), **shared), [])
    assert jsc.loads(jsc.dumps(jsc.from_dict(meeting), DRAFT), strict=True) == jsc.from_dict(
        meeting
    )


def test_each_document_has_its_old_type():
    written = json.loads(jsc.convert(json.dumps(group(event(), task(uid="t"))), DRAFT, strict=True))
    assert [each["@type"] for each in (written, *written["entries"])] == [
        "jsgroup",
        "jsevent",
        "jstask",
    ]
    assert jsc.from_dict(written) == jsc.from_dict(group(event(), task(uid="t")))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("example.com:mood", "good"),
        ("iCalendar", {"name": "vevent"}),
        ("requestStatus", "2.0;Success"),
        ("calendarIds", {"a": True}),
        ("hideAttendees", True),
        ("method", "request"),
        ("status", "example.com:pencilled"),
        ("descriptionContentType", "text/html"),
        ("replyTo", REPLY_TO),
        ("participants", {"b": participant(calendarAddress="mailto:bo@example.com")}),
    ],
)
def test_what_the_server_would_refuse_is_dropped_and_reported(name, value):
    assert write(event(**{name: value})) == (draft(), [f"/{name}"])
    with pytest.raises(jsc.Error, match="the draft form"):
        jsc.dumps(jsc.from_dict(event(**{name: value})), DRAFT, strict=True)


def test_what_says_nothing_is_dropped_in_silence():
    value = event(hideAttendees=False, keywords={}, recurrenceRules=[], recurrenceIdTimeZone=None)
    assert write(value) == (draft(), [])
    value = event(recurrenceId=START, recurrenceIdTimeZone=BERLIN)
    assert write(value) == (draft(recurrenceId=START), [])


def test_the_servers_own_members_stay():
    own = {"id": "1", "calendarId": "Default", "x-href": "/a.ics"}
    assert write(draft(**own)) == (draft(**own), [])


def test_a_second_rule_becomes_overrides():
    written, places = write(event(recurrenceRules=[rule("weekly"), rule("daily", count=2)]))
    assert written == draft(recurrenceRule=rule("weekly"), recurrenceOverrides={SECOND: {}})
    assert places == []


def test_an_owner_is_the_organizer_and_an_email_is_an_address():
    people = {
        "a": participant(roles="owner", calendarAddress=REPLY_TO["imip"]),
        "b": participant(email="bo@example.com", delegatedTo={"c": True}),
        "c": participant(name="No address"),
    }
    written, places = write(event(participants=people))
    bo = BO | {"email": "bo@example.com"}
    assert written == draft(replyTo=REPLY_TO, participants={"a": ADA, "b": bo})
    assert places == ["", "/participants/b", "/participants/c"]


def test_the_organizer_takes_part_if_only_an_occurrence_has_participants():
    overrides = {SECOND: {"participants": {"b": BO}}}
    written, _ = write(event(replyTo=REPLY_TO, recurrenceOverrides=overrides))
    assert (written["replyTo"], written["participants"]) == (REPLY_TO, {"organizer": ADA})
    assert written["recurrenceOverrides"] == overrides


def test_the_organizer_stays_in_an_occurrence_that_has_nobody():
    overrides = {SECOND: {"participants/b": None}}
    value = event(replyTo=REPLY_TO, participants={"b": BO}, recurrenceOverrides=overrides)
    written, places = write(value)
    assert written["recurrenceOverrides"] == {SECOND: {"participants": {"organizer": ADA}}}
    assert f"/recurrenceOverrides/{SECOND}" in places


def test_a_link_loses_a_relation_that_is_a_uri():
    value = event(links={"a": link(rel="https://example.com/rel")})
    assert write(value) == (draft(links={"a": link()}), ["/links/a/rel"])


def test_skip_gets_the_calendar_that_it_needs():
    written, places = write(event(recurrenceRules=[rule("monthly", skip="forward")]))
    assert (written["recurrenceRule"]["rscale"], places) == ("gregorian", [])


def test_a_private_occurrence_makes_a_new_series_private():
    overrides = {SECOND: {"title": "Dentist", "privacy": "private"}}
    written, places = write(event(recurrenceOverrides=overrides))
    assert (written["privacy"], places) == ("private", ["/privacy"])


def test_a_private_occurrence_that_the_server_has_stays_as_it_is():
    value = draft(id="1", recurrenceOverrides={SECOND: {"title": "Dentist", "privacy": "private"}})
    assert write(value) == (value, [])
    assert "Dentist" not in jsc.dumps(jsc.redact(jsc.from_dict(value)))


def test_the_links_of_a_location_move_to_the_item():
    hall = location(links={"a": link("https://example.com/hall")})
    written, places = write(event(links={"a": link()}, locations={"h": hall}))
    assert written["links"] == {"a": link(), "h-a": link("https://example.com/hall")}
    assert (written["locations"], places) == ({"h": location(linkIds={"h-a": True})}, [])
    assert errors(jsc.from_dict(written)) == []


def test_a_floating_event_does_not_end_in_a_zone():
    end = typed("Location", relativeTo="end", timeZone=BERLIN)
    written, places = write(floating_event(locations={"e": end}))
    assert ("locations" in written, places) == (False, ["/locations/e/timeZone"])


def test_a_partial_object_gains_and_loses_nothing():
    for members in ({"participants": {"a": ADA}}, {"replyTo": REPLY_TO}, {"title": "a"}):
        value = {"@type": "jsevent", "id": "1", **members}
        assert write(value, jsc.Event, partial=True) == (value, [])


@pytest.mark.parametrize(("word", "written"), [("example.com:x", "private"), ("SECRET", "secret")])
def test_an_unknown_privacy_does_not_become_public(word, written):
    assert write(event(privacy=word))[0]["privacy"] == written


def test_a_private_occurrence_stays_private_there_and_back():
    own = vevent("RECURRENCE-ID:20260303T080000Z", "SUMMARY:Dentist", "CLASS:PRIVATE")
    quiet = {"on_problem": lambda problem: None}
    calendar = jsc.loads(vcalendar(vevent("RRULE:FREQ=DAILY"), own), **quiet)
    text = jsc.dumps(calendar, DRAFT, **quiet)
    assert "Dentist" in text
    assert "Dentist" not in jsc.dumps(jsc.redact(jsc.loads(text, **quiet)))


def test_a_part_is_written_as_it_is_in_an_event():
    bo = jsc.from_dict(BO, jsc.Participant)
    assert jsc.to_dict(bo, DRAFT) == BO
    assert jsc.to_dict(bo, "jscalendar2")["calendarAddress"] == "mailto:bo@example.com"
    assert jsc.to_dict(jsc.RecurrenceRule(frequency="daily"), DRAFT) == rule()
    assert jsc.to_dict(jsc.NDay(day="mo"), DRAFT) == typed("NDay", day="mo")


@pytest.mark.parametrize(
    "part", [jsc.TimeZone(tz_id="a"), jsc.Location(links={"a": jsc.Link(href="a:b")})]
)
def test_a_part_that_needs_its_event_is_refused(part):
    with pytest.raises(jsc.Error, match="write th"):
        jsc.to_dict(part, DRAFT)


@pytest.mark.parametrize("format", ["ical", "draft", None])
def test_only_a_dialect_gives_a_dict(format):
    with pytest.raises(ValueError, match="jscalendar-draft"):
        jsc.to_dict(jsc.Task(), format)
