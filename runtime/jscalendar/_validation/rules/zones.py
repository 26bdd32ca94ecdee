"""Time zone ids: known to IANA, or defined and used in the document (RFC 8984, 1.4.8 and 4.7.2)."""

from collections.abc import Iterable, Iterator
from typing import Any

from jscalendar import _zones
from jscalendar._json.values import JsonObject, show
from jscalendar._series.zone_ids import mentioned
from jscalendar._validation.schema.findings import Finding
from jscalendar._validation.schema.objects import members_of


def check_zone_id(value: Any) -> Iterator[Finding]:
    """A custom id is reported here, and cleared by `check_definitions` if it is defined."""
    if isinstance(value, str) and not _zones.iana(value):
        yield Finding(_zones.why_unknown(value), zone=value if value.startswith("/") else None)


def check_definitions(value: JsonObject, findings: Iterable[Finding]) -> list[Finding]:
    """An object's findings, less those of zones that it defines, plus its unused zones."""
    defined = members_of(value, "timeZones")
    result = [found for found in findings if found.zone not in defined]
    used = mentioned(value, defined) if defined else ()
    return result + [
        Finding(f"nothing uses the time zone {show(name)}; remove it", ("timeZones", name))
        for name in defined
        if name not in used
    ]
