"""Which custom time zones an item refers to. No other may be defined (RFC 8984, 4.7.2)."""

from collections.abc import Iterator
from typing import Any

from jscalendar._values.json import JsonObject, PatchObject


def zone_ids(item: JsonObject) -> set[str]:
    """The ids of the time zones that an event or task names, its overrides included."""
    patches = [item, *item.get("recurrenceOverrides", {}).values()]
    return {name for patch in patches for name in _named(patch) if isinstance(name, str)}


def without_orphans(item: JsonObject) -> JsonObject:
    """An event or task, less the definitions of the zones that it does not name."""
    if not item.get("timeZones"):
        return item
    used = zone_ids(item)
    result = dict(item)
    result["timeZones"] = {name: zone for name, zone in item["timeZones"].items() if name in used}
    if not result["timeZones"]:
        del result["timeZones"]
    return result


def _named(members: PatchObject) -> Iterator[Any]:
    for key, value in members.items():
        match key.split("/"), value:
            case ["timeZone"] | ["recurrenceIdTimeZone"] | ["locations", _, "timeZone"], _:
                yield value
            case ["locations", _], dict():
                yield value.get("timeZone")
            case ["locations"], dict():
                yield from (one.get("timeZone") for one in value.values() if isinstance(one, dict))
