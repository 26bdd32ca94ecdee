"""The value types (RFC 7265, 3.6), each a row that serves both directions."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from jscalendar._syntax.ical import recur, times
from jscalendar._syntax.ical.registry import KEYWORD_PROPERTIES, LIST_PROPERTIES, usual_type


class Syntax(NamedTuple):
    """How one value is spelled."""

    read: Callable[[str], Any]
    """From iCalendar to jCal. Raises `ValueError` on anything but the standard spelling."""

    write: Callable[[Any], str]
    """From jCal to iCalendar."""

    mend: Callable[[str], str] = str
    """From a loose spelling, without space around it, to one that `read` may take."""

    shape: type = str
    """The Python type of the jCal value."""


# Fifteen digits are exact in any JSON reader. RFC 5545 stops at 32 bits; real SEQUENCEs do not.
_is_integer = re.compile(r"[-+]?0*[0-9]{1,15}").fullmatch
_is_float = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?").fullmatch
_is_base64 = re.compile(r"[A-Za-z0-9+/]*={0,2}").fullmatch
_BOOLEANS = {"TRUE": True, "FALSE": False}
_LOOSE_BOOLEANS = {"1": "TRUE", "YES": "TRUE", "0": "FALSE", "NO": "FALSE"}
_BETWEEN = {mark: re.compile(rf"{mark}((?:[^\\{mark}]+|\\.?)*+)", re.DOTALL) for mark in ",;"}


def read_text(text: str) -> str:
    """Undo the escapes of RFC 5545, 3.3.11. Any other backslash stays."""
    if "\\" not in text:
        return text
    return "\\".join(
        [
            part.replace("\\n", "\n").replace("\\N", "\n").replace("\\,", ",").replace("\\;", ";")
            for part in text.split("\\\\")
        ]
    )


def write_text(value: str) -> str:
    # Line breaks are left to the writer, which escapes them in every type.
    return value.replace("\\", "\\\\").replace(";", "\\;").replace(",", "\\,")


def split_at(mark: str, text: str) -> list[str]:
    """The pieces between those commas or semicolons that no backslash escapes."""
    if "\\" not in text:
        return text.split(mark)
    return _BETWEEN[mark].findall(mark + text)


def _trimmed(text: str) -> str:
    if text != text.strip(" \t"):
        raise ValueError
    return text


def _read_keyword(text: str) -> str:
    return read_text(_trimmed(text))


def _write_version(value: str) -> str:
    # Erratum 6360: the semicolon between two versions is no text.
    return ";".join(map(write_text, value.split(";")))


def _read_status(text: str) -> list[str]:
    code, description, *rest = map(read_text, split_at(";", text))
    return [code, description, ";".join(rest)] if rest else [code, description]


def _write_status(value: list[str]) -> str:
    return ";".join(map(write_text, value))


def _mend_status(text: str) -> str:
    return text.replace("\\;", ";") if ";" in text or not text else text + ";"


def _read_binary(text: str) -> str:
    if len(text) % 4 or not _is_base64(text):
        raise ValueError
    return text


def _mend_binary(text: str) -> str:
    text = "".join(text.split()).rstrip("=")
    return text + "=" * (-len(text) % 4)


def _read_boolean(text: str) -> bool:
    if text.upper() not in _BOOLEANS:
        raise ValueError
    return _BOOLEANS[text.upper()]


def _write_boolean(value: bool) -> str:
    return "TRUE" if value else "FALSE"


def _mend_boolean(text: str) -> str:
    return _LOOSE_BOOLEANS.get(text.upper(), text)


def _read_integer(text: str) -> int:
    if not _is_integer(text):
        raise ValueError
    return int(text)


def _mend_integer(text: str) -> str:
    # Three zeros could be a thousands group.
    return text.removesuffix(".0").removesuffix(".00")


def _read_float(text: str) -> float:
    if not _is_float(text) or math.isinf(value := float(text)):
        raise ValueError
    return int(text) if _is_integer(text) else value  # So that "1" does not return as "1.0".


def _write_float(value: float) -> str:
    text = repr(value)
    if "e" not in text:
        return text
    from decimal import Decimal

    return format(Decimal(text), "f")


def _mend_float(text: str) -> str:
    return _write_float(float(text))


def _read_geo(text: str) -> list[float]:
    latitude, longitude = text.split(";")
    return [_read_float(latitude), _read_float(longitude)]


def _write_geo(value: list[float]) -> str:
    return ";".join(map(_write_float, value))


def _mend_geo(text: str) -> str:
    text = text.replace("\\", "").removeprefix("geo:")
    parts = text.replace(",", ".").split(";") if ";" in text else text.split(",")
    if ";" not in text and "." not in text:
        raise ValueError  # "48,1" is two numbers, or one with a decimal comma.
    return ";".join(map(_mend_float, parts))


TEXT = Syntax(read_text, write_text)
RAW = Syntax(str, str)
_URI = Syntax(_trimmed, str)
_TYPES = {
    "binary": Syntax(_read_binary, str, _mend_binary),
    "boolean": Syntax(_read_boolean, _write_boolean, _mend_boolean, bool),
    "cal-address": _URI,
    "date": Syntax(times.read_date, times.write_moment, times.mend_moment),
    "date-time": Syntax(times.read_date_time, times.write_moment, times.mend_moment),
    "duration": Syntax(times.read_duration, times.write_duration, times.mend_duration),
    "float": Syntax(_read_float, _write_float, _mend_float, float),
    "integer": Syntax(_read_integer, str, _mend_integer, int),
    "period": Syntax(times.read_period, times.write_period, times.mend_period, list),
    "recur": Syntax(recur.read_rule, recur.write_rule, recur.mend_rule, dict),
    "text": TEXT,
    "time": Syntax(times.read_time, times.write_moment, times.mend_time),
    "uid": TEXT,
    "uri": _URI,
    "utc-offset": Syntax(times.read_offset, times.write_offset, times.mend_offset),
    "xml-reference": _URI,
}
_SPECIAL = {
    ("geo", "float"): Syntax(_read_geo, _write_geo, _mend_geo, list),
    ("request-status", "text"): Syntax(_read_status, _write_status, _mend_status, list),
    ("version", "text"): Syntax(_read_keyword, _write_version),
    **{(name, "text"): Syntax(_read_keyword, write_text) for name in KEYWORD_PROPERTIES},
}
_LIST_TYPES = frozenset({"date", "date-time", "duration", "float", "integer", "period", "time"})

URI_TYPES = frozenset(kind for kind, syntax in _TYPES.items() if syntax is _URI)


def syntax_of(name: str, kind: str) -> Syntax:
    """The syntax of a property's values. A type that is not known is not processed."""
    return _SPECIAL.get((name, kind)) or _TYPES.get(kind, RAW)


def is_list(name: str, kind: str) -> bool:
    """Whether commas separate this property's values."""
    if name in LIST_PROPERTIES:
        return kind in _LIST_TYPES or kind == "text"
    return kind in _LIST_TYPES and usual_type(name) == "unknown"
