"""The tables for VEVENT and Event, and for VTODO and Task (draft -25, 2.2.3, 2.2.5 and 3.2)."""

import re
from typing import Any

from jscalendar._json.members import without
from jscalendar._json.values import LARGEST_INT, JsonObject
from jscalendar._mapping.carriers import duplicates, jsprop
from jscalendar._mapping.core import rows
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Choice, Converter, Number, Row, Table, capitals
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import vendors
from jscalendar._mapping.properties.alerts import ALERTS
from jscalendar._mapping.properties.events import EVENT_TIMES
from jscalendar._mapping.properties.links import LINKS
from jscalendar._mapping.properties.locations import CONFERENCES, END_ZONE, LOCATIONS
from jscalendar._mapping.properties.participants import PARTICIPANTS
from jscalendar._mapping.properties.people import STATUS_CODE
from jscalendar._mapping.properties.privacy import PRIVACY
from jscalendar._mapping.properties.recurrence import RECURRENCE
from jscalendar._mapping.properties.relations import RELATIONS
from jscalendar._mapping.properties.stamps import STAMPS
from jscalendar._mapping.properties.tasks import COMPLETED, TASK_TIMES, Estimate
from jscalendar._mapping.properties.texts import texts
from jscalendar._mapping.properties.vendors.statuses import Status
from jscalendar._series.members import INSTANCE_MEMBERS
from jscalendar._strings.syntax import is_color
from jscalendar._syntax.ical import Component, Property, read_as, write_text

_REQUEST_STATUS = re.compile(f"{STATUS_CODE.pattern};.*")


class _RequestStatus(Row):
    """The first REQUEST-STATUS. An item has room for only one.

    It keeps the escapes of iCalendar, which tell its parts apart (RFC 8984, 4.4.7).
    """

    once = False

    def read(self, prop: Property, reader: ComponentReader) -> None:
        if self.member in reader.obj:
            reader.carried.append(prop)
        else:
            super().read(prop, reader)

    def decode(self, value: Any) -> Any:
        text = ";".join(map(write_text, value)).replace("\n", "\\n")
        return text if _REQUEST_STATUS.fullmatch(text) else None

    def encode(self, value: Any) -> Any:
        valid = _REQUEST_STATUS.fullmatch(value) and value.isprintable()
        return read_as([self.name, {}, "unknown", value], self.kind)[3] if valid else None

    def write(self, value: Any, writer: ComponentWriter) -> None:
        writer.exact &= "\\" not in value and "," not in value and value.count(";") < 3
        super().write(value, writer)


class _Sequence(Number):
    """RFC 5545 stops at 32 bits, but some software counts in milliseconds and needs that back."""

    def read(self, prop: Property, reader: ComponentReader) -> None:
        super().read(prop, reader)
        if reader.obj.get(self.member, 0) > rows.LARGEST_INTEGER:
            reader.note(self.member, prop, {}, always=True)

    def write(self, value: Any, writer: ComponentWriter) -> None:
        if value > rows.LARGEST_INTEGER:
            writer.exact = False
            value = value if writer.origin(self.member) else rows.LARGEST_INTEGER
        super().write(value, writer)


SHARED = (
    rows.Text("uid", "uid"),
    rows.Stamp("created", "created"),
    rows.Checked("color", "color", "text", is_color),
    rows.Words("categories", "keywords"),
    rows.Words("concept", "categories", "uri", joined=False),
    LINKS,
    jsprop.JSPROP,
)
"""The rows that a VCALENDAR has in common with events and tasks."""

_COMMON = (
    _Sequence("sequence", "sequence", LARGEST_INT),
    Number("priority", "priority", 9),
    PRIVACY,
    Choice("transp", "freeBusyStatus", {"OPAQUE": "busy", "TRANSPARENT": "free"}),
    _RequestStatus("request-status", "requestStatus"),
    STAMPS,
    RECURRENCE,
    texts("summary"),
    LOCATIONS,
    END_ZONE,
    CONFERENCES,
    PARTICIPANTS,
    RELATIONS,
    *SHARED,
    ALERTS,
    Converter("", "method prodId timeZones", rows.skip, rows.skip),
)
_ONCE = """dtstamp last-modified dtstart dtend due duration recurrence-id show-without-time summary
    description location geo organizer completed class"""

_STATUS = Status("status", "status", capitals("confirmed", "cancelled", "tentative"))
_EVENT = Table("vevent", "Event", [EVENT_TIMES, *_COMMON, _STATUS], _ONCE)

_PROGRESSES = capitals("needs-action", "in-process", "completed", "failed", "cancelled")
_OF_TASKS = (
    Status("status", "progress", _PROGRESSES),
    Number("percent-complete", "percentComplete", 100),
    Estimate("estimated-duration", "estimatedDuration"),
    COMPLETED,
)
_TASK = Table("vtodo", "Task", [TASK_TIMES, *_COMMON, *_OF_TASKS], _ONCE)

BY_COMPONENT = {table.name: table for table in (_EVENT, _TASK)}
BY_TYPE = {table.type_name: table for table in (_EVENT, _TASK)}


def write_item(writer: ComponentWriter, product: str | None) -> Component:
    """The component of an item, in a calendar whose PRODID is `product`."""
    if writer.notes:
        duplicates.drop_outdated(writer)
        vendors.write(writer)
    item, context = writer.obj, writer.context
    table = BY_TYPE[item["@type"]]
    if item.get("excluded"):
        # One component cannot be excluded, so it is cancelled.
        writer.obj = {**item, "status" if table is _EVENT else "progress": "cancelled"}
    component = table.write(writer)
    same_product = item.get("prodId", product) == product
    same_method = item.get("method", context.method) == context.method
    if not (writer.exact and same_product and same_method):
        apart = {"timeZones": True, "prodId": same_product, "method": same_method}
        _add_missing(writer, component, item, {name for name in apart if apart[name]})
    if not context.carriers:
        jsprop.drop_ids(writer, component)
    return component


def _add_missing(
    writer: ComponentWriter, component: Component, item: JsonObject, apart: set[str]
) -> None:
    """Read a component back, and add JSPROP for what is missing, except the members `apart`."""
    if writer.recurrence_id:
        apart |= {"privacy", "relatedTo", *INSTANCE_MEMBERS}
    elif writer.start and not item.get("recurrenceId"):
        apart.add("recurrenceOverrides")
    got = BY_TYPE[item["@type"]].read(component, writer.context.for_reading()).obj
    jsprop.add_missing(writer, component, without(got, *apart), without(item, *apart))
