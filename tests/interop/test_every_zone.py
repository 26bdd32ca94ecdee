"""The VTIMEZONE of an export has the offsets of `zoneinfo`, for every IANA zone and each reader."""

import ctypes
import io
import json
import re
import subprocess
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import pytest
from dateutil.tz import tzical

import jscalendar as jsc
from jscalendar._zones import iana, iana_names
from tests.zones.probes import probes

# The first and last year, and whether the series ends. Before 1973 some offsets have seconds,
# which ical.js drops.
SPANS = [(1973, 2060, False), (2027, 2060, False), (2005, 2012, True)]

CALENDAR = """\
BEGIN:VCALENDAR
VERSION:2.0
PRODID:test
{zone}BEGIN:VEVENT
UID:test
DTSTAMP:20270101T000000Z
DTSTART;TZID=Exported:20270101T120000
END:VEVENT
END:VCALENDAR
"""

ICAL_JS = """
const ICAL = require("ical.js");
const cases = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map(([text, times]) => {
  const zone = new ICAL.Timezone(ICAL.Component.fromString(text));
  return times.map((time) => zone.utcOffset(ICAL.Time.fromDateTimeString(time)));
})));
"""


def vtimezone(name, first, last, ends):
    rule = jsc.RecurrenceRule(frequency="daily", until=datetime(last, 12, 31) if ends else None)
    event = jsc.Event(start=datetime(first - 1, 12, 31), time_zone=name, recurrence_rules=[rule])
    text = jsc.dumps(event, format="ical")
    if found := re.search(r"BEGIN:VTIMEZONE.*END:VTIMEZONE\r\n", text, re.DOTALL):
        # Under another name, no reader can fall back on its own database.
        return found[0].replace(f"TZID:{name}", "TZID:Exported")
    assert re.search(r"DTSTART:\d{8}T\d{6}Z", text), f"{name} has no VTIMEZONE"
    return None


@cache
def cases(first, last, ends):
    """For each zone: its name, its VTIMEZONE, and aware times around all its changes."""
    found = []
    for name in sorted(iana_names()):
        if text := vtimezone(name, first, last, ends):
            found.append(
                (name, text, [t.astimezone(iana(name)) for t in probes(name, first, last)])
            )
    assert len(found) > 550
    return found


def unambiguous(times):
    """Local times that happen once. Readers differ in what they make of the others."""
    near = [time + timedelta(hours=hours) for time in times for hours in (-1, 0, 1)]
    return [t for t in near if t.replace(fold=0).utcoffset() == t.replace(fold=1).utcoffset()]


def seconds(time):
    return int(time.utcoffset().total_seconds())


def by_ourselves(cases):
    for name, text, times in cases:
        calendar = jsc.loads(CALENDAR.format(zone=text))
        (occurrence,) = jsc.Timeline(calendar)
        yield name, times, [seconds(time.astimezone(occurrence.start.tzinfo)) for time in times]


def by_dateutil(cases):
    # It takes time in the length of a zone's history for each answer, so links are asked once.
    for text, (name, times) in {text: (name, times) for name, text, times in cases}.items():
        zone, times = tzical(io.StringIO(text)).get(), unambiguous(times)
        yield name, times, [seconds(time.replace(tzinfo=zone)) for time in times]


def by_ical_js(cases):
    asked = {name: (text, unambiguous(times)) for name, text, times in cases}
    question = [(text, [t.isoformat()[:19] for t in times]) for text, times in asked.values()]
    answer = subprocess.check_output(
        ["node", "-e", ICAL_JS], input=json.dumps(question), text=True, cwd=Path(__file__).parent
    )
    for (name, (_, times)), offsets in zip(asked.items(), json.loads(answer), strict=True):
        yield name, times, offsets


class IcalTime(ctypes.Structure):
    _fields_ = (("parts", ctypes.c_int * 8), ("zone", ctypes.c_void_p))


def by_libical(cases):
    library = ctypes.CDLL("libical.so.3")
    library.icaltimezone_new.restype = ctypes.c_void_p
    library.icalcomponent_new_from_string.restype = ctypes.c_void_p
    for name, text, times in cases:
        zone = ctypes.c_void_p(library.icaltimezone_new())
        component = ctypes.c_void_p(library.icalcomponent_new_from_string(text.encode()))
        assert library.icaltimezone_set_component(zone, component)
        # The latest first: libical expands the rules anew for each later year that it is asked.
        asked = [ctypes.byref(IcalTime(time.utctimetuple()[:6])) for time in reversed(times)]
        offsets = [library.icaltimezone_get_utc_offset_of_utc_time(zone, t, None) for t in asked]
        library.icaltimezone_free(zone, 1)
        yield name, times, offsets[::-1]


@pytest.mark.parametrize("read", [by_ourselves, by_dateutil, by_ical_js, by_libical])
@pytest.mark.parametrize("span", SPANS, ids=str)
def test_every_exported_zone_has_the_offsets_of_zoneinfo(span, read):
    wrong = {
        name: f"{offset} s at {time}"
        for name, times, offsets in read(cases(*span))
        for time, offset in zip(times, offsets, strict=True)
        if offset != seconds(time)
    }
    assert wrong == {}
