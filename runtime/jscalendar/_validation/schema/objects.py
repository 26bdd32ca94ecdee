"""A JSON object as the checks see it: plain, or as a patch leaves it.

A series may have thousands of overrides and thousands of participants. To check each override in
the time that its own size warrants, the checks look only at what it changed.
"""

from collections.abc import Mapping
from typing import Any, TypeAlias

from jscalendar._json.patch import Patched

Members: TypeAlias = Mapping[str, Any]
"""A JSON object, patched or not."""

OBJECT = (dict, Patched)
"""The classes of a JSON object, for `isinstance`."""


def changed(value: object) -> Members:
    """The members to check: those that a patch set, all of a plain object, and else none."""
    if type(value) is Patched:
        return {name: new for name, new in value.changes.items() if new is not None}
    return value if type(value) is dict else {}


def members_of(value: Members, name: str) -> Members:
    """The object in a member. Empty if the member is absent, or is no object."""
    found = value.get(name)
    return found if isinstance(found, OBJECT) else {}
