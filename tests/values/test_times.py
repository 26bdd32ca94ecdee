from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._values.times import format_local, format_utc, parse_local, parse_utc


@given(st.datetimes())
def test_a_time_comes_back_from_its_text(moment):
    assert parse_local(format_local(moment)) == moment
    assert parse_utc(format_utc(moment.replace(tzinfo=UTC))) == moment.replace(tzinfo=UTC)


def test_a_fraction_has_no_trailing_zeros():
    assert format_local(datetime(2027, 1, 4, 9, 30, 10, 500_000)) == "2027-01-04T09:30:10.5"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2027-01-04", 'write "2027-01-04T00:00:00"'),
        ("2027-01-04T09:30:00Z", "name the zone in timeZone"),
        ("2027-01-04T09:30:00+01:00", "name the zone in timeZone"),
        ("2027-02-30T09:30:00", "not a real date"),
        ("2027-01-04T24:00:00", "not a real date"),
        ("2027-01-04 09:30:00", "not a local date-time"),
        ("2027-W01-1T09:30:00", "not a local date-time"),
    ],
)
def test_a_wrong_local_time_names_its_fault(text, cause):
    with pytest.raises(jsc.Error, match=cause):
        parse_local(text)


@pytest.mark.parametrize("text", ["2027-01-04T09:30:00", "2027-01-04T09:30:00+00:00"])
def test_a_utc_time_must_end_in_z(text):
    with pytest.raises(jsc.Error, match='end in "Z"'):
        parse_utc(text)


@pytest.mark.parametrize("year", [1, 999, 1000, 9999])
def test_a_year_is_written_with_four_digits(year):
    moment = datetime(year, 1, 2, 3, 4, 59)
    assert format_local(moment) == f"{year:04}-01-02T03:04:59"
    assert format_utc(moment.replace(tzinfo=UTC)) == f"{year:04}-01-02T03:04:59Z"
