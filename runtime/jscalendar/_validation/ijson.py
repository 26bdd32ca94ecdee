"""Whether a Python value is I-JSON (RFC 7493), as every JSCalendar object must be."""

import math
import re
from collections.abc import Iterator
from typing import Any

from jscalendar._json.noncharacters import NONCHARACTERS
from jscalendar._json.text import too_deep
from jscalendar._json.values import LARGEST_INT, copy_json, json_scalar, show
from jscalendar._limits import Limits
from jscalendar._validation.schema.findings import Finding, Path

_FORBIDDEN = re.compile(f"[\ud800-\udfff{NONCHARACTERS}]")


class IJsonCheck:
    """What I-JSON forbids in a value, and a copy with only the classes that `json.loads` gives."""

    def __init__(self, value: object, limits: Limits) -> None:
        self.replaced: set[Path] = set()
        """Where the copy has null for something that JSON cannot hold."""
        self._limits = limits
        self.findings = list(self._check(value, ()))
        self.value = copy_json(value, _scalar_or_null, skip_keys=True)

    def _check(self, value: object, path: Path) -> Iterator[Finding]:
        if isinstance(value, dict | list) and len(path) >= self._limits.max_depth:
            raise too_deep(self._limits)
        if isinstance(value, dict):
            for name, member in value.items():
                if not isinstance(name, str):
                    yield Finding(f"a member's name must be a string, not {show(name)}", path)
                    continue
                if not name.isascii():
                    yield from self._check(name, (*path, name))
                if type(member) is not str or not member.isascii():
                    yield from self._check(member, (*path, name))
        elif isinstance(value, list):
            for index, item in enumerate(value):
                yield from self._check(item, (*path, index))
        elif isinstance(value, str):
            if match := _FORBIDDEN.search(value):
                code = ord(match[0])
                kind = "half of a surrogate pair" if 0xD800 <= code <= 0xDFFF else "a noncharacter"
                message = f"U+{code:04X} is {kind}, which I-JSON forbids; remove or replace it"
                yield Finding(message, path)
        elif fault := _why_not_json(value):
            self.replaced.add(path)
            yield Finding(f"{show(value)} is {fault}", path)


def _why_not_json(value: object) -> str | None:
    if isinstance(value, int):
        exact = abs(value) <= LARGEST_INT
        return None if exact else "beyond the integers that JSON holds exactly, 2**53 - 1"
    if isinstance(value, float):
        return None if math.isfinite(value) else "not a number that JSON can hold"
    return None if value is None or isinstance(value, str) else "not a JSON value"


def _scalar_or_null(value: object) -> Any:
    return None if _why_not_json(value) else json_scalar(value)
