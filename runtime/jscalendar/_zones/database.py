"""IANA's time zone database. Only a name that it lists is ever used in a path."""

import warnings
import zoneinfo
from datetime import tzinfo
from functools import cache
from pathlib import Path

from jscalendar._errors import Error
from jscalendar._json.values import show


def _packaged(*path: str) -> bytes:
    from importlib import resources

    return resources.files("tzdata").joinpath("/".join(path)).read_bytes()


@cache
def iana_names() -> frozenset[str]:
    """The names of all zones and links."""
    return frozenset(_packaged("zones").decode().split())


def iana(name: str) -> tzinfo | None:
    """The zone with exactly this name, if there is one."""
    return zoneinfo.ZoneInfo(name) if name in iana_names() else None


def name_of(zone: tzinfo | None) -> str | None:
    """The IANA name of a caller's zone, if it tells one."""
    # zoneinfo calls it `key`, and pytz `zone`.
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    return name if isinstance(name, str) and name in iana_names() else None


def zone_file(name: str) -> bytes:
    """The TZif data that `zoneinfo` uses for a zone: the system's, or else the package's."""
    if name not in iana_names():
        raise Error(f"{show(name)} is not an IANA time zone")
    for folder in zoneinfo.TZPATH:
        if (path := Path(folder, name)).is_file():
            return path.read_bytes()
    return _packaged("zoneinfo", name)


def local_zone_name() -> str:
    """The IANA name of this machine's zone, or "Etc/UTC" if it has none."""
    import tzlocal

    with warnings.catch_warnings(action="ignore"):
        try:
            name = tzlocal.get_localzone_name()
        except (LookupError, ValueError, OSError):
            name = ""
    return name if name in iana_names() else "Etc/UTC"
