import pytest

from jscalendar._json.pointer import follow


@pytest.mark.parametrize(
    ("steps", "path", "found"),
    [
        (["a", "0", "1"], ["a", 0, "1"], "x"),
        (["a", "1"], ["a", "1"], None),
        (["b", "c"], ["b", "c"], None),
    ],
)
def test_only_a_step_to_an_item_of_an_array_is_a_number(steps, path, found):
    assert follow({"a": [{"1": "x"}]}, steps) == (path, found)
