"""The work is bounded. A small `max_steps` shows that an answer was not found by walking."""

from datetime import timedelta

import pytest

from jscalendar._errors import LimitError
from jscalendar._limits import Limits
from tests.recurrence.notation import at, first, recurrence, times

START = "2027-01-04T09:00:00"
FEW_STEPS = Limits(max_steps=30_000)
HUGE = 2**53 - 1


@pytest.mark.parametrize("rule", ["secondly", "hourly", "daily", f"secondly count={HUGE}"])
def test_a_rule_jumps_to_the_last_day_of_time(rule):
    low = "9999-12-31T09:00:00"
    assert first(1, recurrence(START, rule, limits=FEW_STEPS), low) == times(low)


def test_a_count_ends_at_the_right_second_a_thousand_years_on():
    seconds = recurrence(START, "secondly count=31557600001", limits=FEW_STEPS)
    last = at(START) + timedelta(days=365250)
    assert list(seconds.between(last, None)) == [last]


@pytest.mark.parametrize(
    "rule",
    [
        "daily byMonth=2 byMonthDay=30",
        "secondly byMonth=2 byMonthDay=30",
        "yearly byMonth=2L skip=forward",
        "daily interval=7 byDay=tu",
        "hourly interval=2 byHour=10",
        "monthly interval=12 byMonth=6",
        "weekly bySetPosition=2",
        f"monthly byDay={HUGE}mo",
        *[f"{unit} interval={HUGE}" for unit in ("yearly", "monthly", "weekly", "secondly")],
    ],
)
def test_a_rule_that_never_matches_ends(rule):
    assert first(2, recurrence(START, rule, limits=FEW_STEPS)) == times(START)


def test_a_rule_that_matches_once_in_centuries_is_not_given_up():
    leap_days = recurrence("2000-02-29", "yearly interval=100")
    assert [time.year for time in first(99, leap_days)] == list(range(2000, 10000, 400))


def test_a_long_interval_is_leapt_over():
    rare = recurrence(START, "daily interval=1000000", limits=Limits(max_steps=2700))
    assert first(9, rare) == [at(START) + timedelta(days=n * 1_000_000) for n in range(3)]


def test_a_secondly_rule_excluded_by_itself_is_empty():
    assert first(1, recurrence(START, "secondly", excluded=["secondly"])) == []


def test_a_rule_excluded_by_its_like_is_empty_in_a_window_and_past_the_limit_without():
    nothing = recurrence(START, "minutely", excluded=["minutely skip=forward"], limits=FEW_STEPS)
    assert list(nothing.between(None, at("2029-01-01"))) == []
    with pytest.raises(LimitError, match=r"30,000 steps.*Limits\.max_steps"):
        first(1, nothing)


def test_the_limit_is_for_each_occurrence_and_not_for_all():
    weekdays = recurrence(
        START, "daily", excluded=["weekly byDay=sa,su"], limits=Limits(max_steps=1000)
    )
    assert first(5001, weekdays)[-1] == at(START) + timedelta(weeks=1000)


def test_many_dense_rules_are_past_the_limit():
    rules = [f"secondly count={HUGE - index}" for index in range(100)]
    with pytest.raises(LimitError):
        first(2, recurrence(START, *rules))


def test_a_leap_over_a_long_interval_stops_at_the_end_of_time():
    assert first(3, recurrence(START, "yearly interval=8100")) == times(START)


def test_a_leap_over_a_long_interval_does_not_use_up_the_count_early():
    series = recurrence(START, "yearly interval=103 count=2")
    assert series.upper_bound is None
    assert first(3, series) == times(f"{START} 2130-01-04T09:00")
