"""Bytes to text: the encoding of a file, and the ENCODING and CHARSET of a value."""

import binascii
import codecs
import contextlib
import functools
import itertools
import re
from collections.abc import Callable, Iterable

from jscalendar._errors import Error, Problem
from jscalendar._json.text import SURROGATE
from jscalendar._json.values import show
from jscalendar._syntax import code_pages

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNMARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SNIFFED = 4096
_ASCII = bytes(range(128))
_BEYOND_ACCIDENT = 9
"""So many bytes of another code page are hardly ever valid UTF-8."""

_CHARSET_PARAMETER = re.compile(rb'[^:]*?;CHARSET="?([\w-]+)', re.IGNORECASE)
_IS_QUOTED = re.compile(rb"[^:]*?QUOTED-PRINTABLE", re.IGNORECASE).match
_ESCAPES = re.compile(rb"(?:=[0-9A-Fa-f]{2})++")
_BROKEN = "the text has broken characters; reading each as U+FFFD"
_GUESSED = (
    "the text is not UTF-8, so its encoding is ambiguous; reading it as {}"
    " (if that looks wrong, name it with encoding= or --encoding)"
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Windows-1252 can be valid UTF-8, as in a closing quote after a sharp s. But that gives single
# characters of rare scripts, not accents, punctuation, emoji or whole words.
_SURELY_UTF8 = re.compile(
    "[\xa0-\u017f\u2000-\u2bff\U0001f000-\U0001faff]|[^\0-\x7f\udc80-\udcff]{2}"
)
_CUT_SEQUENCE = re.compile("[\udcc2-\udcf4](?:[?\udc80-\udcbf]|$)")

# Python has codecs that are no character sets, such as "punycode", which takes quadratic time.
_CHARSET = re.compile(
    r"utf[-_]?8|(?:us-)?ascii|(?:iso|windows|cp|latin|koi8|euc|gb|big5|shift|ks_|sjis|tis|mac|ibm)"
    r"[\w-]{0,16}",
    re.IGNORECASE | re.ASCII,
)


def wide_encoding(data: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32 that a file is in, if any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:_SNIFFED]
    if b"\0" in start:
        for encoding in _UNMARKED:
            if "BEGIN:" in start.decode(encoding, "replace").upper():
                return encoding
    return None


def narrow(data: bytes | str, problems: list[Problem]) -> bytes:
    """The text in an encoding that extends ASCII: in UTF-8, unless it came in another such."""

    def report(before: str) -> None:
        problems.append(Problem("", _BROKEN, line=before.count("\n") + 1))

    if isinstance(data, str):
        text = data
    elif encoding := wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            report(data[: error.start].decode(encoding, "replace"))
            text = data.decode(encoding, "replace")
    elif 0x1B in data and b"\x1b$B" in data and data.isascii():  # Its bytes pass for UTF-8.
        problems.append(Problem("", _GUESSED.format("ISO-2022-JP"), line=1))
        text = data.decode("iso2022_jp_ext", "replace")
    else:
        return data
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        report(text[: error.start])
        return SURROGATE.sub("\ufffd", text).encode()


class Decoder:
    """Decodes the lines and encoded values of one file. One code page is guessed for all."""

    def __init__(
        self, pieces: Callable[[], Iterable[bytes]] = tuple, encoding: str | None = None
    ) -> None:
        """`pieces` gives the file, unfolded. `encoding` stands in for each missing CHARSET."""
        self._pieces = pieces
        self._encoding = encoding

    def decode(self, data: bytes, charset: str | None, repairs: list[str]) -> str:
        """Text in its declared character set, else in UTF-8, else in the likeliest code page."""
        if name := charset or self._encoding:
            with contextlib.suppress(LookupError, ValueError):
                if not charset or _CHARSET.fullmatch(charset):
                    return code_pages.decode(data, name)
            repairs.append(f"the text cannot be read with CHARSET {show(name)}")
        is_valid = is_utf8(data)
        if is_valid and (data.isascii() or self._page is None):
            return data.decode()
        page = self._page or code_pages.WESTERN
        if page == code_pages.WESTERN and (self._has_utf8 or self._page is None):
            return _mend_utf8(data, repairs)
        if is_valid and sum(byte > 0x7F for byte in data) >= _BEYOND_ACCIDENT:
            return data.decode()
        return _from_guess(data, page, repairs)

    def quoted_printable(self, text: str, charset: str | None, repairs: list[str]) -> str:
        data = _unquoted(text.removesuffix("=").encode())
        # A text beyond ASCII was decoded once already, with its line.
        return self.decode(data, charset, repairs) if text.isascii() else _mend_utf8(data, repairs)

    def base64(self, text: str, charset: str | None) -> str:
        """Raises `Error` unless the data is text."""
        doubts: list[str] = []
        try:
            data = binascii.a2b_base64(text, strict_mode=True)
        except ValueError:
            raise Error("it is not base64") from None
        decoded = Decoder(encoding=self._encoding).decode(data, charset, doubts)
        if doubts or re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]", decoded):
            raise Error("its base64 data is not text")
        return decoded

    @functools.cached_property
    def _undeclared(self) -> list[bytes]:
        lines = (line for piece in self._pieces() for line in piece.split(b"\n"))
        unusual = dict.fromkeys(line for line in lines if not line.isascii() or _IS_QUOTED(line))
        plain = (_unquoted(line) if _IS_QUOTED(line) else line for line in unusual)
        return [line for line in plain if not (line.isascii() or declared_charset(line))]

    @functools.cached_property
    def _has_utf8(self) -> bool:
        """Whether some of the file is UTF-8 by more than accident."""
        pieces = itertools.chain(self._pieces(), self._undeclared)
        return any(_SURELY_UTF8.search(each.decode("utf-8", "surrogateescape")) for each in pieces)

    @functools.cached_property
    def _page(self) -> str | None:
        """`None` if all that has no CHARSET is UTF-8."""
        sample = b"\n".join(line for line in self._undeclared if not is_utf8(line))
        high = len(sample.translate(None, _ASCII))
        # Where most of it is UTF-8, the rest is damage.
        is_code_page = sample.decode(errors="replace").count("\ufffd") * 4 >= high
        return (code_pages.guess(sample) if is_code_page else code_pages.WESTERN) if high else None


def declared_charset(line: bytes) -> str | None:
    match = _CHARSET_PARAMETER.match(line)
    return match[1].decode() if match else None


def is_utf8(data: bytes) -> bool:
    return data.isascii() or len(data.decode(errors="ignore").encode()) == len(data)


def _unquoted(data: bytes) -> bytes:
    return _ESCAPES.sub(lambda match: binascii.unhexlify(match[0].replace(b"=", b"")), data)


def _mend_utf8(data: bytes, repairs: list[str]) -> str:
    """Text in UTF-8, in Windows-1252, or in a mixture of them."""
    text = data.decode("utf-8", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    if not _SURELY_UTF8.search(text):
        return _from_guess(data, code_pages.WESTERN, repairs)
    if _CUT_SEQUENCE.search(text):
        repairs.append(_BROKEN)
        return data.decode("utf-8", "replace")
    repairs.append(_GUESSED.format("Windows-1252"))
    return _STRAY_BYTE.sub(lambda byte: code_pages.from_western(bytes([ord(byte[0]) & 0xFF])), text)


def _from_guess(data: bytes, page: str, repairs: list[str]) -> str:
    repairs.append(_GUESSED.format(page.capitalize() if "windows" in page else page.upper()))
    return (
        code_pages.from_western(data)
        if page == code_pages.WESTERN
        else data.decode(page, "replace")
    )
