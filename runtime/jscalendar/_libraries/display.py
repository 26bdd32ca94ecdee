"""A group as a console, a debugger or a notebook shows it: in a few lines, whatever its size."""

from collections import Counter
from datetime import datetime
from typing import Any

from jscalendar import _html
from jscalendar._object import shown_fields
from jscalendar.model import Event, Group, Task

_LONGEST_VALUE = 100
_LONGEST_ENTRIES = 600


def group_repr(group: Group) -> str:
    """That of any object, but with a summary in place of a long value."""
    shown = [f"{name}={_short(name, value)}" for name, value in shown_fields(group)]
    return f"{type(group).__name__}({', '.join(shown)})"


def _short(name: str, value: Any) -> str:
    most = _LONGEST_ENTRIES if name == "entries" else _LONGEST_VALUE
    if not isinstance(value, str | list | set | dict):
        return repr(value)
    if isinstance(value, str):
        return repr(value if len(value) <= most else value[:most] + "...")
    if len(value) <= _html.MOST_ROWS and len(text := repr(value)) <= most:
        return text
    return f"<{_counts_by_kind(value) if name == 'entries' else _counted(len(value), 'item')}>"


def _counts_by_kind(entries: Any) -> str:
    counts = Counter(map(_kind, entries))
    return ", ".join(_counted(counts[kind], kind) for kind in sorted(counts)) or "empty"


def _kind(entry: object) -> str:
    return "event" if isinstance(entry, Event) else "task" if isinstance(entry, Task) else "other"


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def group_html(group: Group) -> str:
    """A table of the first entries."""
    entries = group.entries or []
    caption = _counts_by_kind(entries)
    if len(entries) > _html.MOST_ROWS:
        caption += f"; the first {_html.MOST_ROWS}"
    if group.title:
        caption = f"{str(group.title)[:_LONGEST_VALUE]}: {caption}"
    headings = ("Type", "Title", "Start", "Duration or due", "Time zone", "Repeats")
    return _html.table(caption, headings, map(_cells, entries[: _html.MOST_ROWS]))


def _cells(entry: object) -> tuple[object, ...]:
    if not isinstance(entry, Event | Task):
        return getattr(entry, "type", type(entry).__name__), *[None] * 5
    end = entry.duration if isinstance(entry, Event) else _time(entry.due, entry)
    repeats = ", ".join(str(getattr(rule, "frequency", "")) for rule in entry.recurrence_rules)
    if not repeats and entry.recurrence_overrides:
        repeats = "on dates"
    start = _time(entry.start, entry)
    return _kind(entry).title(), entry.title, start, end, entry.time_zone, repeats


def _time(time: datetime | None, item: Event | Task) -> str | None:
    if not time:
        return None
    return time.date().isoformat() if item.show_without_time else time.isoformat(" ", "minutes")
