import collections
import itertools
import json

import pytest

import jscalendar as jsc
from tests.builders import errors, rule, typed
from tests.versions.documents import SECOND, STAMPED, V2, event, load, loaded, untyped, written

ORGANIZER, ADA, BO = (f"mailto:{name}@example.com" for name in ("choir", "ada", "bo"))
ICON = {"href": "https://example.com/a.png", "rel": "icon"}


def new(**members):
    return event(version="2.0", **members)


def meeting(**ada):
    people = {"a": {"calendarAddress": ADA, **ada}, "b": {"calendarAddress": BO}}
    return new(organizerCalendarAddress=ORGANIZER, participants=people)


def overridden(document, patch):
    return document | {
        "recurrenceRule": {"frequency": "weekly"},
        "recurrenceOverrides": {SECOND: patch},
    }


PLACES = {"locations": {"a": {"name": "Hall"}, "end": {"name": "Pub"}}, "mainLocationId": "a"}
SNOOZED = {
    "a": {"trigger": {"offset": "-PT5M"}},
    "b": {
        "trigger": typed("AbsoluteTrigger", when="2026-03-02T18:00:00Z"),
        "relatedTo": {"a": {"relation": {"snooze": True}}},
    },
}
DOCUMENTS = [
    new(recurrenceRule={"frequency": "weekly", "byDay": [{"day": "mo"}], "interval": 1}),
    new(endTimeZone="Asia/Tokyo"),
    new(endTimeZone="Asia/Tokyo", locations={}),
    new(endTimeZone="Asia/Tokyo", **PLACES),
    new(alerts=SNOOZED),
    new(links={"a": {"href": ADA}, "b": ICON | {"display": {"badge": True, "thumbnail": True}}}),
    new(relatedTo={"x": {}, "y": {"relation": {}}, "z": {"relation": {"parent": True}}}),
    new(useDefaultAlerts=False, isDraft=True, future={"a": None}, **{"example.com:x": [None]}),
    new(
        participants={
            "a": {
                "name": "Ada",
                "description": "<b>Alto</b>",
                "descriptionContentType": "text/html",
            }
        }
    ),
    meeting(),
    meeting(scheduleSequence=0, email="ada@example.org", participationStatus="needs-action"),
    meeting(roles={"required": True}),
    meeting(roles={"owner": True, "chair": True, "optional": True}),
    meeting(roles={"informational": True, "required": True}),
    meeting(roles={"example.com:scribe": True}),
    meeting(delegatedTo={BO: True}, memberOf={"mailto:altos@example.com": True, BO.upper(): True}),
    overridden(new(title="Choir"), {"excluded": True}),
    overridden(
        new(title="Choir"), {"title": "Choir", "start": "2026-03-02T19:00:00", "color": None}
    ),
    overridden(new(), {"endTimeZone": "Asia/Tokyo"}),
    overridden(new(endTimeZone="Asia/Tokyo"), {"endTimeZone": None}),
    overridden(new(endTimeZone="Asia/Tokyo"), {"endTimeZone": "Asia/Tokyo"}),
    overridden(new(endTimeZone="Asia/Tokyo"), {"locations": {"x": {"name": "Inn"}}}),
    overridden(new(**PLACES), {"mainLocationId": "end", "endTimeZone": "Asia/Tokyo"}),
    overridden(new(), {"relatedTo": {"x": {"relation": {"child": True}}}}),
    overridden(new(**{"example.com:x": [1, {"a": 2}]}), {"example.com:x/1/a": 3}),
    overridden(
        new(links={"a": ICON | {"display": {"badge": True}}}), {"links/a/display/graphic": True}
    ),
    overridden(meeting(), {"participants/a/roles": {"required": True}}),
    overridden(meeting(roles={"required": True}), {"participants/a/roles": None}),
    overridden(meeting(roles={"owner": True}), {"participants/a/roles/required": True}),
    overridden(meeting(), {"participants/a/roles": None}),
    overridden(meeting(), {"participants/a/delegatedTo": {BO: True}}),
    overridden(meeting(delegatedTo={BO: True}), {"participants/b": None}),
    overridden(meeting(), {"participants/a": {"calendarAddress": "urn:x:y"}}),
    typed("Task", **STAMPED, version="2.0", due=SECOND, progress="failed"),
    typed(
        "Group",
        **STAMPED,
        version="2.0",
        entries=[event(recurrenceRule=rule("daily")), typed("a.example:B")],
    ),
]


@pytest.mark.parametrize("document", DOCUMENTS)
def test_2_0_comes_back_with_all_its_members_also_by_way_of_rfc_8984(document):
    assert errors(document) == []
    assert untyped(written(document)) == untyped(document)
    assert untyped(written(loaded(document))) == untyped(document)


def test_a_rule_an_organizer_and_attendees_get_their_rfc_8984_forms():
    result = loaded(meeting(delegatedTo={BO: True}) | {"recurrenceRule": {"frequency": "daily"}})
    assert result["recurrenceRules"] == [rule("daily")]
    assert result["replyTo"] == {"imip": ORGANIZER}
    assert result["participants"]["a"] == typed(
        "Participant",
        calendarAddress=ADA,
        sendTo={"imip": ADA},
        roles={"attendee": True},
        delegatedTo={"b": True},
    )
    assert jsc.validate(result) == []


@pytest.mark.parametrize(
    ("roles", "meant"),
    [
        ("required", "attendee"),
        ("optional", "attendee optional"),
        ("chair optional", "attendee chair"),
        ("informational", "informational"),
        ("owner", "attendee owner"),
    ],
)
def test_roles_keep_their_meaning(roles, meant):
    result = loaded(meeting(roles=dict.fromkeys(roles.split(), True)))
    assert sorted(result["participants"]["a"]["roles"]) == meant.split()


def test_the_zone_at_the_end_is_a_location():
    assert loaded(new(endTimeZone="Asia/Tokyo")) == event(
        locations={"end": typed("Location", relativeTo="end", timeZone="Asia/Tokyo")}
    )


def test_the_defaults_of_2_0_are_spelled_out():
    result = loaded(new(links={"a": {"href": ADA}}, relatedTo={"x": {}}, alerts=SNOOZED))
    assert result["links"]["a"]["rel"] == "enclosure"
    assert result["relatedTo"]["x"]["relation"] == {"parent": True}
    assert result["alerts"]["a"]["trigger"]["@type"] == "OffsetTrigger"
    assert result["alerts"]["b"]["relatedTo"]["a"]["relation"] == {"parent": True}


def test_an_edit_wins_over_a_stored_value():
    calendar = jsc.from_dict(meeting(roles={"required": True}) | {"links": {"l": {"href": ADA}}})
    calendar.participants["a"].roles.add("optional")
    calendar.links["l"].rel = "describedby"
    text = jsc.dumps(calendar, format="jscalendar2")
    assert json.loads(text)["participants"]["a"]["roles"] == {"optional": True}
    assert json.loads(text)["links"]["l"]["rel"] == "describedby"
    assert V2 not in text


def test_an_edited_override_wins_over_its_stored_original():
    result = loaded(overridden(new(), {"relatedTo": {"x": {}}, "title": "Concert", "color": None}))
    result["recurrenceOverrides"][SECOND] |= {"title": "Gala", "color": "red"}
    assert untyped(written(result)["recurrenceOverrides"][SECOND]) == {
        "relatedTo": {"x": {}},
        "title": "Gala",
        "color": "red",
    }


def test_an_override_into_an_array_replaces_it():
    document = overridden(new(**{"example.com:x": [1, 2]}), {"example.com:x/0": 3})
    assert loaded(document)["recurrenceOverrides"][SECOND]["example.com:x"] == [3, 2]


def test_what_only_revision_17_allows_loads():
    document = overridden(meeting(), {"uid": "other", "participants/a/calendarAddress": BO})
    document["participants"]["c"] = {"email": "cy@example.com"}
    document["links"] = {"l": {"href": ADA, "display": {"badge": True}}}
    document["locations"] = {"a": {"name": "Hall", "descriptionContentType": "text/html"}}
    result, pointers = load(document)
    assert result["recurrenceOverrides"] == {SECOND: {}}
    assert (result["links"]["l"]["rel"], result["links"]["l"]["display"]) == ("icon", "badge")
    assert len(pointers) == 2


def test_a_removed_member_keeps_its_old_meaning_and_is_reported():
    result, pointers = load(new(recurrenceRules=[rule("daily")]))
    assert (result["recurrenceRules"], pointers) == ([rule("daily")], ["/recurrenceRules"])


def test_an_occurrence_keeps_the_relations_of_its_override():
    timeline = jsc.Timeline(jsc.from_dict(overridden(new(), {"relatedTo": {"x": {}}})))
    _, second = itertools.islice(timeline, 2)
    assert untyped(written(jsc.to_dict(second.item))["relatedTo"]) == {"x": {}}


def test_other_kinds_of_dict_are_not_changed():
    document = json.loads(json.dumps(meeting()), object_pairs_hook=collections.OrderedDict)
    assert loaded(document) == loaded(meeting())


def test_a_key_that_is_no_string_is_an_error():
    with pytest.raises(jsc.Error, match=r"^/links: "):
        jsc.from_dict(new(links={1: {"href": ADA}}))
