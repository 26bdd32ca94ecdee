import pickle
from datetime import UTC, date, timedelta, timezone, tzinfo
from itertools import islice

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, utc
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone
from tests.builders import rule_object as rule
from tests.timeline.results import stamp, starts


def test_a_single_event_occurs_once_and_has_no_recurrence_id():
    item = event(time_zone=BERLIN, duration="PT1H", title="Call", uid="a")
    (found,) = jsc.Timeline(item)
    assert found.start.isoformat() == "2027-01-04T09:00:00+01:00"
    assert found.end.isoformat() == "2027-01-04T10:00:00+01:00"
    assert (found.recurrence_id, found.uid, found.title) == (None, "a", "Call")
    assert (found.all_day, found.floating, found.cancelled) == (False, False, False)
    assert found.source is item


@pytest.mark.parametrize(
    ("duration", "low", "high", "count"),
    [
        ("PT1H", "08:00", "09:00", 0),
        ("PT1H", "08:00", "09:01", 1),
        ("PT1H", "09:59", "11:00", 1),
        ("PT1H", "10:00", "11:00", 0),
        ("PT1H", "09:20", "09:40", 1),
        ("PT1H", "09:30", "09:30", 0),
        ("PT0S", "09:00", "09:01", 1),
        ("PT0S", "08:00", "09:00", 0),
    ],
)
@pytest.mark.parametrize("rules", [(), (rule(),), (rule("yearly"),)])
def test_a_window_is_half_open_and_takes_what_overlaps_it(duration, low, high, count, rules):
    timeline = jsc.Timeline(event("2027-01-04T09:00", *rules, duration=duration))
    assert len(starts(timeline.between(at(f"2027-01-04T{low}"), at(f"2027-01-04T{high}")))) == count


def test_after_includes_what_is_under_way():
    timeline = jsc.Timeline(event("2027-01-04T09:00", rule(), duration="PT1H"))
    found = islice(timeline.after(utc("2077-01-04T09:30")), 2)
    assert starts(found) == ["2077-01-04T09:00", "2077-01-05T09:00"]


def test_dates_naive_bounds_and_floating_times_are_read_in_the_zone_of_the_timeline():
    holiday = jsc.all_day_event(date(2027, 1, 4))
    late = event("2027-01-03T20:00", time_zone="Etc/UTC")
    timeline = jsc.Timeline([late, holiday], "Asia/Tokyo")
    found = list(timeline.between(date(2027, 1, 4), at("2027-01-04T06:00")))
    assert starts(found) == ["2027-01-03T15:00", "2027-01-03T20:00"]
    assert found[0].start.isoformat() == "2027-01-04T00:00:00+09:00"
    assert [(o.all_day, o.floating) for o in found] == [(True, True), (False, False)]


def test_the_zone_of_a_timeline_may_be_a_tzinfo():
    assert starts(jsc.Timeline(event(), timezone(timedelta(hours=-3)))) == ["2027-01-04T12:00"]


def test_wrong_arguments_are_named():
    with pytest.raises(jsc.Error, match='did you mean "Europe/Berlin"'):
        jsc.Timeline(event(), "europe/berlin")
    with pytest.raises(TypeError, match="from_dict"):
        jsc.Timeline({"@type": "Event"})
    with pytest.raises(TypeError, match="a datetime or a date"):
        jsc.Timeline(event()).between("2027-01-01", "2027-02-01")
    with pytest.raises(jsc.Error, match="before the start"):
        jsc.Timeline(event()).between(date(2027, 2, 1), date(2027, 1, 1))


def test_overrides_add_move_and_exclude():
    overrides = {
        "2027-01-01T12:00": {},
        "2027-01-05T09:00": {"excluded": True},
        "2027-01-06T09:00": {"start": "2027-01-02T08:00:00", "duration": "PT2H", "title": "Early"},
        "2027-01-07T09:00": {"timeZone": "Asia/Tokyo", "status": "cancelled"},
    }
    series = event("2027-01-04T09:00", rule(count=4), overrides=overrides, title="Usual")
    found = [
        (stamp(o.start), stamp(o.end), o.recurrence_id.day, o.title, o.cancelled)
        for o in jsc.Timeline(series)
    ]
    assert found == [
        ("2027-01-01T12:00", "2027-01-01T12:00", 1, "Usual", False),
        ("2027-01-02T08:00", "2027-01-02T10:00", 6, "Early", False),
        ("2027-01-04T09:00", "2027-01-04T09:00", 4, "Usual", False),
        ("2027-01-07T00:00", "2027-01-07T00:00", 7, "Usual", True),
    ]


def test_an_override_counts_where_it_was_moved_to():
    overrides = {
        "2027-09-04T09:00": {"start": "2027-04-20T09:00:00"},
        "2027-04-04T09:00": {"start": "2027-12-24T09:00:00"},
    }
    timeline = jsc.Timeline(event("2027-01-04T09:00", rule("monthly"), overrides=overrides))
    assert starts(timeline.between(date(2027, 4, 1), date(2027, 5, 1))) == ["2027-04-20T09:00"]


def test_an_override_brings_back_what_an_excluding_rule_removed():
    series = event(
        "2027-01-04T09:00",
        rule(count=4),
        overrides={"2027-01-06T09:00": {}},
        excluded_recurrence_rules=[rule(interval=2)],
    )
    assert starts(series) == ["2027-01-05T09:00", "2027-01-06T09:00", "2027-01-07T09:00"]


def test_an_override_can_make_an_occurrence_float():
    series = event(time_zone=BERLIN, overrides={"2027-01-05T09:00": {"timeZone": None}})
    found = [(stamp(o.start), o.floating) for o in jsc.Timeline(series, "America/New_York")]
    assert found == [("2027-01-04T08:00", False), ("2027-01-05T14:00", True)]


def test_times_in_a_gap_stay_and_are_sorted_among_the_later_ones():
    series = event("2027-03-28T01:40", rule("minutely", interval=35, count=5), time_zone=BERLIN)
    found = [(f"{o.recurrence_id:%H:%M}", f"{o.start:%H:%M%z}") for o in jsc.Timeline(series)]
    assert found == [
        ("01:40", "01:40+0100"),
        ("02:15", "03:15+0200"),
        ("03:25", "03:25+0200"),
        ("02:50", "03:50+0200"),
        ("04:00", "04:00+0200"),
    ]


def test_a_series_that_always_lands_in_a_gap_is_still_lazy():
    last_sunday = rule("yearly", by_month=["3"], by_day=[jsc.NDay(day="su", nth_of_period=-1)])
    timeline = jsc.Timeline(event("2027-03-28T02:30", last_sunday, time_zone=BERLIN))
    assert starts(islice(timeline, 2)) == ["2027-03-28T01:30", "2028-03-26T01:30"]


def test_a_time_in_a_fold_is_the_first_and_a_bound_may_be_the_second():
    item = event("2027-10-31T02:30", time_zone=BERLIN, duration="PT45M")
    (found,) = timeline = jsc.Timeline(item, BERLIN)
    assert (f"{found.start:%H:%M%z}", f"{found.end:%H:%M%z}") == ("02:30+0200", "02:15+0100")
    assert len(list(timeline.after(at("2027-10-31T02:20")))) == 1
    assert list(timeline.after(at("2027-10-31T02:20").replace(fold=1))) == []


@pytest.mark.parametrize(("duration", "hours"), [("P1D", 25), ("PT24H", 24), ("P1DT1H", 26)])
def test_days_move_the_wall_clock_and_hours_are_elapsed(duration, hours):
    series = event("2027-10-23T12:00", rule("weekly"), time_zone=BERLIN, duration=duration)
    found = next(jsc.Timeline(series).after(date(2027, 10, 30)))
    assert found.end.astimezone(UTC) - found.start.astimezone(UTC) == timedelta(hours=hours)


def test_an_entry_inherits_the_zones_of_its_group_unless_it_has_its_own():
    entries = [event(time_zone="/z"), event(time_zone="/z", time_zones={"/z": fixed_zone("+0100")})]
    group = jsc.Group(entries=entries, time_zones={"/z": fixed_zone("+0300")})
    assert starts(group) == ["2027-01-04T06:00", "2027-01-04T08:00"]


def test_a_zone_is_not_visible_to_another_document_or_to_a_sibling():
    defines = event(time_zone="/z", time_zones={"/z": fixed_zone("+0100")})
    first = jsc.Group(entries=[event(time_zone="/z")], time_zones={"/z": fixed_zone("+0300")})
    second = jsc.Group(entries=[defines, event(time_zone="/z")])
    problems = []
    timeline = jsc.Timeline([first, second], on_problem=problems.append)
    assert starts(timeline) == ["2027-01-04T06:00", "2027-01-04T08:00"]
    assert [problem.pointer for problem in problems] == ["/1/entries/1/timeZone"]


def test_a_stand_alone_instance_occurs_without_its_series():
    (found,) = jsc.Timeline(event("2027-01-05T11:00", recurrence_id=at("2027-01-05T09:00")))
    assert (stamp(found.start), found.recurrence_id) == ("2027-01-05T11:00", at("2027-01-05T09:00"))


@pytest.mark.parametrize(("time", "zone"), [("09:00", BERLIN), ("09:00", None), ("08:00", "UTC")])
@pytest.mark.parametrize("overrides", [{}, {"2027-01-05T09:00": {"title": "Older"}}])
def test_a_stand_alone_instance_replaces_that_occurrence_of_its_series(time, zone, overrides):
    series = event(
        "2027-01-04T09:00", rule(count=2), uid="a", time_zone=BERLIN, overrides=overrides
    )
    instance = event(
        "2027-01-05T11:00",
        uid="a",
        recurrence_id=at(f"2027-01-05T{time}"),
        recurrence_id_time_zone=zone,
    )
    assert starts(jsc.Group(entries=[instance, series])) == ["2027-01-04T08:00", "2027-01-05T11:00"]


def test_an_excluded_stand_alone_instance_removes_its_occurrence():
    series = event("2027-01-04T09:00", rule(count=2), uid="a")
    instance = event(uid="a", recurrence_id=series.start, excluded=True)
    assert starts(jsc.Group(entries=[series, instance])) == ["2027-01-05T09:00"]


def test_entries_that_start_together_keep_their_order_and_unknown_ones_are_ignored():
    entries = [
        event("2027-01-04T09:00", rule(count=1), title="a"),
        jsc.UnknownEntry(type="Note"),
        event(title="b"),
        event("2026-01-04T09:00", rule("yearly"), title="c"),
    ]
    found = jsc.Timeline(jsc.Group(entries=entries)).between(date(2027, 1, 1), date(2027, 2, 1))
    assert [occurrence.title for occurrence in found] == ["a", "b", "c"]


def test_a_query_expands_only_the_series_that_are_near_it(monkeypatch):
    from jscalendar._recurrence import Recurrence

    days = [date(1990, 1, 1) + timedelta(number) for number in range(365)]
    birthdays = [event(f"{day}T00:00", rule("yearly"), duration="P1D") for day in days]
    over = [event(f"{day}T09:00", rule(count=5)) for day in days]
    timeline, asked, between = jsc.Timeline(birthdays + over), [], Recurrence.between
    monkeypatch.setattr(Recurrence, "between", lambda *args: asked.append(1) or between(*args))
    assert len(list(timeline.between(date(2026, 12, 28), date(2027, 1, 4)))) == 7
    assert len(asked) < 14


def test_timelines_occurrences_and_firings_pickle():
    series = event(
        "2027-01-04T09:00", rule(count=3), time_zone="/z", alerts={"a": jsc.alert_before(minutes=5)}
    )
    timeline = jsc.Timeline(jsc.Group(entries=[series], time_zones={"/z": fixed_zone("+0300")}))
    found, fired = list(timeline), list(timeline.alerts(date(2027, 1, 1), date(2028, 1, 1)))
    again, found_again, fired_again = pickle.loads(pickle.dumps((timeline, found, fired)))
    assert list(again) == found_again == found
    assert fired_again == fired
    assert found_again[1].item == found[1].item
    assert len({*found, *found_again}) == len({*fired, *fired_again}) == 3


def test_a_zone_of_pytz_is_taken_by_its_name():
    class Pytz(tzinfo):
        zone, localize = BERLIN, None

    assert starts(jsc.Timeline(event("2027-03-28T02:30"), Pytz())) == ["2027-03-28T01:30"]


def test_a_daily_series_stays_in_order_across_a_day_that_is_skipped():
    # Samoa went from 29 to 31 December 2011.
    series = jsc.Event(start=at("2011-12-28T09:00"), time_zone="Pacific/Apia")
    series.recurrence_rules = [jsc.parse_rule("FREQ=DAILY;COUNT=5")]
    days = [(o.recurrence_id.day, o.start.day) for o in jsc.Timeline(series)]
    assert days == [(28, 28), (29, 29), (30, 31), (31, 31), (1, 1)]
