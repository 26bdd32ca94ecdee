"""What a file is, when it is no calendar."""

import re

from jscalendar._errors import Error
from jscalendar._json.values import show

_UNPACK = "unpack it, and read the .ics file inside"
_SIGNATURES = (
    (b"PK\x03\x04", f"a ZIP archive; {_UNPACK}"),
    (b"\x1f\x8b", f"compressed with gzip; {_UNPACK}"),
    (b"%PDF", "a PDF document"),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"!BDN", "an Outlook data file; export the calendar from Outlook as .ics"),
    (b"\xd0\xcf\x11\xe0", "an Outlook message or Office document; export the calendar as .ics"),
    (b"SQLite format", "an SQLite database; export the calendar as .ics"),
)
_TEXTS = (
    (r"(?m)^BEGIN:VCARD", "a vCard, which holds contacts"),
    (r"urn:ietf:params:xml:ns:icalendar", "xCal, the XML form of iCalendar; export it as .ics"),
    (
        r"<(?:!doctype html|html|head|body|script|meta|title|div|form)\b",
        "an HTML page, such as a sign-in or error page; check the address and the access to it",
    ),
    (r"\A<", "an XML document"),
    (r"(?m)^(?:MIME-Version|Content-Transfer-Encoding):", "part of an email; save all of it"),
    (r"\A(?:webcals?|https?)://\S+\Z", "the address of a file; download it first"),
    (r"\A\S+\.(?:ics|json)\Z", "the name of a file, not its content"),
    (r"\AQkVHSU46", "base64; decode it first"),
    (r"BEGIN:VCALENDAR.", "text in which BEGIN:VCALENDAR is not on a line of its own"),
    (r'\A"?Subject"?[,;\t]', "a CSV table; export the calendar as .ics"),
    (r"\A[\[{]", "JSON, or something like it"),
    (r"[\x00-\x08]", "binary data"),
)
_EXAMINED = 4096


def refuse_containers(data: bytes | str) -> None:
    """Raise for a container, whose bytes may show pieces of a calendar."""
    start = data[:16] if isinstance(data, bytes) else data[:16].encode("latin-1", "replace")
    for signature, what in _SIGNATURES:
        if start.startswith(signature):
            raise Error(f"this is not a calendar: it is {what}")


def no_calendar(lines: list[str]) -> Error:
    """The error for a text without a calendar component."""
    text = "\n".join(lines).strip()[:_EXAMINED]
    if not text:
        return Error("the input is empty")
    for pattern, what in _TEXTS:
        if re.search(pattern, text, re.IGNORECASE):
            return Error(f"this is not a calendar: it is {what}")
    if "BEGIN:VCALENDAR".startswith(text.upper()):
        return Error("the input is truncated in its first line")
    first = show(text.partition("\n")[0])
    return Error(f"this is not a calendar: it has no BEGIN:VCALENDAR, and starts with {first}")
