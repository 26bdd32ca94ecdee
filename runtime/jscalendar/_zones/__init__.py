"""Which time zone does a name mean, and what are its offsets? IANA, Windows and custom zones."""

from jscalendar._zones.contradictions import OffsetChange, contradicts, names_a_place
from jscalendar._zones.custom import CustomZone, resolve, why_unknown
from jscalendar._zones.database import iana, iana_names, local_zone_name, name_of
from jscalendar._zones.describe import describe
from jscalendar._zones.names import guess_tzid, known_tzid

__all__ = [
    "CustomZone",
    "OffsetChange",
    "contradicts",
    "describe",
    "guess_tzid",
    "iana",
    "iana_names",
    "known_tzid",
    "local_zone_name",
    "name_of",
    "names_a_place",
    "resolve",
    "why_unknown",
]
