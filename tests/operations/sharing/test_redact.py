import copy
import json

import pytest

import jscalendar as jsc
from tests.builders import BERLIN, at, errors
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone
from tests.builders import rule_object as rule
from tests.timeline.results import starts

MARK = {"example.com:note": "HIDDEN"}


def carrier(name="vevent", **members):
    return {"name": name, "properties": [["x-note", {}, "unknown", "HIDDEN"]], **members}


def component(uid, privacy="PUBLIC", text="shown"):
    properties = [
        ["uid", {}, "text", uid],
        ["class", {}, "text", privacy],
        ["summary", {}, "text", text],
    ]
    return ["vjournal", properties, []]


def leaks(document):
    return "HIDDEN" in json.dumps(jsc.to_dict(document))


def test_a_public_item_is_copied_and_a_secret_one_is_gone():
    item = event(title="Open", extra=MARK)
    assert jsc.redact(item) == item
    assert jsc.redact(item) is not item
    assert jsc.redact(event(privacy="secret")) is None


@pytest.mark.parametrize("privacy", ["private", "example.com:team"])
def test_a_private_item_keeps_only_its_times(privacy):
    item = event(
        "2027-01-04T09:00",
        rule(count=3),
        uid="a",
        privacy=privacy,
        duration="PT1H",
        time_zone=BERLIN,
        title="HIDDEN",
        status="tentative",
        extra=MARK,
        icalendar=carrier(),
        excluded_recurrence_rules=[rule("weekly")],
        alerts={"a": jsc.alert_before(minutes=5)},
    )
    before, shared = copy.deepcopy(item), jsc.redact(item)
    assert set(jsc.to_dict(shared)) == {
        "@type",
        "uid",
        "updated",
        "privacy",
        "start",
        "duration",
        "timeZone",
        "recurrenceRules",
        "excludedRecurrenceRules",
    }
    assert (starts(shared), errors(shared), item) == (starts(item), [], before)


def test_a_private_task_keeps_its_due_time():
    task = jsc.Task(privacy="private", due=at("2027-01-04T09:00"), progress="failed")
    assert (jsc.redact(task).due, jsc.redact(task).progress) == (task.due, None)


def test_overrides_keep_only_what_changes_the_times():
    overrides = {
        "2027-01-05T09:00": {
            "title": "HIDDEN",
            "start": "2027-01-05T11:00:00",
            "privacy": "public",
        },
        "2027-01-06T09:00": {"excluded": True},
        "2027-02-01T09:00": {"iCalendar": carrier(), "timeZones/HIDDEN": {}, **MARK},
    }
    shared = jsc.redact(
        event("2027-01-04T09:00", rule(count=3), privacy="private", overrides=overrides)
    )
    assert list(shared.recurrence_overrides.values()) == [
        {"start": "2027-01-05T11:00:00"},
        {"excluded": True},
        {},
    ]


def marked_zone():
    zone = fixed_zone("+0100")
    zone.extra, zone.icalendar, zone.url = (
        dict(MARK),
        carrier("vtimezone"),
        "https://example.com/HIDDEN",
    )
    zone.standard[0].comments, zone.standard[0].extra = ["HIDDEN"], dict(MARK)
    return zone


@pytest.mark.parametrize("in_group", [False, True])
def test_nothing_survives_inside_rules_and_zones(in_group):
    weekly = rule("weekly", count=2, by_day=[jsc.NDay(day="mo", extra=MARK)], extra=MARK)
    item = event(
        "2027-01-04T09:00",
        weekly,
        privacy="private",
        time_zone="/z",
        locations={"l": jsc.Location(time_zone="/HIDDEN")},
    )
    document = jsc.Group(entries=[item]) if in_group else item
    document.time_zones = {"/z": marked_zone(), "/HIDDEN": fixed_zone("+0900")}
    shared = jsc.redact(document)
    assert (leaks(shared), errors(shared), starts(shared)) == (False, [], starts(document))


def test_an_override_that_asks_for_more_privacy_gets_it():
    overrides = {
        "2027-01-05T09:00": {"privacy": "private", "description": "HIDDEN", "duration": "PT1H"},
        "2027-01-06T09:00": {"privacy": "secret", "title": "HIDDEN"},
    }
    shared = jsc.redact(event("2027-01-04T09:00", rule(count=3), title="Open", overrides=overrides))
    assert [(o.title, o.end.hour) for o in jsc.Timeline(shared)] == [("Open", 9), ("", 10)]
    assert (leaks(shared), errors(shared)) == (False, [])


def test_a_group_shows_no_trace_of_a_secret_entry():
    secret = event(uid="HIDDEN", privacy="secret", time_zone="/HIDDEN")
    public = event(related_to={"HIDDEN": jsc.Relation()})
    notes = [
        jsc.UnknownEntry(type="Note", extra={"privacy": "private", **MARK}),
        jsc.UnknownEntry(type="Note"),
    ]
    group = jsc.Group(
        title="Team", entries=[secret, public, *notes], time_zones={"/HIDDEN": fixed_zone("+0100")}
    )
    shared = jsc.redact(group)
    assert (leaks(shared), errors(shared), shared.title) == (False, [], "Team")
    assert [type(entry) for entry in shared.entries] == [jsc.Event, jsc.UnknownEntry]


@pytest.mark.parametrize(("privacy", "count"), [("private", 2), ("secret", 0)])
def test_a_stand_alone_instance_is_as_private_as_its_series(privacy, count):
    instance = event(uid="a", recurrence_id=at("2027-01-04T09:00"), title="HIDDEN")
    series = event("2027-01-04T09:00", rule(), uid="a", privacy=privacy)
    shared = jsc.redact(jsc.Group(entries=[instance, series]))
    assert (leaks(shared), len(shared.entries)) == (False, count)


def test_the_series_does_not_fill_in_for_a_secret_stand_alone_instance():
    instance = event(uid="a", recurrence_id=at("2027-01-04T09:00"), privacy="secret")
    shared = jsc.redact(
        jsc.Group(entries=[instance, event("2027-01-04T09:00", rule(count=2), uid="a")])
    )
    assert starts(shared) == ["2027-01-05T09:00"]


def test_carried_components_are_dropped_unless_they_are_public():
    components = [
        component("j"),
        component("k", "CONFIDENTIAL", "HIDDEN"),
        component("a", text="HIDDEN"),
        ["x-wrap", [], [component("n", "private", "HIDDEN")]],
        ["vevent", ["HIDDEN"], []],
    ]
    older = {"name": "vevent", "components": [component("b", "PRIVATE", "HIDDEN")]}
    entries = [event(uid="a", privacy="private"), event(uid="b", icalendar=older)]
    shared = jsc.redact(
        jsc.Group(entries=entries, icalendar={"name": "vcalendar", "components": components})
    )
    assert (shared.icalendar["components"], leaks(shared)) == ([component("j")], False)


@pytest.mark.parametrize("carried", ["", "X-NOTE:open"])
@pytest.mark.parametrize(
    ("name", "titles"), [("PRIVATE", ["Open", ""]), ("CONFIDENTIAL", ["Open"])]
)
def test_the_class_of_one_occurrence_in_icalendar_is_honoured(carried, name, titles):
    text = f"""BEGIN:VCALENDAR VERSION:2.0 PRODID:test
        BEGIN:VEVENT UID:a DTSTAMP:20270101T000000Z DTSTART:20270104T090000Z
        RRULE:FREQ=DAILY;COUNT=2 SUMMARY:Open {carried} END:VEVENT
        BEGIN:VEVENT UID:a DTSTAMP:20270101T000000Z DTSTART:20270105T100000Z
        RECURRENCE-ID:20270105T090000Z CLASS:{name} SUMMARY:HIDDEN X-NOTE:HIDDEN END:VEVENT
        BEGIN:VJOURNAL UID:j DTSTAMP:20270101T000000Z CLASS:{name} SUMMARY:HIDDEN END:VJOURNAL
        END:VCALENDAR"""
    calendar = jsc.loads("\r\n".join(text.split()), on_problem=lambda problem: None)
    shared = jsc.redact(calendar)
    assert [occurrence.title for occurrence in jsc.Timeline(shared)] == titles
    assert (leaks(calendar), leaks(shared), errors(shared)) == (True, False, [])


def test_a_zone_that_only_a_hidden_vendors_member_names_is_removed():
    hidden = event(privacy="private", extra={"example.com:home": "/clinic"})
    group = jsc.Group(entries=[hidden], time_zones={"/clinic": fixed_zone("+0100")})
    assert (errors(group), jsc.redact(group).time_zones) == ([], {})


def test_a_secret_occurrence_is_excluded_on_the_clock_of_its_series():
    series = event("2027-01-04T09:00", rule(count=2), uid="a", time_zone="Europe/Berlin")
    secret = event(
        uid="a",
        privacy="secret",
        recurrence_id=at("2027-01-05T08:00"),
        recurrence_id_time_zone="Etc/UTC",
    )
    shared = jsc.redact(jsc.Group(entries=[series, secret]))
    assert [o.recurrence_id for o in jsc.Timeline(shared)] == [at("2027-01-04T09:00")]


def test_public_carried_components_all_stay():
    group = jsc.Group(entries=[], icalendar=carrier("vcalendar", components=[component("a")]))
    assert jsc.redact(group) == group


def test_the_listed_changes_of_a_private_items_zone_keep_only_their_times():
    zone = fixed_zone("+0100")
    zone.standard[0].recurrence_overrides = {at("1980-01-01"): {"example.com:note": "x"}}
    shared = jsc.redact(event(privacy="private", time_zone="/a", time_zones={"/a": zone}))
    assert shared.time_zones["/a"].standard[0].recurrence_overrides == {at("1980-01-01"): {}}
