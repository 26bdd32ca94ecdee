"""Values that must be registered or unique. Neither can be known for sure, so these only warn."""

import re
from collections.abc import Iterator
from typing import Any

from jscalendar._json.values import show
from jscalendar._strings.syntax import is_uri
from jscalendar._validation.schema.findings import Finding, warning
from jscalendar._validation.schema.objects import changed
from jscalendar._validation.schema.wording import did_you_mean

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
