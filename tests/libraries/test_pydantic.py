import json
import re

import jsonschema
import pydantic
import pytest

import jscalendar as jsc
from tests.libraries.samples import EVENT, GROUP, TASK


class Booking(pydantic.BaseModel):
    event: jsc.Event
    others: list[jsc.Event | jsc.Task] = []
    group: jsc.Group | None = None
    room: jsc.Location | None = None
    notice: jsc.Duration = jsc.Duration("PT1H")


BOOKING = {
    "event": EVENT,
    "others": [TASK, EVENT],
    "group": GROUP,
    "room": {"@type": "Location", "name": "Hall"},
    "notice": "P1D",
}


def faults(**fields):
    with pytest.raises(pydantic.ValidationError) as caught:
        Booking(**{"event": EVENT} | fields)
    return {error["loc"]: error["msg"] for error in caught.value.errors()}


def test_a_field_is_read_and_written_as_jscalendar():
    booking = Booking.model_validate_json(json.dumps(BOOKING))
    assert booking.event == jsc.from_dict(EVENT)
    assert [type(item) for item in booking.others] == [jsc.Task, jsc.Event]
    assert json.loads(booking.model_dump_json()) == booking.model_dump(mode="json") == BOOKING
    assert Booking.model_validate(booking.model_dump()) == booking


def test_an_object_is_taken_as_it_is():
    event = jsc.from_dict(EVENT)
    assert Booking(event=event).event is event


def test_an_applications_subclass_is_built():
    class Meeting(jsc.Event):
        pass

    adapter = pydantic.TypeAdapter(Meeting)
    meeting = adapter.validate_python(EVENT)
    assert (type(meeting), adapter.dump_python(meeting)) == (Meeting, EVENT)


@pytest.mark.parametrize(
    ("members", "place", "message"),
    [
        ({"duration": "1h"}, ("duration",), 'write "PT1H"'),
        ({"title": "{x}", "priority": 12}, ("priority",), "9"),
        ({"timeZone": "Mars/Olympus"}, ("timeZone",), "Mars/Olympus"),
        ({"keywords": {"a/b": False}}, ("keywords", "a/b"), "must be true"),
        ({"locations": {"1": {"name": "Hall"}}}, ("locations", "1", "@type"), "is missing"),
        ({"@type": "Task"}, ("@type",), '"Event"'),
        ({"start": None}, ("start",), '"start" is missing'),
    ],
)
def test_an_error_names_its_member(members, place, message):
    assert message in faults(event=EVENT | members)["event", *place]


def test_an_index_is_a_number_in_the_place_of_an_error():
    group = GROUP | {"entries": [TASK, EVENT | {"sequence": "1"}]}
    assert list(faults(group=group)) == [("group", "entries", 1, "sequence")]


@pytest.mark.parametrize("value", ["BEGIN:VCALENDAR", [EVENT], None, 5, jsc.Task()])
def test_only_a_json_object_is_an_event(value):
    assert "expected an object of type Event" in faults(event=value)["event",]


def test_a_part_that_needs_a_repair_is_refused():
    assert ("room", "links", "a", "@type") in faults(
        room={"name": "Hall", "links": {"a": {"href": "a:b"}}}
    )


def test_valid_input_is_taken_although_python_holds_it_less_finely():
    event = Booking(event=EVENT | {"updated": "2027-01-01T08:00:00.123456789Z"}).event
    assert event.updated.microsecond == 123456


@pytest.mark.parametrize("mode", ["validation", "serialization"])
def test_the_json_schema_is_the_bundled_one(mode):
    schema = Booking.model_json_schema(mode=mode)
    assert set(re.findall(r'"#/\$defs/([^"]+)"', json.dumps(schema))) == set(schema["$defs"])
    assert schema["$defs"]["NDay"]["required"] == jsc.json_schema()["$defs"]["NDay"]["required"]
    validator = jsonschema.Draft202012Validator(schema)
    assert validator.is_valid(BOOKING)
    assert not validator.is_valid(BOOKING | {"event": EVENT | {"priority": 12}})


def test_a_model_of_the_same_name_keeps_its_own_schema():
    class Location(pydantic.BaseModel):
        floor: int
        event: jsc.Event

    class Plan(pydantic.BaseModel):
        where: Location

    validator = jsonschema.Draft202012Validator(Plan.model_json_schema())
    assert validator.is_valid({"where": {"floor": 1, "event": EVENT}})
    assert not validator.is_valid({"where": {"event": EVENT}})


@pytest.mark.parametrize("cls", [jsc.Event, jsc.Duration])
def test_another_member_of_a_union_is_written_as_itself(cls):
    assert pydantic.TypeAdapter(cls | int).dump_json(3) == b"3"


def test_the_errors_of_a_union_say_which_class_found_them():
    places = [place[2:] for place in faults(others=[TASK | {"priority": 12}])]
    assert ("function-plain[Task()]", "priority") in places


def test_the_base_class_takes_objects_alone():
    adapter, task = pydantic.TypeAdapter(jsc.Object), jsc.Task()
    assert adapter.validate_python(task) is task
    with pytest.raises(pydantic.ValidationError):
        adapter.validate_python(TASK)
