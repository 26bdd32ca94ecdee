"""STATUS as some programs spell it, such as CANCELED. It is written back so until it is edited."""

import re

from jscalendar._json.members import without
from jscalendar._json.values import show
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Choice
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.vendors.records import record
from jscalendar._syntax.ical import Property

_MEMBERS = {"Event": "status", "Task": "progress"}
_MEANINGS = {
    "Event": {"CANCELED": "cancelled"},
    "Task": {
        "CANCELED": "cancelled",
        "NEEDSACTION": "needs-action",
        "INPROCESS": "in-process",
        "INPROGRESS": "in-process",
        "COMPLETE": "completed",
    },
}


def meaning(type_name: str, prop: Property) -> str | None:
    """The value that a misspelt STATUS stands for, if it is one."""
    if prop[0] != "status":
        return None
    return _MEANINGS[type_name].get(re.sub(r"[-_\s]", "", str(prop[3])).upper())


class Status(Choice):
    """The row for STATUS. It reports a known misspelling, and leaves it to `read`."""

    def read(self, prop: Property, reader: ComponentReader) -> None:
        meant = not self.decode(str(prop[3])) and meaning(reader.obj["@type"], prop)
        if meant and reader.counts[self.name] == 1:
            reader.carried.append(prop)
            message = f"STATUS {show(prop[3])} is misspelt; reading it as {show(meant.upper())}"
            reader.context.warn(prop, message)
        else:
            super().read(prop, reader)


def read(reader: ComponentReader, carried: dict[str, Property]) -> None:
    obj, prop = reader.obj, carried.get("status")
    if prop and (meant := meaning(obj["@type"], prop)) and _MEMBERS[obj["@type"]] not in obj:
        obj[_MEMBERS[obj["@type"]]] = meant
        record(reader, prop, "x-status")


def write(writer: ComponentWriter) -> None:
    if writer.origin("x-status") != "status":
        return
    obj, member = writer.obj, _MEMBERS[writer.obj["@type"]]
    for prop in writer.take("status")[:1]:
        if obj.get(member, "") == meaning(obj["@type"], prop) and "progressUpdated" not in obj:
            writer.obj = without(obj, member)
            writer.carried.append(prop)
