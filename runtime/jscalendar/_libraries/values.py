"""What pydantic and cattrs both need: reading a field's value, and the path to a fault in it."""

import re
from typing import Any

from jscalendar._codec import class_name
from jscalendar._errors import Error, Problem, Report
from jscalendar._io.reading import from_dict
from jscalendar._json.pointer import follow, split_key
from jscalendar._json.values import show


def read_as(cls: type[Any], value: Any, report: Report) -> Any:
    """`from_dict` for a JSON object alone."""
    if not isinstance(value, dict):
        raise Error(f"expected an object of type {class_name(cls)}, not {show(value)}")
    return from_dict(value, cls, on_problem=report)


def steps_to(fault: Error | Problem, value: Any) -> tuple[list[str | int], Any]:
    """The names and indexes that lead to a fault, and what is there in `value`, if anything."""
    pointer = fault.pointer
    # We blame the object for a missing member, where these libraries name the member.
    if absent := re.match(r'"(@?\w+)" is missing', fault.message):
        pointer += f"/{absent[1]}"
    return follow(value, split_key(pointer)[1:])
