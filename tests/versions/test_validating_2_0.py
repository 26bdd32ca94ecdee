import pytest
from jsonschema import Draft202012Validator

import jscalendar as jsc
from jscalendar._schemas import load_schema
from tests.builders import rule, typed
from tests.versions.documents import SECOND, STAMPED, event

ADA = "mailto:ada@example.com"
ALERT = {"trigger": {"offset": "-PT5M"}}
PLAIN = Draft202012Validator(load_schema("jscalendar2"))


def new(**members):
    return event(version="2.0", **members)


def task(**members):
    return typed("Task", **STAMPED, version="2.0", **members)


def meeting(**ada):
    return new(organizerCalendarAddress=ADA, participants={"a": {"calendarAddress": ADA, **ada}})


def error_pointers(document):
    return [problem.pointer for problem in jsc.validate(document) if problem.severity == "error"]


def test_the_schema_is_plain_json_schema():
    Draft202012Validator.check_schema(PLAIN.schema)
    assert PLAIN.is_valid(meeting(roles={"required": True}) | {"alerts": {"a": ALERT}})
    assert not PLAIN.is_valid(event())


@pytest.mark.parametrize(
    ("document", "pointer"),
    [
        (new(recurrenceRules=[rule("daily")]), "/recurrenceRules"),
        (new(localizations={}), "/localizations"),
        (new(extra=1), "/extra"),
        (new(timeZone=None), "/timeZone"),
        (new(timeZone="/Own"), "/timeZone"),
        (new(start=SECOND + ".5"), "/start"),
        (new(color="#abc"), "/color"),
        (
            new(recurrenceRule={"frequency": "monthly", "byMonthDay": [32]}),
            "/recurrenceRule/byMonthDay/0",
        ),
        (new(recurrenceOverrides={SECOND: {"uid": "x"}}), f"/recurrenceOverrides/{SECOND}/uid"),
        (
            new(recurrenceOverrides={SECOND: {"excluded": False}}),
            f"/recurrenceOverrides/{SECOND}/excluded",
        ),
        (new(links={"a": {"href": ADA, "rel": "icon", "display": "badge"}}), "/links/a/display"),
        (new(locations={"a": {}}), "/locations/a"),
        (new(participants={"a": {"email": "ada@example.com"}}), "/participants/a"),
        (new(participants={"a": {"calendarAddress": ADA}}), ""),
        (new(organizerCalendarAddress=ADA), "/organizerCalendarAddress"),
        (meeting(roles={"attendee": True}), "/participants/a/roles/attendee"),
        (meeting(delegatedTo={"a": True}), "/participants/a/delegatedTo/a"),
        (task(due=SECOND, recurrenceRule={"frequency": "daily"}), ""),
        (task(timeZone="Asia/Tokyo"), ""),
        (typed("Group", **STAMPED, version="2.0", entries=[new()]), "/entries/0/version"),
    ],
)
def test_the_schema_refuses_what_2_0_forbids(document, pointer):
    assert not PLAIN.is_valid(document)
    found = error_pointers(document)
    assert found
    assert all(one.startswith(pointer) for one in found)


@pytest.mark.parametrize(
    ("document", "pointer"),
    [
        (new(mainLocationId="b", locations={"a": {"name": "Hall"}}), "/mainLocationId"),
        (new(mainLocationId="a", locations={"a": {"coordinates": "geo:1,2"}}), "/mainLocationId"),
        (
            new(
                mainLocationId="a",
                locations={"a": {"name": "Hall"}},
                recurrenceOverrides={SECOND: {"locations/a": None}},
            ),
            f"/recurrenceOverrides/{SECOND}",
        ),
        (task(due=SECOND, alerts={"a": ALERT}), "/alerts/a/trigger"),
        (
            task(
                start=SECOND,
                due=SECOND,
                alerts={"a": ALERT},
                recurrenceOverrides={SECOND: {"start": None}},
            ),
            f"/recurrenceOverrides/{SECOND}",
        ),
        (new(Title="Choir"), "/Title"),
        (new(my_own=1), "/my_own"),
        (new(**{"example.com:a/b": 1}), "/example.com:a~1b"),
        (
            typed(
                "Group",
                **STAMPED,
                version="2.0",
                entries=[event(), event(recurrenceId=SECOND, privacy="secret")],
            ),
            "/entries/1/privacy",
        ),
        (
            new(**{"a.example:x": [1]}, recurrenceOverrides={SECOND: {"a.example:x/1": 2}}),
            f"/recurrenceOverrides/{SECOND}/a.example:x~11",
        ),
    ],
)
def test_rules_beyond_the_schema_are_checked(document, pointer):
    assert PLAIN.is_valid(document)
    assert error_pointers(document) == [pointer]


def test_a_member_that_is_left_to_jmap_is_a_warning():
    (problem,) = jsc.validate(new(useDefaultAlerts=True))
    assert (problem.pointer, problem.severity) == ("/useDefaultAlerts", "warning")
