"""Small questions about jCal components and properties (RFC 7265)."""

from typing import Any, TypeAlias

from jscalendar._syntax.ical import Component, Property

Parameters: TypeAlias = dict[str, Any]


def first(component: Component, name: str) -> Property | None:
    """The first property of a name."""
    properties: list[Property] = component[1]
    for prop in properties:
        if prop[0] == name:
            return prop
    return None


def is_derived(prop: Property) -> bool:
    """Whether a property only repeats another one, for older software (RFC 9073, 5.3)."""
    return "derived" in prop[1] and str(prop[1]["derived"]).upper() == "TRUE"


def listed(value: str | list[str]) -> list[str]:
    """The values of a parameter that may have several."""
    return [value] if isinstance(value, str) else value


def one_or_more(values: list[str]) -> str | list[str]:
    """The reverse of `listed`."""
    return values[0] if len(values) == 1 else values
