"""What JMAP servers send: nulls, no "@type", and only the members that were asked for."""

import copy
import json
import pickle
from datetime import UTC, date, datetime

import attrs
import pytest

import jscalendar as jsc

DAILY = [{"@type": "RecurrenceRule", "frequency": "daily"}]
EVENT = {
    "@type": "Event",
    "uid": "a",
    "updated": "2027-01-01T08:00:00Z",
    "start": "2027-03-01T09:00:00",
    "title": "Review",
    "recurrenceRules": DAILY,
}
SERVER_SET = {
    "id": "x1",
    "baseEventId": "x0",
    "isOrigin": True,
    "utcStart": "2027-03-01T09:00:00Z",
    "utcEnd": "2027-03-01T09:00:00Z",
}
THIRD = datetime(2027, 3, 3, 9)


def without(*names, value=EVENT):
    return {name: member for name, member in value.items() if name not in names}


def partial(*names):
    return jsc.from_dict(without(*names), jsc.Event, partial=True)


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ({"description": None, "links": None, "duration": None, "keywords": None}, {}),
        ({"keywords": {"a": True, "b": None}}, {"keywords": {"a": True}}),
        (
            {"locations": {"a": {"@type": "Location", "name": "Hall", "links": None}, "b": None}},
            {"locations": {"a": {"@type": "Location", "name": "Hall"}}},
        ),
        ({"recurrenceRules": [DAILY[0] | {"count": None, "byDay": None}]}, {}),
    ],
)
def test_null_is_an_absent_member(given, read):
    assert jsc.to_dict(jsc.from_dict(EVENT | given, strict=True)) == EVENT | read
    assert [problem for problem in jsc.validate(EVENT | given) if problem.severity == "error"]


def test_null_stays_where_it_has_a_meaning():
    overrides = {"2027-03-02T09:00:00": {"title": None}}
    value = EVENT | {"timeZone": None, "example.com:a": None, "recurrenceOverrides": overrides}
    assert jsc.to_dict(jsc.from_dict(value)) == value


def test_null_is_absent_within_the_value_of_an_override():
    place = {"@type": "Location", "name": "Hall"}
    patch = {"locations": {"a": place | {"links": None}, "b": None}, "title": None}
    event = jsc.from_dict(EVENT | {"recurrenceOverrides": {"2027-03-02T09:00:00": patch}})
    assert list(event.recurrence_overrides.values()) == [{"locations": {"a": place}, "title": None}]
    assert jsc.validate(event) == []


def test_null_in_place_of_an_override_is_reported():
    with pytest.warns(jsc.ProblemWarning, match="/recurrenceOverrides/2027-03-02T09:00:00: null"):
        jsc.from_dict(EVENT | {"recurrenceOverrides": {"2027-03-02T09:00:00": None}})


def test_null_does_not_stand_in_for_a_required_member():
    with pytest.raises(jsc.Error, match='"start" is missing'):
        jsc.from_dict(EVENT | {"start": None})


def test_evolve_keeps_an_explicit_null():
    value = without("recurrenceRules") | {"timeZone": "Europe/Berlin"}
    value |= {"recurrenceId": "2027-03-01T09:00:00", "recurrenceIdTimeZone": None}
    assert jsc.to_dict(attrs.evolve(jsc.from_dict(value))) == value


@pytest.mark.parametrize("cls", [jsc.Event, jsc.Task])
@pytest.mark.parametrize("value", [without("@type"), EVENT | {"@type": None}])
def test_a_missing_type_is_the_class_that_the_caller_names(cls, value):
    for item in (jsc.from_dict(value, cls), jsc.loads(json.dumps(value), cls)):
        assert jsc.to_dict(item) == EVENT | {"@type": cls.__name__}


def test_jsevent_is_read_as_such_unless_the_caller_says_otherwise():
    value = without("@type", "recurrenceRules") | {"isAllDay": True}
    assert jsc.from_dict(value, jsc.Event, on_problem=lambda problem: None).show_without_time
    for options in ({"partial": True}, {"format": "jscalendar"}):
        assert jsc.from_dict(value, jsc.Event, **options).extra == {"isAllDay": True}
        with pytest.raises(jsc.Error, match='"@type" is missing'):
            jsc.from_dict(value, **options)


def test_the_format_settles_a_doubt():
    value = without("@type", "recurrenceRules") | {"recurrenceRule": {"frequency": "daily"}}
    assert jsc.to_dict(jsc.from_dict(value, jsc.Event, format="jscalendar2")) == EVENT


@pytest.mark.parametrize(("written", "named"), [("ical", "jscalendar"), ("jscalendar", "jcal")])
def test_content_of_another_format_than_the_named_one_is_an_error(written, named):
    text = jsc.dumps(jsc.from_dict(EVENT), written)
    assert jsc.loads(text, jsc.Event, format=written).title == "Review"
    with pytest.raises(jsc.Error, match=f'not "{named}"'):
        jsc.loads(text, format=named)


@pytest.mark.parametrize(
    "clone",
    [
        copy.copy,
        copy.deepcopy,
        attrs.evolve,
        lambda item: pickle.loads(pickle.dumps(item)),
        lambda item: jsc.apply_patch(item, {}),
        lambda item: jsc.localize(item, "de"),
        lambda item: jsc.loads(jsc.dumps(item), partial=True),
        lambda item: jsc.loads(jsc.dumps(item, "jscalendar-draft"), partial=True),
        lambda item: jsc.loads(jsc.dumps(item, "jscalendar2"), partial=True),
    ],
)
@pytest.mark.parametrize(
    "value",
    [
        {"@type": "Event", "id": "x1", "title": "Review"},
        {"@type": "Task", "title": "Fees"},
        {"@type": "Group", "title": "Club"},
        {"@type": "Group", "entries": [without("updated"), without("uid", "start")]},
    ],
)
def test_a_partial_object_gains_nothing(value, clone):
    item = jsc.from_dict(value, partial=True)
    assert (clone(item), jsc.to_dict(clone(item))) == (item, value)


def test_an_array_of_partial_events_is_a_group():
    with pytest.warns(jsc.ProblemWarning, match="an array"):
        group = jsc.from_dict([without("uid", "updated")], partial=True)
    assert jsc.to_dict(group) == {"@type": "Group", "entries": [without("uid", "updated")]}


def test_a_part_may_be_partial_on_its_own_but_not_within_an_item():
    assert jsc.from_dict({"name": "Ada"}, jsc.Participant, partial=True).name == "Ada"
    with pytest.raises(jsc.Error, match='/links/a: "href" is missing'):
        jsc.from_dict(EVENT | {"links": {"a": {"@type": "Link"}}}, partial=True)


def test_a_patch_can_complete_a_partial_object_but_not_take_more_away():
    item = partial("updated", "start")
    patched = jsc.apply_patch(item, {"start": "2027-03-01T09:00:00"})
    assert jsc.diff(item, patched) == {"start": "2027-03-01T09:00:00"}
    with pytest.raises(jsc.PatchError):
        jsc.apply_patch(item, {"uid": None})
    patched.updated = datetime(2027, 1, 1, 8, tzinfo=UTC)
    assert patched == jsc.from_dict(EVENT)


def test_validate_reports_what_is_missing():
    assert ['"updated"' in problem.message for problem in jsc.validate(partial("updated"))] == [
        True
    ]


def test_a_missing_member_is_false_and_cannot_be_used():
    start = partial("start").start
    assert (bool(start), f"{start}", hasattr(start, "year")) == (False, "<missing>", False)
    for use in (
        lambda: start.year,
        lambda: start < THIRD,
        lambda: THIRD - start,
        lambda: f"{start:%H}",
    ):
        with pytest.raises(jsc.Error, match='"start" is needed'):
            use()


def first_week(item):
    return list(jsc.Timeline(item).between(date(2027, 3, 1), date(2027, 3, 8)))


def public(item):
    return attrs.evolve(item, privacy="public")


OPERATIONS = {
    "ical": (lambda item: jsc.dumps(item, "ical"), "uid updated start"),
    "jcal": (lambda item: jsc.dumps(jsc.Group(entries=[item]), "jcal"), "uid updated start"),
    "timeline": (lambda item: first_week(item)[1].item, "start"),
    "redact": (lambda item: jsc.redact(public(item)), ""),
    "redact_group": (lambda item: jsc.redact(jsc.Group(entries=[public(item)])).entries[0], "uid"),
    "move": (lambda item: jsc.move_series(item, THIRD), "start"),
    "span": (jsc.span, "start"),
    "merge": (lambda item: jsc.merge([item]).entries[0], "uid"),
    "merge_changes": (lambda item: jsc.merge_changes(item, item, item).item, ""),
    "split_by_uid": (lambda item: jsc.split_by_uid(jsc.Group(entries=[item]))[0].entries[0], "uid"),
    "select": (lambda item: jsc.select(jsc.Group(entries=[item]), text="review").entries[0], ""),
    "end_of": (jsc.end_of, "start"),
    "cancel": (lambda item: jsc.cancel_occurrence(item, THIRD), "start"),
    "add": (lambda item: jsc.add_occurrence(item, THIRD.replace(hour=12)), "start"),
    "change": (lambda item: jsc.change_occurrence(item, THIRD, {"title": "Demo"}), "start"),
    "split": (lambda item: jsc.split_series(item, THIRD)[1], "uid start"),
}


@pytest.mark.parametrize("name", ["uid", "updated", "start"])
@pytest.mark.parametrize("operation", OPERATIONS)
def test_an_operation_names_what_it_needs_and_invents_nothing(operation, name):
    call, needs = OPERATIONS[operation]
    if name in needs.split():
        with pytest.raises(jsc.Error, match=f'"{name}" is needed, but this partial object'):
            call(partial(name))
    else:
        result = call(partial(name))
        members = jsc.to_dict(result) if isinstance(result, jsc.Object) else {}
        assert not {name, "sequence"} & members.keys()


def test_what_the_server_owns_stays_with_the_series():
    series = jsc.from_dict(EVENT | SERVER_SET | {"calendarIds": {"work": True}})
    past, future = jsc.split_series(series, THIRD)
    assert past.extra == series.extra
    assert future.extra == first_week(series)[1].item.extra == {"calendarIds": {"work": True}}


def test_an_edited_occurrence_does_not_patch_what_the_server_owns():
    series = jsc.from_dict(EVENT | SERVER_SET)
    edited = attrs.evolve(first_week(series)[2].item, title="Demo")
    assert jsc.change_occurrence(series, THIRD, edited).recurrence_overrides == {
        THIRD: {"title": "Demo"}
    }


def test_an_event_that_does_not_recur_keeps_what_the_server_owns():
    event = jsc.from_dict(without("recurrenceRules") | SERVER_SET)
    assert first_week(event)[0].item.extra == SERVER_SET


def test_moving_an_occurrence_drops_the_utc_times_of_its_override():
    overrides = {"2027-03-03T09:00:00": {"utcStart": "2027-03-03T09:00:00Z"}}
    series = jsc.from_dict(EVENT | SERVER_SET | {"recurrenceOverrides": overrides})
    assert first_week(series)[2].item.extra == {"utcStart": "2027-03-03T09:00:00Z"}
    moved = jsc.change_occurrence(series, THIRD, {"start": "2027-03-03T10:00:00"})
    assert moved.recurrence_overrides == {THIRD: {"start": "2027-03-03T10:00:00"}}
    assert jsc.split_series(series, THIRD)[1].recurrence_overrides.get(THIRD, {}) == {}


def test_a_timeline_reports_an_entry_without_a_start_and_goes_on():
    problems, group = [], jsc.Group(entries=[partial("start"), partial("uid", "updated")])
    timeline = jsc.Timeline(group, on_problem=problems.append)
    assert next(iter(timeline)).title == "Review"
    assert [(one.pointer, one.message[:17]) for one in problems] == [
        ("/entries/0", '"start" is needed')
    ]


def test_a_partial_group_stays_partial_through_operations_on_whole_calendars():
    value = {"@type": "Group", "entries": [EVENT]}
    group = jsc.from_dict(value, partial=True)
    for result in (jsc.select(group, text="review"), jsc.merge_changes(group, group, group).item):
        assert jsc.to_dict(result) == value
    assert jsc.merge([group]).entries == group.entries


def test_a_record_has_no_uid_where_its_item_has_none():
    records = jsc.Timeline(partial("uid")).records(date(2027, 3, 1), date(2027, 3, 2))
    assert [record["uid"] for record in records] == [None]


@pytest.mark.parametrize("format", ["jscalendar", "jscalendar2", "jscalendar-draft"])
@pytest.mark.parametrize(
    "part",
    [
        jsc.Link(href="https://example.com/a.png", rel="icon", display="badge"),
        jsc.RecurrenceRule(frequency="monthly", by_day=["-1FR"], count=3),
        jsc.NDay(day="mo"),
        jsc.alert_before(minutes=5),
        jsc.OffsetTrigger(offset="-PT5M"),
        jsc.Location(name="Hall"),
    ],
    ids=lambda part: type(part).__name__,
)
def test_a_part_is_read_in_the_dialect_that_it_was_written_in(part, format):
    value = without("@type", value=jsc.to_dict(part, format))
    assert jsc.from_dict(value, type(part), format=format) == part


def test_a_participant_of_version_2_needs_no_roles():
    value = {"calendarAddress": "mailto:ada@example.com"}
    assert jsc.from_dict(value, jsc.Participant, format="jscalendar2").roles == {"attendee"}


@pytest.mark.parametrize("fetched", ["id", "id uid start", "uid updated", "start updated"])
def test_an_item_whose_privacy_was_not_fetched_is_not_taken_for_public(fetched):
    whole = {
        "id": "1",
        "uid": "a",
        "updated": "2027-01-01T00:00:00Z",
        "start": "2027-01-04T09:00:00",
    }
    value = {name: whole[name] for name in fetched.split()} | {"title": "Dentist"}
    item = jsc.from_dict(value, jsc.Event, partial=True)
    with pytest.raises(jsc.Error, match='"privacy" is needed'):
        jsc.redact(item)
    with pytest.raises(jsc.Error, match="/entries/0"):
        jsc.redact(jsc.Group(entries=[item]))
    item.privacy = "public"
    assert jsc.redact(item).title == "Dentist"
    for privacy, title in ("public", "Dentist"), ("private", ""):
        stated = jsc.from_dict(value | {"privacy": privacy}, jsc.Event, partial=True)
        assert jsc.redact(stated).title == title


def test_a_new_item_of_a_client_is_public_by_default():
    new = jsc.from_dict({"uid": "a", "title": "Shop"}, jsc.Task, partial=True)
    assert jsc.redact(new) == new
