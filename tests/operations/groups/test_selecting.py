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
    location,
    participant,
    rule,
    task,
    vcalendar,
    vevent,
)

DAY2 = "2026-03-03T09:00:00"
GUEST = {"title": "Review", "participants": {"d": participant(email="di@example.com")}}
CALENDAR = jsc.from_dict(
    group(
        event(uid="a", title="Plan", recurrenceRules=[rule()], recurrenceOverrides={DAY2: GUEST}),
        event(uid="b", description="In der STRASSE", keywords={"Work": True}),
        task(uid="c", locations={"1": location()}, replyTo={"imip": "mailto:ada@example.com"}),
        title="All",
    )
)


@pytest.mark.parametrize(
    ("conditions", "uids"),
    [
        ({}, "abc"),
        ({"text": "straße"}, "b"),
        ({"text": "review"}, "a"),
        ({"text": "hall"}, "c"),
        ({"keyword": "work"}, "b"),
        ({"keyword": "wor"}, ""),
        ({"participant": "mailto:Di@example.com"}, "a"),
        ({"participant": "ada@example.com"}, "c"),
        ({"participant": "di@example.com", "text": "plan"}, ""),
        ({"where": lambda item: isinstance(item, jsc.Task)}, "c"),
        ({"start": date(2090, 1, 1)}, "a"),
        ({"end": date(2026, 3, 3)}, "ab"),
        ({"end": date(2026, 3, 2)}, ""),
        ({"end": date(2026, 3, 2), "time_zone": "Pacific/Honolulu"}, "ab"),
        ({"start": date(2026, 3, 3), "text": "review"}, "a"),
        ({"start": date(2026, 3, 4), "text": "review"}, ""),
        ({"start": date(2026, 3, 3), "end": date(2026, 3, 4), "text": "plan"}, ""),
    ],
)
def test_a_series_is_kept_whole_if_one_occurrence_meets_all_conditions(conditions, uids):
    result = jsc.select(CALENDAR, **conditions)
    assert result.entries == [entry for entry in CALENDAR.entries if entry.uid in uids]
    assert (result.title, errors(result)) == ("All", [])


def test_only_the_zones_that_are_needed_stay():
    calendar = jsc.from_dict(group(*(event(uid=n, title=n, timeZone=f"/{n}") for n in "ab")))
    calendar.time_zones = {f"/{name}": fixed_zone_object("+0100") for name in "ab"}
    assert list(jsc.select(calendar, text="b").time_zones) == ["/b"]


def test_an_occurrence_that_stands_alone_brings_its_series_and_so_its_privacy():
    alone = event(recurrenceId=DAY2, start=DAY2, title="Oncology")
    calendar = jsc.from_dict(group(event(recurrenceRules=[rule()], privacy="private"), alone))
    result = jsc.select(calendar, text="oncology")
    assert (len(result.entries), "Oncology" in jsc.dumps(jsc.redact(result))) == (2, False)


def test_what_the_calendar_carries_stays_behind():
    parts = [vevent(), component("VJOURNAL", "UID:j", "SUMMARY:Oncology"), "X-OWNER:Oncology"]
    calendar = jsc.loads(vcalendar("SOURCE:https://example.com/Oncology", *parts[::-1]))
    assert "Oncology" not in jsc.dumps(jsc.select(calendar))


def test_an_entry_that_cannot_be_placed_is_reported_and_a_backward_window_refused():
    calendar, problems = jsc.from_dict(group(event(timeZone="Mars"))), []
    assert jsc.select(calendar, date(2026, 1, 1), on_problem=problems.append).entries == []
    assert len(problems) == 1
    with pytest.raises(jsc.Error, match="before the start"):
        jsc.select(CALENDAR, date(2027, 1, 1), date(2026, 1, 1))


def test_selecting_a_year_keeps_its_occurrences_and_nothing_else():
    calendar, year = jsc.loads(calendars.export(500)), (date(2019, 1, 1), date(2020, 1, 1))
    result, expected = jsc.select(calendar, *year), list(jsc.Timeline(calendar).between(*year))
    assert list(jsc.Timeline(result).between(*year)) == expected
    assert {entry.uid for entry in result.entries} == {o.uid for o in expected} != set()


def test_a_group_lists_its_events_and_its_tasks():
    assert (CALENDAR.events, CALENDAR.tasks) == (
        tuple(CALENDAR.entries[:2]),
        (CALENDAR.entries[2],),
    )


OPERATIONS = {
    "select": lambda calendar: [jsc.select(calendar, text="o")],
    "split": lambda calendar: jsc.split_by_uid(calendar, on_problem=[].append),
    "merge": lambda calendar: [jsc.merge([calendar, jsc.Group()])],
}


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(
    "carried",
    [
        {"properties": [["class", {}, "text", "PRIVATE"]]},
        {"properties": [["x-calendarserver-access", {}, "unknown", "PRIVATE"]]},
        {
            "components": [
                [
                    "x-set-aside-vevent",
                    [["uid", {}, "text", "u"], ["class", {}, "text", "PRIVATE"]],
                    [],
                ]
            ]
        },
    ],
)
def test_what_only_its_calendar_marks_as_private_stays_private(operation, carried):
    calendar = jsc.from_dict(group(event(title="Oncology", recurrenceId=DAY2)))
    calendar.icalendar = {"@type": "ICalComponent", "name": "vcalendar", **carried}
    for result in calendar, *OPERATIONS[operation](calendar):
        assert "Oncology" in jsc.dumps(result)
        assert "Oncology" not in jsc.dumps(jsc.redact(result))


def test_the_description_of_a_private_calendar_stays_behind():
    calendar = jsc.loads(
        vcalendar("CLASS:PRIVATE", "DESCRIPTION:Oncology", vevent()), on_problem=[].append
    )
    assert "Oncology" not in jsc.dumps(jsc.select(calendar))


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_group_within_a_group_is_refused(operation):
    with pytest.raises(jsc.Error, match="entries/0: expected an event or a task"):
        OPERATIONS[operation](jsc.Group(entries=[CALENDAR]))


def test_published_busy_time_in_the_window_stays_without_its_remarks():
    periods = ["FREEBUSY;X-UID=Oncology:20260302T090000Z/PT1H", "FREEBUSY:20260502T090000Z/PT1H"]
    calendar = jsc.loads(vcalendar(*[component("VFREEBUSY", "UID:f", each) for each in periods]))

    def months(*window, **conditions):
        selected = jsc.select(calendar, *window, **conditions)
        assert "Oncology" not in jsc.dumps(selected)
        busy = jsc.Timeline(selected).busy(date(2026, 1, 1), date(2027, 1, 1))
        return [start.month for start, _ in busy]

    assert months() == [3, 5]
    assert months(date(2026, 4, 1)) == [5]
    assert months(None, date(2026, 4, 1)) == [3]
    assert months(date(2026, 1, 1), text="review") == []
