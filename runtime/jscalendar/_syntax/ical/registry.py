"""The shapes of jCal, and what the specifications say about each name."""

import re
from typing import Any, TypeAlias

Component: TypeAlias = list[Any]
"""`[name, properties, components]`"""

Property: TypeAlias = list[Any]
"""`[name, parameters, type, value, ...]`"""

Parameters: TypeAlias = dict[str, str | list[str]]

# RFC 5545, 3.1 has no underscore, but vendors' names do, and it harms no reader.
NAME = r"[A-Za-z0-9_-]+"
is_name = re.compile(NAME).fullmatch

DELIMITERS = frozenset({"begin", "end"})
"""Written like properties, so no property may have these names."""


def _by_name(names_by_type: dict[str, str]) -> dict[str, str]:
    return {name: kind for kind, names in names_by_type.items() for name in names.split()}


# RFC 5545, 7986, 9073, 9074 and 9253, EXRULE of RFC 2445, BUSYTYPE of RFC 7953, and the conversion
# drafts. TZUNTIL and TZID-ALIAS-OF (RFC 7808) stay "unknown", as other jCal software has them.
_DEFAULT_TYPES = _by_name(
    {
        "cal-address": "attendee calendar-address organizer",
        "date-time": """acknowledged completed created dtend dtstamp dtstart due exdate
            last-modified rdate recurrence-id""",
        "duration": "duration trigger",
        "float": "geo",
        "integer": "percent-complete priority repeat sequence",
        "period": "freebusy",
        "recur": "exrule rrule",
        "text": """action busytype calscale categories class color comment contact description
            jsid jsprop location location-type method name participant-type prodid proximity refid
            related-to request-status resource-type resources status summary transp tzid tzname
            uid version""",
        "uri": "attach concept tzurl url",
        "utc-offset": "tzoffsetfrom tzoffsetto",
    }
)

# These have no default, so VALUE is always written. Where a file omits it, the type is still plain.
_USUAL_TYPES = _DEFAULT_TYPES | _by_name(
    {
        "boolean": "show-without-time",
        "duration": "refresh-interval",
        "uri": "conference coordinates image link source",
    }
)

LIST_PROPERTIES = frozenset(
    {"categories", "exdate", "freebusy", "location-type", "rdate", "resources"}
)
BINARY_PROPERTIES = frozenset({"attach", "image", "structured-data"})
KEYWORD_PROPERTIES = frozenset(
    {"action", "busytype", "calscale", "class", "method", "proximity", "status", "transp"}
    | {"participant-type", "resource-type"}
)
"""Their text is one word, so space around it means nothing."""

LIST_PARAMETERS = frozenset({"delegated-from", "delegated-to", "display", "feature", "member"})
URI_PARAMETERS = frozenset(
    {"altrep", "delegated-from", "delegated-to", "dir", "member", "schema", "sent-by"}
)
SINGLE_PARAMETERS = frozenset(
    {"charset", "cn", "cutype", "derived", "email", "encoding", "fbtype", "fmttype", "fractional"}
    | {"gap", "jsid", "jsptr", "label", "language", "linkrel", "order", "partstat", "range"}
    | {"related", "reltype", "role", "rsvp", "schedule-agent", "tzid", "value"}
    | (URI_PARAMETERS - LIST_PARAMETERS)
)

TOP_COMPONENTS = frozenset(
    {"vavailability", "vevent", "vfreebusy", "vjournal", "vtimezone", "vtodo"}
)
"""These lie directly in a calendar."""

KNOWN_COMPONENTS = TOP_COMPONENTS | {
    *("available", "daylight", "participant", "standard", "valarm", "vcalendar"),
    *("vlocation", "vresource"),
}


def default_type(name: str) -> str:
    """The type that a property has without a VALUE parameter, or "unknown"."""
    return _DEFAULT_TYPES.get(name, "unknown")


def usual_type(name: str) -> str:
    """The type to read a property with when it has no VALUE parameter."""
    return _USUAL_TYPES.get(name, "unknown")
