"""The one implementation of patches, on plain JSON."""

import pytest

import jscalendar as jsc
from jscalendar._json.patch import Patched, apply, whole_arrays

VALUE = {"a": [{"b": 1, "c": [2]}, 3]}


@pytest.mark.parametrize(
    ("patch", "array"),
    [
        ({"a/1": 4}, [{"b": 1, "c": [2]}, 4]),
        ({"a/0/b": None, "a/0/d": 5}, [{"c": [2], "d": 5}, 3]),
        ({"a/0/c/0": 6}, [{"b": 1, "c": [6]}, 3]),
    ],
)
def test_keys_into_an_array_become_one_that_sets_it(patch, array):
    assert whole_arrays(patch, VALUE) == {"a": array}
    assert VALUE == {"a": [{"b": 1, "c": [2]}, 3]}


@pytest.mark.parametrize(
    "patch", [{"a/2": 1}, {"a/-": 1}, {"a/01": 1}, {"a/1": None}, {"a/1/b": 1}, {"a/0/~": 1}]
)
def test_no_key_adds_or_removes_an_item_of_an_array(patch):
    with pytest.raises(jsc.PatchError):
        apply(VALUE, whole_arrays(patch, VALUE))


def test_a_view_has_the_members_of_the_patched_object():
    view = Patched({"a": {"b": 1}, "c": 2, "d": 3}, {})
    view.change(["a", "b"], 4)
    view.change(["c"], None)
    assert view.to_json() == {"a": {"b": 4}, "d": 3}
    assert (sorted(view), len(view)) == (["a", "d"], 2)
