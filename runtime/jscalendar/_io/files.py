"""Reading a file within the limits, and replacing one whole or not at all."""

import contextlib
import os
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import IO, TypeAlias

from jscalendar._json.text import check_size
from jscalendar._limits import Limits

FilePath: TypeAlias = str | os.PathLike[str]

_CHUNK = 1 << 22


def read_file(source: FilePath | IO[bytes], limits: Limits) -> bytes | str:
    """All of a file. It is read in chunks, so an endless one stops at the limit."""
    if isinstance(source, bytes) or (isinstance(source, str) and _is_content(source)):
        raise TypeError("load takes a path or a file; for the content of one, use loads")
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            return read_file(file, limits)
    chunks, size = [], 0
    while chunk := source.read(_CHUNK):
        size += len(chunk)
        check_size(size, limits)
        chunks.append(chunk)
    # The last, empty chunk is a string if the caller opened the file as text.
    return chunk.join(chunks)


def _is_content(text: str) -> bool:
    return "\n" in text and not os.path.exists(text)  # noqa: PTH110 (pathlib raises if it is long)


@contextlib.contextmanager
def replacing(path: FilePath) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path` only once it is complete and on the disk."""
    try:
        mode = Path(path).stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):
        # A device or a pipe must be written to, not replaced.
        with Path(path).open("wb") as file:
            yield file
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    permissions = 0o666 if mode is None else stat.S_IMODE(mode)
    try:
        with open(
            draft, "xb", opener=lambda name, flags: os.open(name, flags, permissions)
        ) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            draft.chmod(permissions)
        draft.replace(target)
    except OSError as error:
        if error.filename in (None, draft, str(draft)):
            error.filename = os.fspath(path)
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
