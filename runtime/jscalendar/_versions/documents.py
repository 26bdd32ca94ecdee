"""Chooses the converter for a document, and for each entry of a group.

Every load passes through here, so a converter is imported only once a document needs it.
"""

from typing import Any

from jscalendar._errors import Error, Report
from jscalendar._json.values import JsonObject, copy_json, show
from jscalendar._limits import Limits
from jscalendar._versions.recognise import ONLY_IN_VERSION2, Version, major_version, recognise
from jscalendar._versions.tree import Place
from jscalendar.model._tables import DOCUMENT_TYPES

_SIGNS = ("version", *ONLY_IN_VERSION2)
_ONLY_IN_RFC8984 = ("version", "recurrenceRules", "excludedRecurrenceRules", "replyTo", "timeZones")


def upgrade(value: Any, report: Report, limits: Limits) -> Any:
    """A document of any version as RFC 8984. One in RFC 8984 is returned, not copied."""
    if not isinstance(value, dict):
        return value
    version, place = recognise(value), Place(report)
    if value.get("@type") not in ("Group", "jsgroup"):
        return _upgrade_object(value, version, place, limits)
    entries = value.get("entries")
    # Some drafts keyed the entries by their uid.
    if version == "draft" and isinstance(entries, dict):
        entries = list(entries.values())
    if not isinstance(entries, list):
        return _upgrade_object(value, version, place, limits)
    new = [
        entry
        if version == "rfc8984" and _is_plain(entry)
        else _upgrade_entry(entry, version, place.at("entries", index), limits)
        for index, entry in enumerate(entries)
    ]
    own: JsonObject = value | {"entries": []}
    group = _upgrade_object(own, version, place, limits)
    if group is own and all(entry is old for entry, old in zip(new, entries, strict=True)):
        return value
    return group | {"entries": new}


def _is_plain(entry: Any) -> bool:
    """A quick test for an entry in RFC 8984, of which an ordinary calendar has thousands."""
    return (
        type(entry) is dict
        and entry.get("@type") in DOCUMENT_TYPES
        and entry.keys().isdisjoint(_SIGNS)
    )


def _upgrade_entry(entry: Any, outer: Version, place: Place, limits: Limits) -> Any:
    if not isinstance(entry, dict) or entry.get("@type") in ("Group", "jsgroup"):
        return entry
    version = recognise(entry)
    if version == "rfc8984" and outer == "2.0" and major_version(entry) != "1":
        version = outer
    elif version != "rfc8984" and version != outer:
        place.warn("this entry is in another version of JSCalendar than its group; converting it")
    return _upgrade_object(entry, version, place, limits)


def _upgrade_object(
    value: JsonObject, version: Version, place: Place, limits: Limits
) -> JsonObject:
    if version in ("jsevent", "draft"):
        from jscalendar._versions.earlier.documents import upgrade_document

        return upgrade_document(_copy(value, place), version == "jsevent", place, limits)
    if value.get("@type") not in DOCUMENT_TYPES:
        return value
    if "version" in value and major_version(value) not in (None, "0", "1", "2"):
        message = f"JSCalendar {show(value['version'])} is newer than this library, which reads 2.0"
        raise Error(message, place.at("version").pointer)
    if version == "2.0" or _lacks_its_version(value, place):
        from jscalendar._versions.v2.documents import read

        return read(_copy(value, place), place, limits)
    return value


def _copy(value: JsonObject, place: Place) -> JsonObject:
    """Plain JSON for the converters. `from_dict` also takes subclasses, and keys of any type."""
    with place.locating_errors():
        return copy_json(value)


def _lacks_its_version(item: JsonObject, place: Place) -> bool:
    """JMAP may leave `version` out. Read as RFC 8984, such a series would stop recurring."""
    for name in ONLY_IN_VERSION2:
        if isinstance(
            item.get(name), dict if name == "recurrenceRule" else str
        ) and item.keys().isdisjoint(_ONLY_IN_RFC8984):
            place.at(name).warn('only JSCalendar 2.0 has this; reading as if "version" were "2.0"')
            return True
    return False


def to_version2(value: JsonObject, report: Report, limits: Limits) -> JsonObject:
    """An RFC 8984 document that the codec accepts, as JSCalendar 2.0."""
    from jscalendar._versions.v2.documents import write

    return write(value, Place(report), limits)
