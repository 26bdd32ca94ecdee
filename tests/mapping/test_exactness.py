"""Where writing skips a slow check, the result is what that check would have given."""

import random

import pytest

import jscalendar as jsc
from jscalendar._mapping.properties import items, plain_meetings, recurrence, subcomponents

ADDRESSES = ["mailto:ann@example.com", "mailto:Ann@example.com", "mailto:bo@example.com", "tel:1"]
ROLES = ["attendee", "owner", "chair", "optional", "informational", "contact"]
STARTS = ["2027-01-04T09:00:00", "2027-01-04T00:00:00", "2027-03-28T02:30:00.5"]
ITEM = {
    "timeZone": ["Europe/Berlin", "Etc/UTC", "Pacific/Auckland", None],
    "showWithoutTime": [True],
    "method": ["request", "reply", "publish"],
    "title": ["Tea"],
}
RULE = {
    "interval": [1, 2, 2**40],
    "count": [0, 1, 3, 2**40],
    "until": ["2027-03-28T02:30:00", "2027-10-31T02:30:00", "2026-01-01T00:00:00"],
    "byDay": [
        [{"day": "mo"}],
        [{"day": "su"}],
        *[[{"day": "mo", "nthOfPeriod": n}] for n in (1, 2)],
    ],
    "byMonth": [["1"], ["1", "3"], ["2"], ["1L"]],
    "byMonthDay": [[4], [4, 28], [-1]],
}
RARE_RULE = {
    "byHour": [[9]],
    "bySetPosition": [[2]],
    "rscale": ["gregorian", "hebrew"],
    "skip": ["omit", "forward"],
    "firstDayOfWeek": ["mo", "su"],
    "example.com:note": [1],
}
PERSON = {
    "name": ["Ann", "Ann", 'A "b",\nc', "", "bell \x07"],
    "email": ["ann@example.com", "ann@example.com", "no address"],
    "kind": ["individual", "location", "example.com:robot"],
    "participationStatus": ["accepted", "needs-action", "example.com:maybe"],
    "expectReply": [True, False],
}
RARE_PERSON = {
    "calendarAddress": ADDRESSES,
    "sendTo": [{"other": ADDRESSES[0]}, {"imip": "ann@example.com"}, {"imip": "a:b", "web": "c:d"}],
    "roles": [{role: True, other: True} for role in ROLES for other in ROLES],
    "language": ["de", "not a tag"],
    "scheduleAgent": ["client"],
    "description": ["Cooks"],
    "delegatedTo": [{"p0": True}],
    "sentBy": ["bo@example.com"],
}
NOTED = ["x-num-guests", "x-num-guests", "x-jsaddress", "x-spelling", "cn", "role", "dir", "rsvp"]
CARRIED = [
    {"properties": [["x-a", {}, "text", "b"]]},
    {"properties": [["attendee", {}, "cal-address", "mailto:cy@example.com"]]},
    {"properties": [["rrule", {}, "recur", {"freq": "DAILY"}]]},
    {"components": [["participant", [["uid", {}, "text", "u"]], []]]},
]


def some(chance, choices, share):
    return {name: chance.choice(each) for name, each in choices.items() if chance.random() < share}


def item(chance):
    kind = chance.choice(["Event"] * 5 + ["Task"])
    time = chance.choice(["start", "due"]) if kind == "Task" else "start"
    value = {"@type": kind, "uid": "a", "updated": "2027-01-01T00:00:00Z"}
    carrier = {"@type": "ICalComponent", "name": "vevent" if kind == "Event" else "vtodo"}
    if chance.random() < 0.1:
        carrier |= chance.choice(CARRIED)
    return value | {time: chance.choice(STARTS), "iCalendar": carrier} | some(chance, ITEM, 0.4)


def series(chance):
    def rule():
        frequency = chance.choice(["yearly", "monthly", "weekly", "daily"])
        parts = some(chance, RULE, 0.25) | some(chance, RARE_RULE, 0.04)
        if "byDay" in parts:
            parts["byDay"] = [{"@type": "NDay", **day} for day in parts["byDay"]]
        return {"@type": "RecurrenceRule", "frequency": frequency, **parts}

    rare = {
        "excludedRecurrenceRules": [[rule() | {"count": 2}]],
        "recurrenceId": STARTS,
        "recurrenceOverrides": [{STARTS[0]: {"excluded": True}}, {STARTS[1]: {"title": "Cake"}}],
    }
    rules = [rule() for _ in range(chance.choice([1, 1, 1, 2]))]
    return item(chance) | {"recurrenceRules": rules} | some(chance, rare, 0.05)


def meeting(chance):
    def methods(address):
        return {"imip" if address.startswith("mailto:") else "other": address}

    value, people = item(chance), {}
    addresses = chance.sample(ADDRESSES, chance.choice([1, 1, 2, 2, 3]))
    organizer = chance.choice([None, ADDRESSES[0], addresses[0], addresses[-1]])
    for n, address in enumerate(addresses):
        roles = chance.choice(
            [["attendee"], ["attendee"], ["attendee", "chair"], ["informational"]]
        )
        if address == organizer:
            roles = chance.choice([["owner"], ["owner"], ["owner", *roles], roles])
        person = {"@type": "Participant", "roles": dict.fromkeys(roles, True)}
        person |= {"sendTo": methods(address)} if organizer else {"calendarAddress": address}
        people[f"p{n}"] = person | some(chance, PERSON, 0.1) | some(chance, RARE_PERSON, 0.015)
    if chance.random() < 0.3:
        path, name = chance.choice([("participants/p0", "attendee"), ("replyTo", "organizer")])
        parameters = {chance.choice(NOTED): chance.choice(["TRUE", "CHAIR", "ann@example.com"])}
        note = {"@type": "ICalProperty", "name": name, "parameters": parameters}
        value["iCalendar"]["convertedProperties"] = {path: note}
    rare = {"sentBy": ["bo@example.com"], "replyTo": [{"web": "https://example.com"}, {}]}
    value |= {"replyTo": methods(organizer)} if organizer else {}
    return value | {"participants": people} | some(chance, rare, 0.04)


def written(calendars):
    def outcome(calendar, carriers):
        problems = []
        return jsc.dumps(calendar, "ical", carriers=carriers, on_problem=problems.append), problems

    return [outcome(each, bool(n % 4)) for n, each in enumerate(calendars)]


def made(make, count=300):
    chance = random.Random(16)
    return [jsc.from_dict(make(chance), on_problem=lambda _: None) for _ in range(count)]


@pytest.mark.parametrize("make", [series, meeting])
def test_an_item_that_is_not_read_back_is_written_as_if_it_were(monkeypatch, make):
    calendars, read_back = made(make), []
    add_missing = items._add_missing

    def watched(*arguments):
        read_back.append(True)
        add_missing(*arguments)

    monkeypatch.setattr(items, "_add_missing", watched)
    quickly = written(calendars)
    assert 30 < len(read_back) < len(calendars) - 30
    monkeypatch.setattr(recurrence, "_is_exact", lambda *_: False)
    monkeypatch.setattr(plain_meetings, "is_exact", lambda *_: False)
    for one, other in zip(quickly, written(calendars), strict=True):
        assert one == other


def test_a_rule_that_plainly_matches_its_start_does_so_when_it_is_expanded(monkeypatch):
    calendars = made(series)
    quickly = written(calendars)
    monkeypatch.setattr(recurrence, "_plainly_matches", lambda rule, start: False)
    for one, other in zip(quickly, written(calendars), strict=True):
        assert one == other


def test_an_alert_that_repeats_is_written_as_it_would_be_anew(monkeypatch):
    def alert(chance):
        carried = [
            ["description", {}, "text", "Tea"],
            ["x-at", {"tzid": "Asia/Tokyo"}, "text", "a"],
            7,
        ]
        carrier = {"@type": "ICalComponent", "name": "valarm"}
        members = {
            "acknowledged": ["2027-01-01T00:00:00Z"],
            "relatedTo": [{"1": {"@type": "Relation", "relation": {"parent": True}}}],
            "example.com:tone": [1],
            "iCalendar": [carrier | {"properties": [prop]} for prop in carried],
        }
        trigger = {"@type": "OffsetTrigger", "offset": "-PT5M"}
        return {"@type": "Alert", "trigger": trigger} | some(chance, members, 0.3)

    def group(chance):
        entries = [
            item(chance) | {"uid": str(n), "alerts": {key: alert(chance) for key in keys}}
            for n, keys in enumerate(chance.choices(["1", "12", "a1"], k=30))
        ]
        return {"@type": "Group", "uid": "g", "updated": STARTS[0] + "Z", "entries": entries}

    calendars = made(group, 5)
    quickly = written(calendars)
    monkeypatch.setattr(subcomponents, "_MOST_KNOWN", 0)
    assert written(calendars) == quickly
