"""The name and parameters of a content line (RFC 5545, 3.1 and 3.2; RFC 6868)."""

import re

from jscalendar._json.values import show
from jscalendar._syntax.ical import registry

_NAME = re.compile(rf"([ \t]*+)({registry.NAME})([ \t]*+)(?=[;:])")
_KEY = re.compile(rf";[ \t]*+({registry.NAME})[ \t]*+=")
_ITEM = r'"[^"]*+"|[^";:,]*+'
_ITEMS = re.compile(rf",({_ITEM})")
_VALUE = re.compile(rf"(?:{_ITEM})(?:,(?:{_ITEM}))*+(?=[;:])")
# The bound on inner quotes keeps a line with many such parameters linear.
_LOOSE_QUOTED = re.compile(r'[ \t]*+"([^"]*+(?:"(?![ \t]*+[;:])[^"]*+){0,8})"[ \t]*+(?=[;:])')
_PLAIN = re.compile(r"[^;:]*+")
_needs_quotes = re.compile(r"[;:,]").search

# Unquoted values whose colon is plainly their own: "(UTC+01:00) Bern", "mailto:ann@example.com".
_ZONE_WITH_COLON = re.compile(r'[^;:"]*+:(?!\s*+[0-9]{4})[^;"]+?(?=(?:;VALUE=[A-Z-]++)?:[0-9]{8})')
_URI_WITH_COLON = re.compile(r'(?i:mailto|https?|cid|urn:uuid|ldap):[^;:"]++(?=[;:])')
# vCalendar 1.0 leaves out "ENCODING=".
_BARE_ENCODINGS = frozenset({"QUOTED-PRINTABLE", "BASE64", "8BIT", "7BIT"})


def split_line(line: str, repairs: list[str]) -> tuple[str, registry.Parameters, str] | None:
    """A line's name, parameters and value text; `None` if it is no content line."""
    start = _NAME.match(line)
    if not start:
        return None
    if start[1] or start[3]:
        repairs.append("ignoring the space around the name")
    found: dict[str, list[str]] = {}
    name, at = start[2].lower(), start.end()
    while line.startswith(";", at):
        at = _read_parameter(name, line, at, found, repairs)
    if at == len(line):
        return None
    parameters = {key: items if len(items) > 1 else items[0] for key, items in found.items()}
    return name, parameters, line[at + 1 :]


def _read_parameter(
    name: str, line: str, at: int, found: dict[str, list[str]], repairs: list[str]
) -> int:
    """Add the parameter after the semicolon at `at` to `found`, and give its end."""
    if match := _KEY.match(line, at):
        key = match[1].lower()
        items, end = _read_items(name, key, line, match.end(), repairs)
    else:
        word = _plain(line, at + 1)
        end, items = at + 1 + len(word), [word]
        if not word.strip():
            repairs.append("ignoring an empty parameter")
            return end
        key = "encoding" if word.upper() in _BARE_ENCODINGS else "x-invalid-parameter"
        repairs.append(f"{show(word)} is no parameter; keeping it as {key.upper()}")
    if key in found:
        if key in registry.SINGLE_PARAMETERS and found[key] == items:
            repairs.append(f"ignoring a repeat of {key.upper()}")
            return end
        if key in registry.SINGLE_PARAMETERS:
            repairs.append(f"{key.upper()} is given twice; using the first")
            key = f"x-repeated-{key}"
    found.setdefault(key, []).extend(items)
    return end


def _read_items(
    name: str, key: str, line: str, at: int, repairs: list[str]
) -> tuple[list[str], int]:
    match = None
    if key in registry.URI_PARAMETERS:
        match = _URI_WITH_COLON.match(line, at)
    elif key == "tzid" and registry.default_type(name) == "date-time":
        match = _ZONE_WITH_COLON.match(line, at)
    if match:
        repairs.append(f"{key.upper()} holds a colon, but has no quotes")
        return [match[0]], match.end()
    if match := _VALUE.match(line, at):
        text = match[0]
        if key in registry.LIST_PARAMETERS or '"' in text:
            items = [_unescape(item.strip('"')) for item in _ITEMS.findall("," + text)]
        else:
            if "\\," in text:
                repairs.append(f"{key.upper()} escapes a comma as if it were text; it needs quotes")
                text = text.replace("\\,", ",")
            items = [_unescape(text)]  # RFC 7265, 5.1: one string, commas and all.
        return [",".join(items)] if key in registry.SINGLE_PARAMETERS else items, match.end()
    repairs.append(f"{key.upper()} has misplaced quotes")
    if match := _LOOSE_QUOTED.match(line, at):
        return [_unescape(match[1].replace('\\"', '"'))], match.end()
    text = _plain(line, at)
    unclosed = text.count('"') == 1
    return [_unescape(text.removeprefix('"') if unclosed else text)], at + len(text)


def _plain(line: str, at: int) -> str:
    match = _PLAIN.match(line, at)
    return match[0] if match else ""


def _unescape(text: str) -> str:
    if "^" not in text:
        return text
    return "^".join([part.replace("^n", "\n").replace("^'", '"') for part in text.split("^^")])


def write_parameter(key: str, value: str | list[str]) -> str:
    """`;KEY=value`, quoted and escaped."""
    items = [value] if isinstance(value, str) else value
    # Without quotes, the list of a parameter that readers do not know would come back as a string.
    quote = (
        key in registry.URI_PARAMETERS
        or key == "jsptr"
        or (items[1:] and key not in registry.LIST_PARAMETERS)
    )
    texts = []
    for item in items:
        text = item.replace("^", "^^").replace('"', "^'")
        text = text.replace("\r\n", "^n").replace("\r", "^n").replace("\n", "^n")
        # Some readers take a backslash before the next separator for an escape.
        texts.append(f'"{text}"' if quote or _needs_quotes(text) or "\\" in text else text)
    return f";{key.upper()}={','.join(texts)}"
