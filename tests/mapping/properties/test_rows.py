"""Each row of the mapping, as lines and members, run both ways."""

import re

import pytest

from tests.builders import DTSTART, STAMP, item_component, typed
from tests.mapping.support import entry, lines, read, write

ADA, BO = "mailto:ada@example.com", "mailto:bo@example.com"


def link(href, **members):
    return {"links": {"k": typed("Link", href=href, **members)}}


def alert(trigger=None, action="display", **members):
    trigger = trigger or typed("OffsetTrigger", offset="-PT5M")
    return typed("Alert", trigger=trigger, action=action, **members)


def person(address, *roles, **members):
    roles = dict.fromkeys(roles, True)
    return typed("Participant", sendTo={"imip": address}, roles=roles, **members)


def invited(*roles, **members):
    return {
        "replyTo": {"imip": ADA},
        "participants": {"a": person(ADA, "owner"), "b": person(BO, *roles, **members)},
    }


def attendee(parameters):
    return [f"ORGANIZER;JSID=a:{ADA}", f"ATTENDEE{parameters};JSID=b:{BO}"]


def rule(**members):
    return {"recurrenceRules": [typed("RecurrenceRule", **members)]}


def alarm(*inner):
    return ["BEGIN:VALARM", "ACTION:DISPLAY", "DESCRIPTION:Reminder", *inner, "END:VALARM"]


EVENTS = [
    (["SUMMARY;LANGUAGE=de:Fest\\, groß"], {"title": "Fest, groß", "locale": "de"}),
    (["DESCRIPTION:a\\nb"], {"description": "a\nb"}),
    (
        [
            "STYLED-DESCRIPTION;FMTTYPE=text/html;VALUE=TEXT:<b>a</b> &lt\\; b",
            "DESCRIPTION;DERIVED=TRUE:a < b",
        ],
        {"description": "<b>a</b> &lt; b", "descriptionContentType": "text/html"},
    ),
    (["CREATED:20250101T100000Z"], {"created": "2025-01-01T10:00:00Z"}),
    (["SEQUENCE:3", "PRIORITY:1", "COLOR:teal"], {"sequence": 3, "priority": 1, "color": "teal"}),
    (["CLASS:CONFIDENTIAL"], {"privacy": "secret"}),
    (["TRANSP:TRANSPARENT", "STATUS:TENTATIVE"], {"freeBusyStatus": "free", "status": "tentative"}),
    (["CATEGORIES:a,b\\,c"], {"keywords": {"a": True, "b,c": True}}),
    (["CONCEPT:https://example.com/art"], {"categories": {"https://example.com/art": True}}),
    (["REQUEST-STATUS:2.0;Success"], {"requestStatus": "2.0;Success"}),
    (
        ["RELATED-TO;RELTYPE=CHILD:x"],
        {"relatedTo": {"x": typed("Relation", relation={"child": True})}},
    ),
    (["DTEND;TZID=Europe/Berlin:20260303T100000"], {"duration": "PT25H"}),
    (["DURATION:P1DT1H"], {"duration": "P1DT1H"}),
    (["DTSTART:20260302T090000"], {"timeZone": None}),
    (
        ["DTSTART;FRACTIONAL=20260302T090000.25Z:20260302T090000Z"],
        {"start": "2026-03-02T09:00:00.25", "timeZone": "Etc/UTC"},
    ),
    (
        ["DTSTART;VALUE=DATE:20260302", "DTEND;VALUE=DATE:20260305"],
        {
            "start": "2026-03-02T00:00:00",
            "timeZone": None,
            "showWithoutTime": True,
            "duration": "P3D",
        },
    ),
    (["SHOW-WITHOUT-TIME;VALUE=BOOLEAN:TRUE"], {"showWithoutTime": True}),
    (
        ["DTEND;TZID=Asia/Tokyo:20260303T030000"],
        {
            "duration": "PT10H",
            "locations": {"end": typed("Location", relativeTo="end", timeZone="Asia/Tokyo")},
        },
    ),
    (
        ["RECURRENCE-ID;TZID=Europe/Berlin:20260301T090000"],
        {"recurrenceId": "2026-03-01T09:00:00", "recurrenceIdTimeZone": "Europe/Berlin"},
    ),
    (
        ["RRULE:FREQ=MONTHLY;UNTIL=20260701T070000Z;INTERVAL=2;BYDAY=1MO;WKST=SU"],
        rule(
            frequency="monthly",
            until="2026-07-01T09:00:00",
            interval=2,
            byDay=[typed("NDay", day="mo", nthOfPeriod=1)],
            firstDayOfWeek="su",
        ),
    ),
    (
        ["RRULE:FREQ=YEARLY;COUNT=2;BYMONTH=3;BYHOUR=9,17;BYMONTHDAY=2;BYSETPOS=1"],
        rule(
            frequency="yearly",
            count=2,
            byMonth=["3"],
            byHour=[9, 17],
            byMonthDay=[2],
            bySetPosition=[1],
        ),
    ),
    (
        ["RRULE:FREQ=YEARLY;RSCALE=HEBREW;SKIP=FORWARD"],
        rule(frequency="yearly", rscale="hebrew", skip="forward"),
    ),
    (
        ["RRULE:FREQ=DAILY;COUNT=2", "EXRULE:FREQ=WEEKLY"],
        {
            **rule(frequency="daily", count=2),
            "excludedRecurrenceRules": [typed("RecurrenceRule", frequency="weekly")],
        },
    ),
    (
        ["RDATE;TZID=Europe/Berlin:20260304T100000", "EXDATE;TZID=Europe/Berlin:20260302T090000"],
        {
            "recurrenceOverrides": {
                "2026-03-04T10:00:00": {},
                "2026-03-02T09:00:00": {"excluded": True},
            }
        },
    ),
    (
        ['LOCATION;ALTREP="https://example.com/hall":Hall', "GEO:52.5;-13.25"],
        {
            "locations": {
                "1": typed(
                    "Location",
                    name="Hall",
                    coordinates="geo:52.5,-13.25",
                    links={"1": typed("Link", href="https://example.com/hall", rel="alternate")},
                )
            }
        },
    ),
    (
        ["CONFERENCE;LABEL=Call;FEATURE=AUDIO,VIDEO;JSID=k;VALUE=URI:tel:1"],
        {
            "virtualLocations": {
                "k": typed(
                    "VirtualLocation",
                    uri="tel:1",
                    name="Call",
                    features={"audio": True, "video": True},
                )
            }
        },
    ),
    (["URL;JSID=k:https://example.com/"], link("https://example.com/", rel="describedby")),
    (
        ["ATTACH;FMTTYPE=text/plain;FILENAME=a.txt;SIZE=3;JSID=k:ftp://example.com/a"],
        link(
            "ftp://example.com/a", rel="enclosure", contentType="text/plain", title="a.txt", size=3
        ),
    ),
    (
        ["ATTACH;FMTTYPE=text/plain;JSID=k;ENCODING=BASE64;VALUE=BINARY:QUJD"],
        link("data:text/plain;base64,QUJD", rel="enclosure", contentType="text/plain"),
    ),
    (["IMAGE;DISPLAY=BADGE;JSID=k;VALUE=URI:cid:i"], link("cid:i", rel="icon", display="badge")),
    (["LINK;LABEL=Up;LINKREL=up;JSID=k;VALUE=URI:cid:u"], link("cid:u", rel="up", title="Up")),
    (attendee(""), invited("attendee")),
    (attendee(";ROLE=CHAIR"), invited("attendee", "chair")),
    (attendee(";ROLE=OPT-PARTICIPANT"), invited("attendee", "optional")),
    (attendee(";CUTYPE=ROOM;ROLE=NON-PARTICIPANT"), invited("informational", kind="location")),
    (
        attendee(';CN="Li, Bo";EMAIL=b@example.org;LANGUAGE=sv;SENT-BY="mailto:c@example.org"'),
        invited(
            "attendee", name="Li, Bo", email="b@example.org", language="sv", sentBy="c@example.org"
        ),
    ),
    (
        attendee(f';PARTSTAT=DELEGATED;RSVP=TRUE;DELEGATED-TO="{ADA}"'),
        invited(
            "attendee", participationStatus="delegated", expectReply=True, delegatedTo={"a": True}
        ),
    ),
    (
        attendee(f';DELEGATED-FROM="{ADA}";MEMBER="{ADA}"'),
        invited("attendee", delegatedFrom={"a": True}, memberOf={"a": True}),
    ),
    (
        attendee(";SCHEDULE-AGENT=CLIENT;SCHEDULE-FORCE-SEND=REQUEST;SCHEDULE-STATUS=1.2"),
        invited("attendee", scheduleAgent="client", scheduleForceSend=True, scheduleStatus=["1.2"]),
    ),
    (
        attendee(';DIR="ldap://example.com/bo"'),
        invited(
            "attendee", links={"1": typed("Link", href="ldap://example.com/bo", rel="alternate")}
        ),
    ),
    (
        [f"ATTENDEE;JSID=b:{BO}"],
        {"participants": {"b": typed("Participant", calendarAddress=BO, roles={"attendee": True})}},
    ),
    (
        ["CONTACT;JSID=c:Desk\\, 555", "RESOURCES;JSID=r:Van"],
        {
            "participants": {
                "c": typed("Participant", roles={"contact": True}, description="Desk, 555"),
                "r": typed("Participant", roles={"attendee": True}, kind="resource", name="Van"),
            }
        },
    ),
    (alarm("TRIGGER:-PT5M"), {"alerts": {"1": alert()}}),
    (
        alarm("TRIGGER;RELATED=END:P1D"),
        {"alerts": {"1": alert(typed("OffsetTrigger", offset="P1D", relativeTo="end"))}},
    ),
    (
        alarm(
            "TRIGGER;VALUE=DATE-TIME:20260105T080000Z", "ACKNOWLEDGED:20260105T080000Z", "JSID:k"
        ),
        {"alerts": {"k": alert(typed("AbsoluteTrigger", when=STAMP), acknowledged=STAMP)}},
    ),
    (['JSPROP;JSPTR="example.com:a":{"b":[1\\,null]}'], {"example.com:a": {"b": [1, None]}}),
]
TASKS = [
    (["DUE:20260302T090000Z"], {"due": "2026-03-02T09:00:00", "timeZone": "Etc/UTC"}),
    (["DUE;VALUE=DATE:20260302"], {"due": "2026-03-02T00:00:00", "showWithoutTime": True}),
    (
        ["DTSTART;DERIVED=TRUE:20260302T090000", "DUE:20260302T090000", "RRULE:FREQ=DAILY"],
        {"due": "2026-03-02T09:00:00", **rule(frequency="daily")},
    ),
    (["ESTIMATED-DURATION;VALUE=DURATION:P2D"], {"estimatedDuration": "P2D"}),
    (["ESTIMATED-DURATION;FRACTIONAL=PT1.5S;VALUE=DURATION:PT1S"], {"estimatedDuration": "PT1.5S"}),
    (
        ["STATUS:IN-PROCESS", "PERCENT-COMPLETE:40"],
        {"progress": "in-process", "percentComplete": 40},
    ),
    (
        ["STATUS:COMPLETED", "COMPLETED:20260105T080000Z"],
        {"progress": "completed", "progressUpdated": STAMP},
    ),
    (
        attendee(";PARTSTAT=COMPLETED"),
        invited("attendee", participationStatus="accepted", progress="completed"),
    ),
]
_BASES = {
    "VEVENT": typed("Event", start="2026-03-02T09:00:00", timeZone="Europe/Berlin"),
    "VTODO": typed("Task"),
}
rows = pytest.mark.parametrize(
    ("name", "given", "members"),
    [
        pytest.param(name, given, members, id=max(given, key=len)[:50])
        for name, table in [("VEVENT", EVENTS), ("VTODO", TASKS)]
        for given, members in table
    ],
)


def whole(name, members):
    merged = {**_BASES[name], "uid": "u", "updated": STAMP, **members}
    return {member: value for member, value in merged.items() if value is not None}


@rows
def test_lines_become_members_and_nothing_else(name, given, members):
    assert entry(item_component(name, *given)) == whole(name, members)


@rows
def test_members_become_lines_and_need_no_other_carrier(name, given, members):
    text = write(whole(name, members))
    written = [re.sub(";X-PLAIN-WAS=[0-9a-f]{12}", "", line) for line in lines(text)]
    assert set(given) <= set(written)
    assert [line for line in written if "JS" in line and line not in given] == []


def trip(*given, name="VEVENT"):
    """The entry for some lines, which must come back as they were."""
    found = entry(item_component(name, *given))
    assert set(given) <= set(lines(write(found)))
    return found


def test_a_vlocation_is_a_location_and_a_derived_location_adds_none():
    found = trip(
        "LOCATION;DERIVED=TRUE:Bar",
        *["BEGIN:VLOCATION", "UID:p", "NAME:Car park", "GEO:1.5;2.5", "END:VLOCATION"],
        *["BEGIN:VLOCATION", "UID:b", "NAME:Bar", "LOCATION-TYPE:bar", "END:VLOCATION"],
    )
    assert list(found["locations"]) == ["p", "b"]
    assert found["locations"]["p"]["coordinates"] == "geo:1.5,2.5"
    assert found["locations"]["b"]["locationTypes"] == {"bar": True}


def test_a_location_with_more_than_a_name_is_a_vlocation_and_shows_in_location_too():
    place = typed("Location", name="Hall", description="Up", coordinates="geo:1.5,2.5,30")
    written = lines(write(whole("VEVENT", {"locations": {"a": place}})))
    wanted = {"LOCATION;DERIVED=TRUE:Hall", "NAME:Hall", "COORDINATES;VALUE=URI:geo:1.5,2.5,30"}
    assert wanted | {"GEO;DERIVED=TRUE:1.5;2.5", "DESCRIPTION:Up"} <= set(written)


def test_attendee_organizer_and_participant_of_one_address_are_one_participant():
    found = trip(
        f"ORGANIZER;CN=Ada:{ADA}",
        f"ATTENDEE;CN=Ada;PARTSTAT=ACCEPTED:{ADA}",
        *["BEGIN:PARTICIPANT", "UID:p", f"CALENDAR-ADDRESS:{ADA}", "PARTICIPANT-TYPE:SPEAKER"],
        *["DESCRIPTION:Keynote", "END:PARTICIPANT"],
    )
    (ada,) = found["participants"].values()
    assert (ada["name"], ada["description"]) == ("Ada", "Keynote")
    assert ada["roles"] == {"attendee": True, "owner": True}


def test_a_snoozed_alarm_has_the_first_one_as_its_parent():
    found = trip(
        *alarm("UID:first@example.com", "TRIGGER:-PT5M"),
        *alarm("UID:second", "TRIGGER:PT1M", "RELATED-TO;RELTYPE=SNOOZE:first@example.com"),
    )
    assert found["alerts"]["second"]["relatedTo"] == {
        "1": typed("Relation", relation={"parent": True})
    }


def test_an_email_alert_gets_what_rfc_5545_requires_and_returns_without_it():
    document = whole("VEVENT", {"alerts": {"1": alert(action="email")}})
    assert "ACTION:EMAIL" in lines(write(document))
    assert entry(write(document)) == document


def test_structured_data_is_a_link_to_its_text():
    found = trip('STRUCTURED-DATA;SCHEMA="urn:s";FMTTYPE=application/json;VALUE=TEXT:{}')
    assert [each["href"] for each in found["links"].values()] == [
        "data:application/json;base64,e30="
    ]


@pytest.mark.parametrize(("parameter", "relation"), [("", "parent"), (";RELTYPE=SIBLING", "next")])
def test_a_relation_is_a_parent_by_default_and_a_sibling_comes_next(parameter, relation):
    found = entry(item_component("VEVENT", f"RELATED-TO{parameter}:x"))
    assert found["relatedTo"]["x"]["relation"] == {relation: True}
    assert f"RELATED-TO{parameter or ';RELTYPE=PARENT'}:x" in lines(write(found))


def test_a_period_is_an_added_occurrence_of_its_own_length():
    found = trip("RDATE;TZID=Europe/Berlin;VALUE=PERIOD:20260304T100000/PT2H")
    assert found["recurrenceOverrides"] == {"2026-03-04T10:00:00": {"duration": "PT2H"}}


def test_the_duration_of_a_task_gives_its_due_time():
    assert trip(DTSTART, "DURATION:PT2H", name="VTODO")["due"] == "2026-03-02T11:00:00"


def test_a_reply_speaks_of_the_one_who_replies():
    given = [f"ORGANIZER:{ADA}", f"ATTENDEE;JSID=b:{BO}", "COMMENT:Soon", "PERCENT-COMPLETE:39"]
    found = entry("METHOD:REPLY", item_component("VTODO", *given))
    assert (found["method"], "percentComplete" in found) == ("reply", False)
    assert found["participants"]["b"] == person(
        BO, "attendee", participationComment="Soon", percentComplete=39, scheduleUpdated=STAMP
    )
    assert {"METHOD:REPLY", *given} <= set(lines(write(found)))


def test_the_properties_of_a_calendar_are_the_members_of_its_group():
    given = ["PRODID:-//A//EN", "UID:g", "LAST-MODIFIED:20260105T080000Z", "NAME:Team\\, all"]
    given += ["DESCRIPTION:Ours", "COLOR:red", "SOURCE;VALUE=URI:https://example.com/t.ics"]
    group, _ = read(*given)
    assert group == typed(
        "Group",
        uid="g",
        updated=STAMP,
        prodId="-//A//EN",
        title="Team, all",
        description="Ours",
        color="red",
        source="https://example.com/t.ics",
        entries=[],
    )
    assert {*given, "X-WR-CALNAME:Team\\, all"} <= set(lines(write(group)))


def test_the_older_name_of_a_calendar_is_its_title():
    assert read("X-WR-CALNAME:Team\\, all")[0]["title"] == "Team, all"


def test_an_attendee_with_only_an_email_address_is_shown_to_other_software():
    bo = typed("Participant", roles={"attendee": True}, email="bo@example.com")
    document = whole("VEVENT", {"participants": {"b": bo}})
    assert f"ATTENDEE;EMAIL=bo@example.com;JSID=b:{BO}" in lines(write(document))
    assert entry(write(document)) == document
