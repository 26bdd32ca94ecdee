"""Which custom time zones an item refers to. No other may be defined (RFC 8984, 4.7.2)."""

from collections.abc import Collection, Iterator
from typing import Any

from jscalendar._json.values import JsonObject, PatchObject

_NO_REFERENCES = frozenset(["timeZones", "uid", "title", "description", "name"])
"""The members whose strings never refer to a zone, whatever they read like."""


def zone_ids(item: JsonObject) -> set[str]:
    """The ids of the time zones that an event or task names, its overrides included."""
    return {holder[key] for holder, key in zone_references(item)}


def zone_references(item: JsonObject) -> Iterator[tuple[JsonObject, str]]:
    """Each object or patch in an event or task that names a zone, and its key that does."""
    for members in (item, *item.get("recurrenceOverrides", {}).values()):
        for holder, key in _zone_members(members):
            if isinstance(holder, dict) and isinstance(holder.get(key), str):
                yield holder, key


def mentioned(value: JsonObject, names: Collection[str]) -> set[str]:
    """Those of some ids that an object may refer to. A vendor's property may do so too."""
    found = set()
    for text in _texts(value):
        if text in names:
            found.add(text)
            if len(found) == len(names):
                break
    return found


def without_orphans(item: JsonObject) -> JsonObject:
    """An event or task, less the definitions of the zones that it does not mention."""
    if not item.get("timeZones"):
        return item
    used = mentioned(item, item["timeZones"])
    result = dict(item)
    result["timeZones"] = {name: zone for name, zone in item["timeZones"].items() if name in used}
    if not result["timeZones"]:
        del result["timeZones"]
    return result


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item)
    elif isinstance(value, dict):
        for name, member in value.items():
            if name not in _NO_REFERENCES:
                yield from _texts(member)


def _zone_members(members: PatchObject) -> Iterator[tuple[Any, str]]:
    for key, value in members.items():
        if not key.startswith(("timeZone", "recurrenceIdTimeZone", "locations")):
            continue
        match key.split("/"):
            case ["timeZone"] | ["recurrenceIdTimeZone"] | ["locations", _, "timeZone"]:
                yield members, key
            case ["locations", _]:
                yield value, "timeZone"
            case ["locations"] if isinstance(value, dict):
                yield from ((location, "timeZone") for location in value.values())
