"""IANA's time zone database, from the newer of the system's data and the tzdata package.

Only a name that the package lists is ever used in a path.
"""

import io
import re
import warnings
import zoneinfo
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo
from functools import cache
from pathlib import Path
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._values.times import UTC_ID
from jscalendar._zones.tzif import History, read_history


def _packaged(*path: str) -> bytes:
    from importlib import resources

    return resources.files("tzdata").joinpath("/".join(path)).read_bytes()


@cache
def iana_names() -> frozenset[str]:
    """The names of all zones and links."""
    return frozenset(_packaged("zones").decode().split())


def iana(name: str) -> tzinfo | None:
    """The zone with exactly this name, if there is one."""
    return _zone(name) if name in iana_names() else None


def name_of(zone: tzinfo | None) -> str | None:
    """The IANA name of a caller's zone, if it tells one."""
    # zoneinfo calls it `key`, and pytz `zone`.
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    return name if isinstance(name, str) and name in iana_names() else None


@cache
def history(name: str) -> History:
    """The changes of offset of the zone that `iana` gives."""
    if name not in iana_names():
        raise Error(f"{show(name)} is not an IANA time zone")
    system = None if isinstance(_zone(name), PackagedZone) else _system_file(name)
    return read_history(system[1] if system else _packaged("zoneinfo", name), name)


class PackagedZone(zoneinfo.ZoneInfo):
    """A zone from the tzdata package, for which the system has outdated data."""

    def __reduce__(self) -> tuple[Any, ...]:
        return iana, (self.key,)

    def __repr__(self) -> str:
        return f"<time zone {self.key} from the tzdata package>"


@cache
def _zone(name: str) -> tzinfo:
    """Zones compare by identity, so this is the caller's own `ZoneInfo` wherever that is right."""
    usual, system = zoneinfo.ZoneInfo(name), _system_file(name)
    if not system or not _is_outdated(system[0]):
        return usual
    data = _packaged("zoneinfo", name)
    packaged = PackagedZone.from_file(io.BytesIO(data), name)
    times = [
        time for each in (system[1], data) for time in _telling_times(read_history(each, name))
    ]
    return usual if all(usual.utcoffset(t) == packaged.utcoffset(t) for t in times) else packaged


def _telling_times(zone: History) -> Iterator[datetime]:
    """Both sides of each change since 1970. For earlier years, builds of one version differ."""
    yield datetime(1970, 1, 2)
    for time, _ in [*zone.changes, *(rule.change(2100) for rule in zone.yearly)]:
        if time.year >= 1970:
            yield from (time - timedelta(seconds=1), time, time + timedelta(days=1))


def _system_file(name: str) -> tuple[str, bytes] | None:
    """The folder in which `zoneinfo` finds a zone, and its data."""
    folder = next((each for each in zoneinfo.TZPATH if Path(each, name).is_file()), None)
    return (folder, Path(folder, name).read_bytes()) if folder else None


@cache
def _is_outdated(folder: str) -> bool:
    """Whether the system's data is older than the package's, or does not tell its version."""
    import tzdata

    for file in (Path(folder, "tzdata.zi"), Path(folder, "+VERSION")):
        if file.is_file():
            with file.open(encoding="utf-8", errors="replace") as lines:
                return _version(lines.readline()) < _version(tzdata.IANA_VERSION)
    return True


def _version(text: str) -> tuple[str, int, str]:
    # After "2026z" comes "2026za".
    match = re.search(r"([0-9]{4})([a-z]+)", text)
    return (match[1], len(match[2]), match[2]) if match else ("", 0, "")


def local_zone_name() -> str:
    """The IANA name of this machine's zone, or "Etc/UTC" if it has none."""
    import tzlocal

    with warnings.catch_warnings(action="ignore"):
        try:
            name = tzlocal.get_localzone_name()
        except (LookupError, ValueError, OSError):
            name = ""
    return name if name in iana_names() else UTC_ID
