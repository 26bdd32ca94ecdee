from datetime import UTC, date, datetime
from itertools import islice

import pytest

import jscalendar as jsc
from tests.builders import at, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule
from tests.timeline.results import starts

FEW_STEPS = jsc.Limits(max_steps=20_000)
HUGE = "P999999998D"
ZONES = ["Pacific/Kiritimati", "America/Los_Angeles", None]


def never_ending_search():
    return event(
        "2027-01-04T09:00",
        rule("secondly"),
        excluded_recurrence_rules=[rule("secondly", interval=1, by_second=list(range(60)))],
    )


BROKEN = [
    (event(time_zone="Mars/Olympus"), "/timeZone"),
    (event("2027-01-04T09:00", rule(), time_zone="/missing"), "/timeZone"),
    (event("2027-01-04T09:00", rule(), rule(interval=0)), "/recurrenceRules/1/interval"),
    (event("2027-01-04T09:00", rule(rscale="example.com:lunar")), "/recurrenceRules/0/rscale"),
    (event("2027-01-04T09:00", rule(), recurrence_id=at("2027-01-04T09:00")), ""),
    (never_ending_search(), "/recurrenceRules"),
    (
        event("2027-01-04T09:00", rule(rscale="example.com:mars", by_month_day=[56])),
        "/recurrenceRules/0/rscale",
    ),
]


@pytest.mark.parametrize(("item", "pointer"), BROKEN)
def test_a_series_that_cannot_be_expanded_is_reported_and_hides_no_other(item, pointer):
    item.title, problems = "Broken", []
    group = jsc.Group(entries=[event("2027-01-01T09:00"), item, event("2027-02-01T09:00")])
    timeline = jsc.Timeline(group, on_problem=problems.append, limits=FEW_STEPS)
    assert starts(timeline) == ["2027-01-01T09:00", "2027-02-01T09:00"]
    (problem,) = problems
    assert problem.pointer == "/entries/1" + pointer
    assert problem.message.endswith('"Broken"')


@pytest.mark.parametrize(("item", "pointer"), BROKEN)
def test_a_lone_item_that_cannot_be_expanded_raises(item, pointer):
    with pytest.raises(jsc.Error) as caught:
        list(jsc.Timeline(item, limits=FEW_STEPS))
    assert caught.value.pointer == pointer


def test_a_problem_is_a_warning_by_default_and_keeps_its_class_when_strict():
    group = jsc.Group(entries=[never_ending_search()])
    with pytest.warns(jsc.ProblemWarning, match="/entries/0"):
        list(jsc.Timeline(group, limits=FEW_STEPS))
    with pytest.raises(jsc.LimitError, match="/entries/0"):
        list(jsc.Timeline(group, strict=True, limits=FEW_STEPS))


@pytest.mark.parametrize(
    "fault",
    [
        {"start": "soon"},
        {"start": None},
        {"duration": 5},
        {"timeZone": "Mars/Olympus"},
        {"locations/none/name": "x"},
        {"participants/p/roles": []},
        {"participants/q": 1},
        {"a~": 1},
    ],
)
def test_an_invalid_override_is_rejected_as_a_whole(fault):
    series = event(
        title="Usual",
        participants={"p": jsc.email_participant("ada@example.com")},
        overrides={"2027-01-05T09:00": {"title": "Changed", **fault}},
    )
    with pytest.raises(jsc.PatchError, match=r"^/recurrenceOverrides/2027-01-05T09:00:00[/:]"):
        jsc.Timeline(series)
    problems = []
    found = jsc.Timeline(jsc.Group(entries=[series]), on_problem=problems.append)
    assert [(o.start.day, o.title, o.item.title) for o in found] == [
        (n, "Usual", "Usual") for n in (4, 5)
    ]
    assert len(problems) == 1


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("duration", [HUGE, "PT23999999952H"])
def test_an_end_past_the_year_9999_is_cut_short(zone, duration):
    timeline = jsc.Timeline(
        event("2027-01-04T09:00", rule("secondly"), duration=duration, time_zone=zone)
    )
    found = next(timeline.between(date(9000, 1, 1), date(9000, 1, 2)))
    assert found.recurrence_id == at("2027-01-04T09:00")
    assert found.end.astimezone(UTC).date() == date.max
    assert list(timeline.busy(date(2030, 1, 1), date.max)) == [
        (utc("2030-01-01"), utc("9999-12-31"))
    ]


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("start", ["0001-01-01T00:00", "9999-12-30T23:30"])
def test_the_first_and_the_last_days_of_time_keep_their_wall_clock(zone, start):
    offsets = ["-P2D", "P2D", "-PT1H", HUGE, "-" + HUGE]
    alerts = {
        str(n): jsc.Alert(trigger=jsc.OffsetTrigger(offset=offset, relative_to="end"))
        for n, offset in enumerate(offsets)
    }
    series = event(start, rule(count=2), duration="P1D", time_zone=zone, alerts=alerts)
    timeline = jsc.Timeline(series, "Asia/Tokyo")
    found = list(timeline)
    assert [f"{o.start:%H:%M}" for o in found] == [start[-5:]] * 2
    assert all(o.start <= o.end and o.item.start == o.recurrence_id for o in found)
    window = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)
    assert {firing.alert_id for firing in timeline.alerts(*window)} <= {"0", "1", "2"}
    assert len(list(timeline.busy(*window))) == 1


def test_a_series_ends_with_the_year_9999():
    task = jsc.Task(
        start=at("9999-12-29T09:00"), due=at("9999-12-31T09:00"), recurrence_rules=[rule()]
    )
    assert [o.item.due.day for o in jsc.Timeline(task)] == [31, 31, 31]


def test_a_huge_offset_on_an_endless_series_is_quick_to_rule_out():
    alerts = {
        "a": jsc.Alert(trigger=jsc.OffsetTrigger(offset="-" + HUGE)),
        "b": jsc.Alert(trigger=jsc.OffsetTrigger(offset="-P365000D")),
    }
    timeline = jsc.Timeline(event("2027-01-04T09:00", rule("secondly"), alerts=alerts))
    (firing,) = islice(timeline.alerts(date(2030, 1, 1), date.max), 1)
    assert (firing.alert_id, firing.occurrence.start.year) == ("b", 3029)


def test_busy_time_without_any_break_stops_at_the_limit():
    series = event("2027-01-04T09:00", rule("hourly"), duration="PT1H")
    with pytest.raises(jsc.LimitError, match="shorter window"):
        list(jsc.Timeline(series, limits=FEW_STEPS).busy(date(2027, 1, 1), date.max))


def test_a_lone_rule_that_runs_into_the_limit_is_named():
    series = event("2027-01-04T09:00", rule("yearly", rscale="hebrew", by_month=["13"]))
    with pytest.raises(jsc.LimitError) as caught:
        list(jsc.Timeline(series, limits=FEW_STEPS))
    assert caught.value.pointer == "/recurrenceRules/0"


def test_one_occurrence_may_keep_the_excluding_rules_of_its_series():
    item = event(recurrence_id=at("2027-01-03T09:00"), excluded_recurrence_rules=[rule("weekly")])
    assert jsc.validate(item) == []
    assert [occurrence.item for occurrence in jsc.Timeline(item)] == [item]


def test_an_unknown_zone_of_a_recurrence_id_is_the_instances_fault_and_spares_the_series():
    series, problems = event("2027-01-04T09:00", rule(count=2), uid="a", time_zone="UTC"), []
    moved = event(
        "2027-02-01T09:00",
        uid="a",
        recurrence_id=at("2027-01-05T09:00"),
        recurrence_id_time_zone="Mars/Olympus",
    )
    timeline = jsc.Timeline(jsc.Group(entries=[series, moved]), on_problem=problems.append)
    assert starts(timeline) == ["2027-01-04T09:00", "2027-02-01T09:00"]
    assert [problem.pointer for problem in problems] == ["/entries/1/recurrenceIdTimeZone"]


def test_a_zone_of_the_wrong_type_is_refused():
    with pytest.raises(TypeError, match="a name or a tzinfo"):
        jsc.Timeline([], 1)


def test_an_excluded_series_and_an_undated_task_with_an_exclusion_never_occur():
    task = jsc.Task(recurrence_overrides={at("2027-01-04"): {"excluded": True}})
    assert list(jsc.Timeline([event("2027-01-04", rule(), excluded=True), task], strict=True)) == []


def test_an_item_that_cannot_be_copied_names_its_entry():
    (found,) = jsc.Timeline(jsc.Group(entries=[event(extra={"example.com:a": object()})]))
    with pytest.raises(jsc.Error, match=r"^/entries/0"):
        _ = found.item


def test_an_occurrence_equals_nothing_of_another_type():
    (found,) = jsc.Timeline(event())
    assert found != found.start
