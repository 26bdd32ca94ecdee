"""The one set of builders for test calendars: as JSON, as objects and as iCalendar text."""

import itertools
import re
from datetime import UTC, datetime

import jscalendar as jsc

STAMP = "2026-01-05T08:00:00Z"
START = "2026-03-02T09:00:00"
BERLIN = "Europe/Berlin"

at = datetime.fromisoformat


def utc(text):
    return at(text).replace(tzinfo=UTC)


def errors(document):
    """What makes a document or an object invalid."""
    return [str(problem) for problem in jsc.validate(document) if problem.severity == "error"]


# JSON. Members are named as in RFC 8984.


def typed(kind, /, **members):
    return {"@type": kind, **members}


def task(**members):
    return typed("Task", uid="u", updated=STAMP) | members


def floating_event(**members):
    return typed("Event", uid="u", updated=STAMP, start=START) | members


def event(**members):
    return floating_event(timeZone=BERLIN) | members


def group(*entries, **members):
    return typed("Group", uid="g", updated=STAMP, entries=list(entries)) | members


def rule(frequency="daily", **parts):
    """`byDay` may be a text such as "mo we"."""
    if isinstance(parts.get("byDay"), str):
        parts["byDay"] = [typed("NDay", day=day) for day in parts["byDay"].split()]
    return typed("RecurrenceRule", frequency=frequency, **parts)


def participant(address=None, roles="attendee", **members):
    """`address` is an email address. `roles` may be a text such as "owner chair"."""
    if isinstance(roles, str):
        roles = dict.fromkeys(roles.split(), True)
    send_to = {"sendTo": {"imip": f"mailto:{address}"}} if address else {}
    return typed("Participant", roles=roles, **send_to) | members


def alert(offset="-PT5M", **members):
    return typed("Alert", trigger=typed("OffsetTrigger", offset=offset)) | members


def link(href="https://example.com/a", **members):
    return typed("Link", href=href, **members)


def location(**members):
    return typed("Location", name="Hall") | members


# Objects. Fields are named as in Python.


def rule_object(frequency="daily", **parts):
    return jsc.RecurrenceRule(frequency=frequency, **parts)


def event_object(start="2027-01-04T09:00", *rules, overrides=None, **fields):
    return jsc.Event(
        start=at(start),
        recurrence_rules=list(rules),
        recurrence_overrides={at(key): patch for key, patch in (overrides or {}).items()},
        **{"updated": utc("2020-01-01"), **fields},
    )


def fixed_zone_object(offset):
    change = jsc.TimeZoneRule(start=at("1970-01-01"), offset_from=offset, offset_to=offset)
    return jsc.TimeZone(tz_id="Fixed", standard=[change])


# iCalendar text.

DTSTART = "DTSTART;TZID=Europe/Berlin:20260302T090000"


def component(name, *lines):
    return "\r\n".join([f"BEGIN:{name}", *lines, f"END:{name}"])


def vcalendar(*lines):
    return component("VCALENDAR", "VERSION:2.0", *lines) + "\r\n"


def item_component(name, *lines, uid="u"):
    """A component, with whatever it needs and `lines` lack."""
    needed = [f"UID:{uid}", "DTSTAMP:20260105T080000Z"] + [DTSTART] * (name == "VEVENT")
    own = itertools.takewhile(lambda line: not line.startswith("BEGIN:"), lines)
    given = {re.split("[;:]", line)[0] for line in own}
    return component(name, *[n for n in needed if re.split("[;:]", n)[0] not in given], *lines)


def vevent(*lines, uid="u"):
    return item_component("VEVENT", *lines, uid=uid)


def vtodo(*lines, uid="u"):
    return item_component("VTODO", *lines, uid=uid)


def vtimezone(tzid, offset):
    change = ["DTSTART:20000101T000000", f"TZOFFSETFROM:{offset}", f"TZOFFSETTO:{offset}"]
    return component("VTIMEZONE", f"TZID:{tzid}", component("STANDARD", *change))
