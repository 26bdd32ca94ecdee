"""Undoes what editors, mail programs and old writers do to the lines of a file.

Every line keeps its number.
"""

import codecs
import re
from collections.abc import Callable

from jscalendar._errors import Problem

_FIRST_BEGIN = re.compile(rb"(?im)^([ \t]*+)BEGIN:V[A-Z]++([ \t]*+)$")
_BEGIN_BEFORE_INDENT = re.compile(rb"BEGIN:V[A-Z]{4,12}\n[ \t]++[A-Z-]++[;:]")
_INDENT = re.compile(rb"\n[ \t]++(?=[A-Z][A-Z0-9-]++(?::|;[A-Z-]++=))")
_SPACES_ONLY = re.compile(rb"\n[ \t]++(?=\n(?![ \t]))")
FULL_LINE = range(74, 77)
"""The lengths at which writers cut a line."""

_SHORT_LINE = 60
"""No writer has to fold a line of this length."""

_PRINTABLE = re.compile(rb"-[Pp](?i:rintable)")
_QUOTED_PRINTABLE_PROPERTY = re.compile(
    rb"""(?imx) ^ [\w-]++
    (?= (?: [^:"\n] | "[^"\n]*+" | \n[ \t] )*? ; (?:ENCODING=)? "?QUOTED-PRINTABLE"? [;:] )
    [^\n]*+ (?: (?<==) \n (?!END:V[A-Z]++$) [^\n]*+ | \n [ \t] [^\n]*+ )*+"""
)
# "=" before a fold is no soft break if it begins an escape.
_SOFT_BREAK = re.compile(rb"=\n(?![ \t][0-9A-F]{2})")


def tidy(data: bytes, problems: list[Problem], respell: Callable[[bytes], bytes]) -> bytes:
    """The text with LF for every line end, and with white space only before a continuation.

    `respell` gives the lines of another syntax those of iCalendar.
    """

    def report(at: int, message: str) -> None:
        problems.append(Problem("", message, line=data.count(b"\n", 0, at) + 1))

    data = _with_plain_line_ends(data)
    if first := _FIRST_BEGIN.search(data):
        (indent, padding), at = first.groups(), first.start()
        if indent:
            report(at, "ignoring the indentation of the lines")
            data = data[:at] + _dedent(data[at:], indent)
        if padding:
            report(at, "ignoring the space at the ends of the lines")
            data = data[:at] + _unpad(data[at:], padding)
    if b" \n" in data or b"\t\n" in data:
        data = _SPACES_ONLY.sub(_blank_unless_folded, data)
    if (nested := _find_indented_nesting(data)) is not None:
        report(nested, "ignoring the indentation of the components and properties")
        data = _INDENT.sub(b"\n", data)
    data = respell(data)
    if _PRINTABLE.search(data):
        data = _QUOTED_PRINTABLE_PROPERTY.sub(lambda line: _SOFT_BREAK.sub(b"\n ", line[0]), data)
    return data


def count_lines(data: bytes) -> int:
    """How many line ends a text has."""
    return (_with_line_feeds(data) if has_lone_cr(data) else data).count(b"\n")


def has_lone_cr(data: bytes) -> bool:
    """Whether a text has a line end without LF."""
    return b"\r" in data and data.count(b"\r") > data.count(b"\r\n")


def _with_line_feeds(data: bytes) -> bytes:
    data = data.replace(b"\r\n", b"\n")
    # A file whose line ends were converted twice has CR CR LF.
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _with_plain_line_ends(data: bytes) -> bytes:
    data = _with_line_feeds(data)
    # Joined files have a byte-order mark each; DOS and padded buffers leave bytes at the end.
    if codecs.BOM_UTF8 in data:
        data = re.sub(rb"(?m)^(?:\xef\xbb\xbf)++", b"", data)
    return data.rstrip(b"\n\0\x1a")


def _dedent(data: bytes, indent: bytes) -> bytes:
    lines = data.split(b"\n")
    if lines[1:] and not lines[1].startswith(indent):
        return data.removeprefix(indent)  # Only the first line has it; other spaces are folds.
    return b"\n".join([line.removeprefix(indent) for line in lines])


def _unpad(data: bytes, padding: bytes) -> bytes:
    lines = data.split(b"\n")
    if all(line.endswith(padding) for line in lines[:-1] if line):
        return b"\n".join([line.removesuffix(padding) for line in lines])
    # Uneven padding. The space before a fold may be part of the text, so it stays.
    folds = [line.startswith((b" ", b"\t")) for line in lines[1:]]
    ends = zip(lines, [*folds, False], strict=True)
    return b"\n".join([line if folded else line.rstrip(b" \t") for line, folded in ends])


def _is_after_short_line(data: bytes, line_end: int) -> bool:
    return line_end < _SHORT_LINE or b"\n" in data[line_end - _SHORT_LINE : line_end]


def _blank_unless_folded(spaces: re.Match[bytes]) -> bytes:
    return b"\n" if _is_after_short_line(spaces.string, spaces.start()) else spaces[0]


def _find_indented_nesting(data: bytes) -> int | None:
    """Where a text shows that it is indented by depth. Read as folds, that would hide events."""
    for match in _BEGIN_BEFORE_INDENT.finditer(data):
        at = match.start()
        start = data.rfind(b"\n", 0, at) + 1
        # An indented BEGIN after a long line may be folded text.
        if start == at or (data[start:at].isspace() and _is_after_short_line(data, start - 1)):
            return at
    return None
