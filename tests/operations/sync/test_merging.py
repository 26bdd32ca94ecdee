from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from tests.builders import (
    alert,
    at,
    errors,
    event,
    fixed_zone_object,
    location,
    participant,
    rule,
    utc,
    vcalendar,
    vevent,
)

DAY2, DAY3 = "2026-03-03T09:00:00", "2026-03-04T09:00:00"
BASE = jsc.from_dict(
    event(
        title="Plan",
        keywords={"old": True},
        recurrenceRules=[rule(count=5)],
        recurrenceOverrides={DAY3: {"title": "Third"}},
        replyTo={"imip": "mailto:a@example.com"},
        participants={name: participant(f"{name}@example.com") for name in "ab"},
    )
)
ZONE = jsc.to_dict(jsc.Task(time_zones={"/z": fixed_zone_object("+0100")}))["timeZones"]


def merged(ours, theirs, base=BASE):
    edits = [jsc.apply_patch(base, e) if isinstance(e, dict) else e for e in (ours, theirs)]
    result = jsc.merge_changes(base, *edits)
    assert errors(result.item) == []
    return result.item, result.conflicts


def changed(key, patch):
    return jsc.change_occurrence(BASE, at(key), patch)


def test_changes_to_different_members_and_keys_are_all_kept():
    ours = {"participants/a/name": "Ada", "keywords": None, "alerts": {"1": alert()}}
    theirs = {"participants/a/language": "de", "keywords/new": True, "alerts": {"2": alert()}}
    item, conflicts = merged(ours, theirs)
    assert (item.participants["a"].name, item.participants["a"].language) == ("Ada", "de")
    assert (item.keywords, sorted(item.alerts), conflicts) == ({"new"}, ["1", "2"], [])


@pytest.mark.parametrize(
    ("ours", "theirs", "pointer"),
    [
        ({"title": "A"}, {"title": "B"}, "/title"),
        ({"title": None}, {"title": "B"}, "/title"),
        ({"participants/b": None}, {"participants/b/name": "Bob"}, "/participants/b"),
        ({"participants/b/name": "Bob"}, {"participants/b": None}, "/participants/b"),
        ({"alerts": {"1": alert()}}, {"alerts": {"1": alert("-PT9M")}}, "/alerts/1"),
        ({"privacy": "secret"}, {"privacy": "private"}, "/privacy"),
        ({"recurrenceRules": [rule()]}, {"recurrenceRules": [rule(count=9)]}, "/recurrenceRules"),
        ({"participants/a/delegatedTo": {"b": True}}, {"participants/b": None}, "/participants/b"),
        (
            {"participants/b": None},
            {"participants/a/delegatedTo": {"b": True}},
            "/participants/a/delegatedTo/b",
        ),
    ],
)
def test_ours_wins_a_conflict_and_its_place_is_named(ours, theirs, pointer):
    assert merged(ours, theirs) == (jsc.apply_patch(BASE, ours), [pointer])


def test_the_same_change_a_default_and_the_revision_are_no_conflict():
    ours = {"title": "A", "priority": 0, "sequence": 2, "updated": "2026-02-01T00:00:00Z"}
    theirs = {"title": "A", "priority": 1, "sequence": 1, "updated": "2026-02-02T00:00:00Z"}
    item, conflicts = merged(ours, theirs)
    assert (item.priority, item.sequence, item.updated, conflicts) == (1, 2, utc("2026-02-02"), [])


@pytest.mark.parametrize("key", [DAY2, DAY3])
def test_changes_to_one_occurrence_are_merged_member_by_member(key):
    item, conflicts = merged(changed(key, {"priority": 1}), changed(key, {"color": "red"}))
    assert {"priority": 1, "color": "red"}.items() <= item.recurrence_overrides[at(key)].items()
    assert conflicts == []


def test_a_change_to_the_series_and_one_to_an_occurrence_do_not_conflict():
    item, conflicts = merged({"title": "All"}, changed(DAY2, {"title": "One"}))
    assert ([o.title for o in jsc.Timeline(item)][:2], conflicts) == (["All", "One"], [])


def test_patches_of_different_depth_are_merged_by_what_they_mean():
    people = jsc.to_dict(BASE)["participants"]
    whole = {f"recurrenceOverrides/{DAY2}": {"participants": people | {"c": participant()}}}
    item, conflicts = merged(whole, changed(DAY2, {"participants/a/name": "Ada"}))
    found = list(jsc.Timeline(item))[1].item.participants
    assert (sorted(found), found["a"].name, conflicts) == (["a", "b", "c"], "Ada", [])


def test_cancelling_an_occurrence_conflicts_with_changing_it():
    gone, other = jsc.cancel_occurrence(BASE, at(DAY2)), changed(DAY2, {"title": "x"})
    for ours, theirs in (gone, other), (other, gone):
        item, conflicts = merged(ours, theirs)
        assert item.recurrence_overrides == ours.recurrence_overrides
        assert conflicts == [f"/recurrenceOverrides/{DAY2}"]


def test_a_move_on_one_side_does_not_revive_what_the_other_cancelled():
    gone = jsc.cancel_occurrence(BASE, at(DAY2))
    moved = jsc.move_series(BASE, BASE.start + timedelta(hours=1))
    for ours, theirs in (gone, moved), (moved, gone):
        item, conflicts = merged(ours, theirs)
        assert list(jsc.Timeline(item)) == list(jsc.Timeline(ours))
        assert conflicts


def test_an_override_of_a_removed_participant_is_a_conflict():
    answered, removed = (
        changed(DAY2, {"participants/b/name": "B"}),
        jsc.remove_participant(BASE, "b"),
    )
    assert merged(answered, removed)[1] == ["/participants/b"]
    item, conflicts = merged(removed, answered)
    assert (list(item.participants), conflicts) == (["a"], [f"/recurrenceOverrides/{DAY2}"])


def test_a_zone_stays_as_long_as_either_side_uses_it():
    base = jsc.apply_patch(BASE, {"timeZone": "/z", "timeZones": ZONE})
    ours = jsc.change_occurrence(base, at(DAY2), {"locations": {"1": location(timeZone="/z")}})
    item, _ = merged(ours, {"timeZone": None, "timeZones": None}, base)
    assert (item.time_zone, list(item.time_zones)) == (None, ["/z"])


def test_carried_properties_are_merged_by_name():
    def load(*lines):
        return jsc.loads(vcalendar(vevent(*lines)), jsc.Event)

    item, conflicts = merged(load("X-A:2", "X-C:1"), load("X-A:1", "X-B:1"), load("X-A:1"))
    assert ({"X-A:2", "X-B:1", "X-C:1"} <= set(jsc.dumps(item, "ical").split()), conflicts) == (
        True,
        [],
    )
    assert merged(load("X-A:2"), load("X-A:3"), load())[1] == ["/iCalendar/properties"]


def test_groups_are_merged_entry_by_entry():
    def calendar(**titles):
        entries = [jsc.from_dict(event(uid=uid, title=title)) for uid, title in titles.items()]
        return jsc.Group(uid="g", entries=entries)

    base = calendar(a="", b="", c="", d="")
    item, conflicts = merged(calendar(a="1", b="", d="1", e=""), calendar(a="2", c="2", f=""), base)
    assert [entry.uid + entry.title for entry in item.entries] == ["a1", "d1", "e", "f"]
    assert conflicts == ["/entries", "/entries/0/title", "/entries/1"]


def test_different_items_are_refused():
    with pytest.raises(jsc.Error, match="/uid"):
        jsc.merge_changes(BASE, BASE, jsc.apply_patch(BASE, {"uid": "other"}))


def patching(patch):
    return lambda item: jsc.apply_patch(item, patch)


def changing(index, patch):
    return lambda item: jsc.change_occurrence(item, list(jsc.Timeline(item))[index], patch)


EDITS = [
    patching({"title": "A"}),
    patching({"title": "B", "keywords": {"new": True}}),
    patching({"privacy": "private"}),
    patching({"timeZone": "/z", "timeZones": ZONE}),
    patching({"participants/a/delegatedTo": {"b": True}}),
    patching({"participants/c": participant("c@example.com")}),
    patching({"participants": None, "replyTo": None}),
    patching({"localizations": {"de": {"participants/b/name": "B"}}}),
    patching({"recurrenceRules": [rule(count=4)]}),
    lambda item: jsc.remove_participant(item, "b"),
    lambda item: jsc.move_series(item, item.start + timedelta(hours=1)),
    lambda item: jsc.cancel_occurrence(item, list(jsc.Timeline(item))[1]),
    lambda item: jsc.add_occurrence(item, at("2026-04-01T09:00")),
    changing(1, {"participants/b/participationStatus": "declined"}),
    changing(1, {"participants/b": None}),
    changing(2, {"title": "C", "duration": "PT1H"}),
    changing(2, {"participants": None}),
]


@st.composite
def edited(draw):
    item = BASE
    for edit in draw(st.lists(st.sampled_from(EDITS), max_size=3)):
        try:
            item = edit(item)
        except (jsc.Error, IndexError):
            continue
    return item


def content(item):
    return jsc.to_dict(item) | {"updated": None, "sequence": None}


def test_any_two_edits_merge_into_a_valid_item_that_drops_nothing_in_silence():
    clean = []

    @settings(max_examples=100)
    @given(edited(), edited())
    def check(ours, theirs):
        assert merged(ours, BASE) == merged(BASE, ours) == merged(ours, ours) == (ours, [])
        (item, conflicts), (other, reverse) = merged(ours, theirs), merged(theirs, ours)
        assert bool(conflicts) == bool(reverse)
        assert conflicts or content(item) == content(other)
        assert (item.privacy == "private") == ("private" in (ours.privacy, theirs.privacy))
        clean.append(not conflicts)

    check()
    assert set(clean) == {True, False}


def test_half_of_a_move_is_never_taken():
    weekly = rule("weekly", byDay="mo", count=3)
    gone = {"2026-03-09T09:00:00": {"excluded": True}}
    base = jsc.from_dict(event(recurrenceRules=[weekly], recurrenceOverrides=gone))
    ours = jsc.apply_patch(base, {"recurrenceRules": [weekly | {"count": 4}]})
    item, conflicts = merged(ours, jsc.move_series(base, base.start + timedelta(1)), base)
    assert list(jsc.Timeline(item)) == list(jsc.Timeline(ours))
    assert {"/start", "/recurrenceRules"} <= set(conflicts)


def test_an_override_that_they_removed_and_we_moved_is_a_conflict():
    moved = jsc.move_series(BASE, BASE.start + timedelta(hours=1))
    assert merged(moved, {"recurrenceOverrides": None})[1] == [f"/recurrenceOverrides/{DAY3}"]


def test_each_side_may_give_one_occurrence_its_first_alert():
    edits = [changed(DAY2, {"alerts": {key: alert()}}) for key in "12"]
    item, conflicts = merged(*edits)
    assert (sorted(list(jsc.Timeline(item))[1].item.alerts), conflicts) == (["1", "2"], [])


def test_a_change_that_another_member_depends_on_is_a_conflict():
    base = jsc.apply_patch(BASE, {"participants": None})
    ours = {"participants": {"a": participant("a@example.com")}}
    assert merged(ours, {"replyTo": None, "title": "B"}, base)[1] == ["/replyTo/imip"]


def test_a_vendors_object_is_merged_key_by_key():
    base = jsc.apply_patch(BASE, {"example.com:seats": {"a": 1, "b": 1}})
    item, conflicts = merged({"example.com:seats/a": 2}, {"example.com:seats/b": 3}, base)
    assert (item.extra, conflicts) == ({"example.com:seats": {"a": 2, "b": 3}}, [])


def test_what_they_add_to_a_carrier_that_we_removed_gets_a_valid_one():
    first, second = (["x-" + name, {}, "unknown", "1"] for name in "ab")
    carrier = {"@type": "ICalComponent", "name": "vevent", "properties": [first]}
    base = jsc.apply_patch(BASE, {"iCalendar": carrier})
    item, conflicts = merged({"iCalendar": None}, {"iCalendar/properties": [first, second]}, base)
    assert (item.icalendar, conflicts) == (carrier | {"properties": [second]}, [])
