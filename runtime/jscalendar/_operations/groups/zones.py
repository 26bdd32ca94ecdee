"""Giving the custom time zones of several calendars names that do not clash."""

import json

from jscalendar._json.values import JsonObject
from jscalendar._series.zone_ids import mentioned, zone_references


class ZoneNames:
    """The first zone of a name keeps it. A different zone of that name gets a number."""

    def __init__(self) -> None:
        self.shared: JsonObject = {}
        """The definitions that belong in the group, by their new ids."""
        self._known: dict[str, tuple[str, JsonObject]] = {}
        self._ids: set[str] = set()
        self._names: dict[str, int] = {}
        self._inherited: dict[tuple[int, str], tuple[str, JsonObject]] = {}

    def adopt(self, entry: JsonObject, group: int, inherited: JsonObject) -> None:
        """Give an entry the new ids, in place. `inherited` are the zones of its `group`."""
        own = entry.get("timeZones", {})
        found = {key: self._named(key, zone) for key, zone in own.items()}
        for key in sorted(mentioned(entry, inherited) - own.keys()) if inherited else ():
            if (group, key) not in self._inherited:
                self._inherited[group, key] = self._named(key, inherited[key])
            found[key] = new_id, zone = self._inherited[group, key]
            self.shared[new_id] = zone
        for holder, name in zone_references(entry) if found else ():
            holder[name] = found.get(holder[name], [holder[name]])[0]
        if own:
            entry["timeZones"] = dict(found[key] for key in own)

    def _named(self, key: str, zone: JsonObject) -> tuple[str, JsonObject]:
        content = json.dumps([key, zone], sort_keys=True)
        if content not in self._known:
            name, suffix = zone["tzId"], ""
            while key + suffix in self._ids or name + suffix in self._names:
                self._names[name] = self._names.get(name, 1) + 1
                suffix = f" {self._names[name]}"
            self._ids.add(key + suffix)
            self._names.setdefault(name + suffix, 1)
            self._known[content] = key + suffix, zone | {"tzId": name + suffix}
        return self._known[content]
