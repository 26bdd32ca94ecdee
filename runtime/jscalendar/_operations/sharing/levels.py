"""How private something is, by its `privacy` and by the iCalendar data that it carries."""

from enum import IntEnum

from jscalendar._json import patch as _patch
from jscalendar._json.values import JsonObject
from jscalendar.model import Privacy


class Level(IntEnum):
    PUBLIC = 0
    PRIVATE = 1
    SECRET = 2


def level_of(members: JsonObject) -> Level:
    """The level of an entry or of an override. An unknown value counts as private.

    iCalendar lets one occurrence have a CLASS of its own, which can only be carried.
    """
    carrier = members.get("iCalendar")
    carried = carrier.get("properties") if isinstance(carrier, dict) else None
    classes = _values("class", carried or members.get("iCalendar/properties"))
    privacy = members.get("privacy")
    return max([_named(privacy, Privacy.SECRET), *map(_of_class, classes)])


def without_private_components(value: JsonObject, hidden_uids: set[str]) -> JsonObject:
    """Carried journals, broken events and older revisions have a CLASS and a UID of their own."""
    components = value.get("iCalendar", {}).get("components")
    if not isinstance(components, list):
        return value
    public = [component for component in components if _is_public(component, hidden_uids)]
    if len(public) == len(components):
        return value
    return _patch.apply(value, {"iCalendar/components": public or None})


def _named(name: object, secret: str) -> Level:
    if name in (None, Privacy.PUBLIC):
        return Level.PUBLIC
    return Level.SECRET if name == secret else Level.PRIVATE


def _of_class(text: str) -> Level:
    return _named(text.strip().lower(), "confidential")


def _is_public(component: object, hidden_uids: set[str]) -> bool:
    """Whether a jCal component surely is. One that is not well formed may hide anything."""
    match component:
        case [str(), list(properties), list(children)] if all(map(_is_property, properties)):
            return (
                not any(map(_of_class, _values("class", properties)))
                and hidden_uids.isdisjoint(_values("uid", properties))
                and all(_is_public(child, hidden_uids) for child in children)
            )
    return False


def _is_property(value: object) -> bool:
    return isinstance(value, list) and len(value) >= 4 and isinstance(value[0], str)


def _values(name: str, properties: object) -> list[str]:
    found = filter(_is_property, properties) if isinstance(properties, list) else ()
    return [str(one[3]) for one in found if one[0].lower() == name]
