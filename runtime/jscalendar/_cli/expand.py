"""`jscalendar expand`."""

import contextlib
import heapq
import itertools
from collections.abc import Iterator
from datetime import date, datetime, timedelta

import click

import jscalendar as jsc
from jscalendar._cli import large, options, streams, times
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import Summary, describe, say
from jscalendar._cli.progress import progress
from jscalendar._cli.views import agenda, flat, month, records
from jscalendar._cli.views.listing import Listing

_VIEWS = {
    "table": agenda.show,
    "month": month.show,
    "json": records.show_json,
    "csv": records.show_csv,
    "ical": flat.show,
}
_MOST_OVERDUE = 10_000
_COMING_WEEKS = timedelta(weeks=4)


@click.command()
@options.files
@click.option(
    "--start", metavar="T", default="today", help=f"From {options.TIMES}. Default: today."
)
@click.option("--end", metavar="T", help="Up to, but not including. Default: four weeks later.")
@options.time_zone
@click.option("--format", "form", type=options.Names(list(_VIEWS)), default="table")
@click.option(
    "--details",
    is_flag=True,
    help="Also say how each series repeats and, in CSV, how far each task is.",
)
@options.language
@options.x_wr_timezone
@options.reading_options
def expand(
    files: tuple[str, ...],
    start: str,
    end: str | None,
    time_zone: str | None,
    form: str,
    details: bool,
    language: str | None,
    x_wr_timezone: bool,
    reading: Reading,
) -> None:
    """List the occurrences of events and tasks, in order of time.

    The formats are an agenda (table), a grid for each month, JSON, CSV, and an iCalendar file of
    single events. A grid shows the whole month of its start unless there is an --end. An agenda
    that starts today begins with the tasks that are overdue.

    \b
    Examples:
      jscalendar expand work.ics home.ics
      jscalendar expand work.ics --start 2027-03 --format month
      jscalendar expand work.ics --start 2027 --end 2028 --time-zone UTC --format csv
    """
    zone = times.zone_named(time_zone)
    low, high = times.window(start, end, zone, _COMING_WEEKS)
    if form == "month" and end is None:
        low = datetime(low.year, low.month, 1, tzinfo=zone)
        high = month.start_of_next(low)
    now = times.now()
    is_today = form == "table" and low.date() == now.astimezone(zone).date()
    timelines: list[tuple[str, jsc.Timeline]] = []
    failures: dict[str, str] = {}  # A file that fails does not hide the others.

    def occurrences(name: str, found: Iterator[jsc.Occurrence]) -> Iterator[jsc.Occurrence]:
        try:
            yield from found
        except jsc.Error as error:
            failures[name] = describe(name, error)

    def between(start: date, end: date) -> Iterator[jsc.Occurrence]:
        found = [occurrences(name, timeline.between(start, end)) for name, timeline in timelines]
        return iter(heapq.merge(*found, key=lambda occurrence: occurrence.start.timestamp()))

    def overdue() -> list[jsc.Occurrence]:
        """The first occurrence of each task that is open, and was due before the window."""
        first: dict[str, jsc.Occurrence] = {}
        for name, timeline in timelines:
            for task in itertools.islice(occurrences(name, timeline.overdue(low)), _MOST_OVERDUE):
                first.setdefault(task.uid, task)
        return sorted(first.values(), key=lambda task: task.start.timestamp())

    sources = reading.inputs(files)
    summaries = [Summary(source.name, reading.verbosity) for source in sources]
    with progress("Reading", len(sources)) as advance:
        for source, summary in zip(sources, summaries, strict=True):
            try:
                whole = reading.load_packed(summary, source, x_wr_timezone=x_wr_timezone)
                whole = (
                    large.localize(whole, language, limits=reading.limits) if language else whole
                )
                calendar = large.near(whole, low, high, zone, is_today, limits=reading.limits)
                timeline = jsc.Timeline(
                    calendar, zone, on_problem=summary, strict=reading.strict, limits=reading.limits
                )
                timelines.append((source.name, timeline))
            except (jsc.Error, OSError) as error:
                failures[source.name] = describe(source.name, error)
            advance()
    try:
        # Into a pipe, the listing may still end up on the terminal.
        with progress("Listing") if streams.goes_to_file() else contextlib.nullcontext():
            if timelines:
                _VIEWS[form](
                    Listing(between, low, high, zone, now, details, overdue() if is_today else ())
                )
    except jsc.Error as error:
        failures[sources[0].name] = describe(", ".join(files), error)
    for summary in summaries:
        failure = failures.get(summary.name)
        say(*([failure] if failure else summary.lines()))
    if failures:
        raise click.exceptions.Exit(1)
