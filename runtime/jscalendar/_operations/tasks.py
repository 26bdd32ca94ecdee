"""Completing a task, or one occurrence of it (RFC 8984, 5.2.4 to 5.2.6)."""

from datetime import date, datetime, time
from itertools import islice

from jscalendar import _fields as fields
from jscalendar._codec import revision_of, unstructure
from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._operations.editing import revise
from jscalendar._operations.occurrences import change_occurrence
from jscalendar._series.overrides import excludes
from jscalendar._timeline.items import anchor_of, recurrence_of, recurs
from jscalendar._timeline.occurrence import Occurrence
from jscalendar._values.times import format_utc
from jscalendar.model import Progress, Task

_FINISHED = (Progress.COMPLETED, Progress.FAILED, Progress.CANCELLED)


@bounded
def complete(
    task: Task,
    occurrence: Occurrence | date | None = None,
    at: datetime | None = None,
    *,
    limits: Limits = DEFAULT_LIMITS,
) -> Task:
    """A copy of `task` in which one occurrence is completed, or the whole task.

    What is completed fires no alerts. Occurrences that have failed, were cancelled or were
    completed before stay as they are when the whole task is completed.

    Args:
        task: The task; for an occurrence, its series.
        occurrence: The occurrence, its recurrence id, or the date of that. The others stay open.
        at: The aware time at which it was done; now by default.
        limits: Bounds the work on the rules.

    Raises:
        Error: The task has no such occurrence, or several on the date, or `at` is naive.

    Example:
        >>> weekly = jsc.RecurrenceRule(frequency="weekly", count=2)
        >>> task = jsc.Task(due=datetime(2027, 3, 1, 18), recurrence_rules=[weekly])
        >>> task = jsc.complete(task, datetime(2027, 3, 1, 18))
        >>> [str(jsc.progress_of(occurrence.item)) for occurrence in jsc.Timeline(task)]
        ['completed', 'needs-action']
    """
    if not isinstance(task, Task):
        raise TypeError(f"expected a Task, not {type(task).__name__}")
    when = format_utc(fields.now() if at is None else fields.utc_time(at))
    done = {"progress": "completed", "progressUpdated": when, "percentComplete": 100}
    if isinstance(occurrence, date) and not isinstance(occurrence, datetime):
        occurrence = _id_on(task, occurrence, limits)
    if isinstance(occurrence, Occurrence) and occurrence.uid != task.uid:
        raise Error(f"the occurrence belongs to {show(occurrence.uid)}, not {show(task.uid)}")
    if occurrence is not None and not _is_all_of(task, occurrence):
        return change_occurrence(task, occurrence, done, limits=limits)
    value = unstructure(task)
    revise(value)
    for patch in value.get("recurrenceOverrides", {}).values():
        if not excludes(patch) and patch.get("progress") not in _FINISHED:
            for name in done:
                patch.pop(name, None)
    return revision_of(task, value | done)


def _id_on(task: Task, day: date, limits: Limits) -> datetime:
    """The recurrence id of the one occurrence that a task has on a day."""
    low, high = datetime.combine(day, time.min), datetime.combine(day, time.max)
    overrides, recurrence = task.recurrence_overrides, recurrence_of(task, limits)
    ruled = recurrence.between(low, high) if recurrence else ()
    found = {key for key, patch in overrides.items() if key.date() == day and not excludes(patch)}
    found.update(islice((each for each in ruled if each not in overrides), 2))
    if task.recurrence_id and (found or task.recurrence_id.date() == day):
        return task.recurrence_id
    if not found:
        raise Error(f"the task has no occurrence on {day}")
    if len(found) > 1:
        raise Error(f"the task has several occurrences on {day}; pass one, or its recurrence_id")
    return found.pop()


def _is_all_of(task: Task, occurrence: Occurrence | datetime) -> bool:
    """Whether a task does not recur, and this names its one occurrence."""
    if isinstance(occurrence, Occurrence):
        return not recurs(task) and occurrence.recurrence_id == task.recurrence_id
    return not recurs(task) and occurrence == (task.recurrence_id or anchor_of(task))
