"""The events that calendaring-jmap, a JMAP client, makes from iCalendar."""

import itertools
import re

import pytest
from calendaring_jmap.convert import ical_to_jscal

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.builders import STAMP, component, errors, vcalendar, vevent
from tests.interop.corpus import files

WINDOWS = "TZID=W. Europe Standard Time"
OWN = {
    "alarms": vevent(
        "DURATION:PT1H",
        component("VALARM", "ACTION:AUDIO", "TRIGGER;RELATED=END:-PT5M"),
        component("VALARM", "ACTION:DISPLAY", "TRIGGER;VALUE=DATE-TIME:20260302T070000Z"),
    ),
    "meeting": vevent("ORGANIZER:mailto:o@example.com", "ATTENDEE:mailto:a@example.com"),
    "series": vevent("RRULE:FREQ=WEEKLY", "EXDATE;TZID=Europe/Berlin:20260309T090000"),
    "windows": vevent(f"DTSTART;{WINDOWS}:20260302T090000", "RRULE:FREQ=WEEKLY;COUNT=9"),
}
TEXTS = {name: vcalendar(part) for name, part in OWN.items()} | {
    path.stem: path.read_text("utf-8", "replace") for path in files("calendars/*.ics")
}


def converted(text):
    try:
        return ical_to_jscal(text)
    except Exception:  # It takes only well-formed calendars with an event.
        return None


def client_loses_times(text):
    """It drops RDATE, reads a date in EXDATE as midnight, and mixes the overrides of all UIDs.

    It also applies overrides that are outdated or excluded, which reading iCalendar sets aside.
    """
    problems = []
    jsc.loads(text, on_problem=problems.append)
    events = re.sub(r"(?s)BEGIN:VTIMEZONE.*?END:VTIMEZONE", "", text)
    is_timed = not re.search(r"(?m)^DTSTART.*:\d{8}\s*$", events)
    return (
        len(re.findall(r"(?m)^UID", events)) - len(re.findall(r"(?m)^RECURRENCE-ID", events)) > 1
        or "\nRDATE" in events
        or (is_timed and "\nEXDATE;VALUE=DATE:" in events)
        or any("VEVENT is set aside" in problem.message for problem in problems)
        # Of a zone it keeps the name at most.
        or "Customized Time Zone" in events
        or ("\nDTSTART;TZID" in events and "timeZone" not in converted(text))
    )


MADE = {name: made for name, text in TEXTS.items() if (made := converted(text))}


def load(name, **members):
    return jsc.from_dict(MADE[name] | members, jsc.Event, partial=True, on_problem=ignore)


def starts(calendar):
    return [each.start for each in itertools.islice(jsc.Timeline(calendar), 50)]


@pytest.mark.parametrize("name", MADE)
def test_an_event_loads_and_is_written_as_valid_2_0(name):
    assert errors(jsc.dumps(load(name, updated=STAMP), "jscalendar2", on_problem=ignore)) == []


@pytest.mark.parametrize("name", [name for name in MADE if not client_loses_times(TEXTS[name])])
def test_an_event_occurs_when_its_calendar_does(name):
    assert starts(load(name)) == starts(jsc.loads(TEXTS[name], on_problem=ignore))


def test_alarms_fire_when_they_did():
    triggers = [alert.trigger for alert in load("alarms").alerts.values()]
    assert (str(triggers[0].offset), triggers[0].relative_to) == ("-PT5M", "end")
    assert triggers[1].when.isoformat() == "2026-03-02T07:00:00+00:00"
