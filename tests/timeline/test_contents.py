"""What a timeline finds in a calendar, and what it tells of each occurrence."""

from datetime import date, timedelta

import pytest

import jscalendar as jsc
from tests import builders
from tests.builders import BERLIN, at, fixed_zone_object
from tests.builders import event_object as event
from tests.timeline.results import starts


def test_a_group_in_a_group_is_listed_and_sees_the_zones_of_both():
    inner = jsc.Group(entries=[event(time_zone="/own")])
    outer = jsc.Group(entries=[inner], time_zones={"/own": fixed_zone_object("+0100")})
    assert starts(outer) == ["2027-01-04T08:00"]


def test_an_entry_of_an_unknown_type_never_occurs():
    calendar = jsc.from_dict(builders.group(builders.typed("example.com:Note"), builders.event()))
    assert starts(jsc.Timeline(calendar, strict=True)) == ["2026-03-02T08:00"]


def test_an_entry_that_is_no_object_is_reported():
    calendar, problems = jsc.Group(entries=[event()]), []
    calendar.entries.append(builders.event())
    assert len(list(jsc.Timeline(calendar, on_problem=problems.append))) == 1
    assert [problem.pointer for problem in problems] == ["/entries/1"]


def test_a_group_that_contains_itself_is_refused():
    calendar = jsc.Group(entries=[])
    calendar.entries.append(calendar)
    with pytest.raises(jsc.LimitError, match="max_depth"):
        jsc.Timeline(calendar)


def test_the_location_is_the_main_one_or_else_where_it_starts():
    def location(**fields):
        return next(iter(jsc.Timeline(event(**fields)))).location

    places = {
        "a": jsc.Location(coordinates="geo:1,2"),
        "b": jsc.Location(name="Tokyo", relative_to="end"),
        "c": jsc.Location(name="Lounge"),
    }
    assert location() is None
    assert location(locations=places) == "Lounge"
    places["d"] = jsc.Location(name="Berlin", relative_to="start")
    assert location(locations=places) == "Berlin"
    assert (
        location(locations=places, extra={"jscalendar.invalid:v2.mainLocationId": "b"}) == "Tokyo"
    )


def test_a_record_has_plain_values_and_its_times_in_the_zone_of_the_timeline():
    task = jsc.Task(
        uid="a",
        title="Pack",
        start=at("2027-03-27T12:00"),
        due=at("2027-03-28T12:00"),
        time_zone=BERLIN,
        keywords={"trip", "home"},
    )
    (record,) = jsc.Timeline(task, "Asia/Tokyo").records(date(2027, 3, 1), date(2027, 4, 1))
    assert [record.pop(key).isoformat() for key in ("start", "end")] == [
        "2027-03-27T20:00:00+09:00",
        "2027-03-28T19:00:00+09:00",
    ]
    assert type(record["progress"]) is str
    assert record == {
        "duration": timedelta(hours=23),
        "title": "Pack",
        "location": None,
        "keywords": "home, trip",
        "all_day": False,
        "cancelled": False,
        "progress": "needs-action",
        "type": "Task",
        "uid": "a",
        "recurrence_id": None,
    }


def test_a_notebook_shows_the_first_occurrences_and_their_text_as_text():
    series = event("2027-01-04T09:00", builders.rule_object(), title="<b>x</b>", time_zone="UTC")
    holiday = jsc.all_day_event(date(2027, 1, 1), days=2)
    page = jsc.Timeline([series, holiday], BERLIN)._repr_html_()
    assert "Timeline in Europe/Berlin: the first 10 occurrences" in page
    assert "<td>2027-01-01</td><td>2027-01-02</td>" in page
    assert page.count("<td>&lt;b&gt;x&lt;/b&gt;</td>") == 9
    assert "<td>2027-01-04 10:00</td>" in page
    assert ": 1 occurrence<" in jsc.Timeline(holiday)._repr_html_()
