"""The command's output. Data is UTF-8 in any locale; text for people follows it."""

import os
import re
import stat
import sys

from jscalendar._io.files import replacing

STANDARD = "-"

# Control characters, line separators, and the marks that reorder the text around them.
_UNSAFE = "\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff"
_UNSAFE_CHARACTER = re.compile(f"[{_UNSAFE}]")
_BREAK = re.compile(r"[\t\r\n]+")


def write(text: str, name: str = STANDARD, *, wait: bool = True) -> None:
    """Write data to standard output, or replace a file with it."""
    if name != STANDARD:
        with replacing(name, wait=wait) as file:
            file.write(text.encode())
        return
    if sys.stdout.isatty():
        # Within a JSON string, the escape means the same.
        text = _UNSAFE_CHARACTER.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
    data = memoryview(text.encode())
    while data:  # An unbuffered stream may take only a part.
        data = data[sys.stdout.buffer.write(data) :]


def write_document(text: str, name: str, *, wait: bool = True) -> None:
    """Write a whole document, which ends with a line end."""
    write(text if text.endswith("\n") else text + "\n", name, wait=wait)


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
