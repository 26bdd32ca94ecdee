"""The iCalendar and the mail of a message."""

import email
import email.policy
import pickle
import re
from collections import Counter

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import location, participant, rule
from tests.scheduling import samples
from tests.scheduling.support import (
    ADA,
    BOB,
    DAN,
    THIRD,
    answers,
    attendees,
    components,
    deliver,
    invited,
    main,
    overridden,
    patched,
    plan,
    reply,
    single,
    starts,
    to,
    value,
    weekly,
)

# From the tables of RFC 5546, 3.2 and 3.4.
ALWAYS = {"uid", "dtstamp", "organizer", "attendee"}
REQUIRED = {"request": {"dtstart", "summary"}, "cancel": {"sequence"}, "reply": set()}
STATUSES = {
    "request": {None, "TENTATIVE", "CONFIRMED", "COMPLETED", "NEEDS-ACTION", "IN-PROCESS"},
    "cancel": {None, "CANCELLED"},
    "reply": {None},
}


def test_every_message_fits_the_tables_and_is_plain():
    seen = Counter()
    for name, message in samples.messages():
        text, method = message.to_ical(), message.method
        assert f"METHOD:{method.upper()}\r\n" in text
        assert not re.search("JSPROP|JSPATCH|JSID|VALARM|OWNER", text), name
        assert method == "reply" or "REQUEST-STATUS" not in text, name
        zones = re.findall(r"^TZID:(.*)\r", text, re.MULTILINE)
        assert set(re.findall(r";TZID=([^:;]*)", text)) == set(zones), name
        assert method == "request" or len(zones) <= 1, name
        for component in components(message):
            counts = Counter(prop[0] for prop in component[1])
            is_assignment = (component[0], method) == ("vtodo", "request")
            assert {*ALWAYS, *REQUIRED[method], *["priority"] * is_assignment} <= {*counts}, name
            assert {key for key in counts if counts[key] > 1} <= {"attendee", "exdate"}, name
            assert value(component, "status") in STATUSES[method], name
            listed = attendees(component)
            if method == "reply":
                assert len(listed) == (2 if "delegation" in name else 1), name
            if method == "request":
                assert all(listed[n].get("rsvp") == "TRUE" for n in listed.keys() - {"ada"}), name
            seen[method, component[0]] += 1
    assert len(seen) == 6


@pytest.mark.parametrize(("name", "item"), list(samples.items()))
def test_an_attendee_stores_the_times_that_the_organizer_has(name, item):
    stored, theirs = invited(item)
    assert (starts(theirs), theirs.start, theirs.title) == (
        starts(stored),
        stored.start,
        item.title,
    )


def test_an_occurrence_of_an_all_day_series_is_named_by_its_date():
    item = dict(samples.items())["all-day"]
    stored, theirs = invited(item, DAN)
    for message in to(plan(None, item), DAN), to(reply(theirs, "accepted", DAN), ADA):
        assert "RECURRENCE-ID;VALUE=DATE:20260309" in message.to_ical()
    assert answers(deliver(message, stored).item, DAN) == "-a--"


@pytest.mark.parametrize(
    ("members", "name", "expected"),
    [
        ({}, "location", samples.LINK),
        ({"locations": {"1": location()}}, "description", samples.LINK),
        (
            {"locations": {"1": location()}, "description": "Hi"},
            "description",
            f"Hi\n\n{samples.LINK}",
        ),
        ({"description": f"At {samples.LINK}"}, "location", None),
        (
            {
                "locations": {"1": location()},
                "description": "<b>Hi</b>",
                "descriptionContentType": "text/html",
            },
            "description",
            f"Hi\n{samples.LINK}",
        ),
    ],
)
def test_a_meeting_link_is_also_where_exchange_looks(members, name, expected):
    message = to(plan(None, single(**samples.ONLINE, **members)), BOB)
    assert main(message, "conference") == samples.LINK
    assert main(message, name) == expected


def parsed(message):
    return email.message_from_bytes(message.to_email().as_bytes(), policy=email.policy.default)


def test_the_calendar_is_an_inline_alternative_after_a_readable_text():
    item = weekly(title="Größe", locations={"1": location()}, description="Bring figures")
    message = to(plan(None, overridden(item, THIRD, {"excluded": True})), BOB)
    mail = parsed(message)
    text, calendar = mail.iter_parts()
    assert mail.get_content_type() == "multipart/alternative"
    assert [mail[name] for name in ("From", "To", "Subject")] == [
        f"Ada <{ADA}>",
        BOB,
        "Invitation: Größe",
    ]
    assert mail["Date"] and mail["Message-ID"].endswith("@example.com>")
    assert (calendar.get_content_type(), calendar.is_attachment()) == ("text/calendar", False)
    assert dict(calendar["Content-Type"].params) == {"charset": "utf-8", "method": "REQUEST"}
    assert calendar.get_content() == message.to_ical()
    assert text.get_content().splitlines() == [
        "Invitation: Größe",
        "",
        "When: Monday 2026-03-02 09:00 to 10:00 (Europe/Berlin)",
        "Where: Hall",
        f"Repeats: {jsc.describe_rule(item.recurrence_rules[0])}",
        "Except: Monday 2026-03-16 09:00",
        "Organizer: Ada",
        "",
        "Bring figures",
    ]


def test_the_mail_of_every_message_says_its_method_and_is_seven_bit():
    subjects = set()
    for _, message in samples.messages():
        assert message.to_email().as_bytes().isascii()
        mail = parsed(message)
        assert mail.get_payload(1).get_param("method") == message.method.upper()
        subjects.add(mail["Subject"].partition(":")[0])
    assert {"Invitation", "Cancelled", "Accepted", "Declined", "Delegated"} < subjects


def test_the_text_of_a_reply_and_of_a_cancellation_has_time_place_and_rule():
    item = weekly(locations={"1": location()})
    for message in to(reply(item, "accepted"), ADA), to(plan(item, None), BOB):
        text = parsed(message).get_payload(0).get_content()
        assert all(word in text for word in ("2026-03-02 09:00", "Hall", "Repeats"))


@pytest.mark.parametrize(
    "text",
    [
        "a\r\nBcc: eve@example.com\r\n\r\nb",
        "a\u2028Bcc: eve@example.com\x85\x0b\x1c",
        "=?utf-8?q?a=0D=0ABcc:_eve@example.com?=",
        '"a" <eve@example.com>, ' * 3,
        "ä, <eve@example.com> " * 3,
        "x" * 50 + ", <eve@example.com>, " * 5,
    ],
)
def test_a_title_or_a_name_adds_no_header_and_no_recipient(text):
    names = {f"participants/{name}/name": text for name in ("ada", "bob")}
    message = to(plan(None, patched(single(title=text), names)), BOB)
    mail = parsed(message)
    assert set(mail.keys()) == set(parsed(to(plan(None, single()), BOB)).keys())
    assert [one.addr_spec for name in ("From", "To") for one in mail[name].addresses] == [ADA, BOB]
    assert not any(part.get_content_type() == "text/html" for part in mail.walk())
    assert scheduling.read_message(mail).sender == f"mailto:{ADA}"


@pytest.mark.parametrize("uri", ["urn:uuid:1", "mailto:a@example.com%0D%0ABcc:eve@example.com"])
def test_someone_without_an_email_address_gets_no_mail(uri):
    item = patched(single(), {"participants/bob": participant(calendarAddress=uri)})
    (message,) = [each for each in plan(None, item).messages if each.recipient == uri]
    with pytest.raises(jsc.Error, match="no email address"):
        message.to_email()
    known = patched(item, {"participants/bob/email": BOB})
    assert BOB in [each.to_email()["To"] for each in plan(None, known).messages]


def test_a_message_can_wait_in_a_queue():
    message = to(plan(None, weekly()), BOB)
    assert pickle.loads(pickle.dumps(message)) == message


def test_several_rules_become_one_as_the_tables_allow_no_more():
    rules = [rule("weekly", count=4), rule("daily", count=3)]
    stored, theirs = invited(weekly(recurrenceRules=rules))
    assert to(plan(None, stored), BOB).to_ical().partition("BEGIN:VEVENT")[2].count("RRULE") == 1
    assert starts(theirs) == starts(stored)
