"""A live JMAP server takes our events and patches, and finds the occurrences that we find."""

import copy
import itertools
from collections import Counter
from datetime import UTC, datetime, timedelta

import attrs
import pytest

import jscalendar as jsc
from tests.builders import alert, event, link, location, participant, rule, typed
from tests.interop import cyrus_faults, faults, meaning
from tests.interop.exports import NAMES, export, ignore
from tests.interop.peers.cyrus import RefusedError

DRAFT = "jscalendar-draft"
MOST_EVENTS, MOST_EDITED = 12, 2
"""For each calendar, to keep the run short. Series come first."""

LISTED = ["uid", "updated", "title", "start", "timeZone", "duration", "showWithoutTime"]


def sample(calendar):
    """Some events of a calendar, as a group."""
    group = calendar if isinstance(calendar, jsc.Group) else jsc.Group(entries=[calendar])
    by_interest = sorted(
        group.events, key=lambda e: (not e.recurrence_overrides, not e.recurrence_rules)
    )
    uids = list(dict.fromkeys(entry.uid for entry in by_interest))[:MOST_EVENTS]
    return attrs.evolve(group, entries=[entry for entry in group.events if entry.uid in uids])


def create(client, events):
    values = jsc.to_dict(events, DRAFT, on_problem=ignore)["entries"]
    return [fetch(client, client.create(value)) for value in values]


def fetch(client, event_id):
    return jsc.from_dict(client.get(event_id), jsc.Event, on_problem=ignore)


def through_caldav(client):
    return [jsc.loads(text, jsc.Event, on_problem=ignore) for text in client.texts().values()]


def expansion(client, window):
    """Each occurrence that the server lists, as an event of its own."""
    values = (
        {name: value.get(name) for name in ("@type", *LISTED)}
        for value in client.expand(*window, LISTED)
    )
    return [jsc.from_dict(value, on_problem=ignore) for value in values]


def occurrences(events, window):
    # Cyrus reads iCalendar with libical, which trims texts.
    calendar = events if isinstance(events, jsc.Group) else jsc.Group(entries=events)
    return Counter(meaning.occurrences(calendar, window, trimmed=True))


def compare(theirs, ours, known):
    different, excused = (theirs - ours) + (ours - theirs), sum(known.values(), ())
    assert [one for one in different if not one.start.startswith(excused)] == []
    assert different or not known, "the server is right now; take this out of cyrus_faults.py"


def edited(item, window):
    """An event after what a user might do to it."""
    changes = {"title": f"Edited, {item.title.strip()}".strip(), "keywords": {"edited"}}
    result = jsc.apply_patch(item, changes)
    result.alerts["added"] = jsc.alert_before(minutes=20)
    found = jsc.Timeline(item, on_problem=ignore).between(*window)
    match [one.recurrence_id for one in itertools.islice(found, 3)]:
        case [_, second, third] if second and third:
            result = jsc.cancel_occurrence(result, second)
            return jsc.change_occurrence(result, third, {"title": "Other"})
    return result


@pytest.mark.parametrize("name", [name for name in NAMES if sample(export(name).calendar).entries])
def test_the_server_has_our_occurrences_and_takes_our_patches(cyrus, name):
    client, (calendar, _, window) = cyrus.ada, export(name)
    events = sample(calendar)
    if refusal := faults.known(cyrus_faults.OCCURRENCES, "create", name):
        with pytest.raises(RefusedError):
            create(client, events)
        pytest.xfail(f"Cyrus: {' '.join(refusal)}")

    fetched, ours, reasons = create(client, events), occurrences(events, window), {}
    views = {
        "jmap": fetched,
        "caldav": through_caldav(client),
        "expansion": expansion(client, window),
    }
    for view, found in views.items():
        known = faults.known(cyrus_faults.OCCURRENCES, view, name)
        compare(occurrences(found, window), ours, known)
        reasons |= known

    wanted, updated = Counter(), Counter()
    for old in fetched[:MOST_EDITED]:
        new = edited(old, window)
        client.update(old.extra["id"], jsc.diff(old, new, format=DRAFT, on_problem=ignore))
        stored = fetch(client, old.extra["id"])
        (over_caldav,) = (item for item in through_caldav(client) if item.uid == old.uid)
        for found in (stored, over_caldav):
            assert (found.title, found.keywords) == (new.title, {"edited"})
            assert len(found.alerts) == len(new.alerts)
        wanted += occurrences([new], window)
        updated += occurrences([stored], window)
    known = faults.known(cyrus_faults.OCCURRENCES, "update", name)
    compare(updated, wanted, known)
    reasons |= known
    if reasons:
        pytest.xfail(f"Cyrus: {' '.join(reasons)}")


SECOND, THIRD = datetime(2026, 3, 9, 9), datetime(2026, 3, 16, 9)
YEAR = datetime(2026, 1, 1, tzinfo=UTC), datetime(2027, 1, 1, tzinfo=UTC)
MEETING = event(
    title="Review",
    duration="PT1H",
    description="All of it",
    keywords={"work": True},
    locations={"hall": location()},
    links={"agenda": link()},
    alerts={"early": alert()},
    replyTo={"imip": "mailto:ada@example.com"},
    participants={
        "ada": participant("ada@example.com", "owner attendee"),
        "cy": participant("cy@example.org"),
        "di": participant("di@example.org"),
    },
    recurrenceRules=[rule("weekly", count=5, byDay="mo")],
    recurrenceOverrides={SECOND.isoformat(): {"title": "Demo", "participants/cy/name": "Cy"}},
)


def patched(changes):
    return lambda item: jsc.apply_patch(item, changes)


EDITS = {
    "count": patched({"recurrenceRules": [rule("weekly", count=8, byDay="mo")]}),
    "days": patched({"recurrenceRules": [rule("weekly", count=5, byDay="mo th")]}),
    "second rule": lambda item: attrs.evolve(
        item,
        recurrence_rules=[*item.recurrence_rules, jsc.RecurrenceRule(frequency="daily", count=3)],
    ),
    "no rule": patched({"recurrenceRules": None, "recurrenceOverrides": None}),
    "length": patched({"duration": timedelta(minutes=45)}),
    "no description": patched({"description": None}),
    "keyword with a slash": patched({"keywords/a~1b": True, "keywords/work": None}),
    "location": patched({"locations/hall/name": "Roof"}),
    "last location": patched({"locations/hall": None}),
    "first virtual location": patched(
        {"virtualLocations": {"v": typed("VirtualLocation", uri="tel:1")}}
    ),
    "alert": patched({"alerts/early/trigger/offset": "-PT1H"}),
    "answer": patched({"participants/ada/participationStatus": "tentative"}),
    "new participant": patched({"participants/ed": jsc.email_participant("ed@example.org")}),
    "removed participant": lambda item: jsc.remove_participant(item, "cy@example.org"),
    "nobody": patched({"participants": None, "recurrenceOverrides": None}),
    "moved series": lambda item: jsc.move_series(item, datetime(2026, 3, 3, 14), "Asia/Tokyo"),
    "cancelled occurrence": lambda item: jsc.cancel_occurrence(item, SECOND),
    "added occurrence": lambda item: jsc.add_occurrence(item, datetime(2026, 7, 1, 9)),
    "changed override": lambda item: jsc.change_occurrence(
        item, SECOND, {"participants/ada/participationStatus": "accepted"}
    ),
    "override that gains a null": lambda item: jsc.change_occurrence(
        item, SECOND, {"locations": None}
    ),
    "occurrence without anybody": lambda item: jsc.change_occurrence(
        item, THIRD, {"participants/cy": None, "participants/di": None}
    ),
    "earlier part of a split": lambda item: jsc.split_series(item, THIRD)[0],
}


def facts(item):
    """What a user sees of each occurrence."""
    return [
        (
            *(one.start, one.end, one.title, one.item.description, one.item.keywords),
            sorted(place.name for place in one.item.locations.values()),
            sorted(place.uri for place in one.item.virtual_locations.values()),
            sorted(each.trigger.offset.to_timedelta() for each in one.item.alerts.values()),
            {key: (p.name, p.participation_status) for key, p in one.item.participants.items()},
        )
        for one in jsc.Timeline(item).between(*YEAR)
    ]


# To remove the user's own participant, a patch needs the server's `participantId`.
@pytest.mark.parametrize(
    ("name", "base"),
    [(name, "fetched") for name in EDITS]
    + [(name, "created") for name in EDITS if name != "nobody"],
)
def test_after_our_patch_the_server_has_the_edited_event(cyrus, name, base):
    old = jsc.from_dict(MEETING)
    event_id = cyrus.ada.create(jsc.to_dict(old, DRAFT, strict=True))
    assert facts(fetch(cyrus.ada, event_id)) == facts(old)
    old = fetch(cyrus.ada, event_id) if base == "fetched" else old
    new = EDITS[name](old)
    assert facts(new) != facts(old)
    cyrus.ada.update(event_id, jsc.diff(old, new, format=DRAFT, on_problem=ignore))
    assert facts(fetch(cyrus.ada, event_id)) == facts(new)
    (over_caldav,) = through_caldav(cyrus.ada)
    assert occurrences([over_caldav], YEAR) == occurrences([new], YEAR)
    assert occurrences(expansion(cyrus.ada, YEAR), YEAR) == occurrences([new], YEAR)


def test_a_patch_of_a_partial_event_leaves_the_rest_alone(cyrus):
    meeting = jsc.from_dict(MEETING)
    event_id = cyrus.ada.create(jsc.to_dict(meeting, DRAFT))
    value = cyrus.ada.get(event_id, properties=["participants"])
    old = jsc.from_dict(value, jsc.Event, partial=True, strict=True)
    new = copy.deepcopy(old)
    for item in (new, meeting):
        item.participants["ada"].participation_status = "accepted"
    patch = jsc.diff(old, new, format=DRAFT, strict=True)
    assert patch == {"participants/ada/participationStatus": "accepted"}
    cyrus.ada.update(event_id, patch)
    assert facts(fetch(cyrus.ada, event_id)) == facts(meeting)


def test_what_the_server_gives_is_written_back_as_it_was(cyrus):
    value = cyrus.ada.get(cyrus.ada.create(jsc.to_dict(jsc.from_dict(MEETING), DRAFT)))
    written = jsc.to_dict(jsc.from_dict(value, strict=True), DRAFT, strict=True)
    value["recurrenceRule"]["byDay"][0]["@type"] = "NDay"  # The one type that it leaves out.
    assert written == {name: member for name, member in value.items() if member is not None}


@pytest.mark.parametrize(
    "members",
    [
        {"@type": "Event"},
        {"recurrenceRules": [rule()]},
        {"example.com:mood": "good"},
        {"status": "example.com:pencilled"},
        {"descriptionContentType": "text/html", "description": "<b>a</b>"},
        {"requestStatus": "2.0;Success"},
        {"locations": {}},
        {"links": {"a": link(rel="https://example.com/rel")}},
        {"replyTo": MEETING["replyTo"]},
        {"participants": {"a": participant(email="ada@example.com", roles="owner")}},
        {"alerts": {"a": alert(action="example.com:ring")}},
        {
            "replyTo": MEETING["replyTo"],
            "participants": {"a": participant("cy@example.org", participationStatus="delegated")},
        },
        {
            "replyTo": MEETING["replyTo"],
            "participants": MEETING["participants"],
            "recurrenceOverrides": {SECOND.isoformat(): {"participants": None}},
        },
        {
            "recurrenceOverrides": {
                SECOND.isoformat(): {
                    "participants": {"a": participant(email="ada@example.com", roles="owner")}
                }
            }
        },
    ],
    ids=" ".join,
)
def test_the_draft_form_changes_what_the_server_would_refuse(cyrus, members):
    with pytest.raises(RefusedError, match="invalidProperties"):
        cyrus.ada.create(event() | {"@type": "jsevent"} | members)
    written = jsc.to_dict(jsc.from_dict(event(**members)), DRAFT, on_problem=ignore)
    assert fetch(cyrus.ada, cyrus.ada.create(written)).uid == "u"
