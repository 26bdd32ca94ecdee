"""The expected times come from the examples of the specification, or from counting."""

import itertools
from datetime import date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._limits import StepCounter
from jscalendar._syntax.vcalendar import expansion, grammar
from tests.syntax.vcalendar.support import item, load, starts, text_of


def expand(start, rule, *lines):
    return starts(load(f"DTSTART:{start}", f"RRULE:{rule}", *lines)[0], 40)


@pytest.mark.parametrize(
    ("start", "rule", "days"),
    [
        ("19940701", "D4", "07-01 07-05"),
        ("19940701", "D10 #3", "07-01 07-11 07-21"),
        ("19941222", "D1 19941224T000000Z", "12-22 12-23"),
        ("19941222", "D1 19941224", "12-22 12-23 12-24"),
        ("19941222", "D1 #2 19941230T000000", "12-22 12-23"),
        ("19941222", "d1 #9 19941223T090000", "12-22 12-23"),
        ("19941222", "D1 #0 19941223T090000", "12-22 12-23"),
        ("19940705", "W2 TU TH #2", "07-05 07-07 07-19 07-21"),
        ("19940701", "W1 MO FR #2", "07-01 07-04 07-08"),
        ("19940703", "W2 SU MO 19940719", "07-03 07-04 07-17 07-18"),
        ("19940720", "MP1 #3", "07-20 08-17 09-21"),
        ("19940703", "MP2 1+ SU 1- SU #3", "07-03 07-31 09-04"),
        ("19940708", "MP1 2+ FR SA #3", "07-08 07-09 08-12"),
        ("19940729", "MP1 5+ FR #2", "07-29 09-30"),
        ("19960830", "MD1 2- #5", "08-30 09-29 10-30 11-29 12-30"),
        ("19940701", "MD1 1 LD #3", "07-01 07-31 08-01"),
        ("19940831", "MD1 #3", "08-31 10-31 12-31"),
        ("19940610", "YM1 6 7 #3", "06-10 07-10 06-10"),
        ("19940101", "YD3 1 100 200 #4", "01-01 04-10 07-19 01-01"),
        ("19950301", "YD1 #2", "03-01 02-29"),
        # The extended grammar.
        ("19940101", "MP1 #3 W1 #3", "01-01 01-08 01-15 02-05 02-12 02-19 03-05 03-12 03-19"),
        ("19940107", "YM1 1 6 #1 MD1 7$ 14", "01-07 01-14 02-07 06-07 06-14 07-07"),
        ("19940704", "W2 MO$ TU #2", "07-04 07-05 07-18"),
        ("19940701", "MP2 1+$ 1- FR #3", "07-01 07-29 09-02 09-30 11-04"),
        ("19940612", "YM2 6 #3 MD1 12", "06-12 06-12 06-12"),
        ("19940103", "YM1 1 6 #1 MP1 1+ MO 1- FR", "01-03 01-28 06-06 06-24"),
        ("19940602", "YM1 6 #1 W1 TU TH #2", "06-02 06-07 06-09"),
        ("19980101", "YD1 1 100 D1 #2 19990102T000000Z", "01-01 01-02 04-10 04-11 01-01"),
    ],
)
def test_a_rule_gives_its_days(start, rule, days):
    assert [f"{each:%m-%d}" for each in expand(f"{start}T090000", rule)] == days.split()


@pytest.mark.parametrize(
    ("rule", "times"),
    [
        ("M15 #3", "07.0600 07.0615 07.0630"),
        ("D2 0600 1200 1530 #2", "07.0600 07.1200 07.1530 09.0600 09.1200 09.1530"),
        ("D2 0600 1200$ 1500 #2", "07.0600 07.1200 07.1500 09.0600 09.1200"),
        ("D7 0600 #2 M15 #2", "07.0600 07.0615 14.0600 14.0615"),
        ("W1 TU 0600 TH 1130 #1 M30", "07.0600 07.0630 09.1130 09.1200"),
        ("W1 TU$ 0600 0630 TH 1130 #2", "07.0600 07.0630 09.1130 14.0600 14.0630"),
        ("MP6 1+ TU WE 0600 2+ TH 1300 #1", "07.0600 09.1300"),
    ],
)
def test_a_rule_gives_its_times_of_day(rule, times):
    assert [f"{each:%d.%H%M}" for each in expand("19940607T060000", rule)] == times.split()


def test_three_levels_multiply():
    calendar, (said,) = load("DTSTART:19940704T120000", "RRULE:MP6 1+ MO #5 D2 1200 1600 #5 M5 #3")
    assert len(starts(calendar)) == 5 * (2 * 5) * 3
    assert "listing its times" in said


@pytest.mark.parametrize("rule", ["YM1 6 #0 MP1 1+ MO", "YM1 6 MP1 1+ MO #0"])
def test_an_endless_rule_stays_a_rule(rule):
    (found,) = item("DTSTART:19940606T090000", f"RRULE:{rule}").recurrence_rules
    assert jsc.to_dict(found) == {
        "@type": "RecurrenceRule",
        "frequency": "yearly",
        "byMonth": ["6"],
        "byDay": [{"@type": "NDay", "day": "mo", "nthOfPeriod": 1}],
    }


def test_an_endless_rule_that_icalendar_cannot_say_is_cut_with_a_report():
    calendar, (said,) = load("DTSTART:19940704T120000", "RRULE:MP1 1+ MO #0 D1 #5")
    assert (len(starts(calendar)), "its first 1000 times" in said) == (1000, True)
    assert "X-VCALENDAR-RRULE:MP1 1+ MO #0 D1 #5" in jsc.dumps(calendar, "ical")


def test_a_count_with_two_readings_is_reported():
    assert "ambiguous; counting weeks" in load("DTSTART:19940705T090000", "RRULE:W1 TU TH #5")[1][0]


def test_exceptions_and_added_dates_apply():
    lines = "EXRULE:D2 #2", "EXDATE:19940702T090000;19940705T090000", "RDATE:19940710T090000; "
    assert [each.day for each in expand("19940701T090000", "D1 #6", *lines)] == [4, 6, 10]


@pytest.mark.parametrize("rule", ["W1 XX", "MD1 32", "D0", "D1 W1", "D1 #2 #3", "D1 19941340"])
def test_a_broken_rule_is_kept_and_named(rule):
    calendar, (said,) = load("DTSTART:19940701T090000", f"RRULE:{rule}")
    assert (len(starts(calendar)), "keeping it as X-VCALENDAR-RRULE" in said) == (1, True)


@pytest.mark.parametrize("rule", ["D1 #999999 M1 #999", "MD12 30 #5 D1 #2"])
def test_the_work_on_a_rule_is_bounded(rule):
    with pytest.raises(jsc.LimitError, match=r"line 7: .*max_steps"):
        jsc.loads(
            text_of("DTSTART:19940201T090000", f"RRULE:{rule}"), limits=jsc.Limits(max_steps=9999)
        )


def test_an_old_rule_in_icalendar_is_converted_and_nothing_else():
    text = text_of("DTSTART:19940701T090000", "RRULE:D1 #3", "CATEGORIES:a;b", "SUMMARY:a", " b")
    with pytest.warns(jsc.ProblemWarning, match="syntax of vCalendar"):
        event = jsc.loads(text.replace("1.0", "2.0"), jsc.Event)
    assert (event.recurrence_rules[0].count, event.keywords, event.title) == (3, {"a;b"}, "ab")


WEEKDAYS = st.lists(st.sampled_from(["SU", "MO", "WE", "SA"]), max_size=3).map(" ".join)
TIMES = st.lists(st.sampled_from(["0600", "0930", "1200"]), max_size=2).map(" ".join)


def numbers(words):
    return st.lists(st.sampled_from(words.split()), max_size=3).map(" ".join)


def joined(*parts):
    return st.tuples(*(st.just(p) if isinstance(p, str) else p for p in parts)).map(" ".join)


@given(
    st.one_of(
        joined("D3", TIMES),
        joined("W2", WEEKDAYS, TIMES, WEEKDAYS, TIMES),
        joined("MP2", numbers("1+ 5+ 2-"), WEEKDAYS, TIMES),
        joined("MD1", numbers("1 31 LD 3-"), TIMES),
        joined("YM2", numbers("2 6 12")),
        joined("YD1", numbers("1 60 366")),
        joined("YM1", numbers("2 6 12"), "#0 MP1 1-", WEEKDAYS, TIMES),
    ),
    st.dates(date(2027, 1, 1), date(2028, 12, 31)),
)
@settings(max_examples=60)
def test_a_converted_rule_has_the_times_that_the_old_one_has_by_itself(rule, day):
    rule = rule if "#" in rule else f"{rule} #0"
    start, levels = datetime.combine(day, time(9, 30)), grammar.parse(rule).levels
    for inner in levels[1:]:
        inner.duration = 1
    wanted = itertools.islice(expansion.times(levels, start, StepCounter(jsc.Limits(), "")), 9)
    text = text_of(f"DTSTART:{start:%Y%m%dT%H%M%S}", f"RRULE:{rule}")
    found = starts(jsc.loads(text, on_problem=lambda problem: None), 9)
    assert [each.replace(tzinfo=None) for each in found] == sorted({start, *wanted})[:9]


def test_many_ordinary_rules_do_not_add_up_to_a_refusal():
    text = text_of("DTSTART:19940705T090000", *["RRULE:W1 TU TH #5"] * 200)
    jcal = jsc.convert(
        text, "jcal", on_problem=lambda problem: None, limits=jsc.Limits(max_steps=999)
    )
    assert jcal.count('"count":10') == 200
