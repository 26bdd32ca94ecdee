"""Many alerts on many single dates, which a timeline does not multiply out."""

from datetime import timedelta

import pytest

import jscalendar as jsc
from tests.builders import START, at, event, typed, utc

DATES = [at(START) + timedelta(days) for days in range(40)]  # The clocks change on the 29th.
OFFSETS = [f"-PT{minutes}M" for minutes in range(1, 20)] + ["-P1D", "P2D", "-P1DT3H"]


def series(relative_to, offsets):
    triggers = {o: typed("OffsetTrigger", offset=o, relativeTo=relative_to) for o in offsets}
    alerts = {name: typed("Alert", trigger=trigger) for name, trigger in triggers.items()}
    overrides = {date.isoformat(): {} for date in DATES[1:]}
    overrides[DATES[25].isoformat()] = {"duration": "PT72H"}
    overrides[DATES[27].isoformat()] = {"alerts": None}
    return jsc.from_dict(event(duration="PT1H", alerts=alerts, recurrenceOverrides=overrides))


def firings(item, window):
    found = jsc.Timeline(item).alerts(*map(utc, window))
    return [(f.when.timestamp(), f.alert_id, f.occurrence.recurrence_id) for f in found]


@pytest.mark.parametrize("relative_to", ["start", "end"])
@pytest.mark.parametrize(
    "window", [("2026-01-01", "2027-01-01"), ("2026-03-28T07:50", "2026-03-30T07:55")]
)
def test_many_alerts_fire_as_each_would_alone(relative_to, window):
    together = firings(series(relative_to, OFFSETS), window)
    alone = [each for o in OFFSETS for each in firings(series(relative_to, [o]), window)]
    assert len(alone) > len(OFFSETS)
    assert sorted(together) == sorted(alone)
    assert [when for when, *_ in together] == sorted(when for when, *_ in alone)
