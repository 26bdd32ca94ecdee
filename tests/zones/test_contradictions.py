"""A VTIMEZONE with a known name is followed only if it is no copy of that zone."""

from datetime import UTC

import pytest

import jscalendar as jsc
from jscalendar._zones import iana_names
from tests.builders import component, errors, event_object, vcalendar, vevent, vtimezone


def observance(kind, start, before, after, *more):
    return component(
        kind, f"DTSTART:{start}", f"TZOFFSETFROM:{before}", f"TZOFFSETTO:{after}", *more
    )


def with_summer_time(tzid, winter, summer):
    rule = "RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH={}".format
    return component(
        "VTIMEZONE",
        f"TZID:{tzid}",
        observance("STANDARD", "20001029T030000", summer, winter, rule(10)),
        observance("DAYLIGHT", "20000326T020000", winter, summer, rule(3)),
    )


def one_change(tzid, before, after):
    change = observance("STANDARD", "20261025T030000", before, after)
    return component("VTIMEZONE", f"TZID:{tzid}", change)


def july_noon(tzid, *definitions):
    return vcalendar(*definitions, vevent(f"DTSTART;TZID={tzid}:20270706T120000"))


def hour_in_utc(calendar):
    (occurrence,) = jsc.Timeline(calendar)
    return occurrence.start.astimezone(UTC).hour


@pytest.mark.parametrize(
    ("tzid", "offsets", "hour"),
    [
        ("GMT", "+0000 +0100", 11),
        ("UTC", "+0100 +0200", 10),
        ("Etc/GMT", "+0000 +0100", 11),
        ("EST", "-0500 -0400", 16),
        ("EST", "+1000", 2),
        ("MST", "-0700 -0600", 18),
        ("CET", "+0100", 11),
        ("Etc/GMT+5", "+0500", 7),
        ("Eastern Standard Time", "-0500", 17),
        ("Eastern Standard Time", "+1000", 2),
        ("W. Europe Standard Time", "+0100", 11),
        ("GMT Standard Time", "+0000", 12),
        ("Tokyo Standard Time", "+0900 +1000", 2),
    ],
)
def test_a_definition_that_contradicts_its_name_wins(tzid, offsets, hour):
    build = with_summer_time if " " in offsets else vtimezone
    text, problems = july_noon(tzid, build(tzid, *offsets.split())), []
    calendar = jsc.loads(text, on_problem=problems.append)
    assert [(p.line, "following the VTIMEZONE" in p.message) for p in problems] == [(3, True)]
    assert errors(calendar) == []
    for format in ("jscalendar", "ical", "jcal"):
        again = jsc.loads(jsc.dumps(calendar, format), strict=True)
        assert (hour_in_utc(again), again.entries) == (hour, calendar.entries)
    with pytest.raises(jsc.Error, match="does not have the offsets"):
        jsc.loads(text, strict=True)


@pytest.mark.parametrize(
    ("tzid", "definitions", "hour"),
    [
        ("Europe/Moscow", [with_summer_time("Europe/Moscow", "+0300", "+0400")], 9),
        ("Europe/Berlin", [vtimezone("Europe/Berlin", "+0100")], 10),
        ("/mozilla.org/1/Europe/Berlin", [vtimezone("/mozilla.org/1/Europe/Berlin", "+0100")], 10),
        ("Japan", [with_summer_time("Japan", "+0900", "+1000")], 3),
        ("Russian Standard Time", [vtimezone("Russian Standard Time", "+0400")], 9),
        ("Turkey Standard Time", [with_summer_time("Turkey Standard Time", "+0200", "+0300")], 9),
        (
            "Eastern Standard Time",
            [with_summer_time("Eastern Standard Time", "-0500", "-0400")],
            16,
        ),
        ("Romance Standard Time", [one_change("Romance Standard Time", "+0200", "+0100")], 10),
        ("CET", [vtimezone("CET", "+0100"), vtimezone("CET", "+0200")], 10),
        ("GMT", [vtimezone("GMT", "+0000")], 12),
        ("GMT", [component("VTIMEZONE", "TZID:GMT")], 12),
    ],
)
def test_an_outdated_or_shortened_copy_does_not_win(tzid, definitions, hour):
    calendar = jsc.loads(july_noon(tzid, *definitions), strict=True)
    assert (hour_in_utc(calendar), calendar.entries[0].time_zones) == (hour, {})


def test_the_name_of_a_place_wins_over_offsets_that_it_never_had_with_a_report():
    text, problems = july_noon("Europe/Berlin", vtimezone("Europe/Berlin", "+0000")), []
    assert hour_in_utc(jsc.loads(text, on_problem=problems.append)) == 10
    assert [problem.message.endswith("following the name") for problem in problems] == [True]


def test_a_contradiction_that_nothing_uses_is_not_reported():
    text = july_noon("Europe/Berlin", with_summer_time("GMT", "+0000", "+0100"))
    assert hour_in_utc(jsc.loads(text, strict=True)) == 10


def test_none_of_our_own_definitions_contradicts_its_name():
    names = sorted(iana_names())
    group = jsc.Group(entries=[event_object(time_zone=name) for name in names])
    again = jsc.loads(jsc.dumps(group, "ical"), strict=True)
    assert [entry.time_zone for entry in again.entries] == names


@pytest.mark.parametrize(
    ("tzid", "name"),
    [
        ("US-Eastern", "US/Eastern"),
        ("US_Pacific", "US/Pacific"),
        ("America-New_York", "America/New_York"),
        ("America-Argentina-Buenos-Aires", "America/Argentina/Buenos_Aires"),
        ("Europe.Berlin", "Europe/Berlin"),
        ("Canada Eastern", "Canada/Eastern"),
        ("custom_US-Central", "US/Central"),
        ("W Europe Standard Time", "Europe/Berlin"),
        ("TokyoStandardTime", "Asia/Tokyo"),
        ("GMT-5", "Etc/GMT+5"),
    ],
)
def test_a_name_with_other_separators_resolves_with_a_report(tzid, name):
    problems = []
    (event,) = jsc.loads(july_noon(tzid), on_problem=problems.append).entries
    assert (event.time_zone, len(problems)) == (name, 1)
