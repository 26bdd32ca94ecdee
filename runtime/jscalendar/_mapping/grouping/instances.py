"""An override as iCalendar has it, a whole component, and as JSCalendar has it, a patch."""

from collections.abc import Iterable

from jscalendar._json import patch as _patch
from jscalendar._json.reach import within_reach
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._mapping.core.moments import shifted
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._values.times import format_local, parse_local
from jscalendar.model._tables import NOT_OVERRIDABLE


def anchor_of(item: JsonObject) -> str:
    """The member that a recurrence moves (RFC 8984, 4.3.3)."""
    return "start" if item.get("start") else "due"


def unpatched(series: JsonObject, key: str) -> JsonObject:
    """An occurrence before its override. It shares parts with the series."""
    instance = {name: value for name, value in series.items() if name not in SERIES_MEMBERS}
    anchor = anchor_of(series)
    if anchor == "start" and series["@type"] == "Task" and series.get("due"):
        span = parse_local(series["due"]) - parse_local(series["start"])
        instance["due"] = format_local(shifted(parse_local(key), span))
    instance[anchor] = key
    return instance


def patched(series: JsonObject, key: str) -> JsonObject:
    """An occurrence with its override applied."""
    patch = _patch.overridable(series["recurrenceOverrides"][key])
    instance = _patch.apply(unpatched(series, key), patch)
    return instance | _localizations(instance, instance)


def repeated_size(series: JsonObject, keys: Iterable[str]) -> int:
    """About how many characters the overrides inherit, all together."""
    sizes = {name: len(repr(value)) for name, value in series.items() if name not in SERIES_MEMBERS}
    whole, patches = sum(sizes.values()), series["recurrenceOverrides"]
    return sum(whole - sum(sizes.get(name, 0) for name in patches[key]) for key in keys)


def _localizations(item: JsonObject, instance: JsonObject) -> JsonObject:
    """The localizations of an item, less those of what an override has removed."""
    given = item.get("localizations")
    if not isinstance(given, dict) or not all(isinstance(each, dict) for each in given.values()):
        return {}
    return {"localizations": {tag: within_reach(texts, instance) for tag, texts in given.items()}}


def patch_for(series: JsonObject, key: str, instance: JsonObject) -> PatchObject:
    """The least patch that makes an occurrence equal to `instance`."""
    if instance.get("excluded"):
        return {"excluded": True}
    old, new = (
        {name: value for name, value in each.items() if name not in NOT_OVERRIDABLE}
        for each in (unpatched(series, key) | _localizations(series, instance), instance)
    )
    for name, value in new.items():
        # Setting a map is shorter than removing most of its entries one by one.
        is_map = isinstance(value, dict) and isinstance(old.get(name), dict)
        if (
            is_map
            and old[name] != value
            and (name == "iCalendar" or len(old[name]) > 2 * len(value) + 2)
        ):
            del old[name]
    return _patch.diff(old, new)
