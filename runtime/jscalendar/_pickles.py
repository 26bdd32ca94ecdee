"""Keeps the names alive by which the pickles of release 0.1 find classes and functions.

That release named each by its private module. Later ones write `jscalendar.NAME`.
"""

import sys
from collections.abc import Mapping
from types import ModuleType
from typing import Any, Self

# By module. A name that is not public belongs to the inside of a timeline.
_NAMES_IN_0_1 = {
    "_builders": "alert_before all_day_event email_participant end_of timed_event",
    "_io.converting": "convert",
    "_patching": "apply_patch diff",
    "_recurrence.recurrence": "Recurrence",
    "_recurrence.rule": "Rule",
    "_sharing.languages": "localize",
    "_sharing.privacy": "redact",
    "_timeline.alerts": "Alerts Firing _Due _Repeating",
    "_timeline.dismissing": "acknowledge snooze",
    "_timeline.editing": "add_occurrence cancel_occurrence change_occurrence",
    "_timeline.entries": "Entry Scope",
    "_timeline.index": "Index",
    "_timeline.instances": "Template",
    "_timeline.occurrence": "Occurrence Slot",
    "_timeline.progress": "progress_of",
    "_timeline.seasons": "Seasons",
    "_timeline.series": "Series",
    "_timeline.spans": "Spans",
    "_timeline.splitting": "split_series",
    "_timeline.timeline": "Interval Timeline _fail",
}


class StandIn:
    """What was pickled of a private class that is gone. Its owner rebuilds itself from that."""

    def __new__(cls, *fields_of_a_named_tuple: Any) -> Self:
        return super().__new__(cls)


def install(public: Mapping[str, Any]) -> None:
    """Give each public class and function its public name, and keep its old one.

    A module that is gone gets an empty one in its place, so the others must be imported by now.
    """
    for name, value in public.items():
        if getattr(value, "__qualname__", None) == name:
            value.__module__ = "jscalendar"
    for module, names in _NAMES_IN_0_1.items():
        scope = vars(sys.modules.setdefault(f"jscalendar.{module}", ModuleType(module)))
        for name in names.split():
            scope.setdefault(name, public.get(name, StandIn))
