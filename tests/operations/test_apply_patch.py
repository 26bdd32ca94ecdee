"""`apply_patch` and the four rules of RFC 8984, 1.4.9."""

import copy
from datetime import datetime

import pytest

import jscalendar as jsc
from tests.builders import floating_event as event
from tests.builders import group, location, participant
from tests.validation.documents import MEETING, zone


def test_a_patch_sets_adds_and_removes():
    item = event(title="a", color="red", locations={"l": location()})
    patch = {"title": "b", "color": None, "locale": None, "locations/l/description": "c"}
    assert jsc.apply_patch(item, patch) == event(
        title="b", locations={"l": location(description="c")}
    )


def test_a_pointer_escapes_slash_and_tilde():
    patched = jsc.apply_patch(event(keywords={}), {"keywords/a~1b~01": True})
    assert patched["keywords"] == {"a/b~1": True}


def test_one_name_may_start_with_another():
    patch = {"description": "a", "descriptionContentType": "text/html"}
    assert jsc.apply_patch(event(), patch) == event(**patch)


def test_a_typed_object_stays_typed():
    patched = jsc.apply_patch(jsc.from_dict(MEETING), {"start": "2030-01-01T08:00:00"})
    assert isinstance(patched, jsc.Event)
    assert patched.start == datetime(2030, 1, 1, 8)


def test_a_part_is_patched_by_the_rules_of_its_type():
    for item in (participant(), jsc.Participant(roles={"attendee"})):
        assert jsc.diff(item, jsc.apply_patch(item, {"name": "Ada"})) == {"name": "Ada"}
        with pytest.raises(jsc.PatchError):
            jsc.apply_patch(item, {"roles": None})


def test_the_type_is_patched_like_any_other_property():
    assert isinstance(jsc.apply_patch(jsc.from_dict(event()), {"@type": "Task"}), jsc.Task)


def test_the_result_shares_nothing_with_the_arguments():
    item, patch = event(keywords={}), {"locations": {"l": location()}}
    patched = jsc.apply_patch(item, patch)
    patched["keywords"]["a"] = True
    patched["locations"].clear()
    assert (item, patch) == (event(keywords={}), {"locations": {"l": location()}})


@pytest.mark.parametrize("form", [copy.deepcopy, jsc.from_dict])
@pytest.mark.parametrize(
    ("patch", "pointer", "words"),
    [
        ({"recurrenceRules/0/count": 1}, "/recurrenceRules~10~1count", "into an array"),
        ({"locations/z/name": None}, "/locations~1z~1name", 'there is no "locations/z"'),
        ({"alerts/a/action": "email", "alerts": {}}, "/alerts~1a~1action", 'also sets "alerts"'),
        ({"/title": "a"}, "/~1title", "no leading slash"),
        ({"a~": 1}, "/a~0", '"~0"'),
        ({"priority": "1"}, "/priority", "expected an integer"),
        ({"uid": None}, "/uid", "cannot be removed"),
        ({"@type": None}, "/@type", "cannot be removed"),
        ({"@type": "Location"}, "/@type", 'expected "Event"'),
        ({"locations/b": location(timeZone="Mars")}, "/locations~1b/timeZone", "unknown time zone"),
        ({"replyTo": None}, "/replyTo", "cannot be removed"),
        ({"title": datetime(2030, 1, 1)}, "/title", "not JSON"),
    ],
)
def test_an_invalid_patch_is_refused_whole(form, patch, pointer, words):
    item = form(MEETING)
    with pytest.raises(jsc.PatchError) as caught:
        jsc.apply_patch(item, {"title": "Changed", **patch})
    assert caught.value.pointer == pointer
    assert words in caught.value.message
    assert item == form(MEETING)


@pytest.mark.parametrize("patch", [None, [], "title", {1: 2}])
def test_a_patch_must_be_a_json_object(patch):
    with pytest.raises(jsc.PatchError):
        jsc.apply_patch(event(), patch)


def test_a_patch_may_not_break_what_refers_to_a_removed_value():
    with pytest.raises(jsc.PatchError, match="participants/a/delegatedTo/b"):
        jsc.apply_patch(MEETING, {"participants/b": None})
    with pytest.raises(jsc.PatchError, match="nothing uses"):
        jsc.apply_patch(event(timeZone="/A", timeZones={"/A": zone()}), {"timeZone": None})


def test_an_earlier_fault_does_not_count_against_the_patch():
    item = event(color="bleu", participants={"p": participant(roles={})})
    assert jsc.apply_patch(item, {"participants/p/name": "Ada"})["color"] == "bleu"
    with pytest.raises(jsc.PatchError):
        jsc.apply_patch(item, {"color": "rouge"})


def test_an_entry_may_go_on_using_the_zone_of_its_group():
    calendar = group(event(timeZone="/A"), timeZones={"/A": zone()})
    patch = {"locations": {"l": location(timeZone="/A")}}
    assert jsc.apply_patch(calendar["entries"][0], patch) == event(timeZone="/A", **patch)


def test_a_warning_does_not_stop_a_patch():
    with pytest.warns(jsc.ProblemWarning, match="no property"):
        assert jsc.apply_patch(event(), {"mood": "good"}) == event(mood="good")


def test_a_patch_that_contains_itself_passes_a_limit():
    patch = {}
    patch["a"] = patch
    with pytest.raises(jsc.LimitError):
        jsc.apply_patch(event(), patch)


def test_a_python_name_in_a_patch_draws_a_warning():
    task = jsc.Task()
    with pytest.warns(jsc.ProblemWarning, match='/time_zone: .*"timeZone"'):
        jsc.apply_patch(task, {"time_zone": "Etc/UTC"})
    assert jsc.apply_patch(jsc.Task(keywords={"a"}), {"keywords/time_zone": True}).keywords
