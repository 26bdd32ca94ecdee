"""`read_message`: finding a message in a mail, and telling who sent it."""

import re
from email.message import Message as Mail
from email.utils import getaddresses

from jscalendar._errors import Error, Report, reporting
from jscalendar._io import archives
from jscalendar._io import mail as mails
from jscalendar._io.content import Options, declared
from jscalendar._json.text import check_size
from jscalendar._json.values import JsonObject
from jscalendar._limits import DEFAULT_LIMITS, Limits, bounded
from jscalendar._strings.syntax import is_email
from jscalendar._strings.uris import mailto
from jscalendar._syntax.ical.encodings import is_utf8
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import NEEDS_ACTION, answer_in
from jscalendar.scheduling._content import FROM_ATTENDEE, Content, read_content
from jscalendar.scheduling._message import Message

_METHOD = re.compile(r';\s*method="?([a-z]+)', re.IGNORECASE)


@bounded
def read_message(
    data: bytes | str | Mail,
    sender: str | None = None,
    *,
    on_problem: Report | None = None,
    strict: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Message:
    """Read a scheduling message, to pass it to `receive`.

    Args:
        data: iCalendar or jCal with a METHOD, JSCalendar with a `method`, or a mail with one.
        sender: The address that the message is known to come from. Without it, the From of the
            mail is believed, or else the message itself. Anyone can forge either.
        on_problem: Takes each repair, which otherwise is a `ProblemWarning`.
        strict: Raise `Error` instead of repairing.
        limits: Bounds on the size of the message and on the work.

    Raises:
        Error: The data is no message about one event or task.

    Example:
        >>> from jscalendar import scheduling
        >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
        >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
        >>> event.participants["b"] = jsc.email_participant("bob@example.com")
        >>> (answer,) = scheduling.reply(event, "accepted", user="bob@example.com").messages
        >>> message = scheduling.read_message(answer.to_email().as_bytes())
        >>> message.method, message.sender
        ('reply', 'mailto:bob@example.com')
    """
    data = _unpacked(data, limits)
    mail = data if isinstance(data, Mail) else None
    with reporting(on_problem, strict) as report:
        options = Options(report, limits)
        content = (
            _content_in(data, options) if isinstance(data, Mail) else read_content(data, options)
        )
    if sender is not None:
        sender = _people.to_uri(sender)
    elif mail is not None and "From" in mail:
        if len(senders := _addresses(mail, "From")) != 1:
            raise Error("the From of the mail is not one address; say who sent it with sender=")
        sender = senders[0]
    organizer = next((uri for c in content.components for uri in _people.organizer_uris(c)), None)
    if content.method in FROM_ATTENDEE:
        sender, recipient = sender or _replying_attendee(content.components[0]), organizer
    else:
        sender, recipient = sender or organizer, None
    recipients = _addresses(mail, "To") if mail is not None else []
    recipient = recipients[0] if len(recipients) == 1 else recipient
    return Message(content, content.method, content.uid, sender, recipient)


def _unpacked(data: bytes | str | Mail, limits: Limits) -> bytes | str | Mail:
    """A mail as such. Loading would take the calendar out of it, and lose the sender."""
    data = bytes(data) if isinstance(data, bytearray | memoryview) else data
    if not isinstance(data, str | bytes):
        return data
    check_size(len(data), limits)
    if isinstance(data, bytes) and archives.is_gzip(data):
        data = archives.gunzip(data, limits)
    return mails.parse_mail(data) if mails.is_mail(data) else data


def _content_in(mail: Mail, options: Options) -> Content:
    """The message in a mail. Other calendars that are attached to it do not count."""
    parts = mails.calendar_parts(mail, options.report)
    parts = [part for part in parts if not part.is_forwarded] or parts
    if not parts:
        raise Error("this mail has no invitation or reply in it")
    inline = next((p for p in mail.walk() if p.get_content_type() == "text/calendar"), mail)
    stated = _METHOD.search(" ".join(_values(inline, "Content-Type")))
    found, errors = [], []
    for part in parts:
        try:
            # No other code page passes for UTF-8, and a mail that came as text is in it.
            is_unicode = not part.data.isascii() and is_utf8(part.data)
            encoding = None if is_unicode else declared(part.charset)
            method = stated[1] if stated and part is parts[0] else None
            found.append(read_content(part.data, options._replace(encoding=encoding), method))
        except Error as error:
            errors.append(error)
    found = [content for content in found if content.method != "publish"] or found
    if not found:
        raise errors[0]
    if len({(content.method, content.uid) for content in found}) > 1:
        raise Error("this mail has several messages; read each of its calendars with sender=")
    return found[0]


def _values(mail: Mail, header: str) -> list[str]:
    """A header as it came, since the parsers for its structure may raise."""
    values = [str(value) for name, value in mail.raw_items() if name.lower() == header.lower()]
    return [value.replace("\r", "").replace("\n", "") for value in values]


def _addresses(mail: Mail, header: str) -> list[str]:
    try:
        return [
            mailto(email) for _, email in getaddresses(_values(mail, header)) if is_email(email)
        ]
    except RecursionError:  # Comments within comments.
        return []


def _replying_attendee(item: JsonObject) -> str | None:
    """Of several attendees, a delegate who answers speaks, or else the one who delegated."""
    everyone, ids = _people.participants(item), list(_people.attendees(item).values())
    ids = [id for id in ids if everyone[id]["roles"].keys() != {"owner"}] or ids
    answered = [id for id in ids if answer_in(item, id).status != NEEDS_ACTION]
    staying = [id for id in answered if answer_in(item, id).status != "delegated"]
    found = next((some for some in (ids, staying, answered) if len(some) == 1), None)
    return _people.uri_of(everyone[found[0]]) if found else None
