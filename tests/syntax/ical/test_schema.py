import pytest
from jsonschema import Draft202012Validator

from jscalendar._schemas import load_schema
from tests.syntax.ical.cases import BOTH_WAYS
from tests.syntax.ical.support import event_jcal

VALIDATOR = Draft202012Validator(load_schema("jcal"))


def test_the_schema_is_valid_and_takes_a_calendar_or_a_stream():
    Draft202012Validator.check_schema(VALIDATOR.schema)
    values = [event_jcal(), [event_jcal()], [], ["vevent", [], []], ["vcalendar", []]]
    assert [VALIDATOR.is_valid(value) for value in values] == [True, True, False, False, False]


@pytest.mark.parametrize("prop", [prop for _, prop in BOTH_WAYS])
def test_the_schema_accepts_good_properties(prop):
    assert VALIDATOR.is_valid(event_jcal(prop))


@pytest.mark.parametrize(
    "prop",
    [
        ["summary", {}, "text"],
        ["SUMMARY", {}, "text", "a"],
        ["end", {}, "text", "VEVENT"],
        ["summary", {"value": "TEXT"}, "text", "a"],
        ["summary", {"cn": []}, "text", "a"],
        ["summary", {}, "text", 1],
        ["due", {}, "date", "20270104"],
        ["due", {}, "date-time", "2027-01-04T09:30:00+01:00"],
        ["duration", {}, "duration", "P1W1D"],
        ["priority", {}, "integer", 2**31],
        ["geo", {}, "float", [1, 2, 3]],
        ["exdate", {}, "date", "2027-01-04", "2027"],
        ["categories", {}, "text", "a", 1],
        ["rrule", {}, "recur", {"count": 1}],
        ["rrule", {}, "recur", {"freq": "DAILY", "byhour": [24]}],
        ["rrule", {}, "recur", {"freq": "DAILY", "count": 1, "until": "2027-01-04"}],
        ["x-a", {}, "unknown", 1],
    ],
)
def test_the_schema_refuses_bad_properties(prop):
    assert not VALIDATOR.is_valid(event_jcal(prop))
