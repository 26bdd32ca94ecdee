"""The command's output. Data is UTF-8 in any locale; text for people follows it."""

import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator

from jscalendar._io.files import replacing

STANDARD = "-"

# Control characters, line separators, and the marks that reorder the text around them.
_UNSAFE = "\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff"
_UNSAFE_CHARACTER = re.compile(f"[{_UNSAFE}]")
_BREAK = re.compile(r"[\t\r\n]+")


def write(text: str) -> None:
    """Write data to standard output."""
    if sys.stdout.isatty():
        # Within a JSON string, the escape means the same.
        text = _UNSAFE_CHARACTER.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
    data = memoryview(text.encode())
    while data:  # An unbuffered stream may take only a part.
        data = data[sys.stdout.buffer.write(data) :]


def write_document(text: str | Iterable[str], name: str, *, wait: bool = True) -> None:
    """Write a document, whole or in pieces, to standard output, or replace a file with it."""
    pieces = _ending_a_line([text] if isinstance(text, str) else text)
    if name == STANDARD:
        for piece in pieces:
            write(piece)
        return
    with replacing(name, wait=wait) as file:
        file.writelines(map(str.encode, pieces))


def _ending_a_line(pieces: Iterable[str]) -> Iterator[str]:
    last = ""
    for last in filter(None, pieces):
        yield last
    if not last.endswith("\n"):
        yield "\n"


def goes_to_file() -> bool:
    """Whether standard output is a regular file."""
    try:
        return stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except OSError:
        return False


def harmless(text: str) -> str:
    """Someone else's text on one line, with nothing in it that a terminal would act on."""
    return _UNSAFE_CHARACTER.sub("\ufffd", _BREAK.sub(" ", text))


def discard_output() -> None:
    """After standard output failed, keep Python from trying it again on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
