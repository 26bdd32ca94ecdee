"""What the schema cannot say of a recurrence rule (RFC 8984, 4.3.3)."""

from collections.abc import Iterator
from typing import Any

from jscalendar._json.members import as_array
from jscalendar._json.values import show
from jscalendar._recurrence import SYSTEMS
from jscalendar._strings.syntax import is_vendor_name
from jscalendar._validation.schema.findings import Finding, warning
from jscalendar._validation.schema.objects import changed
from jscalendar._validation.schema.wording import did_you_mean
from jscalendar.model._tables import DEFAULTS


def check_rule(value: Any) -> Iterator[Finding]:
    rule = changed(value)
    name = rule.get("rscale", DEFAULTS["RecurrenceRule"]["rscale"])
    if isinstance(name, str) and name in SYSTEMS:
        yield from _check_ranges(rule, name)
    elif isinstance(name, str) and name.islower() and not is_vendor_name(name):
        # Not an error, as CLDR may register more.
        advice = did_you_mean(name, tuple(SYSTEMS))
        yield warning(
            f"{show(name)} is not a calendar that CLDR is known to have{advice}", "rscale"
        )
    if rule.get("frequency") not in ("monthly", "yearly", None):
        for index, day in _items(rule, "byDay"):
            if "nthOfPeriod" in changed(day):
                message = '"nthOfPeriod" has a meaning only in a monthly or yearly rule'
                yield warning(message, "byDay", index, "nthOfPeriod")


def _check_ranges(rule: Any, name: str) -> Iterator[Finding]:
    scale = SYSTEMS[name]
    months = {str(month) for month in range(1, scale.months + 1)}
    for index, month in _items(rule, "byMonth"):
        if not isinstance(month, str):
            continue
        if month.removesuffix("L") not in months:
            message = f"the {name} calendar has no month {show(month)}; the last is {scale.months}"
            yield Finding(message, ("byMonth", index))
        elif month.endswith("L") and month not in scale.leap_months:
            lacks = f"leap month {show(month)}" if scale.leap_months else "leap months"
            yield warning(f"the {name} calendar has no {lacks}", "byMonth", index)
    most = {"byMonthDay": scale.month_days, "byYearDay": scale.year_days, "byWeekNo": scale.weeks}
    for part, bound in most.items():
        for index, number in _items(rule, part):
            if isinstance(number, int | float) and abs(number) > bound:
                message = f"{show(number)} is out of range; the {name} calendar goes up to {bound}"
                yield Finding(message, (part, index))


def _items(rule: Any, name: str) -> Iterator[tuple[int, Any]]:
    items = rule.get(name)
    return enumerate(as_array(items))
