"""Calendars in time: occurrences, alerts, busy time, and the edits of a series.

`entries` lists a calendar's items, `instances` builds one occurrence as an object, `series` finds
when an item occurs, `index` finds what is near a window, and `timeline` answers the questions.
"""

from jscalendar._timeline.alerts import Firing
from jscalendar._timeline.dismissing import acknowledge, snooze
from jscalendar._timeline.editing import add_occurrence, cancel_occurrence, change_occurrence
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.progress import progress_of
from jscalendar._timeline.splitting import split_series
from jscalendar._timeline.timeline import Interval, Timeline

__all__ = [
    "Firing",
    "Interval",
    "Occurrence",
    "Timeline",
    "acknowledge",
    "add_occurrence",
    "cancel_occurrence",
    "change_occurrence",
    "progress_of",
    "snooze",
    "split_series",
]
