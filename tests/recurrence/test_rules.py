import pickle
from datetime import timedelta

import pytest

from jscalendar._errors import Error
from jscalendar._recurrence import Rule
from tests.recurrence.notation import at, first, recurrence, rule_json, times

# The start, the rule, and the times that follow the start. "..." marks a rule that goes on.
CASES = {
    "a month without the day is left out": (
        "2027-01-31", "monthly", "2027-03-31 2027-05-31 ..."),
    "a leap day waits for a leap year, and 2100 is none": (
        "2096-02-29", "yearly", "2104-02-29 ..."),
    "skip moves forward": (
        "2027-01-31", "monthly skip=forward", "2027-03-01 2027-03-31 2027-05-01 ..."),
    "skip moves backward": (
        "2028-02-29", "yearly skip=backward", "2029-02-28 2030-02-28 ..."),
    "a moved day is not counted twice": (
        "2027-02-01", "monthly byMonthDay=1,30,31 skip=forward count=4",
        "2027-03-01 2027-03-30 2027-03-31"),
    "the last day is the real one under skip": (
        "2027-01-31", "monthly byMonthDay=-1 skip=forward", "2027-02-28 2027-03-31 ..."),
    "a day before the first moves to the month before": (
        "2027-01-01", "monthly byMonthDay=-31 skip=backward", "2027-01-31 2027-03-01 ..."),
    "skip does nothing for a daily rule": (
        "2027-01-31", "daily byMonthDay=31 skip=forward", "2027-03-31 ..."),
    "a start off the rule counts": (
        "2027-01-05", "weekly byDay=mo count=3", "2027-01-11 2027-01-18"),
    "a count of 0 leaves the start": ("2027-01-05", "daily count=0", ""),
    "an until before the start leaves the start": (
        "2027-01-05", "daily until=2020-01-01T00:00:00", ""),
    "until is included": (
        "2027-01-05T09", "daily until=2027-01-07T09:00:00", "2027-01-06T09 2027-01-07T09"),
    "the first day of the week groups the days": (
        "2027-01-05", "weekly interval=2 byDay=tu,su firstDayOfWeek=su",
        "2027-01-17 2027-01-19 ..."),
    "a yearly nth counts in the year": ("2027-01-11", "yearly byDay=2mo", "2028-01-10 ..."),
    "a yearly nth counts in a named month": (
        "2027-03-28", "yearly byMonth=3 byDay=-1su", "2028-03-26 2029-03-25 ..."),
    "a weekly nth is ignored": ("2027-01-04", "weekly byDay=2mo", "2027-01-11 2027-01-18 ..."),
    "a yearly day of the month stays in the month of the start": (
        "2027-05-13", "yearly byMonthDay=13", "2028-05-13 ..."),
    "week 1 can begin in December": (
        "2029-01-01", "yearly byWeekNo=1", "2029-12-31 2030-12-30 2031-12-29 2033-01-03 ..."),
    "a start in January can be in the weeks of the year before": (
        "2021-01-02", "yearly interval=6 byWeekNo=53 byDay=tu,sa count=3",
        "2026-12-29 2027-01-02"),
    "a start in December can be in the weeks of the next year": (
        "2024-12-30", "yearly interval=2 byWeekNo=1 byDay=mo,su",
        "2025-01-05 2027-01-04 2027-01-10 ..."),
    "positions count in a year of weeks": (
        "2024-01-01", "yearly byWeekNo=1 byDay=mo,fr bySetPosition=1",
        "2024-12-30 2025-12-29 2027-01-04 ..."),
    "the last workday": (
        "2027-01-29", "monthly byDay=mo,tu,we,th,fr bySetPosition=-1",
        "2027-02-26 2027-03-31 ..."),
    "positions count the days before the start": (
        "2027-01-05", "weekly byDay=mo,tu,we bySetPosition=2", "2027-01-12 ..."),
    "positions count in a week across New Year": (
        "2026-12-25", "weekly byDay=mo,fr bySetPosition=2", "2027-01-01 2027-01-08 ..."),
    "hours step across midnight": (
        "2027-01-01T20", "hourly interval=7", "2027-01-02T03 2027-01-02T10 ..."),
    "there is no leap second": ("2027-01-01", "minutely bySecond=60", ""),
    "a fraction of a second is kept": (
        "2027-01-01T00:00:00.5", "daily until=2027-01-03T00:00:00", "2027-01-02T00:00:00.5"),
    "the first year works": ("0001-01-01", "weekly firstDayOfWeek=su", "0001-01-08 ..."),
    "the last year ends the rule": ("9999-12-31T23:59:58", "secondly", "9999-12-31T23:59:59"),
}  # fmt: skip


@pytest.mark.parametrize(("start", "rule", "following"), CASES.values(), ids=CASES)
def test_a_rule_gives_its_times(start, rule, following):
    expected = times(f"{start} {following.removesuffix('...')}")
    asked = len(expected) + (not following.endswith("..."))
    assert first(asked, recurrence(start, rule)) == expected


def test_without_rules_there_is_only_the_start():
    assert first(2, recurrence("2027-01-04")) == times("2027-01-04")


def test_several_rules_are_joined_without_duplicates():
    both = recurrence("2027-01-01", "daily interval=2", "daily interval=3")
    assert [time.day for time in first(6, both)] == [1, 3, 4, 5, 7, 9]


def test_an_excluding_rule_takes_the_start_only_if_it_matches_it():
    monday = "2027-01-04"
    assert at(monday) in recurrence(monday, "daily", excluded=["weekly byDay=tu"])
    assert at(monday) not in recurrence(monday, "daily", excluded=["weekly byDay=mo"])


def test_an_excluding_rule_does_not_count_a_start_that_it_does_not_match():
    days = recurrence("2027-01-04", "daily count=5", excluded=["weekly byDay=tu,we,th count=2"])
    assert [time.day for time in first(9, days)] == [4, 7, 8]


def test_a_window_holds_its_beginning_and_not_its_end():
    days, tick = recurrence("2027-01-01", "daily"), timedelta(microseconds=1)
    low, high = times("2027-02-01 2027-02-02")
    assert list(days.between(low, high)) == [low]
    assert list(days.between(low + tick, high + tick)) == [high]
    assert low + tick not in days


@pytest.mark.parametrize(
    ("rule", "bound"),
    [
        ("weekly count=60", at("2027-01-04") + timedelta(weeks=59)),
        ("weekly until=2030-01-01T00:00:00", at("2030-01-01")),
        ("weekly", None),
        ("weekly count=100000", None),
    ],
)
def test_the_upper_bound_is_known_where_that_is_cheap(rule, bound):
    assert recurrence("2027-01-04", rule).upper_bound == bound


def test_a_birthday_falls_on_one_day_of_the_year():
    assert recurrence("1980-05-17", "yearly").days_of_year == {(5, 17)}
    assert recurrence("1980-05-17", "weekly").days_of_year is None


def test_a_recurrence_in_use_pickles():
    original = recurrence("2027-01-04", "monthly rscale=hebrew count=5", excluded=["yearly"])
    expected = first(9, original)
    assert len(expected) == 4
    assert first(9, pickle.loads(pickle.dumps(original))) == expected


@pytest.mark.parametrize(
    ("value", "pointer"),
    [
        ([], ""),
        ({}, ""),
        (rule_json("fortnightly"), "/frequency"),
        (rule_json("daily interval=0"), "/interval"),
        (rule_json("daily byHour=9,24"), "/byHour/1"),
        (rule_json("daily byMonthDay=0"), "/byMonthDay/0"),
        (rule_json("daily byMonthDay=32"), "/byMonthDay/0"),
        (rule_json("daily byMonth=May"), "/byMonth/0"),
        (rule_json("daily byDay=xx"), "/byDay/0/day"),
        (rule_json("monthly byDay=0mo"), "/byDay/0/nthOfPeriod"),
        (rule_json("daily until=2027-01-01"), "/until"),
        ({"frequency": "daily", "count": True}, "/count"),
        ({"frequency": "daily", "byDay": "mo"}, "/byDay"),
    ],
)
def test_a_rule_without_meaning_is_an_error_at_its_place(value, pointer):
    with pytest.raises(Error) as caught:
        Rule.from_json(value)
    assert caught.value.pointer == pointer


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"rscale": 1}, "/rscale: expected a string, not 1"),
        ({"byDay": ["mo"]}, '/byDay/0: expected an NDay object, not "mo"'),
    ],
)
def test_a_part_of_the_wrong_type_is_named(part, message):
    with pytest.raises(Error, match=message):
        Rule.from_json({"frequency": "daily", **part})


def test_a_whole_number_may_be_written_with_a_point():
    assert Rule.from_json({"frequency": "daily", "interval": 2.0}) == Rule("daily", 2)
