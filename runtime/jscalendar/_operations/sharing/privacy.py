"""What others may see of a shared calendar (RFC 8984, 4.4.3, with erratum 6872)."""

from typing import Any, overload

from jscalendar._codec import DocumentT, check_document, require, typed_as, unstructure
from jscalendar._json import patch as _patch
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject, PatchObject, read_at
from jscalendar._operations.sharing.levels import Level, level_of, without_private_components
from jscalendar._series.instances import key_in_series
from jscalendar._series.overrides import EXCLUDED, excludes, overridable
from jscalendar._series.zone_ids import mentioned, without_orphans
from jscalendar.model import Event, Group, Privacy, Task
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES, SHARED_WHEN_PRIVATE

# Standard members of a custom zone that hold free text, and that no time depends on.
_REMARKS = frozenset(["iCalendar", "comments", "url", "aliases"])


@overload
def redact(document: Group) -> Group: ...
@overload
def redact(document: DocumentT) -> DocumentT | None: ...
def redact(document: Event | Task | Group) -> Event | Task | Group | None:
    """A copy with only what `privacy` lets others see, or `None` for a secret item.

    A private item keeps its times and loses all else, vendor members and carried iCalendar data
    included. An unknown `privacy` counts as private. A group loses its secret entries.

    Args:
        document: An event, a task or a group.

    Raises:
        Error: A field holds a value that cannot be written.

    Example:
        >>> visit = jsc.Event(title="Dentist", start=datetime(2027, 5, 8, 9), privacy="private")
        >>> shared = jsc.redact(visit)
        >>> shared.title, shared.start
        ('', datetime.datetime(2027, 5, 8, 9, 0))
    """
    check_document(document)
    value = unstructure(document)
    if isinstance(document, Group):
        require(document, "entries")
        for index, entry in enumerate(document.entries):
            # Only a uid tells whether an entry belongs to a private series.
            read_at(f"entries/{index}", require, entry, "uid")
        return typed_as(document, _group(value))
    level = level_of(value)
    return None if level == Level.SECRET else typed_as(document, _item(value, level, set()))


def _group(group: JsonObject) -> JsonObject:
    known = [entry for entry in group["entries"] if entry["@type"] in DOCUMENT_TYPES]
    # An occurrence that stands alone is at least as private as its series (4.3.5).
    series: dict[str, Level] = {}
    secret_instances: dict[str, list[JsonObject]] = {}
    for entry in known:
        uid, level = entry["uid"], level_of(entry)
        if "recurrenceId" not in entry:
            series[uid] = max(level, series.get(uid, Level.PUBLIC))
        elif level == Level.SECRET:
            secret_instances.setdefault(uid, []).append(entry)
    secret = {uid for uid, level in series.items() if level == Level.SECRET}

    entries = []
    for entry in group["entries"]:
        if entry["@type"] not in DOCUMENT_TYPES:
            # Nothing tells which members of an unknown type are harmless.
            entries += [entry] if level_of(entry) == Level.PUBLIC else []
            continue
        level = max(level_of(entry), series.get(entry["uid"], Level.PUBLIC))
        if level != Level.SECRET:
            gone = [] if "recurrenceId" in entry else secret_instances.get(entry["uid"], [])
            ids = [key_in_series(entry, instance, group.get("timeZones", {})) for instance in gone]
            entries.append(_item(_excluding(entry, ids), level, secret))
    hidden = {entry["uid"] for entry in known if _hides_something(entry)}
    return _with_needed_zones(without_private_components(group, hidden), entries)


def _hides_something(item: JsonObject) -> bool:
    return any(map(level_of, [item, *item.get("recurrenceOverrides", {}).values()]))


def _excluding(item: JsonObject, recurrence_ids: list[str]) -> JsonObject:
    """A series less some occurrences. Else its rules would show where a secret one was."""
    if not recurrence_ids:
        return item
    gone = dict.fromkeys(recurrence_ids, EXCLUDED)
    return item | {"recurrenceOverrides": item.get("recurrenceOverrides", {}) | gone}


def _with_needed_zones(group: JsonObject, entries: list[JsonObject]) -> JsonObject:
    """A group with new entries. A zone that only hidden data named would give away a place."""
    if not (defined := group.get("timeZones")):
        return group | {"entries": entries}
    used = _inherited(entries, defined)
    unused = _inherited(group["entries"], defined) - used
    private = used - _inherited([e for e in entries if level_of(e) == Level.PUBLIC], defined)
    zones = {
        name: _bare(zone) if name in private else zone
        for name, zone in defined.items()
        if name not in unused
    }
    return _patch.apply(group, {"timeZones": zones or None, "entries": entries})


def _inherited(entries: list[JsonObject], defined: JsonObject) -> set[str]:
    """The zones of a group that entries mention, and do not define themselves."""
    return {
        name
        for entry in entries
        for name in mentioned(entry, defined)
        if entry["@type"] not in DOCUMENT_TYPES or name not in entry.get("timeZones", ())
    }


def _item(item: JsonObject, level: Level, secret: set[str]) -> JsonObject:
    if level == Level.PUBLIC:
        result = without_private_components(item, set())
        if secret.intersection(item.get("relatedTo", ())):
            related = {uid: link for uid, link in item["relatedTo"].items() if uid not in secret}
            result = _patch.apply(result, {"relatedTo": related or None})
    else:
        result = {name: _bare(item[name]) for name in item if name in SHARED_WHEN_PRIVATE}
        if result.get("privacy", Privacy.PUBLIC) == Privacy.PUBLIC:
            result["privacy"] = Privacy.PRIVATE.value
    if overrides := item.get("recurrenceOverrides"):
        patches = {key: _override(patch, item, level) for key, patch in overrides.items()}
        result = result | {"recurrenceOverrides": patches}
    return without_orphans(result) if _hides_something(item) or level else result


def _override(patch: PatchObject, item: JsonObject, level: Level) -> PatchObject:
    # 4.3.5 gives all occurrences one privacy. But whoever asked for a stricter one meant it.
    if level_of(patch) == Level.SECRET:
        return EXCLUDED
    if level == Level.PUBLIC and level_of(patch) == Level.PUBLIC:
        return patch
    shared = {
        key: new
        for key, new in overridable(patch).items()
        if key in SHARED_WHEN_PRIVATE and not isinstance(new, dict | list)
    }
    if level != Level.PUBLIC or excludes(shared):
        return shared
    withheld = {join_key(name): None for name in item if name not in SHARED_WHEN_PRIVATE}
    return overridable(withheld) | shared


def _bare(value: Any) -> Any:
    """A rule or a zone with only its standard members, and none of those that hold remarks."""
    if isinstance(value, list):
        return [_bare(part) for part in value]
    if not isinstance(value, dict):
        return value
    kind = value.get("@type")
    if not isinstance(kind, str) or kind not in PROPERTIES:
        return {key: _bare(part) for key, part in value.items()}
    names = [name for name in value if name in PROPERTIES[kind] and name not in _REMARKS]
    result = {name: _bare(value[name]) for name in names}
    if "recurrenceOverrides" in result:
        result["recurrenceOverrides"] = {time: {} for time in result["recurrenceOverrides"]}
    return result
