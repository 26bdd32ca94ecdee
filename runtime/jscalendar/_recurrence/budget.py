"""The work that may still be spent on finding the next occurrence (RFC 8984, 7.1)."""

from jscalendar._errors import LimitError


class Budget:
    """Counts steps down. Whoever finds an occurrence sets `left` back to `steps`."""

    __slots__ = ("left", "steps")

    def __init__(self, steps: int) -> None:
        self.steps = self.left = steps

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise LimitError(
                f"the recurrence rules take more than {self.steps:,} steps to find one "
                "occurrence; simplify them, or raise Limits.max_steps"
            )
