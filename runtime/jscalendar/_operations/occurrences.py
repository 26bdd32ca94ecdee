"""Changing, cancelling and adding one occurrence of a series (RFC 8984, 4.3.5)."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from jscalendar import _fields as fields
from jscalendar._codec import require, revision_of, typed_as, unstructure
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.members import without
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.editing import check_item, revise
from jscalendar._operations.patch_values import patch_as_json
from jscalendar._operations.patches import apply_to_json
from jscalendar._series.instances import instance_of, patch_for, without_server_set
from jscalendar._series.overrides import EXCLUDED, excludes, overridable, override_pointer
from jscalendar._series.rules import first_time
from jscalendar._series.zone_ids import without_orphans, zone_ids
from jscalendar._timeline.items import Item, ItemT, Template, recurrence_of, recurs
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values.times import format_local
from jscalendar.model import Event, Task

_REVISION = ("updated", "sequence")


@bounded
def change_occurrence(
    series: ItemT,
    occurrence: Occurrence | datetime,
    changes: Mapping[str, Any] | Event | Task,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> ItemT:
    """A copy of `series` in which one occurrence is changed.

    Args:
        series: The recurring event or task.
        occurrence: The occurrence, or its recurrence id.
        changes: A patch to the occurrence as it is, or its edited `Occurrence.item`.
        limits: Bounds the work on the rules and on the patch.

    Raises:
        Error: The series has no such occurrence.
        PatchError: The changes are invalid, or cannot differ between occurrences.

    Example:
        >>> daily = jsc.RecurrenceRule(frequency="daily", count=3)
        >>> series = jsc.Event(start=datetime(2027, 3, 1, 9), recurrence_rules=[daily])
        >>> series = jsc.change_occurrence(series, datetime(2027, 3, 2, 9), {"title": "Demo"})
        >>> [occurrence.title for occurrence in jsc.Timeline(series, "Etc/UTC")]
        ['', 'Demo', '']
    """
    recurrence_id = existing_id(series, occurrence, limits)
    return _changed(series, recurrence_id, changes, limits)


@bounded
def cancel_occurrence(
    series: ItemT, occurrence: Occurrence | datetime, *, limits: Limits = DEFAULT_LIMITS
) -> ItemT:
    """A copy of `series` without one occurrence.

    Args:
        series: The recurring event or task.
        occurrence: The occurrence, or its recurrence id.
        limits: Bounds the work on the rules.

    Raises:
        Error: The series has no such occurrence.

    Example:
        >>> daily = jsc.RecurrenceRule(frequency="daily", count=3)
        >>> series = jsc.Event(start=datetime(2027, 3, 1, 9), recurrence_rules=[daily])
        >>> series = jsc.cancel_occurrence(series, datetime(2027, 3, 2, 9))
        >>> [occurrence.start.day for occurrence in jsc.Timeline(series, "Etc/UTC")]
        [1, 3]
    """
    recurrence_id = existing_id(series, occurrence, limits)
    return _changed(series, recurrence_id, EXCLUDED, limits)


@bounded
def add_occurrence(
    series: ItemT,
    start: datetime,
    changes: Mapping[str, Any] | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> ItemT:
    """A copy of `series` with one more occurrence.

    This also brings back a cancelled occurrence, and makes a single item a series.

    Args:
        series: The event or task.
        start: The naive time of the new occurrence, which is its recurrence id.
        changes: A patch for what differs from the series.
        limits: Bounds the work on the rules and on the patch.

    Raises:
        Error: The series has that occurrence already, or is a task without a time.
        PatchError: The changes are invalid, or cannot differ between occurrences.

    Example:
        >>> event = jsc.Event(start=datetime(2027, 3, 1, 9))
        >>> series = jsc.add_occurrence(event, datetime(2027, 3, 9, 14))
        >>> [occurrence.start.day for occurrence in jsc.Timeline(series, "Etc/UTC")]
        [1, 9]
    """
    _check_series(series)
    first_time(unstructure(series))
    if _occurs(series, fields.local_time(start), limits):
        raise Error(f"the series already has the occurrence {format_local(start)}; change that one")
    return _changed(series, start, changes or {}, limits)


def existing_id(series: Item, occurrence: Occurrence | datetime, limits: Limits) -> datetime:
    """The recurrence id of an occurrence that the series must have."""
    _check_series(series)
    if isinstance(occurrence, Occurrence) and occurrence.uid != series.uid:
        raise Error(f"the occurrence belongs to {show(occurrence.uid)}, not {show(series.uid)}")
    time = occurrence.recurrence_id if isinstance(occurrence, Occurrence) else occurrence
    if time is None or not recurs(series):
        raise Error("this item does not recur; change the item itself")
    if not isinstance(time, datetime) or time.tzinfo is not None:
        raise Error("a recurrence id is a naive datetime; pass the occurrence or its recurrence_id")
    if not _occurs(series, time, limits):
        raise Error(f"the series has no occurrence with the recurrence id {format_local(time)}")
    return time


def checked_override(series: Item, value: JsonObject, recurrence_id: datetime) -> PatchObject:
    """The changes that an occurrence has, which must be valid. `value` is the JSON of `series`."""
    patch = series.recurrence_overrides.get(recurrence_id, {})
    if excludes(patch):
        return {}
    try:
        typed_as(series, Template(value).summary(recurrence_id, patch))
    except Error as error:
        raise PatchError(error.message, override_pointer(recurrence_id) + error.pointer) from None
    return patch


def _check_series(series: Item) -> None:
    check_item(series, "; the series of an occurrence is its source")
    if series.recurrence_id is not None:
        raise Error("this is one occurrence and not its series, which is the occurrence's source")
    require(series, "start")


def _occurs(series: Item, time: datetime, limits: Limits) -> bool:
    if time in series.recurrence_overrides:
        return not excludes(series.recurrence_overrides[time])
    return _by_rule(series, time, limits)


def _by_rule(series: Item, time: datetime, limits: Limits) -> bool:
    return time in (recurrence_of(series, limits) or ())


def _changed(
    series: ItemT, recurrence_id: datetime, changes: Mapping[str, Any] | Item, limits: Limits
) -> ItemT:
    value = unstructure(series)
    # Cancelling discards the override, and so is a way to be rid of an invalid one.
    old = {} if changes is EXCLUDED else checked_override(series, value, recurrence_id)
    key = format_local(recurrence_id)
    shared = without_server_set(value)
    before = _without_zones(instance_of(shared, key, old))
    if isinstance(changes, Event | Task):
        edited = unstructure(changes)
        _adopt_zones(value, edited)
        changes = _patch.diff(*map(without_server_set, (before, _without_zones(edited))))
    # An aware time may need a custom zone, which only the series has.
    zones = {"timeZones": value.get("timeZones", {})}
    changes = patch_as_json(changes, before | zones, unstructure, limits)
    after = _patched(before, changes, value.get("timeZones", {}), limits)
    made, adds = _patch.diff(before, after), not _occurs(series, recurrence_id, limits)
    if not (made or adds):
        return revision_of(series, without_orphans(value))

    if not made.keys().isdisjoint(("start", "duration", "timeZone")):
        # A JMAP server worked these out from the old times.
        after = _patch.apply(after, dict.fromkeys({"utcStart", "utcEnd"} - made.keys()))
    sequence = adds or any(pointer.partition("/")[0] != "participants" for pointer in made)
    # An occurrence with its own `updated` or `sequence` does not inherit the new ones.
    revised = dict(after)
    revise(revised, sequence=sequence)
    after |= {name: revised.get(name) for name in _REVISION if name in old and name not in made}
    patch = patch_for(shared, key, after) | ({} if excludes(after) else _ignored(old))
    # What the rules give anyway, or do not give, needs no override.
    needed = bool(patch) if _by_rule(series, recurrence_id, limits) else not excludes(patch)
    overrides = _patch.apply(value.get("recurrenceOverrides", {}), {key: patch if needed else None})
    value = _patch.apply(value, {"recurrenceOverrides": overrides or None})
    revise(value, sequence=sequence)
    return revision_of(series, without_orphans(value))


def _patched(
    instance: JsonObject, changes: Mapping[str, Any], zones: JsonObject, limits: Limits
) -> JsonObject:
    """An occurrence with changes that are valid, and that an override can hold."""
    # The check sees only the zones not yet in use, so that the changes may give up the others.
    unused = {name: zones[name] for name in zones.keys() - zone_ids(instance)}
    before = instance | {"timeZones": unused} if unused else instance
    after = apply_to_json(before, changes, limits)
    for key in _ignored(_patch.diff(before, after)):
        raise PatchError("this cannot differ between the occurrences of a series", pointer_to(key))
    return _without_zones(after)


def _ignored(patch: PatchObject) -> PatchObject:
    effective = overridable(patch)
    return {key: new for key, new in patch.items() if key not in effective}


def _without_zones(item: JsonObject) -> JsonObject:
    return without(item, "timeZones")


def _adopt_zones(series: JsonObject, instance: JsonObject) -> None:
    """Only a series can define a zone. Those that it names already, it has or inherits."""
    zones, named = instance.get("timeZones", {}), zone_ids(series)
    if new := {name: zone for name, zone in zones.items() if name not in named}:
        series["timeZones"] = series.get("timeZones", {}) | new
