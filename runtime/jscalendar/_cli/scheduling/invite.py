"""`jscalendar invite`: the mails for the organizer's edit."""

from pathlib import Path

import click

import jscalendar as jsc
from jscalendar._cli import options
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import reporting, say
from jscalendar._cli.scheduling.common import (
    FILE,
    FOLDER,
    stored_calendar,
    user_option,
    write_mails,
)
from jscalendar._cli.stored import item_in
from jscalendar._json.values import show


@click.command()
@click.argument("files", metavar="[OLD] NEW", nargs=-1, required=True, type=click.Path())
@user_option
@click.option("-o", "--output", type=FOLDER, required=True, help="The folder for the mails.")
@click.option(
    "--save", type=FILE, help="Put the item into this calendar, the OLD of the next edit."
)
@click.option("--cancel", is_flag=True, help="Call off the item in the one file.")
@click.option("--uid", help="Work on the item with this uid, in a calendar with several.")
@options.reading_options
def invite(
    files: tuple[str, ...],
    user: str,
    output: Path,
    save: str | None,
    cancel: bool,
    uid: str | None,
    reading: Reading,
) -> None:
    """Write the mails for a new or changed meeting.

    They invite to NEW, or tell what has changed since OLD. Nothing is sent. The names of the .eml
    files are printed.

    \b
    Examples:
      jscalendar invite review.ics --as ada@example.com -o outbox --save sent.ics
      jscalendar invite sent.ics moved.ics --as ada@example.com -o outbox --save sent.ics
    """
    from jscalendar import scheduling

    if len(files) > (1 if cancel else 2) or (cancel and save):
        raise click.UsageError("give NEW, or OLD and NEW, or one file with --cancel and no --save")
    items: list[jsc.Document | None] = []
    for name in files:
        with reporting(name, reading.verbosity) as summary:
            items.append(_chosen(reading.load(summary), uid))
    old, new = (items[0], None) if cancel else [None, *items][-2:]
    with reporting(files[-1], reading.verbosity) as summary:
        if old is None and new is None:
            raise jsc.Error(f"no entry has the uid {show(uid)}")
        result = scheduling.plan(old, new, user=user, limits=reading.limits)
        write_mails(result.messages, output, summary, reading)
        if save and result.item:
            _save(result.item, save, reading)
        elif old and result.item and result.messages and reading.verbosity >= 0:
            say("without --save, the next edit will not know the sequence that was sent")
        if not result.messages and reading.verbosity >= 0:
            say(f"there is nothing that {user} has to send")


def _chosen(calendar: jsc.Document, uid: str | None) -> jsc.Document | None:
    if uid is None:
        return calendar
    if isinstance(calendar, jsc.Group):
        return item_in(calendar, uid)
    return calendar if calendar.uid == uid else None


def _save(item: jsc.Document, name: str, reading: Reading) -> None:
    """Put an item into a calendar file, whose other items stay."""
    with stored_calendar(name, reading) as calendar:
        entries = item.entries if isinstance(item, jsc.Group) else [item]
        for uid in {entry.uid for entry in entries if isinstance(entry, jsc.Event | jsc.Task)}:
            calendar.remove(uid)
        calendar.replace(None, item)
