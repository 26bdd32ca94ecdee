"""What counts as a change: of the time, of the recurrence, and of what attendees can see."""

import json
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.moments import UTC_ZONE, Moment
from jscalendar._mapping.properties.times import NO_LENGTH, after
from jscalendar._series.instances import anchor_of
from jscalendar._series.members import RULE_MEMBERS, status_member
from jscalendar._series.rules import with_implied_days
from jscalendar._values.duration import parse_duration
from jscalendar.model._tables import DEFAULTS, PROPERTIES
from jscalendar.scheduling._meeting import Meeting

DETAILS = (
    *("title", "description", "descriptionContentType", "locale", "categories", "priority"),
    *("locations", "virtualLocations", "links", "relatedTo", "privacy", "sentBy"),
    *("status", "progress", "percentComplete", "estimatedDuration", "timeZone", *RULE_MEMBERS),
)
"""What attendees are told of an item, besides its times and its participants."""

PARTICIPANT_DETAILS = ("name", "email", "description", "kind", "roles", "language", "links")
"""What attendees are told of each other, besides addresses and answers."""

_TYPE_IN = {
    "locations": "Location",
    "virtualLocations": "VirtualLocation",
    "links": "Link",
    "relatedTo": "Relation",
    "byDay": "NDay",
    **dict.fromkeys(RULE_MEMBERS, "RecurrenceRule"),
}
COMPARED = 1000
"""How many occurrences of a changed rule are looked for in the old one."""


def time_of(meeting: Meeting, item: JsonObject) -> tuple[Any, ...]:
    """When something starts, ends and is due, whatever the zone and the spelling."""
    zone, start = meeting.zone(item), item.get("start")
    times = [start, item.get("due")]
    if start and item["@type"] == "Event":
        times[1] = after(Moment(start, zone), parse_duration(item.get("duration", NO_LENGTH)))
    instants = [time and Moment(time, zone).seen_from(UTC_ZONE) for time in times]
    return *instants, zone is None, bool(item.get("showWithoutTime"))


def status_of(item: JsonObject) -> str:
    usual = DEFAULTS["Event"]["status"] if item["@type"] == "Event" else "needs-action"
    return str(item.get(status_member(item), usual))


def was_moved(meeting: Meeting, key: str) -> bool:
    """Whether an occurrence is at another time than its series would put it."""
    item = meeting.occurrences.get(key)
    if item is None or meeting.series is None:
        return item is not None
    return time_of(meeting, item) != time_of(meeting, meeting.unpatched(key))


def same_time(old: Meeting, new: Meeting) -> bool:
    """Whether two series start and end alike, and recur on the same clock."""
    assert old.series is not None and new.series is not None
    if time_of(old, old.series) != time_of(new, new.series):
        return False
    if old.series.get("timeZone") == new.series.get("timeZone") or not (new.recurs and new.times):
        return True
    # One zone has many names, and JSCalendar 2.0 stores a custom one under IANA's.
    return all(old.key_at(t) == new.key_at(t) for t in new.times.between(None, None, COMPARED))


def same_rules(old: JsonObject, new: JsonObject) -> bool:
    return _rules_of(old) == _rules_of(new)


def _rules_of(item: JsonObject) -> str:
    if not ((start := anchor_of(item)) and any(map(item.get, RULE_MEMBERS))):
        return meaning(item, item["@type"], RULE_MEMBERS)
    rules = {
        name: [with_implied_days(rule, start) for rule in item.get(name, ())]
        for name in RULE_MEMBERS
    }
    return meaning(rules, item["@type"], RULE_MEMBERS)


def adds_times(old: Meeting, new: Meeting) -> bool:
    """Whether a series has a time that it had not, as opposed to only ending sooner."""
    assert old.series is not None and new.series is not None
    if not same_time(old, new):
        return True
    if same_rules(old.series, new.series) or not old.times or not new.times:
        return False
    first = new.times.between(None, None, COMPARED)
    if new.times.failed or not all(time in old.times for time in first):
        return True
    before, now = (each.get("recurrenceRules", ()) for each in (old.series, new.series))
    return len(first) == COMPARED and any(
        end in rule and not all(end in other and other[end] <= rule[end] for other in now)
        for rule in before
        for end in ("count", "until")
    )


def details_of(meeting: Meeting, item: JsonObject) -> tuple[Any, ...]:
    """Equal for two items unless an attendee would see a difference outside the participants."""
    names = tuple(name for name in DETAILS if name not in (status_member(item), *RULE_MEMBERS))
    others = meaning(item, item["@type"], names)
    return time_of(meeting, item), status_of(item), _rules_of(item), others


def meaning(value: JsonObject, type: str, names: tuple[str, ...] | None = None) -> str:
    """A text for comparing standard members, in which ids, order and defaults do not count."""
    known, result = PROPERTIES[type], {}
    for name in names or known.keys() - {"@type", "iCalendar"}:
        member = value.get(name)
        if name not in known or member in (None, "", {}, [], known[name].default):
            continue
        if inner := _TYPE_IN.get(name):
            if name == "relatedTo":
                member = [f"{uid} {meaning(link, inner)}" for uid, link in member.items()]
            else:
                parts = member.values() if isinstance(member, dict) else member
                member = [meaning(part, inner) for part in parts]
        elif name == "estimatedDuration":
            length = parse_duration(member)
            member = f"{length.days} {length.time}"
        elif name == "kind" and member == "individual":  # The default of RFC 5545, 3.2.3.
            continue
        result[name] = sorted(member) if isinstance(member, list) else member
    return json.dumps(result, sort_keys=True)
