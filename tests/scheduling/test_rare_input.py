"""Messages and calls that few programs make."""

import gzip
from email.message import EmailMessage

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import DTSTART, at, component, vcalendar
from tests.scheduling.support import (
    ADA,
    BOB,
    EVE,
    FIRST,
    SECOND,
    THIRD,
    arrive,
    chore,
    main,
    overridden,
    patched,
    person,
    plan,
    reply,
    sent,
    single,
    starts,
    to,
    weekly,
)
from tests.scheduling.test_receiving import FROM_THIRD, ON_SECOND, SERIES, copy, event

REQUEST = vcalendar("METHOD:REQUEST", event(*SERIES))


def mail_with(*calendars):
    mail = EmailMessage()
    mail["From"] = ADA
    mail.set_content("See the attachments.")
    for text in calendars:
        mail.add_attachment(text, subtype="calendar")
    return mail


def test_a_request_without_an_organizer_is_not_applied():
    nobodys = event(*SERIES, sequence=1, organizer="SUMMARY:Mine")
    for stored in None, copy():
        assert arrive("REQUEST", stored, nobodys, sender=ADA).reason == (
            "the message has no organizer"
        )


def test_a_later_part_of_a_series_cannot_have_another_organizer():
    stored = patched(
        copy(), {"relatedTo": {"v": {"@type": "Relation", "relation": {"next": True}}}}
    )
    part = event(DTSTART, organizer=f"ORGANIZER:mailto:{EVE}").replace("UID:u", "UID:v")
    assert "another organizer" in arrive("REQUEST", stored, part).reason


@pytest.mark.parametrize("method", ["REQUEST", "CANCEL"])
def test_an_outdated_message_for_this_and_future_changes_nothing(method):
    late = event(FROM_THIRD, "DTSTART;TZID=Europe/Berlin:20260316T110000", sequence=1)
    assert "newer" in arrive(method, copy(sequence=2), late).reason


def test_this_and_future_cancels_the_later_of_single_occurrences():
    lone = [
        event(f"{ON_SECOND[:-15]}202603{day}T090000", f"{DTSTART[:-15]}202603{day}T090000")
        for day in ("09", "16", "23")
    ]
    stored = arrive("REQUEST", None, *lone).item
    assert starts(stored) == ["09 09:00", "16 09:00", "23 09:00"]
    assert starts(arrive("CANCEL", stored, event(FROM_THIRD, sequence=1)).item) == ["09 09:00"]


def test_no_occurrence_is_added_to_a_task_without_times():
    stored = plan(None, chore(due=None)).item
    added = event("DUE:20260309T090000", sequence=1).replace("VEVENT", "VTODO")
    assert "only with a time" in arrive("ADD", stored, added).reason


def test_the_percentage_in_a_reply_is_the_attendees():
    lines = ("UID:u", "DTSTAMP:20260210T000000Z", f"ORGANIZER:mailto:{ADA}", "PERCENT-COMPLETE:40")
    answer = component("VTODO", *lines, f"ATTENDEE;PARTSTAT=IN-PROCESS:mailto:{BOB}")
    item = arrive("REPLY", plan(None, chore()).item, answer, user=ADA).item
    assert (person(item, BOB).percent_complete, item.percent_complete) == (40, None)


def test_a_message_can_be_compressed():
    message = scheduling.read_message(gzip.compress(REQUEST.encode()))
    assert (message.method, message.uid) == ("request", "u")


def test_a_plain_calendar_beside_a_message_is_passed_over():
    plain = vcalendar(event(DTSTART))
    assert scheduling.read_message(mail_with(plain, REQUEST)).method == "request"
    with pytest.raises(jsc.Error, match="no METHOD"):
        scheduling.read_message(mail_with(plain))


def test_a_mail_with_two_messages_is_refused():
    with pytest.raises(jsc.Error, match="several messages"):
        scheduling.read_message(mail_with(REQUEST, REQUEST.replace("UID:u", "UID:v")))


def test_the_method_of_a_mail_stands_in_for_that_of_its_calendar():
    mail = EmailMessage()
    mail.set_content(vcalendar(event(DTSTART)), subtype="calendar", params={"method": "REQUEST"})
    assert "METHOD:REQUEST\r\n" in scheduling.read_message(mail).to_ical()


def test_a_message_without_a_recipient_cannot_be_a_mail():
    with pytest.raises(jsc.Error, match="no recipient"):
        scheduling.read_message(REQUEST).to_email()


def test_an_estimated_duration_changes_by_its_length_and_not_its_spelling():
    stored = plan(None, chore(estimatedDuration="PT1H")).item
    assert sent(plan(stored, patched(stored, {"estimatedDuration": "PT60M"}))) == []
    longer = patched(stored, {"estimatedDuration": "PT2H"})
    assert sent(plan(stored, longer)) == ["request bob", "request cat"]


def test_an_exclusion_beside_a_new_title_is_also_cancelled():
    stored = plan(None, weekly()).item
    edited = overridden(patched(stored, {"title": "Retro"}), SECOND, {"excluded": True})
    assert sent(plan(stored, edited)) == [
        "cancel bob 03-09",
        "cancel cat 03-09",
        "request bob",
        "request cat",
    ]


def test_an_excluded_occurrence_that_stands_alone_cannot_be_answered():
    lone = single(recurrenceId=THIRD, recurrenceIdTimeZone="Europe/Berlin", excluded=True)
    with pytest.raises(jsc.Error, match="no occurrence"):
        reply(jsc.Group(entries=[weekly(), lone]), "accepted", occurrence=THIRD)


def test_a_completed_task_is_sent_with_its_time_of_completion():
    done = chore(progress="completed", progressUpdated="2026-01-04T10:00:00Z")
    assert main(to(plan(None, done), BOB), "completed") == "2026-01-04T10:00:00Z"


def test_arguments_of_the_wrong_kind_are_named():
    with pytest.raises(TypeError, match="expected a Message"):
        scheduling.receive(REQUEST, None, user=BOB)
    with pytest.raises(TypeError, match="expected an address"):
        scheduling.plan(None, single(), user=None)
    with pytest.raises(TypeError, match="expected an Occurrence"):
        scheduling.reply(weekly(), "accepted", user=BOB, occurrence=FIRST)
    other = next(iter(jsc.Timeline(jsc.Event(start=at(FIRST)))))
    with pytest.raises(jsc.Error, match="another item"):
        scheduling.reply(weekly(), "accepted", user=BOB, occurrence=other)
