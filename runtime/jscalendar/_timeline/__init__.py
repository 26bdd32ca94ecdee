"""When does something happen? Occurrences, alerts and busy time. Nothing here edits."""

from jscalendar._timeline.alerts import Firing
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._timeline.timeline import Interval, Timeline

__all__ = ["Firing", "Interval", "Occurrence", "Timeline"]
