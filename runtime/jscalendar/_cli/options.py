"""The options that several commands share."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import attrs
import click

from jscalendar._cli.messages import Summary
from jscalendar._cli.streams import STANDARD, read
from jscalendar._codec import Document
from jscalendar._errors import Report, reporter
from jscalendar._io.formats import FORMAT_NAMES, Format, format_of
from jscalendar._io.reading import loads
from jscalendar._limits import DEFAULT_LIMITS, Limits

Command: TypeAlias = Callable[..., None]

_LIMITS = {
    "max_size": "The most bytes in a file.",
    "max_depth": "The deepest nesting.",
    "max_steps": "The most work to find one occurrence.",
}


@attrs.frozen
class Reading:
    """How to read a file, and what to say about it."""

    strict: bool
    verbosity: int
    limits: Limits

    def report(self, summary: Summary) -> Report:
        return reporter(summary, self.strict)

    def load(self, summary: Summary, **options: Any) -> Document:
        """The calendar in the file that `summary` is about."""
        data = read(summary.name, self.limits)
        calendar: Document = loads(
            data, on_problem=self.report(summary), limits=self.limits, **options
        )
        return calendar


def reading_options(command: Command) -> Command:
    """Adds the options that make up the command's argument `reading`."""

    @functools.wraps(command)
    def run(*, strict: bool, verbose: bool, quiet: bool, **options: Any) -> None:
        limits = Limits(**{name: options.pop(name) for name in _LIMITS})
        command(reading=Reading(strict, verbose - quiet, limits), **options)

    added: list[Callable[[Any], Any]] = [
        click.option("--strict", is_flag=True, help="Fail on a warning, instead of going on."),
        click.option("-v", "--verbose", is_flag=True, help="List every warning, not a summary."),
        click.option("-q", "--quiet", is_flag=True, help="Print no warnings."),
    ]
    for name, text in _LIMITS.items():
        flag, default = f"--{name.replace('_', '-')}", getattr(DEFAULT_LIMITS, name)
        added.append(
            click.option(flag, type=click.IntRange(1), default=default, metavar="N", help=text)
        )
    return functools.reduce(lambda inner, option: option(inner), reversed(added), run)


def output_format(to: Format | None, output: str) -> Format:
    return to or format_of(output) or "jscalendar"


files = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path())
to = click.option(
    "--to",
    type=click.Choice(FORMAT_NAMES),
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
