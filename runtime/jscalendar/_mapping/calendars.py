"""A stream of VCALENDAR components and a Group, with its entries."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any

from jscalendar import _zones
from jscalendar._errors import Error, LimitError, Problem, Report, ignore
from jscalendar._json.members import without
from jscalendar._json.text import parse_json
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._mapping.carriers import duplicates, jsprop
from jscalendar._mapping.core.ids import id_of_lines
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.moments import Zone
from jscalendar._mapping.core.reader import SET_ASIDE, ComponentReader, ReadContext
from jscalendar._mapping.core.writer import ComponentWriter, WriteContext
from jscalendar._mapping.grouping.overrides import write_series
from jscalendar._mapping.grouping.uids import Store, UidSorter
from jscalendar._mapping.properties.custom_zones import CustomZones
from jscalendar._mapping.properties.groups import ENTRY, VCALENDAR
from jscalendar._mapping.properties.items import BY_TYPE
from jscalendar._mapping.properties.stamps import export_time
from jscalendar._mapping.properties.zones import ZoneReader, ZoneWriter
from jscalendar._syntax.ical import Component, Parts, Property, read_as
from jscalendar._values.times import NEVER

_PRODUCT = "-//jscalendar//jscalendar for Python//EN"
_METHOD = re.compile(r"[a-z0-9-]+")
_TOGETHER = 12
"""One step for many components is quicker than all steps for one, as its code stays in cache."""


def to_jscalendar(calendars: list[Component], report: Report, **options: Any) -> JsonObject:
    """The Group for jCal in normal form. It shares parts with `calendars`."""
    group, with_zones = read_group(calendars, report, lambda entry, _: entry, **options)
    return group | {"entries": list(map(with_zones, group["entries"]))}


def read_group(
    calendars: list[Component],
    report: Report,
    store: Store,
    *,
    validate: Callable[[JsonObject], list[Problem]],
    adopt_version2: Callable[[JsonObject], None] = lambda value: None,
    line_of: Callable[[Any], int | None] = lambda node: None,
    parts: Parts | None = None,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[JsonObject, Callable[[JsonObject], JsonObject]]:
    """A Group with what `store` makes of each event and task, and what gives one its zones.

    `validate` finds the problems in a document. It is asked about what JSPROP would set, and
    `adopt_version2` then translates what other software has set in the terms of JSCalendar 2.0.
    `parts` has the components that `calendars` lack.
    """
    problems: list[Problem] = []
    contexts = [
        ReadContext(
            report=problems.append,
            limits=limits,
            line_of=line_of,
            carriers=carriers,
            validate=validate,
            adopt_version2=adopt_version2,
        )
        for _ in calendars
    ]
    custom_zones = CustomZones()
    sorter = UidSorter(custom_zones, parts, store, problems)
    try:
        _read_calendars(calendars, contexts, sorter, custom_zones, x_wr_timezone)
        return _group(calendars, contexts[0], sorter, custom_zones), custom_zones.attach
    finally:
        for context in contexts:
            del context.find_zone  # It refers back, and that cycle would keep the text in memory.
        if parts:  # The repairs of the text come first, as they may be the cause of the others.
            parts.report(report)
        for problem in problems:
            report(problem)


def _read_calendars(
    calendars: list[Component],
    contexts: list[ReadContext],
    sorter: UidSorter,
    custom_zones: CustomZones,
    x_wr_timezone: bool,
) -> None:
    zones = [ZoneReader(*pair, custom_zones) for pair in zip(calendars, contexts, strict=True)]
    anywhere: dict[str, Zone] = {}
    for each in reversed(zones):
        anywhere |= each.custom
    for calendar, context, each in zip(calendars, contexts, zones, strict=True):
        each.elsewhere, context.find_zone = anywhere, each.find
        _read_heading(calendar, context, x_wr_timezone)
        if context.method == "publish" and len(calendars) == 1:
            context.exported = export_time(calendar)
        sorter.read_components(calendar, context)
        sorter.series.unused += each.unusable


def _group(
    calendars: list[Component], context: ReadContext, sorter: UidSorter, custom_zones: CustomZones
) -> JsonObject:
    reader = VCALENDAR.read(["vcalendar", _merged(calendars), []], context)
    entries, uids, times, methods, users = [], [], [], set(), Counter[str]()
    for stored, uid, updated, method, zones in sorter.entries():
        entries.append(stored)
        uids.append(uid)
        times.append(updated)
        methods.add(method)
        if zones:
            users.update(zones)
    _complete(reader, uids, max(times, default=NEVER), methods)
    reader.obj["entries"] = entries
    unused = custom_zones.settle(reader.obj, users)
    reader.carried_children += [*unused, *sorter.others, *sorter.series.unused]
    _read_other_entries(reader)
    duplicates.note_digests(reader)
    return reader.finish()


def _read_heading(calendar: Component, context: ReadContext, x_wr_timezone: bool) -> None:
    """Set in `context` the properties of a calendar that affect its components."""
    if (prop := first(calendar, "method")) and _METHOD.fullmatch(method := str(prop[3]).lower()):
        context.method = method
    if (prop := first(calendar, "prodid")) and prop[2] == "text" and prop[3] != _PRODUCT:
        context.product = prop[3]
    if (prop := first(calendar, "calscale")) and str(prop[3]).upper() not in ("GREGORIAN", ""):
        context.warn(prop, f"CALSCALE {show(prop[3])} is not known; reading the dates as Gregorian")
    context.is_far_east = _is_far_east(calendar)
    if x_wr_timezone and (prop := first(calendar, "x-wr-timezone")):
        context.default_zone = context.find_zone(str(prop[3]), prop)


def _is_far_east(calendar: Component) -> bool:
    """Whether a calendar defines, or has in X-WR-TIMEZONE, a zone at UTC+12 or beyond."""
    changes = [change for zone in calendar[2] if zone[0] == "vtimezone" for change in zone[2]]
    offsets = [str(prop[3]) for change in changes if (prop := first(change, "tzoffsetto"))]
    if any("+12" <= offset < "+15" for offset in offsets):
        return True
    name = str(named[3]) if (named := first(calendar, "x-wr-timezone")) else ""
    zone = _zones.iana(name) if name.startswith(("Pacific/", "NZ")) else None
    offset = zone and zone.utcoffset(datetime(2020, 1, 1))
    return bool(offset and offset >= timedelta(hours=12))


def _merged(calendars: list[Component]) -> list[Property]:
    """The properties of all calendars, less those that repeat an earlier calendar's."""
    merged: list[Property] = []
    seen: set[str] = set()
    for calendar in calendars:
        merged += [prop for prop in calendar[1] if not seen or repr(prop) not in seen]
        if len(calendars) > 1:
            seen.update(map(repr, calendar[1]))
    return merged


def _complete(
    reader: ComponentReader, uids: list[str], updated: str, said: set[str | None]
) -> None:
    """Add the members that a Group requires and a VCALENDAR may lack, by those of its entries."""
    group = reader.obj
    if not group.get("uid"):
        group["uid"] = id_of_lines([repr(reader.component[1]), *uids])
    if exported := reader.context.exported:
        group["updated"] = exported
        reader.note("updated", ["dtstamp"], {}, always=True)
    elif "updated" not in group:
        group["updated"] = updated
    if reader.patches:
        jsprop.restore(reader, lambda value: reader.context.errors({**value, "entries": []}))
    if reader.context.product:
        group.setdefault("prodId", reader.context.product)
    for prop in reader.by_name.get("method", ()):
        if (method := str(prop[3]).lower()) in said:
            reader.note(f"method/{method}", prop, prop[1])
        else:
            reader.carried.append(prop)


def _read_other_entries(reader: ComponentReader) -> None:
    """Put the entries that are neither events nor tasks back in their places."""
    group, context = reader.obj, reader.context
    placed: dict[int, JsonObject] = {}
    for prop in reader.by_name.get(ENTRY, ()):
        try:
            entry = parse_json(str(read_as(prop, "text")[3]), ignore, context.limits)
        except LimitError:
            raise
        except Error:
            entry = None
        index = str(prop[1].get("x-index"))
        bare = {"@type": "Group", "uid": "", "updated": NEVER, "entries": [entry]}
        known = not isinstance(entry, dict) or str(entry.get("@type")) in BY_TYPE
        is_free = re.fullmatch("[0-9]{1,9}", index) and int(index) not in placed
        if known or not is_free or context.errors(bare):
            reader.set_aside(prop, "does not hold an entry")
        else:
            placed[int(index)] = entry
    if placed:
        numbered = enumerate(group["entries"])
        # An entry goes before the item that was written after it.
        others = [(index - n - 0.5, placed[index]) for n, index in enumerate(sorted(placed))]
        group["entries"] = [e for _, e in sorted([*numbered, *others], key=lambda pair: pair[0])]


def to_jcal(
    value: JsonObject,
    report: Report,
    *,
    normalise: Callable[[JsonObject], JsonObject] = dict,
    carriers: bool = True,
    limits: Limits = DEFAULT_LIMITS,
    store: Callable[[list[Component]], Any] | None = None,
) -> list[Component]:
    """The calendars for a document: one, unless its entries differ in `method`.

    The document has passed the codec. Its patches have not, so `normalise` gets each occurrence.
    What `store` makes of the components of some entries stands in their place.
    """
    is_group = value["@type"] == "Group"
    entries = value["entries"] if is_group else [value]
    by_method: dict[str | None, list[int]] = {}
    for index, entry in enumerate(entries):
        method = entry.get("method") if entry["@type"] in BY_TYPE else None
        writable = method if method in by_method or (method and _METHOD.fullmatch(method)) else None
        by_method.setdefault(writable, []).append(index)
    if None in by_method and "publish" in by_method:
        # Publishing asks nothing of the reader, and most software reads only one calendar.
        by_method["publish"] = sorted(by_method["publish"] + by_method.pop(None))
    calendars: list[Component] = []
    for method, indexes in (by_method or {None: []}).items():
        context = WriteContext(
            report=report, limits=limits, carriers=carriers, normalise=normalise, method=method
        )
        chosen = ((f"/entries/{index}" if is_group else "", entries[index]) for index in indexes)
        calendars.append(_write_calendar(value, chosen, context, is_group and not calendars, store))
    return calendars


def _write_calendar(
    document: JsonObject,
    entries: Iterable[tuple[str, JsonObject]],
    context: WriteContext,
    whole: bool,
    store: Callable[[list[Component]], Any] | None,
) -> Component:
    """One VCALENDAR for `entries`, by pointer. If `whole`, it also has the members of the group."""
    shared = document.get("timeZones") if document["@type"] == "Group" else None
    zones = ZoneWriter(context, shared or {})
    context.use_zone, context.find_zone = zones.use, zones.find
    context.mention_zones = zones.mention
    writer = ComponentWriter(document if whole else {}, context)
    product = writer.text(document.get("prodId") or "") or None
    writer.add("", "version", {}, "text", "2.0")
    writer.add("", "prodid", {}, "text", product or _PRODUCT)
    if context.method:
        writer.add(f"method/{context.method}", "method", {}, "text", context.method.upper())
    if context.method == "publish" and writer.origin("updated") == "dtstamp":
        context.exported = document["updated"]
    components: list[Any] = []
    has_entries = False
    for written, is_final in _write_entries(entries, writer, zones, product):
        components += [store(written)] if store and is_final and written else written
        has_entries = True
    duplicates.drop_outdated(writer)
    if has_entries and (methods := writer.take("method")):
        # It came with other components, and must not turn these into a message.
        writer.carried_children.append([SET_ASIDE, methods, []])
    calendar = VCALENDAR.write(writer)
    if whole:
        got = VCALENDAR.read(calendar, context.for_reading()).obj
        wanted = without(document, "entries", "timeZones", "prodId")
        jsprop.add_missing(writer, calendar, got, wanted)
    if not context.carriers:
        jsprop.drop_ids(writer, calendar)
    own = [c for c in calendar[2] if c[0] == "vtimezone"]
    others = [c for c in calendar[2] if c[0] != "vtimezone"]
    calendar[2] = [*zones.components(own), *components, *others]
    return calendar


def _write_entries(
    entries: Iterable[tuple[str, JsonObject]],
    writer: ComponentWriter,
    zones: ZoneWriter,
    product: str | None,
) -> Iterator[tuple[list[Component], bool]]:
    """The components, several at a time, and whether they are final.

    A property that mentions a zone may still change, once all zones are known.
    """
    context = writer.context
    seen = set()
    final: list[Component] = []
    mentions, index = 0, None
    for index, (pointer, entry) in enumerate(entries):
        context.pointer, components = pointer, []
        if entry["@type"] in BY_TYPE:
            if (name := (entry["@type"], entry["uid"], entry.get("recurrenceId"))) in seen:
                context.warn("/uid", "an earlier entry has this uid; readers may keep only one")
            seen.add(name)
            zones.enter(entry)
            components = write_series(entry, context, product)
        elif context.carriers:
            writer.add("", ENTRY, {"x-index": str(index)}, "text", jsprop.encode(entry))
        else:
            context.warn("", f"dropping this {show(entry['@type'])}: iCalendar has no form for it")
        if mentions == len(zones.mentions):
            final += components
        else:
            yield from [(final, True), (components, False)]
            final, mentions = [], len(zones.mentions)
        if len(final) >= _TOGETHER:
            yield final, True
            final = []
    if index is not None:
        yield final, True
    context.pointer = ""
