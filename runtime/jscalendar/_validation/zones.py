"""Time zone ids: known to IANA, or defined and used in the document (RFC 8984, 1.4.8 and 4.7.2)."""

from collections.abc import Iterable, Iterator
from typing import Any

from jscalendar import _zones
from jscalendar._validation.findings import Finding
from jscalendar._validation.patched import Members, members_of
from jscalendar._values.json import show


def check_zone_id(value: Any) -> Iterator[Finding]:
    """A custom id counts as undefined until `settle_zones` finds it in an enclosing object."""
    if not isinstance(value, str) or _zones.iana(value):
        return
    if value.startswith("/"):
        yield Finding(f'the time zone {show(value)} is not defined in "timeZones"', zone=value)
    elif guess := _zones.known_tzid(value) or _zones.guess_tzid(value):
        yield Finding(f"unknown time zone {show(value)}; did you mean {show(guess)}?")
    else:
        yield Finding(f'unknown time zone {show(value)}; use an IANA name such as "Europe/Berlin"')


def settle_zones(value: Members, findings: Iterable[Finding]) -> list[Finding]:
    """The findings in an object, less those that its `timeZones` answers, plus its orphans."""
    defined = members_of(value, "timeZones")
    result = [found for found in findings if found.zone not in defined]
    unused = dict.fromkeys(defined)
    texts = _texts(value)
    while unused and (text := next(texts, None)) is not None:
        unused.pop(text, None)
    return result + [
        Finding(f"nothing uses the time zone {show(name)}; remove it", ("timeZones", name))
        for name in unused
    ]


def _texts(value: Any) -> Iterator[str]:
    """All strings that may refer to a zone. A vendor's property may do so too."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item)
    elif isinstance(value, dict):
        for name, member in value.items():
            if name != "timeZones":
                yield from _texts(member)
