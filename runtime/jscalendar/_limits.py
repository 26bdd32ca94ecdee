"""Bounds on the memory and time that data from strangers may take (RFC 8984, section 7)."""

import attrs


@attrs.frozen(kw_only=True)
class Limits:
    """Bounds on input and work. Going past one raises `LimitError`."""

    max_size: int = 256 * 1024 * 1024
    """The most bytes (or characters) in one input."""

    max_depth: int = 64
    """The deepest nesting of JSON arrays and objects, or of iCalendar components."""

    max_steps: int = 1_000_000
    """The most candidate times, days or periods examined to find one occurrence."""


DEFAULT_LIMITS = Limits()
