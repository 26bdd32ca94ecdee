"""Recurrence rules (RFC 7265, 3.6.10, with the parts of RFC 7529). Syntax only."""

import re
from collections.abc import Callable
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._syntax.ical import times
from jscalendar._syntax.ical.registry import NAME, is_name

WEEKDAYS = ("SU", "MO", "TU", "WE", "TH", "FR", "SA")
_WEEKDAY = "|".join(WEEKDAYS)
# A word without "=" that may be a mangled part, or a piece of the list before it.
_may_matter = re.compile(rf"[0-9]|\b(?:{_WEEKDAY})\b|^(?:BY|COUNT|UNTIL|INTERVAL|WKST)").search
_DAY_NAME = re.compile(r"(?i)(?:SUN|MON|TUES?|WED(?:NES)?|THU(?:RS)?|FRI|SAT(?:UR)?)(?:DAY)?\b")
_UNSET = ("", "null", "none", "nil", "undefined")
"""What programs print for a variable without a value."""
_VCALENDAR_RULE = re.compile(r"(?:D|W|MP|MD|YM|YD)[0-9]+(?: |$)")


def _matching(pattern: str, convert: Callable[[str], Any]) -> Callable[[str], Any]:
    matches = re.compile(pattern, re.IGNORECASE | re.ASCII).fullmatch

    def read(text: str) -> Any:
        if not matches(text):
            raise ValueError
        return convert(text)

    return read


def _month(text: str) -> int | str:
    return int(text) if text.isdigit() else f"{int(text[:-1])}L"


_number = _matching(r"[-+]?[0-9]{1,15}", int)
_other = _matching(r"[^;\x00-\x1f\x7f]+", str)
_PARTS: dict[str, Callable[[str], Any]] = {
    "freq": _matching("SECONDLY|MINUTELY|HOURLY|DAILY|WEEKLY|MONTHLY|YEARLY", str.upper),
    "until": times.read_moment,
    "count": _number,
    "interval": _number,
    "wkst": _matching(_WEEKDAY, str.upper),
    "rscale": _matching(NAME, str),
    "skip": _matching("OMIT|BACKWARD|FORWARD", str.upper),
}
_LIST_PARTS: dict[str, Callable[[str], Any]] = {
    "byday": _matching(rf"(?:[-+]?[0-9]{{1,3}})?(?:{_WEEKDAY})", str.upper),
    "bymonth": _matching("[0-9]{1,2}L?", _month),
    **dict.fromkeys(("bysecond", "byminute", "byhour", "bymonthday"), _number),
    **dict.fromkeys(("byyearday", "byweekno", "bysetpos"), _number),
}


def read_rule(text: str) -> dict[str, Any]:
    rule: dict[str, Any] = {}
    for part in text.split(";"):
        name, _, value = part.partition("=")
        key = name.lower()
        try:
            if key in rule or not is_name(name):
                raise ValueError
            if key in _LIST_PARTS:
                items = list(map(_LIST_PARTS[key], value.split(",")))
                rule[key] = items if len(items) > 1 else items[0]
            else:
                rule[key] = _PARTS.get(key, _other)(value)
        except ValueError:
            fault = "repeats a part" if key in rule else "is not understood"
            raise Error(f"{show(part)} {fault}") from None
    if "freq" not in rule:
        raise Error("it has no FREQ")
    return rule


def write_rule(rule: dict[str, Any], write_until: Callable[[str], str] = times.write_moment) -> str:
    # FREQ comes first for old readers (RFC 5545, 3.3.10).
    parts = []
    for key, value in sorted(rule.items(), key=lambda part: part[0] != "freq"):
        text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        parts.append(f"{key.upper()}={write_until(text) if key == 'until' else text}")
    return ";".join(parts)


def mend_rule(text: str) -> str:
    """A rule without stray spaces, escapes and words, and without empty or doubled parts."""
    if _VCALENDAR_RULE.match(text):
        raise Error("it has the syntax of vCalendar 1.0")
    parts: dict[str, None] = {}
    for part in text.replace("\\", "").removeprefix("RRULE:").split(";"):
        name, equals, value = (piece.strip() for piece in part.partition("="))
        name, value = name.upper(), value.strip('"')
        if value.lower() in _UNSET:
            value = ""
        elif name == "UNTIL":
            value = times.mend_moment(value)
        elif name in ("COUNT", "INTERVAL"):
            value = re.sub(r"\.0+$", "", value)
        elif name.lower() in _LIST_PARTS:
            value = re.sub(r"(?i)(?<=[a-z]{2}) ", ",", value)
            value = ",".join(filter(None, value.replace(" ", "").split(",")))
        if name in ("BYDAY", "WKST"):
            value = _DAY_NAME.sub(lambda day: day[0][:2], value)
        if value or (not equals and _may_matter(name)):
            parts[name + equals + value] = None
    return ";".join(_without_idle_parts(list(parts)))


def _without_idle_parts(parts: list[str]) -> list[str]:
    """The parts of a rule, less the malformed or doubled ones that cannot change its times."""
    rule = {name: value for name, _, value in (part.partition("=") for part in parts)}
    frequency = rule.get("FREQ", "").upper()
    skips_weeks = rule.get("INTERVAL", "1").lstrip("+0") != "1" or "BYSETPOS" in rule
    # RFC 5545, 3.3.10, and RFC 7529, 4.1. Weeks begin on Saturday, Sunday or Monday, so only
    # the days of the weekend can fall into another week than the other days of the list.
    splits_days = "," in (days := rule.get("BYDAY", "").upper()) and ("SA" in days or "SU" in days)
    idle = {
        "WKST": "BYWEEKNO" not in rule
        and not (frequency == "WEEKLY" and skips_weeks and splits_days),
        "SKIP": "RSCALE" not in rule or frequency not in ("MONTHLY", "YEARLY"),
    }
    result: dict[str, str] = {}
    for part in parts:
        name, _, value = part.partition("=")
        if idle.get(name[:4]):
            if name.lower() in _PARTS and _fits(name, value):
                result.setdefault(name, part)
        elif not (name.startswith("X-") and not value):
            result.setdefault(part.upper(), part)
    return list(result.values())


def _fits(name: str, value: str) -> bool:
    try:
        _PARTS[name.lower()](value)
    except ValueError:
        return False
    return True
