"""The options that several commands share."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import click

import jscalendar as jsc
from jscalendar._cli import large
from jscalendar._cli.inputs import Reading
from jscalendar._cli.messages import reporting, say
from jscalendar._cli.progress import progress
from jscalendar._cli.streams import STANDARD, harmless, write_document
from jscalendar._io.entries import PackedGroup
from jscalendar._io.formats import FORMAT_NAMES, Format, format_of
from jscalendar._limits import DEFAULT_LIMITS, Limits
from jscalendar._syntax import code_pages

Command: TypeAlias = Callable[..., None]

_LIMITS = {
    "max_size": "The most bytes in a file, a download or an unpacked archive.",
    "max_depth": "The deepest nesting.",
    "max_steps": "The most work to find one occurrence. Raising it also allows more work in all.",
}


_OTHER_NAMES = {"ics": "ical", "icalendar": "ical", "json": "jscalendar"}
_TABLES = (".csv", ".tsv", ".xls", ".xlsx", ".ods")
_NEVER_WRITTEN = (".vcs", ".eml", ".gz", ".zip", ".xml", ".xcs", ".html", ".pdf", ".yaml", ".yml")
TIMES = "2027, 2027-03, 2027-03-22, 2027-03-22T09:00 or today"


class Names(click.Choice):  # type: ignore[type-arg]
    """The names of formats. The usual extension stands for its format too."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        other = _OTHER_NAMES.get(value)
        return super().convert(other if other in self.choices else value, param, ctx)


def _known_encoding(ctx: click.Context, param: click.Parameter, name: str | None) -> str | None:
    try:
        with contextlib.suppress(UnicodeError):
            code_pages.decode(b"text", name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is no encoding; write it like gbk or cp1251") from None
    return name


def reading_options(command: Command) -> Command:
    """Adds the options that make up the command's argument `reading`."""

    @functools.wraps(command)
    def run(*, strict: bool, verbose: bool, quiet: bool, **options: Any) -> None:
        limits = Limits(**{name: options.pop(name) for name in _LIMITS})
        reading = Reading(
            strict, verbose - quiet, limits, options.pop("encoding"), options.pop("timeout")
        )
        command(reading=reading, **options)

    added: list[Callable[[Any], Any]] = [
        click.option("--strict", is_flag=True, help="Fail on a warning, instead of going on."),
        click.option("-v", "--verbose", is_flag=True, help="List every warning, not a summary."),
        click.option("-q", "--quiet", is_flag=True, help="Print no warnings."),
        click.option(
            "--encoding",
            metavar="NAME",
            callback=_known_encoding,
            help="The code page of the files, such as gbk. By default UTF-8, or else a guess.",
        ),
        click.option(
            "--timeout",
            type=click.FloatRange(0, 86_400, min_open=True),
            default=30,
            metavar="SECONDS",
            help="The most time for a download. Default: 30.",
        ),
    ]
    for name, text in _LIMITS.items():
        flag, default = f"--{name.replace('_', '-')}", getattr(DEFAULT_LIMITS, name)
        added.append(
            click.option(flag, type=click.IntRange(1), default=default, metavar="N", help=text)
        )
    return functools.reduce(lambda inner, option: option(inner), reversed(added), run)


def output_format(to: Format | None, output: str) -> Format:
    """The format to write. An extension that promises something else gets a warning."""
    form = to or format_of(output) or "jscalendar"
    if output.lower().endswith(_TABLES + _NEVER_WRITTEN):
        is_table = output.lower().endswith(_TABLES)
        advice = '; for a table, use "jscalendar expand --format csv"' if is_table else ""
        say(harmless(f"{output}: warning: whatever its name, this is written as {form}{advice}"))
    return form


def write_calendar(
    calendar: jsc.Document | PackedGroup, to: Format | None, output: str, reading: Reading
) -> None:
    """Write to the place of --output, in the format of --to."""
    form = output_format(to, output)
    name = "standard output" if output == STANDARD else output
    with reporting(name, reading.verbosity) as summary, progress("Writing"):
        text = large.text_of(calendar, form, reading.report(summary), limits=reading.limits)
    write_document(text, output)


FORMAT = Names(FORMAT_NAMES)
files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path())
to = click.option(
    "--to",
    type=FORMAT,
    help="The format to write. By default the output's extension tells it, or it is jscalendar.",
)
output = click.option(
    "-o",
    "--output",
    type=click.Path(),
    default=STANDARD,
    help="Write there, not to standard output.",
)
language = click.option("--language", metavar="TAG", help="Use the texts in this language, if any.")
x_wr_timezone = click.option(
    "--x-wr-timezone",
    is_flag=True,
    help="Read UTC and floating times in the zone of X-WR-TIMEZONE, as Google does.",
)
time_zone = click.option(
    "--time-zone",
    metavar="ZONE",
    help="The zone of times that are given, shown or floating. Default: the local one.",
)
user = click.option(
    "--user",
    metavar="ADDRESS",
    multiple=True,
    help="What this participant declined is not busy time. It can be given several times.",
)
