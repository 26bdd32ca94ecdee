"""The values of a patch as JSON, where the caller gave times, durations, sets or objects."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any

import attrs

from jscalendar import _fields as fields
from jscalendar import _zones
from jscalendar._errors import Error, LimitError, PatchError
from jscalendar._json.patch import value_at
from jscalendar._json.pointer import pointer_to, unescape
from jscalendar._json.text import check_depth, too_deep
from jscalendar._json.values import JsonObject, PatchObject, copy_json, show
from jscalendar._limits import Limits
from jscalendar._object import Object
from jscalendar._values.duration import Duration
from jscalendar._values.times import MIDNIGHT, format_local, format_utc
from jscalendar.model._tables import PROPERTIES

_TASK_TIMES = ("start", "due")
_TIME_TYPES = {
    name: member.signature
    for members in PROPERTIES.values()
    for name, member in members.items()
    if member.signature in ("LocalDateTime", "UTCDateTime")
}


def patch_as_json(
    patch: object, item: JsonObject, write: Callable[[Object], JsonObject], limits: Limits
) -> PatchObject:
    """A copy of a patch of `item` in plain JSON. `write` gives the JSON of an object in it."""
    if not isinstance(patch, Mapping):
        raise PatchError(f"expected an object, not {show(patch)}")
    check_depth(dict(patch), limits)
    try:
        values = _Values(patch, item, write, limits)
        result: PatchObject = copy_json(values.convert(patch, (), item.get("timeZone")))
    except RecursionError:
        raise too_deep(limits) from None
    except LimitError:
        raise
    except Error as error:
        raise PatchError(error.message, error.pointer) from None
    days = [name for name in _TASK_TIMES if type(patch.get(name)) is date]
    if days and item.get("@type") == "Task" and "showWithoutTime" not in patch:
        return result | _meaning_of_days(item | result, "due" in days)
    return result


def _meaning_of_days(task: JsonObject, is_due_on_day: bool) -> PatchObject:
    """What a date for a task's time implies, as it does in an assignment (`settle_days`)."""
    timed = any(not str(task[name]).endswith(MIDNIGHT) for name in _TASK_TIMES if task.get(name))
    changes: PatchObject = {}
    if timed == bool(task.get("showWithoutTime")):
        changes["showWithoutTime"] = None if timed else True
    if timed and is_due_on_day:
        changes["due"] = task["due"].replace(MIDNIGHT, "T23:59:59")
    return changes


@attrs.frozen
class _Values:
    patch: Mapping[str, Any]
    item: JsonObject
    write: Callable[[Object], JsonObject]
    limits: Limits

    def convert(self, value: Any, path: tuple[str, ...], zone: object) -> Any:
        """`zone` is that of the local times here. What has no JSON form stays, to be refused."""
        if isinstance(value, Mapping):
            zone = value.get("timeZone", zone)
            return dict(self._member(key, member, path, zone) for key, member in value.items())
        if isinstance(value, list | tuple):
            return [self._member(str(i), member, path, zone)[1] for i, member in enumerate(value)]
        if isinstance(value, set | frozenset):
            return dict.fromkeys(sorted(value, key=str), True)
        if isinstance(value, Object):
            return self.write(value)
        if isinstance(value, Duration | timedelta):
            return str(fields.duration(value))
        if isinstance(value, tzinfo):
            return fields.zone_id(value)
        kind = _TIME_TYPES.get(path[-1]) if isinstance(value, date) else None
        if kind == "UTCDateTime":
            return format_utc(fields.utc_time(value))
        return self._local(value, zone) if kind else value

    def _member(self, key: Any, value: Any, path: tuple[str, ...], zone: object) -> tuple[Any, Any]:
        if isinstance(key, date) and path[-1:] == ("recurrenceOverrides",):
            key = self._local(key, zone)
        if not isinstance(key, str):
            return key, value
        # A key may be a pointer, and one into an override may hold another.
        steps = unescape(key).split("/")
        try:
            return key, self.convert(value, (*path, *steps), self._zone(path, steps, zone))
        except Error as error:
            raise error._under(pointer_to(key)) from None

    def _zone(self, path: tuple[str, ...], steps: list[str], zone: object) -> object:
        """The zone below a key, where that is not the zone of the object that has the key."""
        match [] if path else steps:
            case ["recurrenceId"]:
                name = "recurrenceIdTimeZone"
                return self.patch.get(name, self.item.get(name))
            case ["recurrenceOverrides", recurrence_id, _]:
                key = f"recurrenceOverrides/{recurrence_id}/timeZone"
                if key in self.patch:
                    return self.patch[key] or zone
                override = value_at(self.item, steps[:2])
                return override.get("timeZone", zone) if isinstance(override, dict) else zone
            case ["timeZones", *_]:
                return None
        return zone

    def _local(self, value: date, zone: object) -> str:
        """A date is its midnight. An aware time is put on the clock that it will be read by."""
        if not isinstance(value, datetime):
            return format_local(datetime.combine(value, time.min))
        if value.utcoffset() is None:
            return format_local(value)
        if zone is None:
            raise Error(
                f"{value.isoformat()} is aware, but this time is floating; "
                'give a naive datetime, or set "timeZone" too'
            )
        if not isinstance(zone, tzinfo):
            zone = _zones.resolve(str(zone), self.item.get("timeZones") or {}, self.limits)
        try:
            local = value.astimezone(zone)
        except OverflowError:
            raise Error(f"{value.isoformat()} lies outside the years 1 to 9999 here") from None
        if local.fold and local.utcoffset() != local.replace(fold=0).utcoffset():
            raise Error(
                f"{local.isoformat()} is in the second pass of a repeated hour, which a local "
                'time cannot name; set "timeZone" to "Etc/UTC"'
            )
        return format_local(local.replace(tzinfo=None))
