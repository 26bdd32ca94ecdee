"""Reads and writes JSCalendar, in any version."""

from collections.abc import Iterable
from typing import Any

import attrs

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Error, Problem, Report
from jscalendar._io.content import Content, Options, Parsed
from jscalendar._io.entries import PackedGroup
from jscalendar._json.pointer import pointer_to
from jscalendar._json.text import check_tree_depth, walk, write_json
from jscalendar._json.values import JsonObject, read_at
from jscalendar._missing import missing
from jscalendar._schemas import Dialect
from jscalendar.model import Event, Group, Task
from jscalendar.model._tables import PROPERTIES

_CARRIER = "iCalendar"


def read(content: Content, options: Options) -> Parsed:
    return Parsed(content.json)


def read_large_group(content: Content, options: Options) -> Group | None:
    """A sound group of RFC 8984, read a few entries at a time. `None` for any other input."""
    from jscalendar import _versions
    from jscalendar._json import pieces

    def take(some: list[Any], members: JsonObject) -> list[Any]:
        zones = members.get("timeZones", {})
        if not all(_versions.is_plain(each, zones) and each["@type"] != "Group" for each in some):
            raise pieces.UnusualError
        return [store(each, False) for each in some]

    data, entries = content.text or "", options.entries
    is_expected = options.format in (None, "jscalendar") and not options.partial
    is_undecoded = content.encoding and isinstance(data, bytes)
    if len(data) < pieces.SMALL or entries is None or is_undecoded or not is_expected:
        return None
    with entries.storing() as store:
        value = pieces.read_object(data, "entries", options.limits, take)
    if value is None or value.get("@type") != "Group":
        return None
    members: JsonObject = value | {"entries": []}
    problems: list[Problem] = []
    try:
        _codec.structure(members, problems.append)
    except Error:
        return None
    if problems or not _versions.is_plain(members, members.get("timeZones", {})):
        return None
    return entries.group(value, options.report)


def write(dialect: Dialect, value: JsonObject, options: Options) -> str:
    return write_json(_finished(dialect, value, options), options.report, options.indent)


def write_packed(dialect: Dialect, group: PackedGroup, options: Options) -> Iterable[str]:
    from jscalendar._json import pieces

    def finished(value: JsonObject, report: Report) -> JsonObject:
        return _finished(dialect, value, options._replace(report=report))

    members, texts, mark = {}, options.texts(), pieces.placeholder()
    for members in group.in_batches(finished, options.report):
        if members["entries"]:
            # One call for all is quicker. This takes them out of their array again.
            text = write_json(members["entries"], options.report, options.indent)[1:-1]
            texts.append(text.replace("\n" + " " * (options.indent or 0), "\n").strip("\n"))
    members["entries"] = [mark] if texts else []
    text = write_json(members, options.report, options.indent)
    return pieces.spliced(text, mark, [texts] if texts else [])


def _finished(dialect: Dialect, value: JsonObject, options: Options) -> JsonObject:
    if dialect != "jscalendar":
        from jscalendar._validation.version2 import to_valid_dialect

        value = to_valid_dialect(value, dialect, options.report, options.limits)
    if not options.carriers:
        _drop_carriers(value, options.report)
    check_tree_depth(value, options.limits)  # Or it could not be read again.
    return value


def from_objects(calendar: Document, options: Options) -> JsonObject:
    return _codec.unstructure(calendar)


def to_objects(parsed: Parsed, options: Options) -> Document:
    value = parsed.value
    return _group_of(value, options) if isinstance(value, list) else _document(value, options)


def _document(value: Any, options: Options) -> Document:
    from jscalendar import _versions

    if isinstance(value, dict) and value.get("@type") is None:
        value = _with_type(value, options)
    value = _versions.upgrade(
        value, options.report, options.limits, format=options.format, partial=options.partial
    )
    return _codec.structure(value, options.report, partial=options.partial)


def _with_type(value: JsonObject, options: Options) -> JsonObject:
    """A document without "@type" has the one that the caller names, unless it is JSEvent."""
    from jscalendar import _versions

    may_be_jsevent = options.type_name in (None, "Event") and not (
        options.format or options.partial
    )
    if may_be_jsevent and _versions.recognise(value) == "jsevent":
        return value
    if options.type_name:
        return value | {"@type": options.type_name}
    if options.format or options.partial:
        raise Error('"@type" is missing; name the class to read, such as jsc.Event')
    return value


def _group_of(values: list[Any], options: Options) -> Group:
    """A group for an array of events and tasks, the same each time."""
    import uuid

    if not values:
        raise Error("the JSON is an empty array, with no event or task in it")
    entries = [_entry(value, pointer_to(i), options) for i, value in enumerate(values)]
    options.report(
        Problem("", "an array is no JSCalendar object; reading it as the entries of a Group")
    )
    if any(map(_codec.is_partial, entries)):
        return Group(uid=missing("uid"), updated=missing("updated"), entries=entries)
    uid = uuid.uuid5(uuid.NAMESPACE_URL, ascii([entry.uid for entry in entries]))
    return Group(uid=str(uid), updated=max(entry.updated for entry in entries), entries=entries)


def _entry(value: Any, pointer: str, options: Options) -> Event | Task:
    problems: list[Problem] = []
    entry = read_at(
        pointer[1:], _document, value, options._replace(report=problems.append, type_name=None)
    )
    if isinstance(entry, Group):
        raise Error("an array can hold events and tasks, but no groups", pointer)
    for problem in problems:
        options.report(attrs.evolve(problem, pointer=pointer + problem.pointer))
    return entry


def _drop_carriers(document: Any, report: Report) -> None:
    """Take the `iCalendar` members out of `document` itself, and report each."""
    found = []
    for pointer, node in walk(document):
        if not isinstance(node, dict) or str(node.get("@type")) not in PROPERTIES:
            continue
        if _CARRIER in node:
            found.append((pointer, node, _CARRIER))
        overrides = node.get("recurrenceOverrides")
        for time, patch in overrides.items() if isinstance(overrides, dict) else ():
            place = pointer + pointer_to("recurrenceOverrides", time)
            keys = patch if isinstance(patch, dict) else ()
            # Properties and the keys of their maps take turns in a pointer.
            found += [(place, patch, key) for key in keys if _CARRIER in key.split("/")[::2]]
    for pointer, node, name in found:
        del node[name]
        report(Problem(pointer + pointer_to(name), "dropping carried iCalendar data"))
