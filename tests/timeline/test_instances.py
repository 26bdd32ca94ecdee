import copy

import jscalendar as jsc
from tests.builders import BERLIN, at, errors
from tests.builders import event_object as event
from tests.builders import fixed_zone_object as fixed_zone
from tests.builders import rule_object as rule


def items(calendar):
    return [occurrence.item for occurrence in jsc.Timeline(calendar)]


def test_an_instance_is_a_valid_object_with_its_recurrence_id():
    series = event(
        "2027-01-04T09:00",
        rule(count=2),
        time_zone=BERLIN,
        uid="a",
        excluded_recurrence_rules=[rule("yearly", by_month=["7"])],
        overrides={"2027-01-05T09:00": {"title": "Second", "example.com:x": [1]}},
    )
    assert jsc.to_dict(items(series)[1]) == {
        "@type": "Event",
        "uid": "a",
        "updated": "2020-01-01T00:00:00Z",
        "title": "Second",
        "start": "2027-01-05T09:00:00",
        "timeZone": BERLIN,
        "example.com:x": [1],
        "recurrenceId": "2027-01-05T09:00:00",
        "recurrenceIdTimeZone": BERLIN,
    }
    assert [errors(item) for item in items(series)] == [[], []]


def test_the_recurrence_id_keeps_the_zone_of_the_series():
    (item,) = items(event(time_zone=BERLIN, overrides={"2027-01-04T09:00": {"timeZone": "UTC"}}))
    assert (item.time_zone, item.recurrence_id_time_zone) == ("UTC", BERLIN)


def test_pointers_that_an_override_may_not_patch_are_ignored():
    patch = {"uid": "b", "privacy": "public", "relatedTo/x/relation": {}, "title": "Kept"}
    (item,) = items(event(uid="a", privacy="private", overrides={"2027-01-04T09:00": patch}))
    assert (item.uid, item.privacy, item.title) == ("a", "private", "Kept")


def test_changing_an_instance_changes_neither_the_series_nor_another_instance():
    fields = {
        "participants": {"p": jsc.email_participant("ada@example.com")},
        "extra": {"example.com:x": {"list": [1]}},
    }
    overrides = {"2027-01-05T09:00": {"example.com:x/list": [2]}}
    group = jsc.Group(
        entries=[
            event("2027-01-04T09:00", rule(count=3), overrides=overrides, **fields),
            event(**fields),
        ]
    )
    before, timeline = copy.deepcopy(group), jsc.Timeline(group)
    for occurrence in timeline:
        occurrence.item.participants["p"].roles.add("chair")
        occurrence.item.extra["example.com:x"]["list"].append(3)
        assert "chair" in occurrence.item.participants["p"].roles
    assert group == before
    assert [occurrence.item for occurrence in timeline] == items(before)


def test_an_instance_defines_exactly_the_zones_that_it_uses():
    series = event(
        time_zone="/group",
        time_zones={"/own": fixed_zone("+0100")},
        overrides={"2027-01-06T09:00": {"timeZone": "/own"}},
    )
    single = event("2027-02-01T09:00", locations={"l": jsc.Location(time_zone="/far")})
    zones = {"/group": fixed_zone("+0200"), "/far": fixed_zone("+0900")}
    found = items(jsc.Group(entries=[series, single], time_zones=zones))
    assert [set(item.time_zones) for item in found] == [{"/group"}, {"/group", "/own"}, {"/far"}]
    assert [errors(item) for item in found] == [[], [], []]


def test_an_instance_drops_the_translations_of_what_its_override_removed():
    series = event(
        locations={"l": jsc.Location(name="Hall")},
        localizations={"de": {"title": "Tanz", "locations/l/name": "Saal"}},
        overrides={"2027-01-04T09:00": {"locations": None}},
    )
    (item,) = items(series)
    assert item.localizations == {"de": {"title": "Tanz"}}
    assert errors(item) == []


def test_no_instance_is_built_until_it_is_asked_for(monkeypatch):
    from jscalendar._timeline.items import Template

    built, instance = [], Template.instance
    monkeypatch.setattr(Template, "instance", lambda *args: built.append(1) or instance(*args))
    series = event(
        "2027-01-04T09:00", rule(count=9), overrides={"2027-01-05T09:00": {"title": "x"}}
    )
    found = list(jsc.Timeline(series))
    assert ([o.title for o in found[:2]], built) == (["", "x"], [])
    assert found[3].item is found[3].item
    assert (found[3].item.start, built) == (at("2027-01-07T09:00"), [1])
