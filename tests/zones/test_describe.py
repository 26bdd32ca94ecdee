from datetime import UTC, datetime
from importlib import resources

import pytest

from jscalendar._errors import Error
from jscalendar._zones import CustomZone, describe, iana, tzif
from jscalendar._zones.database import history
from tests.zones.probes import probes

BERLIN_FILE = resources.files("tzdata").joinpath("zoneinfo/Europe/Berlin").read_bytes()
AWKWARD = """
    Africa/Cairo Africa/Casablanca Africa/Monrovia America/Nuuk America/New_York America/Santiago
    America/Sao_Paulo Antarctica/Troll Asia/Gaza Asia/Jerusalem Asia/Tehran Asia/Tokyo
    Australia/Lord_Howe Etc/UTC Europe/Dublin Europe/Moscow Pacific/Apia Pacific/Chatham
"""


def rules(zone):
    return zone.get("standard", []) + zone.get("daylight", [])


@pytest.mark.parametrize("name", AWKWARD.split())
@pytest.mark.parametrize(
    ("first", "last"), [(1880, 2100), (2027, 2070), (2011, 2011), (9998, 9999)]
)
def test_a_description_has_the_offsets_of_zoneinfo(name, first, last):
    zone = CustomZone(describe(name, datetime(first, 1, 1)))
    for instant in probes(name, first, last):
        got, expected = instant.astimezone(zone), instant.astimezone(iana(name))
        assert (got.isoformat(), got.fold) == (expected.isoformat(), expected.fold)


def test_a_zone_with_summer_time_is_two_rules_without_end():
    zone = describe("America/New_York", datetime(2027, 1, 1, tzinfo=UTC))
    assert [(rule["start"], rule["recurrenceRules"]) for rule in rules(zone)] == [
        (
            start,
            [
                {
                    "@type": "RecurrenceRule",
                    "frequency": "yearly",
                    "byMonth": [month],
                    "byDay": [{"@type": "NDay", "day": "su", "nthOfPeriod": nth}],
                }
            ],
        )
        for start, month, nth in [("2026-11-01T02:00:00", "11", 1), ("2026-03-08T02:00:00", "3", 2)]
    ]


def test_a_zone_without_changes_is_one_rule():
    (rule,) = rules(describe("Asia/Tokyo", datetime(2027, 1, 1)))
    assert (rule["offsetFrom"], rule["offsetTo"]) == ("+0900", "+0900")


def test_past_decades_become_rules_and_not_lists():
    zone = describe("America/New_York", datetime(1990, 1, 1))
    assert len(rules(zone)) == 4
    assert not any("recurrenceOverrides" in rule for rule in rules(zone))


def test_irish_summer_time_is_daylight_time():
    (rule,) = describe("Europe/Dublin", datetime(2027, 1, 1))["daylight"]
    assert rule["offsetTo"] == "+0100"


@pytest.mark.parametrize("time", [datetime.min, datetime.max])
@pytest.mark.parametrize("name", ["Africa/Cairo", "Australia/Sydney", "Etc/GMT+12"])
def test_the_ends_of_time_can_be_described(name, time):
    assert CustomZone(describe(name, time)).utcoffset(time) == iana(name).utcoffset(time)


def test_an_unknown_zone_cannot_be_described():
    with pytest.raises(Error, match="not an IANA time zone"):
        describe("Europe/../UTC", datetime(2027, 1, 1))


def test_without_the_systems_zone_data_that_of_the_package_is_read(monkeypatch, tmp_path):
    monkeypatch.setattr("zoneinfo.TZPATH", [tmp_path])
    assert history.__wrapped__("Europe/Berlin") == tzif.read_history(BERLIN_FILE, "")


def test_a_yearly_rule_of_an_unknown_form_is_an_error():
    with pytest.raises(Error, match="has an unknown form"):
        tzif.read_history(BERLIN_FILE.replace(b"M3.5.0", b"J85"), "Europe/Elsewhere")
