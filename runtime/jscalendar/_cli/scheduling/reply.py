"""`jscalendar reply`: the mail that answers an invitation."""

import contextlib
from datetime import date, datetime
from typing import TYPE_CHECKING, cast

import click

import jscalendar as jsc
from jscalendar._cli import options, streams
from jscalendar._cli.inputs import Input, Reading
from jscalendar._cli.messages import Summary, reporting
from jscalendar._cli.scheduling.common import (
    FILE,
    stored_calendar,
    user_option,
)
from jscalendar._io.files import replacing
from jscalendar._io.formats import format_of
from jscalendar._series.instances import zones_of

if TYPE_CHECKING:
    from jscalendar.scheduling import Message


def _recurrence_id(
    context: click.Context, parameter: click.Parameter, text: str | None
) -> date | None:
    try:
        if text is None:
            return None
        return (date if len(text) <= len("2027-03-24") else datetime).fromisoformat(text)
    except ValueError:
        raise click.BadParameter("write it like 2027-03-24 or 2027-03-24T09:00") from None


@click.command()
@click.argument("invitation", type=click.Path())
@click.argument("status", type=click.Choice(["accepted", "declined", "tentative"]))
@user_option
@click.option(
    "--occurrence",
    metavar="T",
    callback=_recurrence_id,
    help="Answer only for the occurrence that the series has on this day or at this time.",
)
@click.option("--comment", help="A note for the organizer.")
@click.option("--calendar", type=FILE, help="Also store the invitation and the answer there.")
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
    """Write the mail that answers an invitation.

    INVITATION is a mail or a calendar file. Nothing is sent. An output that ends in .ics gets the
    bare iCalendar text.

    \b
    Examples:
      jscalendar reply invitation.eml accepted --as bob@example.com -o reply.eml
      jscalendar reply invitation.eml declined --as bob@example.com --occurrence 2027-03-24
    """
    from jscalendar import scheduling

    with contextlib.ExitStack() as stack:
        summary = stack.enter_context(reporting(invitation, reading.verbosity))
        item, request = _invitation_in(summary, user, reading)
        stored = stack.enter_context(stored_calendar(calendar, reading)) if calendar else None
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
