"""JSCalendar (RFC 8984): typed objects, recurrence, and conversion to and from iCalendar."""

import pkgutil

# In a checkout, `jscalendar.model` lies in a second folder, generated/.
__path__ = pkgutil.extend_path(__path__, __name__)

from jscalendar._codec import Document
from jscalendar._errors import Error, LimitError, PatchError, Problem, ProblemWarning
from jscalendar._io.converting import convert
from jscalendar._io.formats import Format, media_type
from jscalendar._io.reading import from_dict, load, loads
from jscalendar._io.writing import dump, dumps, to_dict
from jscalendar._limits import Limits
from jscalendar._object import Object
from jscalendar._timeline import Interval, Occurrence, Timeline
from jscalendar._patching import apply_patch, diff
from jscalendar._validation import validate
from jscalendar._values.duration import Duration
from jscalendar.model import *

__all__ = [
    "AbsoluteTrigger",
    "Alert",
    "AlertAction",
    "Display",
    "Document",
    "Duration",
    "Error",
    "Event",
    "EventStatus",
    "Feature",
    "Format",
    "FreeBusyStatus",
    "Frequency",
    "Group",
    "Interval",
    "LimitError",
    "Limits",
    "Link",
    "Location",
    "LocationRelativeTo",
    "NDay",
    "Object",
    "Occurrence",
    "OffsetTrigger",
    "Participant",
    "ParticipantKind",
    "ParticipationStatus",
    "PatchError",
    "Privacy",
    "Problem",
    "ProblemWarning",
    "Progress",
    "RecurrenceRule",
    "Relation",
    "RelationType",
    "Role",
    "ScheduleAgent",
    "Skip",
    "Task",
    "TimeZone",
    "TimeZoneRule",
    "Timeline",
    "TriggerRelativeTo",
    "UnknownEntry",
    "UnknownTrigger",
    "VirtualLocation",
    "Weekday",
    "apply_patch",
    "convert",
    "diff",
    "dump",
    "dumps",
    "from_dict",
    "load",
    "loads",
    "media_type",
    "to_dict",
    "validate",
]
