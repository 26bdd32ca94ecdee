from datetime import date, timedelta
from itertools import islice

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import BERLIN, at, errors
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone
from tests.builders import rule_object as rule
from tests.operations.series import rules
from tests.timeline.results import starts


def test_a_count_and_the_overrides_are_divided():
    overrides = {"2027-01-05T09:00": {"excluded": True}, "2027-01-08T09:00": {"title": "Friday"}}
    series = event("2027-01-04T09:00", rule(count=10), overrides=overrides)
    past, future = jsc.split_series(series, at("2027-01-07T09:00"))
    assert (past.recurrence_rules, future.recurrence_rules) == ([rule(count=3)], [rule(count=7)])
    assert [[time.day for time in part.recurrence_overrides] for part in (past, future)] == [
        [5],
        [8],
    ]
    assert (past.start, future.start) == (series.start, at("2027-01-07T09:00"))
    assert (past.sequence, series.recurrence_rules) == (1, [rule(count=10)])


@pytest.mark.parametrize("until", [None, at("2028-01-01")])
def test_the_first_part_ends_before_the_cut_and_the_second_where_the_series_did(until):
    series = event("2027-01-04T09:00", rule("weekly", interval=2, until=until))
    past, future = jsc.split_series(series, at("2027-02-01T09:00"))
    assert past.recurrence_rules[0].until == at("2027-02-01T08:59:59")
    assert future.recurrence_rules == series.recurrence_rules


def test_the_parts_form_a_chain_however_often_they_are_split():
    series = event(
        "2027-01-04T09:00", rule(), uid="a", related_to={"p": jsc.Relation(relation={"parent"})}
    )
    a, c = jsc.split_series(series, at("2027-03-01T09:00"), uid="c")
    a, b = jsc.split_series(a, at("2027-02-01T09:00"), uid="b")
    c, d = jsc.split_series(c, at("2027-04-01T09:00"), uid="d")
    links = [
        {uid: link.relation for uid, link in part.related_to.items() if uid != "p"}
        for part in (a, b, c, d)
    ]
    assert links == [
        {"b": {"next"}},
        {"a": {"first"}, "c": {"next"}},
        {"a": {"first"}, "d": {"next"}},
        {"a": {"first"}},
    ]
    assert d.related_to["p"].relation == {"parent"}


def test_a_skipped_date_does_not_become_the_day_of_the_month():
    series = event("2027-01-31T09:00", rule("monthly", skip="backward", count=4))
    _, future = jsc.split_series(series, at("2027-02-28T09:00"))
    assert starts(future) == ["2027-02-28T09:00", "2027-03-31T09:00", "2027-04-30T09:00"]
    assert future.excluded_recurrence_rules == []


def test_an_excluding_rule_goes_on_in_the_second_part():
    weekend = rule("weekly", by_day=[jsc.NDay(day="sa"), jsc.NDay(day="su")])
    series = event("2027-01-04T09:00", rule(), excluded_recurrence_rules=[weekend])
    _, future = jsc.split_series(series, at("2027-01-08T09:00"))
    assert (future.start, future.excluded_recurrence_rules) == (at("2027-01-08T09:00"), [weekend])


def test_a_task_keeps_the_distance_of_its_due_time():
    task = jsc.Task(
        start=at("2027-01-04T09:00"), due=at("2027-01-05T17:00"), recurrence_rules=[rule("weekly")]
    )
    assert jsc.split_series(task, at("2027-01-18T09:00"))[1].due == at("2027-01-19T17:00")


def test_each_part_keeps_only_the_zones_that_it_uses():
    series = event(
        "2027-01-04T09:00",
        rule(),
        time_zones={"/z": fixed_zone("+0100")},
        overrides={"2027-01-09T09:00": {"timeZone": "/z"}},
    )
    parts = jsc.split_series(series, at("2027-01-07T09:00"))
    assert [list(part.time_zones) for part in parts] == [[], ["/z"]]


def test_an_absolute_alert_still_fires_only_once():
    once = jsc.Alert(trigger=jsc.AbsoluteTrigger(when=at("2027-01-01T12:00Z")))
    series = event(
        "2027-01-04T09:00", rule(count=2), alerts={"once": once, "each": jsc.alert_before()}
    )
    parts = jsc.split_series(series, at("2027-01-05T09:00"))
    fired = jsc.Timeline(parts).alerts(date.min, date.max)
    assert [firing.alert_id for firing in fired] == ["once", "each", "each"]


def test_a_series_cannot_be_split_at_its_first_occurrence():
    series = event("2027-01-04T09:00", rule(), overrides={"2027-01-04T09:00": {"excluded": True}})
    with pytest.raises(jsc.Error, match="change the whole series"):
        jsc.split_series(series, at("2027-01-05T09:00"))


def test_the_second_part_has_its_own_uid_and_time_of_creation():
    series = event("2027-01-04T09:00", rule(), uid="a", created=at("2020-01-01T00:00Z"))
    _, future = jsc.split_series(series, at("2027-01-05T09:00"))
    assert future.created == future.updated != series.created
    with pytest.raises(jsc.Error, match="uid of its own"):
        jsc.split_series(series, at("2027-01-05T09:00"), uid="a")


def test_an_all_day_series_ends_on_the_day_before_the_cut():
    series = event("2027-01-04T00:00", rule(), show_without_time=True)
    past, _ = jsc.split_series(series, at("2027-01-07T00:00"))
    assert past.recurrence_rules[0].until == at("2027-01-06T00:00")


def test_a_link_that_is_more_than_next_keeps_its_other_meanings():
    links = {"b": jsc.Relation(relation={"next", "child"})}
    past, _ = jsc.split_series(
        event("2027-01-04T09:00", rule(), related_to=links), at("2027-01-05T09:00")
    )
    assert past.related_to["b"].relation == {"child"}


def test_counting_a_huge_count_stops_at_the_limit():
    series = event("2027-01-04T09:00", rule("secondly", count=2**50))
    with pytest.raises(jsc.LimitError):
        jsc.split_series(series, at("2028-01-04T09:00"), limits=jsc.Limits(max_steps=5000))


@st.composite
def series_and_cut(draw):
    start = draw(st.sampled_from(["2027-01-04T09:00", "2027-01-31T09:00", "2028-02-29T02:30:00.5"]))
    series = event(
        start,
        *draw(st.lists(rules(), max_size=2)),
        time_zone=BERLIN,
        duration="PT1H",
        excluded_recurrence_rules=draw(st.lists(rules(), max_size=1)),
    )
    try:
        times = [o.recurrence_id or series.start for o in islice(timeline_of(series), 20)]
    except jsc.LimitError:
        assume(False)
    times += [series.start + timedelta(days, 3600) for days in (-9, -2, 3, 40, 4000)]
    patches = st.sampled_from(
        [{}, {"excluded": True}, {"title": "x"}, {"start": "2027-02-02T12:00:00"}]
    )
    series.recurrence_overrides = draw(st.dictionaries(st.sampled_from(times), patches, max_size=4))
    kept = sorted(
        {time for time in times[:-5] if time not in series.recurrence_overrides}
        | {time for time, patch in series.recurrence_overrides.items() if "excluded" not in patch}
    )
    assume(len(kept) > 1)
    return series, draw(st.sampled_from(kept[1:]))


def timeline_of(calendar):
    return jsc.Timeline(calendar, strict=True, limits=jsc.Limits(max_steps=30_000))


def sample(calendar):
    """The first occurrences from two dates, less those at the last instant, which may have ties."""
    result = []
    for moment in (date.min, date(2029, 12, 25)):
        found = list(islice(timeline_of(calendar).after(moment), 70))
        whole = [o for o in found if len(found) < 70 or o.start < found[-1].start]
        result += sorted((o.recurrence_id, o.start, o.end, o.title) for o in whole)
    return result


@settings(max_examples=150)
@given(series_and_cut())
def test_a_split_keeps_the_set_of_occurrences(case):
    series, cut = case
    try:
        expected = sample(series)
        past, future = jsc.split_series(series, cut)
        both, early, late = sample([past, future]), sample(past), sample(future)
    except jsc.LimitError:
        assume(False)
    assert both == expected
    assert all(recurrence_id < cut for recurrence_id, *_ in early)
    assert all(recurrence_id >= cut for recurrence_id, *_ in late)
    assert errors(past) == errors(future) == []
