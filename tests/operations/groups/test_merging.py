import pytest

import jscalendar as jsc
from tests.builders import (
    at,
    component,
    errors,
    event,
    group,
    participant,
    rule,
    task,
    typed,
    vcalendar,
    vevent,
    vtimezone,
)
from tests.timeline.results import starts

LATER = "2026-02-01T00:00:00Z"
DAY2 = "2026-03-03T09:00:00"


def merged(*values, **options):
    result = jsc.merge(map(jsc.from_dict, values), **options)
    assert errors(result) == []
    return result


def titles(calendar):
    return [occurrence.title for occurrence in jsc.Timeline(calendar)]


def office(offset, uid, *lines):
    item = vevent("DTSTART;TZID=Office:20260302T090000", uid=uid)
    return jsc.loads(vcalendar(*lines, vtimezone("Office", offset), item))


@pytest.mark.parametrize(
    ("first", "second", "winner"),
    [
        ({"sequence": 1}, {"updated": LATER}, "first"),
        ({"updated": LATER}, {}, "first"),
        ({}, {}, "second"),
    ],
)
def test_sequence_then_updated_then_order_decide(first, second, winner):
    versions = event(title="first", **first), event(title="second", **second)
    assert titles(merged(group(versions[0]), versions[1])) == [winner]


def test_an_edited_copy_takes_its_place_in_its_calendar_and_shares_nothing():
    calendar = jsc.from_dict(group(event(uid="a"), event(uid="b"), title="Work"))
    result = jsc.merge([calendar, jsc.apply_patch(calendar.entries[0], {"title": "x"})])
    assert (result.uid, result.title, [e.title for e in result.entries]) == ("g", "Work", ["x", ""])
    result.entries[1].keywords.add("new")
    assert calendar.entries[1].keywords == set()


def test_different_calendars_keep_what_they_agree_on():
    calendars = [group(uid=name, title=name, color="red") for name in "ab"]
    result = merged(*calendars)
    assert (result.title, result.color, result.uid in "ab") == ("", "red", False)
    assert merged(*calendars, title="Both") == jsc.apply_patch(result, {"title": "Both"})
    assert jsc.merge([]).entries == []


def test_an_event_a_task_and_an_unknown_entry_are_no_versions_of_each_other():
    note = typed("example.com:Note", uid="u")
    assert len(merged(group(event(), note), group(task(), note)).entries) == 3


def test_two_zones_of_one_name_stay_apart_and_export_plainly():
    calendars = [
        office("+0100", "a", "PRODID:One", "METHOD:PUBLISH"),
        office("+0500", "b", "PRODID:Two", "METHOD:REQUEST"),
        office("+0500", "c"),
    ]
    text = jsc.dumps(result := jsc.merge(calendars), "ical", strict=True)
    assert starts(result) == starts(jsc.loads(text)) == starts(jsc.Timeline(calendars))
    counts = [text.count(word) for word in ("BEGIN:VCAL", "BEGIN:VTIMEZONE", "JSPROP", "METHOD")]
    assert (counts, errors(result)) == ([1, 2, 0, 0], [])


def test_an_edited_copy_still_sees_the_zone_of_its_own_group():
    calendars = [office("+0100", "a"), office("+0500", "b")]
    for each in calendars:
        each.time_zones, each.entries[0].time_zones = each.entries[0].time_zones, {}
    result = jsc.merge([*calendars, jsc.apply_patch(calendars[1].entries[0], {"title": "x"})])
    assert (starts(result), errors(result)) == (starts(jsc.Timeline(calendars)), [])


def test_an_occurrence_is_one_whatever_zone_names_it():
    one = event(recurrenceId=DAY2, recurrenceIdTimeZone="Europe/Berlin", title="old")
    other = event(recurrenceId="2026-03-03T08:00:00", recurrenceIdTimeZone="Etc/UTC", title="new")
    assert titles(merged(one, other)) == ["new"]
    assert len(merged(one, event(recurrenceRules=[rule()]), other).entries) == 2


def test_an_override_is_a_version_of_its_occurrence():
    changed = {DAY2: {"title": "override"}}
    series = jsc.from_dict(event(recurrenceRules=[rule(count=2)], recurrenceOverrides=changed))
    copy = list(jsc.Timeline(series))[1].item
    copy.title = "copy"
    assert titles(jsc.merge([copy, series])) == ["", "override"]
    text = jsc.dumps(jsc.merge([series, copy]), "ical")
    assert (titles(jsc.loads(text)), text.count("RECURRENCE-ID")) == (["", "copy"], 1)
    assert titles(jsc.merge([jsc.cancel_occurrence(series, at(DAY2)), copy])) == [""]


def test_a_cancellation_stays_cancelled_without_its_method():
    assert merged(event(), event(method="cancel")).entries[0].status == "cancelled"


def test_journals_are_kept_and_what_is_private_stays_so():
    journal = component("VJOURNAL", "UID:j", "CLASS:PRIVATE", "SUMMARY:Oncology")
    secret = vevent("CLASS:CONFIDENTIAL", "SUMMARY:Oncology", uid="s")
    result = jsc.merge([jsc.loads(vcalendar(each)) for each in (journal, secret, journal)])
    assert jsc.dumps(result, "ical").count("Oncology") == 2
    assert "Oncology" not in jsc.dumps(jsc.redact(result))


def test_a_text_is_no_calendar():
    with pytest.raises(TypeError, match="read the calendar first"):
        jsc.merge(["work.ics"])


def test_a_resource_goes_back_into_its_calendar_like_a_lone_entry():
    calendar = jsc.from_dict(group(event(), title="Work"))
    result = jsc.merge([calendar, jsc.move_series(*jsc.split_by_uid(calendar), at(DAY2))])
    assert (result.title, result.events[0].start) == ("Work", at(DAY2))


def test_an_edit_wins_over_a_stamp_from_a_clock_that_is_ahead():
    people = {"a": participant(email="ada@example.com")}
    item = jsc.from_dict(event(updated="2999-01-01T00:00:00Z", participants=people))
    assert jsc.merge([item, jsc.remove_participant(item, "a")]).events[0].participants == {}


@pytest.mark.parametrize("events", [[], [vevent("DTSTART;TZID=Office:20260302T090000", uid="b")]])
def test_a_journal_stays_in_its_own_zone(events):
    journal = component("VJOURNAL", "UID:j", "DTSTART;TZID=Office:20260909T090000")
    home = jsc.loads(vcalendar(vtimezone("Office", "+0500"), journal, *events))
    text = jsc.dumps(jsc.merge([office("+0100", "a"), home]), "ical")
    assert "DTSTART;TZID=Office 2:20260909T090000" in text
    assert "+0500" in text.partition("TZID:Office 2")[2].partition("END:VTIMEZONE")[0]
