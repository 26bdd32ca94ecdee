"""Between 2.0 and iCalendar. Sections are those of draft-ietf-calext-jscalendar-icalendar-29."""

import json
import re

import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.builders import component, errors, vcalendar, vevent
from tests.mapping.support import lines
from tests.versions.documents import SECOND, event, untyped

ORGANIZER, ADA, BO = (f"mailto:{name}@example.com" for name in ("choir", "ada", "bo"))
LINK = {"href": "https://example.com/a"}
WEEKLY = {"recurrenceRule": {"frequency": "weekly"}}
CHILD = {"relation": {"child": True}}
AS_COMPONENT = {
    "name": "participant",
    "convertedProperties": {"calendarAddress": {"name": "calendar-address"}},
}


def new(**members):
    return event(version="2.0", **members)


def meeting(address=ADA, **members):
    people = {"a": {"calendarAddress": address, **members}}
    return new(organizerCalendarAddress=ORGANIZER, participants=people)


def ical(document, **options):
    return jsc.dumps(jsc.from_dict(document, on_problem=ignore), "ical", **options)


def named(text, names):
    return [line for line in lines(text) if re.match(f"({names})[;:]", line)]


def entries(text):
    result = json.loads(jsc.convert(text, to="jscalendar2", on_problem=ignore))
    assert errors(result) == []
    return untyped(result["entries"])


PEOPLE = "ATTENDEE|ORGANIZER"
STANDARD = [
    (meeting(), PEOPLE, [f"ATTENDEE:{ADA}", f"ORGANIZER:{ORGANIZER}"]),
    (meeting(ORGANIZER, name="Cy"), PEOPLE, [f"ORGANIZER;CN=Cy:{ORGANIZER}"]),
    (
        meeting(ORGANIZER, name="Cy", participationStatus="accepted"),
        PEOPLE,
        [f"ATTENDEE;CN=Cy;PARTSTAT=ACCEPTED:{ORGANIZER}", f"ORGANIZER;CN=Cy:{ORGANIZER}"],
    ),
    (meeting(roles={"owner": True}), "ATTENDEE", [f"ATTENDEE;ROLE=OWNER:{ADA}"]),
    (meeting(roles={"required": True}), "ATTENDEE", [f"ATTENDEE;ROLE=REQ-PARTICIPANT:{ADA}"]),
    (meeting(roles={"chair": True, "optional": True}), "ATTENDEE", [f"ATTENDEE;ROLE=CHAIR:{ADA}"]),
    (meeting(roles={"informational": True}), "ATTENDEE", [f"ATTENDEE;ROLE=NON-PARTICIPANT:{ADA}"]),
    (meeting(memberOf={BO: True}), "ATTENDEE", [f'ATTENDEE;MEMBER="{BO}":{ADA}']),
    (
        meeting(delegatedFrom={BO: True, ADA: True}),
        "ATTENDEE",
        [f'ATTENDEE;DELEGATED-FROM="{BO}","{ADA}":{ADA}'],
    ),
    (
        meeting(description="<b>Alto</b>", descriptionContentType="text/html"),
        "STYLED-DESCRIPTION|DESCRIPTION",
        [
            "STYLED-DESCRIPTION;VALUE=TEXT;FMTTYPE=text/html:<b>Alto</b>",
            "DESCRIPTION;DERIVED=TRUE:Alto",
        ],
    ),
    (meeting(percentComplete=40) | {"@type": "Task"}, "PERCENT-COMPLETE", ["PERCENT-COMPLETE:40"]),
    (new(links={"a": LINK}), "ATTACH|URL", ["ATTACH:https://example.com/a"]),
    (
        new(links={"a": LINK | {"rel": "icon", "display": {"thumbnail": True, "badge": True}}}),
        "IMAGE",
        ["IMAGE;VALUE=URI;DISPLAY=THUMBNAIL,BADGE:https://example.com/a"],
    ),
    (
        new(locations={"a": {"name": "Car park"}, "b": {"name": "Hall"}}, mainLocationId="b"),
        "LOCATION|NAME",
        ["LOCATION:Hall", "NAME:Car park"],
    ),
    (new(relatedTo={"x": {}}), "RELATED-TO", ["RELATED-TO;RELTYPE=PARENT:x"]),
    (
        new(**WEEKLY, recurrenceOverrides={SECOND: {"relatedTo": {"x": CHILD}}}),
        "RELATED-TO",
        ["RELATED-TO;RELTYPE=CHILD:x"],
    ),
    (
        new(**WEEKLY, relatedTo={"x": CHILD}, recurrenceOverrides={SECOND: {"relatedTo": None}}),
        "RELATED-TO",
        ["RELATED-TO;RELTYPE=CHILD:x"],
    ),
    (
        new(duration="P1DT2H", endTimeZone="Asia/Tokyo"),
        "DTEND|DURATION",
        ["DTEND;TZID=Asia/Tokyo:20260304T050000"],
    ),
]


def unordered(line):
    return sorted(re.split(r'[;:](?=(?:[^"]*"[^"]*")*[^"]*$)', line))


@pytest.mark.parametrize(("document", "names", "expected"), STANDARD)
def test_2_0_reaches_icalendar_as_standard_properties(document, names, expected):
    assert errors(document) == []
    text = ical(document, carriers=False, on_problem=ignore)
    assert list(map(unordered, named(text, names))) == list(map(unordered, expected))


@pytest.mark.parametrize("document", [document for document, *_ in STANDARD])
def test_2_0_comes_back_from_icalendar(document):
    (result,) = entries(ical(document, strict=True))
    result.pop("iCalendar", None)
    assert result | {"version": "2.0"} == untyped(document)


def test_without_carriers_what_is_written_is_not_reported_as_dropped():
    problems, document = [], meeting(roles={"required": True}, memberOf={BO: True})
    ical(document, carriers=False, on_problem=problems.append)
    assert [problem.pointer for problem in problems] == ["/participants/a"]


@pytest.mark.parametrize(
    ("document", "old", "member", "value"),
    [
        (meeting(), ADA, "calendarAddress", BO),
        (meeting(ORGANIZER), ORGANIZER, "calendarAddress", BO),
        (
            meeting(memberOf={"mailto:altos@example.com": True}),
            "mailto:altos@example.com",
            "memberOf",
            {BO: True},
        ),
    ],
)
def test_an_address_that_other_software_edits_wins(document, old, member, value):
    (result,) = entries("\r\n".join(lines(ical(document))).replace(old, BO))
    assert result["participants"]["a"][member] == value


def test_a_participant_who_answered_is_an_attendee_even_if_read_from_a_component():
    assert named(ical(meeting(iCalendar=AS_COMPONENT)), "ATTENDEE") == []
    (line,) = named(ical(meeting(iCalendar=AS_COMPONENT, expectReply=True)), "ATTENDEE")
    assert "RSVP=TRUE" in line


def test_an_organizer_who_attends_still_does_after_2_0():
    (result,) = entries(vcalendar(vevent(f"ORGANIZER:{ORGANIZER}", f"ATTENDEE:{ORGANIZER}")))
    assert [person["roles"] for person in result["participants"].values()] == [
        {"owner": True, "required": True}
    ]
    assert len(named(ical(result | {"@type": "Event", "version": "2.0"}), "ATTENDEE")) == 1


def series_with(*own):
    override = vevent("RECURRENCE-ID;TZID=Europe/Berlin:20260309T090000", *own)
    return vcalendar(vevent("RRULE:FREQ=WEEKLY"), override.replace("0302T", "0309T"))


def test_a_private_occurrence_makes_its_series_private():
    """2.3.7."""
    (result,) = entries(series_with("CLASS:PRIVATE", "SUMMARY:Doctor"))
    assert result["privacy"] == "private"
    assert result["recurrenceOverrides"] == {"2026-03-09T09:00:00": {"title": "Doctor"}}
    with pytest.raises(jsc.Error, match="same privacy"):
        jsc.convert(series_with("CLASS:PRIVATE"), to="jscalendar2", strict=True)


def test_the_relation_of_an_occurrence_is_an_override():
    """2.1.2."""
    (result,) = entries(series_with("RELATED-TO;RELTYPE=CHILD:x"))
    assert result["recurrenceOverrides"] == {"2026-03-09T09:00:00": {"relatedTo": {"x": CHILD}}}


@pytest.mark.parametrize(
    "members",
    [
        {"alerts": {"x": {"trigger": {"offset": "-PT5M"}}}},
        {"participants": {"x": {"name": "Ada"}}},
        {"links": {"x": LINK | {"rel": "icon", "display": {"badge": True, "graphic": True}}}},
        {"locations": {"x": {"name": "Hall"}}, "mainLocationId": "x"},
    ],
)
def test_jsprop_may_speak_2_0(members):
    """4.1.2."""
    given = [f'JSPROP;JSPTR="{name}":{json.dumps(value)}' for name, value in members.items()]
    text = vcalendar(vevent(*given))
    assert errors(jsc.loads(text, strict=True)) == []
    assert entries(text)[0].items() >= members.items()


@pytest.mark.parametrize(
    ("members", "path", "name"),
    [
        (meeting(), "participants/a/calendarAddress", "attendee"),
        (meeting(), "organizerCalendarAddress", "organizer"),
        (new(links={"a": LINK}), "links/a", "attach"),
        (new(title="A"), "title", "summary"),
    ],
)
@pytest.mark.parametrize("has_name", [True, False])
def test_the_parameters_that_another_writer_noted_return(members, path, name, has_name):
    """5.1.1."""
    note = {"parameters": {"x-a": "1"}} | ({"name": name} if has_name else {})
    problems, carrier = [], {"name": "vevent", "convertedProperties": {path: note}}
    text = ical(members | {"iCalendar": carrier}, on_problem=problems.append)
    assert "X-A=1" in named(text, name.upper())[0]
    assert len(problems) == (not has_name)


def test_a_link_without_a_relation_returns_to_the_property_that_it_came_from():
    carrier = {"name": "vevent", "convertedProperties": {"links/a/href": {"name": "attach"}}}
    assert named(ical(event(links={"a": LINK}, iCalendar=carrier)), "ATTACH")


def test_a_faulty_carried_property_is_set_aside_and_the_others_return():
    carrier = {
        "name": "vevent",
        "properties": [["location", {}, "unknown", []], ["comment", {}, "text", "Hi"]],
    }
    text = ical(new(iCalendar=carrier), on_problem=ignore)
    assert named(text, "LOCATION|COMMENT") == ["COMMENT:Hi"]
    assert "location" in named(text, "X-INVALID-CARRIER")[0]


def test_a_relation_of_no_kind_is_written_and_stays_so():
    text = ical(event(relatedTo={"x": {"@type": "Relation"}}), strict=True)
    assert named(text, "RELATED-TO") == ["RELATED-TO:x"]
    assert jsc.loads(text, jsc.Event).related_to["x"].relation == set()


def test_the_duration_that_a_server_gives_a_task_is_written():
    """2.3.18."""
    document = new(duration="PT1H") | {"@type": "Task"}
    text = ical(document, strict=True)
    assert named(text, "DURATION|DUE") == ["DURATION:PT1H"]
    assert "due" not in entries(text)[0]


TWO_PURPOSES = "IMAGE;VALUE=URI;DISPLAY=BADGE,THUMBNAIL;JSID=i:https://example.com/i"
PLACES = [component("VLOCATION", "UID:a", "NAME:A"), component("VLOCATION", "UID:b", "NAME:B")]
DELEGATING = f'ATTENDEE;JSID=a;DELEGATED-TO="{BO}":{ADA}'
START = "DTSTART:20270301T090000"


def entry(*properties):
    (result,) = entries(vcalendar(vevent(START, *properties)))
    return result


def override(of_series, own):
    series = vevent(START, "RRULE:FREQ=DAILY", *of_series)
    second = vevent("DTSTART:20270302T090000", "RECURRENCE-ID:20270302T090000", *own)
    (result,) = entries(vcalendar(series, second))
    return result["recurrenceOverrides"]["2027-03-02T09:00:00"]


def test_an_override_has_its_own_main_location():
    assert override(["LOCATION:B", *PLACES], ["LOCATION:A", *PLACES])["mainLocationId"] == "a"


def test_an_override_gains_and_loses_delegates_who_are_no_participants():
    plain = [f"ORGANIZER:{ORGANIZER}", f"ATTENDEE;JSID=a:{ADA}"]
    delegating = [plain[0], DELEGATING]
    assert override(plain, delegating) == {"participants/a/delegatedTo": {BO: True}}
    assert override(delegating, plain) == {"participants/a/delegatedTo": None}


def test_an_image_has_all_its_purposes_wherever_it_stands():
    place = entry(component("VLOCATION", "UID:a", TWO_PURPOSES))["locations"]["a"]
    group = json.loads(jsc.convert(vcalendar(TWO_PURPOSES, vevent(START)), "jscalendar2"))
    for holder in (place, group, override([], [TWO_PURPOSES])):
        assert holder["links"]["i"]["display"] == {"badge": True, "thumbnail": True}


def test_an_unknown_purpose_does_not_hide_a_known_one():
    links = entry(TWO_PURPOSES.replace("BADGE", "X-WALL"))["links"]
    assert links["i"]["display"] == {"thumbnail": True}


def test_a_delegate_who_is_removed_in_2_0_stays_removed():
    value = entry(f"ORGANIZER:{ORGANIZER}", DELEGATING) | {"@type": "Event", "version": "2.0"}
    assert BO in "".join(lines(ical(value)))
    del value["participants"]["a"]["delegatedTo"]
    assert BO not in "".join(lines(ical(value)))


def test_jsid_counts_on_any_of_the_properties_that_make_one_object():
    """2.1.3."""
    result = entry(
        *("LOCATION:Hall", "GEO;JSID=hall:1;2"),
        *(f"ORGANIZER;JSID=o:{ORGANIZER}", f"ATTENDEE:{ORGANIZER}", f"ATTENDEE:{ADA}"),
        component("PARTICIPANT", "UID:p", "JSID:a", f"CALENDAR-ADDRESS:{ADA}"),
    )
    assert (list(result["locations"]), list(result["participants"])) == (["hall"], ["o", "a"])


def test_a_note_that_names_attendee_does_not_uninvite():
    carrier = {
        "name": "participant",
        "convertedProperties": {"calendarAddress": {"name": "attendee"}},
    }
    assert len(named(ical(meeting(iCalendar=carrier)), "ATTENDEE")) == 1


def test_a_relation_may_have_the_type_uid_and_several_kinds():
    """RFC 9253, 9.1."""
    given = ["RELATED-TO;RELTYPE=CHILD;VALUE=UID:a", "RELATED-TO;RELTYPE=CHILD,NEXT:b"]
    assert entry(*given)["relatedTo"] == {
        "a": CHILD,
        "b": {"relation": {"child": True, "next": True}},
    }
    assert given[0] in lines(jsc.dumps(jsc.loads(vcalendar(vevent(START, *given))), "ical"))


def test_alerts_may_be_related_without_a_kind():
    alert = {"trigger": {"offset": "PT0S"}}
    text = ical(
        new(alerts={"a": alert, "b": alert | {"relatedTo": {"a": {}}}}),
        carriers=False,
        on_problem=ignore,
    )
    (first, _), (_, second) = entries(text)[0]["alerts"].items()
    assert list(second["relatedTo"]) == [first]


@pytest.mark.parametrize("rel", ["describedby", "about"])
def test_any_link_has_its_size(rel):
    """Table 27."""
    text = ical(new(links={"a": LINK | {"rel": rel, "size": 3}}))
    assert "SIZE=3" in named(text, "URL|LINK")[0] and not named(text, "JSPROP")


def test_plain_text_with_a_charset_is_a_description():
    value = new(description="x", descriptionContentType="text/plain; charset=utf-8")
    assert named(text := ical(value), "DESCRIPTION|STYLED-DESCRIPTION") == ["DESCRIPTION:x"]
    assert entries(text)[0]["descriptionContentType"] == value["descriptionContentType"]


@pytest.mark.parametrize("role", ["chair", "required", "informational", "example.com:cook"])
def test_jsprop_may_give_roles_to_an_attendee_without_any(role):
    roles = f'JSPROP;JSPTR="participants/a/roles":{{"{role}":true}}'
    result = entry(f"ORGANIZER:{ORGANIZER}", f"ATTENDEE;JSID=a:{ADA}", roles)
    assert result["participants"]["a"]["roles"] == {role: True}


def test_jsprop_may_state_the_version():
    stated = ['JSPROP;JSPTR=version:"2.0"', 'JSPROP;JSPTR="example.com:a":1']
    group = jsc.loads(vcalendar(*stated, vevent(START, *stated)), strict=True)
    assert group.extra == group.entries[0].extra == {"example.com:a": 1}


def test_an_override_alone_may_show_the_version():
    value = event(recurrenceOverrides={SECOND: {"participants": {"a": {"name": "Ada"}}}})
    assert "SUMMARY:Ada" in lines(ical(value))


def test_the_image_of_a_group_shows_the_version_of_its_entries():
    image = LINK | {"rel": "icon", "display": {"badge": True}}
    value = event(links={"a": LINK})
    group = {"@type": "Group", "uid": "g", "updated": value["updated"], "links": {"i": image}}
    assert len(named(ical(group | {"entries": [value]}), "ATTACH")) == 1
