"""A stream of VCALENDAR components and a Group, with its entries."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from jscalendar._errors import Error, LimitError, Problem, Report, ignore
from jscalendar._json.text import parse_json
from jscalendar._json.values import JsonObject, show
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._mapping.carriers import jsprop, shadows
from jscalendar._mapping.core.ids import id_of
from jscalendar._mapping.core.source import SET_ASIDE, Reading, Source, Zone, first, without
from jscalendar._mapping.core.target import Target, Writing
from jscalendar._mapping.grouping.overrides import write_series
from jscalendar._mapping.grouping.series import SeriesReader
from jscalendar._mapping.groups import ENTRY, VCALENDAR
from jscalendar._mapping.items import BY_COMPONENT, BY_TYPE
from jscalendar._mapping.properties.definitions import Definitions
from jscalendar._mapping.properties.stamps import export_time
from jscalendar._mapping.properties.zones import ZoneReader, ZoneWriter
from jscalendar._syntax.ical import Component, Property, read_as
from jscalendar._values.times import NEVER

_PRODUCT = "-//jscalendar//jscalendar for Python//EN"
_METHOD = re.compile(r"[a-z0-9-]+")


def to_jscalendar(
    calendars: list[Component],
    report: Report,
    *,
    validate: Callable[[JsonObject], list[Problem]],
    line_of: Callable[[Any], int | None] = lambda node: None,
    carriers: bool = True,
    x_wr_timezone: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> JsonObject:
    """The Group for jCal in normal form. It shares parts with `calendars`.

    `validate` finds the problems in a document. It is asked about what JSPROP would set.
    """
    definitions, reader = Definitions(), _Reader()
    readings = [
        Reading(report=report, limits=limits, line_of=line_of, carriers=carriers, validate=validate)
        for _ in calendars
    ]
    zones = [ZoneReader(*pair, definitions) for pair in zip(calendars, readings, strict=True)]
    anywhere: dict[str, Zone] = {}
    for each in reversed(zones):
        anywhere |= each.custom
    series = SeriesReader(definitions)
    for calendar, reading, each in zip(calendars, readings, zones, strict=True):
        each.elsewhere, reading.find_zone = anywhere, each.find
        _read_heading(calendar, reading, x_wr_timezone)
        if reading.method == "publish" and len(calendars) == 1:
            reading.exported = export_time(calendar)
        reader.read_components(calendar, reading, series)
        series.unused += each.unusable
    source = VCALENDAR.read(["vcalendar", _merged(calendars), []], readings[0])
    entries = list(reader.entries(series))
    _complete(source, entries, readings)
    source.obj["entries"] = entries
    source.children += [*definitions.attach(source.obj), *reader.others, *series.unused]
    _read_other_entries(source)
    shadows.mark(source)
    for reading in readings:
        del reading.find_zone  # It refers back, and that cycle would keep all the jCal in memory.
    return source.finish()


def _read_heading(calendar: Component, reading: Reading, x_wr_timezone: bool) -> None:
    """Take from the properties of a calendar what its components need."""
    if (prop := first(calendar, "method")) and _METHOD.fullmatch(method := str(prop[3]).lower()):
        reading.method = method
    if (prop := first(calendar, "prodid")) and prop[2] == "text" and prop[3] != _PRODUCT:
        reading.product = prop[3]
    if (prop := first(calendar, "calscale")) and str(prop[3]).upper() not in ("GREGORIAN", ""):
        reading.tell(prop, f"CALSCALE {show(prop[3])} is not known; reading the dates as Gregorian")
    if x_wr_timezone and (prop := first(calendar, "x-wr-timezone")):
        reading.home = reading.find_zone(str(prop[3]), prop)


def _merged(calendars: list[Component]) -> list[Property]:
    """The properties of all calendars, less those that repeat an earlier calendar's."""
    merged: list[Property] = []
    seen: set[str] = set()
    for calendar in calendars:
        merged += [prop for prop in calendar[1] if not seen or repr(prop) not in seen]
        if len(calendars) > 1:
            seen.update(map(repr, calendar[1]))
    return merged


class _Reader:
    """Sorts the components of a stream by UID."""

    def __init__(self) -> None:
        self._by_uid: dict[tuple[str, str], list[Source]] = {}
        self._nameless: Counter[str] = Counter()
        self.others: list[Component] = []

    def read_components(self, calendar: Component, reading: Reading, series: SeriesReader) -> None:
        for component in calendar[2]:
            name = component[0]
            if name not in BY_COMPONENT:
                if name != "vtimezone":
                    self.others.append(component)
                continue
            source = BY_COMPONENT[name].read(component, reading)
            if source.start is None and name == "vevent":
                if reading.method in (None, "publish") or "dtstart" in source.held:
                    series.set_aside(source, "it has no usable DTSTART")
                else:  # RFC 5546 lets a reply or a cancellation do without.
                    reading.tell(component, "an event needs a start; this one is kept as raw data")
                    self.others.append(component)
                continue
            if not source.obj.get("uid"):
                self._name(source)
            self._by_uid.setdefault((name, source.obj["uid"]), []).append(source)

    def _name(self, source: Source) -> None:
        content = id_of(json.dumps(source.component))
        self._nameless[content] += 1
        source.obj["uid"] = id_of(f"{content}/{self._nameless[content]}")
        source.displace("uid")
        source.reading.tell(source.component, "UID is missing; making one from the content")

    def entries(self, series: SeriesReader) -> Iterator[JsonObject]:
        for sources in self._by_uid.values():
            if len(sources) == 1 and sources[0].recurrence_id is None:
                yield series.finish(sources[0])
            else:
                yield from series.entries(sources)


def _complete(source: Source, entries: list[JsonObject], readings: list[Reading]) -> None:
    """Give a group what it must have and a calendar need not."""
    group = source.obj
    if not group.get("uid"):
        content = [repr(source.component[1]), *[entry["uid"] for entry in entries]]
        group["uid"] = id_of("\n".join(content))
    if exported := source.reading.exported:
        group["updated"] = exported
        source.note("updated", ["dtstamp"], {}, always=True)
    elif "updated" not in group:
        group["updated"] = max([entry["updated"] for entry in entries], default=NEVER)
    if source.patches:
        jsprop.restore(source, lambda value: source.reading.errors({**value, "entries": []}))
    if readings[0].product:
        group.setdefault("prodId", readings[0].product)
    said = {entry.get("method") for entry in entries}
    for prop in source.held.get("method", ()):
        if (method := str(prop[3]).lower()) in said:
            source.note(f"method/{method}", prop, prop[1])
        else:
            source.kept.append(prop)


def _read_other_entries(source: Source) -> None:
    group, reading = source.obj, source.reading
    placed: dict[int, JsonObject] = {}
    for prop in source.held.get(ENTRY, ()):
        try:
            entry = parse_json(str(read_as(prop, "text")[3]), ignore, reading.limits)
        except LimitError:
            raise
        except Error:
            entry = None
        index = str(prop[1].get("x-index"))
        bare = {"@type": "Group", "uid": "", "updated": NEVER, "entries": [entry]}
        known = not isinstance(entry, dict) or str(entry.get("@type")) in BY_TYPE
        if (
            known
            or not re.fullmatch("[0-9]{1,9}", index)
            or int(index) in placed
            or reading.errors(bare)
        ):
            source.set_aside(prop, "does not hold an entry")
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
) -> list[Component]:
    """The calendars for a document: one, unless its entries differ in `method`.

    The document has passed the codec. Its patches have not, so `normalise` gets each occurrence.
    """
    is_group = value["@type"] == "Group"
    entries = value["entries"] if is_group else [value]
    by_method: dict[str | None, list[int]] = {}
    for index, entry in enumerate(entries):
        method = entry.get("method") if entry["@type"] in BY_TYPE else None
        writable = method if method and _METHOD.fullmatch(method) else None
        by_method.setdefault(writable, []).append(index)
    if None in by_method and "publish" in by_method:
        # Publishing asks nothing of the reader, and most software reads only one calendar.
        by_method["publish"] = sorted(by_method["publish"] + by_method.pop(None))
    calendars: list[Component] = []
    for method, indexes in (by_method or {None: []}).items():
        writing = Writing(
            report=report, limits=limits, carriers=carriers, normalise=normalise, method=method
        )
        chosen = {f"/entries/{index}" if is_group else "": entries[index] for index in indexes}
        calendars.append(_write_calendar(value, chosen, writing, is_group and not calendars))
    return calendars


def _write_calendar(
    document: JsonObject, entries: dict[str, JsonObject], writing: Writing, whole: bool
) -> Component:
    """One calendar. If `whole`, it also has the members of the group."""
    shared = document.get("timeZones") if document["@type"] == "Group" else None
    zones = ZoneWriter(writing, shared or {})
    writing.use_zone, writing.find_zone = zones.use, zones.find
    writing.mention_zones = zones.mention
    target = Target(document if whole else {}, writing)
    product = target.text(document.get("prodId") or "") or None
    target.add("", "version", {}, "text", "2.0")
    target.add("", "prodid", {}, "text", product or _PRODUCT)
    if writing.method:
        target.add(f"method/{writing.method}", "method", {}, "text", writing.method.upper())
    if writing.method == "publish" and target.origin("updated") == "dtstamp":
        writing.exported = document["updated"]
    components = _write_entries(entries, target, zones, product)
    shadows.drop_outdated(target)
    if entries and (methods := target.take("method")):
        # It came with other components, and must not turn these into a message.
        target.carried.append([SET_ASIDE, methods, []])
    calendar = VCALENDAR.write(target)
    if whole:
        got = VCALENDAR.read(calendar, writing.reading()).obj
        jsprop.supplement(
            target, calendar, got, without(document, "entries", "timeZones", "prodId")
        )
    if not writing.carriers:
        jsprop.drop_ids(target, calendar)
    own = [c for c in calendar[2] if c[0] == "vtimezone"]
    others = [c for c in calendar[2] if c[0] != "vtimezone"]
    calendar[2] = [*zones.components(own), *components, *others]
    return calendar


def _write_entries(
    entries: dict[str, JsonObject], calendar: Target, zones: ZoneWriter, product: str | None
) -> list[Component]:
    writing = calendar.writing
    components: list[Component] = []
    seen = set()
    for index, (pointer, entry) in enumerate(entries.items()):
        writing.pointer = pointer
        if entry["@type"] in BY_TYPE:
            if (name := (entry["@type"], entry["uid"], entry.get("recurrenceId"))) in seen:
                writing.tell("/uid", "an earlier entry has this uid; readers may keep only one")
            seen.add(name)
            zones.enter(entry)
            components += write_series(entry, writing, product)
        elif writing.carriers:
            calendar.add("", ENTRY, {"x-index": str(index)}, "text", jsprop.encode(entry))
        else:
            writing.tell("", f"dropping this {show(entry['@type'])}: iCalendar has no form for it")
    writing.pointer = ""
    return components
