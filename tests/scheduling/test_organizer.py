"""What the organizer's edit sends, and what it stores."""

import copy
from datetime import timedelta

import pytest

import jscalendar as jsc
from jscalendar import scheduling
from tests import builders
from tests.builders import alert, at, location, participant, rule, utc, vcalendar, vevent
from tests.scheduling.support import (
    ADA,
    BOB,
    CAT,
    DAN,
    EVE,
    FIRST,
    FORMATS,
    ORGANIZER,
    SECOND,
    THIRD,
    all_to,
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
    reply,
    sent,
    single,
    starts,
    stored_as,
    to,
    value,
    weekly,
)

ANSWERED = people(bob="accepted", cat="declined")
BOTH = ["request bob", "request cat"]


def edit(item, patch):
    stored = plan(None, item).item
    return plan(stored, patched(stored, patch))


def edit_one(item, key, patch):
    stored = plan(None, item).item
    return plan(stored, overridden(stored, key, patch))


def test_a_new_item_invites_everyone_but_the_user_and_keeps_its_sequence():
    result = plan(None, single(sequence=4), user="MAILTO:Ada@Example.com")
    assert sent(result) == BOTH
    message = to(result, BOB)
    assert (message.uid, message.sender, result.applied) == ("u", f"mailto:{ADA}", True)
    assert result.item.sequence == main(message, "sequence") == 4


def test_a_meeting_built_with_email_participant_can_be_sent_as_it_is():
    event = jsc.all_day_event(at(FIRST).date(), title="Fair")
    event.participants = {
        "a": jsc.email_participant(ADA, roles=["owner"]),
        "b": jsc.email_participant(BOB),
    }
    stored, theirs = invited(event)
    assert answers(deliver(to(reply(theirs, "accepted"), ADA), stored).item) == "a"


def test_the_one_owner_organizes_an_item_whose_replies_go_to_a_server():
    result = plan(None, single(replyTo={"imip": "mailto:replies@example.com"}))
    assert sent(result) == BOTH
    assert main(to(result, BOB), "organizer") == "mailto:replies@example.com"


def test_whoever_sends_for_the_organizer_can_edit():
    stored, theirs = invited(single(sentBy=EVE))
    message = to(plan(stored, patched(stored, {"title": "New"}), user=EVE), BOB)
    assert message.sender == f"mailto:{EVE}"
    assert deliver(message, theirs).item.title == "New"


def test_nothing_is_sent_without_an_organizer_or_for_a_stranger():
    plain = jsc.from_dict(builders.event())
    assert plan(None, plain) == scheduling.Result(plain)
    assert plan(None, single(), user=EVE) == scheduling.Result(single())
    assert plan(None, None) == scheduling.Result(None)


def test_the_arguments_stay_as_they_are():
    old = plan(None, weekly(**ANSWERED)).item
    new = overridden(old, SECOND, {"start": "2026-03-09T11:00:00"})
    before = copy.deepcopy([old, new])
    plan(old, new).item.participants["bob"].name = "Robert"
    assert [old, new] == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (None, builders.group(builders.event(), builders.event(uid="v")), "several uids"),
        (builders.event(**people()), builders.event(uid="v", **people()), "several uids"),
        (None, builders.group(builders.event(), builders.event()), "2 entries have the uid"),
        (None, builders.group(builders.event(), builders.task()), "an event and a task"),
        (
            builders.event(**people()),
            builders.event(**people()) | {"replyTo": {"imip": f"mailto:{BOB}"}},
            "several organizers",
        ),
        (
            None,
            builders.event(participants={a[:3]: participant(a, "owner") for a in (ADA, BOB)}),
            "several organizers",
        ),
        (None, builders.event(recurrenceOverrides={FIRST: {"start": 5}}), "/recurrenceOverrides/"),
    ],
)
def test_what_is_not_one_sound_item_is_an_error(old, new, cause):
    with pytest.raises(jsc.Error, match=cause):
        scheduling.plan(old and jsc.from_dict(old), jsc.from_dict(new), user=ADA)


def test_a_user_must_be_an_address():
    with pytest.raises(jsc.Error, match="is no address"):
        plan(None, single(), user="Ada")


@pytest.mark.parametrize(
    "patch",
    [
        {"alerts": {"1": alert()}, "useDefaultAlerts": True},
        {"updated": "2026-02-01T00:00:00Z", "created": "2026-01-01T00:00:00Z", "prodId": "x"},
        {"status": "confirmed", "priority": 0, "privacy": "public", "description": ""},
        {"duration": "PT60M", "recurrenceRules": [rule("weekly", byDay="we mo", interval=1)]},
        {"participants/bob/kind": "individual", "participants/bob/expectReply": True},
        {"participants/bob/scheduleStatus": ["1.2"], "example.com:note": "mine"},
        {"participants/bob": None, "participants/other": participant("BOB@example.com")},
        {"locations": {"other": location()}},
        {"color": "red", "keywords": {"mine": True}, "freeBusyStatus": "free"},
        {"recurrenceOverrides": {SECOND: {"alerts": {"1": alert()}}}},
        {"recurrenceOverrides": {"2026-03-10T09:00:00": {"excluded": True}}},
        {"participants/ada/participationStatus": "tentative"},
    ],
    ids=str,
)
def test_what_attendees_cannot_see_is_no_change(patch):
    rules = [rule("weekly", byDay="mo we")]
    result = edit(weekly(recurrenceRules=rules, locations={"1": location()}), patch)
    assert (result.messages, result.item.sequence) == ([], 0)


def test_a_comment_and_x_properties_are_no_change():
    lines = [ORGANIZER, f"ATTENDEE:mailto:{BOB}"]
    old, new = (
        jsc.loads(vcalendar(vevent(*lines, *more))) for more in ([], ["COMMENT:a", "X-A:b"])
    )
    assert plan(old, new).messages == []


@pytest.mark.parametrize(
    "patch",
    [
        {"title": "New"},
        {"description": "New"},
        {"locations": {"1": location()}},
        {"priority": 1},
        {"participants/ada/name": "Ada L."},
        {"participants/cat/roles/optional": True},
        {"timeZone": "Europe/London", "start": "2026-03-02T08:00:00"},
    ],
    ids=str,
)
def test_a_change_of_details_is_sent_and_keeps_sequence_and_answers(patch):
    result = edit(single(**ANSWERED), patch)
    assert (sent(result), result.item.sequence, answers(result.item)) == (BOTH, 0, "a")


@pytest.mark.parametrize(
    ("patch", "after"),
    [
        ({"start": "2026-03-02T10:00:00"}, "nnnn"),
        ({"duration": "PT2H"}, "nnnn"),
        ({"timeZone": "Europe/London"}, "nnnn"),
        ({"recurrenceRules": [rule("daily", count=4)]}, "nnnn"),
        ({"recurrenceRules": [rule("weekly", count=5)]}, "nnnnn"),
        ({"recurrenceRules": [rule("weekly", count=3)]}, "aaa"),
        ({"recurrenceRules": [rule("weekly", until=THIRD)]}, "aaa"),
        ({"recurrenceOverrides": {"2026-03-04T09:00:00": {}}}, "anaaa"),
        ({"status": "tentative"}, "aaaa"),
    ],
    ids=str,
)
@pytest.mark.parametrize(("given", "sequence"), [({}, 1), ({"sequence": 7}, 7)])
def test_time_recurrence_and_status_raise_the_sequence_unless_the_caller_did(
    patch, after, given, sequence
):
    result = edit(weekly(**ANSWERED), patch | given)
    assert sent(result) == BOTH
    assert result.item.sequence == main(to(result, BOB), "sequence") == sequence
    assert answers(result.item) == answers(deliver(to(result, BOB), None).item) == after
    assert set(answers(result.item, ADA)) == {"a"}


@pytest.mark.parametrize(("count", "answer"), [(1500, "accepted"), (2500, "needs-action")])
def test_a_long_series_that_ends_later_asks_again(count, answer):
    old = weekly(recurrenceRules=[rule("daily", count=2000)], **ANSWERED)
    result = edit(old, {"recurrenceRules": [rule("daily", count=count)]})
    assert person(result.item, BOB).participation_status == answer


def test_the_sequence_never_falls():
    assert edit(single(sequence=3), {"sequence": 1, "title": "New"}).item.sequence == 3


def test_an_occurrence_that_moves_goes_alone_and_resets_only_its_own_answers():
    result = edit_one(weekly(**ANSWERED), SECOND, {"start": "2026-03-09T11:00:00"})
    assert sent(result) == ["request bob 03-09", "request cat 03-09"]
    assert main(to(result, BOB), "sequence") == 1
    assert answers(result.item) == "anaa"


def test_an_occurrence_that_moves_back_asks_again():
    old = overridden(weekly(**ANSWERED), SECOND, {"start": "2026-03-09T11:00:00"})
    result = edit_one(old, SECOND, None)
    assert (answers(result.item), main(to(result, BOB), "sequence")) == ("anaa", 1)


def test_an_occurrence_that_stays_while_its_series_moves_keeps_its_answers():
    old = overridden(weekly(**ANSWERED), SECOND, {"duration": "PT3H"})
    assert answers(edit(old, {"duration": "PT2H"}).item) == "nann"


def test_moving_a_series_with_its_overrides_cancels_nothing():
    old = overridden(weekly(), SECOND, {"excluded": True})
    stored, theirs = invited(overridden(old, THIRD, {"title": "Third"}))
    result = plan(stored, jsc.move_series(stored, at("2026-03-02T10:00")))
    assert sent(result) == BOTH
    assert starts(deliver(to(result, BOB), theirs).item) == ["02 10:00", "16 10:00", "23 10:00"]


@pytest.mark.parametrize("agent", ["client", "none"])
def test_who_is_scheduled_by_other_means_gets_nothing_unless_it_is_forced(agent):
    item = patched(single(), {"participants/bob/scheduleAgent": agent})
    assert sent(plan(None, item)) == ["request cat"]
    assert sent(plan(item, None)) == ["cancel cat"]
    assert sent(plan(single(), item)) == []
    assert sent(plan(item, single())) == ["request bob"]
    assert sent(edit(item, {"participants/bob/scheduleForceSend": True})) == ["request bob"]


def test_a_forced_request_is_sent_once():
    result = edit(single(), {"participants/bob/scheduleForceSend": True})
    assert sent(result) == ["request bob"]
    assert "FORCE" not in to(result, BOB).to_ical() + jsc.dumps(result.item, "ical")


def test_those_who_need_not_reply_are_invited_but_mere_contacts_are_not():
    others = {
        "participants/bob/expectReply": False,
        "participants/cat/roles": {"informational": True},
        "participants/dan": participant(DAN, "contact"),
        "participants/eve": participant(name="Eve"),
    }
    assert sent(plan(None, patched(single(), others))) == BOTH


@pytest.mark.parametrize(
    "patch", [None, {"status": "cancelled"}, {"replyTo": None, "participants": None}], ids=str
)
def test_deleting_or_cancelling_or_removing_the_organizer_cancels_for_all(patch):
    stored = plan(None, overridden(weekly(), SECOND, {"sequence": 2, "status": "tentative"})).item
    new = patch and patched(stored, patch)
    result = plan(stored, new)
    assert sent(result) == ["cancel bob", "cancel cat"]
    assert [main(to(result, BOB), name) for name in ("status", "sequence")] == ["CANCELLED", 3]
    assert (result.item and result.item.sequence) == (new and 3)


def test_what_is_cancelled_is_not_cancelled_again_and_can_be_taken_up():
    off = edit(single(), {"status": "cancelled"}).item
    assert plan(off, None).messages == plan(None, off).messages == []
    result = plan(off, patched(off, {"status": None}))
    assert (sent(result), result.item.sequence) == (BOTH, 2)


def test_a_removed_attendee_gets_a_cancel_that_names_only_them_and_tells_nothing_new():
    result = edit(single(), {"participants/bob": None, "title": "Without Bob"})
    assert sent(result) == ["cancel bob", "request cat"]
    (component,) = components(to(result, BOB))
    assert list(attendees(component)) == ["bob"]
    assert [value(component, n) for n in ("status", "sequence", "summary")] == [None, 1, "Review"]


@pytest.mark.parametrize("patch", [{"excluded": True}, {"status": "cancelled"}], ids=str)
def test_calling_off_an_occurrence_gives_only_a_cancel_for_it(patch):
    result = edit_one(weekly(**ANSWERED), SECOND, patch)
    assert sent(result) == ["cancel bob 03-09", "cancel cat 03-09"]
    assert (main(to(result, BOB), "sequence"), answers(result.item)) == (1, "aaa")


def test_taking_back_an_added_occurrence_cancels_it():
    result = edit_one(overridden(weekly(), "2026-03-04T09:00:00", {}), "2026-03-04T09:00:00", None)
    assert sent(result) == ["cancel bob 03-04", "cancel cat 03-04"]


def test_removing_someone_from_an_occurrence_gives_them_only_a_cancel_for_it():
    result = edit_one(weekly(), SECOND, {"participants/bob": None})
    assert sent(result) == ["cancel bob 03-09"]


def test_each_sees_only_the_occurrences_that_they_are_invited_to():
    item = overridden(weekly(), SECOND, {"participants/bob": None, "title": "Secret"})
    item = overridden(item, "2026-03-04T09:00:00", {"participants/bob": None})
    item = overridden(item, THIRD, {"participants/dan": participant(DAN)})
    result = plan(None, item)
    assert starts(deliver(to(result, BOB), None).item) == ["02 09:00", "16 09:00", "23 09:00"]
    assert not {"Secret", "20260304"} & {*to(result, BOB).to_ical().replace("T0", ":").split(":")}
    assert "Secret" not in to(result, BOB).to_email().as_string()
    assert starts(deliver(to(result, DAN), None).item) == ["16 09:00"]
    assert main(to(result, DAN), "rrule") is None
    assert sent(plan(result.item, overridden(result.item, SECOND, {"title": "More"}))) == [
        "request cat 03-09"
    ]
    assert "cancel dan 03-16" in sent(plan(result.item, None))


def test_someone_who_stays_only_in_one_occurrence_keeps_it_in_either_order():
    stored, theirs = invited(weekly())
    new = patched(stored, {"participants/bob": None})
    result = plan(stored, overridden(new, SECOND, {"participants/bob": participant(BOB)}))
    messages = all_to(result, BOB)
    for one, other in messages, reversed(messages):
        assert starts(deliver(other, deliver(one, theirs).item).item) == ["09 09:00"]


def test_hidden_attendees_never_learn_of_each_other():
    item = overridden(weekly(hideAttendees=True), SECOND, {"participants/dan": participant(DAN)})
    delegated = {"participationStatus": "delegated", "delegatedTo": {"cat": True}}
    result = plan(None, patched(item, {"participants/bob": participant(BOB, **delegated)}))
    for message in to(result, BOB), to(plan(result.item, None), BOB):
        assert {name for each in components(message) for name in attendees(each)} == {"bob"}
        assert not any(name in message.to_email().as_string() for name in ("cat@", "dan@"))
    added = patched(result.item, {"participants/eve": participant(EVE)})
    assert sent(plan(result.item, added)) == ["request eve"]


def test_alerts_carried_data_and_scheduling_state_never_leave():
    lines = [
        f"ORGANIZER;SCHEDULE-STATUS=2.0;X-TOKEN=secret:mailto:{ADA}",
        f"ATTENDEE;SCHEDULE-AGENT=SERVER;SCHEDULE-STATUS=1.2;X-NOTE=secret:mailto:{BOB}",
        *("X-SERVER:secret", "COMMENT:secret", "CATEGORIES:secret", "REQUEST-STATUS:2.0;secret"),
        "ATTACH;X-ID=secret:https://example.com/a",
        builders.component("VALARM", "ACTION:DISPLAY", "DESCRIPTION:secret", "TRIGGER:-PT5M"),
    ]
    item = jsc.loads(vcalendar(vevent(*lines)), jsc.Event)
    item.extra |= {"calendarIds": {"secret": True}, "example.com:x": "secret"}
    bob = person(item, BOB)
    bob.participation_comment, bob.schedule_sequence = "secret", 3
    stored = plan(None, item).item
    for new in patched(stored, {"title": "New"}), None:
        text = to(plan(stored, new), BOB).to_ical()
        assert not any(word in text for word in ("secret", "SCHEDULE", "VALARM", "JSP", "JSID"))


@pytest.mark.parametrize("format", FORMATS)
def test_stamps_rise_within_one_second_whatever_the_item_is_stored_as(format):
    now, item, stamps = utc("2026-02-01T12:00:00"), None, []
    for title in "abc":
        # The caller's copy need not have the history.
        result = plan(item, single(title=title), now=now)
        item = stored_as(result.item, format)
        stamps.append(at(main(to(result, BOB), "dtstamp")))
    assert stamps == [now + timedelta(seconds=n) for n in range(3)]
    assert item.updated == at(builders.STAMP)


def test_a_series_that_is_split_updates_one_part_and_invites_to_the_other():
    stored, theirs = invited(weekly())
    past, future = jsc.split_series(stored, at(THIRD), uid="v")
    result = plan(stored, jsc.Group(entries=[past, future]))
    first, second = all_to(result, BOB)
    assert [(m.method, m.uid) for m in (first, second)] == [("request", "u"), ("request", "v")]
    theirs = deliver(second, deliver(first, theirs).item).item
    assert [entry.uid for entry in theirs.entries] == ["u", "v"]
    assert starts(theirs) == starts(stored)
    stored = result.item
    for message in reply(theirs, "accepted").messages:
        stored = deliver(message, stored).item
    assert answers(stored) == "aaaa"
    assert sent(plan(stored, None)) == ["cancel bob", "cancel bob", "cancel cat", "cancel cat"]


def test_a_zone_that_the_group_defines_goes_with_the_message():
    zone = jsc.to_dict(builders.fixed_zone_object("+0330"))
    item = jsc.to_dict(single()) | {"timeZone": "/Fixed"}
    stored, theirs = invited(jsc.from_dict(builders.group(item, timeZones={"/Fixed": zone})))
    assert [one.start for one in occurrences(theirs)] == [utc("2026-03-02T05:30")]
    assert (list(stored.time_zones), stored.entries[0].time_zones) == (["/Fixed"], {})


def test_a_task_is_assigned_rescheduled_and_cancelled():
    done = people(bob="accepted")
    done["participants"]["bob"] |= {"progress": "in-process", "percentComplete": 50}
    stored, theirs = invited(chore(**done))
    assert (theirs.start, theirs.due) == (None, at(FIRST))
    result = plan(stored, patched(stored, {"due": SECOND}))
    assert (result.item.sequence, person(result.item, BOB).progress) == (1, None)
    result = plan(stored, patched(stored, {"progress": "cancelled"}))
    assert deliver(to(result, BOB), theirs).item.progress == "cancelled"


def test_redacting_leaves_no_history():
    stored, theirs = invited(weekly())
    stored = deliver(to(reply(theirs, "declined", occurrence=SECOND), ADA), stored).item
    assert jsc.dumps(stored).count(":scheduling") == 2
    for item in stored, jsc.Group(entries=[stored]), patched(stored, {"privacy": "private"}):
        assert ":scheduling" not in jsc.dumps(jsc.redact(item))


@pytest.mark.parametrize(("start", "expected"), [(THIRD, "aaaa"), ("2026-03-16T10:00:00", "aann")])
def test_a_part_that_is_split_off_keeps_its_answers_unless_it_moves(start, expected):
    stored = plan(None, weekly(**ANSWERED)).item
    past, future = jsc.split_series(stored, at(THIRD))
    new = jsc.Group(entries=[past, jsc.move_series(future, at(start))])
    assert answers(plan(stored, new).item) == expected


def test_a_longer_series_asks_again_except_for_what_was_answered_separately():
    old = overridden(weekly(**ANSWERED), SECOND, {"title": "Second"})
    old = overridden(old, THIRD, {"participants/bob/participationStatus": "declined"})
    assert answers(edit(old, {"recurrenceRules": [rule("weekly", count=5)]}).item) == "nndnn"


def test_those_who_stay_in_an_occurrence_can_still_answer_for_it():
    adas, cats = invited(weekly(), CAT)
    adas = plan(adas, overridden(adas, SECOND, {"participants/bob": None})).item
    (answer,) = reply(cats, "accepted", CAT, SECOND).messages
    assert answers(deliver(answer, adas).item, CAT) == "nann"


def test_another_change_to_the_occurrence_reaches_those_who_stay():
    adas, _ = invited(weekly())
    result = plan(adas, overridden(adas, SECOND, {"participants/bob": None, "title": "New"}))
    assert sent(result) == ["cancel bob 03-09", "request cat 03-09"]


@pytest.mark.parametrize("step", [1, -1])
def test_an_occurrence_that_outlives_its_series_is_not_cancelled_with_it(step):
    adas, bobs = invited(weekly())
    for message in all_to(plan(adas, list(jsc.Timeline(adas))[1].item), BOB)[::step]:
        bobs = deliver(message, bobs).item
    assert starts(bobs) == ["09 09:00"]


def test_an_unknown_schedule_agent_is_like_none():
    text = jsc.dumps(single(), "ical").replace("\r\n ", "")
    text = text.replace(f":mailto:{BOB}", f";SCHEDULE-AGENT=X-OTHER:mailto:{BOB}")
    assert sent(plan(None, jsc.loads(text))) == ["request cat"]
    vendors = patched(single(), {"participants/bob/scheduleAgent": "example.com:other"})
    assert sent(plan(None, vendors)) == ["request cat"]


@pytest.mark.parametrize(
    ("text", "is_change"),
    [
        ("WEEKLY;BYDAY=MO", False),
        ("MONTHLY;BYMONTHDAY=2", False),
        ("YEARLY;BYMONTH=3;BYMONTHDAY=2", False),
        ("WEEKLY;BYDAY=MO,TU", True),
        ("MONTHLY;BYDAY=1MO", True),
    ],
)
def test_spelling_out_the_days_that_the_start_implies_is_no_change(text, is_change):
    old, _ = invited(single(recurrenceRules=[rule(text.partition(";")[0].lower())]))
    new = copy.deepcopy(old)
    new.recurrence_rules = [jsc.parse_rule(f"FREQ={text}")]
    result = plan(old, new)
    assert (bool(result.messages), result.item.sequence) == (is_change, int(is_change))
