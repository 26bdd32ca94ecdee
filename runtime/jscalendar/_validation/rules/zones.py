"""Time zone ids: known to IANA, or defined and used in the document (RFC 8984, 1.4.8 and 4.7.2)."""

from collections.abc import Iterable, Iterator
from typing import Any

from jscalendar import _zones
from jscalendar._json.values import JsonObject, show
from jscalendar._series.zone_ids import mentioned
from jscalendar._validation.schema.findings import Finding
from jscalendar._validation.schema.patched import members_of


def check_zone_id(value: Any) -> Iterator[Finding]:
    """A custom id counts as undefined until `settle_zones` finds it in an enclosing object."""
    if isinstance(value, str) and not _zones.iana(value):
        yield Finding(_zones.why_unknown(value), zone=value if value.startswith("/") else None)


def settle_zones(value: JsonObject, findings: Iterable[Finding]) -> list[Finding]:
    """The findings in an object, less those that its `timeZones` answers, plus its orphans."""
    defined = members_of(value, "timeZones")
    result = [found for found in findings if found.zone not in defined]
    used = mentioned(value, defined) if defined else ()
    return result + [
        Finding(f"nothing uses the time zone {show(name)}; remove it", ("timeZones", name))
        for name in defined
        if name not in used
    ]
