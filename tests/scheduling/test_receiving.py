"""Messages that are late, repeated, forged or oddly written."""

import itertools

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import DTSTART, alert, at, component, vcalendar
from tests.scheduling.support import (
    ADA,
    BOB,
    CAT,
    DAN,
    EVE,
    FIRST,
    FORMATS,
    FOURTH,
    ORGANIZER,
    SECOND,
    THIRD,
    answers,
    arrive,
    chore,
    deliver,
    main,
    occurrences,
    overridden,
    patched,
    people,
    person,
    plan,
    reply,
    sent,
    single,
    starts,
    stored_as,
    titles,
    to,
    weekly,
)

SERIES = (DTSTART, "DURATION:PT1H", "RRULE:FREQ=WEEKLY;COUNT=4")
ON_SECOND = "RECURRENCE-ID;TZID=Europe/Berlin:20260309T090000"
LATER = (ON_SECOND, "DTSTART;TZID=Europe/Berlin:20260309T110000", "DURATION:PT1H")
FROM_THIRD = "RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20260316T090000"
ALL = ["02 09:00", "09 09:00", "16 09:00", "23 09:00"]


def event(*lines, sequence=0, day=10, organizer=ORGANIZER, attendee=f":mailto:{BOB}"):
    heading = "UID:u", f"DTSTAMP:202602{day:02}T000000Z", f"SEQUENCE:{sequence}", organizer
    return component("VEVENT", *heading, *[f"ATTENDEE{attendee}"] * bool(attendee), *lines)


def answer(status, *lines, who=BOB, **options):
    return event(*lines, attendee=f";PARTSTAT={status}:mailto:{who}", **options)


def copy(**options):
    return arrive("REQUEST", None, event(*SERIES, **options)).item


def replies(stored, *components, **options):
    return arrive("REPLY", stored, *components, user=ADA, **options)


# Who may send what


@pytest.mark.parametrize("method", ["REQUEST", "CANCEL", "ADD", "DECLINECOUNTER"])
def test_only_the_stored_organizer_may_change_an_item(method):
    forged = event(DTSTART, sequence=9)
    assert "not the organizer" in arrive(method, copy(), forged, sender=EVE).reason
    for line in f"ORGANIZER:mailto:{EVE}", f'ORGANIZER;SENT-BY="mailto:{EVE}":mailto:{ADA}':
        result = arrive(method, copy(), event(DTSTART, sequence=9, organizer=line), sender=EVE)
        assert "not the organizer" in result.reason


def test_a_first_request_counts_only_from_its_organizer_or_a_delegator():
    assert arrive("REQUEST", None, event(DTSTART), sender="ADA@example.com").applied
    cat = f"ATTENDEE:mailto:{CAT}"
    assert not arrive("REQUEST", None, event(DTSTART, cat), sender=CAT).applied
    for parameter in f'SENT-BY="mailto:{EVE}"', f"EMAIL={EVE}":
        claim = f"ORGANIZER;{parameter}:mailto:{ADA}"
        assert not arrive("REQUEST", None, event(DTSTART, organizer=claim), sender=EVE).applied
    for delegate, applied in (BOB, True), (DAN, False):
        cat = f'ATTENDEE;PARTSTAT=DELEGATED;DELEGATED-TO="mailto:{delegate}":mailto:{CAT}'
        assert arrive("REQUEST", None, event(DTSTART, cat), sender=CAT).applied == applied


def test_a_sent_by_counts_if_the_stored_item_has_it():
    stored = copy(organizer=f'ORGANIZER;SENT-BY="mailto:{EVE}":mailto:{ADA}')
    assert arrive("CANCEL", stored, event(sequence=1), sender=EVE).applied
    claim = event(attendee=f';PARTSTAT=ACCEPTED;SENT-BY="mailto:{EVE}":mailto:{BOB}')
    assert not replies(single(), claim, sender=EVE).applied
    known = patched(single(), {"participants/bob/sentBy": EVE})
    assert answers(replies(known, claim, sender=EVE).item) == "a"
    assert answers(deliver(to(reply(known, "declined", EVE), ADA), known).item) == "d"


@pytest.mark.parametrize("method", ["REPLY", "COUNTER", "REFRESH"])
def test_a_stranger_has_no_say(method):
    result = arrive(method, single(), answer("ACCEPTED", DTSTART), user=ADA, sender=EVE)
    assert ("not an attendee" in result.reason, result.proposal) == (True, None)
    assert not arrive(method, single(), answer("ACCEPTED", DTSTART, who=EVE), user=ADA).applied


@pytest.mark.parametrize("method", ["REPLY", "COUNTER", "REFRESH"])
def test_an_attendee_speaks_only_for_themselves_and_only_to_the_organizer(method):
    message = answer("ACCEPTED", DTSTART)
    assert "someone else" in arrive(method, single(), message, user=ADA, sender=CAT).reason
    assert "does not organize" in arrive(method, single(), message, user=CAT).reason


def test_a_reply_with_other_attendees_changes_only_the_senders_answer():
    both = answer("ACCEPTED", f"ATTENDEE;PARTSTAT=DECLINED:mailto:{CAT}")
    result = replies(single(), both, sender=BOB)
    assert answers(result.item) + answers(result.item, CAT) == "an"
    assert "nothing tells who" in replies(single(), both).reason


def test_what_is_published_or_about_an_unknown_uid_is_not_applied():
    assert not arrive("PUBLISH", None, event(DTSTART)).applied
    assert not arrive("PUBLISH", copy(), event(DTSTART, sequence=1)).applied
    for method in "CANCEL", "REPLY", "ADD", "REFRESH", "COUNTER", "DECLINECOUNTER":
        assert "no item with the uid" in arrive(method, None, event(DTSTART)).reason


def test_a_message_cannot_take_over_a_private_event_a_task_or_the_users_own_meeting():
    request = event(DTSTART, sequence=9)
    assert "no organizer" in arrive("REQUEST", jsc.Event(uid="u", start=at(FIRST)), request).reason
    assert "one type" in arrive("REQUEST", chore(), request).reason
    assert "organizes" in arrive("REQUEST", single(), request, user=ADA).reason
    with pytest.raises(jsc.Error, match='about "u", not "v"'):
        arrive("REQUEST", single(uid="v"), request)


def test_the_organizer_can_hand_the_whole_item_over():
    new = {"sequence": 1, "organizer": f"ORGANIZER:mailto:{CAT}"}
    assert not arrive("REQUEST", copy(), event(*LATER, **new), sender=ADA).applied
    stored = arrive("REQUEST", copy(), event(*SERIES, **new), sender=ADA).item
    assert reply(stored, "accepted").messages[0].recipient == f"mailto:{CAT}"


def test_a_message_brings_no_alerts_and_no_orders_for_our_software():
    lines = [
        'JSPROP;JSPTR="jscalendar.invalid:scheduling":[["organizer"\\,""\\,99\\,"2099-01-01T00:00:00Z"]]',
        component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:x", "TRIGGER:-PT5M"),
        component("VALARM", "ACTION:NONE", "TRIGGER:-PT5M"),
    ]
    organizer = f"ORGANIZER;SCHEDULE-AGENT=NONE;SCHEDULE-FORCE-SEND=REPLY:mailto:{ADA}"
    stored = arrive("REQUEST", None, event(DTSTART, *lines, organizer=organizer)).item
    assert not any(word in jsc.dumps(stored, "ical") for word in ("VALARM", "SCHEDULE-", "2099"))


# Age


@pytest.mark.parametrize("method", ["REQUEST", "CANCEL"])
@pytest.mark.parametrize("lines", [SERIES, LATER], ids=["series", "occurrence"])
@pytest.mark.parametrize(
    ("sequence", "day", "applied"), [(1, 20, False), (2, 9, False), (2, 10, True), (3, 1, True)]
)
def test_sequence_decides_and_then_the_stamp(method, lines, sequence, day, applied):
    stored = copy(sequence=2)
    stored.updated = at("2030-01-01T00:00:00Z")  # As after an edit of the user's.
    message = event(*lines, sequence=sequence, day=day)
    result = arrive(method, stored, message)
    assert result.applied == applied
    assert arrive(method, result.item, message).item == result.item


def test_an_item_without_history_has_the_age_of_its_dtstamp():
    text = vcalendar("METHOD:REQUEST", event(DTSTART, "LAST-MODIFIED:20260101T000000Z"))
    assert not arrive("REQUEST", jsc.loads(text), event(DTSTART, day=9)).applied
    assert arrive(
        "REQUEST", jsc.loads(text), event(DTSTART, "LAST-MODIFIED:20250101T000000Z")
    ).applied


def test_damaged_history_counts_as_absent():
    records = [7, ["organizer"], ["organizer", "", 9, "soon"], ["organizer", "x", 9, FIRST + "Z"]]
    stored = patched(copy(), {"jscalendar.invalid:scheduling": records})
    assert arrive("CANCEL", stored, event(sequence=1)).applied


def test_the_stored_form_of_the_history_stays_readable():
    records = [["organizer", "", 0, "2026-02-10T00:00:00Z"], [f"mailto:{BOB}", "", 0, FIRST + "Z"]]
    stored = replies(
        single(**{"jscalendar.invalid:scheduling": records}), answer("DECLINED", who=CAT)
    )
    assert stored.item.extra["jscalendar.invalid:scheduling"] == sorted(
        [*records, [f"mailto:{CAT}", "", 0, "2026-02-10T00:00:00Z"]]
    )
    assert "newer reply" in replies(stored.item, answer("ACCEPTED")).reason


def test_every_order_of_the_organizers_messages_ends_the_same():
    messages = [
        ("REQUEST", event(*SERIES, "SUMMARY:Old", day=1)),
        ("REQUEST", event(*SERIES, "SUMMARY:New", day=2)),
        ("REQUEST", event(*LATER, "SUMMARY:Moved", sequence=1, day=3)),
        ("CANCEL", event("RECURRENCE-ID:20260316T080000Z", sequence=2, day=4)),
    ]
    for order in itertools.permutations(messages):
        stored, waiting = None, list(order)
        for method, text in waiting:
            stored = arrive(method, stored, text).item
            waiting += [(method, text)] * (stored is None)
        assert starts(stored) == ["02 09:00", "09 11:00", "23 09:00"]
        assert titles(stored) == ["New", "Moved", "New"]


def test_a_cancellation_of_the_series_also_ends_an_occurrence_that_counts_higher():
    stored = arrive("REQUEST", copy(), event(*LATER, sequence=5, day=11)).item
    result = arrive("CANCEL", stored, event(sequence=1, day=12))
    assert (starts(result.item), result.item.status) == ([], "cancelled")
    assert not arrive("REQUEST", result.item, event(*SERIES)).applied


def test_a_cancellation_is_remembered_by_someone_with_only_one_occurrence():
    alone = arrive("REQUEST", None, event(*LATER)).item
    off = arrive("CANCEL", alone, event(sequence=1)).item
    assert (off.status, off.recurrence_id) == ("cancelled", at(SECOND))
    assert not arrive("REQUEST", off, event(*SERIES)).applied


def test_a_cancel_for_other_attendees_is_not_for_the_user():
    assert not arrive("CANCEL", copy(), event(sequence=1, attendee=f":mailto:{CAT}")).applied
    whole = event("STATUS:CANCELLED", sequence=1, attendee=f":mailto:{CAT}")
    assert arrive("CANCEL", copy(), whole).applied


@pytest.mark.parametrize(
    "line",
    [
        "RECURRENCE-ID:20260309T080000Z",
        "RECURRENCE-ID;TZID=Asia/Tokyo:20260309T170000",
        "RECURRENCE-ID;TZID=W. Europe Standard Time:20260309T000000",
        "RECURRENCE-ID:20260309T090000",
        "RECURRENCE-ID;VALUE=DATE:20260309",
    ],
)
def test_a_recurrence_id_may_be_in_any_zone_and_form(line):
    assert starts(arrive("CANCEL", copy(), event(line, sequence=1)).item) == [ALL[0], *ALL[2:]]
    assert starts(arrive("REQUEST", copy(), event(line, LATER[1])).item)[1:3] == [
        "09 11:00",
        ALL[2],
    ]
    assert answers(replies(weekly(), answer("DECLINED", line)).item) == "ndnn"


# Replies


def test_a_reply_changes_only_the_answer():
    lines = "SUMMARY:Mine", "DTSTART:20300101T000000Z", "STATUS:CANCELLED"
    message = event(*lines, sequence=7, attendee=f";PARTSTAT=ACCEPTED;ROLE=CHAIR;CN=X:mailto:{BOB}")
    patch = jsc.diff(single(), replies(single(), message).item)
    assert list(patch) == ["participants/bob/participationStatus", "jscalendar.invalid:scheduling"]


def test_a_reply_is_ignored_for_an_occurrence_that_is_excluded_or_does_not_exist():
    stored = overridden(weekly(), SECOND, {"excluded": True})
    for line in ON_SECOND, "RECURRENCE-ID:20260310T080000Z":
        assert "no occurrence" in replies(stored, answer("ACCEPTED", line)).reason
    result = replies(stored, answer("DECLINED", ON_SECOND), answer("ACCEPTED"))
    assert answers(result.item) == "aaa"


def test_each_attendee_and_each_occurrence_has_an_age_of_its_own():
    stored = replies(weekly(), answer("ACCEPTED", day=10)).item
    assert not replies(stored, answer("DECLINED", day=9)).applied
    assert not replies(stored, answer("DECLINED", ON_SECOND, day=9)).applied
    assert replies(stored, answer("DECLINED", who=CAT, day=9)).applied
    stored = replies(stored, answer("DECLINED", ON_SECOND, day=12)).item
    assert answers(replies(stored, answer("TENTATIVE", day=11)).item) == "tdtt"


def test_a_reply_that_a_server_has_noted_counts_as_applied():
    stored = patched(single(), {"participants/bob/scheduleUpdated": "2026-02-11T00:00:00Z"})
    assert not replies(stored, answer("DECLINED")).applied


@pytest.mark.parametrize("format", FORMATS)
def test_an_update_to_one_occurrence_outdates_only_the_answers_for_it(format):
    stored = plan(None, weekly()).item
    moved = jsc.change_occurrence(stored, at(SECOND), {"start": "2026-03-09T11:00:00"})
    stored = stored_as(plan(stored, moved).item, format)
    assert stored.sequence == 1
    assert answers(replies(stored, answer("ACCEPTED")).item) == "anaa"
    assert "1 has been sent" in replies(stored, answer("ACCEPTED", ON_SECOND)).reason
    assert answers(replies(stored, answer("ACCEPTED", ON_SECOND, sequence=1)).item) == "nann"


def test_a_message_to_others_does_not_outdate_an_answer():
    stored = plan(None, single(hideAttendees=True)).item
    stored = plan(stored, patched(stored, {"participants/cat": None})).item
    assert (stored.sequence, answers(replies(stored, answer("ACCEPTED")).item)) == (1, "a")


def test_a_delegator_adds_the_delegate_but_cannot_answer_for_them():
    line = f';PARTSTAT=DELEGATED;DELEGATED-TO="mailto:{DAN}":mailto:{BOB}'
    for lines in [], [f"ATTENDEE;PARTSTAT=ACCEPTED;ROLE=CHAIR:mailto:{DAN}"]:
        stored = replies(single(), event(*lines, attendee=line), sender=BOB).item
        dan = person(stored, DAN)
        assert (answers(stored, DAN), dan.roles, dan.delegated_from) == ("n", {"attendee"}, {"bob"})
    both = event(f"ATTENDEE;PARTSTAT=ACCEPTED:mailto:{DAN}", attendee=line)
    assert answers(replies(stored, both).item, DAN) == "a"
    back = replies(stored, answer("ACCEPTED", day=11)).item
    assert not (person(back, BOB).delegated_to or person(back, DAN).delegated_from)


def test_an_exdate_in_a_reply_declines_the_occurrence():
    message = answer("ACCEPTED", *SERIES, "EXDATE:20260309T080000Z")
    assert answers(replies(weekly(), message).item) == "adaa"


def test_a_report_of_failure_is_no_answer():
    result = replies(single(**people(bob="accepted")), event("REQUEST-STATUS:3.1;Invalid value"))
    assert "3.1" in result.reason


# Updates


def test_an_update_keeps_what_is_the_users_own():
    own = {"alerts": {"1": alert()}, "color": "red", "keywords": {"a": True}, "example.com:x": 1}
    stored = overridden(patched(copy(), own | {"freeBusyStatus": "free"}), THIRD, {"color": "blue"})
    theirs = "SUMMARY:New", "COLOR:green", "CATEGORIES:b", "TRANSP:OPAQUE"
    result = arrive(
        "REQUEST", stored, event(*SERIES, *theirs, day=11), event(*LATER, *theirs, day=11)
    )
    items = [occurrence.item for occurrence in occurrences(result.item)]
    assert [item.color for item in items] == ["red", "red", "blue", "red"]
    for item in items:
        assert (item.title, item.keywords, item.free_busy_status) == ("New", {"a"}, "free")
        assert (item.alerts, item.extra["example.com:x"]) == (stored.alerts, 1)


@pytest.mark.parametrize(
    ("lines", "sequence", "expected"),
    [
        (SERIES, 0, "adaa"),
        ((DTSTART.replace("Berlin", "Paris"), *SERIES[1:]), 0, "adaa"),
        (SERIES, 1, "nnnn"),
        ((DTSTART, "DURATION:PT2H", SERIES[2]), 0, "nnnn"),
        (LATER, 0, "anaa"),
        ((ON_SECOND, "DURATION:PT1H"), 0, "adaa"),
    ],
)
def test_an_update_keeps_the_answer_if_sequence_and_time_are_the_same(lines, sequence, expected):
    stored = reply(reply(copy(), "accepted").item, "declined", occurrence=SECOND).item
    assert (
        answers(arrive("REQUEST", stored, event(*lines, sequence=sequence, day=11)).item)
        == expected
    )


def test_a_request_for_one_occurrence_lifts_its_exclusion_but_not_when_it_comes_twice():
    stored = arrive("CANCEL", copy(), event(ON_SECOND, sequence=1)).item
    stored = arrive("REQUEST", stored, event(*LATER, sequence=2)).item
    assert starts(stored)[1] == "09 11:00"
    stored = plan(stored, jsc.cancel_occurrence(stored, at(SECOND)), BOB).item
    assert len(starts(arrive("REQUEST", stored, event(*LATER, sequence=2)).item)) == 3
    assert answers(arrive("REQUEST", stored, event(*LATER, sequence=2, day=11)).item) == "ndnn"


def test_an_occurrence_that_is_private_stays_so():
    stored = arrive("REQUEST", copy(), event(*LATER, "CLASS:PRIVATE", "SUMMARY:Pay")).item
    assert titles(stored) == ["", "Pay", "", ""]
    assert "Pay" not in jsc.dumps(jsc.redact(stored))


@pytest.mark.parametrize("attendee", [f":mailto:{BOB}", ""])
def test_add_makes_one_more_occurrence(attendee):
    added = event("DTSTART:20260304T130000Z", "SUMMARY:Extra", sequence=1, attendee=attendee)
    stored = arrive("ADD", reply(copy(), "accepted").item, added).item
    assert (starts(stored)[1], titles(stored)[1], answers(stored)) == ("04 13:00", "Extra", "anaaa")
    assert arrive("ADD", stored, added).item == stored


def test_a_counter_changes_nothing_and_offers_its_proposal():
    result = arrive("COUNTER", weekly(), event(*LATER), user=ADA)
    assert not result.applied
    assert (result.proposal.recurrence_id, result.proposal.start.hour) == (at(SECOND), 11)
    assert arrive("COUNTER", weekly(sequence=1), event(*LATER), user=ADA).proposal is None
    assert "declined the proposal" in arrive("DECLINECOUNTER", copy(), event()).reason


def test_a_refresh_gives_the_request_that_the_attendee_may_see():
    item = overridden(weekly(hideAttendees=True), THIRD, {"participants/bob": None})
    first = plan(None, item)
    result = arrive("REFRESH", first.item, event(), user=ADA)
    assert sent(result) == ["request bob"]
    assert main(to(result, BOB), "dtstamp") > main(to(first, BOB), "dtstamp")
    assert len(starts(deliver(to(result, BOB), None).item)) == 3
    assert CAT not in to(result, BOB).to_ical()
    assert sent(arrive("REFRESH", item, event(ON_SECOND), user=ADA)) == ["request bob 03-09"]
    assert sent(arrive("REFRESH", single(status="cancelled"), event(), user=ADA)) == ["cancel bob"]


# This and future


def test_a_cancel_for_this_and_future_ends_the_series():
    stored = arrive("CANCEL", copy(), event(FROM_THIRD, sequence=1)).item
    assert starts(stored) == ALL[:2]
    assert not arrive("REQUEST", stored, event(*SERIES)).applied
    from_first = event(FROM_THIRD.replace("0316", "0302"), sequence=2)
    assert arrive("CANCEL", stored, from_first).item.status == "cancelled"


@pytest.mark.parametrize("with_series", [False, True])
def test_a_request_for_this_and_future_splits_the_series_and_later_messages_follow(with_series):
    change = [event(FROM_THIRD, "DTSTART;TZID=Europe/Berlin:20260316T100000", sequence=1)]
    change += [event(*SERIES, sequence=1)] * with_series
    stored = stored_as(arrive("REQUEST", copy(), *change).item, "ical")
    moved = [*ALL[:2], "16 10:00", "23 10:00"]
    assert starts(stored) == starts(arrive("REQUEST", stored, *change).item) == moved
    last = event("RECURRENCE-ID:20260323T080000Z", sequence=2)
    assert starts(arrive("CANCEL", stored, last).item) == moved[:3]
    assert starts(arrive("CANCEL", stored, event(sequence=2)).item) == []
    assert starts(arrive("REQUEST", stored, event(*SERIES, sequence=2)).item) == ALL
    (message,) = reply(stored, "declined", occurrence="2026-03-23T10:00").messages
    assert (message.uid, main(message, "recurrence-id")) == ("u", FOURTH)
    assert "RANGE=THISANDFUTURE" in reply(stored, "accepted").messages[1].to_ical()


def test_an_occurrence_with_a_rule_is_a_series_only_as_far_as_nothing_is_lost():
    lines = "DTSTART;TZID=Europe/Berlin:20260316T090000", "RRULE:FREQ=DAILY;COUNT=2"
    future, one = event(FROM_THIRD, *lines), event("RECURRENCE-ID:20260316T080000Z", *lines)
    assert starts(arrive("REQUEST", None, future).item) == ["16 09:00", "17 09:00"]
    assert starts(arrive("REQUEST", copy(), future).item) == [*ALL[:3], "17 09:00"]
    assert starts(arrive("REQUEST", copy(), one).item) == ALL


# Reading


def test_the_sender_is_the_given_one_or_the_mails_or_the_claimed_one():
    message = to(plan(None, single(title="Größe")), BOB)
    mail = message.to_email()
    mail.replace_header("From", f'"{ADA}" <{EVE}>')
    for data in mail, mail.as_bytes(), mail.as_string():
        read = scheduling.read_message(data)
        assert (read.sender, read.recipient) == (f"mailto:{EVE}", f"mailto:{BOB}")
        assert read.to_ical() == message.to_ical()
        assert scheduling.read_message(data, sender=CAT).sender == f"mailto:{CAT}"
    assert scheduling.read_message(message.to_ical()).sender == f"mailto:{ADA}"
    mail.replace_header("From", f"{ADA}, {EVE}")
    with pytest.raises(jsc.Error, match="not one address"):
        scheduling.read_message(mail)


@pytest.mark.parametrize("format", FORMATS)
def test_a_message_may_be_in_any_format(format):
    request = jsc.dumps(weekly(method="request"), format)
    stored = scheduling.receive(scheduling.read_message(request), None, user=BOB).item
    assert (starts(stored), stored.method) == (ALL, None)


def test_a_jscalendar_reply_needs_no_start():
    text = f"""{{"@type": "Event", "uid": "u", "updated": "2026-02-01T00:00:00Z", "method": "reply",
        "participants": {{"x": {{"@type": "Participant", "roles": {{"attendee": true}},
        "calendarAddress": "mailto:{BOB}", "participationStatus": "declined"}}}}}}"""
    message = scheduling.read_message(text)
    assert answers(scheduling.receive(message, single(), user=ADA).item) == "d"
    assert "DTSTART" not in message.to_ical()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (vcalendar(event(DTSTART)), "no METHOD"),
        (vcalendar("METHOD:POKE", event(DTSTART)), "not a method"),
        (vcalendar("METHOD:REQUEST", "METHOD:CANCEL", event(DTSTART)), "several methods"),
        (vcalendar("METHOD:REQUEST", component("VFREEBUSY", "UID:u")), "no event or task"),
        (vcalendar("METHOD:CANCEL", component("VEVENT", ORGANIZER)), "no UID"),
        (vcalendar("METHOD:CANCEL", event(), event().replace("UID:u", "UID:v")), "several uids"),
        (vcalendar("METHOD:CANCEL", event("RECURRENCE-ID:soon")), "RECURRENCE-ID cannot be read"),
        (vcalendar("METHOD:REQUEST", event()), "no usable start"),
        (f"From: {ADA}\r\nSubject: Hello\r\n\r\nHello", "no invitation"),
    ],
)
def test_what_is_no_message_is_an_error(text, cause):
    with pytest.raises(jsc.Error, match=cause):
        scheduling.read_message(text, on_problem=lambda problem: None)


def test_the_options_of_loading_hold_for_a_message():
    text = vcalendar("METHOD:CANCEL", event("PRIORITY:12"))
    with pytest.raises(jsc.Error, match="line 10"):
        scheduling.read_message(text, strict=True)
    with pytest.raises(jsc.LimitError):
        scheduling.read_message(text, limits=jsc.Limits(max_size=50))


def test_an_override_that_only_spells_out_an_outdated_answer_is_outdated_too():
    stored = overridden(weekly(sequence=2), SECOND, {"sequence": 1, "title": "Second"})
    old = answer("DECLINED", sequence=1)
    assert not replies(stored, old, answer("DECLINED", ON_SECOND, sequence=1)).applied
    assert answers(replies(stored, old, answer("ACCEPTED", ON_SECOND, sequence=1)).item) == "nann"


def test_a_message_with_a_stamp_that_is_no_time_can_still_be_a_mail():
    text = vcalendar("METHOD:REPLY", answer("ACCEPTED").replace("202602", "202613"))
    assert scheduling.read_message(text, on_problem=lambda problem: None).to_email()["To"] == ADA


def test_a_message_cannot_split_a_series_without_end():
    ranges = [event(FROM_THIRD.replace("2026", str(year))) for year in range(2100, 2201)]
    with pytest.raises(jsc.LimitError, match="RANGE"):
        arrive("CANCEL", copy(), *ranges)


def lines_of(*lines):
    return "\r\n".join(["BEGIN:VEVENT", "UID:u", *lines, "END:VEVENT"])


def test_a_delegator_cannot_name_themselves_as_acting_for_the_organizer():
    passed = lines_of(
        "DTSTAMP:20260201T000000Z",
        "DTSTART:20260302T090000Z",
        f'ORGANIZER;SENT-BY="mailto:{EVE}":mailto:{ADA}',
        f'ATTENDEE;PARTSTAT=DELEGATED;DELEGATED-TO="mailto:{BOB}":mailto:{EVE}',
        f"ATTENDEE:mailto:{BOB}",
    )
    stored = arrive("REQUEST", None, passed, sender=EVE).item
    cancel = lines_of("DTSTAMP:20260202T000000Z", "SEQUENCE:1", ORGANIZER)
    assert not arrive("CANCEL", stored, cancel, sender=EVE).applied
    assert arrive("CANCEL", stored, cancel, sender=ADA).applied


@pytest.mark.parametrize(("sequence", "left"), [(1, 1), (2, 0)])
def test_a_lone_occurrence_outlasts_a_cancellation_with_a_lower_sequence(sequence, left):
    invitation = lines_of(
        "DTSTAMP:20260201T000000Z",
        "RECURRENCE-ID:20260302T090000Z",
        "DTSTART:20260302T090000Z",
        "SEQUENCE:2",
        ORGANIZER,
        f"ATTENDEE:mailto:{BOB}",
    )
    cancel = lines_of("DTSTAMP:20260202T000000Z", f"SEQUENCE:{sequence}", ORGANIZER)
    stored = arrive("REQUEST", None, invitation).item
    assert len(starts(arrive("CANCEL", stored, cancel).item)) == left
