"""Recurrence rules as local times (RFC 8984, 4.3.3 and 4.3.4). Knows nothing of time zones.

A rule is expanded a year at a time: `scales` lays the year out, `days` picks the days that match,
`periods` applies the interval and the times of day, `pattern` walks the years, and `recurrence`
joins several rules.
"""

from jscalendar._recurrence.budget import Budget
from jscalendar._recurrence.recurrence import Recurrence, expandable_rule
from jscalendar._recurrence.rule import WEEKDAYS, Rule
from jscalendar._recurrence.systems import SYSTEMS

__all__ = ["SYSTEMS", "WEEKDAYS", "Budget", "Recurrence", "Rule", "expandable_rule"]
