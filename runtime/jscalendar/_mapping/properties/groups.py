"""The properties of a VCALENDAR and the members of a Group (draft -25, 2.1.1 and 3.3)."""

from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Checked, Converter, Stamp, Table, skip
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.items import SHARED
from jscalendar._mapping.properties.texts import texts
from jscalendar._strings.syntax import is_uri
from jscalendar._syntax.ical import read_as

ENTRY = "x-jscalendar-entry"
"""Carries an entry that is neither an event nor a task. JSPROP cannot point into an array."""

# What Google, Apple and Outlook write and read instead of the properties of RFC 7986.
_OLDER_NAMES = {"x-wr-calname": "title", "x-wr-caldesc": "description"}


def _read_older_names(reader: ComponentReader) -> None:
    for name, member in _OLDER_NAMES.items():
        for prop in reader.by_name.get(name, ()):
            typed = read_as(prop, "text")
            if typed[2] != "text" or reader.obj.setdefault(member, typed[3]) != typed[3]:
                reader.carried.append(prop)
            else:
                reader.note(name, prop, prop[1], always=len(reader.by_name[name]) > 1)


def _write_older_names(writer: ComponentWriter) -> None:
    for name, member in _OLDER_NAMES.items():
        text = writer.text(writer.obj.get(member) or "")
        is_plain = member == "title" or "descriptionContentType" not in writer.obj
        is_due = writer.origin(name) or not any(prop[0] == name for prop in writer.carried)
        if text and is_plain and is_due:
            # As raw text, since these readers do not expect VALUE=TEXT.
            for sign in "\\;,":
                text = text.replace(sign, "\\" + sign)
            writer.add(name, name, {}, "unknown", text.replace("\n", "\\n"))


def _read_scale(reader: ComponentReader) -> None:
    scales = reader.by_name["calscale"]
    reader.carried += [prop for prop in scales if str(prop[3]).upper() != "GREGORIAN"]


VCALENDAR = Table(
    "vcalendar",
    "Group",
    [
        Stamp("last-modified", "updated"),
        Checked("source", "source", "uri", is_uri),
        texts("name"),
        Converter(" ".join(_OLDER_NAMES), "", _read_older_names, _write_older_names, required=True),
        Converter("calscale", "", _read_scale, skip),
        Converter(f"version prodid method {ENTRY}", "prodId entries timeZones", skip, skip),
        *SHARED,
    ],
    once="version prodid method calscale",
)
