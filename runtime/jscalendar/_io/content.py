"""What the reader of any format is given, and what it gives: is an input JSON, or another text?"""

import codecs
import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from jscalendar._errors import Error, Problem, Report
from jscalendar._json.text import check_size, parse_json
from jscalendar._limits import Limits

# Allowing for a byte-order mark and the zero bytes of UTF-16 and UTF-32.
_JSON_START = re.compile(r"[\s\0\ufeff\xef\xbb\xbf\xfe\xff]*[\[{]")
_CALENDAR_START = re.compile(r"\n[ \t]*+(?i:BEGIN:V)")


class Options(NamedTuple):
    """The options of `loads` and `dumps`, which describe them."""

    report: Report
    limits: Limits
    carriers: bool = True
    x_wr_timezone: bool = False
    indent: int | None = None
    format: str | None = None
    """What the caller says that an input is."""

    type_name: str | None = None
    """The "@type" of an input that has none."""

    partial: bool = False


class Content(NamedTuple):
    """An input whose format is not known yet."""

    text: str | bytes | None = None
    """The input, unless it is JSON."""

    json: Any = None
    """Its value, if it is JSON."""

    def is_text(self) -> bool:
        return self.text is not None

    def is_jcal(self) -> bool:
        value = self.json
        return isinstance(value, list) and bool(value) and isinstance(value[0], str | list)

    def is_jscalendar(self) -> bool:
        return not (self.is_text() or self.is_jcal())


class Parsed(NamedTuple):
    """An input whose syntax has been read."""

    value: Any
    """The jCal of each calendar, or a JSCalendar document of any version."""

    line_of: Callable[[Any], int | None] = lambda node: None
    """The line of the text on which a jCal component or property begins."""


def content_of(data: str | bytes, options: Options) -> Content:
    if not isinstance(data, str | bytes | bytearray | memoryview):
        raise TypeError(f"expected the text or bytes of a calendar, not {type(data).__name__}")
    check_size(len(data), options.limits)
    data = data if isinstance(data, str) else bytes(data)
    if (text := _json_text(data, options.report)) is None:
        return Content(data)
    return Content(json=parse_json(text, options.report, options.limits))


def _json_text(data: str | bytes, report: Report) -> str | None:
    """`data` as text if it is meant to be JSON."""
    if not _JSON_START.match(data if isinstance(data, str) else data.decode("latin-1")):
        return None
    problems: list[Problem] = []
    text = data if isinstance(data, str) else _decode(data, problems.append)
    # Text above BEGIN may start with a bracket, but no line of JSON starts with BEGIN.
    if _CALENDAR_START.search(text.replace("\r", "\n")):
        return None
    for problem in problems:
        report(problem)
    return text.lstrip("\ufeff")


def decode_as(data: str | bytes, charset: str | None) -> str | bytes:
    """`data` in the charset that came with it. UTF-8 is left to the readers, which mend it."""
    if isinstance(data, str) or charset in (None, "utf-8", "utf8", "us-ascii"):
        return data
    try:
        return bytes(data).decode(charset)
    except (LookupError, ValueError) as error:
        raise Error(f"the content cannot be read in its declared charset: {error}") from None


def _decode(data: bytes, report: Report) -> str:
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding, "surrogatepass")
    except UnicodeDecodeError as error:
        if not encoding.startswith("utf-8"):
            raise Error(f"this is not valid {encoding.upper()}: {error.reason}") from None
        line = data.count(b"\n", 0, error.start) + 1
    from jscalendar._syntax.ical import encodings

    repairs: list[str] = []
    text = encodings.decode(data.removeprefix(codecs.BOM_UTF8), None, repairs)
    for message in repairs:
        report(Problem("", message, "error", line))
    return text
