"""Work on many files: where each output goes, and running them side by side."""

import contextlib
import itertools
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from jscalendar._cli.messages import say
from jscalendar._cli.streams import STANDARD, harmless
from jscalendar._io.formats import format_of

_MOST_PROCESSES_ON_WINDOWS = 61
"""It waits for 64 handles at most, of which a process pool needs three for itself."""


class Job(NamedTuple):
    source: str
    target: str
    makes_folder: bool = False
    note: str = ""


class Outcome(NamedTuple):
    done: bool
    messages: list[str]


def plan(names: Sequence[str], folder: Path, extension: str) -> list[Job]:
    """A job for each file or calendar in a folder. No target is a source or another's target."""
    if STANDARD in names:
        raise click.UsageError("standard input has no name to give its output in a folder")
    sources = dict(pair for name in names for pair in _sources(Path(name), folder))
    taken = {_identity(source) for source in sources}
    jobs = []
    for source, relative in sources.items():
        wanted = folder / relative.with_suffix(extension)
        numbered = (wanted.with_stem(f"{wanted.stem}-{n}") for n in itertools.count(2))
        target = next(p for p in itertools.chain([wanted], numbered) if _identity(p) not in taken)
        taken.add(_identity(target))
        note = "" if target == wanted else f"{source}: written to {target}, as {wanted} is taken"
        jobs.append(Job(str(source), str(target), makes_folder=True, note=harmless(note)))
    return jobs


def _sources(path: Path, output: Path) -> Iterator[tuple[Path, Path]]:
    """Each file, with its place in the output folder."""
    if not path.is_dir():
        yield path, Path(path.name)
        return

    def refuse(error: OSError) -> None:
        raise error

    found = []
    for parent, folders, names in os.walk(path, onerror=refuse):
        # The results of an earlier run are no input, and neither is what is hidden.
        folders[:] = [
            name
            for name in folders
            if name[0] != "." and Path(parent, name).resolve() != output.resolve()
        ]
        found += [Path(parent, name) for name in names if name[0] != "." and format_of(name)]
    if not found:
        say(harmless(f"{path}: there is no .ics, .json or .jcal file in this folder"))
        raise click.exceptions.Exit(1)
    yield from ((file, file.relative_to(path)) for file in sorted(found))


def _identity(path: Path) -> str:
    # Some file systems tell neither the letter case nor the spelling of accents apart.
    return unicodedata.normalize("NFC", os.path.realpath(path)).casefold()


def pool_size(wanted: int, jobs: int) -> int:
    """How many processes to start, where `wanted` is 0 for one on each processor."""
    size = min(wanted or os.cpu_count() or 1, jobs)
    return min(size, _MOST_PROCESSES_ON_WINDOWS) if sys.platform == "win32" else size


def run(work: Callable[[Job], Outcome], jobs: list[Job], processes: int) -> bool:
    """Do all jobs, print their messages in order, and tell whether all succeeded."""
    failed = 0
    with _mapper(pool_size(processes, len(jobs))) as apply, _progress(len(jobs)) as advance:
        for job, outcome in zip(jobs, apply(work, jobs), strict=True):
            say(*outcome.messages, *([job.note] if job.note and outcome.done else []))
            failed += not outcome.done
            advance()
    if failed and len(jobs) > 1:
        say(f"{failed} of {len(jobs)} files failed")
    return not failed


@contextlib.contextmanager
def _mapper(processes: int) -> Iterator[Callable[..., Iterator[Outcome]]]:
    if processes == 1:
        yield map
        return
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    # Forking is unsafe beside the thread that draws the progress bar.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"))
    try:
        yield pool.map
    except BrokenExecutor:
        say("a process was ended from outside, perhaps for lack of memory; try fewer --jobs")
        raise click.exceptions.Exit(1) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    if total == 1 or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True)
    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    with Progress("Converting", *columns, console=console) as progress:
        task = progress.add_task("", total=total)
        yield lambda: progress.advance(task)
