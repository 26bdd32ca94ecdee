"""JSCalendar (RFC 8984): typed objects, recurrence, and conversion to and from iCalendar."""

import importlib as _importlib
import typing as _typing
from pkgutil import extend_path as _extend_path

# In a checkout, `jscalendar.model` lies in a second folder, generated/.
__path__ = _extend_path(__path__, __name__)

from jscalendar import _libraries, _pickles
from jscalendar._codec import Document
from jscalendar._errors import Error, LimitError, PatchError, Problem, ProblemWarning
from jscalendar._io.formats import Format, media_type
from jscalendar._io.reading import from_dict, load, loads
from jscalendar._io.writing import convert, dump, dumps, to_dict
from jscalendar._libraries import configure_converter
from jscalendar._limits import Limits
from jscalendar._object import Object
from jscalendar._schemas import json_schema
from jscalendar._values.duration import Duration
from jscalendar.model import *

# These load on first use, so that importing the package stays quick.
_LOADED_LATER = {
    "Firing": "_timeline.alerts",
    "Interval": "_timeline.timeline",
    "Occurrence": "_timeline.occurrence",
    "Timeline": "_timeline.timeline",
    "acknowledge": "_operations.alerts",
    "add_occurrence": "_operations.occurrences",
    "alert_before": "_operations.builders",
    "all_day_event": "_operations.builders",
    "apply_patch": "_operations.patches",
    "cancel_occurrence": "_operations.occurrences",
    "change_occurrence": "_operations.occurrences",
    "complete": "_operations.tasks",
    "describe_rule": "_operations.rules",
    "diff": "_operations.patches",
    "email_participant": "_operations.builders",
    "end_of": "_operations.builders",
    "expand_rule": "_operations.rules",
    "find_participant": "_operations.participants",
    "format_rule": "_operations.rules",
    "iter_entries": "_io.streaming",
    "localize": "_operations.sharing.languages",
    "merge": "_operations.groups.merging",
    "merge_changes": "_operations.sync.merging",
    "move_series": "_operations.moving",
    "parse_rule": "_operations.rules",
    "progress_of": "_timeline.progress",
    "redact": "_operations.sharing.privacy",
    "remove_participant": "_operations.participants",
    "select": "_operations.groups.selecting",
    "snooze": "_operations.alerts",
    "span": "_timeline.extent",
    "split_by_uid": "_operations.groups.resources",
    "split_series": "_operations.splitting",
    "timed_event": "_operations.builders",
    "validate": "_validation",
}

if _typing.TYPE_CHECKING:
    from jscalendar._io.streaming import iter_entries
    from jscalendar._operations.alerts import acknowledge, snooze
    from jscalendar._operations.builders import (
        alert_before,
        all_day_event,
        email_participant,
        end_of,
        timed_event,
    )
    from jscalendar._operations.groups.merging import merge
    from jscalendar._operations.groups.resources import split_by_uid
    from jscalendar._operations.groups.selecting import select
    from jscalendar._operations.moving import move_series
    from jscalendar._operations.occurrences import (
        add_occurrence,
        cancel_occurrence,
        change_occurrence,
    )
    from jscalendar._operations.participants import find_participant, remove_participant
    from jscalendar._operations.patches import apply_patch, diff
    from jscalendar._operations.rules import describe_rule, expand_rule, format_rule, parse_rule
    from jscalendar._operations.sharing.languages import localize
    from jscalendar._operations.sharing.privacy import redact
    from jscalendar._operations.splitting import split_series
    from jscalendar._operations.sync.merging import merge_changes
    from jscalendar._operations.tasks import complete
    from jscalendar._timeline.alerts import Firing
    from jscalendar._timeline.extent import span
    from jscalendar._timeline.occurrence import Occurrence
    from jscalendar._timeline.progress import progress_of
    from jscalendar._timeline.timeline import Interval, Timeline
    from jscalendar._validation import validate
else:

    def __getattr__(name: str) -> object:
        if name not in _LOADED_LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(_importlib.import_module(f"{__name__}.{_LOADED_LATER[name]}"), name)
        return globals().setdefault(name, _pickles.public(value))

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LOADED_LATER})


__version__ = "0.2.0"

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
    "Firing",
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
    "acknowledge",
    "add_occurrence",
    "alert_before",
    "all_day_event",
    "apply_patch",
    "cancel_occurrence",
    "change_occurrence",
    "complete",
    "configure_converter",
    "convert",
    "describe_rule",
    "diff",
    "dump",
    "dumps",
    "email_participant",
    "end_of",
    "expand_rule",
    "find_participant",
    "format_rule",
    "from_dict",
    "iter_entries",
    "json_schema",
    "load",
    "loads",
    "localize",
    "media_type",
    "merge",
    "merge_changes",
    "move_series",
    "parse_rule",
    "progress_of",
    "redact",
    "remove_participant",
    "select",
    "snooze",
    "span",
    "split_by_uid",
    "split_series",
    "timed_event",
    "to_dict",
    "validate",
]

_libraries.install_hooks()
_pickles.install_former_modules()
for _name in set(__all__) - set(_LOADED_LATER):
    if getattr(globals()[_name], "__qualname__", None) == _name:  # No alias, as `Document` is.
        _pickles.public(globals()[_name])
