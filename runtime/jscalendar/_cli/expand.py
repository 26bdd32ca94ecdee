"""`jscalendar expand`."""

import heapq
import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta, tzinfo

import click

import jscalendar as jsc
from jscalendar import _zones
from jscalendar._cli import options
from jscalendar._cli.messages import Summary, describe, say
from jscalendar._cli.options import Reading
from jscalendar._cli.views import agenda, flat, month, records
from jscalendar._cli.views.listing import Listing, in_zone

_VIEWS = {
    "table": agenda.show,
    "month": month.show,
    "json": records.show_json,
    "csv": records.show_csv,
    "ical": flat.show,
}
_COMING_WEEKS = timedelta(weeks=4)


@click.command()
@options.files
@click.option(
    "--start",
    metavar="T",
    help="From 2027, 2027-03, 2027-03-22 or 2027-03-22T09:00. Default: today.",
)
@click.option("--end", metavar="T", help="Up to, but not including. Default: four weeks later.")
@click.option(
    "--time-zone",
    metavar="ZONE",
    help="The zone to show times in, and to read floating times in. Default: the local one.",
)
@click.option("--format", "form", type=click.Choice(list(_VIEWS)), default="table")
@options.language
@options.x_wr_timezone
@options.reading_options
def expand(
    files: tuple[str, ...],
    start: str | None,
    end: str | None,
    time_zone: str | None,
    form: str,
    language: str | None,
    x_wr_timezone: bool,
    reading: Reading,
) -> None:
    """List the occurrences of events and tasks, in order of time.

    The formats are an agenda (table), a grid for each month, JSON, CSV, and an iCalendar file of
    single events. A grid shows the whole month of its start unless there is an --end.

    \b
    Examples:
      jscalendar expand work.ics home.ics
      jscalendar expand work.ics --start 2027-03 --format month
      jscalendar expand work.ics --start 2027 --end 2028 --time-zone UTC --format csv
    """
    zone = _zone(time_zone or _zones.local_zone_name())
    low, high = _window(start, end, zone, whole_month=form == "month")
    timelines: list[tuple[str, jsc.Timeline]] = []
    failures: dict[str, str] = {}  # A file that fails does not hide the others.

    def occurrences(name: str, found: Iterator[jsc.Occurrence]) -> Iterator[jsc.Occurrence]:
        try:
            yield from found
        except jsc.Error as error:
            failures[name] = describe(name, error)

    def between(start: date, end: date) -> Iterator[jsc.Occurrence]:
        streams = [occurrences(name, timeline.between(start, end)) for name, timeline in timelines]
        return iter(heapq.merge(*streams, key=lambda occurrence: occurrence.start.timestamp()))

    summaries = [Summary(name, reading.verbosity) for name in files]
    for summary in summaries:
        try:
            calendar = reading.load(summary, x_wr_timezone=x_wr_timezone)
            calendar = jsc.localize(calendar, language) if language else calendar
            timeline = jsc.Timeline(
                calendar, zone, on_problem=summary, strict=reading.strict, limits=reading.limits
            )
            timelines.append((summary.name, timeline))
        except (jsc.Error, OSError) as error:
            failures[summary.name] = describe(summary.name, error)
    try:
        if timelines:
            _VIEWS[form](Listing(between, low, high, zone))
    except jsc.Error as error:
        failures[files[0]] = describe(", ".join(files), error)
    for summary in summaries:
        failure = failures.get(summary.name)
        say(*([failure] if failure else summary.lines()))
    if failures:
        raise click.exceptions.Exit(1)


def _zone(name: str) -> tzinfo:
    if zone := _zones.iana(name):
        return zone
    guess = _zones.known_tzid(name) or _zones.guess_tzid(name)
    advice = f"did you mean {guess}?" if guess else "give an IANA name such as Europe/Berlin"
    raise click.BadParameter(f"{name!r} is no time zone; {advice}", param_hint="--time-zone")


def _window(
    start: str | None, end: str | None, zone: tzinfo, *, whole_month: bool
) -> tuple[datetime, datetime]:
    low = _moment(start or str(datetime.now(zone).date()), zone, "--start")
    if end is not None:
        high = _moment(end, zone, "--end")
    elif whole_month:
        low = datetime(low.year, low.month, 1, tzinfo=zone)
        high = month.start_of_next(low)
    else:
        high = min(low, datetime.max.replace(tzinfo=zone) - _COMING_WEEKS) + _COMING_WEEKS
    if high.timestamp() < low.timestamp():
        raise click.UsageError(f"--end lies before the start, {low:%Y-%m-%d %H:%M}")
    return low, high


def _moment(text: str, zone: tzinfo, option: str) -> datetime:
    padded = (text + "-01-01")[:10] if re.fullmatch(r"[0-9]{4}(-[0-9]{2})?", text) else text
    try:
        moment = datetime.fromisoformat(padded)
    except ValueError:
        message = f"{text!r} is no time; write it like 2027-03-22 or 2027-03-22T09:00"
        raise click.BadParameter(message, param_hint=option) from None
    return in_zone(moment, zone) if moment.tzinfo else moment.replace(tzinfo=zone)
