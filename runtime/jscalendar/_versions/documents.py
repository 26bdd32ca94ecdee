"""Chooses the converter for a document, and for each entry of a group.

Every load passes through here, so a converter is imported only once a document needs it.
"""

from typing import Any

import attrs

from jscalendar._errors import Error, Report
from jscalendar._json.members import object_in
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._limits import Limits
from jscalendar._versions import repairs
from jscalendar._versions.recognise import Version, major_version, recognise
from jscalendar._versions.tree import Place
from jscalendar._versions.v2.signs import is_rfc8984, sign_of_version2
from jscalendar.model._tables import DOCUMENT_TYPES

_GROUPS = ("Group", "jsgroup")
_BY_FORMAT: dict[str | None, Version] = {"jscalendar2": "2.0", "jscalendar-draft": "draft"}


def upgrade(
    value: Any,
    report: Report,
    limits: Limits,
    *,
    format: str | None = None,
    partial: bool = False,
) -> Any:
    """A document of any version as RFC 8984. One that needs no change is returned, not copied.

    Args:
        format: The dialect of a document that does not state its version.
        partial: Whether any member may be missing, as in the answer of a JMAP server.
    """
    if not isinstance(value, dict):
        return value
    version = recognise(value)
    if version == "rfc8984" and value.get("version") is None:
        version = _BY_FORMAT.get(format, version)
    upgrader = _Upgrader(limits, format, partial, object_in(value, "timeZones"))
    convert = upgrader.group if value.get("@type") in _GROUPS else upgrader.item
    return convert(value, version, Place(report))


def is_plain(entry: Any, zones: JsonObject, partial: bool = False) -> bool:
    """A quick test for an entry in RFC 8984 that needs no repair. There may be thousands."""
    return (
        type(entry) is dict
        and entry.get("@type") in DOCUMENT_TYPES
        and "version" not in entry
        and sign_of_version2(entry) is None
        and not repairs.needed(entry, zones, partial)
    )


@attrs.frozen
class _Upgrader:
    limits: Limits
    format: str | None
    partial: bool
    zones: JsonObject
    """The custom time zones that the document defines at its top."""

    def group(self, value: JsonObject, version: Version, place: Place) -> JsonObject:
        entries = value.get("entries")
        # Some drafts keyed the entries by their uid.
        if version == "draft" and isinstance(entries, dict):
            entries = list(entries.values())
        if not isinstance(entries, list):
            return self.item(value, version, place)
        unusual = [
            n for n, each in enumerate(entries) if not is_plain(each, self.zones, self.partial)
        ]
        suspects = [(entries[index], place.at("entries", index)) for index in unusual]
        suspects += [(value, place)] if sign_of_version2(value) else []
        if version == "rfc8984" and suspects and not any(map(is_rfc8984, [value, *entries])):
            # One object speaks for all, as those without a sign have the defaults of 2.0 too.
            signs = (self._lacks_its_version(*suspect) for suspect in suspects)
            version = "2.0" if any(signs) else version
        new = list(entries)
        for index in unusual if version == "rfc8984" else range(len(entries)):
            new[index] = self._entry(entries[index], version, place.at("entries", index))
        own: JsonObject = value | {"entries": []}
        group = self.item(own, version, place)
        if group is own and all(new[index] is entries[index] for index in unusual):
            return value
        return group | {"entries": new}

    def _entry(self, entry: Any, outer: Version, place: Place) -> Any:
        if not isinstance(entry, dict) or entry.get("@type") in _GROUPS:
            return entry
        version = recognise(entry)
        if version == "rfc8984":
            inherits = outer == "2.0" or outer == _BY_FORMAT.get(self.format)
            if inherits and entry.get("@type") in DOCUMENT_TYPES and major_version(entry) != "1":
                version = outer
        elif version != outer:
            place.warn(
                "this entry is in another version of JSCalendar than its group; converting it"
            )
        return self.item(entry, version, place)

    def item(self, value: JsonObject, version: Version, place: Place) -> JsonObject:
        """An event, a task, or a group without its entries."""
        if version in ("jsevent", "draft"):
            from jscalendar._versions.earlier.documents import upgrade_document

            from_2016 = version == "jsevent"
            return upgrade_document(
                _copy(value, place), from_2016, place, self.limits, self.partial
            )
        if value.get("@type") not in DOCUMENT_TYPES:
            return value
        if "version" in value and major_version(value) not in (None, "0", "1", "2"):
            newer = f"JSCalendar {show(value['version'])} is newer than this library"
            raise Error(f"{newer}, which reads 2.0", place.at("version").pointer)
        if found := repairs.needed(value, self.zones, self.partial):
            value = _copy(value, place)
            repairs.apply(found, value, place)
        if version == "2.0" or self._lacks_its_version(value, place):
            from jscalendar._versions.v2.documents import read

            return read(_copy(value, place), place, self.limits, self.partial)
        return value

    def _lacks_its_version(self, item: Any, place: Place) -> bool:
        """Whether an item is 2.0 without saying so. JMAP servers often leave `version` out."""
        is_item = isinstance(item, dict) and item.get("@type") in DOCUMENT_TYPES
        if self.format or not is_item or (steps := sign_of_version2(item)) is None:
            return False
        if not self.partial:
            place.at(*steps).warn(
                'only JSCalendar 2.0 has this; reading as if "version" were "2.0"'
            )
        return True


def _copy(value: JsonObject, place: Place) -> JsonObject:
    """Plain JSON for the converters. `from_dict` also takes subclasses, and keys of any type."""
    with place.locating_errors():
        return copy_json(value)


def to_version2(
    value: JsonObject, report: Report, limits: Limits, as_read: bool = False
) -> JsonObject:
    """An RFC 8984 document that the codec accepts, as JSCalendar 2.0.

    Args:
        as_read: Leave the faults that a server sent as they are, instead of moving them to vendor
            members. A patch for that server has to fit the object that it has.
    """
    from jscalendar._versions.v2.documents import write

    return write(value, Place(report), limits, as_read)
