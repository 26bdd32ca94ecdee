"""The zone that a caller passes to a public function."""

from datetime import tzinfo

from jscalendar._zones.custom import resolve
from jscalendar._zones.database import name_of


def given_zone(zone: str | tzinfo) -> tzinfo:
    """The zone of a `time_zone` argument, which is an IANA name or a `tzinfo`."""
    if isinstance(zone, str):
        return resolve(zone, {})
    if not isinstance(zone, tzinfo):
        raise TypeError(f"time_zone must be a name or a tzinfo, not {type(zone).__name__}")
    # A zone of pytz raises in a gap or fold, and has a wrong offset after `replace`.
    name = name_of(zone) if hasattr(zone, "localize") else None
    return resolve(name, {}) if name else zone
