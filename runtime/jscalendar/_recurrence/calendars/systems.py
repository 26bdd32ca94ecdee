"""The calendar systems that CLDR registers for `rscale`, and what their years can hold."""

from typing import NamedTuple

from jscalendar.model._tables import GREGORIAN_BOUNDS


class System(NamedTuple):
    """The most that a month or a year of one calendar can have."""

    month_days: int
    year_days: int
    weeks: int
    months: int = 12
    leap_months: frozenset[str] = frozenset()
    """The months that only some years have, as `byMonth` names them (RFC 7529, 4.2)."""


_MOST = {name: high for name, (_, high) in GREGORIAN_BOUNDS.items()}
_SOLAR = System(_MOST["byMonthDay"], _MOST["byYearDay"], _MOST["byWeekNo"])
_COPTIC = _SOLAR._replace(month_days=30, months=13)
_LUNAR = System(30, 355, 51)
_HEBREW = System(30, 385, 55, leap_months=frozenset(["5L"]))
_CHINESE = _HEBREW._replace(leap_months=frozenset(f"{number}L" for number in range(1, 13)))

LIKE_GREGORIAN = ("gregorian", "gregory", "iso8601", "buddhist", "japanese", "roc")
"""These differ only in how they number years."""

ALIASES = {"ethioaa": "ethiopic-amete-alem", "islamicc": "islamic-civil"}

SYSTEMS = {
    **dict.fromkeys([*LIKE_GREGORIAN, "indian", "persian"], _SOLAR),
    **dict.fromkeys(["coptic", "ethiopic", "ethiopic-amete-alem"], _COPTIC),
    **dict.fromkeys(["islamic", "islamic-civil", "islamic-rgsa"], _LUNAR),
    **dict.fromkeys(["islamic-tbla", "islamic-umalqura"], _LUNAR),
    **dict.fromkeys(["chinese", "dangi"], _CHINESE),
    "hebrew": _HEBREW,
}
SYSTEMS |= {alias: SYSTEMS[name] for alias, name in ALIASES.items()}
