"""Which local times does a recurrence rule give? (RFC 8984, 4.3.3 and 4.3.4)

It knows nothing of time zones. A rule is expanded a year at a time: `calendars` lays the year out,
`days` picks the days that match, `periods` applies the interval and the times of day, `pattern`
walks the years, and `recurrence` joins several rules.
"""

from jscalendar._recurrence.calendars.systems import SYSTEMS
from jscalendar._recurrence.recurrence import Recurrence, expandable_rule
from jscalendar._recurrence.rule import WEEKDAYS, Rule

__all__ = ["SYSTEMS", "WEEKDAYS", "Recurrence", "Rule", "expandable_rule"]
