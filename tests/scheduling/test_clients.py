"""Messages in the shapes that Google Calendar, Outlook and Apple's Calendar give them."""

from email.message import EmailMessage

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import component, vcalendar
from tests.scheduling.support import (
    ADA,
    BOB,
    answers,
    attendees,
    checked,
    components,
    invited,
    main,
    person,
    reply,
    starts,
    weekly,
)

ALARM = component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:REMINDER", "TRIGGER:-PT15M")
WINDOWS = "TZID=W. Europe Standard Time"


def mail(sender, method, *lines, charset="utf-8", attached=False):
    text = vcalendar(f"METHOD:{method}", component("VEVENT", "UID:u", *lines))
    message = EmailMessage()
    message["From"], message["Sender"] = sender, "notifications@example.net"
    message.set_content("An invitation")
    message.add_alternative("<p>An invitation</p>", subtype="html")
    message.add_alternative(text, "calendar", charset, "base64", params={"method": method})
    if attached:
        message.add_attachment(text.encode(), "application", "ics", filename="invite.ics")
    return message.as_bytes()


def take(data, stored, user=BOB, sender=None):
    message = scheduling.read_message(data, sender, on_problem=lambda problem: None)
    return checked(scheduling.receive(message, stored, user=user))


def test_googles_invitation_is_inline_and_attached_and_is_answered_without_its_extras():
    lines = [
        *("DTSTAMP:20260201T100000Z", "DTSTART:20260302T080000Z", "DTEND:20260302T090000Z"),
        f"ORGANIZER;CN=Ada L:mailto:{ADA}",
        f"ATTENDEE;CUTYPE=INDIVIDUAL;PARTSTAT=ACCEPTED;RSVP=TRUE;X-NUM-GUESTS=0:mailto:{ADA}",
        f"ATTENDEE;CUTYPE=INDIVIDUAL;ROLE=REQ-PARTICIPANT;CN={BOB};X-NUM-GUESTS=0:mailto:{BOB}",
        *("X-GOOGLE-CONFERENCE:https://meet.example.com/a", "LOCATION:", "SUMMARY:Sync", ALARM),
    ]
    stored = take(mail(f"Ada L <{ADA}>", "REQUEST", *lines, attached=True), None).item
    assert (stored.title, stored.alerts) == ("Sync", {})
    (message,) = reply(stored, "accepted").messages
    assert "X-" not in message.to_ical()
    assert list(attendees(components(message)[0])) == ["bob"]


def test_googles_reply_has_its_comment_in_a_parameter():
    stored, _ = invited(weekly())
    line = f'ATTENDEE;PARTSTAT=TENTATIVE;X-RESPONSE-COMMENT="May be late":mailto:{BOB}'
    lines = "DTSTAMP:20260201T100000Z", "ORGANIZER:mailto:unknownorganizer@example.net", line
    stored = take(mail(BOB, "REPLY", *lines, attached=True), stored, ADA).item
    assert (answers(stored), person(stored, BOB).participation_comment) == ("tttt", "May be late")


def test_outlook_sends_the_series_and_each_exception_apart():
    def outlook(method, day, sequence, *lines):
        people = f"ORGANIZER;CN=Ada:MAILTO:{ADA}", "ATTENDEE;RSVP=TRUE:MAILTO:Bob@Example.com"
        age = f"DTSTAMP:202602{day:02}T100000Z", f"SEQUENCE:{sequence}"
        extra = "PRIORITY:5", "X-MICROSOFT-CDO-BUSYSTATUS:TENTATIVE", ALARM
        return mail(
            '"L, Ada" <Ada@Example.com>', method, *people, *age, *lines, *extra, charset="cp1252"
        )

    series = f"DTSTART;{WINDOWS}:20260302T090000", "RRULE:FREQ=WEEKLY;COUNT=4;BYDAY=MO;WKST=SU"
    second = f"RECURRENCE-ID;{WINDOWS}:20260309T000000", f"DTSTART;{WINDOWS}:20260309T110000"
    stored = None
    for data in (
        outlook("REQUEST", 1, 0, *series, "SUMMARY:Old"),
        outlook("REQUEST", 2, 1, *second),
        outlook("CANCEL", 3, 1, f"RECURRENCE-ID;{WINDOWS}:20260316T090000", "STATUS:CANCELLED"),
        outlook("REQUEST", 4, 0, *series, "SUMMARY;LANGUAGE=de-DE:Größe"),
    ):
        stored = take(data, stored).item
    assert (stored.title, starts(stored)) == ("Größe", ["02 09:00", "09 11:00", "23 09:00"])
    (message,) = reply(stored, "accepted", occurrence="2026-03-09T09:00").messages
    assert (main(message, "sequence"), message.to_email()["To"]) == (1, f"Ada <{ADA}>")


def test_outlooks_reply_has_no_organizer():
    lines = "DTSTAMP:20260201T100000Z", "ATTENDEE;PARTSTAT=DECLINED:MAILTO:Bob@Example.com"
    assert answers(take(mail(BOB, "REPLY", *lines), weekly(), ADA).item) == "dddd"


def test_apple_sends_from_its_own_address_and_takes_replies_at_another():
    relay = "mailto:2_token@imip.example.net"
    lines = [
        *("DTSTAMP:20260201T100000Z", "DTSTART;VALUE=DATE:20260302", "SUMMARY:Trip"),
        f"ORGANIZER;CN=Ada;EMAIL={ADA}:{relay}",
        f"ATTENDEE;CN=Ada;PARTSTAT=ACCEPTED;ROLE=CHAIR;EMAIL={ADA}:/a1b2/principal/",
        f"ATTENDEE;RSVP=TRUE;EMAIL={BOB}:urn:uuid:5c1f0b5e-0000-4000-8000-000000000001",
    ]
    data = mail("Ada <noreply@example.net>", "REQUEST", *lines)
    assert not take(data, None).applied
    stored = take(data, None, sender=relay).item
    (message,) = reply(stored, "accepted").messages
    answer = message.to_email()
    assert (answer["From"], answer["To"]) == (BOB, "Ada <2_token@imip.example.net>")
    assert jsc.validate(stored) == []
