"""When an item last changed: DTSTAMP and LAST-MODIFIED (draft -04, 5.17).

In a calendar with METHOD, DTSTAMP tells when the file was made (RFC 5545, 3.8.7.2). An export
repeats that time in every component. The group keeps it once, so that the entries need no carrier.
"""

from jscalendar._errors import Error
from jscalendar._mapping.core import fractions
from jscalendar._mapping.core.jcal import first
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Component
from jscalendar._values.times import NEVER, format_utc, parse_utc

_NAMES = ("dtstamp", "last-modified")


def _utc_value(component: Component, name: str) -> str | None:
    prop = first(component, name)
    try:
        return format_utc(parse_utc(prop[3])) if prop and prop[2] == "date-time" else None
    except Error:
        return None


def export_time(calendar: Component) -> str | None:
    """When a calendar was exported, if its first item tells that apart from its last change."""
    item = next((child for child in calendar[2] if child[0] in ("vevent", "vtodo")), None)
    stamped, changed = (_utc_value(item, name) if item else None for name in _NAMES)
    if stamped and changed and stamped > changed:
        return stamped if _utc_value(calendar, "last-modified") in (None, stamped) else None
    return None


def _updated(stamped: str, changed: str, method: str | None) -> str:
    return changed if method or changed[:-1] > stamped[:-1] else stamped


def _stamp_for(updated: str, exported: str | None) -> str:
    return exported if exported and exported[:-1] > updated[:-1] else updated


def _read(reader: ComponentReader) -> None:
    obj, context = reader.obj, reader.context
    stamp, modified = reader.one("dtstamp"), reader.one("last-modified")
    stamped = fractions.read_stamp(stamp, reader, "updated") if stamp else None
    changed = fractions.read_stamp(modified, reader, "updated") if modified else None
    reader.stamped = stamped
    if stamped and changed:
        updated = obj["updated"] = _updated(stamped, changed, context.method)
        if changed != updated or stamped != _stamp_for(updated, context.exported):
            # Both are carried, so that a later change of `updated` shows.
            reader.carried += (
                ["dtstamp", {}, "date-time", stamped[:19] + "Z"],
                ["last-modified", {}, "date-time", changed[:19] + "Z"],
            )
    elif stamped or changed:
        obj["updated"] = stamped or changed
    else:
        obj["updated"] = obj.get("created", NEVER)
        context.warn(reader.component, f"DTSTAMP is missing; taking {obj['updated']}")


def _write(writer: ComponentWriter) -> None:
    changed, context = writer.obj["updated"], writer.context
    stamped = _stamp_for(changed, context.exported)
    if writer.carried:
        carried: Component = ["", [*writer.take("dtstamp"), *writer.take("last-modified")], []]
        stamp, modified = (_utc_value(carried, name) for name in _NAMES)
        if stamp and modified and _updated(stamp, modified, context.method) == changed:
            stamped, changed = stamp, modified
        writer.carried += [prop for prop in carried[1] if prop[2] == "unknown"]
    fractions.add(writer, "updated", "dtstamp", {}, "date-time", stamped)
    fractions.add(writer, "updated", "last-modified", {}, "date-time", changed)


def drop_carried(reader: ComponentReader) -> None:
    """For a reply, in which members hold both times."""
    reader.carried = [p for p in reader.carried if p[0] not in _NAMES or p[2] == "unknown"]


def replace_stamp(writer: ComponentWriter, stamp: str) -> None:
    """Write a DTSTAMP in place of the one that `updated` gave."""
    writer.properties = [prop for prop in writer.properties if prop[0] != "dtstamp"]
    fractions.add(writer, "updated", "dtstamp", {}, "date-time", stamp)


STAMPS = Converter(" ".join(_NAMES), "updated", _read, _write, required=True)
