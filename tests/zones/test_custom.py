import pickle
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from jscalendar._errors import Error, LimitError
from jscalendar._limits import Limits
from jscalendar._zones import CustomZone, resolve
from tests.recurrence.notation import at, rule_json

HOUR = timedelta(hours=1)


def change(start, before, after, rule=None, **members):
    rules = {"recurrenceRules": [rule_json(rule)]} if rule else {}
    return {"start": start, "offsetFrom": before, "offsetTo": after, **rules, **members}


def like_berlin(ending=""):
    """As Outlook writes it, with rules since 1601."""
    winter = "yearly byMonth=10 byDay=-1su"
    summer = f"yearly byMonth=3 byDay=-1su {ending}"
    return {
        "tzId": "Office",
        "standard": [change("1601-01-01T03:00:00", "+0200", "+0100", winter, names={"CET": True})],
        "daylight": [change("1601-01-01T02:00:00", "+0100", "+0200", summer, names={"CEST": True})],
    }


@pytest.mark.parametrize("day", ["2027-03-28", "2027-10-31", "9999-10-31"])
def test_gaps_and_folds_are_as_in_zoneinfo(day):
    ours, theirs = CustomZone(like_berlin()), ZoneInfo("Europe/Berlin")
    for time in (at(day) + HOUR * quarter / 4 for quarter in range(20)):
        for fold in (0, 1):
            got, expected = (time.replace(tzinfo=zone, fold=fold) for zone in (ours, theirs))
            assert got.utcoffset() == expected.utcoffset()
            assert (got.dst(), got.tzname()) == (expected.dst(), expected.tzname())
        got, expected = (time.replace(tzinfo=UTC).astimezone(zone) for zone in (ours, theirs))
        assert (got.isoformat(), got.fold) == (expected.isoformat(), expected.fold)


@pytest.mark.parametrize(("until", "hours"), [("01:00:00", 2), ("00:59:59", 1)])
def test_until_is_read_as_utc(until, hours):
    zone = CustomZone(like_berlin(f"until=2027-03-28T{until}"))
    assert zone.utcoffset(at("2027-07-01")) == hours * HOUR
    assert zone.utcoffset(at("2028-07-01")) == HOUR


def test_the_first_offset_holds_before_all_changes_and_the_last_after_them():
    zone = CustomZone(
        {
            "standard": [
                change("1990-01-01T00:00:00", "+0100", "+0300", "yearly count=30"),
                change("1980-01-01T00:00:00", "-003015", "+0100"),
                change("2000-06-01T00:00:00", "+0300", "+0100"),
            ]
        }
    )
    assert zone.utcoffset(datetime.min) == -timedelta(minutes=30, seconds=15)
    assert zone.utcoffset(datetime.max) == 3 * HOUR


def test_rules_that_ended_long_ago_are_not_searched_for_year_by_year():
    definition = like_berlin("until=2000-01-01T00:00:00")
    definition["standard"][0]["recurrenceRules"][0]["until"] = "1999-01-01T00:00:00"
    assert CustomZone(definition, Limits(max_steps=1000)).utcoffset(datetime.max) == 2 * HOUR


def test_overrides_add_changes():
    again = {"recurrenceOverrides": {"2030-01-01T00:00:00": {}}}
    zone = CustomZone(
        {
            "daylight": [change("2010-01-01T00:00:00", "+0000", "+0100", **again)],
            "standard": [change("2020-01-01T00:00:00", "+0100", "+0000")],
        }
    )
    assert [zone.utcoffset(datetime(y, 6, 1)) / HOUR for y in (2015, 2025, 2035)] == [1, 0, 1]


def test_two_documents_do_not_share_a_zone_by_its_name():
    east, west = (
        resolve("/a", {"/a": {"tzId": "a", "standard": [change("2000-01-01T00:00:00", to, to)]}})
        for to in ("+0500", "-0500")
    )
    assert (east.utcoffset(datetime.max), west.utcoffset(datetime.max)) == (5 * HOUR, -5 * HOUR)


def test_a_time_in_a_custom_zone_pickles_whatever_became_of_the_definition():
    definition = like_berlin()
    time = datetime(2027, 7, 1, tzinfo=CustomZone(definition))
    definition.clear()
    assert pickle.loads(pickle.dumps(time)).isoformat() == "2027-07-01T00:00:00+02:00"


def test_a_zone_with_a_secondly_rule_is_past_the_limit():
    definition = {"standard": [change("2000-01-01T00:00:00", "+0100", "+0200", "secondly")]}
    with pytest.raises(LimitError, match="too often"):
        resolve("/a", {"/a": definition})


@pytest.mark.parametrize(
    ("definition", "pointer"),
    [
        ({}, ""),
        ({"standard": {}}, "/standard"),
        ({"standard": [3]}, "/standard/0"),
        ({"standard": [change("2000", "+0100", "+0100")]}, "/standard/0/start"),
        ({"daylight": [change("2000-01-01T00:00:00", "+0100", "+2400")]}, "/daylight/0/offsetTo"),
        (like_berlin("interval=0"), "/daylight/0/recurrenceRules/0/interval"),
    ],
)
def test_a_broken_definition_is_an_error_at_its_place(definition, pointer):
    with pytest.raises(Error) as caught:
        CustomZone(definition)
    assert caught.value.pointer == pointer


def test_a_zone_shows_its_name():
    assert repr(CustomZone(like_berlin())) == '<custom time zone "Office">'


def test_offsets_stay_right_over_more_years_than_are_cached():
    zone = CustomZone(like_berlin())
    assert {zone.utcoffset(datetime(year, 7, 1)) for year in range(2000, 2400)} == {2 * HOUR}
