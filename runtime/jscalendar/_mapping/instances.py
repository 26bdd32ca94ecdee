"""An override as iCalendar has it, a whole component, and as JSCalendar has it, a patch."""

from jscalendar import _patch
from jscalendar._mapping.moments import shifted
from jscalendar._values.json import JsonObject, PatchObject
from jscalendar._values.times import format_local, parse_local
from jscalendar.model._tables import NOT_OVERRIDABLE

SERIES_MEMBERS = ("recurrenceRules", "excludedRecurrenceRules", "recurrenceOverrides")


def anchor_of(item: JsonObject) -> str:
    """The member that a recurrence moves (RFC 8984, 4.3.3)."""
    return "start" if item.get("start") else "due"


def unpatched(series: JsonObject, key: str) -> JsonObject:
    """An occurrence before its override. It shares parts with the series."""
    instance = {name: value for name, value in series.items() if name not in SERIES_MEMBERS}
    anchor = anchor_of(series)
    if anchor == "start" and series.get("due"):
        span = parse_local(series["due"]) - parse_local(series["start"])
        instance["due"] = format_local(shifted(parse_local(key), span))
    instance[anchor] = key
    return instance


def patch_for(series: JsonObject, key: str, instance: JsonObject) -> PatchObject:
    """The least patch that makes an occurrence equal to `instance`."""
    old, new = (
        {name: value for name, value in each.items() if name not in NOT_OVERRIDABLE}
        for each in (unpatched(series, key), instance)
    )
    return _patch.diff(old, new)
