"""What does iCalendar text (RFC 5545) say, as jCal (RFC 7265)? Knows nothing of JSCalendar.

`read` and `check` give jCal in *normal form*, which is what `write` takes:

- Names and types are in lower case, and there is no "value" parameter.
- A parameter is a string, or a list of two or more. One that takes a single value is a string.
- Each value has the syntax of its type. Dates exist, but a second may be 60.
- A rule has a "freq". Its keywords are in upper case, and a part with one value is no list.
  The ranges of its numbers are not checked.
- A value that could not be read is its iCalendar text, with the type "unknown".
"""

from jscalendar._syntax.ical.checker import check, check_component, check_in_batches, check_property
from jscalendar._syntax.ical.parts import Parts
from jscalendar._syntax.ical.properties import read_as
from jscalendar._syntax.ical.reader import Calendars, read
from jscalendar._syntax.ical.registry import Component, Property, default_type
from jscalendar._syntax.ical.values import write_text
from jscalendar._syntax.ical.writer import Writer, write

__all__ = [
    "Calendars",
    "Component",
    "Parts",
    "Property",
    "Writer",
    "check",
    "check_component",
    "check_in_batches",
    "check_property",
    "default_type",
    "read",
    "read_as",
    "write",
    "write_text",
]
