"""Reads a large text a few events and tasks at a time, so that its jCal never exists all at once.

A pattern finds the *items*: the VEVENTs and VTODOs whose lines are so regular that they read the
same on their own as in their place. The rest of the text is read at once: the calendars with
their properties and zones, and whatever is damaged. There, a marker stands for each row of items.
"""

import bisect
import functools
import itertools
import os
import re
from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from jscalendar._errors import Error, Problem, Report
from jscalendar._json.text import check_size
from jscalendar._limits import Limits
from jscalendar._syntax.ical import diagnosis, encodings, layout
from jscalendar._syntax.ical.lines import ContentLines, unfold
from jscalendar._syntax.ical.reader import (
    Calendars,
    ItemReader,
    KnownLines,
    read_lines,
    report_in_order,
)
from jscalendar._syntax.ical.registry import Component, Property

SMALL = 1 << 17
"""A text of fewer bytes is read at once."""

BATCH = 1 << 15
"""About how many bytes of items are unfolded and decoded together."""

_BEGIN, _END = b"BEGIN:VCALENDAR\n", b"END:VCALENDAR"
_DEPTH_OF_AN_ALARM = 3


@functools.cache
def _item_pattern(with_lone_cr: bool) -> re.Pattern[bytes]:
    # No name may turn out to be BEGIN or END, and no fold may look like an indented component.
    lines = rb"""[\r\n]++ (?![ \t]) (?:
        (?: [ACDF-Z] [A-Z0-9-]*+ [;:] | (?!BEGIN[;:]|END[;:]) [BE] [A-Z0-9-]*+ [;:]
          | [ \t]++ (?!BEGIN:V) )
        %b [\r\n]++ )*+""" % (rb"[^\r\n]*+" if with_lone_cr else rb".*+")  # The latter is quicker.
    item = rb"""\nBEGIN:(VEVENT|VTODO) %(lines)b
        (?: BEGIN:(VALARM|VLOCATION|VRESOURCE|PARTICIPANT) %(lines)b END:\2 %(lines)b )*
        END:\1[\r\n]*(?=\n[A-Z])"""
    return re.compile(item % {b"lines": lines}, re.VERBOSE)


class _Span(NamedTuple):
    """Whole lines of the text, by their offsets, or else the lines that stand `instead` of them."""

    start: int
    end: int
    instead: bytes = b""


class Parts:
    """The calendars in a text. Raises `Error` if it holds none."""

    calendars: list[Component]
    """In normal form, but without most events and tasks. `components` gives those."""

    def __init__(self, data: bytes | str, limits: Limits, encoding: str | None = None) -> None:
        diagnosis.refuse_containers(data)
        check_size(len(data), limits)
        self._limits, self._encoding = limits, encoding
        self._known = KnownLines()
        self._problems: list[Problem] = []
        self._starts, self._ends = array("Q"), array("Q")
        """The offsets of each item, by its number."""
        self._rows: dict[str, range] = {}
        """By the name of each marker, the numbers of the items that it stands for."""
        self._latest: Calendars | ItemReader | None = None
        self._retained: dict[int, tuple[Component, int | None]] = {}
        rest = None
        is_large = len(data) >= SMALL and limits.max_depth >= _DEPTH_OF_AN_ALARM
        if is_large and not (encoding and isinstance(data, bytes)):
            self._data = encodings.narrow(data, self._problems)
            rest = self._read_without_items()
        if rest is None:
            text = ContentLines(data, limits, encoding)
            rest = read_lines(text, limits, KnownLines())
            self._rows, self._problems = {}, text.problems
        self._rest, self.calendars = rest, rest.calendars

    def components(self, calendar: Component) -> Iterator[tuple[int | None, Component]]:
        """Those of a calendar, not to be changed. Those that have numbers can be read `again`."""
        for component in calendar[2]:
            if component[0] not in self._rows:
                yield None, component
                continue
            for batch in self._batches(self._rows[component[0]]):
                text = self._text_of([_Span(self._starts[batch[0]], self._ends[batch[-1]])])
                self._latest = items = ItemReader(text, self._limits, self._known)
                yield from enumerate(items, batch.start)
                self._problems += text.problems

    def again(self, numbers: Sequence[int]) -> list[Component]:
        """A new copy of some items."""
        text = self._text_of([_Span(self._starts[n], self._ends[n]) for n in numbers])
        self._latest = read_lines(text, self._limits, self._known)
        items: list[Component] = self._latest.calendars[0][2]
        return items

    def line_of(self, node: Component | Property) -> int | None:
        """Where a node begins, if it is in `calendars`, in what was read last, or retained."""
        if id(node) in self._retained:
            return self._retained[id(node)][1]
        return (self._latest and self._latest.line_of(node)) or self._rest.line_of(node)

    def retain(self, component: Component) -> None:
        """Remember the line of the latest item."""
        self._retained[id(component)] = component, self.line_of(component)

    def report(self, report: Report) -> None:
        """Tell of the repairs in all that has been read."""
        report_in_order(self._problems, report)

    def _read_without_items(self) -> Calendars | None:
        """`None` if the text is so damaged that its items may read otherwise in their places."""
        prefix = f"x-{os.urandom(8).hex()}-"
        spans, at = [], 0
        for row in self._find_rows():
            name = f"{prefix}{row.start}"
            self._rows[name] = row
            start, end = self._starts[row[0]], self._ends[row[-1]]
            marker = f"BEGIN:{name}\nEND:{name}\n".upper().encode()
            spans += [_Span(at, start), _Span(start, end, marker)]
            at = end
        if not spans:
            return None
        self._whole = _Whole(self._data, self._cuts(), self._encoding)
        text = self._whole.excerpt([*spans, _Span(at, len(self._data))], self._limits)
        if text.problems:  # The layout of all lines needs a repair.
            return None
        try:
            rest = read_lines(text, self._limits, self._known)
        except Error:
            return None
        placed = sum(child[0] in self._rows for each in rest.calendars for child in each[2])
        if placed < len(self._rows) or any(prefix in p.message.lower() for p in text.problems):
            return None
        self._problems += text.problems
        return rest

    def _find_rows(self) -> Iterator[range]:
        """The items that directly follow another. The first of a row ends what is open before."""
        starts, ends = self._starts, self._ends
        first, last_end = 0, -1
        for match in _item_pattern(layout.has_lone_cr(self._data)).finditer(self._data):
            start, end = match.span()
            if start == last_end:
                starts.append(start + 1)
                ends.append(end + 1)
            elif first < len(starts):
                yield range(first, len(starts))
                first = len(starts)
            last_end = end
        if first < len(starts):
            yield range(first, len(starts))

    def _batches(self, row: range) -> Iterator[range]:
        first = row.start
        while first < row.stop:
            stop = bisect.bisect(self._starts, self._starts[first] + BATCH, first, row.stop)
            yield range(first, stop)
            first = stop

    def _cuts(self) -> list[int]:
        """Offsets from the start of the text to its end, between which it can be read apart."""
        batches = self._batches(range(len(self._starts)))
        return [0, *[self._starts[batch.start] for batch in batches], len(self._data)]

    def _text_of(self, spans: list[_Span]) -> ContentLines:
        """A calendar of some items. What was read before can go."""
        self._latest = None
        return self._whole.excerpt([_Span(0, 0, _BEGIN), *spans, _Span(0, 0, _END)], self._limits)


class _Whole:
    """What an excerpt has to know of the whole text. It is found out only when asked for."""

    def __init__(self, data: bytes, cuts: list[int], encoding: str | None) -> None:
        self._data, self._cuts = data, cuts
        self.decoder = encodings.Decoder(lambda: map(unfold, _tidied(data, cuts)), encoding)

    def excerpt(self, spans: list[_Span], limits: Limits) -> ContentLines:
        pieces = [instead or self._data[start:end] for start, end, instead in spans]
        return ContentLines(b"".join(pieces), limits, within=_Excerpt(self, spans))

    @functools.cached_property
    def is_utf8(self) -> bool:
        pieces = (self._data[start:end] for start, end in itertools.pairwise(self._cuts))
        if all(map(encodings.is_utf8, pieces)):
            return True
        return all(map(encodings.is_utf8, map(unfold, _tidied(self._data, self._cuts))))

    @functools.cached_property
    def has_folds(self) -> bool:
        return any(b"\n " in piece for piece in _tidied(self._data, self._cuts))

    def line_at(self, offset: int) -> int:
        """The number of the line that begins there."""
        index = bisect.bisect(self._cuts, offset) - 1
        return self._lines[index] + layout.count_lines(self._data[self._cuts[index] : offset])

    def count_lines(self, span: _Span) -> int:
        return layout.count_lines(span.instead or self._data[span.start : span.end])

    @functools.cached_property
    def _lines(self) -> list[int]:
        counts = (self.count_lines(_Span(*pair)) for pair in itertools.pairwise(self._cuts))
        return list(itertools.accumulate(counts, initial=1))


def _tidied(data: bytes, cuts: list[int]) -> Iterator[bytes]:
    return (layout.tidy(data[start:end], [], bytes) for start, end in itertools.pairwise(cuts))


class _Excerpt:
    """Some spans of a text, put one after another."""

    def __init__(self, whole: _Whole, spans: list[_Span]) -> None:
        self._whole, self._spans = whole, spans
        self._lines_in_whole: dict[int, int] = {}
        self.decoder = whole.decoder

    def is_utf8(self) -> bool:
        return self._whole.is_utf8

    def has_folds(self) -> bool:
        return self._whole.has_folds

    def number(self, line: int) -> int:
        index = bisect.bisect(self._lines, line) - 1
        if index not in self._lines_in_whole:
            self._lines_in_whole[index] = self._whole.line_at(self._spans[index].start)
        return self._lines_in_whole[index] + line - self._lines[index]

    @functools.cached_property
    def _lines(self) -> list[int]:
        """The line of the excerpt on which each span begins."""
        return list(itertools.accumulate(map(self._whole.count_lines, self._spans[:-1]), initial=1))
