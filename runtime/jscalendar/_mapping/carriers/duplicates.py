"""Carried properties that repeat a member, such as X-APPLE-STRUCTURED-LOCATION.

Some software prefers them to the standard property, and so would hide an edit of the member.
Reading therefore notes a digest of the member. If it differs on writing, they are dropped.
"""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import digest
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._vendor_names import WAS
from jscalendar.model._tables import DEFAULTS

# Each member, with the property that it comes from and the carried ones that repeat it.
_DUPLICATES = {
    "title": ("summary", {"x-wr-calname"}),
    "description": (
        "description",
        {"description", "styled-description", "x-alt-desc", "x-wr-caldesc"},
    ),
    "locations": (
        "location",
        {"x-apple-structured-location", "x-microsoft-locations", "x-microsoft-locationdisplayname"},
    ),
    "freeBusyStatus": (
        "transp",
        {
            "x-microsoft-cdo-busystatus",
            "x-microsoft-cdo-intendedstatus",
            "x-microsoft-msncalendar-busystatus",
        },
    ),
    "showWithoutTime": (
        "dtstart",
        {"x-microsoft-cdo-alldayevent", "x-microsoft-msncalendar-alldayevent"},
    ),
    "privacy": ("class", {"class", "x-calendarserver-access"}),
    "priority": ("priority", {"x-microsoft-cdo-importance"}),
    "color": ("color", {"x-apple-calendar-color", "x-outlook-color"}),
    "progress": ("status", {"completed"}),
}
_MEMBER_OF = {name: member for member, (_, names) in _DUPLICATES.items() for name in names}
_WITH_FEW_VALUES = frozenset({"freeBusyStatus", "showWithoutTime", "privacy", "priority"})


def _digest(obj: JsonObject, member: str) -> str:
    """The digest of a member, which is the same whether it is absent or has its default."""
    return digest(obj.get(member) or DEFAULTS[obj["@type"]].get(member) or None)


def note_digests(reader: ComponentReader) -> None:
    """Note the digest of each member that a carried property repeats."""
    members = [_MEMBER_OF[prop[0]] for prop in reader.carried if prop[0] in _MEMBER_OF]
    # Thunderbird puts the formatted text in ALTREP.
    for member in ("title", "description") if reader.notes else ():
        if member in reader.notes and "altrep" in reader.notes[member].get("parameters", ()):
            members.append(member)
    for member in dict.fromkeys(members) if reader.context.carriers else ():
        reader.note(member, [_DUPLICATES[member][0]], {WAS: _known_digest(reader, member)})


def _known_digest(reader: ComponentReader, member: str) -> str:
    obj, known = reader.obj, reader.context.digests
    if member not in _WITH_FEW_VALUES:
        return _digest(obj, member)
    if (key := f"{obj['@type']} {member} {obj.get(member)!r}") not in known:
        known[key] = _digest(obj, member)
    return known[key]


def drop_outdated(writer: ComponentWriter) -> None:
    """Drop the carried properties whose member has been edited since it was read."""
    for member in _DUPLICATES.keys() & writer.notes.keys():
        parameters = writer.notes[member]["parameters"]
        if (was := parameters.pop(WAS, None)) and was != _digest(writer.obj, member):
            parameters.pop("altrep", None)
            for name in _DUPLICATES[member][1]:
                writer.take(name)
