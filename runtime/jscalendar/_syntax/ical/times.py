"""Dates, times, durations and offsets (RFC 7265, 3.6).

A `read_` function takes the spelling of RFC 5545 and gives that of jCal. A `mend_` function takes
a spelling that people use and gives that of RFC 5545. Both raise `ValueError`; an `Error` has a
reason that is worth showing.
"""

import re
from datetime import date, datetime, timedelta

from jscalendar._errors import Error

_TIME = r"(?:[01][0-9]|2[0-3])[0-5][0-9](?:[0-5][0-9]|60)Z?"
_CLOCK = r"T(?:{0}H(?:{0}M(?:{0}S)?)?|{0}M(?:{0}S)?|{0}S)".format("[0-9]+")

_is_date = re.compile(r"[0-9]{8}").fullmatch
_is_time = re.compile(_TIME).fullmatch
_is_date_time = re.compile(rf"[0-9]{{8}}T{_TIME}").fullmatch
_is_offset = re.compile(r"[-+](?:[01][0-9]|2[0-3])(?:[0-5][0-9]){1,2}").fullmatch
is_duration = re.compile(rf"[-+]?P(?:[0-9]+W|[0-9]+D(?:{_CLOCK})?|{_CLOCK})").fullmatch

_LOOSE_DAY = r"(?:(\d{4})(\d\d)(\d\d)|(\d{4})[-/.](\d\d?)[-/.](\d\d?))"
_LOOSE_TIME = r"(\d\d|\d(?=:)):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?"
_LOOSE_MOMENT = re.compile(
    # ical.js writes a date that lacks VALUE=DATE as "2027-01-04T::".
    rf"{_LOOSE_DAY}(?:T::|T|[T ]?{_LOOSE_TIME})? ?(Z+|UTC|GMT|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII,
)
_YEAR_LAST = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d")
_LOOSE_OFFSET = re.compile(r"(?:UTC|GMT)?([-+]?)(\d\d??)(?::?(\d\d)(?::?(\d\d))?)?", re.ASCII)
_LOOSE_DURATION = re.compile(
    r"([-+]?)P(?=.*\d)(?:T(?=\d+[WD]))?(?:(\d+)W)?(?:(\d+)D)?"
    r"T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:[.,]\d+)?S)?",
    re.ASCII,
)


def read_date(text: str) -> str:
    if not _is_date(text):
        raise ValueError
    return date.fromisoformat(text).isoformat()


def read_time(text: str) -> str:
    if not _is_time(text):
        raise ValueError
    return f"{text[:2]}:{text[2:4]}:{text[4:]}"


def read_date_time(text: str) -> str:
    if not _is_date_time(text):
        raise ValueError
    date.fromisoformat(text[:8])  # It raises for a day that does not exist.
    return f"{text[:4]}-{text[4:6]}-{text[6:11]}:{text[11:13]}:{text[13:]}"


def read_moment(text: str) -> str:
    """A date or a date-time."""
    return read_date_time(text) if "T" in text else read_date(text)


def write_moment(value: str) -> str:
    """A date, a time or a date-time."""
    return value.replace("-", "").replace(":", "")


def mend_moment(text: str) -> str:
    """A date or a date-time. A time with an offset becomes the same instant in UTC."""
    match = _LOOSE_MOMENT.fullmatch(text.upper().strip('"'))
    if not match:
        if _YEAR_LAST.match(text):
            raise Error("dates with the year last are ambiguous; write YYYYMMDD")
        raise ValueError
    year, month, day = (int(part) for part in match.groups()[:6] if part)
    hour, minute, second, zone = match.groups()[6:]
    try:
        moment = datetime(year, month, day)
    except ValueError:
        raise Error("there is no such day") from None
    if hour is None:
        return write_moment(moment.date().isoformat())
    second = second or "00"
    if f"{hour}{minute}{second}" != "240000" and not _is_time(f"{hour:0>2}{minute}{second}"):
        raise Error("there is no such time of day")
    shift = timedelta(hours=int(hour), minutes=int(minute))
    if zone and zone[0] in "-+":
        offset = read_offset(mend_offset(zone))
        shift -= timedelta(hours=int(offset[:3]), minutes=int(offset[0] + offset[4:]))
    try:
        moment += shift
    except OverflowError:
        raise Error("it lies outside the years 1 to 9999") from None
    return write_moment(moment.isoformat(timespec="minutes")) + second + ("Z" if zone else "")


def mend_time(text: str) -> str:
    return mend_moment(f"20000101T{text}")[9:]


def read_duration(text: str) -> str:
    if not is_duration(text):
        raise ValueError
    return text


def mend_duration(text: str) -> str:
    text = text.upper().replace(" ", "")
    if text.startswith(("P-", "PT-")) and text.count("-") == sum(map(text.count, "WDHMS")):
        text = "-" + text.replace("-", "")  # Java signs each part.
    match = _LOOSE_DURATION.fullmatch(text)
    if not match:
        raise ValueError
    sign, weeks, days, hours, minutes, seconds = match.groups()
    if minutes and not (weeks or days or hours or seconds or "T" in text):
        raise Error('"M" is ambiguous without "T"; write minutes as "PT15M", and months as days')
    if hours and seconds:
        minutes = minutes or "0"
    clock = "".join(n + unit for n, unit in zip((hours, minutes, seconds), "HMS", strict=True) if n)
    if weeks and (days or clock):
        weeks, days = "", str(7 * int(weeks) + int(days or "0"))
    calendar = f"{weeks}W" if weeks else f"{days}D" if days else ""
    return f"{sign}P{calendar}{'T' if clock else ''}{clock}"


def write_duration(value: str) -> str:
    return value if is_duration(value) else mend_duration(value)


def read_period(text: str) -> list[str]:
    start, end = text.split("/")
    return [read_date_time(start), read_duration(end) if "P" in end else read_date_time(end)]


def write_period(value: list[str]) -> str:
    start, end = value
    return f"{write_moment(start)}/{write_duration(end) if 'P' in end else write_moment(end)}"


def mend_period(text: str) -> str:
    def mend_end(end: str) -> str:
        moment = mend_moment(end.strip())
        return moment if "T" in moment else moment + "T000000"

    start, end = text.upper().split("/")
    return f"{mend_end(start)}/{mend_duration(end) if 'P' in end else mend_end(end)}"


def read_offset(text: str) -> str:
    if not _is_offset(text):
        raise ValueError
    return f"{text[:3]}:{text[3:5]}:{text[5:]}".removesuffix(":")


def write_offset(value: str) -> str:
    return value.replace(":", "")


def mend_offset(text: str) -> str:
    match = _LOOSE_OFFSET.fullmatch(text.upper().replace(" ", ""))
    if not match:
        raise ValueError
    sign, hours, minutes, seconds = match.groups()
    return f"{sign or '+'}{hours:0>2}{minutes or '00'}{seconds or ''}"
