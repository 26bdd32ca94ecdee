import copy
from datetime import UTC, datetime
from enum import Enum

import pytest

import jscalendar as jsc
from tests import builders

EVENT = {
    "@type": "Event",
    "uid": "a",
    "updated": "2027-01-01T08:00:00Z",
    "start": "2027-01-04T09:30:00",
}
GROUP = {"@type": "Group", "uid": "g", "updated": "2027-01-01T08:00:00Z", "entries": []}


def rule(**members):
    return {"recurrenceRules": [{"@type": "RecurrenceRule", "frequency": "daily", **members}]}


def test_members_become_typed_fields():
    event = jsc.from_dict(EVENT | {"duration": "PT1H", "keywords": {"x": True}} | rule(count=2))
    assert event == jsc.Event(
        uid="a",
        updated=datetime(2027, 1, 1, 8, tzinfo=UTC),
        start=datetime(2027, 1, 4, 9, 30),
        duration="PT60M",
        keywords={"x"},
        recurrence_rules=[jsc.RecurrenceRule(frequency="daily", count=2)],
    )
    assert event.recurrence_rules[0].frequency is jsc.Frequency.DAILY


def test_an_absent_member_reads_as_its_default():
    event = jsc.from_dict(EVENT)
    assert (event.title, event.priority, event.privacy, event.locations) == ("", 0, "public", {})
    assert event.duration == jsc.Duration("PT0S")


@pytest.mark.parametrize(
    "members",
    [
        {"title": "", "priority": 0, "showWithoutTime": False, "status": "confirmed"},
        {"timeZone": None, "locations": {}, "keywords": {}, "duration": "P0D"},
        {"example.com:x": {"a": [1, None, 2.5]}, "unknown": None},
        {"status": "example.com:postponed", "privacy": "future"},
        {"alerts": {"1": {"@type": "Alert", "trigger": {"@type": "Geo", "radius": 5}}}},
        {"recurrenceOverrides": {"2027-01-05T09:30:00.25": {"title": None}}},
        rule(interval=1, byDay=[{"@type": "NDay", "day": "mo", "example.com:y": 1}]),
    ],
)
def test_a_document_read_and_written_is_equal_as_json(members):
    assert jsc.to_dict(jsc.from_dict(EVENT | members)) == EVENT | members


def test_an_unknown_entry_of_a_group_is_kept():
    group = GROUP | {"entries": [{"@type": "Note", "text": "hi"}, EVENT]}
    assert jsc.to_dict(jsc.from_dict(group)) == group


def test_an_explicit_default_does_not_affect_equality():
    assert jsc.from_dict(EVENT | {"priority": 0}) == jsc.from_dict(EVENT)


@pytest.mark.parametrize(
    ("members", "pointer"),
    [
        ({"title": 5}, "/title"),
        ({"recurrenceRules": [None]}, "/recurrenceRules/0"),
        ({"priority": "1"}, "/priority"),
        ({"priority": True}, "/priority"),
        ({"priority": 1.5}, "/priority"),
        ({"sequence": -1}, "/sequence"),
        ({"sequence": 2**53}, "/sequence"),
        ({"showWithoutTime": 1}, "/showWithoutTime"),
        ({"duration": 3600}, "/duration"),
        ({"duration": "-PT1H"}, "/duration"),
        ({"start": "2027-01-04T09:30:00Z"}, "/start"),
        ({"keywords": ["x"]}, "/keywords"),
        ({"keywords": {"a/b": False}}, "/keywords/a~1b"),
        ({"locations": {"no id": {"@type": "Location"}}}, "/locations/no id"),
        ({"locations": {"1": {"@type": "Link"}}}, "/locations/1/@type"),
        ({"links": {"1": {"@type": "Link"}}}, "/links/1"),
        ({"recurrenceOverrides": {"2027-01-05": {}}}, "/recurrenceOverrides/2027-01-05"),
        ({"localizations": {"de": []}}, "/localizations/de"),
        ({"example.com:x": {"a": [{1, 2}]}}, "/example.com:x/a/0"),
        (rule(frequency="often"), "/recurrenceRules/0/frequency"),
        (rule(byMonth=[3]), "/recurrenceRules/0/byMonth/0"),
    ],
)
def test_a_wrong_value_is_an_error_at_its_pointer(members, pointer):
    with pytest.raises(jsc.Error) as caught:
        jsc.from_dict(GROUP | {"entries": [EVENT, EVENT | members]})
    assert caught.value.pointer == f"/entries/1{pointer}"


@pytest.mark.parametrize("name", ["uid", "updated", "start"])
def test_a_loaded_object_is_not_given_what_it_lacks(name):
    with pytest.raises(jsc.Error, match=f'"{name}" is missing'):
        jsc.from_dict({key: value for key, value in EVENT.items() if key != name})


def test_a_group_in_a_group_is_an_error():
    with pytest.raises(jsc.Error, match="/entries/0/@type"):
        jsc.from_dict(GROUP | {"entries": [GROUP]})


@pytest.mark.parametrize("name", ["event", "Link"])
def test_an_entry_with_a_misspelt_or_misplaced_type_is_kept_and_reported(name):
    group = GROUP | {"entries": [EVENT | {"@type": name}]}
    with pytest.warns(jsc.ProblemWarning, match="/entries/0: .* ignored"):
        assert jsc.to_dict(jsc.from_dict(group)) == group


def test_a_whole_number_may_be_spelled_with_a_point():
    assert repr(jsc.from_dict(EVENT | {"priority": 2.0}).priority) == "2"


@pytest.mark.parametrize(
    ("members", "pointer"),
    [
        ({"start": "2027-01-04T09:30:00.1234567"}, "/start"),
        ({"start": "2016-12-31T23:59:60"}, "/start"),
        ({"duration": "PT0.1234567S"}, "/duration"),
        ({"locations": {"1": {"name": "x"}}}, "/locations/1"),
        ({"alerts": {"1": {"@type": "Alert", "trigger": {"offset": "PT1M"}}}}, "/alerts/1/trigger"),
        (
            {"recurrenceOverrides": {"2027-01-05T09:30:00.50": {}}},
            "/recurrenceOverrides/2027-01-05T09:30:00.50",
        ),
    ],
)
def test_a_repair_is_reported_at_its_pointer(members, pointer):
    problems = []
    jsc.from_dict(EVENT | members, on_problem=problems.append)
    assert [problem.pointer for problem in problems] == [pointer]


def test_two_overrides_never_merge():
    keys = ["2027-01-05T09:30:00.1234561", "2027-01-05T09:30:00.1234562"]
    with pytest.raises(jsc.Error, match="the same value"):
        jsc.from_dict(EVENT | {"recurrenceOverrides": {key: {} for key in keys}})


def test_an_object_shares_nothing_with_its_json():
    value = EVENT | {"example.com:x": [1], "localizations": {"de": {"title": "x"}}}
    before = copy.deepcopy(value)
    event = jsc.from_dict(value)
    jsc.to_dict(event)["example.com:x"].clear()
    assert event.extra == {"example.com:x": [1]}
    event.extra["example.com:x"].clear()
    event.localizations["de"].clear()
    assert value == before


def test_a_part_loads_as_its_class():
    link = jsc.from_dict({"@type": "Link", "href": "https://example.com/"}, jsc.Link)
    assert link == jsc.Link(href="https://example.com/")


@pytest.mark.parametrize("text", ["2016-12-31T23:59:60Z", "2016-12-31T23:59:60.5Z"])
def test_a_leap_second_in_utc_comes_back(text):
    event = jsc.from_dict(EVENT | {"created": text}, strict=True)
    assert (event.created.second, jsc.to_dict(event)["created"]) == (59, text)


def test_a_member_of_a_callers_enum_counts_as_its_value():
    tag = Enum("Tag", {"WORK": "work"}, type=str).WORK
    event = jsc.from_dict(EVENT | {"title": tag, "example.com:tags": {tag: tag}})
    event.keywords.add(tag)
    value = jsc.to_dict(event)
    assert (value["title"], value["keywords"]) == ("work", {"work": True})
    assert value["example.com:tags"] == {"work": "work"}


def test_a_repair_is_reported_once_for_each_place_that_holds_the_value():
    place, problems = {"name": "Hall"}, []
    value = EVENT | {"locations": {"a": place, "b": place}, "example.com:copy": place}
    jsc.from_dict(value, on_problem=problems.append)
    assert [problem.pointer for problem in problems] == ["/locations/a", "/locations/b"]


def test_reading_leaves_no_helper_class_below_the_model():
    def below(cls):
        return {found for sub in type.__subclasses__(cls) for found in (sub, *below(sub))}

    jsc.to_dict(jsc.from_dict(GROUP | {"entries": [EVENT]}))
    modules = ("jscalendar", "attr", "cattrs")
    ours = {cls.__name__ for cls in below(jsc.Object) if cls.__module__.startswith(modules)}
    assert "Event" in ours
    assert ours - set(jsc.__all__) == {"CalendarObject", "CalendarItem"}


@pytest.mark.parametrize(
    "stamp",
    [
        *["2027-01-01T00:00:00+00:00", "2027-01-01T05:30:00+05:30", "2026-12-31T16:00:00.000-0800"],
        *["2027-01-01 00:00:00Z", "2027-01-01 01:00:00+01", "2027-01-01 00:00:00 UTC"],
        *["2027-01-01t00:00z", "20270101T000000Z", "2027-01-01T00:00:00+00:00Z"],
    ],
)
def test_a_stamp_as_programs_write_it_is_repaired_also_in_an_override(stamp):
    patch = {"updated": stamp, "title": stamp, "example.com:a": {"updated": stamp}}
    value = builders.event(updated=stamp, recurrenceOverrides={builders.START: patch})
    problems = []
    written = jsc.to_dict(jsc.from_dict(value, on_problem=problems.append))
    assert written["updated"] == "2027-01-01T00:00:00Z"
    assert written["recurrenceOverrides"][builders.START] == patch | {"updated": written["updated"]}
    assert [problem.pointer for problem in problems] == [
        "/updated",
        f"/recurrenceOverrides/{builders.START}/updated",
    ]


@pytest.mark.parametrize("start", ["2026-03-02 09:00:00", "2026-03-02T09:00", "20260302T090000"])
def test_a_local_time_in_another_spelling_is_repaired(start):
    with pytest.warns(jsc.ProblemWarning, match="reading"):
        assert jsc.from_dict(builders.event(start=start)).start == builders.at(builders.START)


@pytest.mark.parametrize(
    "members",
    [
        {"updated": "2027-01-01T00:00:00"},
        {"start": "2027-01-01T00:00:00+01:00"},
        {"updated": "0001-01-01T00:00:00+01:00"},
    ],
)
def test_an_offset_is_neither_guessed_nor_dropped(members):
    with pytest.raises(jsc.Error, match="date-time"):
        jsc.from_dict(builders.event(**members))
