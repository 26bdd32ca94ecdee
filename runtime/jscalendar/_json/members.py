"""Members of JSON objects that nothing has checked yet. One of the wrong type counts as absent."""

from typing import Any

from jscalendar._json.values import JsonObject


def as_array(value: object) -> list[Any]:
    """A JSON array, or else an empty one."""
    return value if isinstance(value, list) else []


def object_in(value: JsonObject, name: str) -> JsonObject:
    """The JSON object in a member, or else an empty one."""
    found = value.get(name)
    return found if isinstance(found, dict) else {}


def objects_in(value: JsonObject, name: str) -> dict[str, JsonObject]:
    """The objects in a map such as `participants`."""
    return {key: item for key, item in object_in(value, name).items() if isinstance(item, dict)}


def text_in(value: JsonObject, name: str) -> str:
    """The string in a member, or else an empty one."""
    found = value.get(name)
    return found if isinstance(found, str) else ""


def put(value: JsonObject, name: str, member: Any) -> None:
    """Set a member, or remove it if `member` is `None`."""
    if member is None:
        value.pop(name, None)
    else:
        value[name] = member


def without(members: JsonObject, *names: str) -> JsonObject:
    """A shallow copy of an object, less some members."""
    rest = members.copy()
    for name in names:
        rest.pop(name, None)
    return rest
