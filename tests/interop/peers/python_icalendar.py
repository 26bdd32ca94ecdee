"""icalendar, with recurring-ical-events."""

from datetime import datetime, timedelta

import icalendar
import recurring_ical_events

from tests.interop.peers import Found, stamp, within

EXPANDS_TASKS = True
TRIMS_TEXTS = False
MARGIN = timedelta(days=2)


def _parse(text):
    # This forgets the custom zones of earlier calendars, which it keeps by name.
    icalendar.use_zoneinfo()
    return icalendar.Calendar.from_ical(text, multiple=True)


def _has_a_time(component):
    return component.name != "VTODO" or "DTSTART" in component or "DUE" in component


def _found(component):
    start, end = component["DTSTART"].dt, (component.get("DTEND") or component["DUE"]).dt
    texts = (str(component.get(name, "")) for name in ("UID", "SUMMARY"))
    return Found(stamp(start), stamp(end), not isinstance(start, datetime), *texts)


def occurrences(text, low, high):
    found = []
    for calendar in _parse(text):
        # With this, it would move times as Google does; RFC 5545 gives it no meaning.
        calendar.pop("X-WR-TIMEZONE", None)
        calendar.subcomponents = list(filter(_has_a_time, calendar.subcomponents))
        query = recurring_ical_events.of(calendar, components=["VEVENT", "VTODO"])
        found += map(_found, query.between(low - MARGIN, high + MARGIN))
    return within(found, low, high)


def rewrite(text):
    return "".join(calendar.to_ical().decode() for calendar in _parse(text))


def to_jcal(text):
    return [calendar.to_jcal() for calendar in _parse(text)]


def from_jcal(value):
    icalendar.use_zoneinfo()
    return icalendar.Calendar.from_jcal(value).to_ical()
