"""Bounds on the memory and time that data from strangers may take (RFC 8984, section 7)."""

import attrs

from jscalendar._errors import LimitError


@attrs.frozen(kw_only=True)
class Limits:
    """Bounds on input and work. Going past one raises `LimitError`.

    Args:
        max_size: The most bytes (or characters) in one input.
        max_depth: The deepest nesting.
        max_steps: The most work on one search.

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
    """The most candidate times, days or periods examined to find one occurrence."""


DEFAULT_LIMITS = Limits()


class StepCounter:
    """Counts the steps of work that can outgrow its input, and ends it after `max_steps`.

    Make one where the work begins, and hand it to all that does a part of it. `refusal` is the
    message of the `LimitError`, with `{}` where the limit goes.
    """

    __slots__ = ("_refusal", "left", "limits")

    def __init__(self, limits: Limits, refusal: str) -> None:
        self.limits = limits
        self.left = limits.max_steps
        self._refusal = refusal

    def spend(self, steps: int = 1, pointer: str = "") -> None:
        """Count some steps. If they are too many, the error names the place `pointer`."""
        self.left -= steps
        if self.left < 0:
            raise LimitError(self._refusal.format(self.limits.max_steps), pointer)

    def refill(self) -> None:
        """Start over. A lazy search does so at each result, so that it can go on without end."""
        self.left = self.limits.max_steps
