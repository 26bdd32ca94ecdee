"""Whether a Python value is I-JSON (RFC 7493), as every JSCalendar object must be."""

import math
import re
from typing import Any

from jscalendar._json.noncharacters import NONCHARACTERS
from jscalendar._json.text import too_deep
from jscalendar._json.values import LARGEST_INT, show
from jscalendar._limits import Limits
from jscalendar._validation.schema.findings import Finding, Path

_FORBIDDEN = re.compile(f"[\ud800-\udfff{NONCHARACTERS}]")


class IJsonCheck:
    """What I-JSON forbids in a value, and a copy with only the classes that `json.loads` gives."""

    def __init__(self, value: object, limits: Limits) -> None:
        self.findings: list[Finding] = []
        self.replaced: set[Path] = set()
        """Where `value` has null for something that JSON cannot hold."""
        self._limits = limits
        self.value = self._copy(value, ())

    def _copy(self, value: object, path: Path) -> Any:
        if isinstance(value, str):
            if not value.isascii():
                self._check_text(value, path)
            return str.__str__(value)
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, dict | list) and len(path) >= self._limits.max_depth:
            raise too_deep(self._limits)
        if isinstance(value, dict):
            return self._copy_object(value, path)
        if isinstance(value, list):
            return [self._copy(item, (*path, index)) for index, item in enumerate(value)]
        if isinstance(value, int):
            if abs(value) <= LARGEST_INT:
                return int(value)
            fault = f"{show(value)} is beyond the integers that JSON holds exactly, 2**53 - 1"
        elif isinstance(value, float):
            if math.isfinite(value):
                return float(value)
            fault = f"{show(value)} is not a number that JSON can hold"
        else:
            fault = f"{show(value)} is not a JSON value"
        self.findings.append(Finding(fault, path))
        self.replaced.add(path)
        return None

    def _copy_object(self, value: dict[object, object], path: Path) -> dict[str, Any]:
        result = {}
        for key, member in value.items():
            if isinstance(key, str):
                name = str.__str__(key)
                if not name.isascii():
                    self._check_text(name, (*path, name))
                result[name] = self._copy(member, (*path, name))
            else:
                message = f"a member's name must be a string, not {show(key)}"
                self.findings.append(Finding(message, path))
        return result

    def _check_text(self, text: str, path: Path) -> None:
        if match := _FORBIDDEN.search(text):
            code = ord(match[0])
            kind = "half of a surrogate pair" if 0xD800 <= code <= 0xDFFF else "a noncharacter"
            message = f"U+{code:04X} is {kind}, which I-JSON forbids; remove or replace it"
            self.findings.append(Finding(message, path))
