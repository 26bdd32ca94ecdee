"""Queries near changes of the clocks, against listing everything and filtering it."""

from datetime import UTC, timedelta
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import at
from tests.builders import event_object as event
from tests.builders import rule_object as rule

CHANGES = [
    ("Europe/Berlin", "2027-03-28T02:00"),
    ("Europe/Berlin", "2027-10-31T02:00"),
    ("Australia/Lord_Howe", "2027-10-03T02:00"),
    ("America/Santiago", "2027-09-05T00:00"),
    ("Pacific/Apia", "2011-12-30T00:00"),
]
LENGTHS = ["PT0S", "PT20M", "PT3H", "P1D", "P1DT1H", "P200D"]
COUNT = 40


def quarters(most):
    return st.integers(-most, most).map(lambda number: timedelta(minutes=15 * number))


@st.composite
def cases(draw):
    name, change = draw(st.sampled_from(CHANGES))
    minutes = draw(st.sampled_from([25, 45, 60, 420, 1440]))
    start = (
        at(change) + draw(quarters(8)) - timedelta(draw(st.integers(-1, 2))) - timedelta(hours=4)
    )
    trigger = jsc.OffsetTrigger(
        offset=draw(st.sampled_from("+-")) + draw(st.sampled_from(LENGTHS)),
        relative_to=draw(st.sampled_from(["start", "end"])),
    )
    series = event(
        start.isoformat(),
        rule("minutely", interval=minutes, count=COUNT),
        time_zone=name,
        duration=draw(st.sampled_from(LENGTHS)),
        alerts={"a": jsc.Alert(trigger=trigger)},
    )
    rows = []
    for number in range(COUNT):
        local = (start + timedelta(minutes=minutes * number)).replace(tzinfo=ZoneInfo(name))
        begin, end = local + jsc.Duration(), local + series.duration
        fires = (end if trigger.relative_to == "end" else local) + trigger.offset
        rows.append([time.astimezone(UTC) for time in (begin, end, fires)])
    low = draw(st.sampled_from([time for row in rows for time in row])) + draw(quarters(3))
    return series, rows, low, low + abs(draw(quarters(60))) + timedelta(minutes=1)


@settings(max_examples=300)
@given(cases())
def test_a_window_has_what_a_filter_finds_in_order(case):
    series, rows, low, high = case
    timeline = jsc.Timeline(series)
    found = [(o.start.astimezone(UTC), o.end.astimezone(UTC)) for o in timeline.between(low, high)]
    assert [start for start, _ in found] == sorted(start for start, _ in found)
    assert sorted(found) == sorted((a, b) for a, b, _ in rows if a < high and (b > low or a >= low))
    fired = [firing.when.astimezone(UTC) for firing in timeline.alerts(low, high)]
    assert fired == sorted(when for *_, when in rows if low <= when < high)


@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.sampled_from([0, 1, 2, 7, 40, 100, 500]), st.booleans())
    ),
    st.integers(0, 1200),
    st.sampled_from([1, 7, 90, 100]),
)
def test_long_and_yearly_items_are_found_from_any_of_their_days(spans, low, size):
    origin = at("2029-01-01")
    items, expected = [], []
    for first, days, yearly in spans:
        start = origin + timedelta(first)
        rules = [rule("yearly", count=3)] * yearly
        items.append(event(start.isoformat(), *rules, duration=f"P{days}D"))
        for years in range(3 if yearly else 1):
            begin = (start.replace(year=start.year + years) - origin).days
            if begin < low + size and (begin + days > low or begin >= low):
                expected.append(begin)
    window = origin + timedelta(low), origin + timedelta(low + size)
    found = jsc.Timeline(items, "Pacific/Kiritimati").between(*window)
    assert [(o.start.replace(tzinfo=None) - origin).days for o in found] == sorted(expected)
