from datetime import UTC
from itertools import islice

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import BERLIN, at, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule
from tests.operations.series import rules

GONE = {"excluded": True}


def test_a_span_follows_exclusions_and_moved_occurrences():
    overrides = {
        "2027-01-04T09:00": GONE,
        "2027-01-06T09:00": {"duration": "P30D"},
        "2027-01-08T09:00": GONE,
    }
    series = event("2027-01-04T09:00", rule(count=5), overrides=overrides, time_zone=BERLIN)
    assert jsc.span(series) == (utc("2027-01-05T08:00"), utc("2027-02-05T08:00"))


def test_a_series_with_an_end_is_not_walked():
    series = event("2027-01-04T09:00", rule("secondly", until=at("9000-01-01")), duration="PT1H")
    assert jsc.span(series, limits=jsc.Limits(max_steps=100_000))[1] == at("9000-01-01T01:00")


def test_only_a_rule_that_goes_on_giving_times_is_endless():
    assert jsc.span(event("2027-01-04T09:00", rule())) == (at("2027-01-04T09:00"), None)
    assert jsc.span(event("2027-01-04T09:00", rule("yearly", interval=500)))[1] is None
    never = event("2027-01-04T09:00", rule("yearly", by_month=["2"], by_month_day=[30]))
    assert jsc.span(never) == (never.start, never.start)


def test_what_never_occurs_has_no_span():
    assert jsc.span(jsc.Task()) == jsc.span(jsc.Group()) == (None, None)
    assert jsc.span(event(overrides={"2027-01-04T09:00": GONE})) == (None, None)


def test_floating_times_are_placed_only_beside_others():
    task = jsc.Task(due=at("2027-02-01T12:00"))
    assert jsc.span(task) == (task.due, task.due)
    both = iter([event(time_zone=BERLIN), task])
    assert jsc.span(both, time_zone="Asia/Tokyo")[1] == utc("2027-02-01T03:00")


def test_an_unknown_zone_is_an_error_with_its_place():
    with pytest.raises(jsc.Error, match="/entries/0/timeZone"):
        jsc.span(jsc.Group(entries=[event(time_zone="Mars")]))


@settings(max_examples=100)
@given(
    st.lists(rules().filter(lambda each: each.count or each.until), min_size=1, max_size=2),
    st.sampled_from(["PT0S", "PT1H", "P1D"]),
    st.integers(0, 3),
)
def test_a_span_is_that_of_the_listed_occurrences(given, duration, excluded):
    series = event("2027-03-27T02:30", *given, time_zone=BERLIN, duration=duration)
    found = list(islice(jsc.Timeline(series), 2000))
    assume(excluded < len(found) < 2000)
    series.recurrence_overrides = {found.pop().recurrence_id: GONE for _ in range(excluded)}
    expected = found[0].start.astimezone(UTC), max(o.end.astimezone(UTC) for o in found)
    assert tuple(time.astimezone(UTC) for time in jsc.span(series)) == expected
