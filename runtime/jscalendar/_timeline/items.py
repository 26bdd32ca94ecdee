"""What `_series` says of JSON, for typed events and tasks. Converting each whole would be slow."""

import copy
from datetime import datetime
from typing import Any, Self, TypeAlias, TypeVar

import attrs

from jscalendar._codec import unstructure
from jscalendar._json.members import without
from jscalendar._json.values import JsonObject, PatchObject, weight_of
from jscalendar._limits import Limits, charge
from jscalendar._missing import lack_of
from jscalendar._object import slot_name
from jscalendar._recurrence import Recurrence
from jscalendar._series import instances, rules
from jscalendar._values.times import format_local
from jscalendar.model import Event, Task
from jscalendar.model._tables import PROPERTIES

Item: TypeAlias = Event | Task
ItemT = TypeVar("ItemT", bound=Item)

_PLAIN = Event, Task
"""A subclass may put something of its own in front of a field."""
_SLOTS = {field.name: slot_name(field) for field in attrs.fields(Event)}
_SUMMARY = frozenset(
    [name for name, member in PROPERTIES["Event"].items() if member.required]
    + ["title", "due", "duration", "timeZone", "showWithoutTime"]
    + ["excluded", "status", "progress", "freeBusyStatus"]
)


def peek(item: Item, name: str) -> Any:
    """A collection of an item, only to be read. The attribute would make an empty one."""
    return getattr(item, _SLOTS[name] if type(item) in _PLAIN else name)


def recurs(item: Item) -> bool:
    if type(item) in _PLAIN:
        raw: Any = item  # `peek` without its calls, as this is asked of every item.
        rules, overrides = raw._slot_recurrence_rules, raw._slot_recurrence_overrides
        excluding = raw._slot_excluded_recurrence_rules
    else:
        rules, overrides = item.recurrence_rules, item.recurrence_overrides
        excluding = item.excluded_recurrence_rules
    # RFC 8984, 4.3.1 lets one occurrence keep the excluding rules of its series.
    return bool(rules or overrides or (excluding and item.recurrence_id is None))


def anchor_of(item: Item) -> datetime | None:
    """The time that an item starts and recurs from. For a task without a start, its due time."""
    if not isinstance(item, Event):
        return item.start or item.due
    if start := item.start:
        return start
    raise lack_of("start")


def recurrence_of(item: Item, limits: Limits) -> Recurrence | None:
    """The times that an item's start and rules give; `None` for a task without any time."""
    anchor = anchor_of(item)
    if anchor is None and not item.recurrence_rules:
        return None
    series = {
        "recurrenceRules": list(map(unstructure, item.recurrence_rules)),
        "excludedRecurrenceRules": list(map(unstructure, item.excluded_recurrence_rules)),
    }
    if anchor is None:
        return rules.recurrence_of(series, limits)  # It says what is missing.
    # A plain `datetime`, as that of pandas does not go back to the year 1.
    return rules.recurrence_from(datetime.combine(anchor, anchor.time()), series, limits)


class Template:
    """What the occurrences of a series share. Their JSON shares parts with it."""

    def __init__(self, series: JsonObject) -> None:
        self._series = instances.without_server_set(without(series, "recurrenceOverrides"))

    @classmethod
    def of(cls, series: Item) -> Self:
        bare = copy.copy(series)
        bare.recurrence_overrides = {}
        return cls(unstructure(bare))

    def instance(self, recurrence_id: datetime, patch: PatchObject) -> JsonObject:
        """An occurrence with its override applied."""
        return instances.instance_of(self._series, format_local(recurrence_id), patch)

    def summary(self, recurrence_id: datetime, patch: PatchObject, *also: str) -> JsonObject:
        """Only what a timeline reads of an occurrence, `also`, and what its patch touches."""
        names = _SUMMARY.union(also) if also else _SUMMARY
        charge(sum(2 * weight_of(self._series.get(name)) for name in also))
        return instances.patched_part(self._series, format_local(recurrence_id), patch, names)
