import pytest

import jscalendar as jsc
from jscalendar._json.text import check_depth, parse_json, write_json


def parse(text, **limits):
    problems = []
    return parse_json(text, problems.append, jsc.Limits(**limits)), problems


def test_a_member_given_twice_is_reported_at_its_pointer():
    value, problems = parse('{"a": [{"b/c": 1, "b/c": 2}]}')
    assert value == {"a": [{"b/c": 2}]}
    assert [problem.pointer for problem in problems] == ["/a/0/b~1c"]


def test_a_lone_surrogate_is_replaced_and_a_pair_is_kept():
    value, problems = parse(r'{"a": "\ud83d!", "b": "\ud83d\ude00"}')
    assert value == {"a": "\ufffd!", "b": "😀"}
    assert [problem.pointer for problem in problems] == ["/a"]


def test_written_text_can_always_be_encoded():
    problems = []
    assert write_json({"a": "\udc80"}, problems.append).encode() == b'{"a":"\xef\xbf\xbd"}'
    assert [problem.pointer for problem in problems] == ["/a"]


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999"])
def test_a_number_that_json_lacks_is_an_error(number):
    with pytest.raises(jsc.Error) as caught:
        parse(f'{{"a": {number}}}')
    assert caught.value.pointer == "/a"


def test_a_syntax_error_names_line_and_column():
    with pytest.raises(jsc.Error, match=r"line 2: .*column 7"):
        parse('{\n "a": oops, "b": 1}')


@pytest.mark.parametrize("text", ['{"a": [1, 2', '{"a": "te', "{"])
def test_a_text_that_ends_early_is_called_truncated(text):
    with pytest.raises(jsc.Error, match="truncated"):
        parse(text)


@pytest.mark.parametrize("text", ["[" * 200_000, "[" * 65 + "]" * 65, "1" * 10_000])
def test_extremes_are_past_the_limits(text):
    with pytest.raises(jsc.LimitError):
        parse(text)


def test_the_limits_can_be_moved():
    assert parse("[[[]]]", max_depth=3)[0] == [[[]]]
    with pytest.raises(jsc.LimitError, match="max_depth"):
        parse("[[[]]]", max_depth=2)
    with pytest.raises(jsc.LimitError, match="max_size"):
        parse("[[[]]]", max_size=5)


def test_a_value_that_contains_itself_is_past_the_limits():
    value = []
    value += [value, value]
    with pytest.raises(jsc.LimitError):
        check_depth(value, jsc.Limits())
