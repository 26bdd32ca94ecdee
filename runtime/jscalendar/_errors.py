"""What goes wrong with data: the problems that are reported, and the errors that are raised."""

import inspect
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Literal, Self, TypeAlias

import attrs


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

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.problem = problem


Report: TypeAlias = Callable[[Problem], None]
"""Takes each problem as it is found. It may raise to end the work."""


def reporter(on_problem: Report | None, strict: bool) -> Report:
    """The `Report` that the two options of a public function ask for."""
    return _raise if strict else on_problem or _warn


def ignore(problem: Problem) -> None:
    """The `Report` for data whose problems were reported before."""


def _raise(problem: Problem) -> None:
    raise Error(problem.message, problem.pointer, problem.line)


def _warn(problem: Problem) -> None:
    # Blame the first caller outside this package, however deep the problem was found.
    package, frame, level = str(Path(__file__).parent), inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(ProblemWarning(problem), stacklevel=level)
