"""RANGE=THISANDFUTURE against the plain reading of RFC 5545, 3.8.4.4."""

from datetime import datetime, timedelta
from itertools import islice

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import errors, vcalendar, vevent

START = datetime(2027, 1, 4, 9)
RULES = [
    "DAILY;INTERVAL=3",
    "WEEKLY;BYDAY=MO,TH",
    "WEEKLY;INTERVAL=2;BYDAY=MO,SU",
    "WEEKLY;BYDAY=TU",
    "MONTHLY",
    "MONTHLY;BYDAY=1MO",
    "MONTHLY;BYMONTHDAY=4,-1",
    "MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=2",
    "DAILY;BYHOUR=9,17",
]
ENDS = [";COUNT=14", ";UNTIL=20270601T000000"]
EXTRAS = ["RDATE:20270120T120000", "EXDATE:20270204T090000", "EXRULE:FREQ=WEEKLY;BYDAY=TH"]
SHIFTS = [timedelta(0), timedelta(hours=2), timedelta(1), timedelta(-2, 3600), timedelta(9)]


def line(name, time):
    return f"{name}:{time:%Y%m%dT%H%M%S}"


def listed(*components):
    calendar = jsc.loads(vcalendar(*components), on_problem=[].append)
    assert errors(calendar) == []
    found = islice(jsc.Timeline(calendar, strict=True), 1000)
    return sorted((o.start.replace(tzinfo=None), o.title) for o in found)


@settings(max_examples=120)
@given(
    st.sampled_from(RULES),
    st.sampled_from(ENDS),
    st.lists(st.sampled_from(EXTRAS), unique=True),
    st.dictionaries(st.integers(0, 5), st.sampled_from(SHIFTS), min_size=1, max_size=3),
)
def test_each_range_changes_the_occurrences_up_to_the_next(rule, end, extras, shifts):
    series = vevent(line("DTSTART", START), f"RRULE:FREQ={rule}{end}", *extras)
    times = [time for time, _ in listed(series)]
    assume(max(shifts) < len(times))
    ranges = [
        vevent(
            line("RECURRENCE-ID;RANGE=THISANDFUTURE", times[index]),
            line("DTSTART", times[index] + by),
            f"SUMMARY:{index}",
        )
        for index, by in shifts.items()
    ]
    expected, by, title = [], timedelta(0), ""
    for index, time in enumerate(times):
        if index in shifts:
            by, title = shifts[index], str(index)
        expected.append((time + by, title))
    assert listed(series, *ranges) == sorted(expected)
