"""`jscalendar receive`: applying messages to a calendar file."""

from pathlib import Path

import click

import jscalendar as jsc
from jscalendar._cli import options, streams
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import describe, reporting, say
from jscalendar._cli.scheduling.common import (
    FILE,
    FOLDER,
    checked_address,
    stored_calendar,
    user_option,
    write_mails,
)


@click.command()
@click.argument("files", metavar="MESSAGE...", nargs=-1, required=True, type=click.Path())
@user_option
@click.option("--calendar", type=FILE, required=True, help="The file to change, or to create.")
@click.option(
    "--sender",
    metavar="ADDRESS",
    callback=checked_address,
    help="Who is known to have sent the messages. By default, the From of a mail is believed.",
)
@click.option("-o", "--output", type=FOLDER, help="The folder for the mails that answer a REFRESH.")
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
    with stored_calendar(calendar, reading) as stored:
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
            write_mails(answers, output, summary, reading)
        elif answers:
            reading.report(summary)(jsc.Problem("", "a REFRESH is not answered without -o FOLDER"))
    if failed:
        raise click.exceptions.Exit(1)
