"""Places: LOCATION, GEO, VLOCATION, the zone of DTEND, and CONFERENCE (draft -25, 3.5, 3.7)."""

import re
from decimal import Decimal
from typing import Any

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.jcal import is_derived, listed, one_or_more
from jscalendar._mapping.core.parameters import (
    Parameter,
    read_parameters,
    text_parameter,
    write_parameters,
)
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Checked, Converter, Table, Text, Words, capitals, skip
from jscalendar._mapping.core.uris import add_uri, read_uri
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import links, subcomponents
from jscalendar._mapping.properties.events import END_ID
from jscalendar._strings.syntax import is_geo_uri
from jscalendar._strings.uris import mended
from jscalendar._syntax.ical import Property
from jscalendar._vendor_names import MAIN_LOCATION

_MAIN_ID = "1"
_ORDER = "x-order"
_POINT = re.compile(r"geo:(-?[0-9.]+),(-?[0-9.]+)", re.IGNORECASE)
_FEATURES = capitals("audio", "chat", "feed", "moderator", "phone", "screen", "video")


def _geo_uri(prop: Property) -> str | None:
    pair = prop[3]
    if prop[2] != "float" or not isinstance(pair, list) or len(pair) != 2:
        return None
    # Through Decimal, as a geo URI has no exponents.
    uri = "geo:" + ",".join([f"{Decimal(repr(part)).normalize():f}" for part in pair])
    return uri if is_geo_uri(uri) else None


def _geo_value(uri: str | None) -> list[float] | None:
    match = _POINT.match(uri) if uri and is_geo_uri(uri) else None
    if not match or re.search(";crs=(?!wgs84)", match.string, re.IGNORECASE):
        return None
    return [float(match[1]), float(match[2])]


def _read_inner_geo(reader: ComponentReader) -> None:
    if prop := reader.one("geo"):
        uri = _geo_uri(prop)
        if uri is None or "coordinates" in reader.obj:
            reader.carried.append(prop)
        else:
            reader.obj["coordinates"] = uri
            reader.note("coordinates", prop, prop[1], always=True)


class _Coordinates(Checked):
    def write(self, value: Any, writer: ComponentWriter) -> None:
        pair = _geo_value(value)
        if writer.origin(self.member) == "geo" and _geo_uri(["geo", {}, "float", pair]) == value:
            writer.add(self.member, "geo", {}, "float", pair)
        else:
            super().write(value, writer)


class _Types(Words):
    """A set has no order, but the first type is often shown as the main one."""

    def read(self, prop: Property, reader: ComponentReader) -> None:
        super().read(prop, reader)
        if prop[2] == self.kind and prop[3:] != sorted(prop[3:]):
            reader.note(self.member, prop, {_ORDER: prop[3:]})

    def write(self, value: Any, writer: ComponentWriter) -> None:
        order = listed(writer.noted(self.member, self.name).pop(_ORDER, []))
        super().write({word: True for word in [*order, *value] if word in value}, writer)


_VLOCATION = Table(
    "vlocation",
    "Location",
    [
        Text("name", "name"),
        Text("description", "description"),
        _Types("location-type", "locationTypes"),
        _Coordinates("coordinates", "coordinates", "uri", is_geo_uri),
        Converter("geo", "", _read_inner_geo, skip),
        links.INNER_LINKS,
    ],
    once="uid geo",
)


def _read(reader: ComponentReader) -> None:
    by_name = reader.by_name
    found: JsonObject = {}
    foreign = _read_components(reader, found) if "begin:vlocation" in by_name else False
    key = _read_name(reader, found, foreign) if "location" in by_name else None
    if "geo" in by_name:
        _read_geo(reader, found, key)
    if found:
        reader.obj["locations"] = found


def _read_end_zone(reader: ComponentReader) -> None:
    if reader.end_zone:
        zone, given = reader.end_zone
        found = reader.obj.setdefault("locations", {})
        key = free_id((), END_ID, given)
        found.setdefault(key, {"@type": "Location"}).update(relativeTo="end", timeZone=zone)


def _read_components(reader: ComponentReader, found: JsonObject) -> bool:
    """Read each VLOCATION. Returns whether any was made by other software."""
    foreign = False
    for component in reader.by_name["begin:vlocation"]:
        part = _VLOCATION.read(component, reader.context)
        key = subcomponents.id_for(component, found)
        ours = subcomponents.take_bookkeeping(reader, part, "locations", key)
        if len(part.obj) == 1 and not part.carried:
            reader.carried_children.append(component)  # A location must say something.
        else:
            found[key] = part.finish(always=not ours)
            foreign |= not ours
    return foreign


def _read_name(reader: ComponentReader, found: JsonObject, foreign: bool) -> str | None:
    prop = reader.one("location")
    if prop is None or not (prop[3] or prop[1]):
        return None
    if prop[2] != "text" or not prop[3]:
        reader.carried.append(prop)
        return None
    for key, location in found.items():
        if location.get("name") == prop[3]:
            # Draft -25, 2.3.25: this tells which of several is the main one.
            unused = prop[1] if foreign else without(prop[1], "derived")
            reader.note(f"locations/{key}/name", prop, unused, always=foreign)
            return key
    location = {"@type": "Location", "name": prop[3]}
    geo = reader.by_name.get("geo")  # It will be part of the same location.
    key = free_id(found, _MAIN_ID, prop[1].get("jsid") or (geo and geo[0][1].get("jsid")))
    found[key] = location
    if prop[1] or foreign:
        unused = without(prop[1], "jsid")
        links.read_alternate(location, unused, "altrep")
        reader.note(f"locations/{key}/name", prop, unused, always=foreign)
    return key


def _read_geo(reader: ComponentReader, found: JsonObject, key: str | None) -> None:
    prop = reader.one("geo")
    if prop is None or (is_derived(prop) and "begin:vlocation" in reader.by_name):
        return
    uri = _geo_uri(prop)
    if uri is None:
        reader.set_aside(prop, "is not a place on Earth")
        return
    if key is None or "coordinates" in found[key] or "iCalendar" in found[key]:
        key = free_id(found, _MAIN_ID, prop[1].get("jsid"))
    found.setdefault(key, {"@type": "Location"})["coordinates"] = uri
    reader.note(f"locations/{key}/coordinates", prop, without(prop[1], "jsid"))


def _main(writer: ComponentWriter) -> str | None:
    """The location that LOCATION and GEO show: the one that did before, or the one at the start."""

    chosen = writer.obj.get(MAIN_LOCATION) or writer.obj.get("mainLocationId")

    def rank(entry: tuple[str, JsonObject]) -> tuple[bool, ...]:
        key, location = entry
        when, came = location.get("relativeTo"), writer.origin(f"locations/{key}/name")
        is_other, is_nameless = key != chosen, not location.get("name")
        return is_other, came != "location", is_nameless, when != "start", when == "end"

    shown = [
        (key, location)
        for key, location in writer.members("locations")
        if location.get("name") or _geo_value(location.get("coordinates"))
    ]
    return (min(shown, key=rank) if len(shown) > 1 else shown[0])[0] if shown else None


def _needs_component(location: JsonObject) -> bool:
    """Whether a location has more to say in iCalendar than LOCATION and GEO can."""
    if not location.keys().isdisjoint(("iCalendar", "description", "locationTypes")):
        return True
    if "links" in location and (links.has_more_than_alternate(location) or "name" not in location):
        return True
    uri = location.get("coordinates")
    return uri is not None and _geo_uri(["geo", {}, "float", _geo_value(uri)]) != uri


def _write(writer: ComponentWriter) -> None:
    main, locations = _main(writer), writer.obj["locations"]
    taken: set[str] = set()
    for key, location in locations.items():
        says = location.get("name") or location.get("coordinates") or location.get("links")
        if _needs_component(location) or (says and key != main):
            component = subcomponents.write_part(writer, _VLOCATION, "locations", key, location)
            writer.register("locations", key, component, subcomponents.usual_id(component, taken))
            taken.add(key)
    if main is not None:
        _write_main(writer, main, taken)
    if taken or main is None or len(locations) > 1 or locations[main].keys() != {"@type", "name"}:
        writer.exact = False


def _write_main(writer: ComponentWriter, key: str, taken: set[str]) -> None:
    location, derived = writer.obj["locations"][key], key in taken
    written = []
    if name := writer.text(location.get("name") or ""):
        parameters = {} if derived else links.write_alternate(location, "altrep")
        written.append(writer.add(f"locations/{key}/name", "location", parameters, "text", name))
    if pair := _geo_value(location.get("coordinates")):
        written.append(writer.add(f"locations/{key}/coordinates", "geo", {}, "float", pair))
    for prop in written:
        if derived:
            prop[1]["derived"] = "TRUE"
        else:
            writer.register("locations", key, prop, free_id(taken, _MAIN_ID))


def _features(value: Any) -> JsonObject | None:
    words = [word.upper() for word in listed(value)]
    return {_FEATURES[word]: True for word in words if word in _FEATURES} or None


def _feature_words(features: JsonObject) -> str | list[str]:
    words = [word for word, feature in _FEATURES.items() if feature in features]
    return one_or_more(words)


_CONFERENCE = (
    text_parameter("label", "name"),
    Parameter("feature", "features", _features, _feature_words),
)


def _read_conferences(reader: ComponentReader) -> None:
    for prop in reader.each("conference", "uri", "unknown"):
        uri, unused = read_uri(prop, reader)
        if uri is not None:
            location = {"@type": "VirtualLocation", "uri": uri}
            unused |= read_parameters(_CONFERENCE, prop, location)
            if len(listed(prop[1].get("feature", []))) > len(location.get("features", ())):
                unused["feature"] = prop[1]["feature"]
            found = reader.obj.setdefault("virtualLocations", {})
            key = free_id(found, id_of(prop[3]), prop[1].get("jsid"))
            found[key] = location
            reader.note(f"virtualLocations/{key}/uri", prop, unused)


def _write_conferences(writer: ComponentWriter) -> None:
    writer.exact = False
    taken: set[str] = set()
    for key, location in writer.members("virtualLocations"):
        if uri := mended(location["uri"]):
            path = f"virtualLocations/{key}/uri"
            parameters = write_parameters(_CONFERENCE, location, writer)
            noted = writer.noted(path, "conference").get("feature")
            if noted and _features(noted) == location.get("features"):
                parameters.pop("feature", None)
            prop = add_uri(writer, path, "conference", parameters, "uri", uri)
            writer.register("virtualLocations", key, prop, free_id(taken, id_of(prop[3])))
            taken.add(key)


LOCATIONS = Converter("location geo begin:vlocation", "locations", _read, _write)
END_ZONE = Converter("", "", _read_end_zone, skip, required=True)
CONFERENCES = Converter("conference", "virtualLocations", _read_conferences, _write_conferences)
