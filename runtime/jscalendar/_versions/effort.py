"""A bound on work that can outgrow the input."""

from jscalendar._errors import LimitError
from jscalendar._limits import Limits


class Effort:
    """Counts the steps of one job against `max_steps`."""

    def __init__(self, job: str, limits: Limits) -> None:
        self.limits = limits
        self._job, self._left = job, limits.max_steps

    def spend(self, steps: int = 1) -> None:
        self._left -= steps
        if self._left < 0:
            most = self.limits.max_steps
            raise LimitError(f"{self._job} takes over {most} steps; raise max_steps to go on")
