"""What a file marks as private stays hidden, whatever happens to the file on the way."""

import json
import re
from datetime import datetime, timedelta
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.builders import errors, event, group, rule, vcalendar, vevent

MARK = "HIDDEN"
DAILY = "RRULE:FREQ=DAILY;COUNT=8"
FORMATS = get_args(jsc.Format)
DETAILS = [
    f"SUMMARY:{MARK}",
    f"DESCRIPTION:{MARK}",
    f"LOCATION:{MARK}",
    f"CATEGORIES:{MARK}",
    f"URL:https://example.com/{MARK}",
    f"ATTENDEE;CN={MARK}:mailto:{MARK}@example.com",
    f"X-NOTE;X-A={MARK}:{MARK}",
    f"COMMENT:{MARK}",
]
ALARM = ["BEGIN:VALARM", "ACTION:DISPLAY", f"DESCRIPTION:{MARK}", "TRIGGER:-PT5M", "END:VALARM"]


def override(day, *lines, future=False, uid="u"):
    zone, extent = "TZID=Europe/Berlin", ";RANGE=THISANDFUTURE" * future
    times = [
        f"RECURRENCE-ID{extent};{zone}:2026030{day}T090000",
        f"DTSTART;{zone}:2026030{day}T100000",
    ]
    return vevent(*times, *lines, uid=uid)


def load(text):
    return jsc.loads(text, on_problem=ignore)


def through(calendar, format):
    return load(jsc.dumps(calendar, format, on_problem=ignore))


def shared_text(calendar):
    shared = jsc.redact(calendar)
    return "" if shared is None else jsc.dumps(shared)


PRIVATE, TITLE = "CLASS:PRIVATE", f"SUMMARY:{MARK}"
SECRET_ENTRY = vevent("CLASS:CONFIDENTIAL", uid=f"{MARK}@example.com")
DOUBTFUL = {
    "the later of two classes": [vevent("CLASS:PUBLIC", PRIVATE, TITLE)],
    "a class of another type": [vevent("CLASS;VALUE=X-WORD:PRIVATE", TITLE)],
    "a class without its colon": [vevent("CLASS PRIVATE", TITLE)],
    "a class after a lost END:VALARM": [vevent(TITLE, *ALARM[:-1], PRIVATE)],
    "a class after an early END": [vevent(TITLE), PRIVATE, *DETAILS],
    "details after an early END": [vevent(PRIVATE), f"DESCRIPTION:{MARK}", "END:VEVENT"],
    "an event without its BEGIN": [vevent(*DETAILS, PRIVATE, *ALARM).partition("\n")[2]],
    "a revision of the same age": [vevent(PRIVATE, TITLE), vevent("CLASS:PUBLIC", TITLE)],
    "a later revision without a class": [vevent(PRIVATE), vevent("SEQUENCE:1", TITLE)],
    "a public override of a private series": [
        vevent(DAILY, PRIVATE),
        override(4, "CLASS:PUBLIC", TITLE),
    ],
    "an override with a bad id": [vevent(DAILY, PRIVATE), vevent("RECURRENCE-ID:3/3/26", TITLE)],
    "an override without its id": [
        vevent(DAILY, PRIVATE),
        vevent("DTSTART:20260304T100000Z", TITLE),
    ],
    "an override of a series without a start": [
        vevent("DTSTART:soon", PRIVATE),
        override(4, TITLE),
    ],
    "a change after a private change": [
        vevent(DAILY),
        override(4, PRIVATE, future=True),
        override(6, TITLE, future=True),
    ],
}
PLAIN = {
    "a private occurrence after a split": [
        vevent(DAILY),
        override(4, future=True),
        override(6, PRIVATE, TITLE),
    ],
    "a private occurrence before a split": [
        vevent(DAILY),
        override(6, future=True),
        override(4, PRIVATE, TITLE),
    ],
    "an occurrence with a relation": [vevent(DAILY, PRIVATE), override(4, TITLE, "RELATED-TO:x")],
    "Apple's mark on the event": [vevent("X-CALENDARSERVER-ACCESS:CONFIDENTIAL", TITLE)],
    "Apple's mark on the calendar": [
        "X-CALENDARSERVER-ACCESS:PRIVATE",
        vevent("CLASS:PUBLIC", TITLE),
    ],
    "a carried relation": [SECRET_ENTRY, vevent(f"RELATED-TO;RELTYPE=X-A:{MARK}@example.com")],
    "a relation with a parameter": [SECRET_ENTRY, vevent(f"RELATED-TO;X-A=b:{MARK}@example.com")],
    "a uid in a list": [SECRET_ENTRY, vevent(f"X-SEE:a,{MARK}@example.com")],
    "a uid in a parameter": [SECRET_ENTRY, vevent(f'X-SEE;X-AT="cal://e/{MARK}%40example.com":a')],
    "a uid in an alarm": [
        SECRET_ENTRY,
        vevent("BEGIN:VALARM", "TRIGGER:PT0S", f"X-SEE:{MARK}@example.com", "END:VALARM"),
    ],
    "a uid in an override": [SECRET_ENTRY, vevent(DAILY), override(4, f"X-SEE:{MARK}@example.com")],
    "a uid in the calendar": [f"X-SEE:{MARK}@example.com", SECRET_ENTRY],
    "a uid in a journal": [
        SECRET_ENTRY,
        "BEGIN:VJOURNAL",
        f"RELATED-TO:{MARK}@example.com",
        "END:VJOURNAL",
    ],
    "the uid of a secret journal": [
        SECRET_ENTRY.replace("VEVENT", "VJOURNAL"),
        vevent(f"RELATED-TO:{MARK}@example.com"),
    ],
}


# Only what the group carries tells of these, and the draft form drops that, with a report.
IN_THE_GROUP = [name for name in DOUBTFUL | PLAIN if re.search("early END|BEGIN|secret jour", name)]


@pytest.mark.parametrize("name", DOUBTFUL | PLAIN)
def test_nothing_private_is_left_after_any_format(name):
    calendar = load(vcalendar(*(DOUBTFUL | PLAIN)[name]))
    assert MARK in jsc.dumps(calendar)
    formats = set(FORMATS) - ({"jscalendar-draft"} if name in IN_THE_GROUP else set())
    for stored in [calendar, *(through(calendar, format) for format in formats)]:
        assert (MARK in shared_text(stored), errors(jsc.redact(stored))) == (False, [])


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubt_is_reported(name):
    with pytest.raises(jsc.Error):
        jsc.loads(vcalendar(*DOUBTFUL[name]), strict=True)


@pytest.mark.parametrize("name", [name for name in DOUBTFUL if name not in IN_THE_GROUP])
def test_each_entry_is_private_by_itself(name):
    calendar = jsc.loads(vcalendar(*DOUBTFUL[name]), carriers=False, on_problem=ignore)
    assert [MARK in shared_text(entry) for entry in calendar.entries].count(True) == 0
    assert MARK in jsc.dumps(calendar)


def test_a_file_that_is_cut_before_its_class_shows_nothing_of_that_event():
    text = vcalendar(vevent(uid="whole"), vevent(TITLE, PRIVATE)).partition(PRIVATE)[0]
    assert (MARK in jsc.dumps(load(text)), MARK in shared_text(load(text))) == (True, False)


def test_a_later_revision_can_make_an_event_public():
    calendar = load(
        vcalendar(vevent(PRIVATE), vevent("SEQUENCE:1", "CLASS:PUBLIC", "SUMMARY:Open"))
    )
    assert [entry.title for entry in jsc.redact(calendar).entries] == ["Open"]


def test_what_is_public_beside_a_secret_entry_stays():
    calendar = load(
        vcalendar("X-A:b", SECRET_ENTRY, vevent("X-SEE:example.com", "RELATED-TO:x", *ALARM))
    )
    shared = jsc.redact(calendar)
    assert (shared.entries, shared.icalendar) == (calendar.entries[1:], calendar.icalendar)


def test_an_assigned_privacy_wins_over_a_carried_class():
    (item,) = load(vcalendar(vevent("CLASS:X-TEAM", "SUMMARY:Open"))).entries
    assert "CLASS:X-TEAM" in jsc.dumps(item, "ical")
    item.privacy = "public"
    assert ("X-TEAM" in jsc.dumps(item, "ical"), jsc.redact(item).title) == (False, "Open")
    item.privacy = "secret"
    assert "CLASS:CONFIDENTIAL" in jsc.dumps(item, "ical")


@pytest.mark.parametrize(
    "members",
    [
        '"privacy": "secret", "privacy": "public"',
        '"privacy": "Confidential"',
        '"Privacy": "secret"',
    ],
)
def test_doubtful_json_is_secret(members):
    assert jsc.redact(load(f"{json.dumps(event())[:-1]}, {members}}}")) is None


def test_an_occurrence_on_its_own_keeps_the_privacy_of_its_override_or_series():
    day = "2026-03-03T09:00:00"
    daily = {"recurrenceRules": [rule(count=2)]}
    calendar = group(
        event(**daily, recurrenceOverrides={day: {"privacy": "secret"}}),
        event(**daily, uid="b", privacy="private"),
        event(uid="b", recurrenceId=day, start=day),
    )
    found = [occurrence.item.privacy for occurrence in jsc.Timeline(jsc.from_dict(calendar))]
    assert found == ["public", "private", "secret", "private"]


def test_private_overrides_times_members_is_bounded():
    days = {f"2026-03-{day}T09:00:00": {"privacy": "private"} for day in range(10, 30)}
    item = jsc.from_dict(
        event(recurrenceOverrides=days, **{f"example.com:{n}": n for n in range(50)})
    )
    with pytest.raises(jsc.LimitError, match="max_steps"):
        jsc.redact(item, limits=jsc.Limits(max_steps=500))


CLASSES = st.sampled_from(
    ["CLASS:PRIVATE", "class:confidential", "CLASS:X-TEAM", "CLASS;X-A=b:PRIVATE"]
)


@st.composite
def series(draw, uid):
    """The components of one UID. Each that is private has the mark in all its details."""

    def body(is_private, states):
        lines = draw(st.permutations([*DETAILS, *[draw(CLASSES)] * states])) + ALARM
        return lines if is_private else [line.replace(MARK, "open") for line in lines]

    is_private = draw(st.booleans())
    found = [vevent(DAILY, *body(is_private, is_private), uid=uid)]
    for day in sorted(draw(st.sets(st.integers(3, 8), max_size=3))):
        states, future = draw(st.booleans()), draw(st.booleans())
        found.append(override(day, *body(is_private or states, states), future=future, uid=uid))
        is_private |= states and future
    return found


DAMAGE = [
    ("", ""),
    ("RECURRENCE-ID;TZID=Europe/Berlin:2026030", "RECURRENCE-ID:03/03/202"),
    ("DTSTART;TZID=Europe/Berlin:20260302T090000", "DTSTART:soon"),
    ("TZID=Europe/Berlin", "TZID=Kantine"),
    ("CLASS:PRIVATE", "CLASS:PUBLIC\r\nCLASS:PRIVATE"),
    ("CLASS:PRIVATE", "CLASS:PRIVATE\r\nCLASS:PUBLIC"),
    ("CLASS:PRIVATE", "CLASS=PRIVATE"),
    ("CLASS:PRIVATE", 'CLASS:"private" '),
    ("END:VALARM\r\n", ""),
    ("END:VEVENT\r\n", ""),
    ("DTSTAMP:20260105T080000Z\r\n", ""),
    ("FREQ=DAILY", "FREQ=OFTEN"),
    (DAILY, f"{DAILY}\r\nEXDATE:20260304T080000Z,20260305T080000Z"),
]
DAY = datetime(2026, 3, 5, 9)


def edited(calendar, edit):
    """The calendar with each series that allows it edited."""
    entries = []
    for entry in calendar.entries:
        try:
            entries += edit(entry)
        except jsc.Error:
            entries.append(entry)
    calendar.entries = [entry for entry in entries if entry is not None]
    return calendar


STEPS = [
    *[lambda calendar, format=format: through(calendar, format) for format in FORMATS],
    lambda calendar: load(jsc.dumps(calendar, "ical", carriers=False, on_problem=ignore)),
    lambda calendar: edited(calendar, lambda entry: jsc.split_series(entry, DAY)),
    lambda calendar: edited(
        calendar, lambda entry: [jsc.change_occurrence(entry, DAY, {"priority": 1})]
    ),
    lambda calendar: edited(calendar, lambda entry: [jsc.cancel_occurrence(entry, DAY)]),
    lambda calendar: edited(
        calendar, lambda entry: [jsc.move_series(entry, entry.start + timedelta(1))]
    ),
    lambda calendar: jsc.localize(calendar, "de"),
    lambda calendar: jsc.merge(jsc.split_by_uid(calendar)),
    lambda calendar: jsc.Group(
        entries=[each.item for each in jsc.Timeline(calendar, on_problem=ignore)]
    ),
]


@settings(max_examples=150)
@given(
    st.tuples(series("a"), series("b")).flatmap(lambda both: st.permutations(both[0] + both[1])),
    st.lists(st.tuples(st.sampled_from(DAMAGE), st.sampled_from([1, -1])), max_size=3),
    st.lists(st.sampled_from(STEPS), max_size=3),
)
def test_no_mark_survives_damage_formats_and_edits(components, damage, steps):
    secret = vevent("CLASS:CONFIDENTIAL", *DETAILS, uid=f"{MARK}-uid")
    pointing = vevent(f"RELATED-TO:{MARK}-uid", f"X-SEE:{MARK}-uid", "SUMMARY:Open", uid="c")
    text = vcalendar(*components, secret, pointing)
    for (old, new), count in damage:
        text = text.replace(old, new, count)
    calendar = load(text)
    assert MARK in jsc.dumps(calendar)
    for step in steps:
        calendar = step(calendar)
    assert MARK not in shared_text(calendar)


@pytest.mark.parametrize("carriers", [True, False])
@pytest.mark.parametrize(
    "marks",
    [
        ["X-CALENDARSERVER-ACCESS:CONFIDENTIAL"],
        ["CLASS:PUBLIC", "X-CALENDARSERVER-ACCESS:PRIVATE"],
        ["CLASS:PUBLIC", 'JSPROP;JSPTR=privacy:"private"'],
    ],
)
def test_another_mark_than_class_lasts_through_a_split_and_without_carriers(marks, carriers):
    change = "RECURRENCE-ID;RANGE=THISANDFUTURE;TZID=Europe/Berlin:20260304T090000"
    text = vcalendar(
        vevent(DAILY, f"SUMMARY:{MARK}", *marks),
        vevent(change, "DTSTART;TZID=Europe/Berlin:20260304T100000", f"SUMMARY:{MARK}"),
    )
    calendar = jsc.loads(text, carriers=carriers, on_problem=ignore)
    assert [entry.title for entry in calendar.entries] == [MARK] * 2
    assert MARK not in jsc.dumps(jsc.redact(calendar))


def test_an_assigned_privacy_replaces_apples_mark():
    (item,) = jsc.loads(vcalendar(vevent("X-CALENDARSERVER-ACCESS:PRIVATE"))).entries
    item.privacy = "public"
    assert jsc.redact(jsc.loads(jsc.dumps(item, "ical"))).entries[0].privacy == "public"


def test_the_privacy_of_a_group_holds_for_the_entries_that_state_none():
    entries = event(title=MARK), event(uid="v", title="Fair", privacy="public")
    shared = jsc.redact(jsc.from_dict(group(*entries, privacy="private"), on_problem=ignore))
    assert [entry.title for entry in shared.entries] == ["", "Fair"]


@pytest.mark.parametrize("form", ["jscalendar", "ical"])
def test_a_translation_does_not_give_away_a_private_occurrence(form):
    key = "2026-03-03T09:00:00"
    series = event(
        recurrenceRules=[rule()],
        recurrenceOverrides={key: {"privacy": "private"}},
        localizations={"de": {"title": "Termin", f"recurrenceOverrides/{key}/title": MARK}},
    )
    text = jsc.dumps(jsc.from_dict(series, on_problem=ignore), form, on_problem=ignore)
    assert MARK in text.replace("\r\n ", "")
    assert MARK not in jsc.dumps(jsc.redact(jsc.loads(text, on_problem=ignore)))
