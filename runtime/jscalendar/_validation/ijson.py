"""Whether a Python value is I-JSON (RFC 7493), as every JSCalendar object must be."""

import math
import re
from collections.abc import Iterator
from typing import Any

from jscalendar._json.noncharacters import NONCHARACTERS
from jscalendar._json.text import too_deep
from jscalendar._json.values import LARGEST_INT, json_scalar, show
from jscalendar._limits import Limits
from jscalendar._validation.schema.findings import Finding, Path

_FORBIDDEN = re.compile(f"[\ud800-\udfff{NONCHARACTERS}]")


def check_ijson(value: object, limits: Limits, path: Path = ()) -> Iterator[Finding]:
    """What I-JSON forbids. A value that JSON cannot hold at all fails the keyword "type"."""
    if isinstance(value, dict | list) and len(path) >= limits.max_depth:
        raise too_deep(limits)
    if isinstance(value, dict):
        for name, member in value.items():
            if not isinstance(name, str):
                yield Finding(f"a member's name must be a string, not {show(name)}", path)
                continue
            for part in (name, member):
                if type(part) is not str or not part.isascii():
                    yield from check_ijson(part, limits, (*path, name))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from check_ijson(item, limits, (*path, index))
    elif isinstance(value, str) and (match := _FORBIDDEN.search(value)):
        code = ord(match[0])
        kind = "half of a surrogate pair" if 0xD800 <= code <= 0xDFFF else "a noncharacter"
        yield Finding(f"U+{code:04X} is {kind}, which I-JSON forbids; remove or replace it", path)
    elif fault := _why_not_json(value):
        yield Finding(f"{show(value)} is {fault}", path, keyword="type")


def _why_not_json(value: object) -> str | None:
    if isinstance(value, int):
        exact = abs(value) <= LARGEST_INT
        return None if exact else "beyond the integers that JSON holds exactly, 2**53 - 1"
    if isinstance(value, float):
        return None if math.isfinite(value) else "not a number that JSON can hold"
    return None if value is None or isinstance(value, str) else "not a JSON value"


def scalar_or_null(value: object) -> Any:
    """For `copy_json`: null in place of what JSON cannot hold, so that the checks can go on."""
    return None if _why_not_json(value) else json_scalar(value)
