"""`jscalendar merge`, `select` and `split`."""

from datetime import UTC
from pathlib import Path

import click

import jscalendar as jsc
from jscalendar._cli import large, options, paths, streams, times
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import reporting, say
from jscalendar._cli.progress import progress
from jscalendar._errors import Report
from jscalendar._io.formats import FORMATS, format_of


@click.command()
@options.files
@options.to
@options.output
@click.option("--title", help="The name of the calendar.")
@options.x_wr_timezone
@options.reading_options
def merge(
    files: tuple[str, ...],
    title: str | None,
    to: jsc.Format | None,
    output: str,
    x_wr_timezone: bool,
    reading: Reading,
) -> None:
    """Join calendars into one.

    Of two versions of an entry, the one with the higher sequence counts, then the one that was
    updated later, then the one in the later file. If a file cannot be read, nothing is written.

    \b
    Examples:
      jscalendar merge work.ics home.json -o all.ics
      jscalendar merge takeout.zip webcal://example.com/holidays.ics -o all.ics
    """
    name, calendars = reading.load_all(files, Path(output), x_wr_timezone=x_wr_timezone)
    with reporting(name, reading.verbosity), progress("Merging"):
        merged = jsc.merge(calendars, title=title)
    options.write_calendar(merged, to, output, reading)


@click.command()
@options.files
@click.option("--start", metavar="T", help=f"With an occurrence from {options.TIMES}.")
@click.option("--end", metavar="T", help="With an occurrence before this time.")
@click.option("--text", metavar="S", help="With this text, in any letter case.")
@click.option("--keyword", metavar="K", help="With this keyword (a category of iCalendar).")
@click.option("--participant", metavar="ADDRESS", help="With this participant.")
@options.time_zone
@options.to
@options.output
@options.x_wr_timezone
@options.reading_options
def select(
    files: tuple[str, ...],
    start: str | None,
    end: str | None,
    text: str | None,
    keyword: str | None,
    participant: str | None,
    time_zone: str | None,
    to: jsc.Format | None,
    output: str,
    x_wr_timezone: bool,
    reading: Reading,
) -> None:
    """Keep the events and tasks that meet all conditions. A series stays whole.

    \b
    Examples:
      jscalendar select work.ics --start 2027 --end 2028 -o 2027.ics
      jscalendar select exports/ --participant ada@example.com --text review --to ics
    """
    zone = times.zone_named(time_zone) if start or end or time_zone else UTC
    low, high = times.bounds(start, end, zone)

    def chosen_in(calendar: jsc.Document | list[jsc.Document], report: Report) -> jsc.Group:
        conditions = low, high, text, keyword, participant
        return jsc.select(
            calendar, *conditions, time_zone=zone, on_problem=report, limits=reading.limits
        )

    sources = reading.inputs(files, output=Path(output))
    calendars: large.Large | list[jsc.Document]
    if sources[1:]:  # They have to be merged.
        name, calendars = reading.load_each(sources, x_wr_timezone=x_wr_timezone)
    else:
        with reporting(name := sources[0].name, reading.verbosity) as summary:
            calendars = reading.load_packed(summary, sources[0], x_wr_timezone=x_wr_timezone)
    with reporting(name, reading.verbosity) as summary, progress("Selecting"):
        chosen = large.select(calendars, chosen_in, reading.report(summary), limits=reading.limits)
    if not chosen.entries and reading.verbosity >= 0:
        say("warning: no event or task meets the conditions")
    options.write_calendar(chosen, to, output, reading)


@click.command()
@click.argument("file", type=click.Path())
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write there.",
)
@click.option("--to", type=options.FORMAT, help="The format to write. By default that of FILE.")
@options.reading_options
def split(file: str, output: Path, to: jsc.Format | None, reading: Reading) -> None:
    """Write a file for each uid, as a CalDAV server takes them.

    \b
    Examples:
      jscalendar split work.ics -o work/
      jscalendar split work.json -o work/ --to ics
    """
    source = reading.input(file)
    form = to or format_of(source.name.removesuffix(".gz")) or "ical"
    extension = FORMATS[form].extensions[0]
    taken = {paths.identity(Path(source.name))}
    with reporting(source.name, reading.verbosity) as summary:
        calendar = reading.load_packed(summary, source)
        with progress("Splitting"):
            parts = large.split(calendar, form, reading.report(summary), limits=reading.limits)
        output.mkdir(parents=True, exist_ok=True)
        with progress("Splitting", len(parts)) as advance:
            for uid, text in parts:
                name = paths.file_name(uid)
                target = output / f"{name}{extension}"
                while paths.identity(target) in taken:
                    name += f"-{paths.digest(uid)}"
                    target = output / f"{name}{extension}"
                taken.add(paths.identity(target))
                # Waiting for the disk at each of thousands of files takes ten times as long.
                streams.write_document(text, str(target), wait=False)
                advance()
    if not parts and reading.verbosity >= 0:
        say(streams.harmless(f"{source.name}: warning: there is no event or task in it"))
