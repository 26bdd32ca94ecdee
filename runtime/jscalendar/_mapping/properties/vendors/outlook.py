"""Outlook's busy status and HTML description ([MS-OXCICAL]).

After an edit, `carriers.duplicates` drops them, and Outlook follows the standard properties.
"""

import re

from jscalendar._json.members import without
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.texts import plain_text
from jscalendar._mapping.properties.vendors.records import record, recorded_property
from jscalendar._strings.syntax import is_text_media_type
from jscalendar._syntax.ical import Property, read_as

_BUSY_STATUSES = (
    "x-microsoft-cdo-busystatus",
    "x-microsoft-msncalendar-busystatus",
    "x-microsoft-cdo-intendedstatus",
)
_FREE = ("FREE", "WORKINGELSEWHERE")
"""The statuses that Outlook itself exports as TRANSPARENT. All others are busy."""

_ALTERNATIVE = "x-alt-desc"
_MARKUP = re.compile(r"</[a-z]|<br\b|<html\b", re.IGNORECASE)


def _description_in(prop: Property) -> dict[str, str]:
    """The members that X-ALT-DESC gives."""
    typed = read_as(prop, "text")
    if typed[2] != "text":
        return {}
    media_type = prop[1].get("fmttype") or (_MARKUP.search(typed[3]) and "text/html")
    if not media_type:
        return {"description": typed[3]}
    if isinstance(media_type, str) and is_text_media_type(media_type):
        return {"description": typed[3], "descriptionContentType": media_type.lower()}
    return {}


def read(reader: ComponentReader, carried: dict[str, Property]) -> None:
    if "freeBusyStatus" not in reader.obj:
        _read_busy_status(reader, carried)
    if _ALTERNATIVE in carried and not reader.obj.get("description", "").strip():
        _read_description(reader, carried[_ALTERNATIVE])


def _read_busy_status(reader: ComponentReader, carried: dict[str, Property]) -> None:
    for name in _BUSY_STATUSES:
        if name in carried:
            if str(carried[name][3]).strip().upper() in _FREE:
                reader.obj["freeBusyStatus"] = "free"
                if not reader.context.carriers:
                    record(reader, carried[name])
            return


def _read_description(reader: ComponentReader, prop: Property) -> None:
    obj, members = reader.obj, _description_in(prop)
    # Outlook writes an empty page for an empty description.
    if members and plain_text(members).strip() and "descriptionContentType" not in obj:
        record(reader, prop)
        obj.update(members)


def write(writer: ComponentWriter) -> None:
    if prop := recorded_property(writer, _ALTERNATIVE):
        obj, members = writer.obj, _description_in(prop)
        names = "description", "descriptionContentType"
        if all(obj.get(name) == members.get(name) for name in names):
            writer.obj = without(obj, *names)
        else:
            writer.take(_ALTERNATIVE)
