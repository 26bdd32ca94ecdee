"""Tells the version of a JSCalendar document by its content."""

from typing import Literal, TypeAlias

Version: TypeAlias = Literal["rfc8984", "jsevent", "draft", "2.0"]

DRAFT_TYPES = {"jsevent": "Event", "jstask": "Task", "jsgroup": "Group"}


def recognise(value: object) -> Version:
    """The version of a document. Whatever shows no sign of another one is RFC 8984."""
    if not isinstance(value, dict):
        return "rfc8984"
    kind = value.get("@type")
    if kind is None:
        return "jsevent" if {"isAllDay", "showAsFree"} & value.keys() else "rfc8984"
    if isinstance(kind, str) and kind in DRAFT_TYPES:
        return "draft"
    return "2.0" if value.get("version") == "2.0" else "rfc8984"
