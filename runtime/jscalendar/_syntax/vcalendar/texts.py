"""Lines and texts as vCalendar writes them: its folds, bare parameters, escapes and encodings."""

import re

from jscalendar._json.noncharacters import without_noncharacters
from jscalendar._syntax.ical import encodings, layout
from jscalendar._syntax.ical.registry import BINARY_PROPERTIES, Parameters
from jscalendar._syntax.ical.values import read_text

_FOLD = re.compile(rb"(?m)^([^\n]*+)\n(?=([ \t]))")
_SHORT_NAME = re.compile(rb"(?im)^(BEGIN|END)[ \t]*+:[ \t]*+(EVENT|TODO)\b")
_HEAD = re.compile(rb"(?m)^[\w-]++;[^:\n]*+:")
_BARE = re.compile(
    rb"(?i);[ \t]*+(?:(?P<ENCODING>[78]-?BIT|QUOTED-PRINTABLE|BASE64)"
    rb"|(?P<VALUE>INLINE|URL|CONTENT-ID|CID)|(?P<TYPE>WAVE|PCM|AIFF|VCARD))[ \t]*+(?=[;:])"
)
_ONLY_ICALENDAR_ESCAPES = re.compile(r"(?:[^\\]++|(?<!\b[A-Za-z]:)\\[nN,;\\])*+")
_SEPARATOR = re.compile(r"(?<!\\);")


def respell(data: bytes) -> bytes:
    """The text with the lines of iCalendar. Each keeps its number."""
    data = _SHORT_NAME.sub(rb"\1:V\2", data)
    data = _HEAD.sub(lambda head: _BARE.sub(_named, head[0]), data)
    # Some programs cut at a fixed width, as iCalendar does, whatever version they state.
    is_cut = all(len(fold[1]) in layout.FULL_LINE for fold in _FOLD.finditer(data))
    if is_cut or re.search(rb"(?im)^VERSION:2\.0", data):
        return data
    return _FOLD.sub(_with_its_space, data)


def _named(parameter: re.Match[bytes]) -> bytes:
    name = str(parameter.lastgroup)
    return b";%s=%s" % (name.encode(), parameter[name])


def _with_its_space(fold: re.Match[bytes]) -> bytes:
    """The white space after a fold is part of the text, where iCalendar drops it."""
    line = fold[1]
    is_in_text = line and not line.endswith((b" ", b"\t", b"=", b":", b";"))
    return fold[0] + fold[2] if is_in_text else fold[0]


def decoded(
    name: str, parameters: Parameters, text: str, decoder: encodings.Decoder, repairs: list[str]
) -> str:
    """A value without its ENCODING and CHARSET, which leave `parameters`. Raises `Error`."""
    kind = str(parameters.get("encoding", "")).upper()
    charset = str(parameters.get("charset", "")) or None
    if kind == "QUOTED-PRINTABLE":
        text = decoder.quoted_printable(text, charset, repairs)
    elif kind == "BASE64":
        if name in BINARY_PROPERTIES or name == "aalarm" or name.startswith("x-"):
            return "".join(text.split())
        text = decoder.base64("".join(text.split()), charset)
    parameters.pop("encoding", None)
    parameters.pop("charset", None)
    return re.sub(r"\r\n?", "\n", text if text.isascii() else without_noncharacters(text, repairs))


def unescaped(text: str) -> str:
    """Only the semicolon has an escape. But many programs use those of iCalendar too."""
    return read_text(text) if _ONLY_ICALENDAR_ESCAPES.fullmatch(text) else text.replace("\\;", ";")


def parts(text: str, most: int = 0) -> list[str]:
    """The parts of a compound value. With `most`, the last takes all that is left."""
    return [part.strip() for part in _SEPARATOR.split(text, maxsplit=max(most - 1, 0))]
