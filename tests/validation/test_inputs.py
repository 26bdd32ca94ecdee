"""What `validate` takes: typed objects, JSON values, JSON text, and anything else."""

import copy
import json
import pickle
from collections import OrderedDict
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import START
from tests.builders import floating_event as event
from tests.conditions import met, must_meet
from tests.validation.documents import CALENDAR, damaged, found, values

VENDOR = "example.com:a"


def text_with(members):
    return json.dumps(event())[:-1] + f", {members}}}"


@pytest.mark.parametrize(
    "form", [jsc.from_dict, json.dumps, lambda value: json.dumps(value).encode(), OrderedDict]
)
def test_each_form_of_a_document_gives_the_same_problems(form):
    assert jsc.validate(form(CALENDAR)) == []
    assert list(found(form(event(color="bleu", timeZone="Mars")))) == ["/color", "/timeZone"]


def test_a_typed_part_is_validated_as_its_own_type():
    assert list(found(jsc.Participant(roles={"owner"}, email="ada"))) == ["/email"]


def test_a_field_of_the_wrong_type_is_a_problem_not_an_exception():
    item = jsc.Event(start=datetime(2027, 1, 4))
    item.title = 5
    assert list(found(item)) == ["/title"]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("\ud800", "surrogate"),
        ("é\ufdd0", "U+FDD0 is a noncharacter"),
        ("\U0001ffff", "U+1FFFF is a noncharacter"),
        (2**53, "2**53 - 1"),
        pytest.param(-(10**5000), "very large", id="huge"),
        (float("inf"), "not a number that JSON can hold"),
        (datetime(2027, 1, 4), "a Python datetime is not a JSON value"),
        ((1, 2), "a Python tuple"),
        ({1: 2}, "name must be a string"),
    ],
)
def test_a_value_must_be_i_json(value, words):
    errors = found(event() | {VENDOR: [value]})
    assert list(errors) == [f"/{VENDOR}/0"]
    assert words in errors[f"/{VENDOR}/0"]


def test_a_name_must_be_i_json():
    assert list(found(event(keywords={"\uffff": True}))) == ["/keywords/\uffff"]


@pytest.mark.parametrize(
    ("text", "pointer", "words"),
    [
        (text_with('"title": "a", "\\u0074itle": "b"'), "/title", "more than once"),
        (text_with('"title": "\\udead"'), "/title", "surrogate"),
        (text_with('"priority": 1e400'), "/priority", "not a number"),
        (text_with('"priority": NaN'), "/priority", "not a number"),
        (text_with('"title": "é"').encode("cp1252"), "", "not UTF-8"),
        (text_with('"title": "a"').encode("utf-16"), "", "not UTF-8"),
        (text_with("'title': 1"), "", "not valid JSON"),
        (text_with('"title": "a"')[:-3], "", "truncated"),
        (" ", "", "empty"),
        ("BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n", "", "convert it first"),
        ('["vcalendar", [], []]', "", "convert it first"),
    ],
)
def test_a_text_must_be_i_json(text, pointer, words):
    errors = found(text)
    assert list(errors) == [pointer]
    assert words in errors[pointer]


def test_a_syntax_error_has_its_line():
    assert [problem.line for problem in jsc.validate('{\n"a": 1,\n]')] == [3]


def test_a_repeated_member_does_not_hide_other_problems():
    assert list(found(text_with('"uid": "v", "color": 1'))) == ["/uid", "/color"]


def test_a_byte_order_mark_draws_a_warning():
    problems = jsc.validate(json.dumps(event()).encode("utf-8-sig"))
    assert [problem.severity for problem in problems] == ["warning"]


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (event() | {"@type": "jsevent"}, "before RFC 8984"),
        ({"uid": "u", "start": START, "isAllDay": False, "showAsFree": True}, "2016"),
    ],
)
def test_an_older_version_is_named_with_the_way_to_upgrade(document, words):
    (problem,) = jsc.validate(document)
    assert problem.severity == "error"
    assert words in problem.message
    assert "convert" in problem.message


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


def test_going_past_a_limit_raises():
    cycle = event()
    cycle["a"] = cycle["b"] = cycle
    for document in (cycle, event(a=nested(200_000)), "[" * 200_000):
        for limits in (jsc.Limits(), jsc.Limits(max_depth=2000)):
            with pytest.raises(jsc.LimitError):
                jsc.validate(document, limits=limits)
    with pytest.raises(jsc.LimitError):
        jsc.validate(json.dumps(event()), limits=jsc.Limits(max_size=10))


anything = st.recursive(
    st.floats() | st.integers() | st.text() | st.binary() | st.dates() | values,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=3,
)


@settings(max_examples=300)
@given(damaged(CALENDAR, anything) | anything)
def test_any_value_gives_problems_and_stays_as_it_was(document):
    before = repr(copy.deepcopy(document))
    problems = jsc.validate(document)
    assert repr(document) == before
    assert pickle.loads(pickle.dumps(problems)) == problems
    assert all(problem.message.isprintable() for problem in problems)


@must_meet("valid")
@settings(max_examples=200)
@given(damaged(CALENDAR))
def test_a_document_without_errors_loads(document):
    if all(problem.severity == "warning" for problem in jsc.validate(document)):
        met("valid")
        assert jsc.to_dict(jsc.from_dict(document, strict=True)) == document
