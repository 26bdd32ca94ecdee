"""Giving the custom time zones of several calendars names that do not clash."""

import json
from collections import defaultdict
from typing import Any

from jscalendar._json.values import JsonObject
from jscalendar._series.zone_ids import mentioned, zone_references


class ZoneNames:
    """The first zone of a name keeps it. A different zone of that name gets a number."""

    def __init__(self) -> None:
        self.shared: JsonObject = {}
        """The definitions that belong in the group, by their new ids."""
        self._suffixes: dict[str, str] = {}
        self._ids: set[str] = set()
        self._names: dict[str, int] = {}
        """Each TZID in use, with the last number that a namesake got."""
        self._inherited: dict[tuple[int, str], tuple[str, JsonObject]] = {}
        self._renamed: defaultdict[int, dict[str, str]] = defaultdict(dict)
        """For each calendar, the new TZIDs by the old ones."""

    def adopt(self, entry: JsonObject, group: int, inherited: JsonObject) -> None:
        """Give an entry the new ids, in place. `inherited` are the zones of its `group`."""
        own = entry.get("timeZones", {})
        found = {key: self._named(key, zone, group) for key, zone in own.items()}
        for key in sorted(mentioned(entry, inherited) - own.keys()) if inherited else ():
            if (group, key) not in self._inherited:
                self._inherited[group, key] = self._named(key, inherited[key], group)
            found[key] = new_id, zone = self._inherited[group, key]
            self.shared[new_id] = zone
        for holder, name in zone_references(entry) if found else ():
            holder[name] = found.get(holder[name], [holder[name]])[0]
        if own:
            entry["timeZones"] = dict(found[key] for key in own)
        if self._renamed[group]:
            _rename(entry.get("iCalendar"), self._renamed[group])

    def adopt_carried(self, carrier: JsonObject, group: int) -> None:
        """Do the same for what a group carries: its journals, and the zones that only they use."""
        for component in carrier.get("components", ()):
            match component:
                case ["vtimezone", list(properties), _]:
                    for prop in properties:
                        match prop:
                            case ["tzid", _, _, str(name)]:
                                prop[3] += self._suffix(f"/{name}", name, component, group)
        _rename(carrier, self._renamed[group])

    def _named(self, key: str, zone: JsonObject, group: int) -> tuple[str, JsonObject]:
        suffix = self._suffix(key, zone["tzId"], zone, group)
        return key + suffix, zone | {"tzId": zone["tzId"] + suffix}

    def _suffix(self, key: str, name: str, definition: object, group: int) -> str:
        """What the id and the TZID of a definition need to be unique."""
        content = json.dumps([key, definition], sort_keys=True)
        if content not in self._suffixes:
            suffix = ""
            while key + suffix in self._ids or name + suffix in self._names:
                self._names[name] = self._names.get(name, 1) + 1
                suffix = f" {self._names[name]}"
            self._ids.add(key + suffix)
            self._names.setdefault(name + suffix, 1)
            self._suffixes[content] = suffix
        if suffix := self._suffixes[content]:
            self._renamed[group][name] = name + suffix
        return suffix


def _rename(carried: Any, names: dict[str, str]) -> None:
    """Change the TZID parameters in carried iCalendar data, in place."""
    if isinstance(carried, dict):
        if isinstance(name := carried.get("tzid"), str):
            carried["tzid"] = names.get(name, name)
        carried = list(carried.values())
    for part in carried if names and isinstance(carried, list) else ():
        _rename(part, names)
