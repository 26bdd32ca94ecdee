"""Changing, cancelling and adding one occurrence of a series (RFC 8984, 4.3.5)."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from jscalendar._codec import typed_as, unstructure
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.patch import EXCLUDED, excludes
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._operations.patches import apply_patch
from jscalendar._series.instances import (
    Item,
    ItemT,
    Template,
    first_time,
    override_pointer,
    recurrence_of,
    recurs,
)
from jscalendar._series.zone_ids import without_orphans, zone_ids
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values import fields
from jscalendar._values.times import format_local, format_utc
from jscalendar.model import Event, Task

_REVISION = ("updated", "sequence")


def change_occurrence(
    series: ItemT,
    occurrence: Occurrence | datetime,
    changes: Mapping[str, Any] | Event | Task,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> ItemT:
    """A copy of `series` in which one occurrence, given as such or by recurrence id, is changed.

    `changes` is a patch to the occurrence as it now is, or its edited `Occurrence.item`.
    """
    recurrence_id = existing_id(series, occurrence, limits)
    return _changed(series, recurrence_id, changes, limits)


def cancel_occurrence(
    series: ItemT, occurrence: Occurrence | datetime, *, limits: Limits = DEFAULT_LIMITS
) -> ItemT:
    """A copy of `series` without one occurrence, given as such or by recurrence id."""
    recurrence_id = existing_id(series, occurrence, limits)
    return _changed(series, recurrence_id, EXCLUDED, limits)


def add_occurrence(
    series: ItemT,
    start: datetime,
    changes: Mapping[str, Any] | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> ItemT:
    """A copy of `series` that also occurs at the naive time `start`, its recurrence id.

    This also brings back a cancelled occurrence, and makes a single item a series.
    """
    _check_series(series)
    first_time(series)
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


def checked_override(series: Item, recurrence_id: datetime) -> PatchObject:
    """The changes that an occurrence has. An edit cannot build on invalid ones."""
    patch = series.recurrence_overrides.get(recurrence_id, {})
    if excludes(patch):
        return {}
    try:
        typed_as(series, Template(series).outline(recurrence_id, patch))
    except Error as error:
        raise PatchError(error.message, override_pointer(recurrence_id) + error.pointer) from None
    return patch


def revise(value: JsonObject, *, sequence: bool = True) -> None:
    """Note in an item that it has changed (RFC 8984, 4.1.6 and 4.1.7)."""
    value["updated"] = format_utc(fields.now())
    if sequence:
        value["sequence"] = (value.get("sequence") or 0) + 1


def _check_series(series: Item) -> None:
    if not isinstance(series, Event | Task):
        raise TypeError(
            f"expected an Event or a Task, not {type(series).__name__}; "
            "the series of an occurrence is its source"
        )
    if series.recurrence_id is not None:
        raise Error("this is one occurrence and not its series, which is the occurrence's source")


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
    old = {} if changes is EXCLUDED else checked_override(series, recurrence_id)
    unpatched = _without_zones(Template(series).unpatched(recurrence_id))
    before = _patch.apply(unpatched, _patch.overridable(old))
    if isinstance(changes, Event | Task):
        edited = unstructure(changes)
        _adopt_zones(value, edited)
        changes = _patch.diff(before, _without_zones(edited))
    after = _patched(before, changes, value.get("timeZones", {}), limits)
    made, adds = _patch.diff(before, after), not _occurs(series, recurrence_id, limits)
    if not (made or adds):
        return typed_as(series, without_orphans(value))

    sequence = adds or any(key.partition("/")[0] != "participants" for key in made)
    revise(value, sequence=sequence)
    # An occurrence with its own `updated` or `sequence` does not inherit the new ones.
    revised = dict(after)
    revise(revised, sequence=sequence)
    after |= {name: revised.get(name) for name in _REVISION if name in old and name not in made}
    patch = EXCLUDED if excludes(after) else _patch.diff(unpatched, after) | _ignored(old)
    # What the rules give anyway, or do not give, needs no override.
    needed = bool(patch) if _by_rule(series, recurrence_id, limits) else not excludes(patch)
    overrides = _patch.apply(
        value.get("recurrenceOverrides", {}),
        {format_local(recurrence_id): patch if needed else None},
    )
    value = _patch.apply(value, {"recurrenceOverrides": overrides or None})
    return typed_as(series, without_orphans(value))


def _patched(
    instance: JsonObject, changes: Mapping[str, Any], zones: JsonObject, limits: Limits
) -> JsonObject:
    """An occurrence with changes that are valid, and that an override can hold."""
    # The check sees only the zones not yet in use, so that the changes may give up the others.
    unused = {name: zones[name] for name in zones.keys() - zone_ids(instance)}
    before = instance | {"timeZones": unused} if unused else instance
    after = apply_patch(before, changes, limits=limits)
    for key in _ignored(_patch.diff(before, after)):
        raise PatchError("this cannot differ between the occurrences of a series", pointer_to(key))
    return _without_zones(after)


def _ignored(patch: PatchObject) -> PatchObject:
    effective = _patch.overridable(patch)
    return {key: new for key, new in patch.items() if key not in effective}


def _without_zones(item: JsonObject) -> JsonObject:
    return _patch.apply(item, {"timeZones": None})


def _adopt_zones(series: JsonObject, instance: JsonObject) -> None:
    """Only a series can define a zone. Those that it names already, it has or inherits."""
    zones, named = instance.get("timeZones", {}), zone_ids(series)
    if new := {name: zone for name, zone in zones.items() if name not in named}:
        series["timeZones"] = series.get("timeZones", {}) | new
