"""`jscalendar convert`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import attrs
import click

import jscalendar as jsc
from jscalendar._cli import batch, large, options, streams
from jscalendar._cli.inputs import Input, Reading
from jscalendar._cli.messages import Summary, describe
from jscalendar._cli.progress import progress
from jscalendar._io.content import Options
from jscalendar._io.formats import FORMATS, Format, format_of
from jscalendar._io.reading import load_packed
from jscalendar._io.writing import convert_in_pieces, write_in_pieces
from jscalendar._limits import Budget, within

_NEEDS_FOLDER = "several files give several outputs; name a folder with -o, or use merge"


@attrs.frozen
class _Conversion:
    """Converts one file after another. It pickles, to go to other processes."""

    reading: Reading
    to: Format
    compact: bool
    carriers: bool
    language: str | None
    redact: bool
    x_wr_timezone: bool

    def __call__(self, job: batch.Job) -> batch.Outcome:
        summary = Summary(job.source.name, self.reading.verbosity)
        try:
            text = self._text(job.source, summary)
            if job.makes_folder:
                Path(job.target).parent.mkdir(parents=True, exist_ok=True)
            if job.target != streams.STANDARD:
                streams.write_document(text, job.target)
        except (jsc.Error, OSError) as error:
            return batch.Outcome(False, [describe(job.source.name, error)])
        if job.target == streams.STANDARD:  # A failure there is not the fault of one file.
            streams.write_document(text, job.target)
        return batch.Outcome(True, summary.lines())

    def _text(self, source: Input, summary: Summary) -> Iterable[str]:
        data, limits = self.reading.read(source), self.reading.limits
        options = Options(
            self.reading.report(summary),
            limits,
            self.carriers,
            self.x_wr_timezone,
            indent=None if self.compact else 2,
            encoding=self.reading.encoding_of(source, data),
        )
        with progress("Converting"):
            return within(Budget(limits, data), lambda: self._converted(data, options))

    def _converted(self, data: str | bytes, options: Options) -> Iterable[str]:
        if not (self.language or self.redact):
            return convert_in_pieces(data, self.to, options)
        calendar = load_packed(
            data,
            carriers=self.carriers,
            x_wr_timezone=self.x_wr_timezone,
            encoding=options.encoding,
            on_problem=options.report,
            limits=options.limits,
        )
        if self.language:
            calendar = large.localize(calendar, self.language, limits=options.limits)
        if self.redact:
            calendar = large.redact(calendar, limits=options.limits)
        return write_in_pieces(calendar, self.to, options)


@click.command()
@options.files
@options.to
@options.output
@click.option("--compact", is_flag=True, help="Write JSON on one line.")
@click.option(
    "--carriers/--no-carriers",
    default=True,
    help="Keep (the default) or drop what the other format has no standard form for.",
)
@options.language
@click.option("--redact", is_flag=True, help="Keep only the times of private items; drop secrets.")
@options.x_wr_timezone
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(0),
    default=1,
    metavar="N",
    help="Convert this many files at once; 0 is one for each processor.",
)
@options.reading_options
def convert(
    files: tuple[str, ...], to: Format | None, output: str, jobs: int, **settings: Any
) -> None:
    """Convert calendars to another format.

    With several files, a folder or a ZIP archive, the output is a folder. A bad file is reported,
    and the rest still convert.

    \b
    Examples:
      jscalendar convert work.ics -o work.json
      jscalendar convert work.json --to ical --redact --language de
      jscalendar convert exports/ --to jscalendar -o converted/ --jobs 4
    """
    into_folder = output.endswith(("/", os.sep)) or Path(output).is_dir()
    if len(files) > 1 and output == streams.STANDARD:
        raise click.UsageError(_NEEDS_FOLDER)
    sources = settings["reading"].inputs(files, output=Path(output), any_json=True)
    # An archive that cannot be opened is reported as such, wherever the output goes.
    many = len(sources) > 1 or (
        sources[0].is_member and not isinstance(sources[0].content, Exception)
    )
    if many and (output == streams.STANDARD or (format_of(output) and not into_folder)):
        raise click.UsageError(_NEEDS_FOLDER)
    conversion = _Conversion(
        to=options.output_format(to, "" if into_folder else output), **settings
    )
    if many or (into_folder and output != streams.STANDARD):
        work = batch.plan(sources, Path(output), FORMATS[conversion.to].extensions[0])
    else:
        work = [batch.Job(sources[0], output)]
    if not batch.run(conversion, work, jobs):
        raise click.exceptions.Exit(1)
