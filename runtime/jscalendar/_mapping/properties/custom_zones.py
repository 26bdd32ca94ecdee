"""Which ids the custom time zones of a file get, and which objects they are stored in."""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.properties.vtimezone import IN_GROUP, ZONE_ID
from jscalendar._series.zone_ids import zone_ids
from jscalendar._syntax.ical import Component

_MAY_NAME_ZONES = ("recurrenceIdTimeZone", "locations", "recurrenceOverrides")

_MOST_COPIED = 50_000
"""How many lines of a zone may be repeated in entries before the group holds it instead."""


class CustomZones:
    """The custom zones of a whole stream, each under an id of its own."""

    def __init__(self) -> None:
        self.by_id: dict[str, JsonObject] = {}
        self.components: dict[str, Component] = {}
        self._ids: dict[tuple[str, str], str] = {}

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

    def used_by(self, item: JsonObject) -> JsonObject:
        return {key: self.by_id[key] for key in sorted(zone_ids(item)) if key in self.by_id}

    def attach(self, group: JsonObject) -> list[Component]:
        """Put each definition where it is used. Returns the components that nothing uses."""
        users: dict[str, list[JsonObject]] = {key: [] for key in self.by_id}
        for entry in group["entries"] if users else ():
            if entry.get("timeZone") in users or not entry.keys().isdisjoint(_MAY_NAME_ZONES):
                for key in self.used_by(entry):
                    users[key].append(entry)
        for key, entries in users.items():
            component = self.components[key]
            size = sum(len(prop) - 3 for child in component[2] for prop in child[1])
            shared = first(component, IN_GROUP) or (len(entries) - 1) * size > _MOST_COPIED
            for owner in [group] if shared and entries else entries:
                owner.setdefault("timeZones", {})[key] = self.by_id[key]
        for (wanted, _), key in self._ids.items():
            if key != wanted and first(self.components[key], ZONE_ID):
                for entry in users[key]:
                    _restore_id(entry, key, wanted)
        return [self.components[key] for key, entries in users.items() if not entries]


def _restore_id(entry: JsonObject, key: str, wanted: str) -> None:
    """Give a zone the id it was written from. Each entry has its own (RFC 8984, 4.7.2)."""

    def renamed(value: JsonObject) -> JsonObject:
        names = [name for name in value if name.endswith(("timeZone", "TimeZone"))]
        inner = {name: renamed(each) for name, each in value.items() if isinstance(each, dict)}
        return value | inner | {name: wanted for name in names if value[name] == key}

    if key in entry.get("timeZones", ()) and wanted not in zone_ids(entry):
        entry.update(renamed(entry))
        entry["timeZones"][wanted] = entry["timeZones"].pop(key)
