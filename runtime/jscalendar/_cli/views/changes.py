"""What was added, removed and changed between two calendars, by title."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import Any, TypeAlias

import jscalendar as jsc
from jscalendar._cli.streams import harmless
from jscalendar._cli.views.listing import describe_rules
from jscalendar._json.values import JsonObject, same_json, show
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model._tables import DEFAULTS

_Item: TypeAlias = jsc.Event | jsc.Task
_Key: TypeAlias = tuple[str, datetime | None, int]

# A feed may write these anew each time that it is fetched, and merging drops some.
_BOOKKEEPING = frozenset(
    {"updated", "prodId", "sequence", "created", "method", SCHEDULING}
    | {"DTSTAMP", "LAST-MODIFIED", "SEQUENCE", "CREATED"}
)
_SHOWN_IN_FULL = frozenset({"title", "start", "due", "duration", "timeZone", "status", "progress"})


def summarise(old: jsc.Document, new: jsc.Document) -> Iterator[str]:
    """A line for each event or task that differs, and one with their numbers."""
    before, after = _by_identity(old), _by_identity(new)
    changed = {
        key: ", ".join(_changes(before[key], item)) for key, item in after.items() if key in before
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


def _changes(old: _Item, new: _Item) -> Iterator[str]:
    if old == new:
        return
    before, after = _content(old), _content(new)
    for name in {**after, **before}:
        if same_json(before.get(name), after.get(name)):
            continue
        if name == "recurrenceRules":
            yield f"repeats {describe_rules(new) or 'never'} (was {describe_rules(old) or 'never'})"
        elif name in _SHOWN_IN_FULL and name in before and name in after:
            yield f"{name} {show(before[name])} -> {show(after[name])}"
        else:
            yield "single occurrences" if name == "recurrenceOverrides" else name


def _content(item: _Item) -> JsonObject:
    """What an item says, without the values that a default or the series would give anyway."""
    value = jsc.to_dict(item)
    defaults = DEFAULTS[value["@type"]]
    overrides = value.pop("recurrenceOverrides", {})
    series = _said(value, defaults, {})
    patches = {key: _said(patch, defaults, series) for key, patch in overrides.items()}
    return series | {"recurrenceOverrides": patches}


def _said(members: JsonObject, defaults: JsonObject, series: JsonObject) -> JsonObject:
    """The members that are neither bookkeeping nor implied; carried ones by iCalendar's names."""
    result: JsonObject = {}
    for name, value in members.items():
        if name.partition("/")[0] == "iCalendar":
            for part in _carried(name, value):
                result.setdefault(str(part[0]).upper(), []).append(part)
        else:
            result[name] = defaults.get(name) if value is None else value
    implied = defaults | series
    return {
        name: value
        for name, value in result.items()
        if name not in _BOOKKEEPING and not (name in implied and same_json(value, implied[name]))
    }


def _carried(pointer: str, value: object) -> Iterator[list[Any]]:
    """The properties and components in a carrier, or in the part of one that an override sets."""
    carrier = value if isinstance(value, dict) else {pointer.partition("/")[2]: value}
    for parts in carrier.get("properties"), carrier.get("components"):
        if isinstance(parts, list):
            yield from (part for part in parts if isinstance(part, list) and part)
