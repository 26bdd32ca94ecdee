"""Rare forms of iCalendar and JSCalendar: each is read validly, and loses nothing on a trip."""

import pytest

import jscalendar as jsc
from tests import builders as b
from tests.builders import component, event, vevent, vtodo
from tests.mapping.support import entry, lines, read, starts, write

ATTENDEE = "ATTENDEE:mailto:a@example.com"
ADDRESS = "CALENDAR-ADDRESS:mailto:a@example.com"


def alarm(*given):
    return component("VALARM", "ACTION:DISPLAY", *given)


def participant(*given):
    return component("PARTICIPANT", "UID:p", *given)


def zone(*given):
    change = component("STANDARD", "DTSTART:20000101T000000", *given)
    return component("VTIMEZONE", "TZID:Isle", change)


OFFSETS = "TZOFFSETFROM:+0200", "TZOFFSETTO:+0100"
ON_ISLE = vevent("DTSTART;TZID=Isle:20260302T090000")


@pytest.mark.parametrize(
    ("parts", "cause", "line"),
    [
        (["X-JSCALENDAR-ENTRY;X-INDEX=0:{"], "does not hold an entry", "X-JSCALENDAR-ENTRY"),
        ([vevent("PRIORITY:1", "PRIORITY:2")], "only once", "PRIORITY:2"),
        ([vevent("DTEND;VALUE=TEXT:soon")], "not a date", "soon"),
        ([vevent("DURATION:PT1H", "DTEND:20260301T000000Z")], "contradicts", "20260301T000000Z"),
        ([vevent("SUMMARY:One", "SUMMARY:Two")], "only once", "SUMMARY:Two"),
        ([vevent("URL:https://a.example/", "URL:https://b.example/")], "only once", "b.example"),
        ([vevent("ORGANIZER;VALUE=INTEGER:4711")], "no valid form", "4711"),
        ([vevent("ATTENDEE:Ann")], "not a URI", "ATTENDEE:Ann"),
        ([vevent("CONFERENCE;VALUE=URI:Hall")], "not a URI", ":Hall"),
        ([vevent("RRULE:FREQ=YEARLY;BYMONTH=13")], "BYMONTH", "BYMONTH=13"),
        ([vevent("RRULE:FREQ=YEARLY;RSCALE=A--B")], "RSCALE", "A--B"),
        ([vevent("RRULE:FREQ=MONTHLY;RSCALE=HEBREW;BYMONTHDAY=62")], "followed", "BYMONTHDAY=62"),
        ([vevent("RDATE;VALUE=PERIOD:20260401T100000Z/20260301T100000Z")], "length", "20260401"),
        ([vevent(alarm("TRIGGER;VALUE=TEXT:soon"))], "no usable TRIGGER", "soon"),
        ([vevent(alarm())], "no usable TRIGGER", "X-SET-ASIDE-VALARM"),
        ([vevent('JSPROP;JSPTR="links/a/title":"x"')], "the change wins", "UID:u"),
        ([vtodo("ESTIMATED-DURATION:PT1H", "ESTIMATED-DURATION:PT2H")], "only once", "PT2H"),
        ([vtodo("ESTIMATED-DURATION;VALUE=DURATION:-PT1H")], "no valid form", "-PT1H"),
        ([vtodo("DUE:20260302T090000Z", "DURATION:PT3H")], "beside DUE", "PT3H"),
        ([zone(*OFFSETS, *["RRULE:FREQ=YEARLY"] * 2), ON_ISLE], "only one", "FREQ=YEARLY"),
        ([zone("TZOFFSETFROM:+0100")], "needs TZOFFSETTO", "TZOFFSETFROM"),
        ([b.vtimezone("Isle", "+0100"), b.vtimezone("Isle", "+0230")], "twice", "+0230"),
        ([b.vtimezone("", "+0230")], "no TZID", "+0230"),
    ],
)
def test_what_cannot_be_used_is_reported_and_written_back(parts, cause, line):
    group, messages = read(*parts)
    assert any(cause in message for message in messages)
    assert line in write(group).replace("\r\n ", "")


@pytest.mark.parametrize(
    "line",
    [
        "ATTACH;VALUE=FLOAT:1.5",
        "LOCATION;X-ROOM=4:",
        "RELATED-TO;RELTYPE=DEPENDS-ON:d",
        "STYLED-DESCRIPTION;VALUE=URI:https://example.com/d",
        "LINK;LINKREL=next;VALUE=UID:other",
    ],
)
def test_a_property_without_a_member_is_carried_without_a_report(line):
    found = entry(vevent(line))
    assert len(found["iCalendar"]["properties"]) == 1
    assert line in lines(write(found))


@pytest.mark.parametrize(
    ("part", "line"),
    [
        (vevent(alarm("TRIGGER:PT0S", "RELATED-TO:nobody")), "RELATED-TO:nobody"),
        (vevent(alarm("TRIGGER;X-A=1:PT0S")), "TRIGGER;X-A=1:PT0S"),
        (vevent("REQUEST-STATUS:2.0;Fine", "REQUEST-STATUS:3.1;Bad"), "REQUEST-STATUS:3.1;Bad"),
        (vevent(component("VLOCATION", "UID:l", "GEO:95;0")), "GEO:95;0"),
        (vevent("IMAGE;VALUE=URI;DISPLAY=BADGE,THUMBNAIL:cid:a"), "DISPLAY=BADGE,THUMBNAIL"),
        (vevent(participant("PARTICIPANT-TYPE:BOOKING-CONTACT")), "BOOKING-CONTACT"),
        (vevent("ATTENDEE;CN=Ann:mailto:a@example.com", participant(ADDRESS, "SUMMARY:Bo")), ":Bo"),
        (vevent(ATTENDEE, participant(ADDRESS, "PARTICIPANT-TYPE:CONTACT")), "TYPE:CONTACT"),
        (vevent("SHOW-WITHOUT-TIME;VALUE=BOOLEAN:FALSE"), "FALSE"),
        (vtodo("STATUS:IN-PROCESS", "COMPLETED:20260101T000000Z"), "COMPLETED:20260101T000000Z"),
    ],
)
def test_a_rare_detail_returns(part, line):
    assert line in write(entry(part)).replace("\r\n ", "").replace(".0;0.0", ";0")


def test_a_calendar_keeps_a_name_for_each_language():
    names = {"NAME;LANGUAGE=de:Eins", "NAME;LANGUAGE=en:One"}
    assert names <= set(lines(write(read(*names)[0])))


@pytest.mark.parametrize(
    ("fraction", "duration"), [("PT1.5S", "PT1.5S"), ("PT9.5S", "PT1S"), ("soon", "PT1S")]
)
def test_the_fraction_of_a_duration_counts_only_if_it_fits(fraction, duration):
    assert entry(vevent(f"DURATION;FRACTIONAL={fraction}:PT1S"))["duration"] == duration


@pytest.mark.parametrize("fraction", ["soon", "20261302T090000.5"])
def test_a_fraction_that_is_no_time_is_ignored(fraction):
    assert entry(vevent(f"DTSTART;FRACTIONAL={fraction}:20260302T090000"))["start"] == b.START


def test_the_local_until_of_a_zone_rule_is_stored_in_utc():
    found = entry(zone(*OFFSETS, "RRULE:FREQ=YEARLY;UNTIL=20100101T000000"), ON_ISLE)
    (rule,) = found["timeZones"]["/Isle"]["standard"][0]["recurrenceRules"]
    assert rule["until"] == "2009-12-31T22:00:00"


def test_a_change_of_the_clocks_in_utc_is_stored_as_a_local_time():
    found = entry(zone(*OFFSETS, "RDATE:20100101T000000Z"), ON_ISLE)
    changes = found["timeZones"]["/Isle"]["standard"][0]["recurrenceOverrides"]
    assert list(changes) == ["2010-01-01T02:00:00"]


def test_a_date_in_exdate_says_when_it_cannot_exclude_every_second():
    _, messages = read(vevent("RRULE:FREQ=SECONDLY", "EXDATE;VALUE=DATE:20260303"))
    assert messages == ["EXDATE is a date; excluding only its first 2000 occurrences"]


def test_an_until_at_the_end_of_time_is_no_overflow():
    start, rule = "DTSTART;TZID=Asia/Tokyo:20260302T090000", "FREQ=DAILY;UNTIL=99991231T235959Z"
    assert len(starts(entry(vevent(start, f"RRULE:{rule}")))) == 20


@pytest.mark.parametrize(
    "members",
    [
        {"links": {"a": b.link("data:text/plain;base64,YQ", contentType="text/plain")}},
        {"links": {"a": b.link(rel="https://example.com/relation")}},
        {"locations": {"a": b.location(coordinates="geo:1,2;crs=moon")}},
        {"participants": {"a": b.participant(roles="contact", name="Desk")}},
        {"excluded": True},
        {"recurrenceIdTimeZone": None},
    ],
)
def test_a_rare_member_returns(members):
    assert jsc.from_dict(entry(write(event(**members)))) == jsc.from_dict(event(**members))


def test_an_entry_of_an_unknown_type_is_reported_when_there_are_no_carriers():
    problems = []
    group = jsc.from_dict(b.group({"@type": "example.com:Note"}))
    jsc.dumps(group, "ical", carriers=False, on_problem=problems.append)
    assert [problem.pointer for problem in problems] == ["/entries/0"]


def test_the_method_of_a_journal_does_not_turn_a_new_event_into_a_message():
    group, _ = read("METHOD:REQUEST", component("VJOURNAL", "UID:j"))
    assert "method" not in entry(write({**group, "entries": [event()]}))
