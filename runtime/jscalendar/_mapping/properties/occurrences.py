"""The times that an item's rules give, and which of them a loosely written time means."""

import functools
import itertools
from datetime import datetime

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject
from jscalendar._limits import Limits, charge
from jscalendar._mapping.core.moments import UTC_ZONE, Moment, offset_at, shifted
from jscalendar._recurrence import Recurrence
from jscalendar._series.members import RULE_MEMBERS
from jscalendar._series.rules import recurrence_of
from jscalendar._values.instants import DAY
from jscalendar._values.times import MIDNIGHT, format_local, parse_local

RULES = {"rrule": "recurrenceRules", "exrule": "excludedRecurrenceRules"}
_STEPS_PER_TIME = 10
"""Each time that is listed goes on to become an override or a property."""

EARLIEST_MIDNIGHT = "10:00:00"
"""When the next day begins at UTC+14, in UTC."""

MOST_SPELLED_OUT = 1000
"""How many occurrences are listed one by one where no rule can say them."""

MOST_IN_A_DAY = 2000
"""Enough for every minute."""


class Occurrences:
    """The times that an item's rules give. Rules that cannot be expanded seem to give none."""

    def __init__(self, item: JsonObject, start: Moment, limits: Limits) -> None:
        self._item, self._limits = item, limits
        self.start = start
        self.failed = False

    @functools.cached_property
    def _recurrence(self) -> Recurrence:
        rules = {name: self._item.get(name) for name in RULE_MEMBERS}
        return recurrence_of({"start": self.start.local, **rules}, self._limits)

    def between(self, low: datetime | None, high: datetime | None, most: int) -> list[str]:
        try:
            times = () if self.failed else self._recurrence.between(low, high)
            found = [format_local(time) for time in itertools.islice(times, most)]
        except Error:
            self.failed = True
            return []
        charge(_STEPS_PER_TIME * len(found))
        return found

    def __contains__(self, local: str) -> bool:
        try:
            return not self.failed and parse_local(local) in self._recurrence
        except Error:
            self.failed = True
            return False

    def on_day(self, local: str) -> list[str]:
        midnight = parse_local(local[:10] + MIDNIGHT)
        return self.between(midnight, shifted(midnight, DAY), MOST_IN_A_DAY)

    def key(self, moment: Moment) -> str:
        """The recurrence id that a time means, in whatever form and zone it is given."""
        start = self.start
        if start.is_date:
            return self._day_meant(moment)
        if moment.is_date:
            return next(iter(self.on_day(moment.local)), moment.local[:10] + start.local[10:])
        local = moment.seen_from(start.zone)
        if "." in start.local and "." not in local and local + start.local[19:] in self:
            local += start.local[19:]  # Draft -04, A.6: the fraction goes without saying.
        if moment.zone and start.zone and moment.zone is not start.zone:
            # A time in a gap comes back from another zone as the time after the gap.
            time = parse_local(local)
            gap = offset_at(time, start.zone) - offset_at(shifted(time, -DAY), start.zone)
            skipped = shifted(time, -gap)
            if offset_at(skipped, start.zone) < offset_at(time, start.zone) and local not in self:
                return format_local(skipped) if format_local(skipped) in self else local
        return local

    def _day_meant(self, moment: Moment) -> str:
        day = moment.local[:10] + MIDNIGHT
        if moment.local == day or moment.local in self:
            return moment.local
        # Exchange names an all-day occurrence by its local midnight, in UTC.
        following = format_local(shifted(parse_local(day), DAY))
        time = moment.local[11:] if moment.zone is UTC_ZONE else ""
        eastern = time > "12:00:00" or (time >= EARLIEST_MIDNIGHT and day not in self)
        return following if eastern and following in self else day
