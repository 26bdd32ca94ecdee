"""How does jCal become RFC 8984 JSON, and the reverse?

Each subfolder imports only from those before it:

- `core`: the tables that describe a component, and the reader and writer that follow them.
- `carriers`: how data survives in the format that has no standard form for it.
- `properties`: the conversion of each property, and the tables for whole components.
- `grouping`: the components of one UID as a series with overrides.

`calendars` puts these together. Both directions of a conversion stand in one module.
"Draft -04" and "draft -25" are revisions of draft-ietf-calext-jscalendar-icalendar.
"""

from jscalendar._mapping.calendars import read_group, to_jcal, to_jscalendar

__all__ = ["read_group", "to_jcal", "to_jscalendar"]
