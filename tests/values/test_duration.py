import operator
import pickle
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar import Duration

BERLIN = ZoneInfo("Europe/Berlin")


def elapsed(start, end):
    return end.astimezone(UTC) - start.astimezone(UTC)


def test_a_day_across_the_autumn_change_lasts_25_hours():
    start = datetime(2026, 10, 24, 12, tzinfo=BERLIN)
    assert elapsed(start, start + Duration("P1D")) == timedelta(hours=25)
    assert elapsed(start, start + Duration("PT24H")) == timedelta(hours=24)


def test_days_are_added_before_hours():
    start = datetime(2027, 3, 27, 1, 30, tzinfo=BERLIN)
    assert start + Duration("P1DT1H") == datetime(2027, 3, 28, 3, 30, tzinfo=BERLIN)


def test_subtracting_undoes_adding_across_a_change():
    start = datetime(2027, 3, 27, 1, 30, tzinfo=BERLIN)
    assert (start + Duration("P1DT1H")) - Duration("P1DT1H") == start


def test_a_naive_time_moves_by_the_wall_clock():
    assert datetime(2027, 3, 27, 12) + Duration("P1WT1H") == datetime(2027, 4, 3, 13)


def test_a_duration_compares_by_value_and_keeps_its_spelling():
    assert Duration("PT90M") == Duration("PT1H30M") == Duration(minutes=90)
    assert Duration("P1W") == Duration("P7D") != Duration("PT168H")
    assert hash(Duration("PT90M")) == hash(Duration("PT1H30M"))
    assert str(pickle.loads(pickle.dumps(Duration("PT90M")))) == "PT90M"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (timedelta(0), "PT0S"),
        (timedelta(minutes=-15), "-PT15M"),
        (timedelta(days=1, hours=2), "P1DT2H"),
        (timedelta(hours=1, seconds=5), "PT1H0M5S"),
        (timedelta(milliseconds=250), "PT0.25S"),
    ],
)
def test_a_timedelta_is_spelled_as_the_grammar_allows(value, text):
    assert str(Duration(value)) == text


@given(st.timedeltas(timedelta(days=-10_000), timedelta(days=10_000)))
def test_a_timedelta_comes_back_from_its_spelling(value):
    assert Duration(str(Duration(value))).to_timedelta() == value


@pytest.mark.parametrize("text", ["", "P", "PT", "P1DT", "P1Y", "P1M", "pt1h", "PT1.5H", "PT１H"])
def test_what_the_grammar_forbids_is_an_error(text):
    with pytest.raises(jsc.Error, match="is not a duration"):
        Duration(text)


def test_a_colloquial_duration_gets_the_right_spelling_as_advice():
    with pytest.raises(jsc.Error, match='write "PT1H"'):
        Duration("1h")


def test_an_absurd_length_is_past_the_limits():
    with pytest.raises(jsc.LimitError):
        Duration("P99999999999999D")


def test_a_timedelta_equals_the_duration_that_it_becomes():
    assert Duration("PT15M") == timedelta(minutes=15)
    assert Duration("P1D") == timedelta(days=1) != Duration("PT24H")
    assert hash(Duration("P1DT1H")) == hash(timedelta(hours=25))


def test_a_duration_is_made_of_a_value_or_of_parts():
    with pytest.raises(TypeError, match="not both"):
        Duration("PT1H", minutes=5)


def test_the_days_and_the_time_have_one_sign():
    with pytest.raises(jsc.Error, match="same sign"):
        Duration(days=1, hours=-1)


@pytest.mark.parametrize(
    ("left", "right", "total"),
    [
        ("P1D", "PT2H", "P1DT2H"),
        ("PT20H", "PT20H", "PT40H"),
        ("P1W", "-P1D", "P6D"),
        ("P2D", "-PT1H", "P1DT23H"),
        ("-P2D", "PT1H", "-P1DT23H"),
        ("P1D", "-PT72H", "-PT48H"),
        ("P1D", "-PT24H", "PT0S"),
    ],
)
def test_days_add_to_days_and_time_to_time(left, right, total):
    left, right = Duration(left), Duration(right)
    assert [str(left + right), str(right + left), str(left - -right)] == [total] * 3


def test_a_timedelta_adds_and_subtracts_from_either_side():
    hour, day = timedelta(hours=1), Duration("P1D")
    assert [str(day + hour), str(hour + day)] == ["P1DT1H"] * 2
    assert [str(day - hour), str(hour - day), str(abs(hour - day))] == ["PT23H", "-PT23H", "PT23H"]
    assert day + datetime(2027, 1, 1) == datetime(2027, 1, 2)
    assert sum([day, day]) == Duration("P2D")


def test_ordering_counts_a_day_as_24_hours_and_equality_does_not():
    day, hours = Duration("P1D"), Duration("PT24H")
    assert (day <= hours, day >= hours, day < hours, day > hours) == (True, True, False, False)
    assert day != hours
    assert timedelta(hours=23) < day < timedelta(hours=25)
    assert max(Duration("PT25H"), day, Duration("-P2D")) == Duration("PT25H")


@pytest.mark.parametrize("other", [1, "PT1H", None])
@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.lt, operator.ge])
def test_a_duration_does_not_mix_with_other_types(operation, other):
    for pair in ((Duration("PT1H"), other), (other, Duration("PT1H"))):
        with pytest.raises(TypeError):
            operation(*pair)


def test_ordering_with_another_type_names_both_types():
    with pytest.raises(TypeError, match="'Duration' and 'int'"):
        sorted([5, jsc.Duration("PT1H")])
