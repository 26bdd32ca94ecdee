"""What the arguments of a command stand for: files, folders, archives, addresses and "-"."""

import contextlib
import functools
import io
import os
import re
import sys
import urllib.parse
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import attrs
from click.exceptions import Exit

import jscalendar as jsc
from jscalendar._cli import downloads, messages, paths
from jscalendar._cli.large import Large
from jscalendar._cli.messages import Summary, reporting, say
from jscalendar._cli.progress import progress
from jscalendar._cli.streams import STANDARD, harmless
from jscalendar._errors import Report, reporter
from jscalendar._io import archives
from jscalendar._io.content import declared
from jscalendar._io.files import read_file
from jscalendar._io.formats import format_of
from jscalendar._io.reading import load_packed

_READ_ONLY_BY_NAME = (".vcs", ".eml", ".gz", ".zip")
_SNIFFED = 1 << 16
_JSON_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*+(?:\{\s*+"|\[)')
_SIGN_OF_A_CALENDAR = re.compile(
    rb'(?i)"@type"\s*+:\s*+"(?:js)?(?:event|task|group)"|"v(?:calendar|event|todo)"|"uid"\s*+:'
)


class Input(NamedTuple):
    """One calendar to read. It pickles, to go to other processes."""

    name: str
    """For messages. Without `content`, also the path to read."""

    stem: Path = Path()
    """The place of its output in a folder, without the extension."""

    content: bytes | jsc.Error | OSError | None = None
    """What was unpacked or downloaded, or why it could not be."""

    charset: str | None = None
    """What a server declared."""

    is_member: bool = False
    """Whether it was found in a folder or an archive."""


@attrs.frozen
class Reading:
    """How to find and read files, and what to say about them."""

    strict: bool
    verbosity: int
    limits: jsc.Limits
    encoding: str | None
    timeout: float

    def report(self, summary: Summary) -> Report:
        return reporter(summary, self.strict)

    def checks(self, summary: Summary) -> dict[str, Any]:
        """The options that the library's functions have in common."""
        return {"on_problem": self.report(summary), "limits": self.limits}

    def input(self, name: str) -> Input:
        """A file, an address or standard input."""
        if not name:  # As a path, it would be the current folder.
            return Input('""', content=jsc.Error("the name of the file is empty"))
        if not downloads.is_address(name):
            return Input(name, Path(paths.stem_of(Path(name).name)))
        shown = messages.shown(name)
        last = shown.partition("?")[0].rstrip("/").rpartition("/")[2]
        stem = paths.output_stem(urllib.parse.unquote(last))
        try:
            with progress("Downloading"):
                data, charset, note = downloads.download(name, self.timeout, self.limits)
        except jsc.Error as error:
            return Input(shown, stem, error)
        self._note(shown, note)
        return Input(shown, stem, data, charset)

    def inputs(
        self, names: Sequence[str], *, output: Path | None = None, any_json: bool = False
    ) -> list[Input]:
        """Each file, and the calendars in each folder and ZIP archive.

        In a folder, `output` is left out. With `any_json`, a folder's JSON files all count,
        even those that show no sign of a calendar.
        """
        found: list[Input] = []
        for given in map(self.input, names):
            try:
                members = self._members(given, output, any_json)
                if members == []:
                    raise jsc.Error("there is no .ics, .json or .jcal calendar in this folder")
            except (jsc.Error, OSError) as error:
                members = [given._replace(content=error, is_member=True)]
            found += members or [given]
        return found

    def read(self, source: Input | str) -> str | bytes:
        """The bytes of an input, unpacked if they are gzip."""
        name, _, content, *_ = self.input(source) if isinstance(source, str) else source
        if isinstance(content, Exception):
            raise content
        if content is not None:
            data: str | bytes = content
        else:
            data = read_file(sys.stdin.buffer if name == STANDARD else Path(name), self.limits)
        if isinstance(data, bytes) and archives.is_gzip(data):
            return archives.gunzip(data, self.limits)
        return data

    def encoding_of(self, source: Input, data: str | bytes) -> str | None:
        """Many servers declare a code page for every file, also for those in UTF-8."""
        if self.encoding or not source.charset or isinstance(data, str):
            return self.encoding
        return declared(source.charset) if "\ufffd" in data.decode(errors="replace") else None

    def load(self, summary: Summary, source: Input | None = None, **options: Any) -> jsc.Document:
        """The calendar in an input, by default the one that `summary` is about."""
        calendar: jsc.Document = self._loaded(jsc.loads, summary, source, options)
        return calendar

    def load_packed(self, summary: Summary, source: Input, **options: Any) -> Large:
        """As `load`, in little memory."""
        calendar: Large = self._loaded(load_packed, summary, source, options)
        return calendar

    def _loaded(
        self, loads: Any, summary: Summary, source: Input | None, options: dict[str, Any]
    ) -> Any:
        source = source or self.input(summary.name)
        data = self.read(source)
        with progress("Reading"):
            encoding = self.encoding_of(source, data)
            return loads(data, encoding=encoding, **self.checks(summary), **options)

    def load_all(
        self, names: Sequence[str], output: Path | None = None, **options: Any
    ) -> tuple[str, list[jsc.Document]]:
        """A name for all calendars together, and each of them. Any failure ends the command."""
        return self.load_each(self.inputs(names, output=output), **options)

    def load_each(self, sources: list[Input], **options: Any) -> tuple[str, list[jsc.Document]]:
        calendars = []
        with progress("Reading", len(sources)) as advance:
            for source in sources:
                with contextlib.suppress(Exit), reporting(source.name, self.verbosity) as summary:
                    calendars.append(self.load(summary, source, **options))
                advance()
        if len(calendars) < len(sources):
            raise Exit(1)
        return sources[0].name if len(sources) == 1 else f"{len(sources)} calendars", calendars

    def _members(self, given: Input, output: Path | None, any_json: bool) -> list[Input] | None:
        if isinstance(given.content, bytes):
            is_zip = archives.is_zip(given.content)
            return self._in_archive(given.name, io.BytesIO(given.content)) if is_zip else None
        path = Path(given.name)
        if given.content or given.name == STANDARD:
            return None
        if path.is_dir():
            return sorted(self._in_folder(path, output, any_json), key=lambda each: Path(each.name))
        # Looking into a pipe would take its first bytes.
        if not (path.is_file() and os.access(path, os.R_OK)):
            return None
        with path.open("rb") as file:
            return self._in_archive(given.name, file) if archives.is_zip(file.read(4)) else None

    def _in_folder(self, path: Path, output: Path | None, any_json: bool) -> Iterator[Input]:
        errors: list[OSError] = []
        for parent, folders, names in os.walk(path, onerror=errors.append):
            # The results of an earlier run are no input, and neither is what is hidden.
            folders[:] = [
                name
                for name in folders
                if name[0] != "." and Path(parent, name).resolve() != (output and output.resolve())
            ]
            for folder in (Path(parent, name) for name in folders):
                self._note(str(folder), "skipping a link to a folder" * folder.is_symlink())
            for file in (Path(parent, name) for name in sorted(names)):
                start = None if any_json else functools.partial(_start_of, file)
                if output and file.resolve() == output.resolve():
                    self._note(str(file), "skipping this, as it is the output")
                elif self._is_wanted(str(file), file.relative_to(path).parts, start):
                    yield Input(str(file), file.relative_to(path).with_suffix(""), is_member=True)
        yield from (Input(str(each.filename), content=each, is_member=True) for each in errors)

    def _in_archive(self, archive: str, file: IO[bytes]) -> list[Input]:
        def is_wanted(name: str, start: Callable[[], bytes]) -> bool:
            return self._is_wanted(f"{archive}/{name}", paths.parts_of(name), start)

        with progress("Unpacking"):
            members = archives.unzip(file, is_wanted, self.limits)
        return [
            Input(f"{archive}/{name}", paths.output_stem(name), content, is_member=True)
            for name, content in members
            if content is not None
        ]

    def _is_wanted(
        self, name: str, parts: Sequence[str], start: Callable[[], bytes] | None
    ) -> bool:
        if any(part.startswith(".") for part in parts):
            return False
        if not format_of(name):
            if name.lower().endswith(_READ_ONLY_BY_NAME):
                self._note(name, "skipping this; to read it, give it as a file of its own")
            return False
        if start and name.lower().endswith(".json"):
            text = start()
            if _JSON_START.match(text) and not _SIGN_OF_A_CALENDAR.search(text):
                self._note(name, "skipping this JSON, which is no calendar")
                return False
        return True

    def _note(self, name: str, message: str) -> None:
        if message and self.verbosity >= 0:
            say(harmless(f"{name}: warning: {message}"))


def _start_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_SNIFFED)
    except OSError:
        return b""  # Reading it will say why.
