"""Tells the further lines of a text, which its writer did not fold, from properties."""

import re

from jscalendar._syntax.ical.registry import DELIMITERS, KNOWN_COMPONENTS, usual_type

LONG_TEXTS = frozenset({"description", "comment", "x-alt-desc"})
"""In these, even a line with a colon is likely to be prose."""

TEXTS = LONG_TEXTS | {"summary", "location"}

_START = re.compile(r"\s*+([\w-]++)\s*+([;:=]?)(.?)")
_NO_WORD = re.compile(r"(?i)dt|rrule|exrule|rdate|exdate|uid|transp|\w++-")
# Read as prose, this would show what it is meant to hide.
_PRIVACY = re.compile(r"\W*+(?:CLASS|(?i:class\b.*(?:priv|confid|secret)))")


def is_broken_property(line: str) -> bool:
    """Whether a line that is no property was still meant as one."""
    match = _START.match(line)
    is_named = match and match[2] and match[1].isupper() and _is_known(match[1].lower())
    return bool(is_named or _PRIVACY.match(line))


def is_prose(line: str) -> bool:
    """Whether a line with the syntax of a property is rather "Note: ..." or "https://..."."""
    match = _START.match(line)
    if not match or _PRIVACY.match(line):
        return False
    name, follows = match[1], match[3]
    if name.lower() in DELIMITERS:
        component = line[match.end(2) :].strip().lower()
        return not name.isupper() and follows == " " and component not in KNOWN_COMPONENTS
    if _is_known(name.lower()):
        is_word = not (name.isupper() or _NO_WORD.match(name))
        return is_word and match[2] == ":" and follows in (" ", "")
    return not name.isupper() or follows in (" ", "/", "")


def _is_known(name: str) -> bool:
    return name.startswith("x-") or name in DELIMITERS or usual_type(name) != "unknown"
