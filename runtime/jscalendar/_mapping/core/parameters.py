"""Rows that convert a parameter in both directions."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.jcal import Parameters
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Property


class Parameter(NamedTuple):
    """A parameter that is one member. None from either function leaves the value unconverted."""

    name: str
    member: str
    decode: Callable[[Any], Any]
    encode: Callable[[Any], Any]


def text_parameter(name: str, member: str, valid: Callable[[str], bool] = bool) -> Parameter:
    def checked(value: Any) -> str | None:
        # A reader splits a value at commas that its writer forgot to quote.
        text = value if isinstance(value, str) else ",".join(value)
        return text if valid(text) else None

    return Parameter(name, member, checked, checked)


def choice_parameter(name: str, member: str, words: Mapping[str, Any]) -> Parameter:
    reverse = {value: word for word, value in words.items()}
    return Parameter(name, member, lambda value: words.get(str(value).upper()), reverse.get)


def read_parameters(rows: Iterable[Parameter], prop: Property, obj: JsonObject) -> Parameters:
    """Set the members that a property's parameters give. Returns the parameters left over."""
    unused = dict(prop[1])
    unused.pop("jsid", None)
    for name, member, decode, _ in rows if unused else ():
        value = decode(unused[name]) if name in unused else None
        if value is not None and obj.setdefault(member, value) == value:
            del unused[name]
    return unused


def write_parameters(
    rows: Iterable[Parameter], obj: JsonObject, writer: ComponentWriter
) -> Parameters:
    parameters = {}
    for name, member, _, encode in rows:
        if member in obj and obj[member] is not None and (value := encode(obj[member])):
            parameters[name] = writer.text(value) if isinstance(value, str) else value
    return parameters
