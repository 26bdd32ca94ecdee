import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._versions import recognise, upgrade
from tests.builders import rule, typed
from tests.versions.documents import SECOND, STAMPED, TIMED, event, load, times


@pytest.mark.parametrize(
    "sign",
    [
        {"isAllDay": False},
        {"showAsFree": True},
        {"recurrenceRule": {"frequency": "daily"}},
        {"recurrenceOverrides": {SECOND: None}},
        {"relatedTo": {"next": "other"}},
        {"locations": {"a": {"accessInstructions": "Ring twice"}}},
        {"links": {"a": {"href": "https://example.com", "type": "text/html"}}},
        {"participants": {"a": {"name": "Ada", "email": "a@example.com", "roles": ["owner"]}}},
        {"alerts": {"a": {"offset": "PT5M", "action": {"type": "display"}}}},
        {"example.com/mood": "calm"},
        {"prodId": None},
    ],
)
def test_an_event_of_2016_is_known_by_any_member_of_its_own(sign):
    assert recognise(TIMED | sign) == "jsevent"


@pytest.mark.parametrize(
    "members",
    [
        {},
        {"title": "Choir", "timeZone": None},
        {"recurrenceRules": [rule("daily")]},
        {"isAllDay": True, "showWithoutTime": True},
        {"showAsFree": True, "due": SECOND},
        {"recurrenceRule": rule("daily")},
        {"recurrenceOverrides": {SECOND: {"excluded": True}}, "prodId": None},
        {"locations": {"a": typed("Location", name="Airport", rel="end")}},
        {"participants": {"a": {"roles": {"owner": True}}}, "isAllDay": False},
    ],
)
def test_a_later_document_without_its_type_is_not_taken_for_an_old_one(members):
    document = TIMED | members
    assert upgrade(document, ignore, DEFAULT_LIMITS) is document
    with pytest.raises(jsc.Error, match="@type"):
        jsc.from_dict(document)


@pytest.mark.parametrize(
    "document",
    [
        event(),
        event(version="1.0"),
        event(isAllDay=True),
        event(recurrenceRules=[rule("daily")], recurrenceRule=rule("weekly")),
        typed("Group", **STAMPED, entries=[event(), typed("example.com:Note"), 3]),
        [],
        None,
    ],
)
def test_rfc_8984_passes_through_untouched(document):
    assert recognise(document) == "rfc8984"
    assert upgrade(document, pytest.fail, DEFAULT_LIMITS) is document


def test_a_later_minor_version_reads_as_2_0():
    assert len(times(event(version="2.1", recurrenceRule=rule("daily", count=3)))) == 3


def test_a_later_major_version_is_refused():
    with pytest.raises(jsc.Error, match=r'^/version: JSCalendar "3\.0" is newer'):
        jsc.from_dict(event(version="3.0"))


def test_a_series_of_2_0_without_its_version_still_recurs_and_is_reported():
    result, pointers = load(event(recurrenceRule={"frequency": "daily"}))
    assert result["recurrenceRules"] == [rule("daily")]
    assert pointers == ["/recurrenceRule"]


def test_entries_of_other_versions_are_converted_and_reported():
    entries = [typed("jsevent", **TIMED), event(), event(version="2.0")]
    result, pointers = load(typed("Group", **STAMPED, entries=entries))
    assert result["entries"] == [event()] * 3
    assert pointers == ["/entries/0", "/entries/2"]
