"""`jscalendar validate`."""

import sys

import attrs
import click

import jscalendar as jsc
from jscalendar._cli import options, streams
from jscalendar._cli.inputs import Input, Reading
from jscalendar._cli.messages import Summary, as_problem, describe, say
from jscalendar._cli.progress import progress
from jscalendar._errors import ignore
from jscalendar._io.content import Options, content_of
from jscalendar._io.formats import JSCALENDAR, parse
from jscalendar._json.text import write_json
from jscalendar._limits import Budget, within


@click.command()
@options.files
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    default="text",
    help='"file: pointer: message" on each line, or one JSON array.',
)
@options.reading_options
def validate(files: tuple[str, ...], form: str, reading: Reading) -> None:
    """Check calendars, and list their problems.

    JSCalendar is checked against RFC 8984, or against 2.0 if it says that it is. For iCalendar
    and jCal, the problems are the repairs that reading it takes.

    \b
    Examples:
      jscalendar validate work.json
      jscalendar validate --strict --format json *.json
    """
    found: list[tuple[str, jsc.Problem]] = []
    lines: list[str] = []
    sources = reading.inputs(files, any_json=True)
    with progress("Validating", len(sources)) as advance:
        for source in sources:
            name = source.name
            try:
                problems = _problems(source, reading)
            except (jsc.Error, OSError) as error:
                found.append((name, as_problem(error)))
                say(describe(name, error))
            else:
                found += [(name, problem) for problem in problems]
                lines += _lines(name, problems, reading.verbosity)
                if not problems and sys.stderr.isatty() and reading.verbosity >= 0:
                    say(streams.harmless(f"{name}: valid"))
            advance()
    if form == "json":
        records = [{"file": name, **attrs.asdict(problem)} for name, problem in found]
        lines = [write_json(records, ignore, indent=2)]
    try:
        streams.write("".join(f"{line}\n" for line in lines))
        sys.stdout.flush()
    except BrokenPipeError:
        streams.discard_output()  # The verdict stands, whether or not it is read to the end.
    if any(reading.strict or problem.severity == "error" for _, problem in found):
        raise click.exceptions.Exit(1)


def _problems(source: Input, reading: Reading) -> list[jsc.Problem]:
    problems: list[jsc.Problem] = []
    data, limits = reading.read(source), reading.limits
    asked = Options(problems.append, limits, encoding=reading.encoding_of(source, data))

    def read() -> object:
        found, parsed = parse(content_of(data, asked), asked)
        return parsed.value if found.model is JSCALENDAR else found.model.to_objects(parsed, asked)

    value = within(Budget(limits, data), read)
    return problems + jsc.validate(value, limits=limits)


def _lines(name: str, problems: list[jsc.Problem], verbosity: int) -> list[str]:
    """Every error, and then a summary of the warnings."""
    warnings = Summary(name, verbosity)
    for problem in problems:
        if problem.severity == "warning":
            warnings(problem)
    errors = [describe(name, problem) for problem in problems if problem.severity == "error"]
    return errors + warnings.lines()
