"""What cannot be converted is reported, and carried under another name."""

import pytest

import jscalendar as jsc
from tests.builders import component
from tests.syntax.vcalendar.support import item, load

START = "DTSTART:20270705T100000"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("DTEND:20270705T110000;20270705T120000", "it needs one time"),
        ("RRULE:D1 20270801 20270901", "it has two end dates"),
        ("DALARM:20270705T090000;PT5M;twice;Wake up", "repeat count is not understood"),
        ("ATTENDEE:Ada", "has no address"),
    ],
)
def test_a_faulty_property_is_carried(line, cause):
    calendar, (message,) = load(START, line)
    assert cause in message
    assert f"X-VCALENDAR-{line.partition(':')[0]}:" in jsc.dumps(calendar, "ical")


def test_a_rule_needs_a_start_that_can_be_read():
    calendar, messages = load("DUE:soon", "RRULE:D1 #3", kind="VTODO")
    assert calendar.entries[0].recurrence_rules == []
    assert any("there is no start for it" in message for message in messages)


@pytest.mark.parametrize(
    ("value", "cause"),
    [("MAYBE", "it needs TRUE"), ("TRUE;-04;15000314T020000;15001107T020000", "out of range")],
)
def test_faulty_daylight_saving_time_is_not_followed(value, cause):
    calendar, (message,) = load(START, head=["TZ:-05", f"DAYLIGHT:{value}"])
    assert cause in message
    assert next(iter(jsc.Timeline(calendar))).start.isoformat() == "2027-07-05T10:00:00-05:00"


def test_an_organizer_wins_over_an_attendee_with_that_role():
    event = item(START, "ORGANIZER:mailto:ada@example.com", "ATTENDEE;ROLE=OWNER:bo@example.com")
    assert event.reply_to == {"imip": "mailto:ada@example.com"}


def test_an_alarm_of_icalendar_is_read_as_such():
    alarm = component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:Go", "TRIGGER:-PT5M")
    assert [str(each.trigger.offset) for each in item(START, alarm).alerts.values()] == ["-PT5M"]


def test_a_sound_in_base64_is_attached_to_its_alarm():
    calendar, _ = load(START, "AALARM;TYPE=WAVE;ENCODING=BASE64:20270705T090000;;;UklGRg==")
    text = jsc.dumps(calendar, "ical").replace("\r\n ", "")
    (line,) = [line for line in text.splitlines() if line.startswith("ATTACH")]
    assert "FMTTYPE=audio/wav" in line
    assert line.endswith(":UklGRg==")
