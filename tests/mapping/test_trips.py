"""Generated documents keep their meaning on a trip through the other format."""

import gc
import itertools
import json

from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests import strategies
from tests.builders import component, errors, vcalendar, vevent, vtimezone
from tests.mapping.support import assert_strict, lines, occurrences, read, write

FEW = settings(max_examples=60)


def meaning(document):
    """An item and its first occurrences, less what a trip may add or spell otherwise."""

    def bare(value):
        if isinstance(value, dict) and "@type" in value:
            return {k: v if ":" in k else bare(v) for k, v in value.items() if k != "iCalendar"}
        return {k: bare(v) for k, v in value.items()} if isinstance(value, dict) else value

    if document["@type"] not in ("Event", "Task", "Group"):
        return document
    item = jsc.from_dict(bare(document))
    if isinstance(item, jsc.Group):
        item.entries = []
        return item
    keys = {key: "excluded" in patch for key, patch in item.recurrence_overrides.items()}
    found = [each.item for each in itertools.islice(jsc.Timeline(item), 6)]
    item.recurrence_overrides = {}
    return item, keys, [jsc.from_dict(bare(jsc.to_dict(each))) for each in found]


def without_patched_carriers(item):
    for patch in item.get("recurrenceOverrides", {}).values():
        patch.pop("iCalendar", None)
    return item


@FEW
@given(strategies.items)
def test_an_item_returns_from_icalendar(item):
    assert errors(item) == []
    group, messages = read(write(item))
    assert messages == []
    assert [meaning(without_patched_carriers(each)) for each in group["entries"]] == [meaning(item)]


@settings(FEW, max_examples=FEW.max_examples // 3)
@given(strategies.groups())
def test_a_group_returns_from_icalendar_with_its_entries_in_order(group):
    back, messages = read(write(group))
    assert messages == []
    assert meaning(back) == meaning(group)
    for got, wanted in zip(back["entries"], group["entries"], strict=True):
        if "prodId" not in wanted:
            got.pop("prodId", None)
        assert meaning(without_patched_carriers(got)) == meaning(wanted)


@settings(FEW, max_examples=FEW.max_examples // 2)
@given(strategies.items)
def test_without_carriers_the_caller_hears_of_each_member_that_is_lost(item):
    problems = []
    text = jsc.dumps(jsc.from_dict(item), "ical", carriers=False, on_problem=problems.append)
    assert_strict(text)
    names = {line.split(":")[0].split(";")[0] for line in lines(text)}
    assert not names & {"JSPROP", "JSID", "X-JSPATCH"}
    assert not any(";JSID=" in line for line in lines(text))
    (back,) = jsc.loads(text, on_problem=lambda problem: None).entries
    told = {problem.pointer.split("/")[1] for problem in problems}
    for member in {"title", "keywords", "privacy", "status", "localizations"} - told:
        assert getattr(back, member, None) == getattr(jsc.from_dict(item), member, None)
    assert ("example.com:extra" in item) == ("example.com:extra" in told)


times = st.builds(
    "{}{}".format,
    st.sampled_from([":", ";VALUE=DATE:", ";TZID=Europe/Berlin:", ";TZID=Isle:", ";TZID=Nowhere:"]),
    st.sampled_from(
        [
            *["20260328", "20260329", "20260328T023000", "20260329T023000", "20260330T000000"],
            *["20260329T013000Z", "20260404T230000Z", "20261231T235960Z", "soon"],
            *["00010101T000000", "99991231T235959Z"],
        ]
    ),
)
timed_lines = st.builds(
    "{}{}".format,
    st.sampled_from(
        [
            *["DTSTART", "DTEND", "DUE", "EXDATE", "RDATE", "RECURRENCE-ID", "DTSTAMP", "CREATED"],
            *["RECURRENCE-ID;RANGE=THISANDFUTURE", "COMPLETED", "LAST-MODIFIED"],
        ]
    ),
    times,
)
other_lines = st.sampled_from(
    r"""
    RRULE:FREQ=DAILY RRULE:FREQ=DAILY;COUNT=4;UNTIL=20260330 RRULE:FREQ=WEEKLY;BYDAY=1SA,SU
    RRULE:FREQ=MONTHLY;BYMONTHDAY=40 RRULE:FREQ=DAILY;BYHOUR=2,9;UNTIL=20260331T000000Z RRULE:
    RRULE:FREQ=YEARLY;RSCALE=HEBREW;BYMONTHDAY=31 EXRULE:FREQ=WEEKLY;BYDAY=SU
    RDATE;VALUE=PERIOD:20260401T100000Z/PT2H RDATE;VALUE=PERIOD:20260401T100000/20260301T100000
    DURATION:PT1H DURATION:-P1D DURATION:P1W2D DURATION:P999999999D DURATION:x SEQUENCE:2
    SEQUENCE:-1 PRIORITY:12 PRIORITY:high CLASS:PRIVATE CLASS:X-TEAM STATUS:COMPLETED
    STATUS:TENTATIVE SUMMARY:One SUMMARY;LANGUAGE=de:Eins SUMMARY;LANGUAGE=?:Two
    SUMMARY;VALUE=INTEGER:3 DESCRIPTION;ALTREP="cid:a":Plain LOCATION:Hall LOCATION: GEO:1.5;2
    GEO:95;0 STYLED-DESCRIPTION;VALUE=TEXT;FMTTYPE=text/html:<b>Bold</b> COLOR:sky
    CATEGORIES;X-A=1:a,b CONCEPT:nothing URL:www.example.com URL:? URL:https://example.com/é
    ATTACH;VALUE=BINARY;ENCODING=BASE64;FMTTYPE=bad:QUJD ATTACH;VALUE=FLOAT:1 CONTACT:Bo
    IMAGE;VALUE=URI;DISPLAY=X-BIG,BADGE:https://example.com/i LINK;VALUE=UID:x RESOURCES:Van,Map
    CONFERENCE;VALUE=URI;FEATURE=X-A,AUDIO:tel:1 ORGANIZER;CN=A:mailto:a@example.com ORGANIZER:Ann
    ORGANIZER;SENT-BY="mailto:s@example.com":mailto:b@example.com ATTENDEE:b@example.com
    ATTENDEE;CN=B;PARTSTAT=COMPLETED;ROLE=X-R;SCHEDULE-STATUS=2.0:MAILTO:a@example.com
    ATTENDEE;DELEGATED-TO="mailto:a@example.com","mailto:z@example.com";EMAIL=no:urn:x:1
    RELATED-TO;RELTYPE=SIBLING:s RELATED-TO;RELTYPE=DEPENDS-ON:d REQUEST-STATUS:2.0;Fine
    REQUEST-STATUS:x;y PERCENT-COMPLETE:40 COMMENT:Late X-ALT-DESC:<p> X-A;TZID=Asia/Tokyo:b
    JSPROP;JSPTR=priority:"x" JSPROP;JSPTR="a.b:c":[1] JSPROP;JSPTR=locations:7 JSPROP:{
    JSPROP;JSPTR=recurrenceOverrides:{"2026-04-02T00:00:00":{"title":1}} JSPROP;JSPTR=due:"x"
    JSPROP;JSPTR=timeZone:"/Isle" JSPROP;JSPTR=excluded:true JSPROP;JSPTR=recurrenceRules:[]
    X-MOZ-LASTACK:20260328T020000Z X-MOZ-LASTACK:99991231T235960Z X-MOZ-SNOOZE-TIME:20260329T000000Z
    X-MOZ-SNOOZE-TIME-99999999999999999:00010101T000000Z X-MOZ-SNOOZE-TIME-0:20260401T000000Z
    X-GOOGLE-CONFERENCE:tel:1 X-GOOGLE-CONFERENCE;VALUE=INTEGER:1 X-MICROSOFT-CDO-BUSYSTATUS:FREE
    X-ALT-DESC;FMTTYPE=text/html:<p>Boots STATUS:CANCELED X-MICROSOFT-CDO-ALLDAYEVENT:TRUE
    SHOW-WITHOUT-TIME;VALUE=BOOLEAN:TRUE ATTENDEE;ROLE=CHAIR,OWNER:mailto:c@example.com
    """.split()  # noqa: SIM905
)
inner_lines = st.sampled_from(
    r"""
    UID:p UID:a@b JSID:1 JSID:! ACTION:AUDIO ACTION:EMAIL ACTION:NONE TRIGGER:-PT5M TRIGGER:x
    TRIGGER;VALUE=DATE-TIME:20260301T000000 TRIGGER;RELATED=END:P1D REPEAT:2 DURATION:PT1M NAME:Hall
    RELATED-TO;RELTYPE=SNOOZE:p GEO:1;2 COORDINATES;VALUE=URI:geo:1,2 SUMMARY:Bee DESCRIPTION:Text
    CALENDAR-ADDRESS:mailto:a@example.com PARTICIPANT-TYPE:SPEAKER PARTICIPANT-TYPE:CONTACT
    URL:https://example.com/ JSPROP;JSPTR=size:-1 JSPROP;JSPTR=roles:{}
    PROXIMITY:ARRIVE X-MOZ-LASTACK:20260301T000000Z ACKNOWLEDGED:20260301T000000Z PERCENT-COMPLETE:5
    """.split()  # noqa: SIM905
)
parts = st.builds(
    lambda name, inner: component(name, *inner),
    st.sampled_from(["VALARM", "VLOCATION", "PARTICIPANT", "X-THING"]),
    st.lists(inner_lines, max_size=4),
)
components = st.builds(
    lambda name, uid, start, given, inner: component(name, uid, f"DTSTART{start}", *given, *inner),
    st.sampled_from(["VEVENT", "VEVENT", "VEVENT", "VTODO", "VJOURNAL"]),
    st.sampled_from(["UID:u", "UID:u", "UID:v", "X-NO:uid"]),
    times,
    st.lists(timed_lines | other_lines | other_lines, max_size=8),
    st.lists(parts, max_size=2),
)
messy_calendars = st.builds(
    lambda method, found: vcalendar(*method, *found, vtimezone("Isle", "+0130")),
    st.sampled_from([[], [], ["METHOD:PUBLISH"], ["METHOD:REPLY"]]),
    st.lists(components, min_size=1, max_size=3),
)


@settings(FEW, max_examples=FEW.max_examples * 2)
@given(messy_calendars)
def test_a_messy_calendar_becomes_valid_and_returns_strict_with_the_same_occurrences(text):
    group, _ = read(text)
    assert read(text)[0] == group
    written = jsc.dumps(jsc.loads(json.dumps(group)), "ical", strict=True)
    assert_strict(written)
    back, _ = read(written)
    assert sorted(occurrences(back, 8)) == sorted(occurrences(group, 8))
    for word in (
        "One",
        "Eins",
        "Two",
        "Hall",
        "Bold",
        "X-TEAM",
        "high",
        "Late",
        "Bee",
        "Van",
        "Boots",
    ):
        assert (word in text) == (word in "".join(lines(written)))


def test_loading_leaves_no_cycle_that_holds_the_parsed_text():
    text = vcalendar(*[vevent(uid=str(number)) for number in range(100)])
    jsc.loads(text)
    gc.collect()
    gc.disable()
    try:
        jsc.loads(text)
        assert gc.collect() < 100
    finally:
        gc.enable()
