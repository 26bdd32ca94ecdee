"""Keeps two commands from reading and replacing one file at the same time."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def locked(name: str) -> Iterator[None]:
    """Wait for the other commands that work on a file. The lock ends with the process, at worst.

    A lock on the file itself would stay with the old one when that is replaced.
    """
    path = Path(name).resolve()
    if sys.platform == "win32":
        import msvcrt

        with path.with_name(f".{path.name}.lock").open("wb") as file:
            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError as error:  # It gives up after ten seconds.
                    if error.errno != errno.EDEADLOCK:
                        raise
            yield
    else:
        import fcntl

        folder = os.open(path.parent, os.O_RDONLY)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX)
            yield
        finally:
            os.close(folder)
