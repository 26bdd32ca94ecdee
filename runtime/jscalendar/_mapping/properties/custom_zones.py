"""Which ids the custom time zones of a file get, and which objects they are stored in."""

from collections import Counter

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.properties.vtimezone import IN_GROUP, ZONE_ID
from jscalendar._series.zone_ids import zone_ids
from jscalendar._syntax.ical import Component
from jscalendar.model._tables import DOCUMENT_TYPES

_MOST_COPIED = 50_000
"""How many lines of a zone may be repeated in entries before the group holds it instead."""


class CustomZones:
    """The custom zones of a whole stream, each under an id of its own."""

    def __init__(self) -> None:
        self.by_id: dict[str, JsonObject] = {}
        self.components: dict[str, Component] = {}
        self._ids: dict[tuple[str, str], str] = {}
        self._in_entries: dict[str, tuple[int, str]] = {}
        """For each zone that entries hold: its place in the stream, and the id that it had."""

    def add(self, wanted: str, definition: JsonObject, component: Component) -> str:
        """The id of a definition. Two calendars may give one name to different zones."""
        content = wanted, digest(definition)
        if content not in self._ids:
            key, number = wanted, len(self.by_id)
            while key in self.by_id:
                number += 1
                key = f"{wanted} {number}"
            self._ids[content], self.by_id[key], self.components[key] = key, definition, component
        return self._ids[content]

    def used_by(self, item: JsonObject) -> tuple[str, ...]:
        if "recurrenceOverrides" in item or "recurrenceIdTimeZone" in item:
            return tuple(zone_ids(item) & self.by_id.keys())
        zone = item.get("timeZone")
        if "locations" in item:
            part = {"timeZone": zone, "locations": item["locations"]}
            return tuple(zone_ids(part) & self.by_id.keys())
        return (zone,) if zone in self.by_id else ()

    def settle(self, group: JsonObject, users: Counter[str]) -> list[Component]:
        """Give the group its zones, by how many entries use each. Returns those that none uses."""
        for place, (wanted, key) in enumerate((name, key) for (name, _), key in self._ids.items()):
            component = self.components[key]
            size = sum(len(prop) - 3 for child in component[2] for prop in child[1])
            if users[key] and (
                first(component, IN_GROUP) or (users[key] - 1) * size > _MOST_COPIED
            ):
                group.setdefault("timeZones", {})[key] = self.by_id[key]
            else:
                self._in_entries[key] = place, wanted if first(component, ZONE_ID) else key
        return [component for key, component in self.components.items() if not users[key]]

    def attach(self, entry: JsonObject) -> JsonObject:
        """Put into an entry itself the zones that it uses, and that its group does not have."""
        if self._in_entries and entry["@type"] in DOCUMENT_TYPES:
            keys = [key for key in self.used_by(entry) if key in self._in_entries]
            keys.sort(key=self._in_entries.__getitem__)
            for key in keys:
                entry.setdefault("timeZones", {})[key] = self.by_id[key]
            for key in keys:
                if (wanted := self._in_entries[key][1]) != key:
                    _restore_id(entry, key, wanted)
        return entry


def _restore_id(entry: JsonObject, key: str, wanted: str) -> None:
    """Give a zone the id it was written from. Each entry has its own (RFC 8984, 4.7.2)."""

    def renamed(value: JsonObject) -> JsonObject:
        names = [name for name in value if name.endswith(("timeZone", "TimeZone"))]
        inner = {name: renamed(each) for name, each in value.items() if isinstance(each, dict)}
        return value | inner | {name: wanted for name in names if value[name] == key}

    if key in entry.get("timeZones", ()) and wanted not in zone_ids(entry):
        entry.update(renamed(entry))
        entry["timeZones"][wanted] = entry["timeZones"].pop(key)
