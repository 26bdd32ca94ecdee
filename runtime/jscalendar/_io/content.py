"""What the reader of any format is given, and what it gives: is an input JSON, or another text?"""

import codecs
import contextlib
import json
import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from jscalendar._errors import Error, Problem, Report
from jscalendar._io import archives, mail
from jscalendar._io.entries import Entries
from jscalendar._json import pasted
from jscalendar._json.text import check_size, parse_json
from jscalendar._json.values import show
from jscalendar._limits import Limits
from jscalendar._series.privacy import level_named

if TYPE_CHECKING:
    from jscalendar._json.packed import PackedList
    from jscalendar._syntax.ical import Parts

_JSON_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*+[\[{]")
_ICALENDAR_START = re.compile(r"\s*+(?i:BEGIN:)")
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_EXAMINED = 1 << 16
_CALENDAR_START = re.compile(r"\n[ \t]*+(?i:BEGIN:V)")


class Options(NamedTuple):
    """The options of `loads` and `dumps`, which describe them."""

    report: Report
    limits: Limits
    carriers: bool = True
    x_wr_timezone: bool = False
    indent: int | None = None
    encoding: str | None = None
    format: str | None = None
    """What the caller says that an input is."""

    type_name: str | None = None
    """The "@type" of an input that has none."""

    partial: bool = False

    entries: Entries | None = None
    """What takes the entries one at a time. Without it, an input is read at once."""

    packs_text: bool = True
    """Whether the pieces of an output wait compressed. That is of no use if they are joined."""

    def texts(self, pieces: Iterable[str] = ()) -> "PackedList | list[str]":
        """A list for the pieces of an output."""
        from jscalendar._json.packed import PackedList

        return PackedList(pieces) if self.packs_text else list(pieces)


class Content(NamedTuple):
    """An input whose format is not known yet."""

    text: str | bytes | None = None
    """The input, unless it is JSON."""

    json: Any = None
    """Its value, if it is JSON."""

    encoding: str | None = None
    """The code page that the caller named."""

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

    parts: "Parts | None" = None
    """What reads the components that the jCal lacks."""


def content_of(data: str | bytes, options: Options) -> Content:
    """An input, out of its gzip file or mail, and decoded if it is JSON."""
    return decoded(unpacked(data, options), options)


def unpacked(data: str | bytes, options: Options) -> Content:
    """An input out of its gzip file or mail. It counts as a text, even if it is JSON."""
    if not isinstance(data, str | bytes | bytearray | memoryview):
        raise TypeError(f"expected the text or bytes of a calendar, not {type(data).__name__}")
    check_size(len(data), options.limits)
    data = data if isinstance(data, str) else bytes(data)
    if isinstance(data, bytes) and archives.is_gzip(data):
        data = archives.gunzip(data, options.limits)
    encoding = options.encoding
    if mail.is_mail(data):
        data = _from_mail(data, options)
    elif encoding and isinstance(data, bytes):
        data, encoding = _decode_as(data, encoding)
    return Content(data, encoding=encoding)


def decoded(content: Content, options: Options) -> Content:
    """What `unpacked` gave, as a value if it is JSON."""
    if (text := _json_text(content.text or "", content.encoding, options.report)) is None:
        return content
    return Content(json=_json_value(text, options))


def _from_mail(data: str | bytes, options: Options) -> str | bytes:
    """The calendars of a mail as one text."""
    from jscalendar._syntax.ical.encodings import narrow

    texts, problems = [], list[Problem]()
    for part in mail.calendars_in(data, options.report):
        text = part.data
        if charset := options.encoding or declared(part.charset):
            try:
                text = _decode_lines(text, charset)
            except Error as error:
                if options.encoding:
                    raise
                problems.append(Problem("", f"{error.message}; going by the content"))
        texts.append(narrow(text, problems))
    for problem in problems:
        options.report(problem)
    lines = [text for text in texts if not _JSON_START.match(text)]
    if len(lines or texts[:1]) < len(texts):
        options.report(Problem("", "the mail has another calendar in JSON, which is not read"))
    joined = b"\r\n".join(lines or texts[:1])
    # As text, so that no CHARSET in it decodes it again.
    with contextlib.suppress(UnicodeDecodeError):
        return joined.decode()
    return joined


def _decode_lines(data: bytes, charset: str) -> bytes:
    """A part of a mail in UTF-8, unless it has a byte-order mark."""
    text, encoding = _decode_as(data, charset)
    if isinstance(text, bytes) and encoding:  # A fold may lie inside a character.
        text, _ = _decode_as(re.sub(rb"\r?\n[ \t]", b"", data), charset)
    if isinstance(text, bytes) and encoding:
        raise Error(f"the content cannot be read in its declared charset, {charset}")
    return text if isinstance(text, bytes) else text.encode(errors="replace")


def declared(charset: str | None) -> str | None:
    """The encoding that a header names. UTF-8 is left to the readers, which mend it."""
    return None if charset in ("utf-8", "utf8", "us-ascii") else charset


def _decode_as(data: bytes, encoding: str) -> tuple[str | bytes, str | None]:
    """The text, or else the bytes for a reader that unfolds them first; and the encoding."""
    from jscalendar._syntax import code_pages

    if data.startswith(_BYTE_ORDER_MARKS):
        return data, None
    try:
        return code_pages.decode(data, encoding), encoding
    except UnicodeError:
        return data, encoding
    except (LookupError, ValueError):
        raise Error(f"the declared charset {show(encoding)} is no known encoding") from None


def _json_text(data: str | bytes, encoding: str | None, report: Report) -> str | None:
    """`data` as text if it is meant to be JSON."""
    start = data[:_EXAMINED] if isinstance(data, str) else data[:_EXAMINED].decode("latin-1")
    # Allowing for a byte-order mark and the zero bytes of UTF-16 and UTF-32.
    start = start.replace("\0", "").lstrip("\ufeff\xef\xbb\xbf\xfe\xff")
    if _ICALENDAR_START.match(start) or not (pasted.may_be_pasted(start) or start.isspace()):
        return None
    problems: list[Problem] = []
    text = data if isinstance(data, str) else _decode(data, problems.append)
    # Text above BEGIN may start with a bracket, but no line of JSON starts with BEGIN.
    if _CALENDAR_START.search(text.replace("\r", "\n")) or not text.strip("\ufeff").strip():
        return None
    if encoding and isinstance(data, bytes):
        raise Error(f"the content cannot be read in its declared charset, {encoding}")
    for problem in problems:
        report(problem)
    return text.lstrip("\ufeff")


def _json_value(text: str, options: Options) -> Any:
    try:
        return parse_json(text, options.report, options.limits, {"privacy": level_named})
    except Error as error:
        problems: list[Problem] = []
        # Only an error of syntax has a line.
        text = pasted.cleaned(text, problems) if error.line else text
        if not problems:
            raise
    for problem in problems:
        options.report(problem)
    return parse_json(text, options.report, options.limits, {"privacy": level_named})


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
    data = data.removeprefix(codecs.BOM_UTF8)
    text = encodings.Decoder(lambda: [data]).decode(data, None, repairs)
    for message in repairs:
        report(Problem("", message, "error", line))
    return text
