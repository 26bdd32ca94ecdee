"""Reads and writes JSCalendar, in any version."""

from typing import Any

import attrs

from jscalendar import _codec
from jscalendar._codec import Document
from jscalendar._errors import Error, Problem, Report
from jscalendar._io.content import Content, Options, Parsed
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


def write(value: JsonObject, options: Options) -> str:
    if not options.carriers:
        _drop_carriers(value, options.report)
    check_tree_depth(value, options.limits)  # Or it could not be read again.
    return write_json(value, options.report, options.indent)


def write_dialect(dialect: Dialect, value: JsonObject, options: Options) -> str:
    from jscalendar._versions.dialects import to_dialect

    return write(to_dialect(value, dialect, options.report, options.limits), options)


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
