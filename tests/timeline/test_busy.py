from datetime import date

import jscalendar as jsc
from tests.builders import BERLIN, at
from tests.builders import event_object as event
from tests.builders import rule_object as rule


def busy(*items, zone="Etc/UTC"):
    found = jsc.Timeline(items, zone).busy(date(2027, 1, 4), date(2027, 1, 7))
    return [f"{start:%d %H:%M} {end:%d %H:%M}" for start, end in found]


def test_overlapping_nested_and_touching_items_merge():
    hours = [("09:00", "PT3H"), ("09:30", "PT1H"), ("12:00", "PT1H"), ("13:01", "PT59M")]
    items = [event(f"2027-01-04T{time}", duration=duration) for time, duration in hours]
    assert busy(*items) == ["04 09:00 04 13:00", "04 13:01 04 14:00"]


def test_busy_time_is_cut_to_the_window_and_given_in_the_zone_of_the_timeline():
    items = [event(f"2027-01-0{day}T20:00", duration="PT6H", time_zone="UTC") for day in (3, 6)]
    assert busy(*items, zone=BERLIN) == ["04 00:00 04 03:00", "06 21:00 07 00:00"]


def test_what_is_free_cancelled_or_of_no_length_takes_no_time():
    task = jsc.Task(start=at("2027-01-04T09:00"), due=at("2027-01-05T09:00"), progress="cancelled")
    free = event(duration="PT1H", free_busy_status="free")
    assert busy(free, event(duration="PT1H", status="cancelled"), event(), task) == []


def test_tentative_events_unknown_statuses_and_tasks_take_time():
    task = jsc.Task(start=at("2027-01-05T09:00"), due=at("2027-01-05T11:00"))
    away = event("2027-01-06T09:00", duration="PT1H", free_busy_status="example.com:away")
    found = busy(event(duration="PT1H", status="tentative"), task, away)
    assert found == ["04 09:00 04 10:00", "05 09:00 05 11:00", "06 09:00 06 10:00"]


def test_an_override_decides_for_its_own_occurrence():
    overrides = {
        "2027-01-05T09:00": {"status": "cancelled"},
        "2027-01-06T09:00": {"freeBusyStatus": "free"},
    }
    assert busy(event("2027-01-04T09:00", rule(), duration="PT1H", overrides=overrides)) == [
        "04 09:00 04 10:00"
    ]
    free = event(
        "2027-01-04T09:00",
        rule("secondly"),
        duration="PT1H",
        free_busy_status="free",
        overrides={"2027-01-05T09:00": {"freeBusyStatus": None}},
    )
    assert busy(free) == ["05 09:00 05 10:00"]
