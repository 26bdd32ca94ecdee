from datetime import UTC, date, timedelta

import pytest

import jscalendar as jsc
from tests.builders import utc, vcalendar, vevent
from tests.syntax.vcalendar.support import item, load, starts, text_of

START = "DTSTART:20270705T100000"
NEW_YORK = "TZ:-05", "DAYLIGHT:TRUE;-04;20270314T020000;20271107T020000;EST;EDT"


def in_utc(calendar):
    return [f"{each.astimezone(UTC):%m-%d %H:%M}" for each in starts(calendar)]


def firings(calendar):
    return [each.when for each in jsc.Timeline(calendar).alerts(date(2027, 1, 1), date(2028, 1, 1))]


def test_the_conversion_is_reported_and_strict_reading_refuses_it():
    with pytest.raises(jsc.Error, match=r"line 1: this is vCalendar 1\.0"):
        jsc.loads(text_of(START), strict=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_result_is_icalendar_2(encoding):
    text = jsc.convert(text_of(START).encode(encoding), "ical", on_problem=lambda problem: None)
    assert "VERSION:2.0" in text


@pytest.mark.parametrize(
    ("head", "start", "instant"),
    [
        (["TZ:+05:30"], "20270705T100000", "07-05 04:30"),
        (["TZ:-05", "DAYLIGHT:FALSE"], "2027-07-05T10:00:00", "07-05 15:00"),
        (NEW_YORK, "20270705T100000", "07-05 14:00"),
        (NEW_YORK, "20270105T100000", "01-05 15:00"),
        (NEW_YORK, "20271205T100000", "12-05 15:00"),
        (NEW_YORK, "20270705T100000Z", "07-05 10:00"),
        (NEW_YORK[1:], "20270105T100000", "01-05 15:00"),
        (["TZ:-05", NEW_YORK[1].replace("-04", "-06")], "20270705T100000", "07-05 14:00"),
        (
            ["TZ:+10", "DAYLIGHT:TRUE;+11;20271002T160000Z;20270403T160000Z"],
            "20270105T120000",
            "01-05 01:00",
        ),
    ],
)
def test_a_local_time_is_in_the_zone_of_tz_and_daylight(head, start, instant):
    assert in_utc(load(f"DTSTART:{start}", head=head)[0]) == [instant]


def test_without_tz_a_local_time_floats():
    assert item(START).time_zone is None


def test_a_tz_that_is_no_offset_is_reported():
    calendar, (said,) = load(START, head=["TZ:home"])
    assert (calendar.entries[0].time_zone, "no offset" in said) == (None, True)


def test_an_events_own_tz_comes_first():
    assert in_utc(load(START, "TZ:+02", head=NEW_YORK)[0]) == ["07-05 08:00"]


def test_a_series_in_utc_keeps_its_weekday_and_hour_at_home():
    lines = "DTSTART:20270302T020000Z", "RRULE:W1 MO 20270323T010000Z", "EXDATE:20270316T010000Z"
    assert in_utc(load(*lines, head=NEW_YORK)[0]) == ["03-02 02:00", "03-09 02:00", "03-23 01:00"]


def test_an_end_date_in_utc_holds_beside_a_tzid():
    lines = "DTSTART;TZID=Asia/Tokyo:20270705T100000", "RRULE:D1 20270706T010000Z"
    assert in_utc(load(*lines)[0]) == ["07-05 01:00", "07-06 01:00"]


def test_stamps_in_local_time_become_utc():
    event = item(START, "DCREATED:20270101T100000", head=NEW_YORK)
    assert event.created == utc("2027-01-01T15:00")


def test_an_alarm_fires_for_each_occurrence():
    calendar, _ = load(START, "RRULE:W1 #2", "DALARM:20270705T134500Z;;;Go", head=NEW_YORK)
    assert firings(calendar) == [utc("2027-07-05T13:45"), utc("2027-07-12T13:45")]


def test_each_kind_of_alarm_becomes_a_valarm():
    lines = [
        "AALARM;WAVE;URL:20270705T095500; ; ; file:///taps.wav",
        "DALARM:20270704T080000;PT5M;2;Pay\\; now",
        "MALARM:20270705T100000;;;ann@example.com;The cheque",
        "PALARM;VALUE=URL:20270705T090000;;;file:///run.exe",
        "AALARM:;;;",
    ]
    text = jsc.convert(text_of(START, *lines), "ical", on_problem=lambda problem: None)
    assert [
        alarm.split()[:-1]
        for alarm in text.replace("END:VEVENT\r\nEND:VCALENDAR", "").split("BEGIN:VALARM")[1:]
    ] == [
        ["ACTION:AUDIO", "TRIGGER:-PT5M", "ATTACH;FMTTYPE=audio/wav:file:///taps.wav"],
        [
            "ACTION:DISPLAY",
            "TRIGGER:-PT26H",
            "DURATION:PT5M",
            "REPEAT:2",
            "DESCRIPTION:Pay\\;",
            "now",
        ],
        "ACTION:EMAIL TRIGGER:PT0S ATTENDEE:mailto:ann@example.com SUMMARY:The cheque DESCRIPTION:The cheque".split(),  # noqa: E501, SIM905
    ]
    assert "X-VCALENDAR-PALARM" in text


def test_the_alarm_of_a_task_counts_from_its_due_time():
    calendar, _ = load("DUE:20270705T100000Z", "DALARM:20270705T090000Z", kind="VTODO")
    assert firings(calendar) == [utc("2027-07-05T09:00")]


def test_an_alarm_in_utc_on_a_floating_event_is_absolute():
    (alert,) = item(START, "DALARM:20270705T090000Z").alerts.values()
    assert alert.trigger.when == utc("2027-07-05T09:00")


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("DESCRIPTION:to be completed\r\n for the proof", "to be completed for the proof"),
        ("DESCRIPTION:a long \r\n line", "a long line"),
        ("DESCRIPTION:" + "a" * 63 + "\r\n b", "a" * 63 + "b"),
        ("DESCRIPTION;QUOTED-PRINTABLE:Girl=\r\n Scout=0D=0A=\r\nto=\r\nday", "Girl Scout\ntoday"),
        ("DESCRIPTION;CHARSET=ISO-8859-7;ENCODING=QUOTED-PRINTABLE:=E1", "α"),
        ("DESCRIPTION;BASE64:SGk=", "Hi"),
        ("DESCRIPTION;8BIT:C:\\new, a\\;b", "C:\\new, a;b"),
        ("DESCRIPTION:a\\nb\\, c", "a\nb, c"),
    ],
)
def test_a_text_is_unfolded_and_decoded(line, text):
    calendar, said = load(START, line)
    assert (calendar.entries[0].description, said) == (text, [])


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        ("CATEGORIES:PHONE CALL;Smith, J.", "keywords", {"PHONE CALL", "Smith, J."}),
        ("TRANSP:0", "free_busy_status", "busy"),
        ("TRANSP:2", "free_busy_status", "free"),
        ("STATUS:DECLINED", "status", "cancelled"),
        ("STATUS:NEEDS ACTION", "status", "confirmed"),
        ("PRIORITY:12", "priority", 9),
        ("CLASS:PRIVATE", "privacy", "private"),
        ("CLASS;BASE64:!", "privacy", "private"),
        ("DTEND:20270705T240000", "duration", jsc.Duration(timedelta(hours=14))),
    ],
)
def test_a_property_has_the_meaning_of_its_counterpart(line, field, value):
    assert getattr(item(START, line), field) == value


@pytest.mark.parametrize(
    ("word", "progress"), [("NEEDS ACTION", "needs-action"), ("COMPLETED", "completed")]
)
def test_the_status_of_a_task_is_its_progress(word, progress):
    assert item(f"STATUS:{word}", kind="VTODO").progress == progress


def test_attendees_have_names_roles_and_answers():
    event = item(
        START,
        "ATTENDEE;ROLE=OWNER;STATUS=CONFIRMED:Jo Lee <jo@example.com>",
        "ATTENDEE;RSVP=YES;EXPECT=REQUEST;STATUS=NEEDS ACTION:al@example.com",
    )
    jo, al = sorted(event.participants.values(), key=lambda person: not person.name)
    assert (jo.name, jo.participation_status, "owner" in jo.roles) == ("Jo Lee", "accepted", True)
    assert (al.send_to, al.expect_reply) == ({"imip": "mailto:al@example.com"}, True)
    assert "optional" in al.roles


def test_an_attachment_may_lie_in_the_same_mail():
    (link,) = item(START, "ATTACH;VALUE=CONTENT-ID:<a@example.com>").links.values()
    assert link.href == "cid:a@example.com"


def test_an_event_with_only_an_end_takes_no_time():
    event = item("DTEND:20270705T100000", kind="EVENT")
    assert (event.start.hour, event.duration) == (10, jsc.Duration("PT0S"))


def test_icalendar_in_the_same_file_stays_icalendar():
    text = text_of(START, "TRANSP:1") + vcalendar(vevent("CATEGORIES:a;b", uid="new"))
    old, new = jsc.loads(text, on_problem=lambda problem: None).entries
    assert (old.free_busy_status, new.keywords) == ("free", {"a;b"})


def test_the_result_is_jcal_that_needs_no_repair():
    lines = START, "RRULE;QUOTED-PRINTABLE:W1=20#3", "PALARM;VALUE=URL:;;;file:///run"
    jcal = jsc.convert(text_of(*lines), "jcal", on_problem=lambda problem: None)
    assert jsc.convert(jcal, "jcal", strict=True) == jcal
    assert '{"freq":"WEEKLY","count":3}' in jcal
