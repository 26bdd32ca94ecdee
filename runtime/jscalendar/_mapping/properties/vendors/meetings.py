"""The links to online meetings of Google and Microsoft, which are virtual locations."""

from jscalendar._mapping.core.ids import free_id
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.vendors.records import (
    record,
    recorded,
    recorded_property,
    replace_object,
    replace_value,
)
from jscalendar._strings.syntax import is_uri
from jscalendar._strings.uris import mended
from jscalendar._syntax.ical import Property, read_as

# Each property, with the id of its virtual location.
_IDS = {
    "x-google-conference": "google-conference",
    "x-google-hangout": "google-hangout",
    "x-microsoft-skypeteamsmeetingurl": "teams-meeting",
    "x-microsoft-onlinemeetingexternallink": "online-meeting",
}
_MICROSOFT_DETAILS = (
    "x-microsoft-onlinemeetingconflink",
    "x-microsoft-onlinemeetinginformation",
    "x-microsoft-schedulingserviceupdateurl",
    "x-microsoft-skypeteamsproperties",
)
"""With these, Outlook would still join the meeting whose link has been edited."""


def _uri_in(prop: Property) -> str | None:
    text = read_as(prop, "text")[3]
    return mended(text) if isinstance(text, str) else None


def read(reader: ComponentReader, carried: dict[str, Property]) -> None:
    for name, usual in _IDS.items():
        if name in carried and (uri := _uri_in(carried[name])):
            found = reader.obj.setdefault("virtualLocations", {})
            key = next((key for key, place in found.items() if place["uri"] == uri), None)
            if key is None:
                key = free_id(found, usual)
                found[key] = {"@type": "VirtualLocation", "uri": uri}
            record(reader, carried[name], id=key)


def write(writer: ComponentWriter) -> None:
    places = writer.obj.get("virtualLocations") or {}
    for name, usual in _IDS.items():
        if (prop := recorded_property(writer, name)) is None:
            continue
        key = recorded(writer, name, "id")
        uri = places[key]["uri"] if key in places and is_uri(places[key]["uri"]) else None
        if uri != _uri_in(prop):
            replace_value(writer, prop, uri)
            for other in _MICROSOFT_DETAILS if name.startswith("x-microsoft") else ():
                writer.take(other)
        if uri and key == usual and places[key].keys() == {"@type", "uri"}:
            replace_object(writer, "virtualLocations", key, None)  # It needs no CONFERENCE.
