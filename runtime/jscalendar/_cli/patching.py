"""`jscalendar diff` and `jscalendar patch`."""

from typing import Any, get_args

import click

import jscalendar as jsc
from jscalendar._cli import options, streams
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import reporting
from jscalendar._cli.views.changes import summarise
from jscalendar._errors import Report, ignore
from jscalendar._io.content import Options, content_of
from jscalendar._json.text import write_json
from jscalendar._json.values import show
from jscalendar._schemas import Dialect

_uid = click.option("--uid", help="Work on the entry with this uid, not on the whole calendar.")
_format = click.option(
    "--format",
    "dialect",
    type=click.Choice(get_args(Dialect)),
    help="The form of JSCalendar that the patch is in, as a JMAP server speaks it.",
)


@click.command()
@click.argument("old", type=click.Path())
@click.argument("new", type=click.Path())
@_uid
@_format
@click.option(
    "--summary",
    "by_title",
    is_flag=True,
    help="Say by title what was added, removed and changed, instead of printing a patch.",
)
@options.output
@options.reading_options
def diff(
    old: str,
    new: str,
    uid: str | None,
    dialect: Dialect | None,
    by_title: bool,
    output: str,
    reading: Reading,
) -> None:
    """Print the smallest patch that turns OLD into NEW.

    \b
    Examples:
      jscalendar diff before.json after.json -o change.json
      jscalendar diff monday.ics friday.ics --uid retro@example.com
      jscalendar diff monday.ics friday.ics --summary
    """
    with reporting(old, reading.verbosity) as summary:
        before = _part(reading.load(summary), uid)
    with reporting(new, reading.verbosity) as summary:
        after = _part(reading.load(summary), uid)
        if by_title:
            text = "\n".join(summarise(before, after))
        else:
            changes = jsc.diff(before, after, format=dialect, **reading.checks(summary))
            text = write_json(changes, ignore, indent=2)
    streams.write_document(text, output)


@click.command()
@click.argument("file", type=click.Path())
@click.argument("patch_file", metavar="PATCH", type=click.Path())
@_uid
@_format
@options.to
@options.output
@options.reading_options
def patch(
    file: str,
    patch_file: str,
    uid: str | None,
    dialect: Dialect | None,
    to: jsc.Format | None,
    output: str,
    reading: Reading,
) -> None:
    """Apply a patch to FILE, all of it or nothing.

    \b
    Examples:
      jscalendar patch event.json change.json -o event.json
      echo '{"title": "Review"}' | jscalendar patch team.ics - --uid retro@example.com --to ical
    """
    with reporting(file, reading.verbosity) as summary:
        calendar = reading.load(summary)
        part = _part(calendar, uid)
    with reporting(patch_file, reading.verbosity) as summary:
        report = reading.report(summary)
        changes = _patch_in(patch_file, report, reading)
        patched = jsc.apply_patch(
            part, changes, format=dialect, on_problem=report, limits=reading.limits
        )
    if part is calendar:
        calendar = patched
    elif isinstance(calendar, jsc.Group) and not isinstance(patched, jsc.Group):
        calendar.entries = [patched if entry is part else entry for entry in calendar.entries]
    options.write_calendar(calendar, to, output, reading)


def _patch_in(name: str, report: Report, reading: Reading) -> dict[str, Any]:
    value = content_of(
        reading.read(name), Options(report, reading.limits, encoding=reading.encoding)
    ).json
    if not isinstance(value, dict):
        raise jsc.Error('a patch is a JSON object, such as {"title": "Review"}')
    return value


def _part(calendar: jsc.Document, uid: str | None) -> jsc.Document:
    if uid is None:
        return calendar
    entries = calendar.entries if isinstance(calendar, jsc.Group) else [calendar]
    found = [item for item in entries if isinstance(item, jsc.Event | jsc.Task) and item.uid == uid]
    if len(found) != 1:
        raise jsc.Error(f"{len(found) or 'no'} entries have the uid {show(uid)}")
    return found[0]
