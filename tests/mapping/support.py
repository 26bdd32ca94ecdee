"""Short ways to convert small calendars and to look at the result."""

import itertools
import json
import re
from datetime import UTC, timezone

import jscalendar as jsc
from tests.builders import errors, vcalendar

_ONCE = """uid dtstamp dtstart dtend due duration summary description location geo organizer class
    status transp priority sequence created last-modified recurrence-id url completed"""


def read(*parts, **options):
    """The group of a calendar, which must be valid, and the messages about it."""
    text = parts[0] if parts[0].startswith("BEGIN:VCALENDAR") else vcalendar(*parts)
    problems = []
    group = jsc.to_dict(jsc.loads(text, on_problem=problems.append, **options))
    assert errors(group) == []
    return group, [problem.message for problem in problems]


def entry(*parts):
    """The one entry of a calendar that needs no repair."""
    group, messages = read(*parts)
    assert messages == []
    (only,) = group["entries"]
    return only


def write(document):
    """The iCalendar text of a document, which must keep to RFC 5545."""
    text = jsc.dumps(jsc.from_dict(document), "ical", strict=True)
    assert_strict(text)
    return text


def lines(text):
    """The unfolded lines, less the zone definitions."""
    text = re.sub(r"(?s)BEGIN:VTIMEZONE.*?END:VTIMEZONE\r\n", "", text)
    return text.replace("\r\n ", "").split("\r\n")


def occurrences(document, most=20):
    """The first occurrences, each as its start and end in UTC, to the minute, and its title."""
    timeline = jsc.Timeline(jsc.from_dict(document), on_problem=lambda problem: None)
    return [
        (_minute(each.start), _minute(each.end), each.item.title)
        for each in itertools.islice(timeline, most)
    ]


def _minute(moment):
    # In a middling year, as the first and the last have no room for an offset.
    moment = moment.replace(year=2000 + moment.year % 400, tzinfo=timezone(moment.utcoffset()))
    return moment.astimezone(UTC).isoformat()[5:16]


def starts(document):
    return [start for start, _, _ in occurrences(document)]


def assert_strict(text):
    """The rules of RFC 5545 on which real software stumbles."""
    found = json.loads(jsc.convert(text, to="jcal", strict=True))
    for name, properties, children in [found] if found[0] == "vcalendar" else found:
        assert name == "vcalendar"
        assert [p[0] for p in properties if p[0] in ("version", "prodid")] == ["version", "prodid"]
        defined = [_named(child)["tzid"][3] for child in children if child[0] == "vtimezone"]
        assert len(defined) == len(set(defined))
        items = [child for child in children if child[0] in ("vevent", "vtodo")]
        masters = {
            (c[0], _named(c)["uid"][3]): c for c in items if "recurrence-id" not in _named(c)
        }
        for child in items:
            assert {prop[1]["tzid"] for prop in child[1] if "tzid" in prop[1]} <= set(defined)
            _assert_strict_item(child, masters.get((child[0], _named(child)["uid"][3])))


def _named(node):
    return {prop[0]: prop for prop in node[1]}


def _form(prop):
    value = prop[3][0] if prop[2] == "period" else prop[3]
    return prop[2] == "date", prop[1].get("tzid"), value.endswith("Z")


def _assert_strict_item(node, master):
    named, names = _named(node), [prop[0] for prop in node[1]]
    assert [name for name in _ONCE.split() if names.count(name) > 1] == []
    assert named["dtstamp"][3].endswith("Z")
    assert not ("duration" in named and named.keys() & {"dtend", "due"})
    for name in named.keys() & {"dtend", "due"} if "dtstart" in named else ():
        assert named[name][2] == named["dtstart"][2]
    for prop in node[1]:
        if prop[0] in ("exdate", "rdate"):
            assert _form(prop) == _form(named["dtstart"])
        elif prop[0] == "recurrence-id" and master and "dtstart" in _named(master):
            assert _form(prop) == _form(_named(master)["dtstart"])
        elif prop[0] == "rrule" and "until" in prop[3]:
            is_date, tzid, in_utc = _form(named["dtstart"])
            assert "count" not in prop[3]
            assert (len(prop[3]["until"]) == 10) == is_date
            assert prop[3]["until"].endswith("Z") == bool(tzid or in_utc)
    for alarm in [_named(child) for child in node[2] if child[0] == "valarm"]:
        needs = {"DISPLAY": {"description"}, "EMAIL": {"description", "summary", "attendee"}}
        assert {"trigger", *needs.get(alarm["action"][3], ())} <= alarm.keys()
        assert ("duration" in alarm) == ("repeat" in alarm) or alarm["action"][3] == "NONE"
