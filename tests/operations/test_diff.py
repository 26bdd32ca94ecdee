"""`diff` gives the smallest patch that leads from one object to another."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._errors import ignore
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import split_key
from jscalendar._json.values import same_json
from jscalendar._series.overrides import localizable, overridable
from tests.builders import floating_event as event
from tests.builders import location, participant, rule
from tests.conditions import met, must_meet
from tests.validation.documents import CALENDAR, SECOND, damaged


@pytest.mark.parametrize(
    ("old", "new", "patch"),
    [
        (event(), event(), {}),
        (event(title="a", color="red"), event(title="b"), {"title": "b", "color": None}),
        (
            event(participants={"a": participant(name="A"), "b": participant()}),
            event(participants={"a": participant(name="B"), "b": participant()}),
            {"participants/a/name": "B"},
        ),
        (event(), event(locations={"l": location()}), {"locations": {"l": location()}}),
        (event(keywords={}), event(keywords={"a/~": True}), {"keywords/a~1~0": True}),
        (
            event(recurrenceRules=[rule()]),
            event(recurrenceRules=[rule(count=2)]),
            {"recurrenceRules": [rule(count=2)]},
        ),
        ({"a": [1]}, {"a": [True]}, {"a": [True]}),
        (event(timeZone="Etc/UTC"), event(timeZone=None), {"timeZone": None}),
        (
            event(recurrenceOverrides={SECOND: {}}),
            event(recurrenceOverrides={SECOND: {"title": None}}),
            {f"recurrenceOverrides/{SECOND}": {"title": None}},
        ),
    ],
)
def test_a_diff_names_only_what_differs(old, new, patch):
    assert same_json(jsc.diff(old, new), patch)


def test_typed_objects_and_json_can_be_compared():
    assert jsc.diff(jsc.from_dict(event()), event(title="a")) == {"title": "a"}


def test_a_diff_shares_nothing_with_its_arguments():
    new = event(keywords={})
    jsc.diff(event(), new)["keywords"]["a"] = True
    assert new == event(keywords={})


def test_only_objects_have_a_diff():
    with pytest.raises(jsc.Error, match="expected an object"):
        jsc.diff(event(), [])


names = st.sampled_from(["a", "b", "", "a/b", "~1"])
json_values = st.recursive(
    st.sampled_from([None, True, 1, 0, "a"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(names, inner),
    max_leaves=8,
)
objects = st.dictionaries(names, json_values.filter(lambda value: value is not None))


@given(objects, objects)
def test_applying_the_diff_gives_the_new_object(old, new):
    assert same_json(jsc.apply_patch(old, jsc.diff(old, new)), new)


@must_meet("replaced whole")
@given(objects, objects)
@example({"a": {}}, {"a": {"b": None}})
def test_a_diff_has_nothing_to_spare(old, new):
    patch = jsc.diff(old, new)
    for key, value in patch.items():
        assert not same_json(_patch.apply(old, {key: value}), old)
        before = old
        for step in split_key(key):
            before = before.get(step)
        if isinstance(before, dict) and isinstance(value, dict):
            met("replaced whole")
            assert None in value.values()


@must_meet("invalid", "faultless")
@settings(max_examples=100)
@given(damaged(CALENDAR["entries"][0]))
def test_the_diff_to_an_event_applies_exactly_if_that_event_is_valid(new):
    old = CALENDAR["entries"][0]
    new = {name: value for name, value in new.items() if value is not None}
    problems = jsc.validate(new)
    if any(problem.severity == "error" for problem in problems):
        met("invalid")
        with pytest.raises(jsc.PatchError):
            jsc.apply_patch(old, jsc.diff(old, new))
    else:
        assert jsc.apply_patch(old, jsc.diff(old, new), on_problem=ignore) == new
    if not problems:
        met("faultless")
        old, new = jsc.from_dict(old), jsc.from_dict(new)
        assert jsc.apply_patch(old, jsc.diff(old, new)) == new


def test_an_override_loses_the_pointers_that_are_to_be_ignored():
    patch = {"uid": "a", "replyTo/imip": None, "title": "a", "participants/p/sentBy": None}
    assert list(overridable(patch)) == ["title", "participants/p/sentBy"]


def test_a_localization_keeps_only_titles_descriptions_and_names():
    patch = {"uid": "a", "title": "a", "locations/l/name": "a", "recurrenceOverrides/x/title": "a"}
    assert list(localizable(patch)) == ["title", "locations/l/name"]
