"""Content-Type headers: the one to send, and what one that was received declares."""

from jscalendar._codec import Document, check_document, type_name
from jscalendar._errors import Error
from jscalendar._io.formats import FORMATS, JSCALENDAR_TYPE, FileFormat, Format, format_named
from jscalendar._json.values import show


def media_type(calendar: Document, format: Format = "jscalendar") -> str:
    """The Content-Type to send with `dumps(calendar, format=format)`, encoded as UTF-8.

    Args:
        calendar: An `Event`, a `Task` or a `Group`.
        format: As in `dumps`.

    Raises:
        ValueError: There is no such format.

    Example:
        >>> jsc.media_type(jsc.Task())
        'application/jscalendar+json;type=task'
    """
    name = format_named(format).media_type
    if name == JSCALENDAR_TYPE:
        return f"{name};type={_type_parameter(calendar)}"
    return f"{name};charset=utf-8" if name.startswith("text/") else name


class ContentType:
    """What a Content-Type header declares. A type that is not a calendar's declares nothing."""

    def __init__(self, header: str) -> None:
        from email.message import Message

        message = Message()
        message["Content-Type"] = header
        self._name = message.get_content_type()
        self._types = [str(text).lower() for key, text in message.get_params([]) if key == "type"]
        # JSON has no charset parameter (RFC 8259, 11).
        self.charset = message.get_content_charset() if self._name.startswith("text/") else None

    def check(self, format: FileFormat, calendar: Document) -> None:
        """Raise if the content is something other than declared."""
        if self._name in {row.media_type for row in FORMATS.values()} - {format.media_type}:
            raise Error(f"the content is {format.media_type}, but was sent as {self._name}")
        actual = _type_parameter(calendar)
        # RFC 8984, 8.1. The parameter is mandatory, but the content can do without it.
        if self._name == JSCALENDAR_TYPE and self._types not in ([], [actual]):
            declared = ", ".join(map(show, self._types))
            raise Error(
                f"the content has type {show(actual)}, but was sent as {declared}", "/@type"
            )


def _type_parameter(calendar: Document) -> str:
    check_document(calendar)
    return str(type_name(calendar)).lower()
