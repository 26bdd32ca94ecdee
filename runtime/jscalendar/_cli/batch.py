"""Work on many files: where each output goes, and running them side by side."""

import contextlib
import itertools
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from jscalendar._cli.inputs import Input
from jscalendar._cli.messages import say
from jscalendar._cli.paths import identity
from jscalendar._cli.progress import progress
from jscalendar._cli.streams import STANDARD, harmless

_MOST_PROCESSES_ON_WINDOWS = 61
"""It waits for 64 handles at most, of which a process pool needs three for itself."""


class Job(NamedTuple):
    source: Input
    target: str
    makes_folder: bool = False
    note: str = ""


class Outcome(NamedTuple):
    done: bool
    messages: list[str]


def plan(sources: Sequence[Input], folder: Path, extension: str) -> list[Job]:
    """A job for each input. No target is an input or another's target."""
    if any(source.name == STANDARD for source in sources):
        raise click.UsageError("standard input has no name to give its output in a folder")
    taken = {identity(Path(source.name)) for source in sources}
    numbers: dict[str, Iterator[int]] = {}
    jobs = []
    for source in dict.fromkeys(sources):
        wanted = target = folder / f"{source.stem}{extension}"
        while identity(target) in taken:
            number = next(numbers.setdefault(identity(wanted), itertools.count(2)))
            target = wanted.with_stem(f"{wanted.stem}-{number}")
        taken.add(identity(target))
        note = f"{source.name}: written to {target}, as {wanted} is taken" * (target != wanted)
        jobs.append(Job(source, str(target), makes_folder=True, note=harmless(note)))
    return jobs


def pool_size(wanted: int, jobs: int) -> int:
    """How many processes to start, where `wanted` is 0 for one on each processor."""
    size = min(wanted or os.cpu_count() or 1, jobs)
    return min(size, _MOST_PROCESSES_ON_WINDOWS) if sys.platform == "win32" else size


def run(work: Callable[[Job], Outcome], jobs: list[Job], processes: int) -> bool:
    """Do all jobs, print their messages in order, and tell whether all succeeded."""
    failed = 0
    # One job may write to the terminal, so it shows its own bar.
    bar = progress("Converting", len(jobs)) if jobs[1:] else contextlib.nullcontext(lambda: None)
    with _mapper(pool_size(processes, len(jobs))) as apply, bar as advance:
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
