"""Cyrus schedules the same edits as we do, and libical checks our messages."""

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import participant, rule
from tests.interop.peers import libical
from tests.scheduling import samples, support
from tests.scheduling.support import ADA, BOB, answers, overridden, patched, starts, titles

# Cyrus writes mail to other domains, and delivers to the inboxes of its own users.
XIA, YAN, ZOE = (f"{name}@example.org" for name in ("xia", "yan", "zoe"))
RECORDS = "jscalendar.invalid:scheduling"
SECOND = "2036-03-10T09:00:00"


def ignore(problem):
    pass


def test_libical_finds_that_our_messages_fit_the_tables():
    found = {name: libical.errors(message.to_ical()) for name, message in samples.messages()}
    assert len(found) > 60
    for name, errors in found.items():
        # RFC 5546, 3.2.2.3 has a delegator name the delegate, against its own table.
        names_two = "delegation to ada" in name
        assert [e for e in errors if not (names_two and "ATTENDEE" in e and "got 2" in e)] == [], (
            name
        )


def meeting(organizer=ADA, attendees=(XIA, YAN)):
    """In the future, as Cyrus sends nothing about the past."""
    everyone = {address[:3]: participant(address) for address in attendees}
    everyone["own"] = participant(organizer, "owner attendee", participationStatus="accepted")
    return support.single(
        start="2036-03-03T09:00:00",
        sequence=1,  # Cyrus would send 0 as 1 the first time, and then as 0.
        recurrenceRules=[rule("weekly", count=4)],
        participants=everyone,
        replyTo={"imip": f"mailto:{organizer}"},
    )


def on_series(patch):
    return lambda item: patched(item, patch)


def on_second(patch):
    return lambda item: overridden(item, SECOND, patch)


def store(client, item):
    if item is None:
        client.request("DELETE", client.paths()[0])
    else:
        client.put(jsc.dumps(item, "ical"))


def new_mail(cyrus, seen):
    """What Cyrus has written since, as pairs of a recipient and a message."""
    mails, seen[:] = cyrus.mails[len(seen) :], cyrus.mails
    return [
        (f"mailto:{recipient}", scheduling.read_message(mail.data, on_problem=ignore))
        for mail in mails
        for recipient in mail.recipients
    ]


def take(copies, pairs):
    for recipient, message in pairs:
        result = scheduling.receive(message, copies.get(recipient), user=recipient)
        assert result.applied, result.reason
        copies[recipient] = result.item


def addressed(messages):
    return [(message.recipient, message) for message in messages]


def methods(pairs):
    return {(recipient, message.method) for recipient, message in pairs}


ORGANIZER_EDITS = {
    "nothing": on_series({}),
    "title": on_series({"title": "New"}),
    "time": on_series({"start": "2036-03-03T10:00:00"}),
    "rule": on_series({"recurrenceRules": [rule("weekly", count=3)]}),
    "one more attendee": on_series({"participants/zoe": participant(ZOE)}),
    "one attendee less": on_series({"participants/yan": None}),
    "title of an occurrence": on_second({"title": "New"}),
    "time of an occurrence": on_second({"start": "2036-03-10T11:00:00"}),
    "guest in an occurrence": on_second({"participants/zoe": participant(ZOE)}),
    "absence from an occurrence": on_second({"participants/yan": None}),
    "exclusion": on_second({"excluded": True}),
    "deletion": lambda item: None,
}

# What only one of us sends. Cyrus tells nobody of a change in the other attendees, and calls off an
# occurrence by a REQUEST with an EXDATE. JMAP for Calendars asks for a REQUEST and for a CANCEL.
DIFFERENT = {
    "one more attendee": [(XIA, "request"), (YAN, "request")],
    "one attendee less": [(XIA, "request")],
    "guest in an occurrence": [(XIA, "request"), (YAN, "request")],
    "absence from an occurrence": [(YAN, "request"), (YAN, "cancel")],
    "exclusion": [(to, method) for to in (XIA, YAN) for method in ("request", "cancel")],
}


@pytest.mark.parametrize("name", ORGANIZER_EDITS)
def test_cyrus_tells_the_same_attendees_the_same_of_an_organizers_edit(cyrus, name):
    old, seen, from_us, from_cyrus = None, [], {}, {}
    for edit in (lambda _: meeting()), ORGANIZER_EDITS[name]:
        result = scheduling.plan(old, edit(old), user=ADA)
        store(cyrus.ada, result.item)
        theirs, ours = new_mail(cyrus, seen), addressed(result.messages)
        expected = {(f"mailto:{to}", method) for to, method in DIFFERENT.get(name, ())}
        assert methods(theirs) ^ methods(ours) == (expected if old else set())
        old = result.item
        take(from_cyrus, theirs)
        take(from_us, ours)
    assert len(from_us) >= 2
    for address, item in from_us.items():
        other = from_cyrus[address]
        assert (starts(other), titles(other)) == (starts(item), titles(item))


ATTENDEE_EDITS = {
    "acceptance": (on_series({"participants/bob/participationStatus": "accepted"}), "aaaa"),
    "one refusal": (on_second({"participants/bob/participationStatus": "declined"}), "tdtt"),
    "exclusion": (on_second({"excluded": True}), "tdtt"),
    "deletion": (lambda item: None, "dddd"),
}


@pytest.mark.parametrize("name", ATTENDEE_EDITS)
def test_cyrus_gives_the_same_reply_for_an_attendees_edit(cyrus, name):
    edit, expected = ATTENDEE_EDITS[name]
    old, seen = (
        patched(meeting(XIA, [BOB]), {"participants/bob/participationStatus": "tentative"}),
        [],
    )
    store(cyrus.bob, old)
    new_mail(cyrus, seen)
    store(cyrus.bob, edit(old))
    theirs, ours = (
        new_mail(cyrus, seen),
        addressed(scheduling.plan(old, edit(old), user=BOB).messages),
    )
    assert methods(theirs) == methods(ours) == {(f"mailto:{XIA}", "reply")}
    for pairs in theirs, ours:
        take(copies := {f"mailto:{XIA}": old}, pairs)
        assert answers(*copies.values()) == expected


def test_cyrus_takes_the_draft_form_with_the_records_but_does_not_keep_them(cyrus):
    value = jsc.to_dict(scheduling.plan(None, meeting(), user=ADA).item, "jscalendar-draft")
    assert RECORDS in value["participants"]["own"]
    event_id = cyrus.ada.create(value)
    cyrus.ada.update(event_id, {f"participants/own/{RECORDS}": [], "title": "New"})
    stored = cyrus.ada.get(event_id)
    assert stored["title"] == "New"
    assert RECORDS not in str(stored)
