import pytest

from tests.builders import rule, typed
from tests.versions.documents import OURS, SECOND, TIMED, event, load, loaded, times

ADA = {"name": "Ada", "email": "ada@example.com", "roles": ["attendee"]}


def old(**members):
    return TIMED | {"relatedTo": None} | members


def patched(patch, **members):
    """The patch that an override becomes, and the whole event."""
    result = loaded(old(recurrenceOverrides={SECOND: patch}, **members))
    return result["recurrenceOverrides"][SECOND], result


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ({"isAllDay": True}, {"showWithoutTime": True}),
        ({"showAsFree": True}, {"freeBusyStatus": "free"}),
        ({"showAsFree": False}, {"freeBusyStatus": "busy"}),
        ({"example.com/mood": {"a": None}}, {"example.com:mood": {"a": None}}),
        ({"locale": None, "links": None, "recurrenceRule": None}, {}),
        (
            {"recurrenceOverrides": {SECOND: None}},
            {"recurrenceOverrides": {SECOND: {"excluded": True}}},
        ),
        (
            {"recurrenceRule": {"frequency": "monthly", "byDate": [2], "byDay": [{"day": "mo"}]}},
            {"recurrenceRules": [rule("monthly", byMonthDay=[2], byDay="mo")]},
        ),
        (
            {"recurrenceRule": {"frequency": "weekly", "firstDayOfWeek": "monday"}},
            {"recurrenceRules": [rule("weekly", firstDayOfWeek="mo")]},
        ),
        (
            {"relatedTo": {"first": "a", "next": "a"}},
            {"relatedTo": {"a": typed("Relation", relation={"first": True, "next": True})}},
        ),
        (
            {"links": {"a": {"href": "https://a.example", "type": "text/html", "size": None}}},
            {
                "links": {
                    "a": typed(
                        "Link", href="https://a.example", contentType="text/html", rel="related"
                    )
                }
            },
        ),
    ],
)
def test_members_take_their_names_and_forms_of_today(before, after):
    assert loaded(old(**before)) == event(**after)


def test_a_day_lasted_24_hours_even_as_the_clocks_changed():
    document = old(start="2026-03-28T12:00:00", duration="P1DT30M")
    assert loaded(document)["duration"] == "PT24H30M"
    ((start, end),) = times(document)
    assert end - start == 24.5 * 3600


def test_an_all_day_event_keeps_its_days():
    document = old(start="2026-03-28T00:00:00", timeZone=None, isAllDay=True, duration="P2D")
    assert loaded(document)["duration"] == "P2D"


def test_a_location_keeps_its_address_as_text_and_in_parts():
    address = {
        "street": "1 High St",
        "locality": "Ely",
        "region": "",
        "postcode": "",
        "country": "UK",
    }
    hall = {"name": "Hall", "rel": "end", "address": address, "accessInstructions": "Ring twice"}
    assert loaded(old(locations={"a": hall}))["locations"]["a"] == typed(
        "Location", name="Hall", relativeTo="end", description="1 High St, Ely, UK\nRing twice"
    ) | {OURS + "address": address}


def test_a_location_with_a_uri_is_virtual_or_has_a_virtual_twin():
    locations = {
        "call": {"rel": "virtual", "uri": "tel:+1-555-0100", "accessInstructions": "PIN 7"},
        "room": {"name": "Room 1", "rel": "unknown", "uri": "sip:room1@example.com"},
    }
    result = loaded(old(locations=locations))
    assert result["locations"] == {"room": typed("Location", name="Room 1")}
    assert result["virtualLocations"] == {
        "call": typed("VirtualLocation", uri="tel:+1-555-0100", description="PIN 7"),
        "room": typed("VirtualLocation", uri="sip:room1@example.com", name="Room 1"),
    }


def test_a_participant_gets_its_email_as_an_address_and_has_its_priority_as_a_role():
    ada = ADA | {
        "kind": "unknown",
        "scheduleStatus": "accepted",
        "schedulePriority": "optional",
        "scheduleRSVP": True,
        "locationId": None,
    }
    result = loaded(old(replyTo={"imip": "mailto:o@example.com"}, participants={"a": ada}))
    assert result["participants"]["a"] == typed(
        "Participant",
        name="Ada",
        email="ada@example.com",
        sendTo={"imip": "mailto:ada@example.com"},
        roles={"attendee": True, "optional": True},
        participationStatus="accepted",
        expectReply=True,
    )


def test_a_non_participant_is_only_informed():
    result = loaded(old(participants={"a": ADA | {"schedulePriority": "non-participant"}}))
    assert result["participants"]["a"]["roles"] == {"informational": True}


def test_vendor_values_get_a_colon():
    ada = ADA | {"kind": "example.com/robot", "roles": ["example.com/scribe"]}
    ada = loaded(old(participants={"a": ada}))["participants"]["a"]
    assert (ada["kind"], ada["roles"]) == ("example.com:robot", {"example.com:scribe": True})


def test_free_form_ids_become_ids_and_references_follow():
    people = {
        "ada@example.com": ADA | {"locationId": "the hall", "memberOf": ["Altos@example.com"]},
        "ada@example_com": ADA | {"name": "Altos", "email": "altos@example.com"},
    }
    result = loaded(old(participants=people, locations={"the hall": {"name": "Hall"}}))
    ada, _ = result["participants"].values()
    assert result["locations"][ada["locationId"]]["name"] == "Hall"
    assert [result["participants"][key]["name"] for key in ada["memberOf"]] == ["Altos"]


@pytest.mark.parametrize(
    ("relation", "offset", "anchor"),
    [
        (None, "-PT5M", "start"),
        ("after-start", "PT5M", "start"),
        ("before-end", "-PT5M", "end"),
        ("after-end", "PT5M", "end"),
    ],
)
def test_an_alert_gets_a_trigger_with_a_sign(relation, offset, anchor):
    alert = {"offset": "PT5M", "relativeTo": relation, "action": {"type": "display"}}
    trigger = typed("OffsetTrigger", offset=offset, relativeTo=anchor)
    assert loaded(old(alerts={"a": alert}))["alerts"] == {
        "a": typed("Alert", trigger=trigger, action="display")
    }


def test_a_snooze_becomes_an_alert_of_its_own():
    action = {"type": "display", "snoozed": "2026-03-02T17:58:00Z", "acknowledged": None}
    alerts = loaded(old(alerts={"a": {"offset": "PT5M", "action": action}}))["alerts"]
    assert alerts["a-snoozed"] == typed(
        "Alert",
        trigger=typed("AbsoluteTrigger", when="2026-03-02T17:58:00Z"),
        relatedTo={"a": typed("Relation", relation={"parent": True})},
    )


def test_what_rfc_8984_has_no_place_for_goes_into_a_vendor_member_and_is_reported():
    mail = {"type": "email", "to": [{"name": "", "email": "a@example.com"}], "subject": "Sing"}
    result, pointers = load(
        old(
            replyTo={"web": "http://example.com/reply"},
            participants={"p": ADA | {"memberOf": ["altos@example.com"]}},
            alerts={
                "a": {"offset": "PT5M", "action": mail},
                "b": {"offset": "PT5M", "action": {"type": "sms"}},
            },
            links={"l": {"href": "https://a.example", "properties": {"urn:x:y": "z"}}},
        )
    )
    assert result["replyTo"] == {"other": "http://example.com/reply"}
    assert result["participants"]["p"][OURS + "memberOf"] == ["altos@example.com"]
    assert [alert["action"] for alert in result["alerts"].values()] == ["email", OURS + "sms"]
    assert result["alerts"]["a"][OURS + "action"] == mail
    assert result["links"]["l"][OURS + "properties"] == {"urn:x:y": "z"}
    assert sorted(pointers) == [
        "/alerts/a/action",
        "/alerts/b/action",
        "/links/l/properties",
        "/participants/p/memberOf",
        "/replyTo/web",
    ]


def test_pointers_and_values_in_an_override_are_upgraded():
    patch, result = patched(
        {
            "showAsFree": True,
            "duration": "P1D",
            "participants/ada@example.com/scheduleStatus": "declined",
            "alerts/a/relativeTo": "after-end",
            "locations/a/accessInstructions": None,
            "example.com~1mood": "tense",
        },
        participants={"ada@example.com": ADA},
        alerts={"a": {"offset": "PT5M", "action": {"type": "display"}}},
        locations={"a": {"name": "Hall", "accessInstructions": "Ring twice"}},
    )
    (ada,) = result["participants"]
    assert patch == {
        "freeBusyStatus": "free",
        "duration": "PT24H",
        f"participants/{ada}/participationStatus": "declined",
        "alerts/a/trigger/offset": "PT5M",
        "alerts/a/trigger/relativeTo": "end",
        "locations/a/description": None,
        "example.com:mood": "tense",
    }


def test_an_override_that_moves_an_occurrence_to_the_first_start_stays():
    assert patched({"start": TIMED["start"]})[0] == {"start": TIMED["start"]}


def test_a_key_that_was_ignored_spoils_only_itself():
    patch = {"isAllDay": True, "links/none/title": "x", "title": "Concert"}
    result, pointers = load(old(recurrenceOverrides={SECOND: patch}))
    assert result["recurrenceOverrides"] == {SECOND: {"title": "Concert"}}
    assert len(pointers) == 2


def test_a_localization_follows_its_location_and_stores_what_is_no_text_in_a_vendor_member():
    german = {"title": "Chor", "locations/a": {"name": "Saal", "accessInstructions": "Klingeln"}}
    result, pointers = load(
        old(
            locations={"a": {"name": "Hall", "accessInstructions": "Ring"}},
            localizations={"de": german, "fr": {"title": "Chorale", "example.com~1mood": "calme"}},
        )
    )
    assert result["localizations"] == {
        "de": {"title": "Chor", "locations/a/name": "Saal", "locations/a/description": "Klingeln"},
        "fr": {"title": "Chorale"},
    }
    assert result[OURS + "localizations"]["fr"]["example.com:mood"] == "calme"
    assert pointers == ["/localizations/fr"]
