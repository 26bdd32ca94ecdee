"""What an override and a localization may patch (RFC 8984, 4.3.5 and 4.6.1)."""

from jscalendar._json.values import PatchObject
from jscalendar.model._tables import LOCALIZABLE, NOT_OVERRIDABLE

EXCLUDED: PatchObject = {"excluded": True}
"""The override that takes an occurrence out."""


def excludes(patch: object) -> bool:
    """Whether an override takes its occurrence out of the series (RFC 8984, 4.3.5)."""
    return isinstance(patch, dict) and patch.get("excluded") is True


def overridable(patch: PatchObject) -> PatchObject:
    """A recurrence override, less the pointers that RFC 8984, 4.3.5 says to ignore."""
    return {key: new for key, new in patch.items() if key.partition("/")[0] not in NOT_OVERRIDABLE}


def localizable(patch: PatchObject) -> PatchObject:
    """A localization, less the pointers that RFC 8984, 4.6.1 says to ignore or forbids."""
    return {
        key: new
        for key, new in patch.items()
        if key.rpartition("/")[2] in LOCALIZABLE and key.partition("/")[0] != "recurrenceOverrides"
    }
