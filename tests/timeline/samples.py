"""Short ways to write the items and read the results of the timeline tests."""

from datetime import UTC, datetime

import jscalendar as jsc

BERLIN = "Europe/Berlin"
at = datetime.fromisoformat


def utc(text):
    return at(text).replace(tzinfo=UTC)


def rule(frequency="daily", **parts):
    return jsc.RecurrenceRule(frequency=frequency, **parts)


def event(start="2027-01-04T09:00", *rules, overrides=None, **fields):
    fields = {"updated": utc("2020-01-01"), **fields}
    return jsc.Event(
        start=at(start),
        recurrence_rules=list(rules),
        recurrence_overrides={at(key): patch for key, patch in (overrides or {}).items()},
        **fields,
    )


def fixed_zone(offset):
    change = jsc.TimeZoneRule(start=at("1970-01-01"), offset_from=offset, offset_to=offset)
    return jsc.TimeZone(tz_id="Fixed", standard=[change])


def stamp(moment):
    return moment.astimezone(UTC).isoformat(timespec="minutes")[:-6]


def starts(occurrences):
    if isinstance(occurrences, jsc.Object):
        occurrences = jsc.Timeline(occurrences)
    return [stamp(occurrence.start) for occurrence in occurrences]


def errors(item):
    return [str(problem) for problem in jsc.validate(item) if problem.severity == "error"]
