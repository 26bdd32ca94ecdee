"""What can be done from a shell? The `jscalendar` command, which alone imports click and rich."""

import io
import sys
from typing import Any

import click

from jscalendar._cli.calendars import merge, select, split
from jscalendar._cli.convert import convert
from jscalendar._cli.expand import expand
from jscalendar._cli.free import free
from jscalendar._cli.messages import describe, say
from jscalendar._cli.patching import diff, patch
from jscalendar._cli.scheduling.invite import invite
from jscalendar._cli.scheduling.receive import receive
from jscalendar._cli.scheduling.reply import reply
from jscalendar._cli.schema import schema
from jscalendar._cli.streams import discard_output
from jscalendar._cli.validate import validate


class _Main(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A character that the locale lacks must not end the command.
            sys.stdout.reconfigure(errors="replace")
        return super().main(*arguments, **options)

    def invoke(self, ctx: click.Context) -> None:
        try:
            try:
                super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            # The reader has all that it wants, as with `| head`.
            discard_output()
        except OSError as error:
            say(describe("standard output", error))
            discard_output()
            ctx.exit(1)


@click.group(
    cls=_Main,
    commands=[
        *(convert, expand, merge, select, split, free),
        *(invite, reply, receive),
        *(validate, diff, patch, schema),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="jscalendar", message="jscalendar %(version)s")
def main() -> None:
    """Convert, list, merge, check, edit and schedule calendars: JSCalendar, iCalendar and jCal.

    The content of a file tells its format, also in a .gz or .eml file. A file can be "-" for
    standard input, or an https:, http: or webcal: address. Where there can be several, it can also
    be a folder or a ZIP archive. The exit status is 0 when done, 1 for bad data and 2 for bad
    usage.

    \b
    Examples:
      jscalendar convert work.ics -o work.json
      jscalendar expand work.ics --format month
      jscalendar free work.ics home.ics --length 1h
      jscalendar validate work.json
    """
