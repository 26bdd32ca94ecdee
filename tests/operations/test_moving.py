from datetime import UTC, date, datetime, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import BERLIN, at, errors, fixed_zone_object, vcalendar, vevent
from tests.builders import event_object as event
from tests.builders import rule_object as rule
from tests.operations.series import rules

GONE = {"excluded": True}


def days(*names):
    """Weekdays such as "mo" and "2tu"."""
    return [jsc.NDay(day=n[-2:], nth_of_period=int(n[:-2]) if n[:-2] else None) for n in names]


def shown(calendar, most=4):
    return [f"{o.start:%Y-%m-%d %H:%M}" for o in islice(jsc.Timeline(calendar, strict=True), most)]


def test_weekdays_until_exclusions_and_overrides_move_with_the_start():
    overrides = {"2027-03-24T09:00": GONE, "2027-03-29T09:00": {"start": "2027-03-29T11:00:00"}}
    weekly = rule("weekly", by_day=days("mo", "we"), until=at("2027-03-31T09:00"))
    series = event("2027-03-22T09:00", weekly, overrides=overrides, time_zone=BERLIN)
    moved = jsc.move_series(series, at("2027-03-23T10:00"))
    assert shown(moved) == ["2027-03-23 10:00", "2027-03-30 12:00", "2027-04-01 10:00"]
    assert (moved.recurrence_rules[0].by_day, moved.sequence) == (days("tu", "th"), 1)
    assert series.start == at("2027-03-22T09:00")


@pytest.mark.parametrize(
    ("start", "parts", "new", "expected"),
    [
        ("01-15", {"by_month_day": [15]}, "01-20", {"by_month_day": [20]}),
        ("01-01", {"by_month_day": [1, 15]}, "01-03", {"by_month_day": [3, 17]}),
        ("01-31", {"by_month_day": [-1]}, "01-30", {"by_month_day": [-2]}),
        ("01-31", {"by_month_day": [-1]}, "02-01", {"by_month_day": [1]}),
        ("01-31", {"by_month_day": [-1]}, "02-28", {"by_month_day": [-1]}),
        ("01-15", {"skip": "backward"}, "01-31", {"skip": "backward"}),
        ("01-04", {"by_day": days("tu")}, "02-03", {"by_day": days("th")}),
        ("02-01", {}, "01-31", {"by_month_day": [-1]}),
        ("01-25", {"by_month_day": [25]}, "02-05", {"by_month_day": [5]}),
        ("01-12", {"by_day": days("2tu")}, "01-19", {"by_day": days("3tu")}),
        ("01-12", {"by_day": days("2tu")}, "02-10", {"by_day": days("2we")}),
        (
            "01-12",
            {"by_day": days("2tu")},
            "01-13",
            {"by_day": days("we"), "by_month_day": [*range(9, 16)]},
        ),
        (
            "01-12",
            {"by_day": days("tu"), "by_set_position": [2]},
            "01-19",
            {"by_day": days("tu"), "by_set_position": [3]},
        ),
    ],
)
def test_the_day_of_a_monthly_rule_follows(start, parts, new, expected):
    series = event(f"2027-{start}T09:00", rule("monthly", **parts))
    moved = jsc.move_series(series, at(f"2027-{new}T09:00"))
    assert moved.recurrence_rules == [rule("monthly", **expected)]


def test_in_another_month_the_nth_occurrence_stays_the_nth():
    monthly = rule("monthly", until=at("2027-04-15T09:00"))
    overrides = {"2027-02-15T09:00": GONE, "2027-03-15T09:00": {"start": "2027-03-16T09:00:00"}}
    series = event("2027-01-15T09:00", monthly, overrides=overrides)
    moved = jsc.move_series(series, date(2027, 2, 20))
    assert shown(moved) == ["2027-02-20 09:00", "2027-04-21 09:00", "2027-05-20 09:00"]


def test_a_yearly_rule_takes_the_new_month_and_keeps_its_exclusion_in_a_leap_year():
    yearly = rule("yearly", by_month=["2"], by_month_day=[10])
    series = event("2027-02-10T09:00", yearly, overrides={"2028-02-10T09:00": GONE})
    moved = jsc.move_series(series, date(2027, 3, 12))
    assert shown(moved, 2) == ["2027-03-12 09:00", "2029-03-12 09:00"]


LAST_WORKDAY = rule("monthly", by_day=days("mo", "tu", "we", "th", "fr"), by_set_position=[-1])


@pytest.mark.parametrize(
    ("start", "given", "new"),
    [
        ("2027-01-28T09:00", rule("monthly"), "2027-01-31T09:00"),
        ("2027-01-31T09:00", rule("monthly"), "2027-02-01T09:00"),
        ("2027-03-01T09:00", rule("yearly"), "2028-02-29T09:00"),
        ("2027-01-29T09:00", LAST_WORKDAY, "2027-01-20T09:00"),
        ("2027-01-04T09:00", rule("hourly", by_day=days("mo")), "2027-01-04T10:00"),
        ("2027-01-04T09:00", rule("secondly", by_month=["1"]), "2027-01-05T09:00"),
    ],
)
def test_a_rule_that_cannot_follow_is_named(start, given, new):
    with pytest.raises(jsc.Error, match="cannot follow") as caught:
        jsc.move_series(event(start, given), at(new))
    assert caught.value.pointer == "/recurrenceRules/0"


def test_new_rules_take_over_the_exclusions():
    series = event("2027-01-29T09:00", LAST_WORKDAY, overrides={"2027-02-26T09:00": GONE})
    moved = jsc.move_series(series, date(2027, 1, 20), rules=[rule("monthly")])
    assert shown(moved, 2) == ["2027-01-20 09:00", "2027-03-20 09:00"]


def test_an_added_date_does_not_vanish_into_another_occurrence():
    series = event("2027-01-15T09:00", rule("monthly"), overrides={"2027-02-12T09:00": {}})
    with pytest.raises(jsc.Error, match="on another one"):
        jsc.move_series(series, date(2027, 2, 15))


def test_an_idle_exclusion_does_not_come_to_exclude_something():
    series = event("2027-01-15T09:00", rule("monthly"), overrides={"2027-02-12T09:00": GONE})
    assert shown(jsc.move_series(series, date(2027, 2, 15)))[1] == "2027-03-15 09:00"


def test_overlapping_rules_are_checked_together():
    series = event("2027-01-15T09:00", rule("monthly"))
    series.excluded_recurrence_rules = [rule("weekly", by_day=days("sa", "su"))]
    with pytest.raises(jsc.Error, match="cannot follow"):
        jsc.move_series(series, date(2027, 2, 15))


def test_in_a_new_zone_an_occurrence_elsewhere_keeps_its_distance():
    overrides = {
        "2027-01-05T09:00": {"start": "2027-01-05T18:00:00", "timeZone": "Asia/Tokyo"},
        "2027-01-06T09:00": {"timeZone": BERLIN},
        "2027-01-07T09:00": {"start": "2027-01-07T00:00:00", "showWithoutTime": True},
    }
    series = event("2027-01-04T09:00", rule(count=4), overrides=overrides, time_zone=BERLIN)
    moved = jsc.move_series(series, at("2027-01-04T10:00"), "Europe/London")
    hours = [o.start.astimezone(UTC).hour for o in jsc.Timeline(moved)]
    assert (moved.time_zone, hours) == ("Europe/London", [10, 11, 10, 0])


def test_an_aware_start_is_read_on_the_clock_of_the_series():
    start = datetime(2027, 7, 1, 9, tzinfo=ZoneInfo("America/New_York"))
    assert jsc.move_series(event(time_zone=BERLIN), start).start == at("2027-07-01T15:00")
    assert jsc.move_series(event(), start).time_zone == "America/New_York"
    with pytest.raises(jsc.Error, match="twice"):
        jsc.move_series(event(time_zone=BERLIN), datetime(2027, 10, 31, 1, 30, tzinfo=UTC))


def test_a_zone_must_be_known_and_goes_when_it_is_left():
    series = event(time_zone="/z", time_zones={"/z": fixed_zone_object("+0100")})
    assert jsc.move_series(series, series.start, ZoneInfo(BERLIN)).time_zones == {}
    assert jsc.move_series(series, series.start, UTC).time_zone == "Etc/UTC"
    with pytest.raises(jsc.Error, match="Mars"):
        jsc.move_series(series, series.start, "Mars/Olympus")


def test_a_task_takes_its_due_time_along_and_needs_a_time():
    task = jsc.Task(start=at("2027-01-04T09:00"), due=at("2027-01-05T17:00"))
    assert jsc.move_series(task, date(2027, 2, 1)).due == at("2027-02-02T17:00")
    with pytest.raises(jsc.Error, match="needs a start"):
        jsc.move_series(jsc.Task(), at("2027-01-04T09:00"))


def test_a_move_to_where_it_is_changes_nothing():
    series = event("2027-01-04T09:00", rule())
    assert jsc.move_series(series, series.start) == series


def test_a_secret_occurrence_beside_its_series_moves_with_it_and_stays_secret():
    lines = ["RECURRENCE-ID:20260303T080000Z", "DTSTART:20260303T120000Z", "CLASS:CONFIDENTIAL"]
    group = jsc.loads(vcalendar(vevent("RRULE:FREQ=DAILY;COUNT=3"), vevent(*lines)))
    moved = jsc.move_series(group, date(2026, 3, 9))
    assert shown(moved) == ["2026-03-09 09:00", "2026-03-10 12:00", "2026-03-11 09:00"]
    assert shown(jsc.redact(moved)) == ["2026-03-09 09:00", "2026-03-11 09:00"]
    with pytest.raises(jsc.Error, match="one series"):
        jsc.move_series(jsc.Group(entries=[event(), event()]), date(2026, 3, 9))


def test_the_parameters_of_an_exclusion_move_with_it():
    text = vcalendar(vevent("RRULE:FREQ=DAILY", "EXDATE;X-WHY=ill:20260303T080000Z"))
    moved = jsc.move_series(jsc.loads(text, jsc.Event), date(2026, 3, 9))
    (line,) = [line for line in jsc.dumps(moved, "ical").split() if line.startswith("EXDATE")]
    assert "X-WHY=ill" in line
    assert line.endswith("20260310T090000")


def listed(series, most=150):
    timeline = jsc.Timeline(series, strict=True, limits=jsc.Limits(max_steps=30_000))
    return [(o.start.replace(tzinfo=None), o.title) for o in islice(timeline, most)]


def test_each_occurrence_moves_as_far_as_the_start_or_the_move_is_refused():
    outcomes = []

    @settings(max_examples=120)
    @given(
        st.sampled_from(["2027-01-04T09:00", "2027-01-12T09:00", "2027-01-15T18:00"]),
        st.lists(rules(), min_size=1, max_size=2),
        st.sampled_from([-3, -1, 0, 1, 2, 7, 13]),
        st.sampled_from([0, 0, 30, -120, 420]),
        st.dictionaries(st.integers(0, 9), st.sampled_from([GONE, {"title": "x"}]), max_size=3),
    )
    @example("2027-01-04T09:00", [rule("weekly", interval=2, by_day=days("mo", "su"))], 1, 0, {})
    def check(start, given, by_days, minutes, changes):
        series, by = event(start, *given), timedelta(by_days, minutes=minutes)
        try:
            times = [time for time, _ in listed(series, 10)]
            series.recurrence_overrides = {times[n % len(times)]: p for n, p in changes.items()}
            moved = jsc.move_series(series, series.start + by)
            assert listed(moved) == [(time + by, title) for time, title in listed(series)]
        except jsc.LimitError:
            assume(False)
        except jsc.Error as error:
            outcomes.append("cannot follow" in str(error) and "refused")
        else:
            assert errors(moved) == []
            outcomes.append("moved")

    check()
    assert set(outcomes) == {"moved", "refused"}
    assert outcomes.count("moved") > outcomes.count("refused")


def test_an_until_at_the_end_of_time_stays_there():
    series = event("2027-01-04T09:00", rule(until=at("9999-12-31T23:59:59")))
    assert jsc.move_series(series, date(2027, 1, 5)).recurrence_rules == series.recurrence_rules


def test_the_nth_weekday_of_a_year_follows_the_start():
    # In 2027, the 4th of January is the first Monday and the 11th the second.
    mondays = jsc.parse_rule("FREQ=YEARLY;BYDAY=1MO")
    series = jsc.Event(start=at("2027-01-04T09:00"), recurrence_rules=[mondays])
    moved = jsc.move_series(series, at("2027-01-11T09:00"))
    assert jsc.format_rule(moved.recurrence_rules[0]) == "FREQ=YEARLY;BYDAY=2MO"


def test_a_start_must_be_a_time_and_a_zone_must_have_a_name():
    series = jsc.Event(start=at("2027-01-04T09:00"))
    with pytest.raises(TypeError, match="not str"):
        jsc.move_series(series, "2027-01-05T09:00:00")
    with pytest.raises(jsc.Error, match="no IANA name"):
        jsc.move_series(series, series.start, at("2027-01-04T09:00+01:30").tzinfo)
