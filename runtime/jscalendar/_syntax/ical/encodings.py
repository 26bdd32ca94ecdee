"""Bytes to text: the encoding of a file, and the ENCODING and CHARSET of a value."""

import binascii
import codecs
import re

from jscalendar._errors import Error, Problem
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
_ASCII_AS_SPACE = b" " * 128 + bytes(range(128, 256))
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
_SURROGATE = re.compile("[\ud800-\udfff]")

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
    else:
        return data
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        report(text[: error.start])
        return _SURROGATE.sub("\ufffd", text).encode()


def decode(data: bytes, charset: str | None, repairs: list[str]) -> str:
    """Text in its declared character set, else in UTF-8, else in the likeliest code page."""
    if charset is not None:
        try:
            if _CHARSET.fullmatch(charset):
                return code_pages.decode(data, charset)
        except (LookupError, ValueError):
            pass
        repairs.append(f"the text cannot be read with CHARSET {show(charset)}")
    if may_be_code_page(data) and (page := code_pages.guess(data)) != code_pages.WESTERN:
        return from_guess(data, page, repairs)
    return mend_utf8(data, repairs)


def mend_utf8(data: bytes, repairs: list[str]) -> str:
    """Text in UTF-8, in Windows-1252, or in a mixture of them."""
    text = data.decode("utf-8", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    if not _SURELY_UTF8.search(text):
        return from_guess(data, code_pages.WESTERN, repairs)
    if _CUT_SEQUENCE.search(text):
        repairs.append(_BROKEN)
        return data.decode("utf-8", "replace")
    repairs.append(_GUESSED.format("Windows-1252"))
    return _STRAY_BYTE.sub(lambda byte: code_pages.from_western(bytes([ord(byte[0]) & 0xFF])), text)


def may_be_code_page(data: bytes) -> bool:
    """Whether so little is UTF-8 that all of it may be so by accident."""
    sample = data.translate(_ASCII_AS_SPACE)
    high = len(sample) - sample.count(b" ")
    return sample.decode(errors="replace").count("\ufffd") * 4 >= high > 0


def has_utf8(data: bytes) -> bool:
    """Whether some of the data is UTF-8 by more than accident."""
    return bool(_SURELY_UTF8.search(data.decode("utf-8", "surrogateescape")))


def from_guess(data: bytes, page: str, repairs: list[str]) -> str:
    repairs.append(_GUESSED.format(page.capitalize() if "windows" in page else page.upper()))
    return (
        code_pages.from_western(data)
        if page == code_pages.WESTERN
        else data.decode(page, "replace")
    )


def from_quoted_printable(text: str, charset: str | None, repairs: list[str]) -> str:
    def unquote(match: re.Match[bytes]) -> bytes:
        return binascii.unhexlify(match[0].replace(b"=", b""))

    if not text.isascii():
        charset = None  # Decoded once already, with the line.
    data = re.sub(rb"(?:=[0-9A-Fa-f]{2})++", unquote, text.removesuffix("=").encode())
    return decode(data, charset, repairs)


def from_base64(text: str, charset: str | None) -> str:
    """Raises `Error` unless the data is text."""
    doubts: list[str] = []
    try:
        decoded = decode(binascii.a2b_base64(text, strict_mode=True), charset, doubts)
    except ValueError:
        raise Error("it is not base64") from None
    if doubts or re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]", decoded):
        raise Error("its base64 data is not text")
    return decoded
