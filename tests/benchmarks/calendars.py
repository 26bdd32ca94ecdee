"""Seeded calendars to measure on."""

import random
from datetime import datetime, timedelta

HEAD = """BEGIN:VCALENDAR
PRODID:-//Example Corp//Calendar 70.9//EN
VERSION:2.0
CALSCALE:GREGORIAN
METHOD:PUBLISH
X-WR-CALNAME:Work
BEGIN:VTIMEZONE
TZID:Europe/Berlin
BEGIN:DAYLIGHT
TZOFFSETFROM:+0100
TZOFFSETTO:+0200
DTSTART:19810329T020000
RRULE:FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU
END:DAYLIGHT
BEGIN:STANDARD
TZOFFSETFROM:+0200
TZOFFSETTO:+0100
DTSTART:19961027T030000
RRULE:FREQ=YEARLY;BYMONTH=10;BYDAY=-1SU
END:STANDARD
END:VTIMEZONE""".splitlines()
ALARM = ["BEGIN:VALARM", "ACTION:DISPLAY", "DESCRIPTION:Reminder", "TRIGGER:-PT30M", "END:VALARM"]
WORDS = ["plan", "review", "lunch", "call", "budget", "Café", "train", "dentist", "team", "draft"]
FIRST = datetime(2011, 1, 3, 9)


def export(events=4800, years=10):
    """Like one person's export from Google: mostly single events, and a few series."""
    chance = random.Random(8984)
    return _calendar(line for n in range(events) for line in _mixed(chance, n, years))


def with_overrides(count):
    lines = _event("a", [f"DTSTART;TZID=Europe/Berlin:{_stamp(FIRST)}", "RRULE:FREQ=DAILY"])
    for day in (FIRST + timedelta(n) for n in range(count)):
        lines += _event(
            "a",
            [
                f"RECURRENCE-ID;TZID=Europe/Berlin:{_stamp(day)}",
                f"DTSTART;TZID=Europe/Berlin:{_stamp(day + timedelta(hours=1))}",
                f"SUMMARY:Moved on {day:%d %B}",
            ],
        )
    return _calendar(lines)


def with_attendees(count):
    people = ["ORGANIZER:mailto:lead@example.com", *map(_attendee, range(count))]
    return _calendar(_event("a", [f"DTSTART:{_stamp(FIRST)}Z", *people]))


def with_long_line(words):
    text = " ".join(random.Random(1).choices([*WORDS, "\\n", "\\,"], k=words))
    return _calendar(_event("a", [f"DTSTART:{_stamp(FIRST)}Z", f"DESCRIPTION:{text}"]))


def _mixed(chance, number, years):
    def text(most):
        return " ".join(chance.choices(WORDS, k=chance.randint(1, most)))

    start = FIRST + timedelta(chance.randrange(365 * years), minutes=30 * chance.randrange(20))
    end, kind = start + timedelta(minutes=chance.choice([15, 30, 60, 120])), chance.random()
    if kind < 0.12:
        lines = [f"DTSTART;VALUE=DATE:{start:%Y%m%d}"]
        lines += [f"DTEND;VALUE=DATE:{start + timedelta(1):%Y%m%d}"]
        lines += ["RRULE:FREQ=YEARLY"] * (kind < 0.013)
    elif kind < 0.14:
        until = _stamp(start + timedelta(weeks=chance.randint(2, 20), hours=6))
        lines = [
            f"DTSTART;TZID=Europe/Berlin:{_stamp(start)}",
            f"DTEND;TZID=Europe/Berlin:{_stamp(end)}",
            f"RRULE:FREQ=WEEKLY;UNTIL={until}Z;BYDAY={f'{start:%a}'[:2].upper()}",
            f"EXDATE;TZID=Europe/Berlin:{_stamp(start + timedelta(weeks=1))}",
        ]
    else:
        lines = [f"DTSTART:{_stamp(start)}Z", f"DTEND:{_stamp(end)}Z"]
    created = _stamp(start - timedelta(seconds=chance.randrange(10**6)))
    lines += [
        f"CREATED:{created}Z",
        f"DESCRIPTION:{text(60) if chance.random() < 0.1 else ''}",
        f"LAST-MODIFIED:{created}Z",
        f"LOCATION:{text(3) if chance.random() < 0.2 else ''}",
        f"SEQUENCE:{chance.choice([0, 0, 0, 1, 2])}",
        "STATUS:CONFIRMED",
        f"SUMMARY:{text(4)}",
        f"TRANSP:{chance.choice(['OPAQUE', 'OPAQUE', 'TRANSPARENT'])}",
    ]
    lines += [f"CATEGORIES:{chance.choice(WORDS)}"] * (chance.random() < 0.3)
    lines += ["X-MOZ-GENERATION:1"] * (chance.random() < 0.03)
    if chance.random() < 0.02:
        guests = chance.sample(range(200), chance.randint(2, 8))
        lines += ["ORGANIZER;CN=Lead:mailto:lead@example.com", *map(_attendee, guests)]
    lines += ALARM * (chance.random() < 0.09)
    return _event(f"{chance.getrandbits(96):x}{number}@example.com", lines)


def _attendee(number):
    parameters = "CUTYPE=INDIVIDUAL;ROLE=REQ-PARTICIPANT;PARTSTAT=ACCEPTED;X-NUM-GUESTS=0"
    return f"ATTENDEE;{parameters};CN=Guest {number}:mailto:guest{number}@example.com"


def _event(uid, lines):
    return ["BEGIN:VEVENT", f"UID:{uid}", "DTSTAMP:20210101T120000Z", *lines, "END:VEVENT"]


def _stamp(moment):
    return f"{moment:%Y%m%dT%H%M%S}"


def _calendar(lines):
    def folded(line):
        return "\r\n ".join(line[at : at + 68] for at in range(0, len(line), 68))

    return "".join(f"{folded(line)}\r\n" for line in [*HEAD, *lines, "END:VCALENDAR"]).encode()
