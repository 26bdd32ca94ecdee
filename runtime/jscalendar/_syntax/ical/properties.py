"""The value text of a property to its jCal, with the repairs that it needs."""

import os
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.noncharacters import without_noncharacters
from jscalendar._json.values import copy_json, show
from jscalendar._syntax.ical import encodings, registry
from jscalendar._syntax.ical.values import RAW, is_list, split_at, syntax_of

_SHOWN_BEFORE_A_CHANGE = 20
_WITHOUT_A_FILE = encodings.Decoder()
_MOMENTS = ("date-time", "date")
# The types that a property may turn out to have, whatever it declares.
_OTHER_TYPES = {"rdate": (*_MOMENTS, "period"), "trigger": ("duration", "date-time")}


def read_property(
    name: str,
    parameters: registry.Parameters,
    text: str,
    repairs: list[str],
    decoder: encodings.Decoder = _WITHOUT_A_FILE,
) -> list[registry.Property]:
    """The jCal of one line. A list that mixes types gives a property for each type.

    It takes over `parameters`.
    """
    kind = _take_type(name, parameters, repairs)
    try:
        kind, text = _decode(name, parameters, kind, text, repairs, decoder)
    except Error as error:
        repairs.append(f"{error.message}; keeping it as it is")
        return [_unread(name, parameters, kind, [text])]
    return read_values(name, parameters, kind, text, repairs)


def read_values(
    name: str, parameters: registry.Parameters, kind: str, text: str, repairs: list[str]
) -> list[registry.Property]:
    """The jCal of a decoded value text, which claims to be of the type `kind`."""
    texts = split_at(",", text) if is_list(name, kind) else [text]
    read = syntax_of(name, kind).read
    try:
        return [[name, parameters, kind, *map(read, texts)]]
    except ValueError:
        pass
    if len(texts) > 1 and any(map(str.strip, texts)) and not all(map(str.strip, texts)):
        repairs.append("ignoring the empty values in the list")
        texts = list(filter(str.strip, texts))
    by_type: dict[str, list[Any]] = {}
    for item in texts:
        found, value = _mend(name, kind, item, repairs)
        by_type.setdefault(found, []).append(value)
    return [
        _unread(name, copy_json(parameters), kind, values)
        if found == "unknown"
        else [name, copy_json(parameters), found, *values]
        for found, values in by_type.items()
    ]


def read_as(prop: registry.Property, kind: str) -> registry.Property:
    """A property of the type "unknown" read as `kind`, if it fits. Any other is returned as is."""
    if prop[2] != "unknown":
        return prop
    first, *rest = read_values(prop[0], copy_json(prop[1]), kind, prop[3], [])
    return prop if rest or first[2] == "unknown" else first


def _take_type(name: str, parameters: registry.Parameters, repairs: list[str]) -> str:
    declared = parameters.pop("value", None)
    if declared is None:
        return registry.usual_type(name)
    kind = str(declared).strip()
    if registry.is_name(kind) and kind.lower() != "unknown":
        return kind.lower()
    repairs.append(f"ignoring VALUE={show(declared)}, which names no type")
    return registry.usual_type(name)


def _decode(
    name: str,
    parameters: registry.Parameters,
    kind: str,
    text: str,
    repairs: list[str],
    decoder: encodings.Decoder,
) -> tuple[str, str]:
    """The type and the text once ENCODING is undone (RFC 7265, 3.1)."""
    encoding = str(parameters.get("encoding", "")).upper()
    charset = str(parameters["charset"]) if "charset" in parameters else None
    if kind == "binary":
        if encoding != "BASE64":
            repairs.append("binary data lacks ENCODING=BASE64; adding it")
            parameters["encoding"] = "BASE64"
        return kind, text
    if encoding == "QUOTED-PRINTABLE":
        repairs.append("decoding quoted-printable text")
        text = decoder.quoted_printable(text, charset, repairs)
    elif encoding == "BASE64":
        try:
            if name in registry.BINARY_PROPERTIES and kind == registry.usual_type(name):
                raise Error("it has no VALUE=BINARY")
            text = decoder.base64(syntax_of(name, "binary").mend(text), charset)
        except Error:
            if kind != "unknown" and name not in registry.BINARY_PROPERTIES:
                raise
            repairs.append("base64 data without VALUE=BINARY; reading it as binary")
            return "binary", text
    else:
        if not text.isascii() and charset and charset.upper() != "UTF-8":
            del parameters["charset"]  # Decoded with the line, and to be written as UTF-8.
        return kind, text
    del parameters["encoding"]
    parameters.pop("charset", None)
    text = without_noncharacters(text, repairs).replace("\r\n", "\n").replace("\r", "\n")
    return kind, text.replace("\n", "\\n") if syntax_of(name, kind) is RAW else text


def _mend(name: str, kind: str, text: str, repairs: list[str]) -> tuple[str, Any]:
    """The type and value of one loosely spelled value; "unknown" and the text if it has none."""
    try:
        return kind, syntax_of(name, kind).read(text)
    except ValueError:
        pass
    usual = registry.usual_type(name)
    others = _OTHER_TYPES.get(name) or (_MOMENTS if {kind, usual} & {*_MOMENTS} else ())
    reason = ""
    candidates = (kind,) if kind == "binary" else (kind, *others, usual)
    for candidate in dict.fromkeys(each for each in candidates if each != "unknown"):
        syntax = syntax_of(name, candidate)
        try:
            mended = syntax.mend(text.strip())
            if candidate == "date" == kind:
                mended = mended.removesuffix("T000000Z").removesuffix("T000000")
            value = syntax.read(mended)
        except ValueError as error:
            reason = reason or (f" ({error.message})" if isinstance(error, Error) else "")
            continue
        if mended == text:
            repairs.append(f"{show(text)} is no {kind.upper()}; reading it as {candidate.upper()}")
        else:
            repairs.append(_change(text, mended))
        return candidate, value
    fault = f"{show(text)} is not a valid {kind.upper()}{reason}" if text else "the value is empty"
    repairs.append(f"{fault}; keeping it as it is")
    return "unknown", text


def _change(old: str, new: str) -> str:
    """Says what changed, also where that lies far into a long value."""
    if show(old) == show(new):
        same = len(os.path.commonprefix([old, new])) - _SHOWN_BEFORE_A_CHANGE  # noqa: RUF071
        old, new = f"...{old[same:]}", f"...{new[same:]}"
    return f"reading {show(old)} as {show(new)}"


def _unread(
    name: str, parameters: registry.Parameters, kind: str, texts: list[str]
) -> registry.Property:
    # RFC 7265, 5.2 allows no VALUE on an unknown value.
    if kind != registry.usual_type(name):
        parameters["x-invalid-type"] = kind.upper()
    return [name, parameters, "unknown", ",".join(texts).replace("\n", "\\n")]
