"""Bounds on the memory and time that data from strangers may take (RFC 8984, section 7)."""

import contextlib
import functools
import gc
import itertools
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Set, ValuesView
from contextvars import ContextVar, copy_context
from typing import Any, ParamSpec, TypeVar

import attrs

from jscalendar._errors import LimitError

_P = ParamSpec("_P")
_T = TypeVar("_T")


@attrs.frozen(kw_only=True)
class Limits:
    """Bounds on input and work. Going past one raises `LimitError`.

    Args:
        max_size: The most bytes (or characters) in one input.
        max_depth: The deepest nesting.
        max_steps: The most work on one search. Above its default, it also raises the budget of
            a whole call.

    Example:
        >>> try:
        ...     jsc.load("team.ics", limits=jsc.Limits(max_size=100))
        ... except jsc.LimitError as error:
        ...     print(error.message)
        the input is larger than 100 bytes (Limits.max_size)
    """

    max_size: int = 256 * 1024 * 1024
    """The most bytes (or characters) in one input."""

    max_depth: int = 64
    """The deepest nesting of JSON arrays and objects, or of iCalendar components."""

    max_steps: int = 1_000_000
    """The most candidate times, days or periods examined to find one occurrence.

    A whole call has a budget too: this many steps, or the default if that is more, and further
    steps for its input and for each result of a query.
    """


DEFAULT_LIMITS = Limits()


class StepCounter:
    """Counts the steps of work that can outgrow its input, and ends it after `max_steps`.

    Make one where the work begins, and hand it to all that does a part of it. `refusal` is the
    message of the `LimitError`, with `{}` where the limit goes. Each step also costs `price`
    steps of the budget of the whole call.
    """

    __slots__ = ("_price", "_refusal", "left", "limits")

    def __init__(self, limits: Limits, refusal: str, price: int = 0) -> None:
        self._price = price
        self.limits = limits
        self.left = limits.max_steps
        self._refusal = refusal

    def spend(self, steps: int = 1, pointer: str = "") -> None:
        """Count some steps. If they are too many, the error names the place `pointer`."""
        self.left -= steps
        if self.left < 0:
            raise LimitError(self._refusal.format(self.limits.max_steps), pointer)
        if self._price:
            charge(steps * self._price, pointer)

    def refill(self) -> None:
        """Start over. A lazy search does so at each result, so that it can go on without end."""
        self.left = self.limits.max_steps


STEPS_PER_BYTE = 2
STEPS_PER_LATER_BYTE = 8
"""For input beyond `SMALL_SIZE`, which takes long enough to read that there is no need to skimp."""
SMALL_SIZE = 500_000
STEPS_PER_RESULT = 200
_BYTES_PER_VALUE = 6
_OVER_BUDGET = (
    "this takes far more work than its size warrants, over {:,} steps; "
    "ask for less at once, or raise Limits.max_steps"
)


class Overspent(Exception):  # It is no error about one part of the data.
    """The budget of a call is used up. Where the call began, this becomes a `LimitError`.

    It is no `Error`, so that it passes the code that reports a faulty part and goes on.
    """

    def __init__(self, pointer: str) -> None:
        self.pointer = pointer
        """Where the work stopped, if that is known."""


class Budget(StepCounter):
    """The steps of one call, or of one lazy query. See `charge`.

    Measuring the input takes time too, so that is done only as far as its steps are needed.
    """

    __slots__ = ("_size", "granted", "sizes")

    def __init__(self, limits: Limits, given: object) -> None:
        super().__init__(limits, _OVER_BUDGET)
        # A program that keeps each search short has not asked for small calendars.
        self.granted = self.left = max(limits.max_steps, DEFAULT_LIMITS.max_steps)
        self._size, self.sizes = 0, _sizes_in(given)

    def earn(self, size: int) -> None:
        """Add the steps for so many more bytes of input."""
        early = min(size, max(SMALL_SIZE - self._size, 0))
        steps = early * STEPS_PER_BYTE + (size - early) * STEPS_PER_LATER_BYTE
        self._size += size
        self.granted += steps
        self.left += steps

    def spend(self, steps: int = 1, pointer: str = "") -> None:
        self.left -= steps
        while self.left < 0:
            if (size := next(self.sizes, None)) is None:
                raise Overspent(pointer)
            self.earn(size)

    def refusal(self, cause: Overspent) -> LimitError:
        return LimitError(self._refusal.format(self.granted), cause.pointer)


_budget: ContextVar[Budget | None] = ContextVar("jscalendar.budget", default=None)


def charge(steps: int, pointer: str = "") -> None:
    """Count work against the budget of the running call, at about 0.4 microseconds a step.

    This is for work that can be repeated more often than the input has parts. The budget is not
    handed down as an argument, since `datetime` calls a custom zone without any.
    """
    if budget := _budget.get():
        budget.spend(steps, pointer)


def earn(size: int) -> None:
    """Add to the budget for input that was no argument of the call, such as what was unpacked."""
    if budget := _budget.get():
        budget.earn(size)


def earn_for(given: object) -> None:
    """As `earn`, for objects that came out of an iterator, where nothing could measure them."""
    if budget := _budget.get():
        budget.sizes = itertools.chain(budget.sizes, _sizes_in(given))


@contextlib.contextmanager
def refunded() -> Iterator[None]:
    """For a pass that a call makes a fixed number of times: each may use all that is left."""
    budget = _budget.get()
    spent = budget.granted - budget.left if budget else 0
    yield
    if budget:
        budget.left = budget.granted - spent


def bounded(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Give each call of a public function a budget, by its `limits` and its other arguments."""

    @functools.wraps(function)
    def call(*args: _P.args, **options: _P.kwargs) -> _T:
        if _is_part_of_a_call(1):
            return function(*args, **options)
        limits: Any = options.get("limits", DEFAULT_LIMITS)
        return within(Budget(limits, (args, options)), lambda: function(*args, **options))

    return call


def within(budget: Budget, work: Callable[[], _T]) -> _T:
    """Do some work on a budget."""
    token = _budget.set(budget)
    try:
        return work()
    except Overspent as cause:
        raise budget.refusal(cause) from None
    finally:
        _budget.reset(token)


def lazily(query: Callable[[], Iterable[_T]], limits: Limits, given: object) -> Iterator[_T]:
    """The results of a public query, on a budget of its own to which each of them adds."""
    if _is_part_of_a_call(2):
        return iter(query())
    budget = Budget(limits, given)
    return _paid_for(iter(within(budget, query)), budget)


def _paid_for(results: Iterator[_T], budget: Budget) -> Iterator[_T]:
    # Between two results, the caller may run other queries, or go on in another thread.
    context = copy_context()
    context.run(_budget.set, budget)
    try:
        for result in map(context.run, itertools.repeat(results.__next__)):
            budget.granted += STEPS_PER_RESULT
            budget.left += STEPS_PER_RESULT
            yield result
    except Overspent as cause:
        raise budget.refusal(cause) from None


def _is_part_of_a_call(depth: int) -> bool:
    """Whether the library calls one of its own public functions, `depth` frames above the caller.

    A call from the user's callback or generator has its own budget, and its own `LimitError`.
    """
    if _budget.get() is None:
        return False
    return str(sys._getframe(depth + 1).f_globals.get("__name__")).startswith("jscalendar.")


def _sizes_in(value: object) -> Iterator[int]:
    """For each part of some arguments, about the bytes that it would take in a file."""
    waiting = [value]
    while waiting:
        part = waiting.pop()
        if type(part) in (str, bytes, bytearray):
            yield len(part)  # type: ignore[arg-type]
        elif isinstance(part, dict):
            waiting += [*part, *part.values()]
            yield _BYTES_PER_VALUE * len(part)
        elif isinstance(part, list | tuple | Set | ValuesView | deque):
            waiting += part
            yield _BYTES_PER_VALUE * len(part)
        elif attrs.has(type(part)):
            # Reading its fields would create those that are still empty.
            waiting += gc.get_referents(part)
            yield 4 * _BYTES_PER_VALUE
