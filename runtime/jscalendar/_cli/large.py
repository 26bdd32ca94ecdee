"""The work of the commands on a calendar of any size: a packed group goes a few series at a time.

The functions with `limits` give all those steps one budget.
"""

from collections.abc import Callable, Iterable
from datetime import datetime, tzinfo
from typing import Any, TypeAlias

import jscalendar as jsc
from jscalendar import _codec
from jscalendar._errors import Report, ignore
from jscalendar._io.content import Options
from jscalendar._io.entries import PackedGroup
from jscalendar._io.writing import write_in_pieces
from jscalendar._json.packed import PackedList
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits, bounded, earn

Large: TypeAlias = PackedGroup | jsc.Event | jsc.Task


@bounded
def text_of(
    calendar: jsc.Document | PackedGroup, to: jsc.Format, report: Report, *, limits: Limits
) -> Iterable[str]:
    if isinstance(calendar, PackedGroup):
        earn(calendar.entries.packed.size)
    return write_in_pieces(calendar, to, Options(report, limits, indent=2))


@bounded
def localize(calendar: Large, language: str, *, limits: Limits) -> Large:
    if not isinstance(calendar, PackedGroup):
        return jsc.localize(calendar, language)
    batches = calendar.as_objects(lambda group, _: jsc.localize(group, language), ignore)
    entries = (entry for group in batches for entry in group.entries)
    return PackedGroup.of(calendar.members, map(_codec.unstructure, entries))


@bounded
def redact(calendar: Large, *, limits: Limits) -> Large:
    """What is secret in one place hides something in others, so this looks at all entries first."""
    from jscalendar._operations.sharing.privacy import redact_entries

    if not isinstance(calendar, PackedGroup):
        if (item := jsc.redact(calendar, limits=limits)) is None:
            raise jsc.Error("this is secret, so nothing of it may be shared", "/privacy")
        return item
    earn(calendar.entries.packed.size)
    shared = redact_entries(calendar.members | {"entries": calendar.entries}, limits, PackedList)
    members = _codec.unstructure(_codec.structure(shared | {"entries": []}, ignore))
    entries = (
        _codec.structure_entry(entry, n, ignore) for n, entry in enumerate(shared["entries"])
    )
    return PackedGroup.of(members, map(_codec.unstructure, entries))


@bounded
def near(
    calendar: Large, start: datetime, end: datetime, zone: tzinfo, tasks: bool, *, limits: Limits
) -> jsc.Document:
    """A calendar with the same occurrences and problems in a window, and with all `tasks` or not.

    Each entry that has no part in those is an `UnknownEntry`, so that the others keep their places.
    """
    from jscalendar._timeline.extent import entries_between

    if not isinstance(calendar, PackedGroup):
        return calendar
    left_out = jsc.UnknownEntry(type="-")

    def needed(group: jsc.Group, _: Report) -> list[_codec.Entry]:
        problems: list[jsc.Problem] = []
        timeline = jsc.Timeline(group, zone, on_problem=problems.append, limits=limits)
        uids = {item.uid for item in entries_between(timeline, start, end, lambda *_: True)}
        places = {"/".join(problem.pointer.split("/")[:3]) for problem in problems}
        items = {n: e for n, e in enumerate(group.entries) if not isinstance(e, jsc.UnknownEntry)}
        for index, item in items.items():
            if f"/entries/{index}" in places or (tasks and isinstance(item, jsc.Task)):
                uids.add(item.uid)
        return [
            items[n] if n in items and items[n].uid in uids else left_out
            for n in range(len(group.entries))
        ]

    result = _codec.structure_as(jsc.Group, calendar.members, ignore)
    result.entries = [entry for batch in calendar.as_objects(needed, ignore) for entry in batch]
    return result


@bounded
def select(
    calendar: Large | list[jsc.Document],
    choose: Callable[[Any, Report], jsc.Group],
    report: Report,
    *,
    limits: Limits,
) -> PackedGroup | jsc.Group:
    """What `choose`, which calls `jsc.select`, gives for the whole calendar."""
    if not isinstance(calendar, PackedGroup):
        return choose(calendar, report)
    entries, used = PackedList(), set[str]()
    members: JsonObject = {}
    for members in map(_codec.unstructure, calendar.as_objects(choose, report)):
        used.update(members.get("timeZones", ()))
        for entry in members.pop("entries"):
            entries.append(entry)
    if used:
        zones = calendar.members["timeZones"]
        members["timeZones"] = {name: zone for name, zone in zones.items() if name in used}
    group = _codec.structure(members | {"entries": []}, ignore)  # It puts the members in order.
    return PackedGroup(_codec.unstructure(group), entries)


@bounded
def split(calendar: Large, to: jsc.Format, report: Report, *, limits: Limits) -> PackedList:
    """The uid and the text of each group of `jsc.split_by_uid`."""

    def parts_of(whole: jsc.Document, report: Report) -> list[jsc.Group]:
        return jsc.split_by_uid(whole, on_problem=report)

    if isinstance(calendar, PackedGroup):
        batches: Iterable[list[jsc.Group]] = calendar.as_objects(parts_of, report)
    else:
        batches = [parts_of(calendar, report)]
    return PackedList(
        (part.uid, jsc.dumps(part, to, indent=2, on_problem=report, limits=limits))
        for parts in batches
        for part in parts
    )
