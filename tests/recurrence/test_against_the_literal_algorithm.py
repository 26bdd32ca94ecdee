from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jscalendar._recurrence import Recurrence, Rule
from tests.recurrence import literal

SPANS = {
    "yearly": timedelta(days=4500),
    "monthly": timedelta(days=1500),
    "weekly": timedelta(days=1200),
    "daily": timedelta(days=800),
    "hourly": timedelta(days=20),
    "minutely": timedelta(hours=9),
    "secondly": timedelta(minutes=9),
}
SCALES = ["hebrew", "chinese", "ethiopic", "islamic-civil", "persian"]


def some(*values):
    return st.lists(st.sampled_from(values), min_size=1, max_size=4)


weekdays = st.sampled_from(literal.DAYS)
n_days = st.fixed_dictionaries(
    {"day": weekdays}, optional={"nthOfPeriod": st.sampled_from([1, 2, 5, 20, 53, -1, -2, -5])}
)
PARTS = {
    "interval": st.sampled_from([2, 3, 5, 7, 13, 61]),
    "skip": st.sampled_from(["forward", "backward"]),
    "firstDayOfWeek": weekdays,
    "byDay": st.lists(n_days, min_size=1, max_size=5),
    "byMonthDay": some(1, 2, 6, 15, 29, 30, 31, -1, -2, -29, -30, -31),
    "byMonth": some("1", "2", "3", "6", "12", "13", "5L", "12L"),
    "byYearDay": some(1, 2, 60, 355, 365, 366, -1, -2, -306, -366),
    "byWeekNo": some(1, 2, 9, 51, 52, 53, -1, -2, -52, -53),
    "byHour": some(0, 1, 9, 23),
    "byMinute": some(0, 1, 30, 59),
    "bySecond": some(0, 1, 30, 59, 60),
    "bySetPosition": some(1, 2, 3, 10, -1, -2, -10),
    "count": st.sampled_from([0, 1, 2, 5, 17, 100, 500]),
}


@st.composite
def rules(draw, frequency, start, scales):
    names = draw(st.lists(st.sampled_from([*PARTS, "until", "skip"]), max_size=5))
    span = st.timedeltas(timedelta(), SPANS[frequency])
    until = span.map(lambda delay: (start + delay).isoformat(timespec="seconds"))
    rule = {name: draw(PARTS.get(name, until)) for name in names}
    if rule.get("interval", 1) > 13 and frequency == "yearly":
        del rule["interval"]
    return {"frequency": frequency, "rscale": draw(st.sampled_from(scales)), **rule}


@st.composite
def starts(draw):
    """Mostly near the ends of years, months and days."""
    month = datetime(draw(st.integers(1995, 2030)), draw(st.sampled_from([1, 1, 2, 3, 9])), 1)
    seconds = draw(st.sampled_from([0, -1, -90, 3599, 9 * 3600 + 1800]))
    return month + timedelta(draw(st.integers(-4, 15)), seconds)


def check(data, frequency, scales, most_rules=1, most_excluded=0):
    start = data.draw(starts())
    end, rule = start + SPANS[frequency], rules(frequency, start, scales)
    included = data.draw(st.lists(rule, min_size=1, max_size=most_rules))
    excluded = data.draw(st.lists(rule, max_size=most_excluded))
    expected = literal.expand(start, included, excluded, end)

    def fresh():
        return Recurrence(start, map(Rule.from_json, included), map(Rule.from_json, excluded))

    assert list(fresh().between(None, end)) == expected

    edges = st.sampled_from(expected or [start]) | st.datetimes(start - timedelta(400), end)
    recurrence = fresh()
    for _ in range(2):
        low, high = sorted([data.draw(edges), data.draw(edges)])
        assert list(recurrence.between(low, high)) == [t for t in expected if low <= t < high]
        assert (low in fresh()) == (low in expected) or low == end

    bound, days = fresh().upper_bound, fresh().days_of_year
    assert bound is None or all(time <= bound for time in expected)
    assert days is None or {(time.month, time.day) for time in expected} <= days


@pytest.mark.parametrize("frequency", SPANS)
@settings(max_examples=40)
@given(st.data())
def test_a_rule_gives_the_times_of_the_algorithm_in_any_window(frequency, data):
    check(data, frequency, ["gregorian"])


@pytest.mark.parametrize("frequency", ["yearly", "monthly", "weekly"])
@settings(max_examples=30)
@given(st.data())
def test_so_does_a_rule_in_another_calendar(frequency, data):
    check(data, frequency, SCALES)


@pytest.mark.parametrize("frequency", ["monthly", "daily", "minutely"])
@settings(max_examples=15)
@given(st.data())
def test_so_do_several_rules_less_the_excluding_ones(frequency, data):
    check(data, frequency, ["gregorian"], most_rules=3, most_excluded=2)
