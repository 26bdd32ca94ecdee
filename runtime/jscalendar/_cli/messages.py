"""Problems and errors as lines for standard error."""

import contextlib
import re
import sys
from collections import Counter
from collections.abc import Iterator

import attrs
import click

from jscalendar._cli.streams import STANDARD, harmless
from jscalendar._errors import SHOWN_OF_A_KIND, Error, Problem, kind_of

_CREDENTIALS = re.compile(r"(?<=://)[^/?#]*@")


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


def shown(name: str) -> str:
    """What to call an input. An address loses its user and password."""
    return "<stdin>" if name == STANDARD else _CREDENTIALS.sub("", name)


def as_problem(fault: Problem | Error | OSError) -> Problem:
    if isinstance(fault, OSError):
        return Problem("", fault.strerror or str(fault), "error")
    if isinstance(fault, Error):
        return Problem(fault.pointer, fault.message, "error", fault.line)
    return fault


def describe(name: str, fault: Problem | Error | OSError) -> str:
    """One line: `file:line: message` or `file: pointer: message`."""
    name = getattr(fault, "filename", None) or shown(name)
    pointer, message, severity, line = attrs.astuple(as_problem(fault))
    parts = [
        f"{name}:{line}" if line else name,
        pointer,
        "warning" * (severity == "warning"),
        message,
    ]
    return harmless(": ".join(map(str, filter(None, parts))))


class Summary:
    """Takes the problems of one file, and keeps the first few of each kind."""

    def __init__(self, name: str, verbosity: int = 0) -> None:
        self.name = name
        self._verbosity = verbosity
        self._kinds: dict[str, list[Problem]] = {}
        self._counts: Counter[str] = Counter()

    def __call__(self, problem: Problem) -> None:
        kind = "" if self._verbosity > 0 else kind_of(problem)
        first = self._kinds.setdefault(kind, [])
        self._counts[kind] += 1
        if self._verbosity > 0 or len(first) < SHOWN_OF_A_KIND:
            first.append(problem)

    def lines(self) -> list[str]:
        result = []
        for kind, first in self._kinds.items() if self._verbosity >= 0 else ():
            result += [describe(self.name, problem) for problem in first]
            if more := self._counts[kind] - len(first):
                result[-1] += f" (and {more} more like it; --verbose lists them)"
        return result


@contextlib.contextmanager
def reporting(name: str, verbosity: int = 0) -> Iterator[Summary]:
    """Print the problems of the work on a file. An error is printed alone, and ends the command."""
    summary = Summary(name, verbosity)
    try:
        yield summary
    except BrokenPipeError:
        raise
    except (Error, OSError) as error:
        say(describe(name, error))
        raise click.exceptions.Exit(1) from None
    say(*summary.lines())
