"""The `iCalendar` member of an item, whose `convertedProperties` are keyed by member names."""

from jscalendar._json.values import JsonObject
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_uri
from jscalendar._vendor_names import V2
from jscalendar._versions.tree import address_of, object_in
from jscalendar.model._tables import PROPERTIES

_RENAMED = {"replyTo": "organizerCalendarAddress", "recurrenceRules": "recurrenceRule"}


def _converted(item: JsonObject) -> JsonObject:
    return object_in(object_in(item, "iCalendar"), "convertedProperties")


def rename_converted(item: JsonObject, to_version2: bool) -> None:
    """Rename the keys of `convertedProperties` whose members have other names in 2.0."""
    converted = _converted(item)
    for names in _RENAMED.items():
        old, new = names if to_version2 else reversed(names)
        if old in converted and new not in converted:
            converted[new] = converted.pop(old)


def recover(item: JsonObject) -> None:
    """Add `V2` members for carried iCalendar data that has a standard form in 2.0."""
    for path, note in _converted(item).items():
        parameters = object_in(note, "parameters") if isinstance(note, dict) else {}
        match path.split("/"):
            case ["locations", key, "name"] if len(object_in(item, "locations")) > 1:
                if "name" in object_in(item["locations"], key):
                    item.setdefault(V2 + "mainLocationId", key)
            case ["links", key, "href"] if link := object_in(object_in(item, "links"), key):
                known = PROPERTIES["Link"]["display"].values
                words = [word.lower() for word in _listed(parameters, "display")]
                if purposes := {word: True for word in words if word in known}:
                    link.setdefault(V2 + "display", purposes)
            case ["participants", key] if not parameters.keys().isdisjoint(REFERENCES.values()):
                _recover_references(object_in(item, "participants"), key, parameters)


def _recover_references(people: JsonObject, key: str, parameters: JsonObject) -> None:
    """Restore the delegates and groups that are not participants of the item."""
    person = object_in(people, key)
    for name, parameter in REFERENCES.items():
        if outsiders := list(filter(is_uri, _listed(parameters, parameter))):
            known = [address_of(object_in(people, other)) for other in object_in(person, name)]
            person.setdefault(V2 + name, dict.fromkeys(filter(None, known + outsiders), True))


def _listed(parameters: JsonObject, name: str) -> list[str]:
    value = parameters.get(name)
    return [one for one in (value if isinstance(value, list) else [value]) if isinstance(one, str)]
