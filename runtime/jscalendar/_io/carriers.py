"""Takes the `iCalendar` members out of a JSCalendar document."""

from typing import Any

from jscalendar._errors import Problem, Report
from jscalendar._json.pointer import pointer_to
from jscalendar._json.text import walk
from jscalendar.model._tables import PROPERTIES

_CARRIER = "iCalendar"


def drop_carriers(document: Any, report: Report) -> None:
    """Change `document` in place, and report each member that goes."""
    found = []
    for pointer, node in walk(document):
        if not isinstance(node, dict) or str(node.get("@type")) not in PROPERTIES:
            continue
        if _CARRIER in node:
            found.append((pointer, node, _CARRIER))
        overrides = node.get("recurrenceOverrides")
        for time, patch in overrides.items() if isinstance(overrides, dict) else ():
            place = pointer + pointer_to("recurrenceOverrides", time)
            keys = patch if isinstance(patch, dict) else ()
            found += [(place, patch, key) for key in keys if _points_into_carrier(key)]
    for pointer, node, name in found:
        del node[name]
        report(Problem(pointer + pointer_to(name), "dropping carried iCalendar data"))


def _points_into_carrier(key: str) -> bool:
    # Properties and the keys of their maps take turns in a pointer.
    return _CARRIER in key.split("/")[::2]
