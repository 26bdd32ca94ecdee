"""Rules of RFC 5545 that few calendars touch."""

import pytest

import jscalendar as jsc
from tests.builders import component, event, vevent
from tests.mapping.support import entry, lines, read, starts, write


def zone(*summer):
    winter = ["DTSTART:20001029T030000", "RRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU"]
    return component(
        "VTIMEZONE",
        "TZID:Island",
        component("STANDARD", *winter, "TZOFFSETFROM:+0200", "TZOFFSETTO:+0100"),
        component(
            "DAYLIGHT", "DTSTART:20000326T020000", "TZOFFSETFROM:+0100", "TZOFFSETTO:+0200", *summer
        ),
    )


EVERY_SPRING = "RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU"
IN_JULY = vevent("DTSTART;TZID=Island:20260701T120000")


def mondays(*numbers):
    return [{"@type": "NDay", "day": "mo", "nthOfPeriod": number} for number in numbers]


@pytest.mark.parametrize(
    ("parts", "written"),
    [
        ({"byDay": mondays(9, 54, -1000)}, ["RRULE:FREQ=YEARLY;BYDAY=9MO"]),
        ({"byDay": mondays(-53)}, ["RRULE:FREQ=YEARLY;BYDAY=-53MO"]),
        ({"byDay": mondays(54)}, []),
        ({"frequency": "weekly", "byDay": mondays(2)}, ["RRULE:FREQ=WEEKLY;BYDAY=MO"]),
        ({"byMonth": ["3", "5L"]}, ["RRULE:FREQ=YEARLY;BYMONTH=3"]),
        ({"byMonth": ["5L"]}, []),
    ],
)
def test_a_written_rule_has_only_values_of_the_grammar(parts, written):
    rules = [{"@type": "RecurrenceRule", "frequency": "yearly", **parts}]
    document = event(recurrenceRules=rules)
    text = write(document)
    assert [line for line in lines(text) if line.startswith("RRULE")] == written
    assert entry(text)["recurrenceRules"] == rules
    plain = jsc.dumps(jsc.from_dict(document), "ical", carriers=False, on_problem=lambda _: None)
    assert starts(entry(plain)) == starts(document)


@pytest.mark.parametrize("month", ["13", "14"])
def test_a_rule_for_a_month_that_never_comes_is_not_written(month):
    rule = {"@type": "RecurrenceRule", "frequency": "yearly", "byMonth": [month]}
    assert "RRULE:FREQ=YEARLY" not in "".join(lines(write(event(recurrenceRules=[rule]))))


def test_a_weekday_numbered_past_the_year_is_reported():
    _, messages = read(vevent("RRULE:FREQ=YEARLY;BYDAY=54MO"))
    assert messages == ['RRULE cannot be followed, as BYDAY cannot be "54MO"; it is set aside']


@pytest.mark.parametrize("tzid", ["Europe/Berlin", "Island"])
@pytest.mark.parametrize(
    ("until", "last"),
    [
        ("003000", "10-24T00:45"),
        ("010000", "10-25T00:45"),
        ("013000", "10-25T00:45"),
        ("020000", "10-25T00:45"),
    ],
)
def test_until_in_a_repeated_hour_includes_all_that_came_before(tzid, until, last):
    start, rule = f"DTSTART;TZID={tzid}:20261023T024500", f"FREQ=DAILY;UNTIL=20261025T{until}Z"
    group, _ = read(zone(EVERY_SPRING), vevent(start, f"RRULE:{rule}"))
    assert starts(group)[-1] == last


def test_until_in_a_repeated_hour_includes_nothing_after_that_hour():
    start = "DTSTART;TZID=Europe/Berlin:20261023T030000"
    series = entry(vevent(start, "RRULE:FREQ=DAILY;UNTIL=20261025T015959Z"))
    assert starts(series) == ["10-23T01:00", "10-24T01:00"]


def test_a_period_in_a_time_zone_is_a_change_at_its_start():
    assert starts(entry(zone("RDATE;VALUE=PERIOD:20260329T020000/PT1H"), IN_JULY)) == [
        "07-01T10:00"
    ]


def test_an_excluded_change_of_the_clocks_is_reported_and_written_back():
    group, messages = read(zone(EVERY_SPRING, "EXDATE:20260329T020000"), IN_JULY)
    assert messages == ["EXDATE is not followed in a time zone; it is kept as raw data"]
    assert "EXDATE:20260329T020000" in write(group)


def test_an_event_with_an_alarm_at_its_end_is_written_with_a_length():
    trigger = {"@type": "OffsetTrigger", "offset": "PT5M", "relativeTo": "end"}
    document = event(alerts={"1": {"@type": "Alert", "trigger": trigger}})
    text = write(document)
    assert "DURATION:PT0S" in lines(text)
    assert jsc.from_dict(entry(text)).duration == jsc.from_dict(document).duration


def test_an_unknown_calendar_scale_is_reported():
    assert read("CALSCALE:gregorian", vevent())[1] == []
    assert read("CALSCALE:JULIAN", vevent())[1] == [
        'CALSCALE "JULIAN" is not known; reading the dates as Gregorian'
    ]


@pytest.mark.parametrize("status", [r"2.1;Done\; mostly", r"3.1;No\, never\n;X-A:b\;c\\"])
def test_a_request_status_keeps_its_parts_apart(status):
    found = entry(vevent(f"REQUEST-STATUS:{status}"))
    assert found["requestStatus"] == status
    text = write(found)
    assert f"REQUEST-STATUS:{status}" in lines(text)
    assert "JSP" not in text


@pytest.mark.parametrize("status", ["2.1;Done, mostly", "2.1;a;b;c", "2.1;a\\", "2.1;"])
def test_a_request_status_without_its_escapes_survives_a_trip(status):
    assert entry(write(event(requestStatus=status)))["requestStatus"] == status
