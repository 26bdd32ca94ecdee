import copy
from datetime import date, timedelta

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, errors, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule
from tests.timeline.results import stamp

YEAR = date(2027, 1, 1), date(2028, 1, 1)


def offset(text, relative_to="start", **fields):
    return jsc.Alert(trigger=jsc.OffsetTrigger(offset=text, relative_to=relative_to), **fields)


def absolute(text):
    return jsc.Alert(trigger=jsc.AbsoluteTrigger(when=utc(text)))


def firings(item, **options):
    return list(jsc.Timeline(item, **options).alerts(*YEAR))


def times(item, **options):
    return [stamp(firing.when)[5:] for firing in firings(item, **options)]


def daily(count=3, **fields):
    return event(
        "2027-01-04T09:00", rule(count=count), **{"alerts": {"a": offset("-PT10M")}} | fields
    )


def test_alerts_fire_in_order_from_the_start_the_end_or_at_a_set_time():
    alerts = {
        "end": offset("PT5M", "end"),
        "set": absolute("2027-01-02T12:00"),
        "start": offset("-PT15M"),
        "odd": jsc.Alert(trigger=jsc.UnknownTrigger(type="Geo")),
    }
    found = firings(event(duration="PT1H", time_zone=BERLIN, alerts=alerts))
    assert [(f.alert_id, f"{f.when:%d %H:%M%z}") for f in found] == [
        ("set", "02 13:00+0100"),
        ("start", "04 08:45+0100"),
        ("end", "04 10:05+0100"),
    ]
    assert all(f.alert == alerts[f.alert_id] and f.occurrence.start.day == 4 for f in found)


def test_an_alert_fires_in_a_window_that_its_occurrence_lies_outside():
    series = event("2020-06-01T09:00", rule("yearly"), alerts={"a": offset("-P30D")})
    (firing,) = jsc.Timeline(series).alerts(date(2027, 5, 2), date(2027, 5, 3))
    assert firing.occurrence.recurrence_id == at("2027-06-01T09:00")


def test_the_window_of_alerts_is_half_open():
    timeline = jsc.Timeline(daily())
    (firing,) = timeline.alerts(at("2027-01-04T08:50"), at("2027-01-05T08:50"))
    assert firing.when == utc("2027-01-04T08:50")


def test_a_day_before_is_on_the_wall_clock_and_24_hours_before_is_not():
    item = event(
        "2027-03-28T09:00", time_zone=BERLIN, alerts={"a": offset("-P1D"), "b": offset("-PT24H")}
    )
    assert [(f.alert_id, f.when.hour) for f in firings(item)] == [("b", 8), ("a", 9)]


def test_an_absolute_alert_of_a_series_fires_once():
    series = daily(
        alerts={"a": absolute("2027-01-02T12:00")}, overrides={"2027-01-05T09:00": {"title": "x"}}
    )
    (firing,) = firings(series)
    assert (firing.occurrence, firing.source) == (None, series)


def test_overrides_move_change_add_and_silence_alerts():
    overrides = {
        "2027-01-04T09:00": {"start": "2027-01-04T12:00:00"},
        "2027-01-05T09:00": {"alerts/a/trigger/offset": "-PT1H"},
        "2027-01-06T09:00": {"alerts": None},
        "2027-01-07T09:00": {"status": "cancelled"},
        "2027-01-08T09:00": {"excluded": True},
        "2027-01-09T09:00": {
            "alerts/b": {
                "@type": "Alert",
                "trigger": {"@type": "AbsoluteTrigger", "when": "2027-01-01T00:00:00Z"},
            }
        },
    }
    found = times(daily(6, overrides=overrides))
    assert found == ["01-01T00:00", "01-04T11:50", "01-05T08:00", "01-09T08:50"]


def test_an_acknowledgement_settles_the_firings_up_to_and_at_its_time():
    series = daily(
        alerts={"a": offset("-PT10M", acknowledged=utc("2027-01-05T08:50"))},
        overrides={"2027-01-04T09:00": {"title": "x"}},
    )
    assert times(series) == ["01-06T08:50"]


def test_tasks_alert_until_they_are_done():
    alerts = {"a": offset("-PT1H", "end"), "b": absolute("2027-01-02T12:00")}
    task = jsc.Task(start=at("2027-01-04T09:00"), due=at("2027-01-05T17:00"), alerts=alerts)
    assert times(task) == ["01-02T12:00", "01-05T16:00"]
    assert times(jsc.Task(alerts=alerts)) == ["01-02T12:00"]
    task.progress = "completed"
    assert times(task) == []


def test_default_alerts_replace_the_own_ones_only_if_there_are_any():
    item, defaults = daily(1, use_default_alerts=True), {"d": offset("-PT1H")}
    assert times(item) == times(daily(1), default_alerts=defaults) == ["01-04T08:50"]
    assert times(item, default_alerts=defaults) == ["01-04T08:00"]


def test_a_default_alert_can_be_snoozed():
    item, defaults = daily(2, use_default_alerts=True, alerts={}), {"d": offset("-PT1H")}
    first = firings(item, default_alerts=defaults)[0]
    snoozed = jsc.snooze(item, first, timedelta(minutes=5), at=first.when)
    assert times(snoozed, default_alerts=defaults) == ["01-04T08:05", "01-05T08:00"]
    assert errors(snoozed) == []


def test_acknowledging_sets_the_alert_of_the_series_and_adds_no_override():
    series = daily(overrides={"2027-01-05T09:00": {"title": "x"}})
    before, second = copy.deepcopy(series), firings(series)[1]
    done = jsc.acknowledge(series, second, at=second.when)
    assert done.alerts["a"].acknowledged == second.when
    assert (done.recurrence_overrides, done.sequence) == (series.recurrence_overrides, 0)
    assert done.updated > series.updated
    assert times(done) == ["01-06T08:50"]
    assert series == before


@pytest.mark.parametrize("key", ["alerts/a/trigger", "alerts/a", "alerts"])
def test_an_overridden_alert_is_acknowledged_and_snoozed_in_its_override(key):
    trigger = {"@type": "OffsetTrigger", "offset": "-PT1H"}
    alert = {"@type": "Alert", "trigger": trigger}
    value = {"alerts/a/trigger": trigger, "alerts/a": alert, "alerts": {"a": alert}}[key]
    series = daily(overrides={"2027-01-05T09:00": {key: value, "title": "x"}})
    second = firings(series)[1]
    done = jsc.acknowledge(series, second, at=second.when)
    snoozed = jsc.snooze(series, second, utc("2027-01-05T08:30"), at=second.when)
    assert done.alerts == snoozed.alerts == series.alerts
    assert times(done) == ["01-04T08:50", "01-06T08:50"]
    assert times(snoozed) == ["01-04T08:50", "01-05T08:30", "01-06T08:50"]
    assert firings(snoozed)[1].occurrence.title == "x"
    assert errors(done) == errors(snoozed) == []


def test_a_snooze_is_a_new_alert_whose_parent_is_the_original():
    series = daily(2, alerts={"a": offset("-PT10M", action="email")})
    snoozed = jsc.snooze(series, "a", timedelta(minutes=5), at=utc("2027-01-04T08:51"))
    assert times(snoozed) == ["01-04T08:56", "01-05T08:50"]
    alert = firings(snoozed)[0].alert
    assert (alert.related_to, alert.action) == ({"a": jsc.Relation(relation={"parent"})}, "email")
    assert (errors(snoozed), snoozed.recurrence_overrides) == ([], {})


def test_a_snooze_can_be_snoozed_again_and_then_dismissed():
    item = jsc.snooze(daily(1), "a", timedelta(minutes=5), at=utc("2027-01-04T08:50"))
    item = jsc.snooze(item, firings(item)[0], timedelta(minutes=3), at=utc("2027-01-04T08:55"))
    assert (times(item), len(item.alerts)) == (["01-04T08:58"], 2)
    item = jsc.acknowledge(item, firings(item)[0], at=utc("2027-01-04T08:59"))
    assert {alert.acknowledged for alert in item.alerts.values()} == {utc("2027-01-04T08:59")}


def test_a_firing_can_be_dismissed_ahead_of_its_time_and_never_comes_back():
    item = event("9000-01-04T09:00", alerts={"a": offset("-PT10M")})
    (firing,) = jsc.Timeline(item).alerts(date.min, date.max)
    done = jsc.acknowledge(jsc.acknowledge(item, firing), "a")
    assert done.alerts["a"].acknowledged == firing.when


def test_a_wrong_alert_or_time_is_an_error():
    with pytest.raises(jsc.Error, match='no alert "b"'):
        jsc.acknowledge(daily(), "b")
    with pytest.raises(jsc.Error, match="belongs to"):
        jsc.acknowledge(daily(), firings(daily())[0])
    with pytest.raises(jsc.Error, match="cannot end at"):
        jsc.snooze(daily(), "a", timedelta(minutes=-5))
    with pytest.raises(jsc.Error, match="naive"):
        jsc.snooze(daily(), "a", at("9000-01-01"))


@pytest.mark.parametrize(
    ("item", "relative_to"),
    [
        (event("2027-03-28T02:30"), "start"),
        (event("2027-03-21T02:30", rule("weekly")), "start"),
        (jsc.Task(start=at("2027-03-01T09:00"), due=at("2027-03-28T02:30")), "end"),
    ],
)
def test_a_day_after_a_time_in_a_gap_is_that_time_on_the_next_day(item, relative_to):
    item.time_zone = "Europe/Berlin"
    item.alerts["a"] = jsc.Alert(trigger=jsc.OffsetTrigger(offset="P1D", relative_to=relative_to))
    (firing,) = jsc.Timeline(item).alerts(at("2027-03-28"), at("2027-03-30"))
    assert firing.when.isoformat() == "2027-03-29T02:30:00+02:00"
