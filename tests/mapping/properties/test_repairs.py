"""Single events and tasks that break RFC 5545."""

import json

import pytest

import jscalendar as jsc
from tests.builders import STAMP, component, event, vcalendar, vevent, vtimezone, vtodo
from tests.mapping.support import entry, lines, occurrences, read, starts, write

TEN = "DTEND;TZID=Europe/Berlin:20260302T100000"


@pytest.mark.parametrize(
    ("given", "start", "end"),
    [
        (["DTEND;TZID=Europe/Berlin:20260302T070000"], "03-02T08:00", "03-02T08:00"),
        ([TEN, "DURATION:PT0S"], "03-02T08:00", "03-02T09:00"),
        (["DURATION:-PT1H"], "03-02T08:00", "03-02T08:00"),
        ([TEN, "DTEND:20260309T000000Z"], "03-02T08:00", "03-02T09:00"),
        (["DTEND:soon"], "03-02T08:00", "03-02T08:00"),
        (
            ["DTSTART;VALUE=DATE:20260302", "DTEND;VALUE=DATE:20260302"],
            "03-02T00:00",
            "03-03T00:00",
        ),
        (["DTEND;VALUE=DATE:20260302"], "03-02T08:00", "03-02T23:00"),
        (
            [
                "DTSTART;TZID=Europe/Berlin:20260329T023000",
                "DTEND;TZID=Europe/Berlin:20260329T031500",
            ],
            "03-29T01:30",
            "03-29T02:15",
        ),
    ],
)
def test_a_wrong_end_is_repaired_and_reported(given, start, end):
    group, messages = read(vevent(*given))
    assert len(messages) == 1
    assert occurrences(group) == occurrences(read(write(group))[0]) == [(start, end, "")]


def test_a_floating_end_is_in_the_zone_of_the_start():
    assert entry(vevent("DTEND:20260302T103000"))["duration"] == "PT1H30M"


def test_a_task_that_is_due_before_it_starts_keeps_both_times():
    (task,) = read(vtodo("DTSTART:20260303T090000", "DUE:20260302T090000"))[0]["entries"]
    assert (task["start"], task["due"]) == ("2026-03-03T09:00:00", "2026-03-02T09:00:00")
    assert not any(line.startswith("DUE") for line in lines(write(task)))
    assert entry(write(task)) == task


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
    group = jsc.loads(vcalendar(vevent(line)), on_problem=problems.append)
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
    jcal = json.loads(jsc.convert(vcalendar(vevent()), to="jcal"))
    jcal[2][0][1].append(["summary", {}, "text", "a\uffff"])
    assert (
        jsc.loads(json.dumps(jcal), on_problem=lambda problem: None).entries[0].title == "a\ufffd"
    )


@pytest.mark.parametrize(
    "given",
    [
        ["URL:https://example.com/a", "URL:https://example.com/b"],
        ["CLASS:PUBLIC", "CLASS;X-BY=me:PUBLIC"],
        ["SUMMARY:a", "SUMMARY;VALUE=URI:urn:b"],
        ["UID;VALUE=URI:urn:a"],
        ["DESCRIPTION:a", "STYLED-DESCRIPTION;FMTTYPE=text/plain;VALUE=TEXT:b"],
        ["ORGANIZER:mailto:a@example.com", "ATTENDEE;ROLE=OWNER:mailto:a@example.com"],
        ["ORGANIZER:mailto:a@e.org", 'ATTENDEE;SENT-BY="mailto:b@e.org":mailto:a@e.org'],
        ["SEQUENCE:1767600000000"],
        ["X-SCALE;VALUE=FLOAT:2", "X-SCALE;VALUE=FLOAT:3.0"],
        ["SHOW-WITHOUT-TIME;X-BY=me;VALUE=BOOLEAN:TRUE"],
        ["BEGIN:VLOCATION", "UID:l", "LOCATION-TYPE:hotel,bar", "END:VLOCATION"],
    ],
)
def test_an_odd_property_returns_as_it_came(given):
    assert set(given) <= set(lines(write(read(vevent(*given))[0])))


def test_a_wrong_status_of_a_completed_task_returns():
    group, _ = read(vtodo("STATUS:CONFIRMED", "COMPLETED:20260105T080000Z"))
    assert {"STATUS:COMPLETED", "STATUS:CONFIRMED"} <= set(lines(write(group)))


def test_joined_calendars_keep_their_names_and_the_parameters_of_their_method():
    first = ["X-WR-CALNAME:Home", "METHOD;X-BY=me:PUBLISH"]
    group, _ = read(vcalendar(*first, vevent()) + vcalendar("X-WR-CALNAME:Work", vevent(uid="v")))
    assert {*first, "X-WR-CALNAME:Work"} <= set(lines(write(group)))
    assert read(write(group))[0]["title"] == "Home"


def test_a_sequence_beyond_32_bits_is_written_as_an_integer_of_rfc_5545_and_returns():
    text = write(event(sequence=2**53 - 1))
    assert "SEQUENCE:2147483647" in lines(text)
    assert entry(text)["sequence"] == 2**53 - 1


@pytest.mark.parametrize("part", ["BYMONTHDAY=0", "BYSETPOS=0", "BYMONTH=0", "BYDAY=Monday"])
def test_a_loose_rule_part_does_not_cost_the_series(part):
    group, messages = read(vevent(f"RRULE:FREQ=WEEKLY;COUNT=2;{part}"))
    assert (starts(group), len(messages)) == (["03-02T08:00", "03-09T08:00"], 1)


def test_a_period_in_exdate_excludes_its_start():
    found = entry(vevent("RRULE:FREQ=DAILY;COUNT=2", "EXDATE;VALUE=PERIOD:20260303T080000Z/PT1H"))
    assert starts(found) == ["03-02T08:00"]


@pytest.mark.parametrize("hour", ["00", "01"])
def test_an_rdate_in_a_repeated_hour_keeps_its_instant(hour):
    found = entry(vevent(f"RDATE:20261025T{hour}3000Z"))
    assert starts(found) == starts(entry(write(found))) == ["03-02T08:00", f"10-25T{hour}:30"]


def test_an_override_with_an_unreadable_recurrence_id_does_not_replace_the_series():
    stray = vevent("RECURRENCE-ID:soon", "SEQUENCE:1", "DTSTART:20260310T120000Z")
    group, _ = read(vevent("RRULE:FREQ=DAILY;COUNT=2"), stray)
    assert starts(group) == ["03-02T08:00", "03-03T08:00", "03-10T12:00"]


def test_a_range_without_times_keeps_the_length_of_the_series():
    named = "RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20260303T090000"
    change = component("VEVENT", "UID:u", named, "SUMMARY:New")
    group, _ = read(vevent(TEN, "RRULE:FREQ=DAILY;COUNT=3"), change)
    assert occurrences(group)[-1] == ("03-04T08:00", "03-04T09:00", "New")


@pytest.mark.parametrize("start", ["X-NO-START:1", "DTSTART:00000101T000000"])
def test_a_zone_rule_without_a_start_has_always_been_in_force(start):
    zone = vtimezone("Isle", "+0300").replace("DTSTART:20000101T000000", start)
    group, _ = read(zone, vevent("DTSTART;TZID=Isle:20260302T090000"))
    assert starts(group) == starts(read(write(group))[0]) == ["03-02T06:00"]


def test_a_standard_property_outside_the_calendar_is_no_prose():
    group, _ = read(vcalendar(vevent()) + "COMMENT: Sent from home\r\nNOTE: prose\r\n")
    assert group["iCalendar"]["properties"] == [["comment", {}, "text", " Sent from home"]]


@pytest.mark.parametrize(("given", "name"), [(r"Lee\, Jo", "Lee, Jo"), (r'"a\, b"', r"a\, b")])
def test_a_backslash_escapes_a_comma_only_in_an_unquoted_parameter(given, name):
    group, _ = read(vevent(f"ATTENDEE;CN={given}:mailto:a@example.com"))
    for found in (group["entries"][0], entry(write(group))):
        assert [each["name"] for each in found["participants"].values()] == [name]
