"""The calendar systems of CLDR by name, through ICU where they are not Gregorian (RFC 7529)."""

import threading
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

from jscalendar._errors import Error
from jscalendar._json.values import show
from jscalendar._limits import charge
from jscalendar._recurrence.calendars.scales import (
    GREGORIAN,
    Layout,
    Month,
    Scale,
    Year,
    weekday_of,
)
from jscalendar._recurrence.calendars.systems import ALIASES, LIKE_GREGORIAN, SYSTEMS

_LUNATION = 29.530589
_IS_LEAP_MONTH = 22
"""ICU's UCAL_IS_LEAP_MONTH, for which PyICU has no name."""
_JULIAN_DAY = 1721425
"""What ICU's Julian day is ahead of `date.toordinal`."""


def scale_named(name: str) -> Scale:
    """The scale that an `rscale` in lower case names."""
    if name not in SYSTEMS:
        raise Error(
            f"cannot expand a rule with rscale {show(name)}: it is no calendar system of CLDR"
        )
    # ICU would make those like the Gregorian calendar Julian before 1582.
    return GREGORIAN if name in LIKE_GREGORIAN else _from_icu(ALIASES.get(name, name))


@cache
def _from_icu(name: str) -> Scale:
    try:
        import icu
    except ImportError:
        raise Error(
            f"expanding a rule with rscale {show(name)} needs ICU; "
            'install this package with its extra: "jscalendar[rscale]"'
        ) from None
    locale = icu.Locale(f"und@calendar={name}")
    calendar = icu.Calendar.createInstance(icu.TimeZone.getGMT(), locale)
    # ICU answers a name that it does not know with the Gregorian calendar.
    if calendar.getType() != name:
        raise Error(f"expanding a rule with rscale {show(name)} needs a later release of ICU")
    return _IcuScale(calendar, icu.UCalendarDateFields)


class _IcuScale(Scale):
    def __init__(self, calendar: Any, fields: Any) -> None:
        self._calendar, self._fields = calendar, fields
        self._name = calendar.getType()
        self._lock = threading.Lock()
        self._year = lru_cache(maxsize=1024)(self._lay_out)
        self.longest_month = SYSTEMS[self._name].month_days
        # ICU finds these two by astronomy, which takes a millisecond a year.
        self.cost = 2000 if self._name in ("chinese", "dangi") else 50
        self.leap_months = SYSTEMS[self._name].leap_months

    def year(self, number: int) -> Year:
        return self._year(number)

    def year_of(self, day: int) -> Year:
        charge(self.cost // 20)
        with self._lock:
            self._go_to(day)
            number = self._calendar.get(self._fields.EXTENDED_YEAR)
        return self.year(number)

    def months_between(self, earlier: Year, later: Year) -> int:
        if self.leap_months:
            return round((later.first - earlier.first) / _LUNATION)
        return len(earlier.layout.months) * (later.number - earlier.number)

    def _go_to(self, day: int) -> None:
        self._calendar.clear()
        self._calendar.set(self._fields.JULIAN_DAY, day + _JULIAN_DAY)

    def _lay_out(self, number: int) -> Year:
        charge(2 * self.cost)
        calendar, fields = self._calendar, self._fields
        with self._lock:
            calendar.clear()
            calendar.set(fields.EXTENDED_YEAR, number)
            # Before a calendar's first year, ICU can be a day off in where a year or a month
            # begins. The date that it gives a day is right, so aim a little late and go back.
            first = day = self._month_of(calendar.get(fields.JULIAN_DAY) - _JULIAN_DAY + 2)
            starts = [(self._month_name(), 0)]
            while calendar.get(fields.EXTENDED_YEAR) == number:
                day = self._month_of(day + calendar.getActualMaximum(fields.DAY_OF_MONTH) + 2)
                starts.append((self._month_name(), day - first))
        months = tuple(Month(name, at, end - at) for (name, at), (_, end) in pairwise(starts))
        return Year(number, first, Layout(self, number, weekday_of(first), day - first, months))

    def _month_of(self, day: int) -> int:
        """Go to a day, and give the first day of its month."""
        self._go_to(day)
        in_month: int = self._calendar.get(self._fields.DAY_OF_MONTH)
        return day - in_month + 1

    def _month_name(self) -> str:
        month: int = self._calendar.get(self._fields.MONTH) + 1
        if self._name == "hebrew":
            # RFC 7529, 4.2: ICU keeps the number 6 for the leap month.
            return "5L" if month == 6 else str(month - (month > 6))
        return f"{month}L" if self._calendar.get(_IS_LEAP_MONTH) else str(month)
