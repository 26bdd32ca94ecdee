"""A file as someone saved it, cut into unfolded lines (RFC 5545, 3.1)."""

import bisect
import contextlib
import functools
import itertools
import re
from collections.abc import Callable
from typing import Protocol

from jscalendar._errors import Error, Problem
from jscalendar._json.noncharacters import may_have_noncharacters, without_noncharacters
from jscalendar._json.text import check_size
from jscalendar._limits import Limits
from jscalendar._syntax import code_pages
from jscalendar._syntax.ical import encodings, layout

# Blank lines go with the folds, as they may lie between a line and its continuation.
_FOLD_OR_BLANK = re.compile(rb"\n(?:[ \t]|(?=\n))")


def unfold(data: bytes) -> bytes:
    if b"\n\n" in data or b"\n\t" in data:
        return _FOLD_OR_BLANK.sub(b"", data)
    return data.replace(b"\n ", b"")


class Surroundings(Protocol):
    """The larger text from which some lines were taken."""

    decoder: encodings.Decoder

    def is_utf8(self) -> bool: ...

    def has_folds(self) -> bool: ...

    def number(self, line: int) -> int:
        """Which of its lines one of the excerpt is."""


class ContentLines:
    """The unfolded lines of a text, where each began, and the problems found in them."""

    def __init__(
        self,
        data: bytes | str,
        limits: Limits,
        encoding: str | None = None,
        respell: Callable[[bytes], bytes] = bytes,
        within: Surroundings | None = None,
    ) -> None:
        """`encoding` is that of quoted-printable values, and of `data` if that is bytes."""
        self.problems: list[Problem] = []
        self._encoding = encoding if isinstance(data, bytes) else None
        self._within = within
        if within is None or isinstance(data, str):
            check_size(len(data), limits)
            data = encodings.narrow(data, self.problems)
        self._folded = layout.tidy(data, self.problems, respell)
        # Unfolding comes first, as a fold may lie inside a character.
        self._data = unfolded = unfold(self._folded)
        self.decoder = within.decoder if within else encodings.Decoder(lambda: [unfolded], encoding)

    def unfolded(self) -> list[str]:
        """The lines, without the empty ones between them."""
        lines = None
        if self._within is None or self._data.isascii() or self._within.is_utf8():
            with contextlib.suppress(UnicodeDecodeError):
                lines = self._data.decode("ascii" if self._encoding else "utf-8").split("\n")
        if lines is None:
            lines = [self._decode(line, n) for n, line in enumerate(self._data.split(b"\n"))]
        elif not may_have_noncharacters(self._data):
            return lines
        return [line if line.isascii() else self._clean(line, n) for n, line in enumerate(lines)]

    def break_before(self, index: int) -> str:
        """What lay between a line and the one before it, if both are of one text."""
        before = self._physical[self._own_number(index) - 2]
        if not before:
            return "\n\n"
        # After a full line, it is a fold that has lost its space.
        return "" if len(before) in layout.FULL_LINE and self._has_folds else "\n"

    @functools.cached_property
    def _physical(self) -> list[bytes]:
        return self._folded.split(b"\n")

    @functools.cached_property
    def _has_folds(self) -> bool:
        return self._within.has_folds() if self._within else b"\n " in self._folded

    def number(self, index: int) -> int:
        """Where in the file, counted from 1, the unfolded line with this index begins."""
        line = self._own_number(index)
        return self._within.number(line) if self._within else line

    def _own_number(self, index: int) -> int:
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

    def _decode(self, line: bytes, index: int) -> str:
        """One line of a file that is not all UTF-8."""
        if line.isascii():
            return line.decode()
        if self._encoding:
            try:
                return code_pages.decode(line, self._encoding)
            except UnicodeError:
                message = f"the content cannot be read in its declared charset, {self._encoding}"
                raise Error(message, line=self.number(index)) from None
        repairs: list[str] = []
        text = self.decoder.decode(line, encodings.declared_charset(line), repairs)
        self.report(index, *repairs)
        return text
