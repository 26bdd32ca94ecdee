"""What the schema cannot say of a recurrence rule (RFC 8984, 4.3.3)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from jscalendar._validation.findings import Finding, warning
from jscalendar._validation.patched import changed
from jscalendar._validation.wording import did_you_mean
from jscalendar._values.json import show
from jscalendar._values.syntax import is_vendor_name


class _Scale(NamedTuple):
    """The most that a month or year of one calendar can have."""

    month_days: int
    year_days: int
    weeks: int
    months: int = 12
    leap_months: bool = False


_SOLAR = _Scale(31, 366, 53)
_COPTIC = _Scale(30, 366, 53, months=13)
_LUNAR = _Scale(30, 356, 51)
_LUNISOLAR = _Scale(30, 385, 55, leap_months=True)
_CLDR_SCALES = {
    **dict.fromkeys(["gregorian", "gregory", "iso8601", "buddhist", "japanese", "roc"], _SOLAR),
    **dict.fromkeys(["indian", "persian"], _SOLAR),
    **dict.fromkeys(["coptic", "ethiopic", "ethioaa", "ethiopic-amete-alem"], _COPTIC),
    **dict.fromkeys(["islamic", "islamic-civil", "islamicc", "islamic-rgsa"], _LUNAR),
    **dict.fromkeys(["islamic-tbla", "islamic-umalqura"], _LUNAR),
    **dict.fromkeys(["chinese", "dangi", "hebrew"], _LUNISOLAR),
}


def check_rule(value: Any) -> Iterator[Finding]:
    rule = changed(value)
    name = rule.get("rscale", "gregorian")
    if isinstance(name, str) and name in _CLDR_SCALES:
        yield from _check_ranges(rule, name)
    elif isinstance(name, str) and name.islower() and not is_vendor_name(name):
        # Not an error, as CLDR may register more.
        advice = did_you_mean(name, tuple(_CLDR_SCALES))
        yield warning(
            f"{show(name)} is not a calendar that CLDR is known to have{advice}", "rscale"
        )
    if rule.get("frequency") not in ("monthly", "yearly", None):
        for index, day in _items(rule, "byDay"):
            if "nthOfPeriod" in changed(day):
                message = '"nthOfPeriod" has a meaning only in a monthly or yearly rule'
                yield warning(message, "byDay", index, "nthOfPeriod")


def _check_ranges(rule: Any, name: str) -> Iterator[Finding]:
    scale = _CLDR_SCALES[name]
    months = {str(month) for month in range(1, scale.months + 1)}
    for index, month in _items(rule, "byMonth"):
        if not isinstance(month, str):
            continue
        if month.removesuffix("L") not in months:
            message = f"the {name} calendar has no month {show(month)}; the last is {scale.months}"
            yield Finding(message, ("byMonth", index))
        elif month.endswith("L") and not scale.leap_months:
            yield warning(f"the {name} calendar has no leap months", "byMonth", index)
    most = {"byMonthDay": scale.month_days, "byYearDay": scale.year_days, "byWeekNo": scale.weeks}
    for part, bound in most.items():
        for index, number in _items(rule, part):
            if isinstance(number, int | float) and abs(number) > bound:
                message = f"{show(number)} is out of range; the {name} calendar goes up to {bound}"
                yield Finding(message, (part, index))


def _items(rule: Any, name: str) -> Iterator[tuple[int, Any]]:
    items = rule.get(name)
    return enumerate(items if isinstance(items, list) else ())
