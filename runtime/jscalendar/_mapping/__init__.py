"""jCal to RFC 8984 JSON and back: a module per topic, with both directions side by side.

"Draft -04" and "draft -25" are revisions of draft-ietf-calext-jscalendar-icalendar.

`rows` says how one component converts, reading from a `Source` and writing to a `Target`. `items`
joins the topics into events and tasks, `series` joins the components of one UID, and `calendars`
joins the series. What iCalendar cannot say is found by reading back what was written: see `jsprop`.
"""

from jscalendar._mapping.calendars import to_jcal, to_jscalendar

__all__ = ["to_jcal", "to_jscalendar"]
