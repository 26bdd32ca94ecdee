"""Planning a series with 500 attendees and 100 overrides, against a tenth of its messages' size."""

from datetime import datetime, timedelta

import jscalendar as jsc
from jscalendar import scheduling

ORGANIZER = "ada@example.com"
START = datetime(2027, 1, 4, 9)


def series(attendees, overrides, *, hidden):
    """Each override has a title and an answer of its own."""
    event = jsc.Event(start=START, time_zone="Europe/Berlin", duration="PT1H", title="All hands")
    event.recurrence_rules, event.hide_attendees = [jsc.parse_rule("FREQ=WEEKLY")], hidden
    event.participants = {
        f"p{n}": jsc.email_participant(f"p{n}@example.com") for n in range(attendees)
    }
    event.participants["ada"] = jsc.email_participant(ORGANIZER, roles=["owner"])
    for n in range(overrides):
        answer = {f"participants/p{n % attendees}/participationStatus": "declined"}
        event.recurrence_overrides[START + timedelta(weeks=n)] = {"title": f"Week {n}", **answer}
    return event


def job(attendees, overrides, *, hidden):
    """Invite, update, and write every message. Gives the size of the texts."""
    event = series(attendees, overrides, hidden=hidden)

    def work():
        first = scheduling.plan(None, event, user=ORGANIZER)
        edited = jsc.apply_patch(first.item, {"description": "Agenda"})
        messages = first.messages + scheduling.plan(first.item, edited, user=ORGANIZER).messages
        assert len(messages) == 2 * attendees
        return sum(len(message.to_ical()) for message in messages)

    return work


def works():
    """The size grows with the overrides and, if they see only themselves, with the attendees."""
    name = "Scheduling 500 {}attendees and 100 overrides, ten times the {}"
    yield name.format("", "overrides"), [job(500, n, hidden=False) for n in (10, 100)]
    yield name.format("hidden ", "attendees"), [job(n, 100, hidden=True) for n in (50, 500)]
