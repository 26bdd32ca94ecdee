"""RFC 8984, 4.3.3.1 step by step, with no thought of speed. Rules are JSON.

Of the engine it uses only where the years and months of a calendar lie.
"""

from datetime import date, datetime, timedelta
from itertools import count, product

from jscalendar._recurrence.calendars.rscale import scale_named

DAYS = ["mo", "tu", "we", "th", "fr", "sa", "su"]
LENGTHS = {"weekly": 604800, "daily": 86400, "hourly": 3600, "minutely": 60, "secondly": 1}


def expand(start, rules, excluded, end):
    """All times before `end`."""
    found = {start}.union(*[one_rule(start, rule, end, {start}) for rule in rules])
    return sorted(found.difference(*[one_rule(start, rule, end, set()) for rule in excluded]))


def one_rule(start, rule, end, found):
    scale = scale_named(rule.get("rscale", "gregorian"))
    rule = with_implicit_parts(rule, start, scale)
    for index in count(0, rule.get("interval", 1)):
        begin, candidates = period(rule, start, index, scale)
        # With skip, a month can begin on the day before it.
        if begin - timedelta(rule["frequency"] not in LENGTHS) > end:
            break
        if positions := rule.get("bySetPosition"):
            size = len(candidates)
            candidates = [c for i, c in enumerate(candidates) if is_nth(i, size, positions)]
        found |= {time for time in candidates if time >= start}
    until = datetime.fromisoformat(rule.get("until", "9999-01-01"))
    allowed = sorted(found)[: rule.get("count")]
    return {time for time in allowed if time < end and time <= until}


def is_nth(index, size, positions):
    return index + 1 in positions or index - size in positions


def months_of(year):
    """Each month's name, first day and length."""
    return [(name, year.first + offset, length) for name, offset, length in year.layout.months]


def month_of(day, scale):
    return [month for month in months_of(scale.year_of(day)) if month[1] <= day][-1]


def with_implicit_parts(rule, start, scale):
    frequency, added = rule["frequency"], {}
    name, first, _ = month_of(start.toordinal(), scale)
    weekday, month_day = [{"day": DAYS[start.weekday()]}], [start.toordinal() - first + 1]
    if frequency != "secondly":
        added["bySecond"] = [start.second]
    if frequency not in ("secondly", "minutely"):
        added["byMinute"] = [start.minute]
    if frequency not in ("secondly", "minutely", "hourly"):
        added["byHour"] = [start.hour]
    if frequency == "weekly":
        added["byDay"] = weekday
    if frequency == "monthly" and "byDay" not in rule:
        added["byMonthDay"] = month_day
    if frequency == "yearly" and "byYearDay" not in rule:
        if "byWeekNo" not in rule and ("byMonthDay" in rule or "byDay" not in rule):
            added["byMonth"] = [name]
        if "byWeekNo" not in rule and "byDay" not in rule:
            added["byMonthDay"] = month_day
        if "byWeekNo" in rule and "byMonthDay" not in rule:
            added["byDay"] = weekday
    return {**added, **rule, "nthInMonth": frequency == "monthly" or "byMonth" in rule}


def period(rule, start, index, scale):
    """Steps 1 and 2: when a period begins, and its candidates that match."""
    frequency, year = rule["frequency"], scale.year_of(start.toordinal())
    skip = rule.get("skip", "omit")
    if frequency == "yearly" and "byWeekNo" in rule:
        return year_of_weeks(rule, start, index, scale)
    if frequency == "yearly":
        year = scale.year(year.number + index)
        first, months = year.first, presumed_months(year, rule, scale)
    elif frequency == "monthly":
        index += months_of(year).index(month_of(start.toordinal(), scale))
        while index >= len(year.layout.months):
            index -= len(year.layout.months)
            year = scale.year(year.number + 1)
        months = [months_of(year)[index]]
        first = months[0][1]
    else:
        return fixed_period(rule, start, index, scale)
    days = {day for month in months for day in days_of(month, rule, skip, scale)}
    return datetime.fromordinal(first), with_times(days, rule, range(24), range(60), range(60))


def presumed_months(year, rule, scale):
    """The real months, and the missing leap months with the days that skip moves them to."""
    skip, months = rule.get("skip", "omit"), months_of(year)
    names = [name for name, _, _ in months]
    for name in scale.leap_months - set(names) if skip != "omit" and "byMonth" in rule else ():
        real = months_of(year) + months_of(scale.year(year.number + 1))
        months.append((name, *real[names.index(name[:-1]) + (skip == "forward")][1:]))
    return months


def year_of_weeks(rule, start, index, scale):
    """Our reading of a yearly rule with byWeekNo: its periods are ISO 8601's years."""
    number = week_of(start.toordinal(), rule, scale)[1].number + index
    days = {
        day
        for near in (number - 1, number, number + 1)
        for month in presumed_months(scale.year(near), rule, scale)
        for day in days_of(month, rule, rule.get("skip", "omit"), scale)
        if week_of(day, rule, scale)[1].number == number
    }
    begin = datetime.fromordinal(scale.year(number).first - 3)
    return begin, with_times(days, rule, range(24), range(60), range(60))


def fixed_period(rule, start, index, scale):
    length = LENGTHS[rule["frequency"]]
    a_first_day = datetime(1, 1, 1 + DAYS.index(rule.get("firstDayOfWeek", "mo")))
    size = timedelta(seconds=length)
    begin = start - (start - a_first_day) % size + index * size
    days = [
        day
        for day in range(begin.toordinal(), begin.toordinal() + max(1, length // 86400))
        if days_of(month_of(day, scale), rule, "omit", scale, only=day)
    ]
    hours = range(24) if length > 3600 else [begin.hour]
    minutes = range(60) if length > 60 else [begin.minute]
    seconds = range(60) if length > 1 else [begin.second]
    return begin, with_times(days, rule, hours, minutes, seconds)


def with_times(days, rule, *fields):
    allowed = [
        [value for value in values if value in rule.get(part, values)]
        for values, part in zip(fields, ("byHour", "byMinute", "bySecond"), strict=True)
    ]
    return [
        datetime.fromordinal(day).replace(hour=hour, minute=minute, second=second)
        for day, hour, minute, second in product(sorted(days), *allowed)
    ]


def days_of(month, rule, skip, scale, only=None):
    name, first, length = month
    if name not in rule.get("byMonth", [name]):
        return []
    extra = scale.longest_month - length if skip != "omit" and "byMonthDay" in rule else 0
    found = []
    for index in [only - first] if only else range(-extra, length + extra):
        day, valid = first + index, 0 <= index < length
        year = scale.year_of(day)
        if "byWeekNo" in rule and not (valid and in_week(day, rule, scale)):
            continue
        if "byYearDay" in rule and not (
            valid and is_nth(day - year.first, year.layout.length, rule["byYearDay"])
        ):
            continue
        numbers = [index + 1] * (index >= 0) + [index - length] * (index < length)
        if not set(numbers) & set(rule.get("byMonthDay", numbers)):
            continue
        if not valid:
            day = (first if index < 0 else first + length) - (skip == "backward")
        if "byDay" not in rule or on_weekday(day, rule, scale):
            found.append(day)
    return found


def week_of(day, rule, scale):
    """The first day of a day's week, and the year that has four or more of its days."""
    begin = (
        day - (date.fromordinal(day).weekday() - DAYS.index(rule.get("firstDayOfWeek", "mo"))) % 7
    )
    return begin, sorted(scale.year_of(begin + index) for index in range(7))[3]


def in_week(day, rule, scale):
    begin, year = week_of(day, rule, scale)
    days = range(year.first, year.first + year.layout.length)
    weeks = [
        week
        for week in range(begin - 7 * 56, begin + 7 * 56, 7)
        if min(week + 7, days.stop) - max(week, days.start) >= 4
    ]
    return is_nth(weeks.index(begin), len(weeks), rule["byWeekNo"])


def on_weekday(day, rule, scale):
    year = scale.year_of(day)
    first, length = year.first, year.layout.length
    if rule["nthInMonth"]:
        _, first, length = month_of(day, scale)
    same = range(first + (day - first) % 7, first + length, 7)
    return any(
        wanted["day"] == DAYS[date.fromordinal(day).weekday()]
        and (
            "nthOfPeriod" not in wanted
            or rule["frequency"] in LENGTHS
            or is_nth(same.index(day), len(same), [wanted["nthOfPeriod"]])
        )
        for wanted in rule["byDay"]
    )
