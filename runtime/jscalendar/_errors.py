"""What goes wrong with data: the problems that are reported, and the errors that are raised."""

import contextlib
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any, Literal, Self, TypeAlias

import attrs

SHOWN_OF_A_KIND = 3
_MOST_WARNINGS = 10
_MOST_REMEMBERED = 256
_PARTICULARS = re.compile(r'"(?:[^"\\]|\\.)*"|[0-9]+')
_INSIDE = frozenset({"jscalendar", "attr", "cattrs", "contextlib", "functools", "heapq"})
_already_warned: dict[Any, Any] = {}


def _placed(message: str, pointer: str, line: int | None) -> str:
    if line is not None:
        return f"line {line}: {message}"
    return f"{pointer}: {message}" if pointer else message


@attrs.frozen
class Problem:
    """Something wrong with data: found by `validate`, or repaired by a reader or writer.

    Its `str` gives the place and then the message.

    Example:
        >>> problems = []
        >>> room = {"name": "Hall"}
        >>> event = jsc.to_dict(jsc.Event(start=datetime(2027, 1, 4))) | {"locations": {"a": room}}
        >>> event = jsc.from_dict(event, on_problem=problems.append)
        >>> print(problems[0])
        /locations/a: "@type" is missing; reading this as "Location"
    """

    pointer: str
    """The place in a JSON document, as a JSON Pointer. Empty for the whole, and for iCalendar."""

    message: str
    """What is wrong and, where that is known, what to do."""

    severity: Literal["error", "warning"] = "warning"
    """An error breaks a rule of the specification; a warning is a repair or a likely mistake."""

    line: int | None = None
    """The place in an iCalendar text, counted from 1."""

    def __str__(self) -> str:
        return _placed(self.message, self.pointer, self.line)


class Error(ValueError):
    """Data that cannot be used. Every error about data derives from this `ValueError`.

    Args:
        message: The cause, without the place.
        pointer: The place in a JSON document, as a JSON Pointer.
        line: The place in a text, counted from 1.

    Example:
        >>> try:
        ...     jsc.loads('{"@type": "Task", "uid": 7}')
        ... except jsc.Error as error:
        ...     error.pointer, error.message
        ('/uid', 'expected a string, not 7')
    """

    def __init__(self, message: str, pointer: str = "", line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        """The cause, without the place."""
        self.pointer = pointer
        """The place in a JSON document, as a JSON Pointer."""
        self.line = line
        """The place in a text, counted from 1."""

    def __str__(self) -> str:
        return _placed(self.message, self.pointer, self.line)

    def _under(self, pointer: str) -> Self:
        """This error, moved to below `pointer`."""
        self.pointer = pointer + self.pointer
        return self


class PatchError(Error):
    """A patch that RFC 8984, 1.4.9 forbids. Nothing of it was applied.

    Example:
        >>> jsc.apply_patch(jsc.Task(), {"locations/a/name": "Hall"})
        Traceback (most recent call last):
        jscalendar.PatchError: /locations~1a~1name: there is no "locations" to patch; ...
    """


class LimitError(Error):
    """Data that goes past one of the `Limits`.

    Example:
        >>> jsc.loads("[[[]]]", limits=jsc.Limits(max_depth=2))
        Traceback (most recent call last):
        jscalendar.LimitError: the JSON nests deeper than 2 levels (Limits.max_depth)
    """


class ProblemWarning(UserWarning):
    """How a `Problem` reaches a caller who passed neither `on_problem` nor `strict`.

    Args:
        problem: What was repaired. It is also the attribute `problem`.

    Example:
        >>> import warnings
        >>> text = '{"@type": "Task", "uid": "a", "uid": "b", "updated": "2027-01-04T09:00:00Z"}'
        >>> with warnings.catch_warnings(action="ignore", category=jsc.ProblemWarning):
        ...     jsc.loads(text).uid
        'b'
    """

    def __init__(self, problem: Problem, file: str = "") -> None:
        super().__init__(problem)
        self.problem = problem
        self.file = file
        """The name of the file that was read or written, if there was one."""

    def __str__(self) -> str:
        return f"{self.file}: {self.problem}" if self.file else str(self.problem)


Report: TypeAlias = Callable[[Problem], None]
"""Takes each problem as it is found. It may raise to end the work."""


def reporter(on_problem: Report | None, strict: bool) -> Report:
    """The `Report` that the two options of a public function ask for."""
    return _raise if strict else _Warner() if on_problem is None else on_problem


@contextlib.contextmanager
def reporting(on_problem: Report | None, strict: bool, file: str = "") -> Iterator[Report]:
    """As `reporter`, for work that ends: its last warning says how many problems it stands for."""
    warner = _Warner(file, has_end=True)
    yield _raise if strict else warner if on_problem is None else on_problem
    warner.summarise()


def ignore(problem: Problem) -> None:
    """The `Report` for data whose problems were reported before."""


def _raise(problem: Problem) -> None:
    raise Error(problem.message, problem.pointer, problem.line)


def kind_of(problem: Problem) -> str:
    """What problems of one kind have in common: their message, less its values and numbers."""
    return _PARTICULARS.sub("", problem.message)


class _Warner:
    """Makes warnings of the first problems of a call, and counts the others."""

    def __init__(self, file: str = "", *, has_end: bool = False) -> None:
        self._file = file
        self._has_end = has_end
        self._shown: list[str] = []
        self._first_hidden: Problem | None = None
        self._hidden = 0

    def __call__(self, problem: Problem) -> None:
        kind = kind_of(problem) if len(self._shown) < _MOST_WARNINGS else None
        if kind is not None and self._shown.count(kind) < SHOWN_OF_A_KIND:
            self._shown.append(kind)
            self._warn(problem)
            return
        self._hidden += 1
        self._first_hidden = self._first_hidden or problem
        if self._hidden == 1 and not self._has_end:  # A lazy query cannot know their number.
            self.summarise("perhaps more")

    def summarise(self, number: str = "") -> None:
        if first := self._first_hidden:
            more = f"and {number or f'{self._hidden - 1} more'}; on_problem= gets them all"
            is_alone = self._hidden == 1 and not number
            self._warn(
                first if is_alone else attrs.evolve(first, message=f"{first.message} ({more})")
            )

    def _warn(self, problem: Problem) -> None:
        # Blame the first caller outside this package, however deep the problem was found.
        frame = sys._getframe()
        while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0] in _INSIDE:
            frame = frame.f_back
        # The caller's own registry would keep every message that data has ever caused.
        if len(_already_warned) > _MOST_REMEMBERED:
            _already_warned.clear()
        warning, module = ProblemWarning(problem, self._file), frame.f_globals.get("__name__", "")
        place = frame.f_code.co_filename, frame.f_lineno
        warnings.warn_explicit(warning, ProblemWarning, *place, module, _already_warned)


def _warn(problem: Problem) -> None:
    """The `Report` that the pickled timelines of release 0.1 name."""
    _Warner()(problem)
