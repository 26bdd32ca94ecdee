"""iCalendar text to jCal: lenient, and telling of each repair."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

from jscalendar._errors import Report
from jscalendar._jcal import diagnosis
from jscalendar._jcal.parameters import split_line
from jscalendar._jcal.properties import invalid_line, read_property
from jscalendar._jcal.registry import DELIMITERS, Component, Parameters, Property, is_name
from jscalendar._jcal.source import Source
from jscalendar._jcal.tree import Tree
from jscalendar._jcal.values import is_list, syntax_of
from jscalendar._limits import Limits
from jscalendar._values.json import show

_Head: TypeAlias = tuple[str, Parameters, str, Callable[[str], Any]]
"""What the text before a colon says: name, parameters, type, and how to read the value."""


def read(data: bytes | str, report: Report, limits: Limits) -> "Parsed":
    """Read a stream of calendars. Raises `Error` if the text holds none."""
    diagnosis.refuse_other_formats(data)
    return _Reader(Source(data, report, limits), limits).read()


class Parsed:
    """The calendars in a text, and where their parts came from."""

    def __init__(
        self, calendars: list[Component], source: Source, nodes: list[Any], split: list[Any]
    ) -> None:
        self.calendars = calendars
        """In normal form. No list or object in them is shared."""
        self._source = source
        self._nodes = nodes
        self._split = split

    def line_of(self, node: Component | Property) -> int | None:
        """The line on which this very component or property begins."""
        index = self._indexes.get(id(node))
        return None if index is None else self._source.number(index)

    @functools.cached_property
    def _indexes(self) -> dict[int, int]:
        indexes = dict(zip(map(id, self._nodes), range(len(self._nodes)), strict=True))
        return indexes | {id(node): index for index, node in self._split}


class _Reader:
    """Calendars repeat themselves, so a line or head that needed no repair is read only once."""

    def __init__(self, source: Source, limits: Limits) -> None:
        self._source = source
        self._tree = Tree(source, limits)
        self._lines = source.lines()
        self._nodes: list[Any] = []
        """For each line so far: its property, the component that it begins, or `None`."""
        self._split: list[tuple[int, Property]] = []
        """The further properties of lines that gave several."""
        self._placed = 0
        """How many nodes are dealt with. The rest are properties of the innermost component."""
        self._heads: dict[str, _Head] = {}
        self._delimiters: dict[str, tuple[str, str]] = {}
        self._outside: list[int] = []

    def read(self) -> Parsed:
        seen: dict[str, tuple[str, Parameters, str, Any]] = {}
        heads, delimiters, add = self._heads, self._delimiters, self._nodes.append
        for line in self._lines:
            if line in seen:
                name, parameters, kind, value = seen[line]
            elif line in delimiters:
                self._delimit(line)
                continue
            else:
                head, colon, text = line.partition(":")
                if not colon or head not in heads:
                    self._read_in_full(line)
                    continue
                name, parameters, kind, read_value = heads[head]
                try:
                    value = read_value(text)
                except ValueError:
                    self._read_in_full(line)
                    continue
                seen[line] = name, parameters, kind, value
            add([name, parameters.copy(), kind, value])
        return self._finish()

    def _read_in_full(self, line: str) -> None:
        repairs: list[str] = []
        parts = split_line(line, repairs)
        if parts is None:
            self._keep_invalid(line, "is not a property")
            return
        name, parameters, text = parts
        if name in DELIMITERS:
            if is_name(text.strip()) and not parameters:
                self._delimiters[line] = name, text.strip().lower()
                self._delimit(line)
            else:
                self._keep_invalid(line, "names no component")
            return
        encoded = "encoding" in parameters
        first, *rest = read_property(name, parameters, text, repairs)
        index = len(self._nodes)
        self._nodes.append(first)
        if not self._tree.open:
            return
        for message in repairs:
            self._source.report(index, f"{name.upper()}: {message}")
        if rest:
            self._place()
            self._tree.open[-1][1] += rest
            self._split += [(index, prop) for prop in rest]
        elif not repairs and not encoded:
            self._remember(line[: -len(text) - 1], first)

    def _remember(self, head: str, prop: Property) -> None:
        name, parameters, kind = prop[:3]
        syntax = syntax_of(name, kind)
        # Only what holds no list can be repeated by a shallow copy.
        flat = syntax.shape not in (list, dict) and list not in map(type, parameters.values())
        if flat and not is_list(name, kind):
            self._heads[head] = name, parameters.copy(), kind, syntax.read

    def _delimit(self, line: str) -> None:
        delimiter, name = self._delimiters[line]
        index = self._place()
        node = None
        if delimiter == "begin":
            node = self._tree.begin(name, index)
            fits = node is not None
        else:
            fits = self._tree.end(name, index, last=index + 1 == len(self._lines))
        if fits:
            self._nodes.append(node)
            self._placed += 1
        else:
            self._keep_invalid(line, "ends no component")

    def _keep_invalid(self, line: str, fault: str) -> None:
        if not line.strip():
            self._place()
            self._nodes.append(None)
            self._placed += 1
            return
        if self._tree.open:
            message = f"{show(line)} {fault}; keeping it as X-INVALID-LINE"
            self._source.report(len(self._nodes), message)
        self._nodes.append(invalid_line(line))

    def _place(self) -> int:
        """Give the latest properties to their component. Returns the index of the next line."""
        start, end = self._placed, len(self._nodes)
        if self._tree.open:
            self._tree.open[-1][1] += self._nodes[start:]
        elif start < end:
            self._outside.append(start)
        self._placed = end
        return end

    def _finish(self) -> Parsed:
        last = self._place() - 1
        if not self._tree.calendars:
            raise diagnosis.no_calendar(self._lines)
        for index in self._outside:
            message = f"ignoring text outside the calendar, from {show(self._lines[index])}"
            self._source.report(index, message)
        self._tree.finish(last)
        return Parsed(self._tree.calendars, self._source, self._nodes, self._split)
