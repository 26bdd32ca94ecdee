"""What one format has no form for returns from it, unless it was edited on the way."""

import pytest

import jscalendar as jsc
from tests.builders import STAMP, component, event, vcalendar, vevent
from tests.mapping.support import entry, lines, read, write

EARLIER = "LAST-MODIFIED:20250101T000000Z"


def group_of(*entries):
    return {"@type": "Group", "uid": "g", "updated": STAMP, "entries": list(entries)}


def test_unknown_properties_parameters_and_components_return():
    given = [
        "X-A;X-B=1:a\\,b;c",
        "SUMMARY;X-C=d:T",
        "COMMENT:Hi",
        "BEGIN:X-D",
        "UID:x",
        "END:X-D",
    ]
    found = entry(vevent(*given))
    assert found["iCalendar"] == {
        "@type": "ICalComponent",
        "name": "vevent",
        "convertedProperties": {
            "title": {"@type": "ICalProperty", "name": "summary", "parameters": {"x-c": "d"}}
        },
        "properties": [
            ["x-a", {"x-b": "1"}, "unknown", "a\\,b;c"],
            ["comment", {}, "text", "Hi"],
        ],
        "components": [["x-d", [["uid", {}, "text", "x"]], []]],
    }
    assert set(given) <= set(lines(write(found)))


def test_journals_and_free_busy_return():
    journal = component("VJOURNAL", "UID:j", "SUMMARY:Diary")
    busy = component("VFREEBUSY", "UID:f", "FREEBUSY:20260302T090000Z/PT1H")
    text = write(read(journal, busy)[0])
    assert journal in text
    assert busy in text


def test_the_time_of_an_export_is_kept_once_and_its_events_carry_nothing():
    group, _ = read("METHOD:PUBLISH", vevent(EARLIER), vevent(EARLIER, uid="v"))
    assert group["updated"] == STAMP
    assert [(each["updated"], "iCalendar" in each) for each in group["entries"]] == [
        ("2025-01-01T00:00:00Z", False)
    ] * 2
    written = lines(write(group))
    assert (written.count("DTSTAMP:20260105T080000Z"), written.count(EARLIER)) == (2, 2)


def test_two_different_stamps_return_until_updated_is_edited():
    found = entry(vevent(EARLIER))
    assert found["updated"] == STAMP
    assert EARLIER in lines(write(found))
    assert "LAST-MODIFIED:20270101T000000Z" in lines(
        write({**found, "updated": "2027-01-01T00:00:00Z"})
    )


@pytest.mark.parametrize(
    ("given", "edit", "gone"),
    [
        (["PRIORITY:12"], {"priority": 1}, "PRIORITY:12"),
        (["CLASS:X-TEAM"], {"privacy": "public"}, "X-TEAM"),
        (["DESCRIPTION:Old", "X-ALT-DESC;FMTTYPE=text/html:<p>Old"], {"description": "New"}, "Old"),
        (['DESCRIPTION;ALTREP="data:text/html,Old":Old'], {"description": "New"}, "Old"),
        (
            ["LOCATION:Old", "X-APPLE-STRUCTURED-LOCATION;X-TITLE=Old:geo:1,2"],
            {"locations": {}},
            "Old",
        ),
        (["X-MICROSOFT-CDO-BUSYSTATUS:BUSY"], {"freeBusyStatus": "free"}, "BUSY"),
        (["ATTENDEE;X-A=Old:mailto:a@example.com"], {"participants": {}}, "Old"),
    ],
)
def test_an_edit_wins_over_carried_icalendar(given, edit, gone):
    (found,) = read(vevent(*given))[0]["entries"]
    assert gone in write(found)
    assert gone not in write({**found, **edit})


def test_an_audio_alarm_stays_one_until_its_action_is_set():
    found = entry(vevent(component("VALARM", "ACTION:AUDIO", "TRIGGER:-PT5M")))
    assert "ACTION:AUDIO" in write(found)
    found["alerts"]["1"]["action"] = "display"
    assert "AUDIO" not in write(found)


def test_a_carried_tzid_cannot_move_a_floating_start():
    note = {"name": "dtstart", "parameters": {"tzid": "Asia/Tokyo"}}
    carrier = {"name": "vevent", "convertedProperties": {"start": note}}
    assert "DTSTART:20260302T090000" in lines(write(event(timeZone=None, iCalendar=carrier)))


@pytest.mark.parametrize(
    ("members", "old", "new", "wanted"),
    [
        (
            {"status": "example.com:draft"},
            "END:VEVENT",
            "STATUS:CANCELLED\r\nEND:VEVENT",
            "cancelled",
        ),
        ({"title": "a\x07b"}, "SUMMARY:ab", "SUMMARY:New", "New"),
    ],
)
def test_an_edit_in_icalendar_wins_over_carried_json(members, old, new, wanted):
    text = write(event(**members))
    assert entry(text) == event(**members)
    group, messages = read(text.replace(old, new))
    assert group["entries"][0][next(iter(members))] == wanted
    assert messages[0].endswith("the change wins")


def test_an_edit_drops_a_fraction_that_no_longer_fits():
    text = write(event(start="2026-03-02T09:00:00.5", timeZone=None))
    assert (
        entry(text.replace(":20260302T090000", ":20260302T100000"))["start"]
        == "2026-03-02T10:00:00"
    )


@pytest.mark.parametrize(
    "line",
    [
        'JSPROP;JSPTR=priority:"high"',
        'JSPROP;JSPTR=alerts:{"a":1}',
        'JSPROP;JSPTR="example.com:n":99999999999999999999',
        "JSPROP;JSPTR=iCalendar:{}",
        "JSPROP;JSPTR=a~b:1",
        "JSPROP;JSPTR=a:{",
        "JSPROP:1",
    ],
)
def test_a_jsprop_that_would_make_the_item_invalid_is_set_aside_alone(line):
    group, messages = read(vevent(line, "JSPROP;JSPTR=useDefaultAlerts:true"))
    assert group["entries"][0]["useDefaultAlerts"]
    assert len(messages) == 1
    assert "BEGIN:X-SET-ASIDE" in lines(write(group))


def test_an_entry_of_an_unknown_type_returns_to_its_place():
    note = {"@type": "example.com:Note", "text": "a,b"}
    group = group_of(note, event(), note, note, event(uid="v"))
    assert read(write(group))[0] == group


def test_entries_with_different_methods_go_into_different_calendars():
    group = group_of(event(method="request"), event(uid="v", method="cancel"))
    assert write(group).count("BEGIN:VCALENDAR") == 2
    assert read(write(group))[0] == group


def test_a_new_event_joins_a_published_calendar():
    assert write(group_of(event(method="publish"), event(uid="v"))).count("BEGIN:VCALENDAR") == 1


def test_reading_without_carriers_names_each_thing_that_is_dropped():
    problems = []
    text = vcalendar(vevent("X-A:1", "SUMMARY;X-B=2:T"), component("VJOURNAL"))
    assert "iCalendar" not in jsc.dumps(jsc.loads(text, carriers=False, on_problem=problems.append))
    assert [(problem.line, problem.message.split(",")[0]) for problem in problems] == [
        (7, "dropping the property X-A"),
        (3, "dropping X-B of SUMMARY"),
        (10, "dropping the component VJOURNAL"),
    ]


def test_writing_without_carriers_names_each_thing_that_is_dropped():
    place = {"@type": "Location", "name": "Hall", "example.com:floor": 2}
    group = group_of(event(locations={"hall": place}, localizations={"de": {"title": "T"}}))
    problems = []
    text = jsc.dumps(jsc.from_dict(group), "ical", carriers=False, on_problem=problems.append)
    assert "LOCATION:Hall" in lines(text)
    assert sorted(problem.pointer for problem in problems) == [
        "/entries/0/localizations",
        "/entries/0/locations/hall",
        "/entries/0/locations/hall/example.com:floor",
    ]


@pytest.mark.parametrize(
    "carrier",
    [
        {"properties": [["x-a\r\nx-b", {}, "text", ""]]},
        {"properties": [["end", {}, "unknown", "VEVENT"]]},
        {"properties": [["x-a", {"b:c": "d"}, "text", ""]]},
        {"properties": 5},
        {"components": [["vcalendar", [], []]]},
        {"convertedProperties": {"start": {"name": "dtstart", "parameters": {"a\nb": "c"}}}},
        {"convertedProperties": {"start": []}},
    ],
)
def test_carried_data_that_is_not_jcal_is_reported_with_its_place(carrier):
    problems = []
    calendar = jsc.from_dict(group_of(event(iCalendar={"name": "vevent", **carrier})))
    text = jsc.dumps(calendar, format="ical", on_problem=problems.append)
    assert [problem.pointer[:20] for problem in problems] == ["/entries/0/iCalendar"]
    assert len(jsc.loads(text, strict=True).entries) == 1
    with pytest.raises(jsc.Error, match=r"^/entries/0/iCalendar"):
        jsc.dumps(calendar, format="ical", strict=True)


def test_no_text_can_become_a_line():
    evil = 'a"b;c:d\r\nX-EVIL:1'
    person = {"@type": "Participant", "roles": {"attendee": True}, "name": evil}
    person["calendarAddress"] = "mailto:a@example.com"
    document = event(title=evil, keywords={evil: True}, participants={"p": person})
    document["example.com:a"] = {evil: evil}
    assert not any(line.startswith("X-EVIL") for line in lines(write(document)))
    assert entry(write(document)) == document


@pytest.mark.parametrize(
    ("old", "new", "description", "media_type"),
    [
        ("TRUE:Tea", "TRUE:Coffee", "Coffee", None),
        (";DERIVED=TRUE:Tea", ":Coffee", "Coffee", None),
        (";DERIVED=TRUE:Tea", ":Tea ", "<b>Tea</b>", "text/html"),
        ("<b>Tea</b>", "<i>Milk</i>", "<i>Milk</i>", "text/html"),
    ],
)
def test_the_description_that_other_software_edited_wins(old, new, description, media_type):
    text = write(event(description="<b>Tea</b>", descriptionContentType="text/html"))
    (found,) = read(text.replace("\r\n ", "").replace(old, new))[0]["entries"]
    assert (found["description"], found.get("descriptionContentType")) == (description, media_type)
    assert entry(write(found))["description"] == description
