"""One VEVENT or VTODO and one Event or Task (draft -25, 2.2.3, 2.2.5 and 3.2)."""

import re
from typing import Any

from jscalendar._errors import ignore
from jscalendar._jcal import Component, Property
from jscalendar._mapping import fractions, jsprop, shadows
from jscalendar._mapping.alerts import ALERTS
from jscalendar._mapping.links import LINKS
from jscalendar._mapping.locations import CONFERENCES, LOCATIONS
from jscalendar._mapping.participants import PARTICIPANTS
from jscalendar._mapping.recurrence import RECURRENCE
from jscalendar._mapping.relations import RELATIONS
from jscalendar._mapping.rows import (
    Checked,
    Choice,
    Number,
    Row,
    Stamp,
    Table,
    Text,
    Topic,
    Words,
    capitals,
    leave,
)
from jscalendar._mapping.source import Reading, Source
from jscalendar._mapping.stamps import STAMPS
from jscalendar._mapping.target import Target
from jscalendar._mapping.texts import texts
from jscalendar._mapping.times import EVENT_TIMES, TASK_TIMES, Estimate
from jscalendar._values.json import JsonObject
from jscalendar._values.syntax import is_color
from jscalendar.model._tables import NOT_OVERRIDABLE

_REQUEST_STATUS = re.compile(r"[0-9]+(\.[0-9]+){1,2};.*")


class _RequestStatus(Row):
    """The first REQUEST-STATUS. An item has room for only one."""

    once = False

    def read(self, prop: Property, source: Source) -> None:
        if self.member in source.obj:
            source.kept.append(prop)
        else:
            super().read(prop, source)

    def decode(self, value: Any) -> Any:
        text = ";".join(value)
        return text if _REQUEST_STATUS.fullmatch(text) else None

    def encode(self, value: Any) -> Any:
        valid = _REQUEST_STATUS.fullmatch(value) and value.isprintable()
        return value.split(";", 2) if valid else None


def _read_completed(source: Source) -> None:
    if prop := source.one("completed"):
        if source.obj.get("progress", "completed") != "completed":
            source.kept.append(prop)
        elif stamp := fractions.read_stamp(prop, source, "progressUpdated"):
            source.obj.update(progress="completed", progressUpdated=stamp)


def _write_completed(target: Target) -> None:
    if target.obj.get("progress") == "completed":
        stamp = target.obj["progressUpdated"]
        fractions.add(target, "progressUpdated", "completed", {}, "date-time", stamp)


SHARED = (
    Text("uid", "uid"),
    Stamp("created", "created"),
    Checked("color", "color", "text", is_color),
    Words("categories", "keywords"),
    Words("concept", "categories", "uri", joined=False),
    LINKS,
    jsprop.JSPROP,
)
"""What a calendar converts as an item does."""

_COMMON = (
    Number("sequence", "sequence", 2**53 - 1),
    Number("priority", "priority", 9),
    Choice("class", "privacy", {**capitals("public", "private"), "CONFIDENTIAL": "secret"}),
    Choice("transp", "freeBusyStatus", {"OPAQUE": "busy", "TRANSPARENT": "free"}),
    _RequestStatus("request-status", "requestStatus"),
    STAMPS,
    RECURRENCE,
    texts("summary"),
    LOCATIONS,
    CONFERENCES,
    PARTICIPANTS,
    RELATIONS,
    *SHARED,
    ALERTS,
    Topic("", "method prodId timeZones", leave, leave),
)
_ONCE = """dtstamp last-modified dtstart dtend due duration recurrence-id show-without-time summary
    description location geo organizer completed"""

_EVENT = Table(
    "vevent",
    "Event",
    [
        EVENT_TIMES,
        *_COMMON,
        Choice("status", "status", capitals("confirmed", "cancelled", "tentative")),
    ],
    _ONCE,
)
_TASK = Table(
    "vtodo",
    "Task",
    [
        TASK_TIMES,
        *_COMMON,
        Choice(
            "status",
            "progress",
            capitals("needs-action", "in-process", "completed", "failed", "cancelled"),
        ),
        Number("percent-complete", "percentComplete", 100),
        Estimate("estimated-duration", "estimatedDuration"),
        Topic("completed", "progressUpdated", _read_completed, _write_completed),
    ],
    _ONCE,
)

BY_COMPONENT = {table.name: table for table in (_EVENT, _TASK)}
BY_TYPE = {table.type_name: table for table in (_EVENT, _TASK)}


def write_item(target: Target, product: str | None) -> Component:
    """The component of an item, in a calendar whose PRODID is `product`."""
    item, writing = target.obj, target.writing
    table = BY_TYPE[item["@type"]]
    if target.notes:
        shadows.drop_outdated(target)
    component = table.write(target)
    same_calendar = item.get("prodId", product) == product
    if target.exact and same_calendar and item.get("method", writing.method) == writing.method:
        return component
    reading = Reading(
        report=ignore,
        limits=writing.limits,
        find_zone=writing.find_zone,
        method=writing.method,
        exported=writing.exported,
    )
    got: JsonObject = table.read(component, reading).obj
    elsewhere = {"timeZones", "prodId"} if same_calendar else {"timeZones"}
    if writing.method:
        elsewhere.add("method")
    if target.recurrence_id:
        elsewhere |= NOT_OVERRIDABLE - {"@type"}
    elif target.start and not item.get("recurrenceId"):
        elsewhere.add("recurrenceOverrides")
    got, wanted = ({k: v for k, v in each.items() if k not in elsewhere} for each in (got, item))
    jsprop.supplement(target, component, got, wanted)
    return component
