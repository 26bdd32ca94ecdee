import copy

import pytest

from jscalendar._errors import Error, LimitError
from jscalendar._syntax import ical
from tests.syntax.ical.support import check, event_jcal

AT = "/2/0/1/0"


def test_an_array_of_calendars_is_a_stream():
    assert check([event_jcal(), event_jcal()]) == ([event_jcal(), event_jcal()], [])


def test_a_bare_event_gets_a_calendar():
    calendars, (problem,) = check(["vevent", [], []])
    assert calendars == [event_jcal()]
    assert "outside" in problem.message


@pytest.mark.parametrize(
    ("given", "normal"),
    [
        (["SUMMARY", {"X-A": ["1"]}, "TEXT", "a"], ["summary", {"x-a": "1"}, "text", "a"]),
        (["name", {}, "unknown", r"Hall\, east"], ["name", {}, "text", "Hall, east"]),
        (["due", {}, "unknown", "soon"], ["due", {}, "unknown", "soon"]),
        (["priority", {}, "integer", 1e0], ["priority", {}, "integer", 1]),
        (
            ["rdate", {}, "period", "2027-01-04T09:00:00/PT1H"],
            ["rdate", {}, "period", ["2027-01-04T09:00:00", "PT1H"]],
        ),
        (
            ["rrule", {}, "recur", {"freq": ["DAILY"], "bymonth": [1], "wkst": 2}],
            ["rrule", {}, "recur", {"freq": "DAILY", "bymonth": 1, "wkst": "MO"}],
        ),
    ],
)
def test_equivalent_jcal_gets_the_normal_form_silently(given, normal):
    assert check(event_jcal(given, given)) == ([event_jcal(normal, normal)], [])


@pytest.mark.parametrize(
    ("given", "mended"),
    [
        (["due", {}, "date-time", "20270104T093000"], ["date-time", "2027-01-04T09:30:00"]),
        (["due", {}, "date-time", "2027-01-04T09:30-05"], ["date-time", "2027-01-04T14:30:00Z"]),
        (["due", {}, "date-time", "2027-01-04T::"], ["date", "2027-01-04"]),
        (["due", {"value": "DATE"}, "date", "2027-01-04"], ["date", "2027-01-04"]),
        (["due", {}, "date", "2027-02-30"], ["unknown", "2027-02-30"]),
        (["due", {}, "unknown", "20270104"], ["date", "2027-01-04"]),
        (["summary", {"encoding": "BASE64"}, "text", "a"], ["text", "a"]),
        (
            ["rdate", {}, "period", ["2027-01-04T09:30-05", "PT1H"]],
            ["period", ["2027-01-04T14:30:00Z", "PT1H"]],
        ),
        (
            ["rrule", {}, "recur", {"freq": "daily", "until": "2027-01-04T09:30-05"}],
            ["recur", {"freq": "DAILY", "until": "2027-01-04T14:30:00Z"}],
        ),
    ],
)
def test_a_misspelt_value_is_reported_and_the_input_left_alone(given, mended):
    value = event_jcal(given)
    before = copy.deepcopy(value)
    (calendar,), (problem,) = check(value)
    assert calendar[2][0][1][0][2:] == mended
    assert (problem.pointer, value) == (AT, before)


@pytest.mark.parametrize(
    ("prop", "pointer"),
    [
        ("summary", ""),
        (["summary", {}, "text"], ""),
        (["a b", {}, "text", ""], "/0"),
        (["END", {}, "text", "VEVENT"], "/0"),
        (["summary", [], "text", ""], "/1"),
        (["summary", {"a/b": ""}, "text", ""], "/1/a~1b"),
        (["summary", {"cn": []}, "text", ""], "/1/cn"),
        (["summary", {"cn": 1}, "text", ""], "/1/cn"),
        (["summary", {"cn": "a", "CN": "b"}, "text", ""], "/1/CN"),
        (["summary", {}, None, ""], "/2"),
        (["summary", {}, "text", 1], "/3"),
        (["summary", {}, "text", "a", "b"], "/4"),
        (["priority", {}, "integer", True], "/3"),
        (["priority", {}, "integer", 1.5], "/3"),
        (["priority", {}, "integer", 10**400], "/3"),
        (["geo", {}, "float", [1]], "/3"),
        (["geo", {}, "float", [1, "2"]], "/3/1"),
        (["rrule", {}, "recur", "FREQ=DAILY"], "/3"),
        (["rrule", {}, "recur", {"freq": "DAILY;COUNT=1"}], "/3/freq"),
        (["rrule", {}, "recur", {"freq": "DAILY", "count": None}], "/3/count"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_wrong_structure_is_an_error_at_its_pointer(prop, pointer):
    good = [["summary", {}, "text", "a"], ["priority", {}, "integer", 1]]
    with pytest.raises(Error) as caught:
        check(event_jcal(*good, prop))
    assert caught.value.pointer == "/2/0/1/2" + pointer


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([], "empty array"),
        ({}, "an object"),
        (["vcard", []], "jCard"),
        (["list", [], []], '^/0: expected "vcalendar"'),
        ([event_jcal(), 1], "^/1: expected a component"),
        (["vcalendar", {}, []], "^/1: expected an array"),
        (["vcalendar", [], [event_jcal()]], "^/2/0/0: .* cannot lie in"),
    ],
)
def test_what_is_no_jcal_is_named(value, message):
    with pytest.raises(Error, match=message):
        check(value)


def test_deep_nesting_is_refused():
    component = ["x", [], []]
    for _ in range(5000):
        component = ["x", [], [component]]
    with pytest.raises(LimitError, match="max_depth"):
        check(["vcalendar", [], [component]])


def test_carried_data_is_checked_at_its_own_pointer():
    assert ical.check_property(["X-A", {}, "unknown", "1"], "/p") == ["x-a", {}, "unknown", "1"]
    with pytest.raises(Error, match=r'^/p/3: "soon" is not a valid DATE$'):
        ical.check_property(["due", {}, "date", "soon"], "/p")
    with pytest.raises(Error, match=r"^/c/0: "):
        ical.check_component(event_jcal(), "/c")


def test_components_that_are_no_array_are_an_error():
    with pytest.raises(Error, match=r"^/2: expected an array"):
        check(["vcalendar", [], {}])


def test_a_noncharacter_is_found_after_a_sound_value_of_the_same_property():
    titles = [["summary", {}, "text", text] for text in ("a", "b\ufffe")]
    (calendar,), (problem,) = check(["vcalendar", titles, []])
    assert (calendar[1][1][3], problem.pointer) == ("b\ufffd", "/1/1")


def test_a_sound_value_in_a_list_with_a_misspelt_one_is_kept():
    dates = ["exdate", {}, "date", "2027-01-04", "2027/1/5"]
    (calendar,), _ = check(["vcalendar", [dates], []])
    assert calendar[1][0][3:] == ["2027-01-04", "2027-01-05"]
