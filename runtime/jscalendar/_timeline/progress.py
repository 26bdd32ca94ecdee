"""How far a task has come (RFC 8984, 5.2.5)."""

from collections.abc import Iterable

from jscalendar._vendor_names import PROGRESS_RULE
from jscalendar.model import Event, Participant, Progress, Task


def progress_of(task: Task) -> Progress | str:
    """A task's `progress` or, if it has none, what follows from that of its participants.

    It is completed if all of theirs are, failed or in process if any is, and else needs action.
    In a task that was read from JSCalendar 2.0, only those who have a progress count.

    Args:
        task: The task, or the `item` of one of its occurrences.

    Example:
        >>> jsc.progress_of(jsc.Task(title="Water the plants")) == "needs-action"
        True
    """
    if task.progress is not None:
        return task.progress
    return joint_progress(task, task.participants.values())


def joint_progress(task: Event | Task, participants: Iterable[Participant]) -> Progress:
    each = {participant.progress for participant in participants}
    if PROGRESS_RULE in task.extra:
        each.discard(None)
    if each == {Progress.COMPLETED}:
        return Progress.COMPLETED
    if Progress.FAILED in each:
        return Progress.FAILED
    return Progress.IN_PROCESS if Progress.IN_PROCESS in each else Progress.NEEDS_ACTION
