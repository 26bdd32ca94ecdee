"""`jscalendar invite`, `reply` and `receive`. Scheduling loads only when one of them runs."""

import contextlib
import itertools
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, cast

import click

import jscalendar as jsc
from jscalendar._cli import options, paths, streams
from jscalendar._cli.inputs import Input, Reading
from jscalendar._cli.locking import locked
from jscalendar._cli.messages import Summary, describe, reporting, say
from jscalendar._cli.stored import StoredCalendar, item_in
from jscalendar._io.files import replacing
from jscalendar._io.formats import format_of
from jscalendar._json.values import show
from jscalendar._series.instances import zones_of
from jscalendar._strings.addresses import address_key
from jscalendar._strings.syntax import is_email, is_uri

if TYPE_CHECKING:
    from jscalendar.scheduling import Message


def _address(context: click.Context, parameter: click.Parameter, text: str | None) -> str | None:
    if text is not None and not (is_email(text) or is_uri(text)):
        raise click.BadParameter(f"{show(text)} is no address; write it like ada@example.com")
    return text


def _recurrence_id(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> date | None:
    try:
        if text is None:
            return None
        return (date if len(text) <= len("2027-03-24") else datetime).fromisoformat(text)
    except ValueError:
        raise click.BadParameter("write it like 2027-03-24 or 2027-03-24T09:00") from None


_user = click.option(
    "--as", "user", metavar="ADDRESS", required=True, callback=_address, help="The user's address."
)
_FOLDER = click.Path(file_okay=False, path_type=Path)
_FILE = click.Path(dir_okay=False)


@click.command()
@click.argument("files", metavar="[OLD] NEW", nargs=-1, required=True, type=click.Path())
@_user
@click.option("-o", "--output", type=_FOLDER, required=True, help="The folder for the mails.")
@click.option("--save", type=_FILE, help="Write the item there, as the OLD of the next edit.")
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
    """Write the mails that invite to NEW, or that tell what has changed since OLD.

    Nothing is sent. The names of the .eml files are printed.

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
        _write_mails(result.messages, output, summary, reading)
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
    with _calendar(name, reading) as calendar:
        entries = item.entries if isinstance(item, jsc.Group) else [item]
        for uid in {entry.uid for entry in entries if isinstance(entry, jsc.Event | jsc.Task)}:
            calendar.remove(uid)
        calendar.replace(None, item)


@contextlib.contextmanager
def _calendar(name: str, reading: Reading) -> Iterator[StoredCalendar]:
    if name == streams.STANDARD:
        raise click.UsageError("the calendar is read and replaced, so it must be a file")
    with reporting(name, reading.verbosity) as summary, locked(name):
        calendar = StoredCalendar(summary, reading)
        yield calendar
        calendar.save()


def _write_mails(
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


@click.command()
@click.argument("invitation", type=click.Path())
@click.argument("status", type=click.Choice(["accepted", "declined", "tentative"]))
@_user
@click.option(
    "--occurrence",
    metavar="T",
    callback=_recurrence_id,
    help="Answer only for the occurrence that the series has on this day or at this time.",
)
@click.option("--comment", help="A note for the organizer.")
@click.option("--calendar", type=_FILE, help="Also store the invitation and the answer there.")
@options.output
@options.reading_options
def reply(
    invitation: str,
    status: str,
    user: str,
    occurrence: date | None,
    comment: str | None,
    calendar: str | None,
    output: str,
    reading: Reading,
) -> None:
    """Write the mail that answers INVITATION, which is a mail or a calendar file.

    Nothing is sent. An output that ends in .ics gets the bare iCalendar text.

    \b
    Examples:
      jscalendar reply invitation.eml accepted --as bob@example.com -o reply.eml
      jscalendar reply invitation.eml declined --as bob@example.com --occurrence 2027-03-24
    """
    from jscalendar import scheduling

    with contextlib.ExitStack() as stack:
        summary = stack.enter_context(reporting(invitation, reading.verbosity))
        item, request = _invitation_in(summary, user, reading)
        stored = stack.enter_context(_calendar(calendar, reading)) if calendar else None
        first = item.entries[0] if isinstance(item, jsc.Group) and item.entries else item
        old = stored.item(getattr(first, "uid", "")) if stored else None
        if old is not None:
            update = request and scheduling.receive(request, old, user=user, limits=reading.limits)
            item, occurrence = (update and update.item) or old, occurrence or _own_id(item)
        result = scheduling.reply(
            item,
            status,
            user=user,
            occurrence=occurrence,
            comment=comment,
            limits=reading.limits,
        )
        if len(result.messages) != 1:
            cause = "it has several series" if result.messages else "the organizer wants none"
            raise jsc.Error(f"there is no one reply to write: {result.reason or cause}")
        (message,) = result.messages
        is_bare = format_of(output) == "ical"
        data = message.to_ical().encode() if is_bare else message.to_email().as_bytes()
        if stored:
            stored.replace(old, result.item)
    with reporting(output):
        if output == streams.STANDARD:
            streams.write(data.decode())
        else:
            with replacing(output) as file:
                file.write(data)


def _own_id(item: jsc.Document) -> datetime | None:
    """The recurrence id of an invitation to one occurrence."""
    if isinstance(item, jsc.Group) or item.recurrence_id is None:
        return None
    name = item.recurrence_id_time_zone
    return item.recurrence_id.replace(
        tzinfo=zones_of(jsc.to_dict(item), {})(name) if name else None
    )


def _invitation_in(
    summary: Summary, user: str, reading: Reading
) -> tuple[jsc.Document, "Message | None"]:
    """The item in a calendar, or in a REQUEST and that too. By answering, the user trusts it."""
    from jscalendar import scheduling

    data, limits = reading.read(summary.name), reading.limits
    try:
        message = scheduling.read_message(data, on_problem=lambda problem: None, limits=limits)
    except jsc.Error:
        message = None
    if message is None or message.method == "publish":
        return reading.load(summary, Input(summary.name, content=cast(bytes, data))), None
    if message.method != "request":
        raise jsc.Error(f"this is a {message.method.upper()}, and no invitation")
    scheduling.read_message(data, **reading.checks(summary))
    claimed = scheduling.read_message(message.to_ical(), on_problem=lambda _: None, limits=limits)
    result = scheduling.receive(claimed, None, user=user, limits=limits)
    if result.item is None:
        raise jsc.Error(f"the invitation cannot be answered: {result.reason}")
    return result.item, message


@click.command()
@click.argument("files", metavar="MESSAGE...", nargs=-1, required=True, type=click.Path())
@_user
@click.option("--calendar", type=_FILE, required=True, help="The file to change, or to create.")
@click.option(
    "--sender",
    metavar="ADDRESS",
    callback=_address,
    help="Who is known to have sent the messages. By default, the From of a mail is believed.",
)
@click.option(
    "-o", "--output", type=_FOLDER, help="The folder for the mails that answer a REFRESH."
)
@options.reading_options
def receive(
    files: tuple[str, ...],
    user: str,
    calendar: str,
    sender: str | None,
    output: Path | None,
    reading: Reading,
) -> None:
    """Apply invitations, replies and cancellations to a calendar file.

    A message that is outdated, or from someone who may not send it, is reported and changes
    nothing. That is a failure only with --strict.

    \b
    Examples:
      jscalendar receive inbox/*.eml --as ada@example.com --calendar ada.ics
    """
    from jscalendar import scheduling

    waiting, answers, failed = [], [], False
    for name in files:
        try:
            with reporting(name, reading.verbosity) as summary:
                read = scheduling.read_message(
                    reading.read(name), sender, **reading.checks(summary)
                )
                waiting.append((name, read))
        except click.exceptions.Exit:
            failed = True
    done = []
    with _calendar(calendar, reading) as stored:
        # Invitations first, or a cancellation that has overtaken its own would find nothing.
        for name, message in sorted(waiting, key=lambda pair: pair[1].method != "request"):
            old = stored.item(message.uid)
            try:
                result = scheduling.receive(message, old, user=user, limits=reading.limits)
            except jsc.Error as error:
                say(describe(name, error))
                failed = True
                continue
            if result.applied:
                stored.replace(old, result.item)
                answers += result.messages
                done.append(f"{name}: {message.method} from {message.sender} applied")
            elif reading.strict or reading.verbosity >= 0:
                say(describe(name, jsc.Problem("", f"not applied: {result.reason}")))
                failed |= reading.strict
    for line in done if reading.verbosity >= 0 else ():
        print(streams.harmless(line))
    with reporting(str(output or calendar), reading.verbosity) as summary:
        if answers and output:
            _write_mails(answers, output, summary, reading)
        elif answers:
            reading.report(summary)(jsc.Problem("", "a REFRESH is not answered without -o FOLDER"))
    if failed:
        raise click.exceptions.Exit(1)
