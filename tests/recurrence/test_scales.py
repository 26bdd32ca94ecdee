import sys
from datetime import date

import pytest

from jscalendar._errors import Error
from jscalendar._recurrence import SYSTEMS
from jscalendar._recurrence.calendars import rscale
from tests.recurrence.notation import first, recurrence, times

CLDR = """
    buddhist chinese coptic dangi ethioaa ethiopic ethiopic-amete-alem gregorian gregory hebrew
    indian islamic islamic-civil islamic-rgsa islamic-tbla islamic-umalqura islamicc iso8601
    japanese persian roc
"""

# The first three are the examples of RFC 7529, 4.3; the others are known holidays.
CASES = {
    "Chinese New Year": ("yearly rscale=chinese", "2013-02-10 2014-01-31 2015-02-19 2016-02-08"),
    "a thirteenth month": (
        "monthly rscale=ethiopic byMonth=13", "2013-09-06 2014-09-06 2015-09-06"),
    "a leap month moves forward": (
        "yearly rscale=hebrew byMonth=5L byMonthDay=8 skip=forward",
        "2014-02-08 2015-02-27 2016-02-17 2017-03-06 2018-02-23"),
    "a leap month is waited for": ("yearly rscale=hebrew", "2014-02-08 2016-02-17 2019-02-13"),
    "Passover keeps its month in a leap year": (
        "yearly rscale=hebrew", "2023-04-06 2024-04-23 2025-04-13"),
    "a monthly rule visits the leap month": (
        "monthly rscale=chinese", "2023-01-22 2023-02-20 2023-03-22 2023-04-20"),
    "a leap month moves backward": (
        "yearly rscale=chinese skip=backward", "2023-03-22 2024-03-10"),
    # 2017 has a leap month after the sixth, so its tenth month is the eleventh in order.
    "a missing leap month moves by name and not by position": (
        "yearly rscale=chinese skip=forward", "2014-10-24 2015-11-12 2016-10-31 2017-11-18"),
    "a missing leap month at the end moves to New Year": (
        "yearly rscale=chinese byMonth=12L skip=forward", "2015-02-19 2016-02-08 2017-01-28"),
    "skip does not move a day of the year": (
        "yearly byYearDay=366 skip=backward", "2016-12-31 2020-12-31"),
    "Nowruz": ("yearly rscale=persian", "2023-03-21 2024-03-20 2025-03-21"),
    "Ramadan": ("yearly rscale=islamic-umalqura", "2023-03-23 2024-03-11 2025-03-01"),
    "a missing last day moves into the next year": (
        "yearly rscale=coptic skip=forward", "2023-09-11 2024-09-11 2025-09-11"),
    "a change of era changes nothing": ("yearly rscale=japanese", "2018-06-01 2019-06-01"),
}  # fmt: skip


@pytest.mark.parametrize(("rule", "expected"), CASES.values(), ids=CASES)
def test_a_rule_counts_in_its_calendar(rule, expected):
    days = expected.split()
    assert first(len(days), recurrence(days[0], rule)) == times(expected)


@pytest.mark.parametrize("name", CLDR.split())
@pytest.mark.parametrize("day", [date.min, date(500, 1, 1), date(2027, 1, 1), date.max])
def test_the_years_of_each_calendar_follow_on_without_gaps(name, day):
    scale = rscale.scale_named(name)
    year = scale.year_of(day.toordinal())
    assert year.first <= day.toordinal() < year.first + year.layout.length
    for number in range(year.number - 1, year.number + 3):
        this, following = scale.year(number), scale.year(number + 1)
        assert this.first + this.layout.length == following.first
        assert scale.months_between(this, following) == len(this.layout.months)


@pytest.mark.parametrize("name", CLDR.split())
def test_the_years_of_each_calendar_keep_the_bounds_that_validation_assumes(name):
    scale, most = rscale.scale_named(name), SYSTEMS[name]
    since = scale.year_of(date(2000, 1, 1).toordinal()).number
    layouts = [scale.year(since + number).layout for number in range(40)]
    months = [month for layout in layouts for month in layout.months]
    assert max(layout.length for layout in layouts) == most.year_days
    assert max(month.length for month in months) == most.month_days
    regular = {str(number + 1) for number in range(most.months)}
    assert {month.name for month in months} - most.leap_months == regular


def test_a_rule_that_never_matches_in_its_calendar_ends():
    assert len(first(2, recurrence("9000-01-01", "yearly rscale=hebrew byMonth=13"))) == 1


@pytest.mark.parametrize("name", ["klingon", "example.com:lunar", "hebrew;x", "a" * 500, ""])
def test_an_unknown_scale_is_an_error_and_never_gregorian(name):
    with pytest.raises(Error, match="no calendar system of CLDR"):
        recurrence("2027-01-01", f"yearly rscale={name}")


def test_without_icu_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "icu", None)
    rscale._from_icu.cache_clear()
    with pytest.raises(Error, match=r"jscalendar\[rscale\]"):
        recurrence("2027-01-01", "yearly rscale=hebrew")
    assert len(first(2, recurrence("2027-01-01", "yearly rscale=GREGORIAN"))) == 2
