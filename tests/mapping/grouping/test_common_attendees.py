"""Reusing the ATTENDEE lines of a series saves work, and shows in nothing else."""

import random

import pytest

import jscalendar as jsc
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.grouping import attendees
from tests.builders import event, link, participant, rule, task

NOTE = {"name": "attendee", "parameters": {"x-guests": "0"}}
ODDITIES = [
    {"name": "Line\nbreak \x07"},
    {"email": "other@example.com"},
    {"calendarAddress": "mailto:p3@example.com"},
    {"delegatedTo": {"p2": True}},
    {"memberOf": {"p5": True, "nobody": True}},
    {"invitedBy": "p4"},
    {"roles": {"owner": True}},
    {"roles": {"owner": True, "chair": True}},
    {"roles": {"contact": True}},
    {"sendTo": {"imip": "mailto:P1@example.com"}},
    {"sendTo": None, "name": "Beamer", "kind": "resource"},
    {"links": {"a": link(rel="alternate")}},
    {"description": "Speaker"},
    {"scheduleSequence": 3, "example.com:seat": 7},
    {"participationStatus": "accepted", "progress": "completed"},
]
CHANGES = [
    {"title": "Other"},
    {"participants/p1/participationStatus": "declined"},
    {"participants/p11/participationComment": "Late", "participants/p0/name": "Ada"},
    {"participants/p2/expectReply": "no boolean"},
    {"participants/p2": None, "participants/p11": None},
    {"participants/p3/delegatedTo": {"p7": True}},
    {"participants/new": participant("p4@example.com")},
    {"participants": None},
    {"iCalendar": None},
    {"participants/nobody/name": "Eve"},
]


def meeting(chance):
    people = {f"p{n}": participant(f"p{n}@example.com") for n in range(12)}
    for key in chance.sample(sorted(people), chance.randrange(4)):
        people[key] |= chance.choice(ODDITIES)
    for n in chance.sample(range(12, 15), chance.randrange(3)):
        people[id_of(f"mailto:p{chance.choice([n, n, n, 1])}@example.com")] = participant(
            f"p{n}@example.com"
        )
    overrides = {f"2026-03-{n + 10}T09:00:00": change for n, change in enumerate(CHANGES)}
    item = chance.choice([event, task])(start="2026-03-02T09:00:00", participants=people)
    item |= {"recurrenceRules": [rule()], "recurrenceOverrides": overrides}
    if organizer := chance.choice([None, "o", "p6", "P11"]):
        item["replyTo"] = {"imip": f"mailto:{organizer}@example.com"}
    if chance.random() < 0.5:
        note = {"name": "attendee", "parameters": {"delegated-to": "mailto:p9@example.com"}}
        notes = {"participants/p7": NOTE, "participants/p8": chance.choice([NOTE, note])}
        item["iCalendar"] = {"name": "vevent", "convertedProperties": notes}
    return jsc.from_dict(item, on_problem=[].append)


def written(item):
    problems = []
    return jsc.dumps(item, "ical", on_problem=problems.append), problems


@pytest.fixture
def reused(monkeypatch):
    """How many lines each override has reused."""
    counts, put_back = [], attendees.put_back

    def counting(lines, *rest):
        counts.append(len(lines))
        put_back(lines, *rest)

    monkeypatch.setattr(attendees, "put_back", counting)
    return counts


def test_the_text_and_the_problems_are_those_of_writing_each_line_anew(reused, monkeypatch):
    meetings = [meeting(random.Random(seed)) for seed in range(60)]
    with_reuse = list(map(written, meetings))
    assert len(reused) > 50
    monkeypatch.setattr(attendees, "_FEW", 1000)
    assert with_reuse == list(map(written, meetings))


def test_an_answer_for_one_occurrence_leaves_the_other_lines_to_be_reused(reused):
    people = {f"p{n}": participant(f"p{n}@example.com") for n in range(50)}
    overrides = {"2026-03-03T09:00:00": CHANGES[1]}
    item = event(participants=people, recurrenceRules=[rule()], recurrenceOverrides=overrides)
    written(jsc.from_dict(item | {"replyTo": {"imip": "mailto:o@example.com"}}))
    assert reused == [48]
