"""`jscalendar free`."""

import json
import uuid
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Any

import click

import jscalendar as jsc
from jscalendar._cli import options, streams, times
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import reporting
from jscalendar._cli.views.records import instant, show_array
from jscalendar._errors import ignore
from jscalendar._syntax import ical
from jscalendar._values.times import format_utc

_COMING_WEEK = timedelta(weeks=1)


@click.command()
@options.files
@click.option("--start", metavar="T", default="now", help=f"From {options.TIMES}. Default: now.")
@click.option("--end", metavar="T", help="Up to this time. Default: a week later.")
@click.option(
    "--length", metavar="D", default="30m", help="The shortest gap: 30m (the default), 1h30m."
)
@click.option("--hours", metavar="HOURS", help='Only within these, such as "mo-fr 09:00-17:00".')
@options.time_zone
@options.user
@click.option("--format", "form", type=options.Names(["table", "json", "ical"]), default="table")
@options.x_wr_timezone
@options.reading_options
def free(
    files: tuple[str, ...],
    start: str,
    end: str | None,
    length: str,
    hours: str | None,
    time_zone: str | None,
    user: tuple[str, ...],
    form: str,
    x_wr_timezone: bool,
    reading: Reading,
) -> None:
    """List the times that are free in all of the calendars.

    The formats are a table, JSON, and an iCalendar file with a VFREEBUSY. If a file cannot be
    read, nothing is listed, as its busy times would seem free.

    \b
    Examples:
      jscalendar free work.ics home.ics --length 1h --hours "mo-fr 09:00-17:00"
      jscalendar free work.ics --start 2027-03 --end 2027-04 --format ical
    """
    zone, least = times.zone_named(time_zone), times.length(length)
    low, high = times.window(start, end, zone, _COMING_WEEK)
    try:
        jsc.Timeline([], zone).free(low, low, hours=hours)
    except jsc.Error as error:
        raise click.BadParameter(str(error), param_hint="--hours") from None
    name, calendars = reading.load_all(files, x_wr_timezone=x_wr_timezone)
    with reporting(name, reading.verbosity) as summary:
        timeline = jsc.Timeline(
            calendars,
            zone,
            user=user or None,
            on_problem=summary,
            strict=reading.strict,
            limits=reading.limits,
        )
        gaps = (
            (times.in_zone(gap.start, zone), times.in_zone(gap.end, zone))
            for gap in timeline.free(low, high, length=least, hours=hours)
        )
        if form == "ical":
            streams.write(_free_busy(low, high, gaps, timeline.busy(low, high, tasks=False)))
        elif form == "json":
            show_array({"start": instant(begin), "end": instant(until)} for begin, until in gaps)
        elif not sum(_print_gap(*gap) for gap in gaps):
            print(f"No free time from {low:%Y-%m-%d %H:%M} until {high:%Y-%m-%d %H:%M}, {zone}")


def _print_gap(start: datetime, end: datetime) -> bool:
    hours, minutes = divmod(int(end.timestamp() - start.timestamp()) // 60, 60)
    span = f"{hours}h" * bool(hours) + f"{minutes}m" * bool(minutes or not hours)
    until = (
        f"-{end:%H:%M}"
        if end.date() == start.date()
        else f" until {end:%a} {end.date()} {end:%H:%M}"
    )
    print(f"{start:%a} {start.date()}  {start:%H:%M}{until}  {span}")
    return True


def _free_busy(
    start: datetime, end: datetime, free: Iterable[tuple[datetime, datetime]], busy: Iterable[Any]
) -> str:
    """With the busy times too, as readers take a time that is not listed for free."""

    def utc(moment: datetime) -> str:
        return format_utc(times.in_zone(moment, UTC).replace(microsecond=0, tzinfo=UTC))

    kinds = {"FREE": free, "BUSY": busy}
    periods = sorted((utc(a), utc(b), kind) for kind, found in kinds.items() for a, b in found)
    properties = [
        ["uid", {}, "text", str(uuid.uuid4())],
        ["dtstamp", {}, "date-time", utc(times.now())],
        ["dtstart", {}, "date-time", utc(start)],
        ["dtend", {}, "date-time", utc(end)],
        *(["freebusy", {"fbtype": kind}, "period", [a, b]] for a, b, kind in periods if a < b),
    ]
    head = json.loads(jsc.dumps(jsc.Group(), "jcal", carriers=False, on_problem=ignore))[1]
    own = [prop for prop in head if prop[0] in ("version", "prodid")]
    return ical.write([["vcalendar", own, [["vfreebusy", properties, []]]]])
