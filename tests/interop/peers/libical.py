"""libical 3, the C library behind Evolution, KDE and Cyrus."""

import contextlib
import ctypes
from ctypes import POINTER, c_char_p, c_int, c_long, c_void_p
from datetime import timedelta

from tests.interop.peers import Found, stamp, within

EXPANDS_TASKS = True
# RFC 5545, 3.3.11 counts spaces at the ends of a text as part of it.
TRIMS_TEXTS = True
ENTRIES = ("VEVENT", "VTODO", "VJOURNAL", "VFREEBUSY")
MARGIN = timedelta(days=2)


class Time(ctypes.Structure):
    _fields_ = (
        ("parts", c_int * 6),
        ("is_date", c_int),
        ("is_daylight", c_int),
        ("zone", c_void_p),
    )


class Duration(ctypes.Structure):
    _fields_ = tuple(
        (name, c_int) for name in ("is_neg", "days", "weeks", "hours", "minutes", "seconds")
    )


class Span(ctypes.Structure):
    _fields_ = (("start", c_long), ("end", c_long), ("is_busy", c_int))


Callback = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Span), c_void_p)
_library = ctypes.CDLL("libical.so.3")


def _function(name, result, *arguments):
    return ctypes.CFUNCTYPE(result, *arguments)((name, _library))


parse = _function("icalparser_parse_string", c_void_p, c_char_p)
free = _function("icalcomponent_free", None, c_void_p)
as_text = _function("icalcomponent_as_ical_string", c_char_p, c_void_p)
kind_of = _function("icalcomponent_isa", c_int, c_void_p)
kind_named = _function("icalcomponent_string_to_kind", c_int, c_char_p)
first_child = _function("icalcomponent_get_first_component", c_void_p, c_void_p, c_int)
next_child = _function("icalcomponent_get_next_component", c_void_p, c_void_p, c_int)
add_child = _function("icalcomponent_add_component", None, c_void_p, c_void_p)
remove_child = _function("icalcomponent_remove_component", None, c_void_p, c_void_p)
uid_of = _function("icalcomponent_get_uid", c_char_p, c_void_p)
summary_of = _function("icalcomponent_get_summary", c_char_p, c_void_p)
zone_named = _function("icalcomponent_get_timezone", c_void_p, c_void_p, c_char_p)
first_property = _function("icalcomponent_get_first_property", c_void_p, c_void_p, c_int)
next_property = _function("icalcomponent_get_next_property", c_void_p, c_void_p, c_int)
remove_property = _function("icalcomponent_remove_property", None, c_void_p, c_void_p)
property_named = _function("icalproperty_string_to_kind", c_int, c_char_p)
value_of = _function("icalproperty_get_value_as_string", c_char_p, c_void_p)
parameter_of = _function("icalproperty_get_parameter_as_string", c_char_p, c_void_p, c_char_p)
is_excluded = _function(
    "icalproperty_recurrence_is_excluded", c_int, c_void_p, POINTER(Time), POINTER(Time)
)
expand = _function(
    "icalcomponent_foreach_recurrence", None, c_void_p, Time, Time, Callback, c_void_p
)
check_restrictions = _function("icalrestriction_check", c_int, c_void_p)
time_from_text = _function("icaltime_from_string", Time, c_char_p)
duration_from_text = _function("icaldurationtype_from_string", Duration, c_char_p)
add = _function("icaltime_add", Time, Time, Duration)
duration_in_seconds = _function("icaldurationtype_as_int", c_int, Duration)
time_from_seconds = _function("icaltime_from_timet_with_zone", Time, c_long, c_int, c_void_p)
seconds_of = _function("icaltime_as_timet_with_zone", c_long, Time, c_void_p)

# By default it calls each parameter an error that is newer than itself.
ASSUME_IANA_TOKEN = 1
_function("ical_set_unknown_token_handling_setting", None, c_int)(ASSUME_IANA_TOKEN)


def _listed(first, following, component, kind):
    found = [first(component, kind)]
    while found[-1]:
        found.append(following(component, kind))
    return found[:-1]


def _children(component, name):
    return _listed(first_child, next_child, component, kind_named(name.encode()))


def _properties(component, name):
    return _listed(first_property, next_property, component, property_named(name.encode()))


@contextlib.contextmanager
def _calendars(text):
    root = parse(text.encode())
    assert root, "libical found no calendar"
    try:
        yield [root] if kind_of(root) == kind_named(b"VCALENDAR") else _children(root, "VCALENDAR")
    finally:
        free(root)


def _seconds(time):
    return seconds_of(time, time.zone)


class Entry:
    """An event or a task.

    libical's own expansion leaves RECURRENCE-ID to its caller, reads each RDATE as UTC, and gets
    the ends of days and tasks wrong. So, like the programs built on it, this takes from it the
    parser, the zones, the rules and the exclusions, and puts them together.
    """

    def __init__(self, component, calendar):
        self.component, self.calendar = component, calendar
        self.uid, self.title = uid_of(component).decode(), (summary_of(component) or b"").decode()
        self.end = self.first("DTEND") or self.first("DUE")
        self.start = self.first("DTSTART") or self.end
        self.recurrence_id = self.first("RECURRENCE-ID")

    def first(self, name):
        return next((self.time(p, value_of(p)) for p in _properties(self.component, name)), None)

    def time(self, prop, text):
        time = time_from_text(text)
        if name := parameter_of(prop, b"TZID"):
            # This looks among the calendar's VTIMEZONEs alone, not in the system's database.
            time.zone = zone_named(self.calendar, name.strip(b'"'))
            assert time.zone, f"there is no VTIMEZONE for {name}"
        return time

    def end_for(self, start):
        if self.end:
            return _seconds(start) + _seconds(self.end) - _seconds(self.start)
        lengths = [value_of(prop) for prop in _properties(self.component, "DURATION")]
        lasts_a_day = start.is_date and kind_of(self.component) == kind_named(b"VEVENT")
        return _after(start, lengths[0] if lengths else b"P1D" if lasts_a_day else b"PT0S")

    def listed(self):
        """The start and end for DTSTART and each RDATE. The RDATEs are taken out."""
        yield self.start, self.end_for(self.start)
        for prop in _properties(self.component, "RDATE"):
            begin, _, finish = value_of(prop).partition(b"/")
            start = self.time(prop, begin)
            if b"P" in finish:
                yield start, _after(start, finish)
            else:
                yield start, _seconds(self.time(prop, finish)) if finish else self.end_for(start)
            remove_property(self.component, prop)

    def spans(self, low, high):
        """The end for each start. A recurrence set holds no time twice (RFC 5545, 3.8.5.3)."""
        listed = {
            _seconds(start): end
            for start, end in self.listed()
            if not is_excluded(self.component, self.start, start)
        }
        starts = []
        window = (time_from_text(f"{time:%Y%m%dT%H%M%SZ}".encode()) for time in (low, high))
        if _properties(self.component, "RRULE"):
            expand(
                self.component, *window, Callback(lambda _, s, __: starts.append(s[0].start)), None
            )
        return {start: self.end_for(self.local(start)) for start in starts} | listed

    def local(self, seconds):
        time = time_from_seconds(seconds, self.start.is_date, self.start.zone)
        time.zone = self.start.zone
        return time


def _after(start, text):
    """RFC 5545, 3.3.6: days move the wall clock, and hours are elapsed time."""
    length = duration_from_text(text)
    days = Duration(days=length.days, weeks=length.weeks)
    return _seconds(add(start, days)) + duration_in_seconds(length) - duration_in_seconds(days)


def _found(calendar, low, high):
    entries = [
        Entry(c, calendar) for name in ("VEVENT", "VTODO") for c in _children(calendar, name)
    ]
    replaced = {(one.uid, _seconds(one.recurrence_id)) for one in entries if one.recurrence_id}
    for one in entries:
        for start, end in one.spans(low, high).items() if one.start else ():
            if one.recurrence_id or (one.uid, start) not in replaced:
                yield Found(stamp(start), stamp(end), bool(one.start.is_date), one.uid, one.title)


def occurrences(text, low, high):
    with _calendars(text) as calendars:
        found = [one for c in calendars for one in _found(c, low - MARGIN, high + MARGIN)]
    return within(found, low, high)


def rewrite(text):
    with _calendars(text) as calendars:
        return "".join(as_text(calendar).decode() for calendar in calendars)


def errors(text):
    """What it finds wrong in parsing, and by the restrictions of RFC 5545 and RFC 5546."""
    with _calendars(text) as calendars:
        for calendar in calendars:
            # It checks only the first entry of a calendar, so each takes its turn at the front.
            entries = [child for name in ENTRIES for child in _children(calendar, name)]
            for entry in entries:
                remove_child(calendar, entry)
            for entry in entries:
                add_child(calendar, entry)
                check_restrictions(calendar)
                remove_child(calendar, entry)
            for entry in entries:
                add_child(calendar, entry)
            check_restrictions(calendar)
        lines = "".join(as_text(c).decode() for c in calendars).replace("\r\n ", "").split("\r\n")
    return [line.partition(":")[2] for line in lines if line.startswith("X-LIC-ERROR")]
