from datetime import date

import pytest

import jscalendar as jsc
from tests.benchmarks import calendars
from tests.builders import (
    component,
    errors,
    event,
    fixed_zone_object,
    group,
    task,
    typed,
    vcalendar,
    vevent,
)


def test_each_uid_is_one_calendar_without_method_or_anything_of_the_others():
    secret = ["RECURRENCE-ID:20260303T080000Z", "CLASS:CONFIDENTIAL"]
    parts = [
        "METHOD:PUBLISH",
        "PRODID:One",
        "X-WR-CALNAME:Oncology",
        "X-OWNER:Oncology",
        vevent("RRULE:FREQ=DAILY", uid="a"),
        vevent(*secret, uid="a"),
        vevent("SEQUENCE:1", uid="b"),
        vevent("SUMMARY:Oncology", uid="b"),
        component("VJOURNAL", "UID:j", "SUMMARY:Oncology"),
    ]
    problems = []
    found = jsc.split_by_uid(
        jsc.loads(vcalendar(*parts), on_problem=[].append), on_problem=problems.append
    )
    assert [[e.privacy for e in part.entries] for part in found] == [
        ["public", "secret"],
        ["public"],
    ]
    for part in found:
        text = jsc.dumps(part, "ical", strict=True)
        assert [word for word in ("METHOD", "Oncology", "JSPROP") if word in text] == []
    assert ["VJOURNAL" in problem.message for problem in problems] == [True]


def test_a_resource_has_just_the_zones_that_it_uses():
    calendar = jsc.from_dict(group(event(uid="a"), event(uid="b")))
    calendar.events[0].time_zone = "/z"
    calendar.time_zones["/z"] = fixed_zone_object("+0500")
    found = jsc.split_by_uid(calendar)
    assert [(errors(part), "+0500" in jsc.dumps(part)) for part in found] == [
        ([], True),
        ([], False),
    ]


@pytest.mark.parametrize(
    ("other", "parts"), [(task(), 2), (event(sequence=1), 1), (typed("example.com:Note"), 1)]
)
def test_what_caldav_has_no_place_for_is_reported(other, parts):
    calendar, problems = jsc.from_dict(group(event(), other)), []
    assert len(jsc.split_by_uid(calendar, on_problem=problems.append)) == parts
    assert [problem.pointer for problem in problems] == ["/entries/1"]
    with pytest.raises(jsc.Error):
        jsc.split_by_uid(calendar, strict=True)


def test_splitting_and_merging_again_gives_the_same_occurrences():
    calendar = jsc.loads(calendars.export(300))
    files = [jsc.dumps(part, "ical") for part in jsc.split_by_uid(calendar)]
    before, after = (
        list(jsc.Timeline(each).between(date(2011, 1, 1), date(2022, 1, 1)))
        for each in (calendar, jsc.merge(map(jsc.loads, files)))
    )
    assert (after, len(files)) == (before, 300)
