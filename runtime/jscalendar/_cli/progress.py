"""A progress bar on standard error, if that is a terminal."""

import contextlib
import sys
import threading
from collections.abc import Callable, Iterator

_PATIENCE = 0.7
"""Work that takes fewer seconds than this shows no bar, unless it has several steps."""

_is_showing = threading.Lock()


@contextlib.contextmanager
def progress(label: str, total: int = 1) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each of `total` steps. One step gets a bar that pulses."""
    # A worker shares the terminal with the process that shows the bar for all.
    is_worker = "multiprocessing" in sys.modules and sys.modules["multiprocessing"].parent_process()
    if is_worker or not sys.stderr.isatty() or not _is_showing.acquire(blocking=False):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = BarColumn(), *([MofNCompleteColumn()] if total > 1 else []), TimeElapsedColumn()
    console = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)
    bar = Progress(label, *columns, console=console, transient=True, redirect_stdout=False)
    task = bar.add_task("", total=total if total > 1 else None)
    timer = threading.Timer(_PATIENCE, bar.start)
    if total > 1:
        bar.start()
    timer.start()
    try:
        yield lambda: bar.advance(task)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
        _is_showing.release()
