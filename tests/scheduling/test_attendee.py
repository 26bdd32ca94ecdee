"""What an attendee's answer or edit sends, and what it stores."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

import jscalendar as jsc
from tests.builders import alert, at, participant, utc, vcalendar, vevent
from tests.scheduling.support import (
    ADA,
    BOB,
    DAN,
    EVE,
    FIRST,
    FORMATS,
    FOURTH,
    SECOND,
    THIRD,
    answers,
    attendees,
    chore,
    components,
    deliver,
    invited,
    main,
    occurrences,
    overridden,
    patched,
    people,
    person,
    plan,
    replied,
    reply,
    single,
    stored_as,
    titles,
    to,
    value,
    weekly,
)

MOVED = {"start": "2026-03-09T11:00:00"}


def test_a_reply_names_the_attendee_alone_and_keeps_the_sequence():
    stored, theirs = invited(single(sequence=2))
    result = reply(theirs, jsc.ParticipationStatus.TENTATIVE, "Bob@Example.com", comment="Late")
    (component,) = components(to(result, ADA))
    assert attendees(component) == {"bob": {"partstat": "TENTATIVE"}}
    assert value(component, "sequence") == result.item.sequence == 2
    assert answers(result.item) == "t"
    assert person(deliver(to(result, ADA), stored).item, BOB).participation_comment == "Late"


@pytest.mark.parametrize(
    "occurrence",
    [at(SECOND), date(2026, 3, 9), datetime(2026, 3, 9, 17, tzinfo=ZoneInfo("Asia/Tokyo")), 1],
    ids=str,
)
def test_a_reply_for_one_occurrence_is_only_about_that(occurrence):
    stored, theirs = invited(weekly())
    occurrence = occurrences(theirs)[1] if occurrence == 1 else occurrence
    result = reply(theirs, "declined", occurrence=occurrence)
    assert replied(result) == {"03-09": "declined"}
    assert answers(result.item) == answers(deliver(to(result, ADA), stored).item) == "ndnn"


@pytest.mark.parametrize(
    ("status", "options", "cause"),
    [
        ("maybe", {}, "is no answer"),
        ("completed", {}, "is no answer"),
        ("delegated", {}, "go together"),
        ("delegated", {"delegate": BOB}, "themselves"),
        ("accepted", {"percent_complete": 5}, "is for a task"),
        ("accepted", {"occurrence": "2026-03-10T09:00"}, "no occurrence"),
    ],
)
def test_an_answer_that_does_not_fit_is_an_error(status, options, cause):
    with pytest.raises(jsc.Error, match=cause):
        reply(weekly(), status, **options)


def test_a_stranger_cannot_answer():
    result = reply(single(), "accepted", EVE)
    assert (result.item, result.messages, result.applied) == (single(), [], False)
    assert "not an attendee" in result.reason


def test_the_organizer_answers_without_a_message():
    result = reply(single(), "tentative", ADA)
    assert (result.messages, answers(result.item, ADA)) == ([], "t")


def test_an_answer_for_the_series_leaves_what_was_moved_or_answered_separately():
    stored, theirs = invited(
        overridden(overridden(weekly(), SECOND, MOVED), FOURTH, {"title": "x"})
    )
    first = reply(theirs, "declined", occurrence=THIRD)
    second = reply(first.item, "accepted")
    assert answers(second.item) == "anda"
    for one, other in (first, second), (second, first):
        assert answers(deliver(to(other, ADA), deliver(to(one, ADA), stored).item).item) == "anda"


def test_a_separate_answer_stays_separate_while_the_series_has_the_same():
    item = weekly(**people(bob="accepted"))
    item = overridden(item, SECOND, {"participants/bob/participationStatus": "declined"})
    assert answers(reply(reply(item, "declined").item, "tentative").item) == "tdtt"


def test_single_occurrences_are_answered_together_or_one_by_one():
    item = weekly()
    for key in SECOND, THIRD:
        item = overridden(item, key, {"participants/dan": participant(DAN)})
    stored, theirs = invited(item, DAN)
    assert replied(reply(theirs, "declined", DAN, THIRD)) == {"03-16": "declined"}
    result = reply(theirs, "accepted", DAN)
    assert answers(deliver(to(result, ADA), stored).item, DAN) == "-aa-"


@pytest.mark.parametrize("format", FORMATS)
def test_the_later_of_two_answers_in_one_second_wins_in_any_order(format):
    stored, theirs = invited(single())
    first = reply(theirs, "accepted", now=utc("2026-02-01"))
    second = reply(stored_as(first.item, format), "declined", now=utc("2026-02-01"))
    stored = stored_as(deliver(to(second, ADA), stored).item, format)
    late = deliver(to(first, ADA), stored)
    assert (late.applied, answers(late.item)) == (False, "d")


def test_an_edited_answer_gives_one_reply():
    old = weekly()
    new = patched(old, {"participants/bob/participationStatus": "accepted"})
    new = overridden(new, SECOND, {"participants/bob/participationStatus": "declined"})
    assert replied(plan(old, new, BOB)) == {"": "accepted", "03-09": "declined"}
    assert replied(plan(None, new, BOB)) == {"": "accepted", "03-09": "declined"}
    assert replied(plan(new, old, BOB)) == {"": "needs-action", "03-09": "needs-action"}
    assert plan(None, overridden(old, SECOND, {"excluded": True}), BOB).messages == []


def test_deleting_declines_unless_it_is_declined_or_cancelled():
    assert replied(plan(single(), None, BOB)) == {"": "declined"}
    assert plan(single(**people(bob="declined")), None, BOB).messages == []
    assert plan(single(status="cancelled"), None, BOB).messages == []
    once = {"participants/bob/participationStatus": "accepted"}
    item = overridden(weekly(**people(bob="declined")), SECOND, once)
    assert replied(plan(item, None, BOB)) == {"03-09": "declined"}


def test_excluding_an_occurrence_declines_it_and_raises_no_sequence():
    stored, theirs = invited(weekly(sequence=1))
    result = plan(theirs, jsc.cancel_occurrence(theirs, at(SECOND)), BOB)
    assert replied(result) == {"03-09": "declined"}
    assert main(to(result, ADA), "sequence") == result.item.sequence == 1
    update = to(plan(stored, patched(stored, {"title": "New"})), BOB)
    assert titles(deliver(update, result.item).item) == ["New"] * 3
    later = reply(result.item, "accepted")
    assert answers(deliver(to(later, ADA), stored).item) == "adaa"


@pytest.mark.parametrize(
    "patch",
    [{"status": "cancelled"}, {"participants/bob/participationStatus": "declined"}],
    ids=str,
)
def test_excluding_what_is_cancelled_or_declined_sends_nothing(patch):
    old = overridden(weekly(), SECOND, patch)
    assert plan(old, overridden(old, SECOND, {"excluded": True}), BOB).messages == []


@pytest.mark.parametrize(
    "patch",
    [
        {"title": "Mine", "start": "2026-03-02T10:00:00", "sequence": 5},
        {"recurrenceRules": None},
        {"alerts": {"1": alert()}},
        {"participants/cat/participationStatus": "declined", "participants/dan": participant(DAN)},
        {"replyTo": None, "participants": None},
    ],
    ids=str,
)
def test_a_change_to_the_organizers_properties_sends_nothing(patch):
    assert plan(weekly(), patched(weekly(), patch), BOB).messages == []


def test_a_reply_has_the_organizers_time_and_title():
    patch = {"title": "Mine", "start": SECOND, "participants/bob/participationStatus": "accepted"}
    message = to(plan(single(), patched(single(), patch), BOB), ADA)
    assert (main(message, "summary"), main(message, "dtstart")) == ("Review", FIRST)


def with_organizer(parameters):
    lines = f"ORGANIZER;{parameters}:mailto:{ADA}", f"ATTENDEE;PARTSTAT=ACCEPTED:mailto:{BOB}"
    return jsc.loads(vcalendar(vevent(*lines)), jsc.Event)


@pytest.mark.parametrize("agent", ["client", "none"])
def test_nothing_goes_to_an_organizer_who_is_told_by_other_means(agent):
    member = patched(single(), {"participants/ada/scheduleAgent": agent})
    for item in member, with_organizer(f"SCHEDULE-AGENT={agent.upper()}"):
        result = reply(item, "declined")
        assert (result.messages, answers(result.item)) == ([], "d")
        updated = deliver(to(plan(None, single(sequence=1)), BOB), item).item
        assert plan(updated, None, BOB).messages == []


def test_force_send_on_the_organizer_repeats_the_reply_once():
    result = plan(with_organizer("CN=Ada"), with_organizer("SCHEDULE-FORCE-SEND=REPLY"), BOB)
    assert replied(result) == {"": "accepted"}
    assert "FORCE" not in to(result, ADA).to_ical() + jsc.dumps(result.item, "ical")


def test_progress_on_a_task_reaches_the_organizer():
    stored, theirs = invited(chore())
    begun = reply(theirs, "in-process", percent_complete=40)
    stored = deliver(to(begun, ADA), stored).item
    bob = person(stored, BOB)
    assert (bob.progress, bob.percent_complete, stored.percent_complete) == ("in-process", 40, None)
    id = jsc.find_participant(begun.item, BOB)
    further = patched(begun.item, {f"participants/{id}/percentComplete": 80})
    assert main(to(plan(begun.item, further, BOB), ADA), "percent-complete") == 80
    done = plan(begun.item, jsc.complete(begun.item), BOB)
    assert replied(done) == {"": "completed"}
    assert deliver(to(done, ADA), stored).item.progress is None


def delegated_by_edit(item, occurrence):
    id = jsc.find_participant(item, BOB)
    patch = {
        f"participants/{id}/participationStatus": "delegated",
        f"participants/{id}/delegatedTo": {"dan": True},
        "participants/dan": participant(DAN),
    }
    return plan(
        item, overridden(item, occurrence, patch) if occurrence else patched(item, patch), BOB
    )


def delegated_by_reply(item, occurrence):
    return reply(item, "delegated", occurrence=occurrence, delegate=DAN, comment="Away")


@pytest.mark.parametrize("delegate", [delegated_by_edit, delegated_by_reply])
@pytest.mark.parametrize(("occurrence", "expected"), [(None, "aaaa"), (SECOND, "-a--")])
def test_a_delegate_gets_the_request_and_is_named_to_the_organizer(delegate, occurrence, expected):
    stored, theirs = invited(weekly(sequence=1))
    theirs.alerts["1"] = jsc.alert_before(minutes=5)
    result = delegate(theirs, occurrence)
    named = attendees(components(to(result, ADA))[0])
    assert list(named) == ["bob", "dan"]
    assert named["bob"] == {"partstat": "DELEGATED", "delegated-to": f"mailto:{DAN}"}
    assert named["dan"]["delegated-from"] == f"mailto:{BOB}"
    request = to(result, DAN)
    assert (request.sender, main(request, "sequence")) == (f"mailto:{BOB}", 1)
    assert "VALARM" not in request.to_ical()
    answer = reply(deliver(request, None).item, "accepted", DAN)
    assert not deliver(to(answer, ADA), stored).applied
    stored = deliver(to(answer, ADA), deliver(to(result, ADA), stored).item).item
    assert answers(stored, DAN) == expected
    update = plan(stored, patched(stored, {"title": "New"}), now=utc("2026-01-06"))
    assert set(titles(deliver(to(update, DAN), answer.item).item)) == {"New"}


def test_an_invitation_that_was_only_loaded_can_be_answered():
    loaded = jsc.loads(to(plan(None, single()), BOB).to_ical())
    result = reply(loaded, "accepted")
    assert replied(result) == {"": "accepted"}
    assert "METHOD" not in jsc.dumps(result.item, "ical")


def test_an_override_that_is_named_beside_its_series_goes_on_following_it():
    stored, theirs = invited(overridden(weekly(), SECOND, {"title": "Second"}))
    for status in "accepted", "declined", "declined", "tentative":
        result = reply(theirs, status)
        theirs, stored = result.item, deliver(to(result, ADA), stored).item
        assert answers(theirs) == answers(stored) == status[0] * 4
    assert replied(result) == {"": "tentative", "03-09": "tentative"}


def test_an_answer_that_the_series_then_shares_is_still_separate():
    stored, theirs = invited(weekly())
    for status, occurrence in ("accepted", SECOND), ("accepted", None), ("declined", None):
        result = reply(theirs, status, occurrence=occurrence)
        theirs, stored = result.item, deliver(to(result, ADA), stored).item
    assert answers(theirs) == answers(stored) == "dadd"


def test_what_is_cancelled_cannot_be_answered():
    result = reply(single(status="cancelled"), "accepted")
    assert (result.applied, result.reason) == (False, "it has been cancelled")


def test_a_delegate_learns_of_no_hidden_attendee():
    request = to(reply(single(hideAttendees=True), "delegated", delegate=DAN), DAN)
    assert list(attendees(components(request)[0])) == ["bob", "dan"]
    assert deliver(request, None).applied


@pytest.mark.parametrize("key", [SECOND, "2026-03-04T09:00:00"])
@pytest.mark.parametrize("earlier", ["accepted", "declined"])
def test_an_occurrence_that_the_user_took_out_stays_out_and_declined(key, earlier):
    stored, theirs = invited(overridden(weekly(), "2026-03-04T09:00:00", {}))
    theirs = reply(theirs, earlier).item
    theirs = plan(theirs, jsc.cancel_occurrence(theirs, at(key)), BOB).item
    theirs = deliver(to(plan(stored, patched(stored, {"title": "New"})), BOB), theirs).item
    assert titles(theirs) == ["New"] * 4
    assert replied(reply(theirs, "tentative"))[key[5:10]] == "declined"


def test_an_update_does_not_merge_a_separate_answer_into_an_equal_one_for_the_series():
    stored, theirs = invited(weekly())
    theirs = reply(reply(theirs, "declined").item, "declined", occurrence=SECOND).item
    theirs = deliver(to(plan(stored, patched(stored, {"title": "New"})), BOB), theirs).item
    assert answers(reply(theirs, "accepted").item) == "adaa"


def test_putting_back_an_occurrence_takes_back_its_refusal():
    adas, bobs = invited(weekly(**people(bob="accepted")))
    out = plan(bobs, overridden(bobs, SECOND, {"excluded": True}), BOB)
    adas = deliver(to(out, ADA), adas).item
    assert answers(adas) == "adaa"
    back = plan(out.item, overridden(out.item, SECOND, None), BOB)
    assert replied(back) == {"03-09": "accepted"}
    assert answers(deliver(to(back, ADA), adas).item) == "aaaa"


def test_putting_back_what_the_organizer_excluded_sends_nothing():
    _, bobs = invited(overridden(weekly(**people(bob="accepted")), SECOND, {"excluded": True}))
    assert plan(bobs, overridden(bobs, SECOND, None), BOB).messages == []


def test_the_reply_of_a_delegate_says_whom_they_stand_in_for():
    adas, bobs = invited(weekly())
    passed = reply(bobs, "delegated", delegate=DAN)
    adas = deliver(to(passed, ADA), adas).item
    answer = to(reply(deliver(to(passed, DAN), None).item, "accepted", DAN), ADA)
    assert attendees(components(answer)[0]) == {
        "dan": {"partstat": "ACCEPTED", "delegated-from": f"mailto:{BOB}"}
    }
    assert answers(deliver(answer, adas).item, DAN) == "aaaa"
