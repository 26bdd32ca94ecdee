"""The `iCalendar` member of an item, whose `convertedProperties` are keyed by member names."""

import contextlib
from typing import Any

from jscalendar._errors import PatchError, ignore
from jscalendar._json.members import object_in, objects_in, put
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits
from jscalendar._series.members import REFERENCES
from jscalendar._series.overrides import excludes
from jscalendar._strings.syntax import is_uri
from jscalendar._vendor_names import MAIN_LOCATION, V2
from jscalendar._versions.patches import PatchConverter
from jscalendar._versions.tree import Place, address_of
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES

_RENAMED = {"replyTo": "organizerCalendarAddress", "recurrenceRules": "recurrenceRule"}
_PARAMETERS = frozenset(["display", *REFERENCES.values()])
_PARTS = frozenset(["iCalendar", "links", "locations", "participants"])


def _converted(item: JsonObject) -> JsonObject:
    return object_in(object_in(item, "iCalendar"), "convertedProperties")


def rename_converted(item: JsonObject, to_version2: bool) -> None:
    """Rename the keys of `convertedProperties` whose members have other names in 2.0."""
    converted = _converted(item)
    for names in _RENAMED.items():
        old, new = names if to_version2 else reversed(names)
        if old in converted and new not in converted:
            converted[new] = converted.pop(old)


def recover(item: JsonObject, place: Place, limits: Limits) -> None:
    """Make `V2` members of the carried data that has a standard form in 2.0, also in overrides."""
    in_series = _may_recover({name: item[name] for name in _PARTS.intersection(item)})
    patches = {
        time: patch
        for time, patch in objects_in(item, "recurrenceOverrides").items()
        if any(key.partition("/")[0] in _PARTS for key in patch)
        and not excludes(patch)
        and (in_series or _may_recover(patch))
    }
    converter = PatchConverter(item, _recover_item, limits, whole=True)
    for time, patch in patches.items():
        where = Place(ignore, place.steps).at("recurrenceOverrides", time)
        with contextlib.suppress(PatchError):  # Writing the override names this fault.
            item["recurrenceOverrides"][time] = converter.convert(patch, where)[0]
    if in_series:
        _recover_item(item, place)


def _may_recover(value: Any) -> bool:
    """Whether a value names one of the parameters, or has a note on the name of a location."""
    return isinstance(value, dict) and any(
        key.rpartition("/")[2] in _PARAMETERS
        or (key.endswith("name") and ("locations~1" in key or key.startswith("locations/")))
        or _may_recover(member)
        for key, member in value.items()
    )


def _recover_item(item: JsonObject, place: Place) -> None:
    parts = [*objects_in(item, "locations").values(), *objects_in(item, "participants").values()]
    for holder in filter(_converted, [item, *parts]):
        for path, note in list(_converted(holder).items()):
            parameters = object_in(note, "parameters") if isinstance(note, dict) else {}
            had_parameters = bool(parameters)
            match path.split("/"):
                case ["locations", key, "name"] if len(object_in(holder, "locations")) > 1:
                    if "name" in object_in(holder["locations"], key):
                        holder.setdefault(MAIN_LOCATION, key)
                case ["links", key, "href"]:
                    _recover_display(object_in(object_in(holder, "links"), key), parameters)
                case ["participants", key] if holder.get("replyTo"):
                    _recover_references(object_in(holder, "participants"), key, parameters)
            if had_parameters and not parameters:
                _drop_note(holder, path)


def _recover_display(link: JsonObject, parameters: JsonObject) -> None:
    """Restore all purposes of an image. The parameter goes, or it would undo an edit of them."""
    words = [word.lower() for word in _listed(parameters, "display")]
    known = [word for word in words if word in PROPERTIES["Link"]["display"].values]
    if known and known[0] == link.get("display") and V2 + "display" not in link:
        link[V2 + "display"] = dict.fromkeys(known, True)
        if known == words:
            del parameters["display"]


def _recover_references(people: JsonObject, key: str, parameters: JsonObject) -> None:
    """Restore the delegates and groups that are not participants of the item."""
    person = object_in(people, key)
    for name, parameter in REFERENCES.items():
        given = _listed(parameters, parameter)
        outsiders = list(filter(is_uri, given))
        if outsiders and address_of(person) and V2 + name not in person:
            known = [address_of(object_in(people, other)) for other in object_in(person, name)]
            person[V2 + name] = dict.fromkeys(filter(None, known + outsiders), True)
            if outsiders == given:
                del parameters[parameter]


def _drop_note(holder: JsonObject, path: str) -> None:
    """Remove a note that has nothing left to say, and with it a carrier that has no more."""
    carrier = holder["iCalendar"]
    del carrier["convertedProperties"][path]
    put(carrier, "convertedProperties", carrier["convertedProperties"] or None)
    if carrier.keys() <= {"@type", "name"} and holder.get("@type") in DOCUMENT_TYPES:
        del holder["iCalendar"]


def _listed(parameters: JsonObject, name: str) -> list[str]:
    value = parameters.get(name)
    return [one for one in (value if isinstance(value, list) else [value]) if isinstance(one, str)]
