"""A message as a mail (RFC 6047): a text for people, and then the calendar."""

import hashlib
import re
from datetime import datetime, timedelta
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from typing import Protocol

from jscalendar._errors import Error
from jscalendar._json.values import JsonObject, show
from jscalendar._mapping.core.moments import Moment, Zone
from jscalendar._mapping.properties.texts import plain_text
from jscalendar._mapping.properties.times import NO_LENGTH, after
from jscalendar._recurrence import Rule
from jscalendar._recurrence.english import DAY_NAMES, describe
from jscalendar._series.instances import anchor_of, later, zones_of
from jscalendar._series.overrides import excludes
from jscalendar._strings.syntax import is_email
from jscalendar._values.duration import parse_duration
from jscalendar._values.times import parse_local
from jscalendar.scheduling import _people
from jscalendar.scheduling._answers import NEEDS_ACTION, Answer, answer_of

_HEADINGS = {
    "request": "Invitation",
    "cancel": "Cancelled",
    "add": "Added",
    "refresh": "Update wanted",
    "counter": "Proposal",
    "declinecounter": "Proposal declined",
    "publish": "Published",
}
_NOT_ON_ONE_LINE = re.compile(r"[\x00-\x20\x7f-\x9f\u2028\u2029\ud800-\udfff]+")
_LONGEST_NAME = 70
"""A longer name may be folded within its quotes, which some versions of `email` then lose."""


class Body(Protocol):
    """The calendar in a message: one that we wrote, or one that was read."""

    @property
    def text(self) -> str: ...

    @property
    def components(self) -> list[JsonObject]: ...

    @property
    def stamp(self) -> datetime: ...


def write(method: str, sender: str | None, recipient: str | None, body: Body) -> EmailMessage:
    items, calendar = body.components, body.text
    main = items[0]
    source, target = _address(sender, "sender", items), _address(recipient, "recipient", items)
    answer = _answer(main, sender) if method == "reply" else None
    heading = _word(answer) if answer else _HEADINGS.get(method, "Reply")
    if method == "request" and main.get("sequence"):
        heading = "Updated invitation"
    subject = ": ".join(filter(None, [heading, _one_line(main.get("title", ""))]))

    is_ascii = (source.addr_spec + target.addr_spec).isascii()
    mail = EmailMessage(policy.SMTP if is_ascii else policy.SMTPUTF8)
    mail["From"], mail["To"], mail["Subject"] = source, target, _for_header(subject)
    mail["Date"] = body.stamp
    digest = hashlib.sha256(f"{recipient}{calendar}".encode(errors="replace")).hexdigest()
    mail["Message-ID"] = f"<{digest[:32]}@{source.domain if is_ascii else 'invalid'}>"

    lines = [subject, "", *_lines(main, method, sender)]
    for item in items[1:]:
        lines += ["", *_lines(item, method, sender)[:3]]
    if method == "request" and main.get("description"):
        lines += ["", plain_text(main)]
    text = "\n".join(lines).encode(errors="replace").decode()
    mail.set_content(text, cte="quoted-printable")
    mail.add_alternative(
        calendar,
        subtype="calendar",
        params={"method": method.upper()},
        cte="7bit" if calendar.isascii() else "base64",
    )
    mail.set_boundary(f"=_{digest[32:]}")
    return mail


def _one_line(text: str) -> str:
    return _NOT_ON_ONE_LINE.sub(" ", text).strip()


def _for_header(text: str) -> str:
    """`email` would decode an encoded word (RFC 2047), and with it any line break in there."""
    return _one_line(text).replace("=?", "= ?")


def _address(uri: str | None, role: str, items: list[JsonObject]) -> Address:
    if uri is None:
        raise Error(f"the message has no {role}, so it cannot be a mail")
    address = _people.normal(uri)
    known = next(filter(None, (_people.attendee(item, address) for item in items)), {})
    email = _people.mailbox(uri, known)
    if email is None or not is_email(email) or _for_header(email) != email:
        raise Error(f"the {role} {show(uri)} has no email address; send to_ical() another way")
    user, _, domain = email.rpartition("@")
    if user.startswith('"'):
        user = re.sub(r"\\(.)", r"\1", user[1:-1])
    name = _for_header(known.get("name", ""))
    return Address(name if len(name) <= _LONGEST_NAME else "", user, domain)


def _answer(item: JsonObject, sender: str | None) -> Answer | None:
    address = sender and _people.attendee_for(item, _people.normal(sender))
    return answer_of(item, address) if address else None


def _word(answer: Answer) -> str:
    word = answer.progress or answer.status
    return "No answer" if word == NEEDS_ACTION else word.replace("-", " ").capitalize()


def _lines(item: JsonObject, method: str, sender: str | None) -> list[str]:
    """The facts of the series or of one occurrence, the most telling first."""
    answer = _answer(item, sender) if method == "reply" else None
    places = [one.get("name") for one in item.get("locations", {}).values()]
    links = [one["uri"] for one in item.get("virtualLocations", {}).values()]
    left_out = [
        key for key, patch in item.get("recurrenceOverrides", {}).items() if excludes(patch)
    ]
    moved = item.get("recurrenceId") not in (None, anchor_of(item))
    organizers = _people.organizer_uris(item)
    organizer = _people.organizer_of(item, organizers[0]) if organizers else {}
    facts = {
        "When": _period(item),
        "Instead of": _time(item, item["recurrenceId"]) if moved else None,
        "Answer": answer and _word(answer).lower(),
        "Comment": answer and answer.comment,
        "Where": "; ".join(filter(None, places)),
        "Due": item.get("due") and _time(item, item["due"]) + _zone(item),
        "Join": " ".join(links),
        "Repeats": "; ".join(map(_rule, item.get("recurrenceRules", ()))),
        "Except": "; ".join(_time(item, key) for key in sorted(left_out)),
        "Organizer": organizer.get("name") or organizer.get("email"),
    }
    return [f"{name}: {_one_line(text)}" for name, text in facts.items() if text]


def _is_all_day(item: JsonObject) -> bool:
    return bool(item.get("showWithoutTime"))


def _time(item: JsonObject, local: str) -> str:
    time = parse_local(local)
    day = f"{DAY_NAMES[time.weekday()]} {time.date()}"
    return day if _is_all_day(item) else f"{day} {time:%H:%M}"


def _zone(item: JsonObject) -> str:
    name = item.get("timeZone")
    if name is None or _is_all_day(item):
        return ""
    return f" ({item.get('timeZones', {}).get(name, {}).get('tzId', name)})"


def _period(item: JsonObject) -> str | None:
    if "start" not in item:
        return None
    start, end = item["start"], _end(item)
    text = _time(item, start)
    if end[:10] > start[:10]:
        text += f" to {_time(item, end)}"
    elif end > start and not _is_all_day(item):
        text += f" to {end[11:16]}"
    return text + _zone(item)


def _end(item: JsonObject) -> str:
    """The end on the clock of the start; for whole days, the last of them."""
    try:
        zone = Zone("", "", zones_of(item, {})(item["timeZone"])) if item.get("timeZone") else None
    except Error:
        zone = None
    end = after(Moment(item["start"], zone), parse_duration(item.get("duration", NO_LENGTH)))
    return later(end, -timedelta(seconds=1)) if _is_all_day(item) else end


def _rule(value: JsonObject) -> str:
    try:
        return describe(Rule.from_json(value))
    except Error:
        return str(value["frequency"])
