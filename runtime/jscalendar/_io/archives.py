"""Unpacks gzip and ZIP, and never more than `Limits.max_size` bytes."""

import functools
import io
import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple

from jscalendar._errors import Error, LimitError
from jscalendar._limits import Limits, earn

_CHUNK = 1 << 18
_SNIFFED = 1 << 16
_ENCRYPTED = 0x1


class Member(NamedTuple):
    """A file in a ZIP archive."""

    name: str
    """As the archive has it. It is no safe path."""

    content: bytes | Error | None
    """`None` if it was not wanted."""


def is_gzip(data: str | bytes) -> bool:
    return data[:2] == b"\x1f\x8b" if isinstance(data, bytes) else False


def is_zip(data: str | bytes) -> bool:
    return isinstance(data, bytes) and data[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def gunzip(data: bytes, limits: Limits) -> bytes:
    import gzip

    whole, size = io.BytesIO(), 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while chunk := file.read(_CHUNK):
                size += len(chunk)
                _check_unpacked(size, limits)
                whole.write(chunk)
    except (OSError, EOFError, zlib.error) as error:
        raise Error(f"the gzip data is damaged or truncated: {error}") from None
    earn(size)
    return whole.getvalue()


def unzip(
    file: IO[bytes], is_wanted: Callable[[str, Callable[[], bytes]], bool], limits: Limits
) -> list[Member]:
    """The files of an archive by name. The limit is on the wanted ones together.

    `is_wanted` gets the name of each, and a function that gives its first bytes.
    """
    import zipfile

    faults = zipfile.BadZipFile, OSError, EOFError, zlib.error, ValueError, NotImplementedError

    def read(info: zipfile.ZipInfo, size: int) -> bytes:
        if info.flag_bits & _ENCRYPTED:
            raise Error("it has a password; unpack the archive first")
        # zipfile cannot bound what the other methods give at one step.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Error("it is not compressed with deflate; unpack the archive first")
        try:
            with archive.open(info) as member:
                return member.read(size)
        except faults as error:
            raise Error(f"the archive is damaged here: {error}") from None

    def members() -> Iterator[Member]:
        total = 0
        for info in sorted(archive.infolist(), key=lambda info: info.filename):
            if re.search(r"(?:^|[/\\])$", info.filename):
                continue
            try:
                wanted = is_wanted(info.filename, functools.partial(read, info, _SNIFFED))
                total += info.file_size if wanted else 0
                _check_unpacked(total, limits)
                yield Member(info.filename, read(info, info.file_size + 1) if wanted else None)
            except LimitError:
                raise
            except Error as error:
                yield Member(info.filename, error)

    try:
        archive = zipfile.ZipFile(file)
    except faults as error:
        raise Error(f"the ZIP archive is damaged or truncated: {error}") from None
    with archive:
        return list(members())


def _check_unpacked(size: int, limits: Limits) -> None:
    if size > limits.max_size:
        raise LimitError(f"this unpacks to more than {limits.max_size} bytes (Limits.max_size)")
