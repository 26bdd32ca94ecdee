"""Single values that the schema cannot judge: registered names, uids, zone ids, carried jCal.

What is registered or unique cannot be known for sure, so those checks only warn.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from jscalendar import _zones
from jscalendar._errors import Error, LimitError
from jscalendar._json.members import as_array
from jscalendar._json.values import JsonObject, show
from jscalendar._series.zone_ids import mentioned
from jscalendar._strings.syntax import is_uri
from jscalendar._syntax import ical
from jscalendar._validation.schema.findings import Finding, path_of, warning
from jscalendar._validation.schema.objects import changed, members_of
from jscalendar._validation.schema.wording import did_you_mean

_JCAL = {"properties": ical.check_property, "components": ical.check_component}
# RFC 5546, 1.4
_METHODS = ("publish", "request", "reply", "add", "cancel", "refresh", "counter", "declinecounter")


def check_method(item: Any) -> Iterator[Finding]:
    method = changed(item).get("method")
    if isinstance(method, str) and method not in _METHODS:
        advice = did_you_mean(method, _METHODS)
        yield warning(f"{show(method)} is not a method of iTIP{advice}", "method")


def check_relation(link: Any) -> Iterator[Finding]:
    """A link's `rel` has one of the two forms in RFC 8288, 3.3."""
    rel = changed(link).get("rel")
    if isinstance(rel, str) and not re.fullmatch(r"[a-z][a-z0-9._-]*", rel) and not is_uri(rel):
        advice = 'use a name from IANA\'s registry, in lower case, such as "enclosure"'
        yield warning(f"{show(rel)} is not a link relation; {advice}", "rel")


def check_uids(group: Any) -> Iterator[Finding]:
    """A `uid` and a `recurrenceId` identify an entry (RFC 8984, 4.1.2)."""
    entries = changed(group).get("entries")
    first: dict[tuple[str, str], int] = {}
    for index, entry in enumerate(map(changed, entries) if isinstance(entries, list) else ()):
        uid, instance = entry.get("uid"), entry.get("recurrenceId", "")
        if isinstance(uid, str) and isinstance(instance, str):
            other = first.setdefault((uid, instance), index)
            if other != index:
                yield warning(f'entry {other} has this "uid" too', "entries", index, "uid")


def check_carrier(value: Any) -> Iterator[Finding]:
    """Carried data must be jCal, or the document could not be written as iCalendar."""
    for name, check in _JCAL.items():
        items = changed(value).get(name)
        for index, item in enumerate(as_array(items)):
            try:
                check(item, "")
            except LimitError:
                raise
            except Error as error:
                yield Finding(error.message, (name, index, *path_of(error.pointer)))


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
