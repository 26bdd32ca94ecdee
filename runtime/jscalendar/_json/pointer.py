"""JSON Pointers (RFC 6901), and the keys of a PatchObject, which lack the leading slash."""

import re
from collections.abc import Iterable
from typing import Any

from jscalendar._errors import Error

_BAD_ESCAPE = re.compile(r"~(?![01])")


def escape(name: str) -> str:
    """A member name as one step of a pointer."""
    return name.replace("~", "~0").replace("/", "~1")


def unescape(step: str) -> str:
    """The member name in one step of a pointer."""
    return step.replace("~1", "/").replace("~0", "~")


def pointer_to(*steps: str | int) -> str:
    """The JSON Pointer of a path: `pointer_to("entries", 3)` is "/entries/3"."""
    return "".join([f"/{escape(str(step))}" for step in steps])


def join_key(*steps: str) -> str:
    """The patch key of a path: `join_key("locations", "a")` is "locations/a"."""
    return "/".join(map(escape, steps))


def split_key(key: str) -> list[str]:
    """The member names that a patch key leads through."""
    if "~" not in key:
        return key.split("/")
    if _BAD_ESCAPE.search(key):
        raise Error('"~" in a pointer must be written "~0"')
    return list(map(unescape, key.split("/")))


def follow(value: Any, steps: Iterable[str]) -> tuple[list[str | int], Any]:
    """The steps of a pointer, with numbers for those into an array, and what is there or `None`."""
    path: list[str | int] = []
    for step in steps:
        if isinstance(value, list) and step.isdecimal() and int(step) < len(value):
            path.append(int(step))
            value = value[int(step)]
        else:
            path.append(step)
            value = value.get(step) if isinstance(value, dict) else None
    return path, value
