"""What loads without being valid: it is written as valid 2.0, or as a server has it."""

import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.builders import errors, group
from tests.versions.documents import OURS, SECOND, event, untyped

INVALID = OURS + "invalid"
ADA = "mailto:ada@example.com"


def write(value, **options):
    problems = []
    loaded = jsc.from_dict(value, on_problem=ignore, **options)
    result = jsc.to_dict(loaded, "jscalendar2", on_problem=problems.append)
    return result, [problem.pointer for problem in problems]


def test_an_invalid_value_moves_into_a_vendor_member():
    result, pointers = write(group(event(priority=12)))
    assert errors(result) == []
    assert result["entries"][0][INVALID] == {"priority": 12}
    assert pointers == ["/entries/0/priority"]


@pytest.mark.parametrize(
    "members",
    [
        {"method": "Not one"},
        {"timeZone": ""},
        {"recurrenceRule": {"frequency": "daily", "interval": 0, "byDay": []}},
        {"locations": {"a": {"locationTypes": {}}}, "mainLocationId": "a"},
        {"relatedTo": {"a": {"relation": {"snooze": True}}}},
        {"participants": {"a": {"description": "x", "descriptionContentType": 1}}},
        {"recurrenceOverrides": {SECOND: {"alerts": {"a": {"trigger": {"offset": 5}}}}}},
    ],
    ids=str,
)
def test_the_output_is_valid_and_the_fault_reported(members):
    result, pointers = write(event(version="2.0", **members))
    assert errors(result) == []
    assert pointers


def test_an_override_keeps_all_but_its_invalid_value():
    patch = {"title": 7, "description": "Gala", "links": {"a": {"href": ADA, "size": -1}}}
    result, _ = write(event(version="2.0", recurrenceOverrides={SECOND: patch}))
    assert errors(result) == []
    assert untyped(result["recurrenceOverrides"][SECOND]) == {
        "description": "Gala",
        "links": {"a": {"href": ADA, INVALID: {"size": -1}}},
        INVALID: {"title": 7},
    }


@pytest.mark.parametrize(
    "members",
    [{"participants": {"a": {"calendarAddress": ADA}}}, {"organizerCalendarAddress": ADA}],
    ids=["participants", "organizer"],
)
def test_a_partial_object_needs_no_mark_for_what_was_not_fetched(members):
    value = {"@type": "Event", "id": "1", **members}
    assert OURS not in jsc.dumps(jsc.from_dict(value, partial=True))
    result, pointers = write(value, partial=True)
    assert (untyped(result), pointers) == (untyped(value) | {"version": "2.0"}, [])


def test_an_attachment_may_have_a_blob_instead_of_an_address():
    """JMAP for Calendars, "Attachments"."""
    problems, link = [], {"@type": "Link", "blobId": "b1"}
    old = jsc.from_dict(event(version="2.0", links={"a": link}), on_problem=problems.append)
    assert [problem.pointer for problem in problems] == ["/links/a/href"]
    assert errors(jsc.to_dict(old, "jscalendar2")) == []
    new = jsc.apply_patch(old, {"links/b": {"href": ADA}}, format="jscalendar2")
    new.links["c"] = new.links["a"]
    assert jsc.diff(old, new, format="jscalendar2")["links/c"] == link


@pytest.mark.parametrize(
    ("kind", "name", "member"),
    [
        ("Event", "endTimeZone", "Asia/Tokyo"),
        ("Event", "sentBy", "ada@example.com"),
        ("Event", "mainLocationId", "hall"),
        ("Event", "recurrenceId", SECOND),
        ("Event", "recurrenceOverrides", {SECOND: {"participants/a/name": "Ada"}}),
        ("Task", "timeZone", "Asia/Tokyo"),
        ("Task", "alerts", {"a": {"trigger": {"offset": "PT0S"}}}),
    ],
)
def test_a_member_may_be_fetched_without_the_one_that_it_needs(kind, name, member):
    value = {"@type": kind, "id": "1", name: member}
    loaded = jsc.from_dict(value, format="jscalendar2", partial=True, strict=True)
    result = jsc.to_dict(loaded, "jscalendar2", strict=True)
    assert untyped(result) == untyped(value) | {"version": "2.0"}


def test_a_text_is_as_valid_as_a_dict():
    calendar = jsc.from_dict(group(event(priority=12)))
    assert errors(jsc.dumps(calendar, "jscalendar2", on_problem=ignore)) == []
