"""What the rest of the library does with the stored sequences and stamps."""

from datetime import UTC, datetime

import pytest

import jscalendar as jsc
from jscalendar._cli.views.changes import summarise
from tests.builders import at
from tests.scheduling.support import (
    ADA,
    BOB,
    CAT,
    SECOND,
    THIRD,
    answers,
    deliver,
    main,
    patched,
    plan,
    reply,
    stored_as,
    to,
    weekly,
)

RECORDS = "jscalendar.invalid:scheduling"
NOW = datetime(2026, 2, 1, tzinfo=UTC)


def everyone():
    """The copies of Ada, Bob and Cat."""
    result = plan(None, weekly(), now=NOW)
    return result.item, *(deliver(to(result, user), None).item for user in (BOB, CAT))


def two_replies(item, user, occurrence=None):
    """A tentative answer, and then a refusal."""
    first = reply(item, "tentative", user, occurrence, now=NOW)
    return to(first, ADA), to(reply(first.item, "declined", user, occurrence, now=NOW), ADA)


@pytest.mark.parametrize(("occurrence", "expected"), [(None, "dddd"), (SECOND, "ndnn")])
def test_a_late_reply_is_known_as_such_after_the_draft_form(occurrence, expected):
    adas, bobs, _ = everyone()
    early, late = two_replies(bobs, BOB, occurrence)
    adas = stored_as(deliver(late, adas).item, "jscalendar-draft")
    assert not deliver(early, adas).applied
    assert answers(adas) == expected
    assert RECORDS not in jsc.dumps(jsc.redact(adas))


def test_the_draft_form_reports_records_that_no_participant_can_take():
    item = patched(everyone()[0], {"participants": None, "replyTo": None})
    with pytest.raises(jsc.Error, match="only beside participants"):
        jsc.dumps(item, "jscalendar-draft", strict=True)


@pytest.mark.parametrize("occurrence", [None, SECOND])
def test_merging_two_copies_keeps_the_replies_that_each_has_applied(occurrence):
    adas, bobs, cats = everyone()
    early, late = zip(
        two_replies(bobs, BOB, occurrence), two_replies(cats, CAT, occurrence), strict=True
    )
    merged = jsc.merge_changes(adas, *(deliver(message, adas).item for message in late))
    assert merged.conflicts == []
    assert [deliver(message, merged.item).applied for message in early] == [False, False]


def test_merging_takes_the_newer_record_and_drops_one_that_a_side_has_dropped():
    def with_records(*records):
        return weekly(
            **{RECORDS: [[who, "", n, f"2026-02-0{d}T00:00:00Z"] for who, n, d in records]}
        )

    base = with_records((BOB, 0, 1), ("organizer", 0, 1), ("sent", 0, 1))
    ours = with_records(("organizer", 2, 2), ("sent", 0, 2))
    theirs = with_records((BOB, 0, 1), ("organizer", 1, 3), ("sent", 0, 3))
    for sides in (ours, theirs), (theirs, ours):
        assert jsc.merge_changes(base, *sides).item == with_records(
            ("organizer", 2, 2), ("sent", 0, 3)
        )


def test_no_message_has_been_about_the_second_part_of_a_split_series():
    _, bobs, _ = everyone()
    past, future = jsc.split_series(reply(bobs, "declined", occurrence=THIRD).item, at(SECOND))
    assert RECORDS in past.extra
    assert RECORDS not in jsc.dumps(future)


def test_a_summary_of_changes_passes_over_the_records():
    assert list(summarise(weekly(), everyone()[0])) == ["No event or task differs"]


def test_a_reply_from_the_item_of_an_occurrence_is_later_than_the_last_one_for_it():
    first = reply(everyone()[1], "declined", occurrence=SECOND, now=NOW)
    item = list(jsc.Timeline(first.item))[1].item
    second = reply(item, "accepted", now=NOW)
    assert main(to(second, ADA), "dtstamp") > main(to(first, ADA), "dtstamp")
