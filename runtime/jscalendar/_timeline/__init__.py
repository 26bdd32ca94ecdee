"""Calendars in time: occurrences, alerts, busy time, and the edits of a series.

`entries` lists a calendar's items, `instances` builds one occurrence as an object, `series` finds
when an item occurs, `index` finds the items near a window, and `timeline` merges them.
"""

from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.timeline import Interval, Timeline

__all__ = ["Interval", "Occurrence", "Timeline"]
