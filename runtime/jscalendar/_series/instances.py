"""One occurrence of a series as an object of its own, in JSON (RFC 8984, 4.3.5)."""

import copy
from datetime import datetime
from typing import TypeAlias, TypeVar

from jscalendar._codec import unstructure
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import pointer_to
from jscalendar._json.reach import within_reach
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import Limits
from jscalendar._recurrence import Recurrence, Rule, expandable_rule
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._values.instants import ORIGIN, to_local
from jscalendar._values.times import format_local
from jscalendar.model import Event, RecurrenceRule, Task
from jscalendar.model._tables import PROPERTIES

Item: TypeAlias = Event | Task
ItemT = TypeVar("ItemT", bound=Item)

_OUTLINE = (
    *[name for name, member in PROPERTIES["Event"].items() if member.required],
    *["title", "due", "duration", "timeZone", "showWithoutTime"],
    *["excluded", "status", "progress", "freeBusyStatus"],
)


def recurs(item: Item) -> bool:
    # RFC 8984, 4.3.1 lets one occurrence keep the excluding rules of its series.
    excluding = item.excluded_recurrence_rules and item.recurrence_id is None
    return bool(item.recurrence_rules or item.recurrence_overrides or excluding)


def anchor_of(item: Item) -> datetime | None:
    """The time that an item starts and recurs from. For a task without a start, its due time."""
    return item.start if isinstance(item, Event) else item.start or item.due


def first_time(series: Item, pointer: str = "") -> datetime:
    """`anchor_of`, for an item that has to have one."""
    anchor = anchor_of(series)
    if anchor is None:
        raise Error("a task needs a start or a due time to recur from", pointer)
    return anchor


def override_pointer(recurrence_id: datetime) -> str:
    return pointer_to("recurrenceOverrides", format_local(recurrence_id))


def recurrence_of(item: Item, limits: Limits) -> Recurrence | None:
    """The times that an item's start and rules give; `None` for a task without any time."""
    if anchor_of(item) is None and not item.recurrence_rules:
        return None
    anchor = first_time(item, "/recurrenceRules")
    rules = _read_rules(item.recurrence_rules, "/recurrenceRules")
    excluded = _read_rules(item.excluded_recurrence_rules, "/excludedRecurrenceRules")
    return Recurrence(anchor, rules, excluded, limits)


def _read_rules(rules: list[RecurrenceRule], pointer: str) -> list[Rule]:
    result = []
    for index, rule in enumerate(rules):
        try:
            result.append(expandable_rule(unstructure(rule)))
        except Error as error:
            raise error._under(f"{pointer}/{index}") from None
    return result


def times_at(item: Item, anchor: datetime) -> dict[str, datetime]:
    """The `start` and `due` of an item when it is moved to `anchor`, as far as it has them."""
    if isinstance(item, Event) or (item.start and not item.due):
        return {"start": anchor}
    if item.start and item.due:
        return {"start": anchor, "due": to_local(anchor - ORIGIN + (item.due - item.start))}
    return {"due": anchor} if item.due else {}


class Template:
    """What the occurrences of a series share. Their JSON shares parts with it."""

    def __init__(self, series: Item) -> None:
        self._series = series
        bare = copy.copy(series)
        bare.recurrence_overrides = {}
        self._members = unstructure(bare)
        for name in SERIES_MEMBERS:
            self._members.pop(name, None)

    def unpatched(self, recurrence_id: datetime) -> JsonObject:
        """An occurrence as it is without an override."""
        times = {**times_at(self._series, recurrence_id), "recurrenceId": recurrence_id}
        value = self._members | {name: format_local(time) for name, time in times.items()}
        if self._series.time_zone is not None:
            value["recurrenceIdTimeZone"] = self._series.time_zone
        return value

    def instance(self, recurrence_id: datetime, patch: PatchObject) -> JsonObject:
        """An occurrence with its override applied."""
        value = _patch.apply(self.unpatched(recurrence_id), _patch.overridable(patch))
        if patch and isinstance(localizations := value.get("localizations"), dict):
            value["localizations"] = {
                language: within_reach(texts, value) if isinstance(texts, dict) else texts
                for language, texts in localizations.items()
            }
        return value

    def outline(self, recurrence_id: datetime, patch: PatchObject, *also: str) -> JsonObject:
        """As `instance`, but with only what a timeline reads, `also`, and what the patch touches.

        That is enough to check the patch, and costs the same however many attendees there are.
        """
        if not isinstance(patch, dict):
            raise PatchError(f"expected a patch, not {show(patch)}")
        whole, patch = self.unpatched(recurrence_id), _patch.overridable(patch)
        value = {name: whole[name] for name in (*_OUTLINE, *also) if name in whole}
        for key in patch:
            name, *deeper = _patch.steps_of(key, whole, patch)
            if deeper and name not in also:
                touched = value.setdefault(name, {})
                if len(deeper) > 1:
                    touched[deeper[0]] = whole[name][deeper[0]]
        return _patch.apply(value, patch)
