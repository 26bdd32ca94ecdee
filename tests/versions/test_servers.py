"""JSON as JMAP servers and clients write it, with its gaps and faults."""

import json

import pytest

import jscalendar as jsc
from jscalendar._errors import ignore
from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._versions import to_version2, upgrade
from tests.builders import errors, group, rule, task, typed
from tests.versions.documents import OURS, SECOND, TIMED, V1, V2, event, load, times, untyped, write

ORGANIZER, ADA = "mailto:choir@example.com", "mailto:ada@example.com"
PDF = {"href": "https://example.com/a.pdf"}
OWNER = typed("Participant", calendarAddress=ADA, roles={"owner": True})
SNOOZE = {"trigger": {"offset": "PT0S"}, "relatedTo": {"a": {"relation": {"snooze": True}}}}


def as_version2(calendar, **options):
    return to_version2(jsc.to_dict(calendar), ignore, DEFAULT_LIMITS, **options)


@pytest.mark.parametrize(
    ("members", "pointer"),
    [
        ({"endTimeZone": "Asia/Tokyo"}, "/endTimeZone"),
        ({"mainLocationId": "a", "locations": {"a": {"name": "Hall"}}}, "/mainLocationId"),
        ({"participants": {"a": {"calendarAddress": ADA}}}, "/participants/a"),
        ({"participants": {"a": {"name": "Ada"}}}, "/participants/a"),
        ({"participants": {"a": OWNER | {"roles": {"required": True}}}}, "/participants/a"),
        ({"participants": {"a": OWNER | {"memberOf": {ORGANIZER: True}}}}, "/participants/a"),
        ({"links": {"a": PDF | {"display": {"badge": True}}}}, "/links/a/display"),
        ({"alerts": {"a": {"trigger": {"offset": "PT0S"}}, "b": SNOOZE}}, "/alerts/b/relatedTo"),
        (
            {"locations": {"a": {"links": {"b": PDF | {"display": {"badge": True}}}}}},
            "/locations/a/links/b/display",
        ),
        ({V1 + "requestStatus": "2.0;Success"}, f"/{V1}requestStatus"),
    ],
)
def test_2_0_is_recognised_by_its_members(members, pointer):
    assert load(event(**members)) == (load(event(**members, version="2.0"))[0], [pointer])


def test_a_partial_object_may_lack_its_version_without_a_report():
    value = {"id": "1", "recurrenceRule": {"frequency": "daily"}}
    loaded = jsc.from_dict(value, jsc.Event, partial=True, strict=True)
    assert jsc.to_dict(loaded) == typed("Event", id="1", recurrenceRules=[rule("daily")])


def test_a_series_recurs_when_a_server_mixes_the_versions():
    person = typed("Participant", sendTo={"imip": ADA}, roles={"attendee": True})
    mixed = event(recurrenceRule=rule(count=3), replyTo={"imip": ADA}, participants={"a": person})
    result, _ = load(mixed)
    assert len(times(result)) == 3
    assert result["participants"]["a"]["roles"] == {"attendee": True}


def test_one_entry_shows_the_version_of_its_group():
    result, pointers = load(group(event(links={"a": PDF}), event(uid="b", recurrenceRule=rule())))
    assert result["entries"][0]["links"]["a"]["rel"] == "enclosure"
    assert pointers == ["/entries/1/recurrenceRule"]


def test_an_entry_in_rfc_8984_keeps_its_meaning_beside_one_in_2_0():
    old = event(links={"a": typed("Link", **PDF)}, recurrenceRules=[rule()])
    assert load(group(old, event(uid="b", recurrenceRule=rule())))[0]["entries"][0] == old


@pytest.mark.parametrize(("format", "rel"), [("jscalendar2", "enclosure"), ("jscalendar", None)])
def test_the_format_settles_a_doubt(format, rel):
    value = event(links={"a": typed("Link", **PDF)})
    assert jsc.from_dict(value, format=format, strict=True).links["a"].rel == rel
    assert jsc.from_dict(group(value), format=format).entries[0].links["a"].rel == rel


def test_the_media_type_can_state_the_version():
    text = json.dumps(event(links={"a": typed("Link", **PDF)}))
    header = "application/jscalendar+json;type=event;version=2.0"
    assert jsc.loads(text, content_type=header, strict=True).links["a"].rel == "enclosure"


def test_a_stated_version_wins_over_the_format():
    value = event(version="2.0", recurrenceRule=rule())
    assert jsc.from_dict(value, format="jscalendar").recurrence_rules


def test_the_format_can_name_the_drafts():
    value = task(status="failed")
    assert upgrade(value, ignore, DEFAULT_LIMITS, format="jscalendar-draft")["progress"] == "failed"


@pytest.mark.parametrize(
    ("options", "duration"),
    [({}, "PT24H"), ({"partial": True}, "P1D"), ({"format": "jscalendar2"}, "P1D")],
)
def test_an_event_of_2016_stays_one_unless_the_caller_says_otherwise(options, duration):
    value = TIMED | {"duration": "P1D", "recurrenceRule": {"frequency": "daily"}}
    assert str(jsc.from_dict(value, jsc.Event, **options).duration) == duration


def test_a_partial_object_of_the_drafts_gains_no_time_of_update():
    loaded = jsc.from_dict(typed("jsevent", title="A"), partial=True, strict=True)
    assert jsc.to_dict(loaded) == typed("Event", title="A")


def test_null_in_2_0_is_absent():
    names = "recurrenceRule organizerCalendarAddress mainLocationId endTimeZone replyTo timeZones"
    value = event(version="2.0", **dict.fromkeys(names.split()))
    assert load(value) == (event(), [])


@pytest.mark.parametrize(
    ("alert", "trigger"),
    [
        ({"trigger": "-PT15M"}, typed("OffsetTrigger", offset="-PT15M")),
        (
            {"trigger": "P1D", "relativeTo": "end"},
            typed("OffsetTrigger", offset="P1D", relativeTo="end"),
        ),
        ({"trigger": SECOND + "Z"}, typed("AbsoluteTrigger", when=SECOND + "Z")),
    ],
)
@pytest.mark.parametrize("version", [{}, {"version": "2.0"}])
def test_a_bare_trigger_is_repaired_but_not_valid(alert, trigger, version):
    value = event(alerts={"a": typed("Alert", **alert)}, **version)
    wanted = event(alerts={"a": typed("Alert", trigger=trigger)})
    assert load(value) == (wanted, ["/alerts/a/trigger"])
    assert errors(value)
    with pytest.raises(jsc.Error, match=r"^/alerts/a/trigger: "):
        jsc.from_dict(value, strict=True)


@pytest.mark.parametrize(
    "patch",
    [
        {"alerts/a/trigger": "-PT1H"},
        {"alerts/a": typed("Alert", trigger="-PT1H")},
        {"alerts": {"a": typed("Alert", trigger="-PT1H")}},
    ],
)
def test_a_bare_trigger_in_an_override_is_repaired(patch):
    alerts = {"a": typed("Alert", trigger=typed("OffsetTrigger", offset="PT0S"))}
    result, pointers = load(group(event(alerts=alerts, recurrenceOverrides={SECOND: patch})))
    _, second = jsc.Timeline(jsc.from_dict(result))
    assert (str(second.item.alerts["a"].trigger.offset), len(pointers)) == ("-PT1H", 1)


def test_a_trigger_that_is_any_other_text_is_refused():
    with pytest.raises(jsc.Error, match=r"^/alerts/a/trigger: "):
        jsc.from_dict(event(alerts={"a": typed("Alert", trigger="soon")}))


@pytest.mark.parametrize("name", ["W. Europe Standard Time", "/example.org/2007/Europe/Berlin"])
def test_a_tzid_in_place_of_a_zone_is_repaired(name):
    assert load(event(timeZone=name)) == (event(timeZone="Europe/Berlin"), ["/timeZone"])


def test_a_zone_that_the_group_defines_is_not_repaired():
    change = typed("TimeZoneRule", start=SECOND, offsetFrom="+0500", offsetTo="+0500")
    zones = {"/Europe/Berlin": typed("TimeZone", tzId="Europe/Berlin", standard=[change])}
    value = group(event(timeZone="/Europe/Berlin"), timeZones=zones)
    assert load(value) == (value, [])


def test_an_event_that_a_client_ends_before_its_start_has_no_length():
    problems, value = [], {"start": SECOND, "duration": "-PT30M"}
    loaded = jsc.from_dict(value, jsc.Event, partial=True, on_problem=problems.append)
    assert jsc.to_dict(loaded) == typed(
        "Event", start=SECOND, duration="PT0S", **{OURS + "duration": "-PT30M"}
    )
    assert [problem.pointer for problem in problems] == ["/duration"]


FAULTY = [
    {"participants": {"a": {"calendarAddress": ADA, "participationStatus": "accepted"}}},
    {"organizerCalendarAddress": ADA},
    {"requestStatus": "2.0;Success"},
    {"status": "postponed"},
    {"color": "reddish"},
    {
        "organizerCalendarAddress": ORGANIZER,
        "participants": {"a": OWNER | {"roles": {"attendee": True}}},
    },
    {"links": {"a": {"href": "https://example.com/a b.pdf"}}},
    {"timeZone": "Customized Time Zone"},
    {"iCalendar": {"name": "vevent", "convertedProperties": {"start": {}}}},
    {"iCalendar": {"name": "vevent", "properties": [["x-a", {}, "text", "a"], ["x-b"]]}},
    {"iCalendar": {"properties": []}},
    {
        "organizerCalendarAddress": ADA,
        "participants": {"a": OWNER | {"scheduleAgent": "client", "percentComplete": 5}},
    },
]


@pytest.mark.parametrize("members", FAULTY)
def test_the_faults_of_a_server_are_not_written_but_its_patches_can_have_them(members):
    value = event(version="2.0", id="1", **members)
    assert errors(value)
    loaded = jsc.from_dict(value, on_problem=ignore)
    valid = as_version2(loaded)
    assert errors(valid) == []
    assert as_version2(jsc.from_dict(valid, strict=True)) == valid
    assert untyped(as_version2(loaded, as_read=True)) == untyped(value)


def test_delegates_that_a_server_names_by_id_are_understood():
    people = {
        "a": {"calendarAddress": ADA, "delegatedTo": {"b": True}},
        "b": OWNER | {"calendarAddress": ORGANIZER},
    }
    result, _ = load(event(organizerCalendarAddress=ORGANIZER, participants=people))
    assert result["participants"]["a"]["delegatedTo"] == {"b": True}
    assert write(result)[0]["participants"]["a"]["delegatedTo"] == {ORGANIZER: True}


def test_a_second_address_returns_unless_the_first_was_edited():
    person = OWNER | {"sendTo": {"imip": ORGANIZER}}
    value = event(replyTo={"imip": ORGANIZER}, participants={"a": person})
    result, _ = write(value)
    assert load(result)[0]["participants"]["a"]["sendTo"] == {"imip": ORGANIZER}
    result["participants"]["a"]["calendarAddress"] = "mailto:bo@example.com"
    assert load(result)[0]["participants"]["a"]["sendTo"] == {"imip": "mailto:bo@example.com"}


def test_a_value_that_2_0_does_not_allow_comes_back():
    value = event(status="example.com:a/b", **{"a_b:c": 1})
    result, problems = write(value)
    assert (result["status"], len(problems)) == (V1 + "example.com:a%2Fb", 2)
    assert jsc.to_dict(jsc.from_dict(result)) == value


def test_the_valid_part_of_a_faulty_carrier_stays_where_other_software_finds_it():
    carrier = {"name": "vevent", "properties": [["x-a", {}, "text", "a"], ["x-b"]]}
    result, _ = write(event(iCalendar=carrier))
    assert result["iCalendar"]["properties"] == [["x-a", {}, "text", "a"]]
    assert jsc.from_dict(result).icalendar == carrier


@pytest.mark.parametrize(
    "members", [{"participants": {"a": OWNER}}, {"organizerCalendarAddress": ORGANIZER}]
)
def test_a_partial_object_is_written_without_what_was_not_fetched(members):
    loaded = jsc.from_dict(members, jsc.Event, partial=True, format="jscalendar2")
    assert as_version2(loaded) == typed("Event", version="2.0", **members)


def shared_task(**members):
    done = {"calendarAddress": ADA, "participationStatus": "accepted", "progress": "completed"}
    people = {"a": done, "b": {"calendarAddress": ORGANIZER, "roles": {"owner": True}}}
    return task(version="2.0", organizerCalendarAddress=ORGANIZER, participants=people, **members)


def test_in_2_0_only_those_with_a_progress_count():
    loaded = jsc.from_dict(shared_task(due=SECOND))
    (occurrence,) = jsc.Timeline(loaded)
    assert jsc.progress_of(loaded) == occurrence.progress == "completed"
    assert "progress" not in as_version2(loaded)
    loaded.participants["a"].progress = "failed"
    assert jsc.progress_of(loaded) == "failed"


def test_a_task_that_is_open_in_rfc_8984_stays_open_in_2_0():
    old = load(shared_task())[0]
    del old[V2 + "progress"]
    assert jsc.progress_of(jsc.from_dict(old)) == "needs-action"
    assert jsc.progress_of(jsc.from_dict(write(old)[0])) == "needs-action"


def test_the_privacy_of_an_override_is_never_dropped():
    value = event(version="2.0", recurrenceOverrides={SECOND: {"privacy": "secret"}})
    loaded = jsc.from_dict(value, on_problem=ignore)
    assert len(list(jsc.Timeline(jsc.redact(loaded)))) == 1
    result = as_version2(loaded)
    assert (result["privacy"], result["recurrenceOverrides"]) == ("secret", {SECOND: {}})


@pytest.mark.parametrize("text", ["foo:bar", "a-b.example:c d", "bücher.example:a:b"])
def test_2_0_takes_these_vendor_names(text):
    assert jsc.validate(event(version="2.0", status=text, **{text: 1})) == []


@pytest.mark.parametrize("text", ["a.b:c/d", "a.b:c~", "a_b.org:c", "-a.org:c", "a..b:c", "a.b:"])
def test_2_0_refuses_these_vendor_names(text):
    assert errors(event(version="2.0", status=text))
    assert errors(event(version="2.0", **{text: 1}))


def test_2_0_refuses_a_type_that_differs_only_in_case():
    alerts = {"a": {"trigger": typed("offsetTrigger", offset="PT0S")}}
    found = errors(group(event(alerts=alerts), typed("event"), version="2.0"))
    assert sorted(message.partition(":")[0] for message in found) == [
        "/entries/0/alerts/a/trigger/@type",
        "/entries/1/@type",
    ]
