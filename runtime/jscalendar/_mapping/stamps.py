"""When an item last changed: DTSTAMP and LAST-MODIFIED (draft -04, 5.17)."""

from jscalendar._mapping import fractions
from jscalendar._mapping.rows import Topic
from jscalendar._mapping.source import Source
from jscalendar._mapping.target import Target

NEVER = "1970-01-01T00:00:00Z"
"""Stands in for a missing time of change. The clock would make each reading differ."""


def _read(source: Source) -> None:
    stamp, modified = source.one("dtstamp"), source.one("last-modified")
    stamped = stamp and fractions.read_stamp(stamp, source, "updated")
    changed = modified and fractions.read_stamp(modified, source, "updated")
    if stamped and changed and stamped != changed:
        source.obj["updated"] = max(stamped, changed, key=_order)
        # Both are carried, so that a later change of `updated` shows.
        source.kept += (
            ["dtstamp", {}, "date-time", stamped[:19] + "Z"],
            ["last-modified", {}, "date-time", changed[:19] + "Z"],
        )
    elif updated := stamped or changed:
        source.obj["updated"] = updated
    else:
        source.obj["updated"] = source.obj.get("created", NEVER)
        source.reading.tell(source.component, f"DTSTAMP is missing; taking {source.obj['updated']}")


def _order(stamp: str) -> str:
    return stamp[:-1]


def _write(target: Target) -> None:
    updated: str = target.obj["updated"]
    carried: dict[str, str] = {}
    others = []
    for prop in target.kept:
        if prop[0] in _NAMES and prop[2] == "date-time" and prop[3][-1] == "Z":
            carried[prop[0]] = prop[3]
        else:
            others.append(prop)
    target.kept = others
    if carried and max(carried.values()) != updated:
        carried = {}
    for name in _NAMES:
        fractions.add(target, "updated", name, {}, "date-time", carried.get(name, updated))


_NAMES = ("dtstamp", "last-modified")
STAMPS = Topic(" ".join(_NAMES), "updated", _read, _write, required=True)
