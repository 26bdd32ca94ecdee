"""Small files whose cost is a product of two of their parts, or a search without a result.

Each is answered or refused in less time than icalendar takes to read an export of 1.6 MB.
"""

import json
import time
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

import jscalendar as jsc
from jscalendar import scheduling
from tests import builders
from tests.builders import START, at, component, event, participant, rule, utc, vcalendar, vevent

QUIET = {"on_problem": lambda problem: None}
FIRST, FAR = date(2026, 3, 2), date(9000, 1, 1)
CHANGE = utc("2026-03-29T01:00")
ORGANIZER = {"replyTo": {"imip": "mailto:o@example.com"}}


class Case(NamedTuple):
    text: Callable[[], str]
    job: Callable[[object], object]
    is_answered: bool

    def outcome(self, text):
        try:
            self.job(jsc.loads(text, **QUIET))
        except jsc.LimitError:
            return "refused"
        return "answered"


def days(count, step=1, form="%Y%m%dT%H%M%SZ"):
    return [f"{at(START) + timedelta(step * n):{form}}" for n in range(1, count + 1)]


def alarms(count):
    return [component("VALARM", "ACTION:AUDIO", f"TRIGGER:-PT{n}M") for n in range(count)]


def many(count, *lines):
    return vcalendar(*[vevent("DURATION:PT1H", *lines, uid=n) for n in range(count)])


def cuts(count, step, *lines):
    changes = [
        vevent(f"RECURRENCE-ID;RANGE=THISANDFUTURE:{day}", f"DTSTART:{day}")
        for day in days(count, step)
    ]
    return vcalendar(vevent(*lines), *changes)


def zone(*rules):
    fixed = "DTSTART:19700101T000000", "TZOFFSETFROM:+0117", "TZOFFSETTO:+0117"
    return component("VTIMEZONE", "TZID:Own", *[component("STANDARD", *fixed, r) for r in rules])


def dates_in_zone(rules):
    dates = "RDATE:" + ",".join(days(2000, 400))
    return vcalendar(zone(*rules), vevent("DTSTART;TZID=Own:20260302T090000", dates))


def dense_in_an_outdated_zone():
    def change(kind, start, rule, before, after):
        offsets = f"TZOFFSETFROM:{before}", f"TZOFFSETTO:{after}"
        return component(kind, f"DTSTART:{start}", f"RRULE:FREQ=YEARLY;{rule}", *offsets)

    winter = change("STANDARD", "19501029T020000", "BYDAY=-1SU;BYMONTH=10", "-0400", "-0500")
    summer = change("DAYLIGHT", "19500402T020000", "BYDAY=1SU;BYMONTH=4", "-0500", "-0400")
    series = vevent("DTSTART;TZID=Own:20070621T080000", "DURATION:PT9H", "RRULE:FREQ=MINUTELY")
    return vcalendar(component("VTIMEZONE", "TZID:Own", winter, summer), series)


def guests(count):
    return {f"p{n}": participant(f"p{n}@example.com") for n in range(count)}


def overridden(count, patch, **members):
    overrides = dict.fromkeys(days(count, form="%Y-%m-%dT%H:%M:%S"), patch)
    return json.dumps(event(recurrenceRules=[rule()], recurrenceOverrides=overrides, **members))


def vendor_members(count):
    return {f"example.com:{n}": 1 for n in range(count)}


def delegating_meeting():
    people = guests(500)
    people["p0"]["delegatedTo"] = {"p1": True}
    answer = {"participants/p2/participationStatus": "declined"}
    return overridden(900, answer, participants=people, **ORGANIZER)


def overrides_that_lack_members():
    members = [f'JSPROP;JSPTR="example.com:{n}":1' for n in range(2000)]
    overrides = [vevent(f"RECURRENCE-ID:{day}", f"DTSTART:{day}") for day in days(700)]
    series = vevent("DTSTART:20260302T090000Z", "RRULE:FREQ=DAILY", *members)
    return vcalendar(series, *overrides)


def untranslated_overrides():
    places = {f"l{n}": builders.location() for n in range(900)}
    texts = {"de": {f"locations/{key}/name": "Saal" for key in places}}
    return overridden(1500, {"localizations": None}, locations=places, localizations=texts)


def loaded(calendar):
    pass


def written_as(format):
    return lambda calendar: jsc.dumps(calendar, format, **QUIET)


def first_of(query, *arguments):
    return lambda calendar: next(query(jsc.Timeline(calendar, **QUIET), *arguments), None)


NEVER = "RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30"
CASES = {
    "Days excluded from a minutely rule": Case(
        lambda: many(
            1, "RRULE:FREQ=MINUTELY", "EXDATE;VALUE=DATE:" + ",".join(days(1000, 1, "%Y%m%d"))
        ),
        loaded,
        False,
    ),
    "Rules times this-and-future": Case(
        lambda: cuts(500, 1, *[f"RRULE:FREQ=DAILY;INTERVAL={n}" for n in range(1, 301)]),
        loaded,
        False,
    ),
    "A long count times this-and-future": Case(
        lambda: cuts(500, 5, "RRULE:FREQ=SECONDLY;COUNT=900000000"), loaded, False
    ),
    "Overrides that lack the members of their series": Case(
        overrides_that_lack_members, loaded, False
    ),
    "Dates in a zone whose rules never match": Case(
        lambda: dates_in_zone(f"{NEVER};INTERVAL={n}" for n in range(1, 201)), first_of(iter), True
    ),
    "Dates times the rules of a zone": Case(
        lambda: dates_in_zone(f"RRULE:FREQ=YEARLY;BYYEARDAY={n}" for n in range(1, 201)),
        first_of(iter),
        False,
    ),
    "Alarms times dates": Case(
        lambda: many(1, "RDATE:" + ",".join(days(2800)), *alarms(1100)),
        first_of(jsc.Timeline.alerts, FIRST, FAR),
        True,
    ),
    "Alarms of a secondly rule as the clocks change": Case(
        lambda: many(1, "RRULE:FREQ=SECONDLY", *alarms(200)),
        first_of(jsc.Timeline.alerts, CHANGE, CHANGE + timedelta(seconds=1)),
        True,
    ),
    "Many rules for 30 February": Case(
        lambda: many(700, NEVER), first_of(jsc.Timeline.after, FAR), True
    ),
    "Many series that are excluded for centuries": Case(
        lambda: many(600, "RRULE:FREQ=DAILY", "EXRULE:FREQ=DAILY;UNTIL=24000101T000000Z"),
        first_of(iter),
        False,
    ),
    "Busy time without a break": Case(
        lambda: many(100, "RRULE:FREQ=HOURLY"), first_of(jsc.Timeline.busy, FIRST, FAR), False
    ),
    "A dense series in a custom zone, to 2.0": Case(
        dense_in_an_outdated_zone, written_as("jscalendar2"), True
    ),
    "Rules that cancel themselves, to 2.0": Case(
        lambda: many(500, "RRULE:FREQ=DAILY", "EXRULE:FREQ=DAILY"), written_as("jscalendar2"), False
    ),
    "Overrides times attendees who delegate, to 2.0": Case(
        delegating_meeting, written_as("jscalendar2"), True
    ),
    "Overrides times attendees, to iCalendar": Case(
        lambda: overridden(1200, {"title": "x"}, participants=guests(500), **ORGANIZER),
        written_as("ical"),
        False,
    ),
    "Overrides times attendees, to invitations": Case(
        lambda: overridden(1200, {"title": "x"}, participants=guests(600), **ORGANIZER),
        lambda item: scheduling.plan(None, item, user="o@example.com"),
        False,
    ),
    "Private overrides times members": Case(
        lambda: overridden(1500, {"privacy": "private"}, **vendor_members(5000)), jsc.redact, False
    ),
    "Overrides times translations": Case(
        untranslated_overrides, lambda item: jsc.localize(item, "de"), False
    ),
}


def measure(export):
    """For each file: its name, its size, the outcome, and its time as a share of the peer's."""
    import icalendar

    began = time.process_time()
    icalendar.Calendar.from_ical(export)
    allowed = (time.process_time() - began) * 1_600_000 / len(export)
    for name, case in CASES.items():
        text, began = case.text(), time.process_time()
        outcome = case.outcome(text)
        yield name, len(text), outcome, (time.process_time() - began) / allowed
