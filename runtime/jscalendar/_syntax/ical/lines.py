"""A file as someone saved it, cut into unfolded lines (RFC 5545, 3.1)."""

import bisect
import functools
import itertools
import re
from collections.abc import Callable

from jscalendar._errors import Error, Problem
from jscalendar._json.noncharacters import may_have_noncharacters, without_noncharacters
from jscalendar._json.text import check_size
from jscalendar._limits import Limits
from jscalendar._syntax import code_pages
from jscalendar._syntax.ical import encodings, layout

# Blank lines go with the folds, as they may lie between a line and its continuation.
_FOLD_OR_BLANK = re.compile(rb"\n(?:[ \t]|(?=\n))")
_CHARSET = re.compile(rb'[^:]*?;CHARSET="?([\w-]+)', re.IGNORECASE)
_WESTERN = code_pages.WESTERN
_BEYOND_ACCIDENT = 9
"""So many bytes of another code page are hardly ever valid UTF-8."""


class ContentLines:
    """The unfolded lines of a text, where each began, and the problems found in them."""

    def __init__(
        self,
        data: bytes | str,
        limits: Limits,
        encoding: str | None = None,
        respell: Callable[[bytes], bytes] = bytes,
    ) -> None:
        """`encoding` is that of quoted-printable values, and of `data` if that is bytes."""
        check_size(len(data), limits)
        self.problems: list[Problem] = []
        self.encoding = encoding
        self._is_encoded = bool(encoding) and isinstance(data, bytes)
        self._folded = layout.tidy(encodings.narrow(data, self.problems), self.problems, respell)

    def unfolded(self) -> list[str]:
        """The lines, without the empty ones between them."""
        # Unfolding comes first, as a fold may lie inside a character.
        data = _FOLD_OR_BLANK.sub(b"", self._folded)
        try:
            lines = data.decode("ascii" if self._is_encoded else "utf-8").split("\n")
            if not may_have_noncharacters(data):
                return lines
        except UnicodeDecodeError:
            lines = self._decode(data)
        return [line if line.isascii() else self._clean(line, n) for n, line in enumerate(lines)]

    def break_before(self, index: int) -> str:
        """What lay between a line and the one before it, if both are of one text."""
        before = self._physical[self.number(index) - 2]
        if not before:
            return "\n\n"
        # After a full line, it is a fold that has lost its space.
        return "" if len(before) in layout.FULL_LINE and self._has_folds else "\n"

    @functools.cached_property
    def _physical(self) -> list[bytes]:
        return self._folded.split(b"\n")

    @functools.cached_property
    def _has_folds(self) -> bool:
        return b"\n " in self._folded

    def number(self, index: int) -> int:
        """Where in the file, counted from 1, the unfolded line with this index begins."""
        return index + 1 + bisect.bisect_left(self._folds, index)

    def report(self, index: int, *messages: str) -> None:
        """Note repairs in the unfolded line with this index."""
        self.problems += [Problem("", message, line=self.number(index)) for message in messages]

    @functools.cached_property
    def _folds(self) -> list[int]:
        """For each line end that unfolding took out, the index of the line that it was in."""
        pieces = _FOLD_OR_BLANK.split(self._folded)[:-1]
        return list(itertools.accumulate([piece.count(b"\n") for piece in pieces]))

    def _clean(self, line: str, index: int) -> str:
        repairs: list[str] = []
        line = without_noncharacters(line, repairs)
        self.report(index, *repairs)
        return line

    def _decode(self, data: bytes) -> list[str]:
        """The lines of a file that is not all UTF-8."""
        lines = data.split(b"\n")
        page = self.encoding if self._is_encoded else None
        mixed = not page and encodings.has_utf8(data)
        if not page:
            undeclared = [line for line in lines if not (line.isascii() or _CHARSET.match(line))]
            sample = b"\n".join({line: None for line in undeclared if not _is_utf8(line)})
            page = code_pages.guess(sample) if encodings.may_be_code_page(sample) else _WESTERN
        return [
            line.decode() if line.isascii() else self._decode_line(line, index, page, mixed)
            for index, line in enumerate(lines)
        ]

    def _decode_line(self, line: bytes, index: int, page: str, mixed: bool) -> str:
        """If `mixed`, parts of the file are UTF-8."""
        repairs: list[str] = []
        if self._is_encoded:
            try:
                return code_pages.decode(line, page)
            except UnicodeError:
                message = f"the content cannot be read in its declared charset, {page}"
                raise Error(message, line=self.number(index)) from None
        if charset := _CHARSET.match(line):
            text = encodings.decode(line, charset[1].decode(), repairs)
        elif mixed and page == _WESTERN:
            text = encodings.mend_utf8(line, repairs)
        elif _is_utf8(line) and sum(byte > 0x7F for byte in line) >= _BEYOND_ACCIDENT:
            text = line.decode()
        else:
            text = encodings.from_guess(line, page, repairs)
        self.report(index, *repairs)
        return text


def _is_utf8(line: bytes) -> bool:
    return len(line.decode(errors="ignore").encode()) == len(line)
