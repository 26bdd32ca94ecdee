"""jCal as the icalendar package hands it over."""

import enum

import jscalendar as jsc


class Word(str):
    pass


class Number(enum.IntEnum):
    THREE = 3


class LeapMonth(int):
    leap = True

    def __str__(self):
        return f"{int(self)}L"


def loaded(*properties):
    needed = [
        ["uid", {}, "text", "a"],
        ["dtstamp", {}, "date-time", "2027-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2027-01-04T09:30:00"],
    ]
    calendar = ["vcalendar", [], [["vevent", [*needed, *properties], []]]]
    return jsc.from_dict(calendar, jsc.Event, strict=True)


def test_subclasses_of_str_and_int_become_plain_values():
    event = loaded(
        ["summary", {}, "text", Word("Choir")],
        ["rrule", {}, "recur", {"freq": [Word("DAILY")], "count": [Number.THREE]}],
    )
    assert event.recurrence_rules == [jsc.RecurrenceRule(frequency="daily", count=3)]
    assert (event.title, type(event.title)) == ("Choir", str)


def test_a_leap_month_stays_one():
    rule = {"freq": "YEARLY", "rscale": "HEBREW", "bymonth": [LeapMonth(5)]}
    assert loaded(["rrule", {}, "recur", rule]).recurrence_rules[0].by_month == ["5L"]


def test_a_property_that_its_writer_did_not_know_is_converted():
    assert loaded(["color", {}, "unknown", "teal"]).color == "teal"
