"""What 2.0 and the draft form make of members that few items have."""

import jscalendar as jsc
from tests.builders import errors, event, participant, rule, task

SECOND = "2026-03-03T09:00:00"
DRAFT = "jscalendar-draft"


def write(value, dialect):
    problems = []
    item = jsc.from_dict(value, on_problem=lambda problem: None)
    return jsc.to_dict(item, dialect, on_problem=problems.append), list(map(str, problems))


def series(patch):
    return event(recurrenceRules=[rule()], recurrenceOverrides={SECOND: patch})


def test_the_draft_form_keeps_localizations():
    texts = {"de": {"title": "Probe"}}
    result, problems = write(event(title="Rehearsal", localizations=texts), DRAFT)
    assert (result["localizations"], problems) == (texts, [])


def test_the_draft_form_drops_what_an_override_cannot_patch():
    result, (problem,) = write(series({"uid": "other", "title": "Late"}), DRAFT)
    assert result["recurrenceOverrides"] == {SECOND: {"title": "Late"}}
    assert "ignores this in an override" in problem


def test_plain_text_loses_its_charset_in_the_draft_form():
    value = event(description="Bring a pen", descriptionContentType="text/plain; charset=utf-8")
    result, problems = write(value, DRAFT)
    assert (result["descriptionContentType"], problems) == ("text/plain", [])


def test_an_excluded_occurrence_has_no_changes_in_2_0():
    result, (problem,) = write(series({"excluded": True, "title": "Off"}), "jscalendar2")
    assert result["recurrenceOverrides"] == {SECOND: {"excluded": True}}
    assert "dropping the changes" in problem


def test_a_participants_progress_that_2_0_lacks_comes_back():
    ada = participant("ada@example.com", participationStatus="accepted", progress="cancelled")
    value = task(replyTo={"imip": "mailto:bo@example.com"}, participants={"a": ada})
    result, (problem,) = write(value, "jscalendar2")
    assert errors(result) == []
    assert "cannot have this progress" in problem
    assert jsc.from_dict(result).participants["a"].progress == "cancelled"
