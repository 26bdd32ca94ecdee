"""From an override to the whole occurrence, its instance, and back (RFC 8984, 4.3.5).

A `key` is a recurrence id as `recurrenceOverrides` spells it. Results share parts with arguments.
"""

import functools
from collections import ChainMap
from collections.abc import Callable, Collection
from datetime import datetime, timedelta, tzinfo
from typing import TypeAlias

from jscalendar import _zones
from jscalendar._errors import Error, PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.values import JsonObject, PatchObject, show, weight_of
from jscalendar._limits import DEFAULT_LIMITS, Limits, charge
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.overrides import EXCLUDED, overridable
from jscalendar._series.privacy import at_least, level_of, own_level
from jscalendar._values.instants import ORIGIN, on_other_clock, to_local
from jscalendar._values.times import format_local, parse_local
from jscalendar.model._tables import NOT_OVERRIDABLE, SERVER_SET

_STEPS_PER_KEY = 4

FindZone: TypeAlias = Callable[[str], tzinfo]
"""Gives the zone of an id as one item sees it, or raises `Error`."""


def anchor_of(item: JsonObject) -> str | None:
    """The time that an item starts and recurs from. For a task without a start, its due time."""
    return item.get("start") or item.get("due")


def later(local: str, by: timedelta) -> str:
    """A LocalDateTime moved along the wall clock, within the years 1 to 9999."""
    return format_local(to_local(parse_local(local) - ORIGIN + by))


def times_at(item: JsonObject, anchor: str) -> JsonObject:
    """The `start` and `due` of an item that is moved to `anchor`, as far as it has them."""
    start, due = item.get("start"), item.get("due")
    if start and due and item.get("@type") == "Task":
        return {"start": anchor, "due": later(anchor, parse_local(due) - parse_local(start))}
    return {"start": anchor} if start else {"due": anchor} if due else {}


def without_server_set(item: JsonObject) -> JsonObject:
    """An item less what a JMAP server said of it alone, such as its `id` and `utcStart`."""
    return {name: value for name, value in item.items() if name not in SERVER_SET}


def unpatched(series: JsonObject, key: str) -> JsonObject:
    """An occurrence as it is without an override."""
    instance = series | times_at(series, key)
    for name in SERIES_MEMBERS:
        instance.pop(name, None)
    return instance


def patched(series: JsonObject, key: str, patch: PatchObject) -> JsonObject:
    """An occurrence with an override applied. Raises `PatchError` if that does not apply."""
    instance = _patch.apply(unpatched(series, key), overridable(patch))
    if not patch:
        return instance
    # The RFC ignores `privacy` here, but whoever asked for a stricter one meant it.
    return at_least(instance, level_of(patch)) | _localizations(instance, instance)


def instance_of(series: JsonObject, key: str, patch: PatchObject) -> JsonObject:
    """`patched`, with the recurrence id that lets it stand alone."""
    instance = patched(series, key, patch)
    instance["recurrenceId"] = key
    if (zone := series.get("timeZone")) is not None:
        instance["recurrenceIdTimeZone"] = zone
    return instance


def cost_of_repeating(name: str, value: object) -> int:
    """The steps for writing a member of a series once more, in one whole occurrence.

    Participants cost less than their time, since large meetings are real and have to pass.
    """
    weight = weight_of(value)
    return weight if name == "participants" else 4 * weight


def patched_part(
    series: JsonObject, key: str, patch: PatchObject, names: Collection[str]
) -> JsonObject:
    """As `patched`, but with only the members in `names` and what the patch touches.

    That is enough to check the patch, and costs the same however many attendees there are.
    """
    if not isinstance(patch, dict):
        raise PatchError(f"expected a patch, not {show(patch)}")
    whole, patch = unpatched(series, key), overridable(patch)
    part = {name: whole[name] for name in names if name in whole}
    for pointer in patch:
        name, *deeper = _patch.steps_of(pointer, whole, patch)
        if deeper and name not in names:
            touched = part.setdefault(name, {})
            if len(deeper) > 1:
                touched[deeper[0]] = whole[name][deeper[0]]
    return _patch.apply(part, patch)


def patch_for(
    series: JsonObject, key: str, instance: JsonObject, *, short: bool = False
) -> PatchObject:
    """The override that makes an occurrence equal to `instance`, in all that an override can say.

    It sets only the values that differ. If `short`, it sets the carrier as a whole, and so any map
    where removing most of its entries would be longer.
    """
    if instance.get("excluded"):
        return dict(EXCLUDED)
    old, new = (
        {name: value for name, value in each.items() if name not in NOT_OVERRIDABLE}
        for each in (unpatched(series, key) | _localizations(series, instance), instance)
    )
    for name, value in new.items() if short else ():
        differs = isinstance(value, dict) and isinstance(old.get(name), dict) and old[name] != value
        if differs and (name == "iCalendar" or len(old[name]) > 2 * len(value) + 2):
            del old[name]
    if own_level(instance) > own_level(series):
        new["privacy"] = instance["privacy"]
    patch = _patch.diff(old, new)
    # It has to take away each member of the series that the occurrence lacks.
    charge(len(old) // 4 + _STEPS_PER_KEY * max(len(patch) - len(new), 0))
    return patch


def _localizations(item: JsonObject, instance: JsonObject) -> JsonObject:
    """The localizations of an item, less those of the parts that an occurrence lacks."""
    given = item.get("localizations")
    if not isinstance(given, dict):
        return {}
    charge(2 * weight_of(given))
    return {
        "localizations": {
            tag: _patch.applicable(texts, instance) if isinstance(texts, dict) else texts
            for tag, texts in given.items()
        }
    }


def id_in_series(
    recurrence_id: datetime,
    id_zone: str | None,
    series_zone: str | None,
    instance_zones: FindZone,
    series_zones: FindZone,
) -> datetime:
    """The recurrence id of an instance that stands alone, on the clock of its series (4.3.2).

    Raises `Error` if `id_zone` is unknown. An unknown `series_zone` is no fault of the instance.
    """
    if id_zone is None or series_zone is None or id_zone == series_zone:
        return recurrence_id
    zone = instance_zones(id_zone)
    try:
        return on_other_clock(recurrence_id, zone, series_zones(series_zone))
    except Error:
        return recurrence_id


def key_in_series(series: JsonObject, instance: JsonObject, inherited: JsonObject) -> str:
    """`id_in_series` for two entries of a group that defines the zones `inherited`.

    Like a timeline, it takes the id as it stands if its zone is unknown.
    """
    charge(25)
    key: str = instance["recurrenceId"]
    names = instance.get("recurrenceIdTimeZone"), series.get("timeZone")
    zones = zones_of(instance, inherited), zones_of(series, inherited)
    try:
        return format_local(id_in_series(parse_local(key), *names, *zones))
    except Error:
        return key


def zones_of(item: JsonObject, inherited: JsonObject, limits: Limits = DEFAULT_LIMITS) -> FindZone:
    """The zones that an item sees. Its own definitions win over its group's (4.7.2)."""
    definitions = ChainMap(item.get("timeZones", {}), inherited)
    return functools.cache(lambda name: _zones.resolve(name, definitions, limits))
