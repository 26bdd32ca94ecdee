"""What others may see of a shared calendar (RFC 8984, 4.4.3, with erratum 6872)."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, overload

from jscalendar import _fields as fields
from jscalendar._codec import DocumentT, check_document, require, typed_as, unstructure
from jscalendar._errors import Error
from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in, without
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject, PatchObject, read_at
from jscalendar._limits import DEFAULT_LIMITS, Limits, StepCounter, bounded
from jscalendar._operations.sharing import carried
from jscalendar._series.instances import key_in_series
from jscalendar._series.overrides import EXCLUDED, excludes, overridable
from jscalendar._series.privacy import (
    Level,
    apple_level,
    at_least,
    level_for_entries,
    level_of,
    own_level,
)
from jscalendar._series.zone_ids import mentioned, without_orphans
from jscalendar._vendor_names import SCHEDULING
from jscalendar.model import Event, Group, Privacy, Task
from jscalendar.model._tables import DOCUMENT_TYPES, PROPERTIES, SHARED_WHEN_PRIVATE

# Standard members of a custom zone that hold free text, and that no time depends on.
_REMARKS = frozenset(["iCalendar", "comments", "url", "aliases"])
_TOO_MANY = (
    "the private occurrences would have to undo more than {} members of their series; "
    "make the series private, or raise Limits.max_steps"
)


@overload
def redact(document: Group, *, limits: Limits = ...) -> Group: ...
@overload
def redact(document: DocumentT, *, limits: Limits = ...) -> DocumentT | None: ...
@bounded
def redact(
    document: Event | Task | Group, *, limits: Limits = DEFAULT_LIMITS
) -> Event | Task | Group | None:
    """A copy with only what `privacy` lets others see, or `None` for a secret item.

    A private item keeps its times and loses all else, vendor members and carried iCalendar data
    included. An unknown `privacy` counts as private. A group loses its secret entries.

    Args:
        document: An event, a task or a group.
        limits: Bounds the work on the private occurrences of a public series.

    Raises:
        Error: A field holds a value that cannot be written, or a partial item that a server
            sent does not state its `privacy`.
        LimitError: Very many private occurrences each have to undo very many members.

    Example:
        >>> visit = jsc.Event(title="Dentist", start=datetime(2027, 5, 8, 9), privacy="private")
        >>> shared = jsc.redact(visit)
        >>> shared.title, shared.start
        ('', datetime.datetime(2027, 5, 8, 9, 0))
    """
    check_document(document)
    value, steps = unstructure(document), StepCounter(limits, _TOO_MANY)
    if isinstance(document, Group):
        require(document, "entries")
        for index, entry in enumerate(document.entries):
            # Only a uid tells whether an entry belongs to a private series.
            read_at(f"entries/{index}", require, entry, "uid")
            read_at(f"entries/{index}", _require_privacy, entry, value["entries"][index])
        return typed_as(document, _group(value, steps))
    _require_privacy(document, value)
    shared = _entries({"entries": [value]}, steps)
    return typed_as(document, shared["entries"][0]) if shared["entries"] else None


def redact_entries(group: JsonObject, limits: Limits, new_list: Callable[[], Any]) -> JsonObject:
    """`redact` for the JSON of a whole group whose entries are in another container than a list."""
    return _group(group, StepCounter(limits, _TOO_MANY), new_list)


def _require_privacy(item: object, value: JsonObject) -> None:
    """An item is not public just because the server was not asked for its `privacy`."""
    if not isinstance(item, Event | Task) or "privacy" in value:
        return
    # A client's new item has no `updated` either, but nothing of it was left on a server.
    lacks_updated = "updated" not in value and "id" in value
    lacks_start = isinstance(item, Event) and "start" not in value
    # The default is the enum's member, so the plain string is the caller's own word.
    if (lacks_updated or lacks_start or "uid" not in value) and item.privacy is Privacy.PUBLIC:
        raise Error(
            '"privacy" is needed, but this partial object lacks it; '
            'fetch it, or set it to the string "public"'
        )


def _group(group: JsonObject, steps: StepCounter, new_list: Callable[[], Any] = list) -> JsonObject:
    shared, level = _entries(group, steps, new_list), level_of(group)
    entries = shared["entries"]
    if level or (
        carried.has_loose_properties(group) and any(map(_hides_something, group["entries"]))
    ):
        # Its description, its keywords and even its uid may be those of a private item.
        shared = {name: shared[name] for name in shared if name in {*SHARED_WHEN_PRIVATE, "title"}}
        if level == Level.SECRET:
            shared["uid"] = fields.uuid()
    return _with_needed_zones(shared | {"entries": group["entries"]}, entries)


def _entries(
    group: JsonObject, steps: StepCounter, new_list: Callable[[], Any] = list
) -> JsonObject:
    """A group with its entries redacted, and nothing in it that gives away what they hide."""
    levels = entry_levels(group)
    visible: set[str] = set()
    hidden = {entry.get("uid", "") for entry in _known(group) if _hides_something(entry)}
    secret: set[str] = set()
    secret_instances: dict[str, list[JsonObject]] = {}
    for entry, level in zip(group["entries"], levels, strict=True):
        uid = str(entry.get("uid", ""))
        (secret if level == Level.SECRET else visible).add(uid)
        if level == Level.SECRET and "recurrenceId" in entry:
            secret_instances.setdefault(uid, []).append(entry)
    for owner in itertools.chain([group], _known(group)):
        for uid, level in carried.carried_levels(owner):
            hidden |= {uid} if level else set()
            secret |= {uid} if level == Level.SECRET else set()
    uids = carried.Uids(secret - visible - {""})

    entries = new_list()
    for entry, level in zip(group["entries"], levels, strict=True):
        if entry["@type"] not in DOCUMENT_TYPES:
            # Nothing tells which members of an unknown type are harmless.
            if not (level or uids.named_in(entry)):
                entries.append(entry)
        elif level != Level.SECRET:
            gone = [] if "recurrenceId" in entry else secret_instances.get(entry.get("uid", ""), [])
            ids = [key_in_series(entry, instance, group.get("timeZones", {})) for instance in gone]
            entries.append(
                carried.scrubbed(_item(_excluding(entry, ids), level, steps), hidden, uids)
            )
    own = carried.scrubbed(carried.without_loose_pieces(group), hidden | secret, uids)
    return own | {"entries": entries}


def _known(group: JsonObject) -> Iterator[JsonObject]:
    return (entry for entry in group["entries"] if entry["@type"] in DOCUMENT_TYPES)


def has_say_in_privacy(group: JsonObject) -> bool:
    """Whether anything in a group, apart from its entries, may make one of them more private."""
    return bool(level_of(group) or any(level for _, level in carried.carried_levels(group)))


def entry_levels(group: JsonObject) -> list[Level]:
    """The level of each entry. An occurrence is at least as private as its series (4.3.5)."""
    properties = object_in(group, "iCalendar").get("properties")
    of_all, unstated = apple_level(properties), max(level_for_entries(properties), own_level(group))
    series: dict[object, Level] = {}
    for entry in group["entries"]:
        if entry["@type"] in DOCUMENT_TYPES and "recurrenceId" not in entry:
            uid, level = entry.get("uid"), level_of(entry)
            series[uid] = max(level, series.get(uid, level))
    # Where the series itself could not be used, it is carried.
    lost: dict[object, Level] = {}
    for uid, level in carried.carried_levels(group):
        lost[uid] = max(level, lost.get(uid, level))
    series = lost | series
    return [
        max(
            level_of(entry),
            series.get(str(entry.get("uid")), Level.PUBLIC),
            of_all,
            Level.PUBLIC if "privacy" in entry else unstated,
        )
        for entry in group["entries"]
    ]


def _hides_something(item: JsonObject) -> bool:
    overrides = item.get("recurrenceOverrides", {}) if item["@type"] in DOCUMENT_TYPES else {}
    return any(map(level_of, [item, *overrides.values()]))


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
    private = used - _inherited((e for e in entries if level_of(e) == Level.PUBLIC), defined)
    zones = {
        name: _bare(zone) if name in private else zone
        for name, zone in defined.items()
        if name not in unused
    }
    return _patch.apply(group | {"entries": []}, {"timeZones": zones or None}) | {
        "entries": entries
    }


def _inherited(entries: Iterable[JsonObject], defined: JsonObject) -> set[str]:
    """The zones of a group that entries mention, and do not define themselves."""
    return {
        name
        for entry in entries
        for name in mentioned(entry, defined)
        if entry["@type"] not in DOCUMENT_TYPES or name not in entry.get("timeZones", ())
    }


def _item(item: JsonObject, level: Level, steps: StepCounter) -> JsonObject:
    result = item = _without_history(item)
    if level:
        shared = {name: _bare(item[name]) for name in item if name in SHARED_WHEN_PRIVATE}
        result = at_least(shared, level)
    if overrides := item.get("recurrenceOverrides"):
        # A private occurrence of a public series takes away what it would inherit.
        private = [] if level else [name for name in item if name not in SHARED_WHEN_PRIVATE]
        removed = overridable(dict.fromkeys(map(join_key, private)))
        steps.spend(
            len(removed) * sum(level_of(each) == Level.PRIVATE for each in overrides.values())
        )
        patches = {
            key: _override(_without_history(patch), level, removed)
            for key, patch in overrides.items()
        }
        result = result | {"recurrenceOverrides": patches}
    if "localizations" in result:
        # RFC 8984, 4.6.1 forbids them to patch an override, but such a text may be a hidden one's.
        result = result | {
            "localizations": {
                language: {
                    key: text
                    for key, text in texts.items()
                    if not key.startswith("recurrenceOverrides")
                }
                for language, texts in result["localizations"].items()
            }
        }
    return without_orphans(result) if level or _hides_something(item) else result


def _without_history(value: JsonObject) -> JsonObject:
    """Who answered when is for the owner of a calendar alone, however public the item."""
    return without(value, SCHEDULING) if SCHEDULING in value else value


def _override(patch: PatchObject, level: Level, removed: PatchObject) -> PatchObject:
    # 4.3.5 gives all occurrences one privacy. But whoever asked for a stricter one meant it.
    level = max(level, level_of(patch))
    if level != Level.PRIVATE:
        return dict(EXCLUDED) if level else patch
    shared = {
        key: new
        for key, new in overridable(patch).items()
        if key in SHARED_WHEN_PRIVATE and not isinstance(new, dict | list)
    }
    return shared if excludes(shared) else removed | shared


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
