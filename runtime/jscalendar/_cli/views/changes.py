"""What was added, removed and changed between two calendars, by title."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import TypeAlias

import jscalendar as jsc
from jscalendar._cli.streams import harmless
from jscalendar._cli.views.listing import describe_rules
from jscalendar._json.pointer import split_key
from jscalendar._json.values import show

_Item: TypeAlias = jsc.Event | jsc.Task
_Key: TypeAlias = tuple[str, datetime | None, int]

# A feed writes these anew each time that it is fetched.
_BOOKKEEPING = frozenset({"updated", "prodId", "sequence", "created"})
_SHOWN_IN_FULL = frozenset({"title", "start", "due", "duration", "timeZone", "status", "progress"})


def summarise(old: jsc.Document, new: jsc.Document, limits: jsc.Limits) -> Iterator[str]:
    """A line for each event or task that differs, and one with their numbers."""
    before, after = _by_identity(old), _by_identity(new)
    changed = {
        key: ", ".join(_changes(before[key], item, limits))
        for key, item in after.items()
        if key in before
    }
    lines = {
        "added": [_label(item) for key, item in after.items() if key not in before],
        "removed": [_label(item) for key, item in before.items() if key not in after],
        "changed": [f"{_label(after[key])}: {what}" for key, what in changed.items() if what],
    }
    for word, found in lines.items():
        yield from (harmless(f"{word:8} {line}") for line in found)
    counts = [f"{len(found)} {word}" for word, found in lines.items() if found]
    yield ", ".join(counts) or "No event or task differs"


def _by_identity(calendar: jsc.Document) -> dict[_Key, _Item]:
    entries = calendar.entries if isinstance(calendar, jsc.Group) else [calendar]
    result: dict[_Key, _Item] = {}
    repeats: Counter[tuple[str, datetime | None]] = Counter()
    for item in entries:
        if isinstance(item, _Item):
            repeats[key := (item.uid, item.recurrence_id)] += 1
            result[(*key, repeats[key])] = item
    return result


def _label(item: _Item) -> str:
    when = item.start or (item.due if isinstance(item, jsc.Task) else None)
    return (item.title or "(no title)") + (f" ({when.date()})" if when else "")


def _changes(old: _Item, new: _Item, limits: jsc.Limits) -> Iterator[str]:
    if old == new:
        return
    before, after = jsc.to_dict(old), jsc.to_dict(new)
    paths = [split_key(key) for key in jsc.diff(before, after, limits=limits)]
    names = [path[0] for path in paths if not _is_bookkeeping(path)]
    for name in dict.fromkeys(names):
        if name == "recurrenceRules":
            yield f"repeats {describe_rules(new) or 'never'} (was {describe_rules(old) or 'never'})"
        elif name in _SHOWN_IN_FULL and name in before and name in after:
            yield f"{name} {show(before[name])} -> {show(after[name])}"
        else:
            yield "single occurrences" if name == "recurrenceOverrides" else name


def _is_bookkeeping(path: list[str]) -> bool:
    own = path[2:] if path[0] == "recurrenceOverrides" else path
    return bool(own) and own[0] in _BOOKKEEPING
