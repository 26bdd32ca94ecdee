"""The properties of a VCALENDAR and the members of a Group (draft -25, 2.1.1 and 3.3)."""

from jscalendar._mapping.core.rows import Checked, Stamp, Table, Topic, leave
from jscalendar._mapping.core.source import Source
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.items import SHARED
from jscalendar._mapping.properties.texts import texts
from jscalendar._syntax.ical import read_as
from jscalendar._values.syntax import is_uri

ENTRY = "x-jscalendar-entry"
"""Carries an entry that is neither an event nor a task. JSPROP cannot reach into an array."""

# What Google, Apple and Outlook write and read instead of the properties of RFC 7986.
_OLDER_NAMES = {"x-wr-calname": "title", "x-wr-caldesc": "description"}


def _read_older_names(source: Source) -> None:
    for name, member in _OLDER_NAMES.items():
        for prop in source.held.get(name, ()):
            typed = read_as(prop, "text")
            if typed[2] != "text" or source.obj.setdefault(member, typed[3]) != typed[3]:
                source.kept.append(prop)
            else:
                source.note(name, prop, prop[1], always=len(source.held[name]) > 1)


def _write_older_names(target: Target) -> None:
    for name, member in _OLDER_NAMES.items():
        text = target.text(target.obj.get(member) or "")
        is_plain = member == "title" or "descriptionContentType" not in target.obj
        is_due = target.origin(name) or not any(prop[0] == name for prop in target.kept)
        if text and is_plain and is_due:
            # As raw text, since these readers do not expect VALUE=TEXT.
            for mark in "\\;,":
                text = text.replace(mark, "\\" + mark)
            target.add(name, name, {}, "unknown", text.replace("\n", "\\n"))


def _read_scale(source: Source) -> None:
    scales = source.held["calscale"]
    source.kept += [prop for prop in scales if str(prop[3]).upper() != "GREGORIAN"]


VCALENDAR = Table(
    "vcalendar",
    "Group",
    [
        Stamp("last-modified", "updated"),
        Checked("source", "source", "uri", is_uri),
        texts("name"),
        Topic(" ".join(_OLDER_NAMES), "", _read_older_names, _write_older_names, required=True),
        Topic("calscale", "", _read_scale, leave),
        Topic(f"version prodid method {ENTRY}", "prodId entries timeZones", leave, leave),
        *SHARED,
    ],
    once="version prodid method calscale",
)
