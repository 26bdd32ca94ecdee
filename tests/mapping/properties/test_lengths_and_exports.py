"""Wrong lengths and rules are repaired, and what is written is what clients take."""

import copy
import pickle
from datetime import timedelta

import pytest

import jscalendar as jsc
from tests import builders as b
from tests.builders import component, event, utc, vcalendar, vevent, vtimezone, vtodo
from tests.mapping.support import entry, lines, occurrences, read, starts, write

ALL_DAY = "DTSTART;VALUE=DATE:20260302"
OUTLOOK = "X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"
EMAIL = "ACTION:EMAIL", "SUMMARY:S", "DESCRIPTION:D", "ATTENDEE:mailto:me@example.com"


def repaired(*parts):
    """The one entry of a calendar that needs one repair, which `strict` refuses."""
    group, messages = read(*parts)
    assert len(messages) == 1
    with pytest.raises(jsc.Error):
        jsc.loads(vcalendar(*parts), strict=True)
    (only,) = group["entries"]
    assert occurrences(read(write(group))[0]) == occurrences(group)
    return only


def named(document, *names):
    return [line for line in lines(write(document)) if line.startswith(names)]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (b.DTSTART, "DTEND;TZID=Europe/Berlin:20260302T000000"),
        (b.DTSTART, "DTEND;TZID=Asia/Tokyo:20260302T100000"),
        ("DTSTART:20260302T090000", "DTEND:19700101T000000"),
        (ALL_DAY, "DTEND;VALUE=DATE:20260301"),
    ],
)
def test_an_end_before_the_start_keeps_the_start_and_is_set_aside(start, end):
    found = repaired(vevent(start, end))
    assert (found["start"][:10], jsc.from_dict(found).duration) == ("2026-03-02", timedelta(0))
    assert end in lines(write(found))


def test_an_override_that_ends_before_it_starts_does_not_inherit_a_length():
    series = vevent("DURATION:PT1H", "RRULE:FREQ=DAILY;COUNT=2")
    times = "RECURRENCE-ID:20260303T080000Z", "DTSTART:20260303T120000Z", "DTEND:20260303T000000Z"
    assert occurrences(repaired(series, vevent(*times)))[1][:2] == ("03-03T12:00", "03-03T12:00")


@pytest.mark.parametrize(
    ("given", "duration"),
    [
        ([ALL_DAY, "DTEND;VALUE=DATE:20260302"], "P1D"),
        ([ALL_DAY, "DTEND:20260302T000000"], "P1D"),
        ([ALL_DAY, "DTEND;VALUE=DATE:20260302", "DURATION:P3D"], "P3D"),
        (["DTSTART:20260302T000000", "DTEND:20260302T000000", OUTLOOK], "P1D"),
    ],
)
def test_an_all_day_event_that_ends_where_it_starts_lasts_that_day(given, duration):
    assert repaired(vevent(*given))["duration"] == duration


@pytest.mark.parametrize(("kind", "name"), [(vevent, "DTEND"), (vtodo, "DUE")])
def test_a_zone_that_only_the_end_has_is_that_of_the_item(kind, name):
    found = repaired(kind("DTSTART:20260302T090000", f"{name};TZID=Asia/Tokyo:20260302T100000"))
    assert occurrences(found) == [("03-02T00:00", "03-02T01:00", "")]


@pytest.mark.parametrize(
    ("frequency", "until", "head"),
    [
        ("WEEKLY", "20260315T230000Z", []),
        ("DAILY", "20260315T183000Z", []),
        ("DAILY", "20260315T130000Z", []),
        ("WEEKLY", "20260315T110000Z", []),
        ("DAILY", "20260315T110000Z", ["X-WR-TIMEZONE:Pacific/Auckland"]),
        ("DAILY", "20260315T120000Z", [vtimezone("Isle", "+1200")]),
    ],
)
def test_an_all_day_series_keeps_the_day_whose_midnight_until_gives_in_utc(frequency, until, head):
    found = repaired(*head, vevent(ALL_DAY, f"RRULE:FREQ={frequency};UNTIL={until}"))
    assert starts(found)[-1] == "03-16T00:00"


@pytest.mark.parametrize("time", ["000000Z", "050000Z", "100000Z", "120000Z", "235959Z", "230000"])
def test_any_other_until_ends_an_all_day_series_on_its_own_day(time):
    found = entry(vevent(ALL_DAY, f"RRULE:FREQ=DAILY;UNTIL=20260315T{time}"))
    assert starts(found)[-1] == "03-15T00:00"


@pytest.mark.parametrize(
    ("start", "given", "meant"),
    [
        (b.DTSTART, "MONTHLY;BYMONTHDAY=2,32", "MONTHLY;BYMONTHDAY=2"),
        (b.DTSTART, "MONTHLY;BYMONTHDAY=0,2", "MONTHLY;BYMONTHDAY=2"),
        (b.DTSTART, "YEARLY;BYMONTH=3,13", "YEARLY;BYMONTH=3"),
        (b.DTSTART, "MONTHLY;BYDAY=1MO,99TU", "MONTHLY;BYDAY=1MO"),
        (b.DTSTART, "DAILY;BYHOUR=9,25", "DAILY;BYHOUR=9"),
        (ALL_DAY, "DAILY;BYHOUR=25", "DAILY"),
    ],
)
def test_a_value_that_matches_nothing_does_not_cost_the_rule(start, given, meant):
    wanted = entry(vevent(start, f"RRULE:FREQ={meant}"))
    assert repaired(vevent(start, f"RRULE:FREQ={given}")) == wanted


@pytest.mark.parametrize("members", [{}, {"timeZone": None}, {"duration": "PT0S"}])
def test_a_timed_event_without_a_length_is_written_with_an_end(members):
    assert named(event(**members), "DTEND", "DURATION", "JSPROP") == ["DURATION:PT0S"]


def test_an_override_without_a_length_is_written_with_an_end():
    patches = {"2026-03-03T09:00:00": {"duration": None}}
    series = event(duration="PT1H", recurrenceRules=[b.rule(count=2)], recurrenceOverrides=patches)
    assert len(named(series, "DTEND", "DURATION")) == 2
    assert entry(write(series)) == series


@pytest.mark.parametrize(
    "members", [{"duration": "P1D"}, {"duration": "PT24H", "timeZone": None}, {}]
)
def test_an_all_day_event_that_needs_a_time_is_marked_for_outlook(members):
    holiday = event(start="2026-03-02T00:00:00", showWithoutTime=True, **members)
    assert named(holiday, "X-MICROSOFT") == [OUTLOOK]
    assert jsc.from_dict(entry(write(holiday))) == jsc.from_dict(holiday)


def test_outlooks_own_mark_is_written_once_and_follows_an_edit():
    found = entry(vevent("DTSTART;TZID=Europe/Berlin:20260302T000000", "DURATION:P1D", OUTLOOK))
    assert named(found, "X-MICROSOFT") == [OUTLOOK]
    assert entry(write(found)) == found
    assert named({**found, "showWithoutTime": False}, "X-MICROSOFT") == []
    timed = entry(vevent("X-MICROSOFT-CDO-ALLDAYEVENT:FALSE"))
    assert named({**timed, "showWithoutTime": True}, "X-MICROSOFT") == [OUTLOOK]


def test_our_all_day_mark_is_not_carried_after_a_server_has_sorted_the_properties():
    found = entry(vevent("SHOW-WITHOUT-TIME;VALUE=BOOLEAN:TRUE", "SUMMARY:Fair", OUTLOOK))
    assert ("iCalendar" in found, named(found, "X-MICROSOFT")) == (False, [OUTLOOK])


def test_subcomponents_come_in_the_order_of_the_grammar():
    given = [
        component("X-THING"),
        component("VRESOURCE", "UID:r"),
        component("VLOCATION", "UID:l", "NAME:Hall"),
        component("PARTICIPANT", "UID:p", "PARTICIPANT-TYPE:ACTIVE"),
        component("VALARM", "ACTION:NONE", "TRIGGER:PT0S"),
    ]
    assert named(entry(vevent(*given)), "BEGIN")[2:] == [part.split()[0] for part in given[::-1]]


@pytest.mark.parametrize("given", [EMAIL, ("ACTION:AUDIO", "ATTACH:https://example.com/bell")])
def test_an_alarm_that_becomes_a_display_alarm_has_only_a_text(given):
    found = entry(vevent(component("VALARM", "TRIGGER:PT0S", *given)))
    assert set(given) <= set(lines(write(found)))
    found["alerts"]["1"]["action"] = "display"
    assert named(found, "ATTENDEE", "SUMMARY", "ATTACH", "ACTION") == ["ACTION:DISPLAY"]


def test_a_snooze_sends_what_its_alarm_sent_and_does_not_repeat():
    given = "UID:a", "TRIGGER:PT0S", "REPEAT:1", "DURATION:PT1M", *EMAIL
    item = jsc.from_dict(entry(vevent(component("VALARM", *given))))
    item = jsc.snooze(item, "a", timedelta(minutes=5), at=utc("2026-03-02T08:00"))
    found = lines(write(jsc.to_dict(item)))
    assert [found.count(line) for line in (*EMAIL, "REPEAT:1", "UID:a")] == [2, 2, 2, 2, 1, 1]


def test_an_edited_colour_replaces_apples():
    group, _ = read("X-APPLE-CALENDAR-COLOR:#FF0000")
    assert len(named(group, "X-APPLE")) == 1
    assert named({**group, "color": "teal"}, "X-APPLE", "COLOR") == ["COLOR:teal"]


def reply(stamp, answer):
    people = "ORGANIZER:mailto:o@example.com", f"ATTENDEE;PARTSTAT={answer}:mailto:a@example.com"
    stamps = f"DTSTAMP:202601{stamp}T000000Z", "LAST-MODIFIED:20260102T000000Z"
    return vcalendar("METHOD:REPLY", vevent(*stamps, *people))


def test_messages_are_ordered_by_their_dtstamp():
    (found,) = read(reply("09", "DECLINED") + reply("05", "ACCEPTED"))[0]["entries"]
    attendee = next(iter(found["participants"].values()))
    assert attendee["participationStatus"] == "declined"
    assert attendee["scheduleUpdated"] == "2026-01-09T00:00:00Z"


def test_a_reply_keeps_its_dtstamp_without_carriers():
    text = jsc.convert(reply("09", "DECLINED"), "ical", carriers=False, strict=True)
    assert {"DTSTAMP:20260109T000000Z", "LAST-MODIFIED:20260102T000000Z"} <= set(lines(text))


@pytest.mark.parametrize(
    "line",
    [
        r"URL:https://example.com/?at=1\,2",
        r"ATTACH:https://example.com/?at=1\,2",
        r"CONFERENCE;VALUE=URI:tel:+1-555-0100\;ext=1\,2",
        r"CONCEPT:https://example.com/1\,2",
        component("VLOCATION", "UID:l", r"COORDINATES;VALUE=URI:geo:1\,2"),
    ],
)
def test_a_uri_that_is_escaped_like_a_text_is_repaired(line):
    assert "1,2" in "".join(lines(write(repaired(vevent(line)))))


def test_url_and_a_link_of_the_same_relation_keep_their_own_values():
    given = ["LINK;LINKREL=describedby;VALUE=URI:cid:link", "URL:cid:url"]
    for order in (given, given[::-1]):
        assert named(entry(vevent(*order)), "LINK", "URL") == order


def test_a_list_of_roles_gives_each_and_returns_until_it_is_edited():
    found = entry(vevent("ORGANIZER:mailto:o@example.com", "ATTENDEE;ROLE=CHAIR,OWNER:urn:x:a"))
    guest = next(iter(found["participants"].values()))
    assert guest["roles"].keys() == {"attendee", "chair", "owner"}
    assert "CHAIR,OWNER" in named(found, "ATTENDEE")[0]
    guest["roles"] = {"attendee": True}
    assert named(found, "ATTENDEE") == ["ATTENDEE:urn:x:a"]


def test_the_percentage_of_a_participant_is_read_and_follows_an_edit():
    part = component("PARTICIPANT", "UID:p", "PARTICIPANT-TYPE:ACTIVE", "PERCENT-COMPLETE:50")
    found = entry(vtodo(part))
    assert found["participants"]["p"]["percentComplete"] == 50
    found["participants"]["p"]["percentComplete"] = 70
    assert named(found, "PERCENT", "JSPROP") == ["PERCENT-COMPLETE:70"]


def test_a_list_of_roles_that_was_only_carried_is_not_lost():
    found = entry(vevent("ATTENDEE;ROLE=X-A:urn:x:a"))
    (note,) = found["iCalendar"]["convertedProperties"].values()
    note["parameters"]["role"] = "CHAIR,OWNER"
    assert "CHAIR,OWNER" in named(found, "ATTENDEE")[0]


@pytest.mark.parametrize(
    ("line", "field", "default", "wanted"),
    [
        ("PRIORITY:12", "priority", 0, "PRIORITY:0"),
        ("SEQUENCE:-1", "sequence", 0, "SEQUENCE:0"),
        ("STATUS:DRAFT", "status", "confirmed", "STATUS:CONFIRMED"),
        ("TRANSP:SHEER", "free_busy_status", "busy", "TRANSP:OPAQUE"),
        (
            component("VALARM", "ACTION:AUDIO", "TRIGGER:PT0S"),
            "action",
            "display",
            "ACTION:DISPLAY",
        ),
    ],
)
def test_an_assigned_default_beats_a_carried_value_and_a_copy_is_no_edit(
    line, field, default, wanted
):
    item = jsc.from_dict(read(vevent(line))[0]["entries"][0])
    name = wanted.partition(":")[0]
    for same in (copy.copy(item), copy.deepcopy(item), pickle.loads(pickle.dumps(item))):
        assert wanted not in named(jsc.to_dict(same), name)
    setattr(item.alerts.get("1", item), field, default)
    assert named(jsc.to_dict(item), name) == [wanted]


def test_an_assigned_default_is_not_spelled_out_where_nothing_is_carried_for_it():
    item = jsc.from_dict(entry(vevent("PRIORITY:1", "X-A:1")))
    item.priority = 0
    assert "priority" not in jsc.to_dict(item)


def test_an_assigned_name_beats_the_one_that_only_organizer_had():
    found = entry(vevent("ORGANIZER;CN=A.:urn:x:a", "ATTENDEE;CN=Ann:urn:x:a"))
    assert named(found, "ORGANIZER") == ["ORGANIZER;CN=A.:urn:x:a"]
    next(iter(found["participants"].values()))["name"] = "Anne"
    assert named(found, "ORGANIZER") == ["ORGANIZER;CN=Anne:urn:x:a"]


def test_an_assigned_locale_beats_a_language_that_is_no_tag():
    found = entry(vevent("SUMMARY;LANGUAGE=en_US:Hi"))
    assert named(found, "SUMMARY") == ["SUMMARY;LANGUAGE=en_US:Hi"]
    assert named({**found, "locale": "de"}, "SUMMARY", "JSPROP") == ["SUMMARY;LANGUAGE=de:Hi"]


def test_a_midnight_of_new_zealand_in_utc_excludes_the_day_that_it_begins():
    found = entry(vevent(ALL_DAY, "RRULE:FREQ=WEEKLY;COUNT=2", "EXDATE:20260308T110000Z"))
    assert starts(found) == ["03-02T00:00"]


def after_trips(text):
    calendar = jsc.loads(text, on_problem=[].append)
    dumped = [jsc.dumps(calendar, form) for form in ("jscalendar", "ical", "jscalendar2")]
    return [calendar, *(jsc.loads(each, on_problem=[].append) for each in dumped)]


def found_at(calendar, *times):
    timeline = jsc.Timeline(calendar, "Europe/Berlin")
    return [len(list(timeline.between(b.at(f"{time}:00"), b.at(f"{time}:30")))) for time in times]


def test_an_all_day_event_of_outlook_without_an_end_lasts_that_day():
    for calendar in after_trips(vcalendar(vevent("DTSTART:20260302T000000", OUTLOOK))):
        assert calendar.entries[0].duration == jsc.Duration("P1D")


def test_an_all_day_series_of_outlook_keeps_its_last_day():
    rule = "RRULE:FREQ=WEEKLY;UNTIL=20260315T230000Z"
    for calendar in after_trips(vcalendar(vevent("DTSTART:20260302T000000", OUTLOOK, rule))):
        assert [each.start.day for each in jsc.Timeline(calendar)] == [2, 9, 16]


@pytest.mark.parametrize("rule", [[], ["RRULE:FREQ=WEEKLY"]])
@pytest.mark.parametrize("day", ["01", "02"])
def test_a_task_with_a_time_to_start_is_due_all_its_day(day, rule):
    start = f"DTSTART;TZID=Europe/Berlin:202603{day}T100000"
    for calendar in after_trips(vcalendar(vtodo(start, "DUE;VALUE=DATE:20260302", *rule))):
        assert found_at(calendar, "2026-03-02T23", "2026-03-03T00") == [1, 0]
        assert calendar.entries[0].due == b.at("2026-03-02")
        assert not list(jsc.Timeline(calendar, "Europe/Berlin").overdue(b.at("2026-03-02T18:00")))


def test_a_task_that_is_due_at_midnight_is_over_then():
    text = vcalendar(vtodo("DTSTART:20260301T100000", "DUE:20260302T000000"))
    assert found_at(jsc.loads(text), "2026-03-01T23", "2026-03-02T09") == [1, 0]


@pytest.mark.parametrize("end", ["DURATION:P0D", "DTEND;VALUE=DATE:20260301"])
def test_an_all_day_event_without_a_length_is_found_all_that_day(end):
    for calendar in after_trips(vcalendar(vevent(ALL_DAY, end))):
        assert found_at(calendar, "2026-03-02T15", "2026-03-03T00") == [1, 0]
        assert not calendar.entries[0].duration


@pytest.mark.parametrize(
    ("field", "value", "old", "new"),
    [
        ("participation_status", "needs-action", "PARTSTAT=X-AWAY", "PARTSTAT=NEEDS-ACTION"),
        ("expect_reply", False, "RSVP=MAYBE", "RSVP=FALSE"),
        ("schedule_agent", "server", "SCHEDULE-AGENT=X-BOT", "SCHEDULE-AGENT=SERVER"),
    ],
)
def test_an_assigned_default_beats_a_carried_parameter(field, value, old, new):
    (item,) = jsc.loads(vcalendar(vevent(f"ATTENDEE;{old}:mailto:a@example.com"))).entries
    assert f"ATTENDEE;{old}:mailto:a@example.com" in jsc.dumps(item, "ical")
    (person,) = item.participants.values()
    setattr(person, field, value)
    assert f"ATTENDEE;{new}:mailto:a@example.com" in jsc.dumps(item, "ical")
