from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import tzlocal

from jscalendar._errors import Error
from jscalendar._zones import guess_tzid, iana, iana_names, known_tzid, local_zone_name, resolve


def test_an_iana_name_gives_the_zone_of_zoneinfo():
    assert iana("Europe/Berlin") is ZoneInfo("Europe/Berlin")


@pytest.mark.parametrize(
    "name",
    ["", "Europe", "europe/berlin", "Europe/../UTC", "/UTC", "localtime", "tzdata.zi", "UTC\0"],
)
def test_a_name_is_not_a_file_path(name):
    assert iana(name) is None


@pytest.mark.parametrize(
    ("tzid", "name"),
    [
        ("US/Pacific", "US/Pacific"),
        ("/Europe/Berlin", "Europe/Berlin"),
        ("/example.org/2005_1/America/Indiana/Knox", "America/Indiana/Knox"),
        ("/example.org/Tzfile/UTC", "UTC"),
        ("posix/Europe/Vaduz", "Europe/Vaduz"),
        ("W. Europe Standard Time", "Europe/Berlin"),
        ("Office/EST", None),
        ("europe/berlin", None),
        ("Customized Time Zone", None),
    ],
)
def test_iana_and_windows_names_are_known(tzid, name):
    assert known_tzid(tzid) == name


@pytest.mark.parametrize(
    ("tzid", "name"),
    [
        ("EUROPE/BERLIN", "Europe/Berlin"),
        ("America/New York", "America/New_York"),
        ("custom_America/New_York", "America/New_York"),
        ("Eastern", "America/New_York"),
        ("Pacific Daylight Time", "America/Los_Angeles"),
        ("GMT Daylight Time", "Europe/London"),
        ("GMT Standard Time 1", "Europe/London"),
        ("gmt", "GMT"),
        ("(GMT) Casablanca", "Africa/Casablanca"),
        ("(UTC) Dublin, Edinburgh, Lisbon, London", "Europe/Dublin"),
        ("(UTC-06:00) Central Time (US & Canada)", "America/Chicago"),
        ("(UTC+01:00) Amsterdam, Berlin, Bern", "Europe/Amsterdam"),
        ("São Paulo", "America/Sao_Paulo"),
        ("PST", "America/Los_Angeles"),
        ("GMT+1", "Etc/GMT-1"),
        ("(UTC-03:00)", "Etc/GMT+3"),
        ("+0530", "Asia/Kolkata"),
        ("UTC+99", None),
        ("Kantine", None),
        ("West", None),
        ("13", None),
        ("", None),
    ],
)
def test_other_names_are_guessed_from_spelling_city_or_offset(tzid, name):
    assert guess_tzid(tzid) == name


def test_resolving_never_guesses_but_says_what_may_be_meant():
    with pytest.raises(Error, match='did you mean "Europe/Berlin"'):
        resolve("Berlin", {})


def test_an_undefined_custom_zone_is_an_error():
    with pytest.raises(Error, match='not defined in "timeZones"'):
        resolve("/Europe/Berlin", {})


@pytest.mark.parametrize(("found", "name"), [("Asia/Tokyo", "Asia/Tokyo"), (None, "Etc/UTC")])
def test_the_local_zone_is_utc_if_the_machine_names_none(monkeypatch, found, name):
    monkeypatch.setattr(tzlocal, "get_localzone_name", lambda: found)
    assert local_zone_name() == name


def test_every_windows_zone_that_icu_knows_means_a_zone_with_the_same_offsets():
    icu = pytest.importorskip("icu")
    windows = {str(icu.TimeZone.getWindowsID(name)) for name in iana_names()} - {""}
    assert len(windows) > 130
    for name in windows:
        ours, theirs = known_tzid(name), str(icu.TimeZone.getIDForWindowsID(name))
        for time in (datetime(2025, 1, 15), datetime(2025, 7, 15)):
            assert ZoneInfo(ours).utcoffset(time) == ZoneInfo(theirs).utcoffset(time), name


def test_the_local_zone_is_utc_if_the_machine_cannot_tell(monkeypatch):
    def fail():
        raise LookupError

    monkeypatch.setattr(tzlocal, "get_localzone_name", fail)
    assert local_zone_name() == "Etc/UTC"


def test_a_very_long_text_is_not_searched_for_a_name():
    assert guess_tzid("x, " * 10 + "Berlin") == "Europe/Berlin"
    assert guess_tzid("x, " * 100 + "Berlin") is None


@pytest.mark.parametrize(
    ("tzid", "name"),
    [
        ("Etc-GMT+5", "Etc/GMT+5"),
        ("Etc_GMT-3", "Etc/GMT-3"),
        ("America%2FNew_York", "America/New_York"),
        ("Greenwich Mean Time", "Etc/UTC"),
    ],
)
def test_a_name_that_went_through_a_path_or_an_address_is_found(tzid, name):
    assert guess_tzid(tzid) == name
