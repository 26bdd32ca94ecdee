"""Names from a calendar or an archive as names of files. None can leave the output folder."""

import hashlib
import os
import re
import unicodedata
from pathlib import Path

_UNSAFE = re.compile(r"[^\w@+=,()' .-]|^[. -]|[. ]$")
_DEVICE = re.compile(r"(?i)(?:CON|PRN|AUX|NUL|COM\d|LPT\d) *(?:\.|$)")
_MOST_BYTES = 120


def file_name(text: str) -> str:
    """One name that is allowed on every system. If it had to change, it is still its own."""
    name = _UNSAFE.sub("_", text).encode()[:_MOST_BYTES].decode(errors="ignore")
    if name == text and name and not _DEVICE.match(name):
        return name
    return f"{'_' if _DEVICE.match(name) else ''}{name}-{digest(text)}".removeprefix("-")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def parts_of(name: str) -> list[str]:
    """The folders and the file in a member's name, less those that lead up or to the root."""
    return [part for part in re.split(r"[/\\]", name) if part.strip(".")]


def output_stem(name: str) -> Path:
    """A path below a folder, without an extension, for the name of a member or a download."""
    *folders, last = parts_of(name) or ["calendar"]
    return Path(*map(file_name, folders), file_name(stem_of(last)))


def stem_of(name: str) -> str:
    """A file's name without its extension, which may have ".gz" after it."""
    return re.sub(r"(?i)(?<=.)(?:\.[^.]+)??(?:\.gz)?$", "", name, count=1)


def identity(path: Path) -> str:
    """The same for two paths that may be one file."""
    # Some file systems tell neither the letter case nor the spelling of accents apart.
    return unicodedata.normalize("NFC", os.path.realpath(path)).casefold()
