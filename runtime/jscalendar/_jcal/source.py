"""A file as someone saved it, cut into unfolded lines (RFC 5545, 3.1)."""

import codecs
import functools
import re

from jscalendar._errors import LimitError, Problem, Report
from jscalendar._jcal import encodings
from jscalendar._limits import Limits

_FIRST_BEGIN = re.compile(rb"^([ \t]*+)BEGIN:V[A-Z]++([ \t]*+)$", re.IGNORECASE | re.MULTILINE)
_CHARSET = re.compile(rb'[^:]*?;CHARSET="?([\w-]+)', re.IGNORECASE)
_QUOTED_PRINTABLE = re.compile(
    rb"^([\w-]++(?=;[^:\n]*?QUOTED-PRINTABLE)[^\n]*+)((?:(?<==)\n[^\n]*+|\n[ \t][^\n]*+)++)",
    re.IGNORECASE | re.MULTILINE,
)
# "=" before a fold is no soft break if it begins an escape.
_SOFT_BREAK = re.compile(rb"=\n(?![ \t][0-9A-F]{2}|END:V[A-Z]+$)", re.MULTILINE)


class Source:
    """The unfolded lines of a text, and where each began."""

    def __init__(self, data: bytes | str, report: Report, limits: Limits) -> None:
        if len(data) > limits.max_size:
            raise LimitError(f"the input is larger than max_size, {limits.max_size}")
        self._report = report
        self._folded = self._tidy(_with_plain_line_ends(self._as_bytes(data)))

    def lines(self) -> list[str]:
        """The lines, without the empty ones between them."""
        # Unfolding comes first, as a fold may lie inside a character.
        data = _unfold(self._folded)
        try:
            return data.decode().split("\n")
        except UnicodeDecodeError:
            return [self._decode(line, index) for index, line in enumerate(data.split(b"\n"))]

    def number(self, index: int) -> int:
        """Where in the file, counted from 1, the unfolded line with this index begins."""
        return self._numbers[index]

    def report(self, index: int, message: str) -> None:
        """Tell of a repair in the unfolded line with this index."""
        self._report(Problem("", message, line=self.number(index)))

    @functools.cached_property
    def _numbers(self) -> list[int]:
        lines = enumerate(self._folded.split(b"\n"), 1)
        return [n for n, line in lines if n == 1 or (line and line[0] not in b" \t")]

    def _as_bytes(self, data: bytes | str) -> bytes:
        """The text in UTF-8, or in whatever encoding of single bytes it came."""
        if isinstance(data, bytes):
            encoding = encodings.wide_encoding(data)
            if encoding is None:
                return data
            try:
                data = data.decode(encoding)
            except UnicodeDecodeError as error:
                self._replaced(data[: error.start].decode(encoding, "replace"))
                data = data.decode(encoding, "replace")
        try:
            return data.encode()
        except UnicodeEncodeError as error:
            self._replaced(data[: error.start])
            return encodings.SURROGATE.sub("\ufffd", data).encode()

    def _replaced(self, before: str) -> None:
        message = "the text has broken characters; reading each as U+FFFD"
        self._report(Problem("", message, line=before.count("\n") + 1))

    def _tidy(self, data: bytes) -> bytes:
        """Undo what was done to every line, as the first BEGIN shows it."""
        if first := _FIRST_BEGIN.search(data):
            indent, padding = first.groups()
            line = data.count(b"\n", 0, first.start()) + 1
            if indent:
                self._report(Problem("", "ignoring the indentation of the lines", line=line))
                data = data[: first.start()] + _dedent(data[first.start() :], indent)
            if padding:
                self._report(Problem("", "ignoring the space at the ends of lines", line=line))
                data = data[: first.start()] + _unpad(data[first.start() :], padding)
        if b"-PRINTABLE" in data.upper():
            data = _QUOTED_PRINTABLE.sub(lambda line: _SOFT_BREAK.sub(b"\n ", line[0]), data)
        return data

    def _decode(self, line: bytes, index: int) -> str:
        try:
            return line.decode()
        except UnicodeDecodeError:
            repairs: list[str] = []
            charset = _CHARSET.match(line)
            text = encodings.decode(line, charset[1].decode() if charset else None, repairs)
        for message in repairs:
            self.report(index, message)
        return text


def _with_plain_line_ends(data: bytes) -> bytes:
    # A file that went twice through a conversion of line ends has CR CR LF.
    data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    # Joined files have a byte-order mark each; DOS and padded buffers leave bytes at the end.
    if codecs.BOM_UTF8 in data:
        data = re.sub(rb"(?im)^(?:\xef\xbb\xbf)++|\xef\xbb\xbf(?=BEGIN:VCALENDAR$)", b"", data)
    return data.rstrip(b"\n\0\x1a")


def _unfold(data: bytes) -> bytes:
    if b"\n\n" in data:
        data = re.sub(rb"\n\n+", b"\n", data)
    return re.sub(rb"\n[ \t]", b"", data)


def _dedent(data: bytes, indent: bytes) -> bytes:
    return b"\n".join([line.removeprefix(indent) for line in data.split(b"\n")])


def _unpad(data: bytes, padding: bytes) -> bytes:
    lines = data.split(b"\n")
    if all(line.endswith(padding) for line in lines[:-1] if line):
        return b"\n".join([line.removesuffix(padding) for line in lines])
    # Uneven padding. The space before a fold may be part of the text, so it stays.
    folds = [line.startswith((b" ", b"\t")) for line in lines[1:]]
    ends = zip(lines, [*folds, False], strict=True)
    return b"\n".join([line if folded else line.rstrip(b" \t") for line, folded in ends])
