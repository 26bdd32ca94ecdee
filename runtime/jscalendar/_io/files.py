"""Reading a file within the limits, and replacing one whole or not at all."""

import contextlib
import errno
import functools
import io
import os
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from jscalendar._json.text import check_size
from jscalendar._limits import Limits

FilePath: TypeAlias = str | os.PathLike[str]

_CHUNK = 1 << 18
_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_MOST_LINKS = 8


def read_file(source: FilePath | IO[bytes], limits: Limits) -> bytes | str:
    """All of a file. It is read in chunks, so an endless one stops at the limit."""
    if isinstance(source, bytes) or (isinstance(source, str) and _is_content(source)):
        raise TypeError("load takes a path or a file; for the content of one, use loads")
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            return read_file(file, limits)
    chunk = source.read(_CHUNK)
    # Unlike a list of chunks, these hand over their content without a copy.
    whole: Any = io.StringIO(newline="") if isinstance(chunk, str) else io.BytesIO()
    while chunk:
        whole.write(chunk)
        check_size(whole.tell(), limits)
        chunk = source.read(_CHUNK)
    return cast(bytes | str, whole.getvalue())


def _is_content(text: str) -> bool:
    return "\n" in text and not os.path.exists(text)  # noqa: PTH110 (pathlib raises if it is long)


def name_of(file: object) -> str:
    """What to call a path or an open file in a message. Empty if it has no name."""
    name = file if isinstance(file, str | os.PathLike) else getattr(file, "name", "")
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else ""


@contextlib.contextmanager
def replacing(path: FilePath, *, wait: bool = True) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path` only once it is complete and on the disk.

    It has the owner and permissions of the old one. A device or a pipe is written to instead.
    Without `wait`, a file that replaces nothing may reach the disk later.
    """
    try:
        old = Path(path).stat()
    except FileNotFoundError:
        old = None
    descriptor = _descriptor(Path(path))
    if descriptor is not None or (old and not stat.S_ISREG(old.st_mode)):
        # Opening /dev/stdout again would empty the file that it appends to.
        with open(path if descriptor is None else os.dup(descriptor), "wb") as file:  # noqa: PTH123
            yield file
        return
    if old:
        if not old.st_mode & _ANYONE_WRITES:  # Also for root, whom the system lets write.
            raise PermissionError(errno.EACCES, "The file is read-only", os.fspath(path))
        os.close(os.open(path, os.O_WRONLY))  # Renaming would ask only for the folder's consent.
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        if new := _open_like(draft, target, old):
            with new:
                yield new
                new.flush()
                if wait or old:
                    os.fsync(new.fileno())
            draft.replace(target)
        else:
            yield from _overwriting(target)
    except OSError as error:
        if error.filename in (None, draft, str(draft)):
            error.filename = os.fspath(path)
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _descriptor(path: Path) -> int | None:
    """The file descriptor of this process that a path such as /dev/stdout stands for."""
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and str(path.parent.resolve()) in (
            "/dev/fd",
            f"/proc/{os.getpid()}/fd",
        ):
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def _open_like(draft: Path, target: Path, old: os.stat_result | None) -> IO[bytes] | None:
    """A new file that can take the place of the old one unnoticed, if there can be one."""
    import shutil

    if old is None:
        return draft.open("xb")
    if old.st_nlink > 1 or os.path.ismount(target):
        return None
    with contextlib.ExitStack() as stack, contextlib.suppress(PermissionError):
        file = stack.enter_context(open(draft, "xb", opener=functools.partial(os.open, mode=0o600)))
        new = os.fstat(file.fileno())
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.fchown(file.fileno(), old.st_uid, old.st_gid)
        shutil.copystat(target, draft)  # With access lists. Writing sets the time.
        stack.pop_all()
        return file
    return None


def _overwriting(target: Path) -> Iterator[IO[bytes]]:
    """Gives a file whose content, once complete, is copied into the old one."""
    import shutil
    import tempfile

    with tempfile.TemporaryFile() as spool:
        yield spool
        spool.seek(0)
        with target.open("r+b") as file:
            shutil.copyfileobj(spool, file)
            file.truncate()
            os.fsync(file.fileno())
