"""Single events and tasks that break RFC 5545."""

import json

import pytest

import jscalendar as jsc
from tests.mapping.support import (
    STAMP,
    calendar,
    component,
    entry,
    lines,
    occurrences,
    read,
    vevent,
    vtodo,
    write,
)

TEN = "DTEND;TZID=Europe/Berlin:20260302T100000"


@pytest.mark.parametrize(
    ("given", "start", "end"),
    [
        (["DTEND;TZID=Europe/Berlin:20260302T070000"], "03-02T06:00", "03-02T08:00"),
        ([TEN, "DURATION:PT0S"], "03-02T08:00", "03-02T09:00"),
        (["DURATION:-PT1H"], "03-02T08:00", "03-02T08:00"),
        ([TEN, "DTEND:20260309T000000Z"], "03-02T08:00", "03-02T09:00"),
        (["DTEND:soon"], "03-02T08:00", "03-02T08:00"),
        (
            ["DTSTART;VALUE=DATE:20260302", "DTEND;VALUE=DATE:20260302"],
            "03-02T00:00",
            "03-03T00:00",
        ),
    ],
)
def test_a_wrong_end_is_repaired_and_reported(given, start, end):
    group, messages = read(vevent(*given))
    assert len(messages) == 1
    assert occurrences(group) == occurrences(read(write(group))[0]) == [(start, end, "")]


def test_a_floating_end_is_in_the_zone_of_the_start():
    assert entry(vevent("DTEND:20260302T103000"))["duration"] == "PT1H30M"


def test_a_task_that_is_due_before_it_starts_has_the_two_swapped():
    (task,) = read(vtodo("DTSTART:20260303T090000", "DUE:20260302T090000"))[0]["entries"]
    assert (task["start"], task["due"]) == ("2026-03-02T09:00:00", "2026-03-03T09:00:00")


def test_an_event_without_a_start_is_set_aside_and_the_others_load():
    group, messages = read(vevent("DTSTART:soon", "SUMMARY:Broken"), vevent(uid="v"))
    assert [each["uid"] for each in group["entries"]] == ["v"]
    assert messages[-1] == "this VEVENT is set aside: it has no usable DTSTART"
    wanted = {"BEGIN:X-SET-ASIDE-VEVENT", "SUMMARY:Broken", "X-INVALID-DTSTART:soon"}
    assert wanted <= set(lines(write(group)))


def test_a_cancellation_without_a_start_returns_as_it_was():
    group, _ = read("METHOD:CANCEL", component("VEVENT", "UID:u", "DTSTAMP:20260105T080000Z"))
    assert {"METHOD:CANCEL", "BEGIN:VEVENT", "UID:u"} <= set(lines(write(group)))


@pytest.mark.parametrize(
    "line",
    ["PRIORITY:12", "COLOR:sky", "STATUS:MAYBE", "GEO:95.5;0.5", "CONCEPT:art", "ORGANIZER:Ann"],
)
def test_a_value_that_would_be_invalid_is_reported_with_its_line_and_returns(line):
    problems = []
    group = jsc.loads(calendar(vevent(line)), on_problem=problems.append)
    assert [problem.line for problem in problems] == [7]
    assert jsc.validate(group) == []
    assert line in lines(write(jsc.to_dict(group)))


def test_an_unknown_class_is_private():
    group, _ = read(vevent("CLASS:X-TEAM"))
    assert group["entries"][0]["privacy"] == "private"
    assert [line for line in lines(write(group)) if "CLASS" in line] == ["CLASS:X-TEAM"]


@pytest.mark.parametrize(
    ("given", "href"),
    [
        ("www.example.com", "https://www.example.com"),
        ("https://e.org/é b", "https://e.org/%C3%A9%20b"),
    ],
)
def test_a_loose_uri_is_mended_and_returns_as_it_was_spelled(given, href):
    group, messages = read(vevent(f"URL:{given}"))
    assert [link["href"] for link in group["entries"][0]["links"].values()] == [href]
    assert len(messages) == 1
    assert f"URL:{given}" in lines(write(group))


def test_an_alarm_that_apple_has_switched_off_is_no_alert():
    alarm = component("VALARM", "ACTION:NONE", "TRIGGER;VALUE=DATE-TIME:19760401T005545Z")
    found = entry(vevent(alarm))
    assert "alerts" not in found
    assert "ACTION:NONE" in lines(write(found))


def test_outlooks_all_day_event_shows_without_time():
    start = "DTSTART;TZID=Europe/Berlin:20260302T000000"
    assert entry(vevent(start, "X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"))["showWithoutTime"]


def test_a_scheduling_message_carries_the_schedule_status():
    found = entry("METHOD:REQUEST", vevent("ATTENDEE;SCHEDULE-STATUS=1.2:mailto:a@example.com"))
    assert "ATTENDEE;SCHEDULE-STATUS=1.2:mailto:a@example.com" in lines(write(found))


def test_a_missing_dtstamp_does_not_come_from_the_clock():
    bare = ["UID:u", "DTSTART:20260302T090000Z"]
    for more, updated in [([], "1970-01-01T00:00:00Z"), (["CREATED:20260105T080000Z"], STAMP)]:
        assert read(component("VEVENT", *bare, *more))[0]["entries"][0]["updated"] == updated


@pytest.mark.parametrize(
    "line",
    ["SUMMARY:a\ufffe", "SUMMARY:a\U0010ffff", "SUMMARY;ENCODING=QUOTED-PRINTABLE:a=EF=B7=90"],
)
def test_a_noncharacter_is_replaced(line):
    group, messages = read(vevent(line))
    assert group["entries"][0]["title"] == "a\ufffd"
    assert "noncharacter" in messages[-1]


def test_a_noncharacter_in_jcal_is_replaced():
    jcal = json.loads(jsc.convert(calendar(vevent()), to="jcal"))
    jcal[2][0][1].append(["summary", {}, "text", "a\uffff"])
    assert (
        jsc.loads(json.dumps(jcal), on_problem=lambda problem: None).entries[0].title == "a\ufffd"
    )
