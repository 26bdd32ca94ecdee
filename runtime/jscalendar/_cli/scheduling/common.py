"""The user, the calendar file and the folder of mails, which the commands share."""

import contextlib
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

import jscalendar as jsc
from jscalendar._cli import paths, streams
from jscalendar._cli.inputs import Reading
from jscalendar._cli.locking import locked
from jscalendar._cli.messages import Summary, reporting
from jscalendar._cli.stored import StoredCalendar
from jscalendar._json.values import show
from jscalendar._strings.addresses import address_key
from jscalendar._strings.syntax import is_email, is_uri

if TYPE_CHECKING:
    from jscalendar.scheduling import Message


def checked_address(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> str | None:
    if text is not None and not (is_email(text) or is_uri(text)):
        raise click.BadParameter(f"{show(text)} is no address; write it like ada@example.com")
    return text


user_option = click.option(
    "--as",
    "user",
    metavar="ADDRESS",
    required=True,
    callback=checked_address,
    help="The user's address.",
)
FOLDER = click.Path(file_okay=False, path_type=Path)
FILE = click.Path(dir_okay=False)


@contextlib.contextmanager
def stored_calendar(name: str, reading: Reading) -> Iterator[StoredCalendar]:
    if name == streams.STANDARD:
        raise click.UsageError("the calendar is read and replaced, so it must be a file")
    with reporting(name, reading.verbosity) as summary, locked(name):
        calendar = StoredCalendar(summary, reading)
        yield calendar
        calendar.save()


def write_mails(
    messages: list["Message"], folder: Path, summary: Summary, reading: Reading
) -> None:
    """A file for each. Its name has nothing that a path could be made of, and replaces no other."""
    folder.mkdir(parents=True, exist_ok=True)
    numbers = itertools.count(1 + sum(1 for _ in folder.iterdir()))
    for message in messages:
        try:
            data, extension = message.to_email().as_bytes(), "eml"
        except jsc.Error:
            reading.report(summary)(jsc.Problem("", f"{show(message.recipient)} gets no mail"))
            data, extension = message.to_ical().encode(), "ics"
        label = paths.file_name(address_key(message.recipient or ""))
        for number in numbers:
            path = folder / f"{number:04}-{message.method}-{label}.{extension}"
            with contextlib.suppress(FileExistsError), path.open("xb") as file:
                file.write(data)
                break
        print(streams.harmless(str(path)))
