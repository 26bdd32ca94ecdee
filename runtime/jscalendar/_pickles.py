"""Keeps the names alive by which the pickles of release 0.1 find classes and functions.

That release named each by its private module. Later ones do so only for classes other than errors.
"""

import sys
from types import ModuleType
from typing import Any, Self, TypeVar

_T = TypeVar("_T")

# With the names that were in them. A name that is not public belongs to the inside of a timeline.
_FORMER_MODULES = {
    "_builders": "alert_before all_day_event email_participant end_of timed_event",
    "_io.converting": "convert",
    "_patching": "apply_patch diff",
    "_sharing.languages": "localize",
    "_sharing.privacy": "redact",
    "_timeline.dismissing": "acknowledge snooze",
    "_timeline.editing": "add_occurrence cancel_occurrence change_occurrence",
    "_timeline.instances": "Template",
    "_timeline.seasons": "Seasons",
    "_timeline.splitting": "split_series",
}


class StandIn:
    """What was pickled of a private class that is gone. Its owner rebuilds itself from that."""

    def __new__(cls, *fields_of_a_named_tuple: Any) -> Self:
        return super().__new__(cls)


def public(value: _T) -> _T:
    """Let tracebacks and pickles call an error or a function `jscalendar.NAME`.

    Other classes keep their module, as `inspect` and `typing` look there for their source.
    """
    if not isinstance(value, type) or issubclass(value, Exception):
        value.__module__ = "jscalendar"
    return value


class _FormerModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in _FORMER_MODULES[self.__name__.partition(".")[2]].split():
            raise AttributeError(name)
        return getattr(sys.modules["jscalendar"], name, StandIn)


def install_former_modules() -> None:
    for module in _FORMER_MODULES:
        name = f"jscalendar.{module}"
        sys.modules[name] = _FormerModule(name)
