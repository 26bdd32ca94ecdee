"""`jscalendar schema`."""

from typing import get_args

import click

from jscalendar._cli import options, streams
from jscalendar._errors import ignore
from jscalendar._json.text import write_json
from jscalendar._schemas import SchemaName, load_schema


@click.command()
@click.option(
    "--format",
    "name",
    type=click.Choice(get_args(SchemaName)),
    default="jscalendar",
    help="RFC 8984 (the default), JSCalendar 2.0, the form before the RFC, or jCal.",
)
@options.output
def schema(name: SchemaName, output: str) -> None:
    """Print a JSON Schema (2020-12) as one self-contained file.

    \b
    Examples:
      jscalendar schema -o jscalendar.schema.json
      jscalendar schema --format jcal
    """
    streams.write_document(write_json(load_schema(name), ignore, indent=2), output)
