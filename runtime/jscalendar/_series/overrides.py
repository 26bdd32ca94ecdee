"""What a recurrence override or a localization may patch (RFC 8984, 4.3.5 and 4.6.1)."""

import contextlib
from datetime import datetime

from jscalendar._errors import PatchError
from jscalendar._json import patch as _patch
from jscalendar._json.members import put
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, PatchObject
from jscalendar._values.times import format_local
from jscalendar._vendor_names import OVERRIDDEN_RELATIONS
from jscalendar.model._tables import LOCALIZABLE, NOT_OVERRIDABLE

EXCLUDED: PatchObject = {"excluded": True}
"""The override that takes an occurrence out."""


def excludes(patch: object) -> bool:
    """Whether an override takes its occurrence out of the series."""
    return isinstance(patch, dict) and patch.get("excluded") is True


def overridable(patch: PatchObject) -> PatchObject:
    """An override, less the pointers that the RFC says to ignore."""
    return {key: new for key, new in patch.items() if key.partition("/")[0] not in NOT_OVERRIDABLE}


def localizable(patch: PatchObject) -> PatchObject:
    """A localization, less the pointers that the RFC says to ignore or forbids."""
    return {
        key: new
        for key, new in patch.items()
        if key.rpartition("/")[2] in LOCALIZABLE and key.partition("/")[0] != "recurrenceOverrides"
    }


def override_pointer(recurrence_id: datetime) -> str:
    """The JSON Pointer from a series to one of its overrides."""
    return pointer_to("recurrenceOverrides", format_local(recurrence_id))


def restore_relations(instance: JsonObject) -> None:
    """Give an occurrence, in place, the relations that its override had in JSCalendar 2.0."""
    relations = instance.get(OVERRIDDEN_RELATIONS)
    if isinstance(relations, dict):
        with contextlib.suppress(PatchError):
            related = _patch.apply(instance, relations).get("relatedTo")
            del instance[OVERRIDDEN_RELATIONS]
            instance.pop("relatedTo", None)
            put(instance, "relatedTo", related)
