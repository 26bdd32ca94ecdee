"""Other versions of JSCalendar, to and from RFC 8984. Everything here is JSON to JSON."""

from typing import Any

from jscalendar._errors import Report
from jscalendar._limits import Limits
from jscalendar._versions.recognise import DRAFT_TYPES, recognise

__all__ = ["recognise", "upgrade"]


def upgrade(value: Any, report: Report, limits: Limits) -> Any:
    """A document of any version as RFC 8984. One that already is comes back itself."""
    if recognise(value) == "rfc8984":
        return value
    result = {name: member for name, member in value.items() if member is not None}
    kind = result.get("@type", "Event")
    result["@type"] = DRAFT_TYPES.get(kind, kind)
    if "recurrenceRule" in result:
        result["recurrenceRules"] = [result.pop("recurrenceRule")]
    return result
