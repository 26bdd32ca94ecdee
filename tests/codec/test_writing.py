import copy
import pickle
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import jscalendar as jsc

START = datetime(2027, 1, 4, 9, 30)
UPDATED = datetime(2027, 1, 1, 8, tzinfo=UTC)


def test_an_object_built_in_python_gets_a_uid_and_an_update_time():
    first, second = jsc.Event(start=START), jsc.Event(start=START)
    assert first.uid != second.uid
    assert jsc.to_dict(first).keys() == {"@type", "uid", "updated", "start"}


def test_fields_take_plain_python_values():
    event = jsc.Event(
        uid="a",
        updated=datetime(2027, 1, 1, 9, tzinfo=ZoneInfo("Europe/Berlin")),
        start=START,
        duration=timedelta(minutes=15),
        keywords={"b", "a"},
        status=jsc.EventStatus.TENTATIVE,
    )
    assert jsc.dumps(event) == (
        '{"@type":"Event","uid":"a","updated":"2027-01-01T08:00:00Z","start":"2027-01-04T09:30:00",'
        '"duration":"PT15M","status":"tentative","keywords":{"a":true,"b":true}}'
    )
    assert type(jsc.to_dict(event)["status"]) is str


def test_an_aware_time_in_a_local_field_points_to_time_zone():
    with pytest.raises(jsc.Error, match="time_zone"):
        jsc.Event(start=UPDATED)
    event = jsc.Event(start=START)
    with pytest.raises(jsc.Error, match="time_zone"):
        event.start = UPDATED


@pytest.mark.parametrize(
    "fields", [{"start": date(2027, 1, 4)}, {"start": START, "created": START}]
)
def test_a_date_or_a_naive_instant_is_refused(fields):
    with pytest.raises(jsc.Error):
        jsc.Event(**fields)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"title": None}, "/title"),
        ({"priority": "high"}, "/priority"),
        ({"keywords": "work"}, "/keywords"),
        ({"duration": "-PT1H"}, "/duration"),
        ({"locations": {"1": {"name": "x"}}}, "/locations/1"),
        ({"recurrence_rules": [jsc.RecurrenceRule(frequency="x")]}, "/recurrenceRules/0/frequency"),
        (
            {"recurrence_overrides": {START: {"start": START}}},
            "/recurrenceOverrides/2027-01-04T09:30:00/start",
        ),
        ({"extra": {"title": "x"}}, "/title"),
        ({"extra": {"example.com:x": float("nan")}}, "/example.com:x"),
    ],
)
def test_a_field_that_holds_a_wrong_value_is_an_error_at_its_pointer(fields, pointer):
    with pytest.raises(jsc.Error) as caught:
        jsc.to_dict(jsc.Event(start=START, **fields))
    assert caught.value.pointer == pointer


def test_an_extra_member_that_contains_itself_is_past_the_limits():
    event = jsc.Event(start=START)
    event.extra["example.com:x"] = event.extra
    with pytest.raises(jsc.LimitError):
        jsc.to_dict(event)


def test_a_subclass_is_written_as_the_class_it_extends():
    class Meeting(jsc.Event):
        pass

    assert jsc.to_dict(jsc.Group(entries=[Meeting(start=START)]))["entries"][0]["@type"] == "Event"
    assert jsc.to_dict(Meeting(start=START))["@type"] == "Event"


def test_repr_shows_only_what_is_set():
    rule = jsc.RecurrenceRule(frequency=jsc.Frequency.WEEKLY, count=3)
    assert repr(rule) == "RecurrenceRule(frequency=Frequency.WEEKLY, count=3)"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item))])
def test_a_copy_keeps_explicit_defaults(clone):
    value = jsc.to_dict(jsc.Event(start=START)) | {"priority": 0, "example.com:x": 1}
    assert jsc.to_dict(clone(jsc.from_dict(value))) == value


@pytest.mark.parametrize("kind", [jsc.Error, jsc.PatchError, jsc.LimitError])
def test_errors_and_problems_pickle_with_their_place(kind):
    error = pickle.loads(pickle.dumps(kind("wrong", "/a", 3)))
    assert (type(error), error.message, error.pointer, error.line) == (kind, "wrong", "/a", 3)
    warning = jsc.ProblemWarning(jsc.Problem("/a", "wrong"))
    assert pickle.loads(pickle.dumps(warning)).problem == warning.problem


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("recurrence_rules", "daily", "/recurrenceRules: expected a list"),
        ("locations", ["Hall"], "/locations: expected a dict"),
        (
            "alerts",
            {"a": jsc.Alert(trigger="PT5M")},
            "/alerts/a/trigger: expected OffsetTrigger or",
        ),
        ("extra", {"example.com:n": 2**2000}, "/example.com:n: this number is too large"),
    ],
)
def test_a_field_of_the_wrong_shape_is_named(name, value, message):
    with pytest.raises(jsc.Error, match=message):
        jsc.to_dict(jsc.Task(**{name: value}))


def test_only_an_object_of_the_model_is_written():
    with pytest.raises(TypeError, match="expected a JSCalendar object"):
        jsc.to_dict({"@type": "Task"})
    with pytest.raises(TypeError, match="expected an Event, a Task or a Group"):
        jsc.dumps(jsc.Location(name="Hall"))


@pytest.mark.parametrize("name", ["updated", "estimated_duration"])
def test_a_number_is_no_time_and_no_duration(name):
    with pytest.raises(jsc.Error, match="not 5"):
        jsc.Task(**{name: 5})


def test_a_subclass_may_put_its_own_attribute_in_front_of_a_field():
    class Local(jsc.Task):
        time_zone = "Europe/Paris"

    assert jsc.to_dict(Local(time_zone="Europe/Rome"))["timeZone"] == "Europe/Rome"
