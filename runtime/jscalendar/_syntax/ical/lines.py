"""A file as someone saved it, cut into unfolded lines (RFC 5545, 3.1)."""

import bisect
import functools
import itertools
import re

from jscalendar._errors import Problem
from jscalendar._json.noncharacters import may_have_noncharacters, without_noncharacters
from jscalendar._json.text import check_size
from jscalendar._limits import Limits
from jscalendar._syntax.ical import encodings, layout

# Blank lines go with the folds, as they may lie between a line and its continuation.
_FOLD_OR_BLANK = re.compile(rb"\n(?:[ \t]|(?=\n))")
_CHARSET = re.compile(rb'[^:]*?;CHARSET="?([\w-]+)', re.IGNORECASE)


class ContentLines:
    """The unfolded lines of a text, where each began, and the problems found in them."""

    def __init__(self, data: bytes | str, limits: Limits) -> None:
        check_size(len(data), limits)
        self.problems: list[Problem] = []
        self._folded = layout.tidy(encodings.narrow(data, self.problems), self.problems)

    def unfolded(self) -> list[str]:
        """The lines, without the empty ones between them."""
        # Unfolding comes first, as a fold may lie inside a character.
        data = _FOLD_OR_BLANK.sub(b"", self._folded)
        try:
            lines = data.decode().split("\n")
            if not may_have_noncharacters(data):
                return lines
        except UnicodeDecodeError:
            mixed = encodings.has_utf8(data)
            lines = [self._decode(line, n, mixed) for n, line in enumerate(data.split(b"\n"))]
        return [line if line.isascii() else self._clean(line, n) for n, line in enumerate(lines)]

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

    def _decode(self, line: bytes, index: int, mixed: bool) -> str:
        """One line of a file that is not all UTF-8; if `mixed`, parts of it are."""
        if line.isascii():
            return line.decode()
        repairs: list[str] = []
        if charset := _CHARSET.match(line):
            text = encodings.decode(line, charset[1].decode(), repairs)
        elif mixed:
            text = encodings.decode(line, None, repairs)
        else:
            text = encodings.from_windows(line, repairs)
        self.report(index, *repairs)
        return text
