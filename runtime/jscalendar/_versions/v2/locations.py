"""The zone at the end and the main location, in both directions (2.0, 3.2.6 and 4.1.3)."""

from jscalendar._json.members import objects_in, text_in
from jscalendar._json.values import JsonObject
from jscalendar._vendor_names import MAIN_LOCATION, V2
from jscalendar._versions.tree import Place, add, is_excerpt
from jscalendar._versions.v2.vendor import move_to_v1
from jscalendar._zones import iana

_MAIN = "mainLocationId"


def read_locations(item: JsonObject) -> None:
    """Needs `restore_members` to have run on the locations."""
    if _MAIN in item:
        item[MAIN_LOCATION] = item.pop(_MAIN)
    if item.get("@type") == "Event" and (zone := text_in(item, "endTimeZone")):
        del item["endTimeZone"]
        if item.get("locations") == {}:
            item[V2 + "locations"] = True
        if (key := _end_of(item)) is not None:
            item["locations"][key]["timeZone"] = zone
        else:
            end = {"@type": "Location", "relativeTo": "end", "timeZone": zone}
            add(item, "locations", "end", end)


def write_locations(item: JsonObject, place: Place) -> None:
    locations, key = objects_in(item, "locations"), _end_of(item)
    has_zone = item.get("timeZone") or is_excerpt(item)
    has_zones = key is not None and has_zone and iana(locations[key]["timeZone"])
    if key is not None and has_zones and item.get("@type") == "Event":
        item["endTimeZone"] = locations[key]["timeZone"]
        if locations[key].keys() <= {"@type", "relativeTo", "timeZone"}:
            del item["locations"][key]
            if not item["locations"] and V2 + "locations" not in item:
                del item["locations"]
    if MAIN_LOCATION in item:
        item[_MAIN] = item.pop(MAIN_LOCATION)
    if "locations" not in item and is_excerpt(item):
        return
    if _MAIN in item and "name" not in locations.get(text_in(item, _MAIN), {}):
        move_to_v1(item, _MAIN, "no location with a name has this id", place)


def _end_of(item: JsonObject) -> str | None:
    """The id of the location that gives the zone at the end."""
    locations = objects_in(item, "locations").items()
    ends = (k for k, at in locations if at.get("relativeTo") == "end" and text_in(at, "timeZone"))
    return next(ends, None)
