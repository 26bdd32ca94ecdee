"""Short ways to read and write, for the tests of this folder."""

from jscalendar._errors import ignore
from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._syntax import ical


def text_of(*lines):
    return "".join(line + "\r\n" for line in lines)


def event_text(*lines):
    """A calendar with one event, whose first property is on line 3."""
    return text_of("BEGIN:VCALENDAR", "BEGIN:VEVENT", *lines, "END:VEVENT", "END:VCALENDAR")


def event_jcal(*properties):
    return ["vcalendar", [], [["vevent", list(properties), []]]]


def read(data, limits=DEFAULT_LIMITS):
    """The calendars and the problems."""
    problems = []
    return ical.read(data, problems.append, limits).calendars, problems


def read_lines(*lines):
    """The properties and the problems."""
    (calendar,), problems = read(event_text(*lines))
    return calendar[2][0][1], problems


def check(value, limits=DEFAULT_LIMITS):
    problems = []
    return ical.check(value, problems.append, limits), problems


def written(*properties, report=ignore):
    """The unfolded lines of some properties."""
    text = ical.write([event_jcal(*properties)], report)
    return text.replace("\r\n ", "").split("\r\n")[2:-3]
