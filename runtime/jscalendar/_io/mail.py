"""Finds the calendars in an email (RFC 6047). The `email` package loads on first use."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from jscalendar._errors import Error, LimitError, Problem, Report
from jscalendar._limits import charge

if TYPE_CHECKING:
    from email.message import Message

_EXAMINED = 1 << 18
_HEADER_BLOCK = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*+(?:From [^\r\n]*+\r?\n)?"
    rb"(?:(?!BEGIN:)[!-9;-~]++:[^\r\n]*+\r*+\n(?:[ \t][^\r\n]*+\r*+\n)*+)++",
    re.IGNORECASE,
)
_MAIL_HEADER = re.compile(
    rb"(?im)^(?:From:|MIME-Version:|Content-Transfer-Encoding:|Content-Type:\s*+multipart/)"
)
_NEXT_IN_MBOX = re.compile(rb"\n\r?\n(?=From \S++ [^\n]*+\n[!-9;-~]++:)")
# The `email` package takes quadratic time over the parameters of a header.
_ENDLESS_HEADER = re.compile(rb"(?im)^Content-(?:Type|Disposition):(?:[^\n]|\n[ \t]){4096}")
_MULTIPART = re.compile(rb"(?i)multipart/")
_CALENDAR_LINE = re.compile(rb"(?im)^[ \t]*+BEGIN:VCALENDAR")
_FOLD_OR_LINE_END = re.compile(rb"[\r\n]++[ \t]?")
_CALENDAR_TYPES = frozenset(
    {"text/calendar", "text/x-vcalendar", "application/ics", "application/calendar+json"}
    | {"application/jscalendar+json"}
)
_CALENDAR_NAMES = (".ics", ".ical", ".icalendar", ".ifb", ".vcs", ".jcal", ".jscal", ".jscalendar")


class MailPart(NamedTuple):
    """A calendar that came in a mail."""

    data: bytes
    """Without its transfer encoding."""

    charset: str | None

    is_forwarded: bool
    """Whether it lies in another mail inside this one, and so is not from this one's sender."""


def is_mail(data: str | bytes) -> bool:
    start = data[:_EXAMINED]
    headers = _HEADER_BLOCK.match(_as_bytes(start))
    return bool(headers and _MAIL_HEADER.search(headers[0]))


def parse_mail(data: str | bytes) -> "Message":
    """The message. Its headers are plain text, as the parsers for their structure may raise."""
    import email

    data = _as_bytes(data).removeprefix(b"\xef\xbb\xbf").lstrip().replace(b"\r\r\n", b"\r\n")
    if _ENDLESS_HEADER.search(data):
        raise LimitError("the mail has a content header of more than 4096 bytes")
    # The `email` package compares each line with the boundary of each part that it lies in.
    charge(len(_MULTIPART.findall(data)) * (data.count(b"\n") + data.count(b"\r")) // 16)
    try:
        return email.message_from_bytes(data)
    except RecursionError:
        raise LimitError("the parts of the mail nest too deeply") from None
    except (ValueError, TypeError, LookupError) as error:
        raise Error(f"the mail has a header that cannot be read: {error}") from None


def calendars_in(data: str | bytes, report: Report) -> list[MailPart]:
    """Those in a mail, or in all mails of an mbox file. Raises `Error` if there is none."""
    raw = _as_bytes(data)
    mails = list(map(parse_mail, _NEXT_IN_MBOX.split(raw) if raw[:5] == b"From " else [raw]))
    parts = [part for mail in mails for part in calendar_parts(mail, report)]
    if not parts:
        kinds = {part.get_content_type() for mail in mails for part, _ in _leaves(mail)}
        why = "it is an email without an invitation or an .ics attachment"
        if "application/ms-tnef" in kinds:
            why = "it is an email in Outlook's own format (winmail.dat); ask for it as iCalendar"
        elif any(kind.endswith(("pkcs7-mime", "pgp-encrypted")) for kind in kinds):
            why = "it is an email that is encrypted or wrapped in a signature; unwrap it first"
        raise Error(f"this is not a calendar: {why}")
    if isinstance(data, str):  # Decoded already, unless a transfer encoding hid the bytes.
        parts = [p._replace(charset=None) if p.data[:4096] in raw else p for p in parts]
    return parts


def calendar_parts(mail: "Message", report: Report) -> list[MailPart]:
    """The calendars of a mail, in its order. One that is both inline and attached comes once.

    Without any, a plain text or an unnamed attachment that holds a calendar counts.
    """
    declared: dict[bytes, MailPart] = {}
    others: dict[bytes, MailPart] = {}
    for part, is_forwarded in _leaves(mail):
        kind = part.get_content_type()
        try:
            name, charset = str(part.get_filename("")), part.get_content_charset()
        except (ValueError, TypeError, LookupError):
            name, charset = "", None
        is_declared = kind in _CALENDAR_TYPES or name.lower().endswith(_CALENDAR_NAMES)
        if not (is_declared or kind in ("text/plain", "application/octet-stream")):
            continue
        data = _payload(part)
        if not (data.strip() if is_declared else _CALENDAR_LINE.search(data)):
            continue
        if any("Base64" in type(defect).__name__ for defect in part.defects):
            report(
                Problem("", "the base64 of the mail's calendar is damaged; reading what is left")
            )
        found = MailPart(data, charset if kind.startswith("text/") else None, is_forwarded)
        key = _FOLD_OR_LINE_END.sub(b"", data.removeprefix(b"\xef\xbb\xbf"))
        (declared if is_declared else others).setdefault(key, found)
    return list((declared or others).values())


def _payload(part: "Message") -> bytes:
    try:
        data = part.get_payload(decode=True)
    except ValueError as error:
        raise Error(f"a part of the mail cannot be decoded: {error}") from None
    return data if isinstance(data, bytes) else b""


def _leaves(mail: "Message") -> Iterator[tuple["Message", bool]]:
    pending = [(mail, False)]
    while pending:
        part, is_forwarded = pending.pop()
        if part.is_multipart():
            is_forwarded |= part.get_content_maintype() == "message"
            children: Any = part.get_payload()
            pending += [(child, is_forwarded) for child in reversed(children)]
        else:
            yield part, is_forwarded


def _as_bytes(data: str | bytes) -> bytes:
    return data.encode(errors="replace") if isinstance(data, str) else data
