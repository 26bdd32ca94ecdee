"""Rules on their own: to and from text, in English, and as times."""

import random
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

import attrs
import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, event_object, rule_object

WORKDAYS = "BYDAY=MO,TU,WE,TH,FR"
ENGLISH = {
    "FREQ=DAILY": "every day",
    "FREQ=SECONDLY;INTERVAL=90": "every 90 seconds",
    "FREQ=WEEKLY;COUNT=1": "every week, once",
    "FREQ=WEEKLY;COUNT=10;INTERVAL=2;BYDAY=MO,FR": "every 2 weeks on Monday and Friday, 10 times",
    "FREQ=WEEKLY;INTERVAL=2;BYDAY=SU,TU;WKST=SU": (
        "every 2 weeks on Tuesday and Sunday, with weeks that start on Sunday"
    ),
    "FREQ=WEEKLY;BYDAY=TU;WKST=SU": "every week on Tuesday",
    f"FREQ=WEEKLY;{WORKDAYS}": "every weekday",
    f"FREQ=WEEKLY;INTERVAL=3;{WORKDAYS}": "every 3 weeks on weekdays",
    "FREQ=MONTHLY;BYDAY=2TU": "every month on the second Tuesday",
    "FREQ=MONTHLY;BYDAY=-2FR,MO": "every month on Monday and the second to last Friday",
    "FREQ=MONTHLY;BYMONTHDAY=1,12,22,-1": "every month on the 1st, 12th, 22nd and last day",
    f"FREQ=MONTHLY;{WORKDAYS};BYSETPOS=-1": "every month on the last weekday",
    "FREQ=MONTHLY;BYDAY=TH;BYSETPOS=3": "every month on the third Thursday",
    f"FREQ=YEARLY;BYMONTH=5;{WORKDAYS};BYSETPOS=1": "every year on the first weekday in May",
    "FREQ=MONTHLY;BYDAY=SA,SU;BYSETPOS=1": (
        "every month on Saturday and Sunday, but only the first of these in each month"
    ),
    "FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13": "every month on the 13th, if that is a Friday",
    "FREQ=YEARLY;BYMONTH=11;BYDAY=4TH": "every year on the fourth Thursday of November",
    "FREQ=YEARLY;BYMONTH=3;BYMONTHDAY=15": "every year on the 15th of March",
    "FREQ=YEARLY;BYDAY=20MO": "every year on the 20th Monday",
    "FREQ=YEARLY;BYYEARDAY=100,-1": "every year on the 100th and last day of the year",
    "FREQ=YEARLY;BYDAY=MO;BYWEEKNO=20": "every year on Monday in the 20th week of the year",
    "FREQ=DAILY;BYMONTH=6,7": "every day in June and July",
    "FREQ=DAILY;BYMINUTE=30;BYHOUR=9,17": "every day at 09:30 and 17:30",
    "FREQ=MINUTELY;INTERVAL=20;BYHOUR=9,10,11,14": "every 20 minutes at hours 9 to 11 and 14",
    "FREQ=DAILY;UNTIL=20270331T235959": "every day, until 31 March 2027",
    "FREQ=DAILY;UNTIL=20270331T090000": "every day, until 31 March 2027 at 09:00",
    "FREQ=MONTHLY;RSCALE=GREGORIAN;SKIP=BACKWARD": (
        "every month, moving a date that does not exist backward"
    ),
    "FREQ=YEARLY;RSCALE=HEBREW;BYMONTH=5L;BYMONTHDAY=8": (
        "every year of the Hebrew calendar on the 8th of the leap month after month 5"
    ),
}


@pytest.mark.parametrize("text", ENGLISH)
def test_a_rule_is_written_as_it_was_read_and_said_in_english(text):
    rule = jsc.parse_rule(text)
    assert jsc.format_rule(rule) == text
    assert jsc.describe_rule(rule) == ENGLISH[text]
    assert jsc.validate(event_object("2027-01-04", rule)) == []


@pytest.mark.parametrize(
    "text",
    [
        "RRULE:FREQ=MONTHLY;BYDAY=2TU\r\n",
        "rrule:byday=+2tu; freq=monthly;",
        "EXRULE:FREQ=MONT\r\n HLY;INTERVAL=1;BYDAY=2TU",
    ],
)
def test_the_spelling_of_a_rule_does_not_matter(text):
    assert jsc.parse_rule(text) == rule_object(
        "monthly", by_day=[jsc.NDay(day="tu", nth_of_period=2)]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("BYDAY=MO", "it has no FREQ"),
        ("", "it is empty"),
        ("FREQ=FORTNIGHTLY", "FORTNIGHTLY"),
        ("FREQ=WEEKLY;BYDAYS=MO", "BYDAYS"),
        ("FREQ=DAILY;INTERVAL=0", "INTERVAL=0"),
        ("FREQ=DAILY;COUNT=0", "COUNT=0"),
        ("FREQ=DAILY;COUNT=1 0", "COUNT=1 0"),
        ("FREQ=YEARLY;BYMONTH=13", "BYMONTH"),
        ("FREQ=YEARLY;RSCALE=HEBREW;BYMONTHDAY=31", "31"),
        ("FREQ=WEEKLY;BYDAY=2TU", "only a monthly or yearly rule"),
        ("FREQ=DAILY;COUNT=2;UNTIL=20270101", "exclude each other"),
        ("DTSTART:20270104T090000\nRRULE:FREQ=DAILY", "give the start to"),
        ("RRULE:FREQ=DAILY\nRRULE:FREQ=WEEKLY", "several lines"),
    ],
)
def test_a_faulty_rule_is_refused_and_never_read_as_another(text, cause):
    with pytest.raises(jsc.Error, match=f"is not a recurrence rule: .*{cause}") as caught:
        jsc.parse_rule(text)
    assert "left out" not in str(caught.value)


@pytest.mark.parametrize("zone", [BERLIN, ZoneInfo(BERLIN)])
def test_an_until_in_utc_is_read_and_written_through_the_zone(zone):
    rule = jsc.parse_rule("FREQ=DAILY;UNTIL=20270701T070000Z", zone)
    assert rule.until == at("2027-07-01T09:00")
    assert jsc.format_rule(rule, zone) == "FREQ=DAILY;UNTIL=20270701T070000Z"
    assert jsc.format_rule(rule) == "FREQ=DAILY;UNTIL=20270701T090000"
    assert jsc.format_rule(rule, zone, all_day=True) == "FREQ=DAILY;UNTIL=20270701"


def test_an_until_that_is_a_date_includes_that_day():
    rule = jsc.parse_rule("FREQ=DAILY;UNTIL=20270105", BERLIN)
    assert [time.day for time in jsc.expand_rule(rule, at("2027-01-04T23:00"))] == [4, 5]


def test_a_rule_without_a_start_is_given_no_month():
    text = "FREQ=YEARLY;BYMONTHDAY=1"
    assert jsc.format_rule(jsc.parse_rule(text)) == text


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"count": 2, "until": at("2027-01-04")}, "exclude each other"),
        ({"interval": 0}, "/interval"),
        ({"by_month": ["14"]}, "do not exist"),
        ({"rscale": "example.com:mars"}, "cannot name the calendar"),
    ],
)
def test_a_rule_that_icalendar_cannot_say_is_not_written(parts, cause):
    with pytest.raises(jsc.Error, match=cause):
        jsc.format_rule(rule_object(**parts))


def test_arguments_of_the_wrong_type_are_named():
    with pytest.raises(TypeError, match="parse_rule"):
        jsc.describe_rule("FREQ=DAILY")
    with pytest.raises(TypeError, match="text of a rule"):
        jsc.parse_rule(b"FREQ=DAILY")
    with pytest.raises(TypeError, match="a datetime or a date"):
        jsc.expand_rule(rule_object(), "2027-01-04")
    with pytest.raises(TypeError, match="local times"):
        jsc.expand_rule(rule_object(), at("2027-01-04"), datetime(2028, 1, 1, tzinfo=UTC))


def test_rules_that_only_json_can_hold_are_described_too():
    never = rule_object("yearly", by_day=[jsc.NDay(day="mo", nth_of_period=-99)])
    assert jsc.describe_rule(never) == "every year on a Monday that no year has"
    foreign = rule_object(rscale="example.com:mars")
    assert jsc.describe_rule(foreign) == 'every day of the "example.com:mars" calendar'


def test_expanding_jumps_to_after_without_walking_there():
    rule, few = jsc.parse_rule("FREQ=SECONDLY"), jsc.Limits(max_steps=1000)
    times = jsc.expand_rule(rule, date(2027, 1, 4), date(9000, 1, 1), limits=few)
    assert list(islice(times, 2)) == [at("9000-01-01"), at("9000-01-01T00:00:01")]


def test_the_count_runs_from_the_start_whatever_after_is():
    rule, start = jsc.parse_rule("FREQ=WEEKLY;BYDAY=TU;COUNT=3"), at("2027-01-04T09:00")
    assert [time.day for time in jsc.expand_rule(rule, start, at("2020-01-01"))] == [4, 5, 12]
    after = at("2027-01-05T09:00")
    assert [time.day for time in jsc.expand_rule(rule, start, after)] == [5, 12]
    assert [time.day for time in jsc.expand_rule(rule, start, after, inclusive=False)] == [12]


def test_an_aware_start_gives_its_local_times():
    start = datetime(2027, 3, 27, 9, tzinfo=ZoneInfo(BERLIN))
    after = datetime(2027, 3, 28, 7, 30, tzinfo=UTC)
    assert next(jsc.expand_rule(rule_object(), start, after)) == at("2027-03-29T09:00")


def test_a_long_count_ends_where_arithmetic_says():
    start = at("2027-01-04T09:00")
    times = list(jsc.expand_rule(rule_object(count=5000), start))
    assert times == [start + timedelta(days) for days in range(5000)]


CHOICES = {
    "interval": [2, 3],
    "first_day_of_week": ["su", "we"],
    "skip": ["forward", "backward"],
    "rscale": ["hebrew", "buddhist"],
    "by_day": [
        [jsc.NDay(day=day[-2:], nth_of_period=int(day[:-2]) if day[:-2] else None) for day in days]
        for days in map(
            str.split, ["mo", "mo su", "mo tu we th fr", "1mo", "-1mo", "1mo tu", "mo 1tu"]
        )
    ],
    "by_month_day": [[1], [-1], [31], [1, 2], [-1, 1]],
    "by_month": [["1"], ["1", "2"], ["5"]],
    "by_year_day": [[1], [-1], [1, 32]],
    "by_week_no": [[1], [-1], [1, 2]],
    "by_hour": [[0], [9], [9, 10, 11]],
    "by_minute": [[0], [9]],
    "by_second": [[0], [9]],
    "by_set_position": [[1], [-1], [1, 2]],
    "count": [0, 1, 2, 3],
    "until": [at(f"2027-02-01T{time}") for time in ("00:00", "09:00", "09:00:01", "23:59:59")],
}


def test_two_rules_with_different_occurrences_never_read_the_same():
    chance, by_text = random.Random(8984), {}
    for _ in range(5000):
        frequency = chance.choice(["yearly", "monthly", "weekly", "daily", "hourly"])
        names = chance.sample(sorted(CHOICES), chance.randint(0, 4))
        parts = {name: chance.choice(CHOICES[name]) for name in names}
        # Rules that differ in one part are the likeliest to read the same.
        name = chance.choice(sorted(CHOICES))
        for varied in [{}, *[{name: value} for value in CHOICES[name]]]:
            rule = rule_object(frequency, **parts | varied)
            by_text.setdefault(jsc.describe_rule(rule), {})[repr(rule)] = rule
    compared = Counter()
    for text, rules in by_text.items():
        for start in (at("2027-01-31T09:00:01"), at("2027-01-05")) if len(rules) > 1 else ():
            # A far end, so that rules that never match cost little.
            ended = [attrs.evolve(r, until=r.until or at("2040-01-01")) for r in rules.values()]
            found = {tuple(islice(jsc.expand_rule(rule, start), 30)) for rule in ended}
            assert len(found) == 1, text
            compared[len(found.pop()) > 1] += 1
    assert len(by_text) > 3000
    assert compared[True] > 300
