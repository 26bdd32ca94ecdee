"""`iter_entries`: the events and tasks of a file, one at a time."""

from collections.abc import Iterator
from typing import IO, Unpack

from jscalendar import _codec
from jscalendar._errors import ignore, reporting
from jscalendar._io.entries import PackedGroup
from jscalendar._io.files import FilePath, name_of, read_file
from jscalendar._io.reading import TextOptions, load_packed
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS
from jscalendar._operations.sharing.privacy import entry_levels, has_say_in_privacy
from jscalendar._series.privacy import at_least
from jscalendar._series.zone_ids import mentioned
from jscalendar.model import Event, Task


def iter_entries(
    source: FilePath | IO[bytes], /, **options: Unpack[TextOptions]
) -> Iterator[Event | Task]:
    """The events and tasks of a file, one at a time, in far less memory than `load` takes.

    Each is whole, wherever its overrides and its time zones stand in the file. They come in the
    order of `load` and equal its entries, except that each gets what it would lose with its group:
    the custom zones that it uses, and a stricter privacy. Entries of other types are left out.

    The file is read and checked before the first entry comes, so that is when all problems are
    reported and any error is raised.

    Args:
        source: A path, or a file that is open for reading bytes. It need not be seekable.
        options: Those of `loads`.

    Raises:
        Error: The file holds no calendar, or one that cannot be repaired.
        LimitError: The file goes past `limits`.
        OSError: The file cannot be read.

    Example:
        >>> next(jsc.iter_entries("team.ics")).title
        'Stand-up'
    """
    on_problem, strict = options.get("on_problem"), options.get("strict", False)
    with reporting(on_problem, strict, name_of(source)) as report:
        options["on_problem"] = report
        found = load_packed(read_file(source, options.get("limits", DEFAULT_LIMITS)), **options)
    if not isinstance(found, PackedGroup):
        yield found
        return
    for value in _outside_their_group(found):
        if isinstance(entry := _codec.structure(value, ignore, partial=True), Event | Task):
            yield entry


def _outside_their_group(group: PackedGroup) -> Iterator[JsonObject]:
    members, entries = group
    zones = members.get("timeZones")
    levels = entry_levels(members | {"entries": entries}) if has_say_in_privacy(members) else None
    for index, entry in enumerate(entries):
        if entry["@type"] not in ("Event", "Task"):
            continue
        if used := zones and {name: zones[name] for name in sorted(mentioned(entry, zones))}:
            entry["timeZones"] = used | entry.get("timeZones", {})
        yield at_least(entry, levels[index]) if levels else entry
