"""Objects that were read share their empty and their equal collections, which must never show."""

import copy
import pickle
from datetime import datetime

import attrs
import pytest

import jscalendar as jsc

CARRIED = ["x-room", {}, "integer", 1]
MEETING = {
    "@type": "Event",
    "uid": "a",
    "updated": "2027-01-01T08:00:00Z",
    "start": "2027-01-04T09:30:00",
    "keywords": {"work": True},
    "recurrenceRules": [{"@type": "RecurrenceRule", "frequency": "daily"}],
    "iCalendar": {"@type": "ICalComponent", "name": "vevent", "properties": [CARRIED]},
    "participants": {"ada": {"@type": "Participant", "roles": {"attendee": True}}},
}
WAYS = {
    "reading again": lambda event: jsc.from_dict(MEETING),
    "deepcopy": copy.deepcopy,
    "pickle": lambda event: pickle.loads(pickle.dumps(event)),
    "merge": lambda event: jsc.merge([event]).entries[0],
    "split_by_uid": lambda event: jsc.split_by_uid(event)[0].entries[0],
    "select": lambda event: jsc.select(jsc.Group(entries=[event])).entries[0],
}


def collections_of(event):
    for part in event, *event.recurrence_rules, *event.participants.values():
        values = [getattr(part, field.name) for field in attrs.fields(type(part))]
        yield from (value for value in values if isinstance(value, list | dict | set | frozenset))


@pytest.mark.parametrize("way", WAYS)
def test_each_object_has_collections_of_its_own_that_can_be_changed(way):
    first = jsc.from_dict(MEETING)
    second = WAYS[way](first)
    found = [*collections_of(first), *collections_of(second)]
    assert {type(each) for each in found} == {list, dict, set}
    assert len(set(map(id, found))) == len(found)


@pytest.mark.parametrize("way", WAYS)
def test_a_change_in_place_is_written_for_that_object_alone(way):
    first = jsc.from_dict(MEETING)
    second = WAYS[way](first)
    second.keywords.add("urgent")
    second.extra["example.com:seats"] = 3
    second.recurrence_rules[0].by_hour.append(9)
    second.participants["ada"].roles.add("chair")
    second.icalendar["properties"][0][1]["x-floor"] = "2"
    assert jsc.to_dict(first) == jsc.to_dict(jsc.from_dict(MEETING)) == MEETING
    assert jsc.diff(first, second) == {
        "keywords/urgent": True,
        "example.com:seats": 3,
        "recurrenceRules": [MEETING["recurrenceRules"][0] | {"byHour": [9]}],
        "participants/ada/roles/chair": True,
        "iCalendar/properties": [["x-room", {"x-floor": "2"}, "integer", 1]],
    }


def test_a_shallow_copy_shares_even_an_empty_collection():
    event = jsc.from_dict(MEETING)
    shallow = copy.copy(event)
    shallow.categories.add("https://example.com/team")
    shallow.keywords.clear()
    assert (event.categories, event.keywords) == ({"https://example.com/team"}, set())


def test_the_same_name_is_a_role_in_one_set_and_a_string_in_another():
    event = jsc.from_dict(MEETING | {"keywords": {"attendee": True}})
    (keyword,), (role,) = event.keywords, event.participants["ada"].roles
    assert type(keyword) is str
    assert role is jsc.Role.ATTENDEE


@pytest.mark.parametrize("wrong", [False, 1, "true"])
def test_a_set_that_was_read_before_is_still_checked(wrong):
    jsc.from_dict(MEETING)
    with pytest.raises(jsc.Error, match="must be true") as caught:
        jsc.from_dict(MEETING | {"keywords": {"work": wrong}})
    assert caught.value.pointer == "/keywords/work"


@pytest.mark.parametrize("names", [list(map(str, range(500))), ["a" * 2000]])
def test_many_keywords_and_long_ones_are_read(names):
    assert jsc.from_dict(MEETING | {"keywords": dict.fromkeys(names, True)}).keywords == set(names)


@pytest.mark.parametrize("value", [1, True, 1.0])
def test_carriers_that_python_takes_for_equal_stay_apart(value):
    jsc.from_dict(MEETING)
    carrier = MEETING["iCalendar"] | {"properties": [[*CARRIED[:3], value]]}
    event = jsc.from_dict(MEETING | {"iCalendar": carrier})
    assert type(event.icalendar["properties"][0][3]) is type(value)


@pytest.mark.parametrize("wrong", [(1,), b"1", float("nan"), datetime(2027, 1, 1)])
def test_a_carrier_that_is_no_json_is_refused_at_its_place(wrong):
    with pytest.raises(jsc.Error, match="is not JSON") as caught:
        jsc.from_dict(MEETING | {"iCalendar": {"name": wrong}})
    assert caught.value.pointer == "/iCalendar/name"


def test_objects_are_equal_whether_or_not_their_collections_were_used():
    used, unused = jsc.from_dict(MEETING), jsc.from_dict(MEETING)
    assert list(collections_of(used))
    assert used == unused
    used.categories.add("https://example.com/team")
    assert used != unused


def test_a_deep_copy_keeps_what_is_one_object_as_one():
    room = jsc.Location(name="Hall")
    event = jsc.Event(start=datetime(2027, 1, 4), locations={"a": room, "b": room})
    event.extra["example.com:itself"] = event
    copied = copy.deepcopy(event)
    assert copied.locations["a"] is copied.locations["b"] is not room
    assert copied.extra["example.com:itself"] is copied


def test_a_deep_copy_spells_out_the_same_defaults():
    spelled_out = MEETING | {"title": "", "categories": {}, "timeZone": None}
    assert jsc.to_dict(copy.deepcopy(jsc.from_dict(spelled_out))) == spelled_out


def test_a_deep_copy_has_the_fields_of_a_subclass():
    @attrs.define(kw_only=True)
    class Booking(jsc.Event):
        seats: list[int]

    booking = Booking(start=datetime(2027, 1, 4), seats=[1])
    copied = copy.deepcopy(booking)
    assert copied == booking
    assert copied.seats is not booking.seats


def test_a_mixin_decides_how_its_objects_are_copied():
    class Unique:
        def __deepcopy__(self, memo):
            return self

    class Holiday(jsc.Event, Unique):
        pass

    holiday = Holiday(start=datetime(2027, 1, 1))
    assert copy.deepcopy(holiday) is holiday


def test_a_subclass_can_have_private_attributes_named_like_fields():
    class Booking(jsc.Event):
        pass

    booking = jsc.from_dict(MEETING, Booking)
    booking._extra = booking._time_zones = booking._start = "mine"
    assert jsc.to_dict(booking) == MEETING
