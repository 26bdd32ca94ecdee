"""Locations, which in the drafts also stood for postal addresses and virtual locations."""

from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject
from jscalendar._vendor_names import VENDOR
from jscalendar._versions.earlier.members import rename
from jscalendar._versions.tree import Place, add

_ADDRESS_PARTS = ("street", "locality", "region", "postcode", "country")
_PHYSICAL = {"coordinates", "timeZone", "relativeTo", VENDOR + "address"}


def upgrade_locations(item: JsonObject, place: Place) -> None:
    for key, location in objects_in(item, "locations").items():
        for name in [name for name, member in location.items() if member is None]:
            del location[name]
        rename(location, "accessInstructions", "description")
        virtual = location.get("rel") == "virtual"
        if location.get("rel") == "unknown" or (virtual and text_in(location, "uri")):
            del location["rel"]
        rename(location, "rel", "relativeTo")
        if location.get("relativeTo") == "unknown":
            del location["relativeTo"]
        _spell_out_address(location)
        if text_in(location, "uri"):
            _split_off_uri(item, key, virtual)
        elif location.keys() <= {"@type", "relativeTo"}:
            place.at("locations", key).warn("this location says nothing about a place; dropping it")
            del item["locations"][key]


def _spell_out_address(location: JsonObject) -> None:
    """Write a postal address into the name or description, and its parts as a vendor member."""
    if address := object_in(location, "address"):
        location[VENDOR + "address"] = location.pop("address")
        text = ", ".join(filter(None, (text_in(address, part) for part in _ADDRESS_PARTS)))
        if text and not location.get("name"):
            location["name"] = text
        elif text:
            location["description"] = f"{text}\n{text_in(location, 'description')}".rstrip("\n")


def _split_off_uri(item: JsonObject, key: str, virtual: bool) -> None:
    location = item["locations"][key]
    if (virtual or location.keys() == {"uri"}) and _PHYSICAL.isdisjoint(location):
        remote = item["locations"].pop(key)
        remote.pop("@type", None)
    else:
        remote = {"uri": location.pop("uri")}
        put(remote, "name", location.get("name"))
        if location.keys() <= {"@type", "relativeTo"}:
            location["name"] = remote["uri"]
    add(item, "virtualLocations", key, remote)
