"""How does another version of JSCalendar become RFC 8984, and back? All of it is JSON to JSON.

`earlier/` reads JSEvent of 2016 and the drafts before the RFC. `draft/` writes the form of these
that Cyrus takes. `v2/` has JSCalendar 2.0.
"""

from jscalendar._versions.documents import is_plain, to_version2, upgrade
from jscalendar._versions.recognise import recognise

__all__ = ["is_plain", "recognise", "to_version2", "upgrade"]
