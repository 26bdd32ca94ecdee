"""`Timeline.records` in a DataFrame."""

from datetime import UTC, date, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, fixed_zone_object, utc
from tests.builders import event_object as event
from tests.builders import rule_object as rule

WINDOW = date(2027, 10, 30), date(2027, 11, 2)


@pytest.mark.parametrize("zone", [BERLIN, ZoneInfo("Asia/Tokyo"), UTC])
def test_items_in_any_zones_give_datetime_columns_in_the_zone_of_the_timeline(zone):
    own = {"/own": fixed_zone_object("+0130")}
    items = [
        event("2027-10-31T00:30", rule("hourly", count=2), time_zone="Etc/UTC", duration="PT1H"),
        event("2027-10-31T09:00", time_zone="/own", time_zones=own),
        jsc.all_day_event(date(2027, 10, 31)),
        jsc.Task(due=at("2027-11-01T09:00"), time_zone="America/New_York"),
    ]
    timeline = jsc.Timeline(items, zone)
    frame = pd.DataFrame(timeline.records(*WINDOW))
    for column in ("start", "end"):
        assert isinstance(frame[column].dtype, pd.DatetimeTZDtype)
        assert str(frame[column].dt.tz) == str(zone)
    # In Berlin, two of these are the two times 02:30 of that night.
    starts = [each.start.timestamp() for each in timeline.between(*WINDOW)]
    assert [start.timestamp() for start in frame["start"]] == starts
    assert (frame["end"] - frame["start"] == frame["duration"]).all()
    assert [frame[name].dtype.kind for name in ("duration", "recurrence_id", "all_day")] == [*"mMb"]


def test_a_timestamp_and_a_timedelta_of_pandas_are_taken_as_arguments():
    timeline = jsc.Timeline(event("2027-10-31T09:00", rule(), duration="PT1H"), BERLIN)
    low, high = pd.Timestamp("2027-10-31"), pd.Timestamp("2027-11-01", tz="UTC")
    assert [each.start for each in timeline.between(low, high)] == [utc("2027-10-31T08:00")]
    assert next(timeline.before(high)).start == utc("2027-10-31T08:00")
    ((start, end),) = timeline.free(low, high, pd.Timedelta(hours=12))
    assert (start, end - start) == (utc("2027-10-31T09:00"), timedelta(hours=15))
    assert next(jsc.expand_rule(rule(), low, pd.Timestamp("2100-01-01"))) == at("2100-01-01")
