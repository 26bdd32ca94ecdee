"""iCalendar text to jCal: lenient, and telling of each repair."""

import contextlib
import functools
import itertools
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import attrs

from jscalendar._errors import Problem, Report
from jscalendar._json.values import show
from jscalendar._limits import Limits
from jscalendar._syntax.ical import diagnosis, prose, registry
from jscalendar._syntax.ical.lines import ContentLines
from jscalendar._syntax.ical.parameters import split_line
from jscalendar._syntax.ical.properties import read_property
from jscalendar._syntax.ical.tree import Tree
from jscalendar._syntax.ical.values import is_list, read_text, syntax_of

_Head: TypeAlias = tuple[str, registry.Parameters, str, Callable[[str], Any], bool]
"""What precedes a colon: name, parameters, type, how to read the value, and if that may recur."""

_INVALID_LINE = "x-invalid-line"
_MOST_SEARCHES = 3
_MOST_KNOWN = 600
_READ_AHEAD = 200
_SELDOM_REPEATED = frozenset({"uid", "dtstart", "dtend", "created", "last-modified"})
_CAPITAL_NAME = re.compile(r"([A-Z][A-Z0-9-]*+)[;:]([ \t/]?)")
_JOINED_CALENDARS = re.compile(r"END:VCALENDAR[\s\ufeff]*+BEGIN:VCALENDAR", re.IGNORECASE)


@attrs.define(slots=False)
class Calendars:
    """The calendars in a text, and where their parts came from."""

    calendars: list[registry.Component]
    """In normal form. No list or object in them is shared."""

    _text: ContentLines
    _nodes: list[Any]
    _further: dict[int, list[registry.Property]]
    _first: int = 0
    """The index of the line that gave the first of the nodes."""

    _searches: int = 0

    def line_of(self, node: registry.Component | registry.Property) -> int | None:
        """The line on which this very component or property begins."""
        # jCal has no place for a line. Each node is a list of its own that lives as long as this
        # object, so unlike a string or a number it has one identity for one place.
        index = self._index_of(id(node))
        return None if index is None else self._text.number(self._first + index)

    def _index_of(self, identity: int) -> int | None:
        # Most files have a fault or two at most, for which a search costs less than a table.
        self._searches += 1
        if self._searches <= _MOST_SEARCHES:
            with contextlib.suppress(ValueError):
                return operator.indexOf(map(id, self._nodes), identity)
        return self._indexes.get(identity)

    @functools.cached_property
    def _indexes(self) -> dict[int, int]:
        indexes = dict(zip(map(id, self._nodes), range(len(self._nodes)), strict=True))
        for n in range(len(self._nodes)) if self._further else ():
            indexes.update((id(prop), n) for prop in self._further.get(self._first + n, ()))
        return indexes


class KnownLines:
    """Calendars repeat themselves, so a line or head that needed no repair is read only once."""

    def __init__(self) -> None:
        self.lines: dict[str, registry.Property] = {}
        self.heads: dict[str, _Head] = {}
        self.delimiters: dict[str, tuple[str, str]] = {}

    def trim(self) -> None:
        for known in self.lines, self.heads:
            if len(known) > _MOST_KNOWN:
                known.clear()


def read(
    data: bytes | str, report: Report, limits: Limits, encoding: str | None = None
) -> Calendars:
    """Read a stream of calendars. Raises `Error` if the text holds none."""
    diagnosis.refuse_containers(data)
    text = ContentLines(data, limits, encoding)
    parsed = read_lines(text, limits, KnownLines())
    report_in_order(text.problems, report)
    return parsed


def read_lines(text: ContentLines, limits: Limits, known: KnownLines) -> Calendars:
    """As `read`, but the problems stay in `text`. Several parts of a file can share `known`."""
    known.trim()
    return _Reader(text, limits, read_property, known).read()


def read_unparsed(
    data: bytes | str, limits: Limits, encoding: str | None, respell: Callable[[bytes], bytes]
) -> tuple[Calendars, ContentLines]:
    """As `read`, for another syntax of values: each is left as a text of the type "unknown"."""
    diagnosis.refuse_containers(data)
    text = ContentLines(data, limits, encoding, respell)
    return _Reader(text, limits, _unparsed, KnownLines()).read(), text


def _unparsed(name: str, given: registry.Parameters, text: str, *_: Any) -> list[registry.Property]:
    return [[name, given, "unknown", text]]


def report_in_order(problems: list[Problem], report: Report) -> None:
    """This comes last, as the repairs of a file that is no calendar would hide the cause."""
    for problem in sorted(problems, key=lambda problem: problem.line or 0):
        report(problem)


def _is_plainly_property(line: str) -> bool:
    """Tells a property outside any calendar from prose and from the headers of a message."""
    match = _CAPITAL_NAME.match(line)
    return bool(match and (not match[2] or registry.default_type(match[1].lower()) != "unknown"))


class _Reader:
    def __init__(
        self,
        text: ContentLines,
        limits: Limits,
        read_line: Callable[..., list[registry.Property]],
        known: KnownLines,
    ) -> None:
        self._text = text
        self._read_line = read_line
        self._tree = Tree(text, limits)
        self._lines = text.unfolded()
        self._nodes: list[Any] = []
        """For each line so far: its property, the component that it begins, or `None`."""
        self._further: dict[int, list[registry.Property]] = {}
        """The other properties of the lines that gave several."""
        self._placed = 0
        """How many nodes are dealt with. The rest are properties of the innermost component."""
        self._seen, self._heads, self._delimiters = known.lines, known.heads, known.delimiters
        self._outside: list[tuple[int, list[registry.Property]]] = []
        """Properties outside any calendar, each with the position of the calendar nearest to it."""
        self._continued: dict[int, list[str]] = {}
        """By the index of a text: the lines that belong to it, though they are not folded."""
        self._text_before: dict[int, int] = {}
        """For each of those lines, the index of its text."""

    def read(self) -> Calendars:
        self._read(self._lines, shares=False)
        return self._finish()

    def _read(self, lines: list[str], shares: bool) -> None:
        """Read the next lines. If it `shares`, known properties and parameters are not copied."""
        seen, heads, nodes = self._seen, self._heads, self._nodes
        for line in lines:
            if line in seen:
                prop = seen[line]
            else:
                head, colon, text = line.partition(":")
                if not colon or head not in heads:
                    if line in self._delimiters:
                        self._delimit(line)
                    else:
                        self._read_in_full(line)
                    continue
                name, parameters, kind, read_value, recurs = heads[head]
                try:
                    prop = [name, parameters, kind, read_value(text)]
                except ValueError:
                    self._read_in_full(line)
                    continue
                if recurs:
                    seen[line] = prop
            nodes.append(prop if shares else [prop[0], prop[1].copy(), prop[2], prop[3]])

    def _read_in_full(self, line: str) -> None:
        repairs: list[str] = []
        parts = split_line(line, repairs)
        is_prose = not prose.is_broken_property(line) if parts is None else prose.is_prose(line)
        if is_prose and self._continue_text(line, has_colon=parts is not None):
            return
        if parts is None:
            self._read_invalid(line, "is not a property")
            return
        name, parameters, text = parts
        if name in registry.DELIMITERS:
            if registry.is_name(text.strip()) and not parameters:
                self._delimiters[line] = name, text.strip().lower()
                self._delimit(line)
            else:
                self._read_invalid(line, "names no component")
            return
        encoded = "encoding" in parameters or "charset" in parameters
        first, *further = self._read_line(name, parameters, text, repairs, self._text.decoder)
        index = len(self._nodes)
        self._nodes.append(first)
        if self._tree.open or _is_plainly_property(line):
            for message in repairs:
                self._text.report(index, f"{name.upper()}: {message}")
        if further:
            self._further[index] = further
            if self._tree.open:
                self._place()
                self._tree.open[-1][1] += further
        elif not (repairs or encoded or is_prose):
            self._remember(line, text, first)

    def _continue_text(self, line: str, *, has_colon: bool) -> bool:
        """Add a line to the text before it, if there is one."""
        index = len(self._nodes)
        start = self._text_before.get(index - 1, index - 1)
        # The last line of a text may have been cut.
        if not self._tree.open or index + 1 == len(self._lines) or not line.strip():
            return False
        prop = self._nodes[start]
        if not prop or len(prop) != 4 or prop[2] not in ("text", "unknown"):
            return False
        # Where names are not in capitals, they do not stand out from prose.
        names = prose.LONG_TEXTS if has_colon else prose.TEXTS
        if prop[0] not in names or (has_colon and not self._lines[start][:4].isupper()):
            return False
        # A writer that escapes line breaks on both sides did not mean one here.
        if start == index - 1 and "\\n" in line and "\\n" in self._lines[start]:
            return False
        if start >= self._placed:  # It will grow, so it cannot be shared.
            self._nodes[start] = prop.copy()
        self._place()
        self._nodes.append(None)
        self._placed, self._text_before[index] = index + 1, start
        self._continued.setdefault(start, []).extend([self._text.break_before(index), line])
        self._text.report(index, f"{show(line)} is not folded; adding it to {prop[0].upper()}")
        return True

    def _remember(self, line: str, text: str, prop: registry.Property) -> None:
        name, parameters, kind, value, *others = prop
        # Only what holds no list can be repeated by a shallow copy.
        if others or isinstance(value, list | dict) or list in map(type, parameters.values()):
            return
        parameters = parameters.copy()
        self._seen[line] = [name, parameters, kind, value]
        if not is_list(name, kind):
            read_value, recurs = syntax_of(name, kind).read, name not in _SELDOM_REPEATED
            self._heads[line[: -len(text) - 1]] = name, parameters, kind, read_value, recurs

    def _delimit(self, line: str) -> None:
        delimiter, name = self._delimiters[line]
        index = len(self._nodes)
        if index > self._placed:
            self._place()
        if delimiter == "begin":
            self._nodes.append(self._tree.begin(name, index))
        elif self._tree.end(name, index, index + 1 == len(self._lines)):
            self._nodes.append(None)
        else:
            self._read_invalid(line, "ends no component")
            return
        self._placed = index + 1

    def _read_invalid(self, line: str, fault: str) -> None:
        index, node = self._place(), None
        if _JOINED_CALENDARS.fullmatch(line):
            self._text.report(index, "a line break is missing between two calendars")
            self._tree.end("vcalendar", index, last=False)
            node = self._tree.begin("vcalendar", index)
        elif not self._tree.open and line.upper().endswith("BEGIN:VCALENDAR"):
            self._text.report(index, f"ignoring the text before BEGIN in {show(line)}")
            node = self._tree.begin("vcalendar", index)
        elif line.strip():
            if self._tree.open:
                message = f"{show(line)} {fault}; keeping it as {_INVALID_LINE.upper()}"
                self._text.report(index, message)
            self._nodes.append([_INVALID_LINE, {}, "text", line])
            return
        self._nodes.append(node)
        self._placed = index + 1

    def _place(self) -> int:
        """Give the latest properties to their component. Returns the index of the next line."""
        start, end = self._placed, len(self._nodes)
        if opened := self._tree.open:
            opened[-1][1] += self._nodes[start:]
        else:
            self._place_outside(start, end)
        self._placed = end
        return end

    def _place_outside(self, start: int, end: int) -> None:
        for index in range(start, end):
            line, prop = self._lines[index], self._nodes[index]
            if prop[0] != _INVALID_LINE and _is_plainly_property(line):
                nearest = max(len(self._tree.calendars) - 1, 0)
                self._outside.append((nearest, [prop, *self._further.get(index, ())]))
                message = f"{prop[0].upper()} lies outside a VCALENDAR; adding it to one"
                self._text.report(index, message)
            else:
                self._text.report(index, f"ignoring {show(line)}, which lies outside a VCALENDAR")

    def _finish(self) -> Calendars:
        if not self._tree.is_calendar:
            raise diagnosis.no_calendar(self._lines)
        self._tree.finish(self._place() - 1)
        self._join_continued()
        for nearest, properties in self._outside:
            self._tree.calendars[nearest][1] += properties
        return Calendars(self._tree.calendars, self._text, self._nodes, self._further)

    def _join_continued(self) -> None:
        for index, pieces in self._continued.items():
            prop, more = self._nodes[index], "".join(pieces)
            prop[3] += read_text(more) if prop[2] == "text" else more.replace("\n", "\\n")
        self._continued.clear()


class ItemReader(_Reader):
    """Reads a VCALENDAR that has only components, whose first and last lines are known to be sound.

    It holds a few of them at a time, which leaves little for the cycle collector to go through.
    They share their properties and parameters, so nobody may change those.
    """

    def __init__(self, text: ContentLines, limits: Limits, known: KnownLines) -> None:
        known.trim()
        super().__init__(text, limits, read_property, known)
        self._first = self._stop = 0
        self._latest: Calendars | None = None

    def __iter__(self) -> Iterator[registry.Component]:
        nodes = self._nodes
        nodes.append(self._tree.begin("vcalendar", 0))
        while (start := len(nodes)) < len(self._lines) - 1:
            # One step for several is quicker than all steps for one: its code stays in the cache.
            starts = self._read_items(min(start + _READ_AHEAD, len(self._lines) - 1))
            for self._first, self._stop in itertools.pairwise([*starts, len(nodes)]):
                self._latest = None
                yield nodes[self._first]
            nodes[start:] = [None] * (len(nodes) - start)
            self._tree.calendars[0][2].clear()

    def _read_items(self, stop: int) -> list[int]:
        """Read the components that begin before a line. Gives the index of each."""
        lines, nodes, tree, starts = self._lines, self._nodes, self._tree, []
        while (start := len(nodes)) < stop:
            name = lines[start].removeprefix("BEGIN:")
            inner = lines[start + 1 : lines.index(f"END:{name}", start)]
            name, self._placed = name.lower(), start + 1
            nodes.append(tree.begin(name, start))
            # Within a component, `line_of` has to tell equal lines apart.
            self._read(inner, len(set(inner)) == len(inner))
            tree.end(name, self._place(), False)
            nodes.append(None)
            starts.append(start)
        self._join_continued()
        return starts

    def line_of(self, node: registry.Component | registry.Property) -> int | None:
        """The line on which the latest component, or a part of it, begins."""
        if self._latest is None:
            nodes = self._nodes[self._first : self._stop]
            self._latest = Calendars([], self._text, nodes, self._further, self._first)
        return self._latest.line_of(node)
