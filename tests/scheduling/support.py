"""A weekly meeting of Ada's, and ways to edit it and to look at messages."""

import itertools
import json

import jscalendar as jsc
from jscalendar import scheduling
from tests import builders
from tests.builders import errors, participant, rule, vcalendar

ADA, BOB, CAT, DAN, EVE = (f"{name}@example.com" for name in ("ada", "bob", "cat", "dan", "eve"))
FIRST, SECOND, THIRD, FOURTH = (f"2026-03-{day:02}T09:00:00" for day in (2, 9, 16, 23))
FORMATS = ("jscalendar", "jscalendar2", "ical", "jcal")
ORGANIZER = f"ORGANIZER:mailto:{ADA}"


def people(**answers):
    everyone = {
        "ada": participant(ADA, "owner attendee", name="Ada", participationStatus="accepted")
    }
    for name, answer in ({"bob": None, "cat": None} | answers).items():
        status = {"participationStatus": answer} if answer else {}
        everyone[name] = participant(f"{name}@example.com", **status)
    return {"replyTo": {"imip": f"mailto:{ADA}"}, "participants": everyone}


def single(**members):
    return jsc.from_dict(builders.event(title="Review", duration="PT1H", **people()) | members)


def weekly(**members):
    return single(**{"recurrenceRules": [rule("weekly", count=4)]} | members)


def chore(**members):
    return jsc.from_dict(builders.task(title="Report", due=FIRST, **people()) | members)


def patched(item, patch):
    """An edit that, unlike `jsc.change_occurrence`, leaves `sequence` alone."""
    return jsc.apply_patch(item, patch)


def overridden(item, key, patch):
    """`None` takes the override away."""
    value = jsc.to_dict(item)
    overrides = value.setdefault("recurrenceOverrides", {})
    if patch is None or "excluded" in patch or "excluded" in overrides.get(key, ()):
        overrides.pop(key, None)
    if patch is not None:
        overrides[key] = overrides.get(key, {}) | patch
    return jsc.from_dict(value)


def checked(result):
    assert result.item is None or errors(result.item) == []
    return result


def plan(old, new, user=ADA, **options):
    return checked(scheduling.plan(old, new, user=user, **options))


def reply(item, status, user=BOB, occurrence=None, **options):
    when = builders.at(occurrence) if isinstance(occurrence, str) else occurrence
    return checked(scheduling.reply(item, status, user=user, occurrence=when, **options))


def deliver(message, stored, user=None):
    """By mail, as it would come."""
    read = scheduling.read_message(message.to_email().as_bytes(), strict=True)
    return checked(scheduling.receive(read, stored, user=user or message.recipient))


def arrive(method, stored, *components, user=BOB, sender=None):
    text = vcalendar(f"METHOD:{method}", *components)
    message = scheduling.read_message(text, sender, on_problem=lambda problem: None)
    result = checked(scheduling.receive(message, stored, user=user))
    assert result.applied or (result.reason and result.item == stored and not result.messages)
    return result


def to(result, address):
    (message,) = all_to(result, address)
    return message


def all_to(result, address):
    return [message for message in result.messages if message.recipient == f"mailto:{address}"]


def invited(item, user=BOB):
    """The organizer's and one attendee's copy after the first invitation."""
    result = plan(None, item)
    copy = None
    for message in all_to(result, user):
        copy = deliver(message, copy).item
    return result.item, copy


def sent(result):
    """Such as "request bob" or "cancel bob 03-09", with the days of lone occurrences."""
    lines = []
    for message in result.messages:
        ids = [value(component, "recurrence-id") for component in components(message)]
        days = [] if None in ids else [key[5:10] for key in ids]
        lines.append(" ".join([message.method, message.recipient[7:10].lower(), *days]))
    return sorted(lines)


def components(message):
    calendar = json.loads(jsc.convert(message.to_ical(), "jcal", strict=True))
    return [child for child in calendar[2] if child[0] != "vtimezone"]


def value(component, name):
    return next((prop[3] for prop in component[1] if prop[0] == name), None)


def main(message, name):
    return value(components(message)[0], name)


def attendees(component):
    """The parameters of each ATTENDEE, by the name in its address."""
    return {prop[3][7:10]: prop[1] for prop in component[1] if prop[0] == "attendee"}


def replied(result):
    """The answers in the one REPLY, by day; "" is the series."""
    (message,) = [message for message in result.messages if message.method == "reply"]
    name = message.sender[7:10]
    return {
        (value(each, "recurrence-id") or "")[5:10]: attendees(each)[name]["partstat"].lower()
        for each in components(message)
    }


def occurrences(item):
    """Those that take place."""
    found = itertools.islice(jsc.Timeline(item or [], builders.BERLIN), 40)
    return [occurrence for occurrence in found if not occurrence.cancelled]


def starts(item):
    return [f"{occurrence.start:%d %H:%M}" for occurrence in occurrences(item)]


def titles(item):
    return [occurrence.title for occurrence in occurrences(item)]


def person(item, address):
    uri = f"mailto:{address}"
    everyone = item.participants.values()
    found = (one for one in everyone if uri in (one.send_to.get("imip"), one.calendar_address))
    return next(found, None)


def answers(item, address=BOB):
    """A letter for each occurrence: a(ccepted), d(eclined), t(entative), n(eeds-action) or -."""
    found = [person(occurrence.item, address) for occurrence in occurrences(item)]
    return "".join(one.participation_status[0] if one else "-" for one in found)


def stored_as(item, format):
    loaded = jsc.loads(jsc.dumps(item, format, strict=True), strict=True)
    is_wrapped = isinstance(loaded, jsc.Group) and not isinstance(item, jsc.Group)
    return loaded.entries[0] if is_wrapped else loaded
