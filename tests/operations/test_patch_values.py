"""A patch takes Python's values, reports a slip in a name, and keeps the application's class."""

from datetime import UTC, date, datetime, timedelta, timezone
from types import MappingProxyType
from zoneinfo import ZoneInfo

import attrs
import pytest

import jscalendar as jsc
from tests.builders import (
    alert,
    at,
    event,
    event_object,
    fixed_zone_object,
    floating_event,
    location,
    rule,
    rule_object,
    utc,
)

SECOND = "2026-03-03T09:00:00"
TOKYO = ZoneInfo("Asia/Tokyo")
SERIES = event(
    recurrenceRules=[rule()],
    recurrenceOverrides={SECOND: {"timeZone": "Asia/Tokyo"}},
    alerts={"a": alert()},
    locations={"a": location()},
)


@pytest.mark.parametrize("form", [dict, jsc.from_dict])
@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ({"start": at("2026-07-01T10:00")}, {"start": "2026-07-01T10:00:00"}),
        ({"start": date(2026, 7, 1)}, {"start": "2026-07-01T00:00:00"}),
        ({"start": utc("2026-07-01T10:00")}, {"start": "2026-07-01T12:00:00"}),
        (
            {"start": utc("2026-07-01T10:00"), "timeZone": TOKYO},
            {"start": "2026-07-01T19:00:00", "timeZone": "Asia/Tokyo"},
        ),
        ({"timeZone": UTC}, {"timeZone": "Etc/UTC"}),
        ({"updated": datetime(2026, 7, 1, 9, tzinfo=TOKYO)}, {"updated": "2026-07-01T00:00:00Z"}),
        ({"duration": timedelta(minutes=90)}, {"duration": "PT1H30M"}),
        ({"duration": jsc.Duration("P1D")}, {"duration": "P1D"}),
        ({"alerts/a/trigger/offset": -timedelta(hours=1)}, {"alerts/a/trigger/offset": "-PT1H"}),
        ({"keywords": {"b", "a"}}, {"keywords": {"a": True, "b": True}}),
        ({"status": jsc.EventStatus.TENTATIVE}, {"status": "tentative"}),
        ({"locations/b": jsc.Location(name="Hall")}, {"locations/b": location()}),
        ({"locations": {"b": jsc.Location(name="Hall")}}, {"locations": {"b": location()}}),
        ({"recurrenceRules": (rule_object("weekly"),)}, {"recurrenceRules": [rule("weekly")]}),
        (
            {"recurrenceRules": [rule(until=utc("2026-07-01T10:00"))]},
            {"recurrenceRules": [rule(until="2026-07-01T12:00:00")]},
        ),
        (
            {f"recurrenceOverrides/{SECOND}/start": utc("2026-03-03T10:00")},
            {f"recurrenceOverrides/{SECOND}/start": "2026-03-03T19:00:00"},
        ),
        (
            {"recurrenceOverrides": {at(SECOND): {"alerts/a/acknowledged": utc("2026-03-03")}}},
            {"recurrenceOverrides": {SECOND: {"alerts/a/acknowledged": "2026-03-03T00:00:00Z"}}},
        ),
    ],
)
def test_a_python_value_stands_for_its_json(form, given, meant):
    item = form(SERIES)
    assert jsc.apply_patch(item, MappingProxyType(given)) == jsc.apply_patch(item, meant)


@pytest.mark.parametrize(
    ("item", "patch", "pointer", "words"),
    [
        (floating_event(), {"start": utc("2026-07-01")}, "/start", "floating"),
        (event(), {"start": utc("2026-07-01"), "timeZone": None}, "/start", "floating"),
        (event(), {"start": utc("2026-10-25T01:30")}, "/start", "repeated hour"),
        (event(), {"start": utc("9999-12-31T23:59")}, "/start", "outside the years"),
        (event(), {"updated": at("2026-07-01")}, "/updated", "naive"),
        (event(), {"duration": -timedelta(hours=1)}, "/duration", "negative"),
        (event(), {"title": at("2026-07-01")}, "/title", "not JSON"),
        (event(), {"timeZone": timezone(timedelta(minutes=7))}, "/timeZone", "not JSON"),
        (event(), {"locations": {"a": jsc.Link(href="a:b")}}, "/locations/a/@type", "Location"),
    ],
)
def test_a_value_that_cannot_be_meant_is_refused(item, patch, pointer, words):
    with pytest.raises(jsc.PatchError, match=words) as caught:
        jsc.apply_patch(item, patch)
    assert caught.value.pointer == pointer


def test_an_occurrence_moves_by_its_own_aware_start_in_a_custom_zone():
    zones = {"/Own": fixed_zone_object("+0545")}
    series = event_object("2027-01-04T09:00", rule_object(), time_zone="/Own", time_zones=zones)
    first = next(iter(jsc.Timeline(series)))
    changes = {"start": first.start.astimezone(UTC) + timedelta(hours=1)}
    moved = jsc.change_occurrence(series, first, changes)
    assert list(moved.recurrence_overrides.values()) == [{"start": "2027-01-04T10:00:00"}]


@pytest.mark.parametrize(
    ("patch", "format", "pointer", "meant"),
    [
        ({"titel": "a"}, None, "/titel", "title"),
        ({"locations/a/nam": "a"}, None, "/locations~1a~1nam", "name"),
        ({"locations/b": location(timezone="UTC")}, None, "/locations~1b/timezone", "timeZone"),
        ({"titel": "a"}, "jscalendar2", "/titel", "title"),
        ({"recurrenceRule/cont": 2}, "jscalendar2", "/recurrenceRule~1cont", "count"),
        ({"recurrenceRule/cont": 2}, "jscalendar-draft", "/recurrenceRule~1cont", "count"),
        ({"recurrenceRules": [rule()]}, "jscalendar-draft", "/recurrenceRules", "recurrenceRule"),
    ],
)
def test_a_misspelt_name_is_reported_once_and_refused_if_strict(patch, format, pointer, meant):
    item, problems = jsc.from_dict(SERIES), []
    jsc.apply_patch(item, patch, format=format, on_problem=problems.append)
    assert [(p.pointer, p.message.partition("; ")[2]) for p in problems] == [
        (pointer, f'did you mean "{meant}"?')
    ]
    with pytest.raises(jsc.PatchError, match=meant):
        jsc.apply_patch(item, patch, format=format, strict=True)


@pytest.mark.parametrize(
    "patch", [{"example.com:mood": 1}, {"mood": None}, {"mood": "fair"}, {"calendarIds": {}}]
)
def test_a_name_that_is_a_vendors_a_servers_or_already_there_is_no_slip(patch):
    assert jsc.apply_patch(event(mood="good"), patch, strict=True) != event(mood="good")


class Lesson(jsc.Event):
    pass


@attrs.define(kw_only=True)
class Exam(jsc.Event):
    room: int


@pytest.mark.parametrize(
    "edit",
    [
        lambda item: jsc.apply_patch(item, {"title": "a"}),
        lambda item: jsc.apply_patch(item, {"title": "a"}, format="jscalendar2"),
        lambda item: jsc.localize(item, "de"),
        lambda item: jsc.localize(jsc.Group(entries=[item]), "de").entries[0],
        lambda item: jsc.apply_patch(jsc.Group(entries=[item]), {"title": "a"}).entries[0],
        lambda item: jsc.cancel_occurrence(item, at(SECOND)),
        lambda item: jsc.split_series(item, at(SECOND))[1],
    ],
)
def test_an_edit_keeps_a_subclass_and_what_it_adds(edit):
    fields = {"start": at("2026-03-02T09:00"), "recurrence_rules": [rule_object()]}
    lesson, exam = Lesson(**fields), Exam(room=7, **fields)
    lesson.teacher = "Ada"
    assert (type(edit(lesson)), edit(lesson).teacher) == (Lesson, "Ada")
    assert (type(edit(exam)), edit(exam).room) == (Exam, 7)
    assert edit(lesson).recurrence_rules is not lesson.recurrence_rules


def test_a_redacted_copy_has_nothing_of_a_subclass():
    exam = Exam(start=at(SECOND), room=7, privacy="private")
    assert type(jsc.redact(exam)) is jsc.Event


def test_a_subclass_of_event_gives_way_when_a_patch_makes_a_task():
    assert type(jsc.apply_patch(Lesson(start=at(SECOND)), {"@type": "Task"})) is jsc.Task


def test_an_aware_time_is_put_on_the_clock_that_the_same_patch_names():
    noon, key = datetime.fromisoformat("2026-03-03T12:00Z"), "2026-03-03T09:00:00"
    lone = jsc.apply_patch(event(), {"recurrenceId": noon, "recurrenceIdTimeZone": "Asia/Tokyo"})
    assert lone["recurrenceId"] == "2026-03-03T21:00:00"
    override = f"recurrenceOverrides/{key}"
    patch = {f"{override}/start": noon, f"{override}/timeZone": "Asia/Tokyo"}
    series = jsc.apply_patch(event(recurrenceOverrides={key: {}}), patch)
    assert series["recurrenceOverrides"][key]["start"] == "2026-03-03T21:00:00"
