import pytest

import jscalendar as jsc
from tests.builders import rule, typed
from tests.versions.documents import OURS, SECOND, STAMPED, TIMED, event, load, loaded


def draft(**members):
    return typed("jsevent", **TIMED | members)


def test_null_is_absent_and_types_are_filled_in():
    document = draft(
        keywords=None,
        prodId=None,
        recurrenceOverrides=None,
        locations={"a": {"timeZone": "Etc/UTC", "relativeTo": "end", "name": None}},
        recurrenceRule={"frequency": "weekly", "byDay": [{"day": "mo"}], "byMonth": []},
    )
    assert loaded(document) == event(
        locations={"a": typed("Location", timeZone="Etc/UTC", relativeTo="end")},
        recurrenceRules=[rule("weekly", byDay="mo")],
    )


def test_the_last_draft_differs_only_in_its_type():
    members = {"recurrenceRules": [rule("daily")], "duration": "P1D", "example.com:x": None}
    assert loaded(draft(**members)) == event(**members)


@pytest.mark.parametrize("keyed", [False, True])
def test_a_group_and_its_entries_are_upgraded(keyed):
    task = typed(
        "jstask", **STAMPED | {"uid": "t"}, status="completed", statusUpdatedAt=STAMPED["updated"]
    )
    entries = {"e": draft(), "t": task} if keyed else [draft(), task]
    done = typed(
        "Task", **STAMPED | {"uid": "t"}, progress="completed", progressUpdated=STAMPED["updated"]
    )
    assert loaded(typed("jsgroup", **STAMPED, name="Music", entries=entries)) == typed(
        "Group", **STAMPED, title="Music", entries=[event(), done]
    )


def test_arrays_become_sets():
    people = {"a": {"roles": ["owner"], "delegatedTo": ["b"]}, "b": {"attendance": "optional"}}
    result = loaded(
        draft(keywords=["x"], participants=people, relatedTo={"u": {"relation": ["next"]}})
    )
    assert result["keywords"] == {"x": True}
    assert result["relatedTo"]["u"]["relation"] == {"next": True}
    assert result["participants"] == {
        "a": typed("Participant", roles={"owner": True}, delegatedTo={"b": True}),
        "b": typed("Participant", roles={"attendee": True, "optional": True}),
    }


def test_link_ids_become_links():
    link = typed("Link", href="https://example.com/map")
    result = loaded(
        draft(links={"m": link}, locations={"a": {"name": "Hall", "linkIds": {"m": True}}})
    )
    assert result["locations"]["a"] == typed("Location", name="Hall", links={"m": link})


def test_triggers_get_their_types():
    alerts = {
        "a": {"trigger": {"type": "offset", "offset": "-PT5M"}},
        "b": {"trigger": {"when": STAMPED["updated"]}},
    }
    triggers = [alert["trigger"] for alert in loaded(draft(alerts=alerts))["alerts"].values()]
    assert triggers == [
        typed("OffsetTrigger", offset="-PT5M"),
        typed("AbsoluteTrigger", when=STAMPED["updated"]),
    ]


def test_an_occurrence_names_the_zone_of_its_recurrence_id():
    assert loaded(draft(recurrenceId=SECOND))["recurrenceIdTimeZone"] == "Europe/Berlin"


def test_a_missing_time_of_change_is_supplied_and_reported():
    result, pointers = load(draft(updated=None, created="2020-01-01T00:00:00Z"))
    assert (result["updated"], pointers) == ("2020-01-01T00:00:00Z", [""])


def test_what_a_server_passed_on_from_icalendar_is_mended_and_reported():
    people = {
        "a": {"sendTo": {"imip": "a@example.com"}, "email": "Ada L", "roles": {"owner": True}}
    }
    links = {"l": {"href": "https://example.com/a b"}}
    result, pointers = load(draft(replyTo={"other": "aaa"}, participants=people, links=links))
    assert result["replyTo"] == {"other": OURS + "aaa"}
    assert result["participants"]["a"]["sendTo"] == {"imip": "mailto:a@example.com"}
    assert result["participants"]["a"][OURS + "email"] == "Ada L"
    assert result["links"]["l"]["href"] == "https://example.com/a%20b"
    assert len(pointers) == 4


def test_attendees_without_an_organizer_keep_their_addresses():
    people = {"a": {"sendTo": {"imip": "mailto:a@example.com"}, "roles": {"attendee": True}}}
    assert loaded(draft(participants=people))["participants"]["a"] == typed(
        "Participant", calendarAddress="mailto:a@example.com", roles={"attendee": True}
    )


def test_objects_in_an_override_are_upgraded_and_null_removes():
    patch = {"participants/b": {"roles": ["chair"], "name": None}, "title": None, "links": None}
    document = draft(
        title="Choir", participants={"a": {"roles": ["owner"]}}, recurrenceOverrides={SECOND: patch}
    )
    assert loaded(document)["recurrenceOverrides"][SECOND] == {
        "participants/b": typed("Participant", roles={"chair": True}),
        "title": None,
    }


def test_a_value_of_the_wrong_type_is_an_error_at_its_place():
    with pytest.raises(jsc.Error, match=r"^/participants/a/roles"):
        jsc.from_dict(draft(participants={"a": {"roles": 3}}))


def test_a_windows_time_zone_gets_its_iana_name():
    assert load(draft(timeZone="W. Europe Standard Time")) == (event(), ["/timeZone"])
