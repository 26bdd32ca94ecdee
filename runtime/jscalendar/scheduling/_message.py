"""What the scheduling functions return."""

from email.message import EmailMessage

import attrs

from jscalendar._codec import Document
from jscalendar.scheduling import _mail


def _text_of(body: _mail.Body) -> str:
    return body.text


@attrs.frozen
class Message:
    """One iTIP message (RFC 5546) from one sender to one recipient.

    `plan`, `reply` and `receive` make those to send, and `read_message` those that arrived.
    """

    _body: _mail.Body = attrs.field(alias="_body", repr=False, eq=_text_of)

    method: str
    """In lower case: "request", "reply", "cancel", "add", "refresh", "counter", "declinecounter"
    or "publish"."""

    uid: str
    """That of the event or task."""

    sender: str | None
    """A URI. `None` if the message was read, and nothing tells who sent it."""

    recipient: str | None
    """A URI. `None` if the message was read, and nothing tells whom it was for."""

    def to_ical(self) -> str:
        """The message as iCalendar text, with its METHOD.

        Example:
            >>> from jscalendar import scheduling
            >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
            >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
            >>> event.participants["b"] = jsc.email_participant("bob@example.com")
            >>> (message,) = scheduling.plan(None, event, user="ada@example.com").messages
            >>> "METHOD:REQUEST" in message.to_ical()
            True
        """
        return self._body.text

    def to_email(self) -> EmailMessage:
        """The message as a mail that clients show as an invitation (RFC 6047).

        Raises:
            Error: The sender or the recipient has no email address.

        Example:
            >>> from jscalendar import scheduling
            >>> event = jsc.all_day_event(date(2027, 3, 6), title="Spring fair")
            >>> event.participants["a"] = jsc.email_participant("ada@example.com", roles=["owner"])
            >>> event.participants["b"] = jsc.email_participant("bob@example.com")
            >>> (message,) = scheduling.plan(None, event, user="ada@example.com").messages
            >>> mail = message.to_email()
            >>> print(mail["To"], mail["Subject"], sep="; ")
            bob@example.com; Invitation: Spring fair
        """
        return _mail.write(self.method, self.sender, self.recipient, self._body)


@attrs.frozen
class Result:
    """What to store and what to send."""

    item: Document | None
    """What to store in place of the old item. `None` if it is deleted, or if there is none."""

    messages: list[Message] = attrs.Factory(list)
    """What to send, once the item is stored."""

    applied: bool = True
    """False if a message or an answer changed nothing. `item` is then as it was."""

    reason: str | None = None
    """Why it was not applied."""

    proposal: Document | None = None
    """The item or occurrence as a COUNTER would have it."""
