"""An organizer and three attendees edit and answer while mail is late, shuffled and repeated."""

import random
from collections import Counter
from datetime import timedelta

import pytest

import jscalendar as jsc
from tests.builders import at, participant, rule, utc
from tests.scheduling import support
from tests.scheduling.support import ADA, BOB, CAT, DAN, occurrences, overridden, patched, person

ATTENDEES = (BOB, CAT, DAN)
NOW = utc("2026-02-01")
"""The clock stands still, so the stamps alone have to keep the order."""


class Conversation:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.items = dict.fromkeys([ADA, *ATTENDEES])
        self.mail, self.log, self.seen = [], [], Counter()
        self.sequences = Counter()
        """The highest that the organizer has sent, by recurrence id; `None` is the series."""
        self.answers = {address: {} for address in ATTENDEES}
        """Each one's last answer with its sequence, by recurrence id."""
        self.deleted = {address: set() for address in ATTENDEES}
        self.rescheduled = set()
        first = support.weekly(hideAttendees=self.chance.random() < 0.2)
        self.take(ADA, support.plan(None, first, now=NOW))

    def take(self, user, result):
        item = result.item
        self.items[user] = item and support.stored_as(item, self.chance.choice(support.FORMATS))
        self.mail += result.messages
        for message in result.messages if user == ADA else ():
            for key, sequence in self.about(message).items():
                self.sequences[key] = max(self.sequences[key], sequence)

    @staticmethod
    def about(message):
        found = {}
        for component in support.components(message):
            key = support.value(component, "recurrence-id")
            found[key and at(key)] = support.value(component, "sequence")
        return found

    # The organizer

    def edit(self):
        old, chance = self.items[ADA], self.chance
        edits = [self.retitle, self.move, self.recount, self.reinvite, self.toggle, self.restore]
        if found := occurrences(old):
            one = chance.choice(found)
            on_one = [self.retitle_one, self.move_one, self.exclude_one, self.reinvite_one]
            edits += [lambda item, edit=edit: edit(item, one) for edit in 2 * on_one]
            edits.append(self.add_one)
        new = chance.choice(edits)(old)
        self.log.append(("edit", jsc.diff(old, new)))
        self.take(ADA, support.plan(old, new, now=NOW))

    def retitle(self, item):
        return patched(item, {"title": f"Title {len(self.log)}"})

    def move(self, item):
        start = item.start + self.chance.choice([timedelta(hours=1), timedelta(weeks=1)])
        if self.chance.random() < 0.5:
            return patched(item, {"start": start.isoformat(), "recurrenceOverrides": None})
        moved = jsc.move_series(item, start)
        self.rescheduled |= moved.recurrence_overrides.keys()
        return moved

    def recount(self, item):
        return patched(item, {"recurrenceRules": [rule("weekly", count=self.chance.randint(3, 5))]})

    def toggle(self, item):
        cancel = item.status != "cancelled" and self.chance.random() < 0.3
        return patched(item, {"status": "cancelled" if cancel else None})

    def restore(self, item):
        if not item.recurrence_overrides:
            return item
        key = self.chance.choice(sorted(item.recurrence_overrides))
        self.rescheduled.add(key)
        for given in self.answers.values():  # They go with the override.
            given.pop(key, None)
        return overridden(item, key.isoformat(), None)

    def reinvite(self, item):
        address = self.chance.choice(ATTENDEES)
        name, value = address[:3], jsc.to_dict(item)
        if value["participants"].pop(name, None) is None:
            value["participants"][name] = participant(address)
        for patch in value.get("recurrenceOverrides", {}).values():
            for key in [key for key in patch if key.startswith(f"participants/{name}")]:
                del patch[key]
        self.answers[address].clear()
        self.rescheduled |= {(address, o.recurrence_id) for o in occurrences(item)}
        return jsc.from_dict(value)

    def change(self, item, occurrence, patch):
        """Half of the time, the caller has raised the sequence already."""
        changed = jsc.change_occurrence(item, occurrence, patch)
        if self.chance.random() < 0.5:
            changed.sequence = item.sequence
        return changed

    def retitle_one(self, item, occurrence):
        return self.change(item, occurrence, {"title": f"Title {len(self.log)}"})

    def move_one(self, item, occurrence):
        self.rescheduled.add(occurrence.recurrence_id)
        start = occurrence.item.start + timedelta(minutes=10)
        return self.change(item, occurrence, {"start": start.isoformat()})

    def exclude_one(self, item, occurrence):
        self.rescheduled.add(occurrence.recurrence_id)
        return self.change(
            item, occurrence, self.chance.choice([{"excluded": True}, {"status": "cancelled"}])
        )

    def reinvite_one(self, item, occurrence):
        address = self.chance.choice(ATTENDEES)
        self.answers[address].pop(occurrence.recurrence_id, None)
        self.rescheduled.add((address, occurrence.recurrence_id))
        entry = None if person(occurrence.item, address) else participant(address)
        return self.change(item, occurrence, {f"participants/{address[:3]}": entry})

    def add_one(self, item):
        start = item.start + timedelta(days=self.chance.randint(1, 3))
        self.rescheduled.add(start)
        return overridden(item, start.isoformat(), {})

    # The attendees

    def answer(self):
        user, chance = self.chance.choice(ATTENDEES), self.chance
        item = self.items[user]
        if not (found := occurrences(item)):
            return
        status, one = chance.choice(["accepted", "declined", "tentative"]), chance.choice(found)
        has_series = isinstance(item, jsc.Event) and item.recurrence_id is None
        key = (
            None
            if has_series and item.status != "cancelled" and chance.random() < 0.5
            else one.recurrence_id
        )
        if key and has_series and chance.random() < 0.2 and one.recurrence_id:
            status = "declined"
            self.deleted[user].add(key)
            self.answers[user][key] = status, -1  # If it is declined already, nothing is sent.
            result = support.plan(item, jsc.cancel_occurrence(item, one), user, now=NOW)
        else:
            result = support.reply(item, status, user, key, now=NOW)
        self.log.append(("answer", user, key, status))
        for message in result.messages:
            self.answers[user][key] = status, self.about(message)[key]
        self.take(user, result)

    # The mail

    def deliver(self, *, may_repeat=True):
        if not self.mail:
            return
        message = self.mail.pop(self.chance.randrange(len(self.mail)))
        user = message.recipient.removeprefix("mailto:")
        result = support.deliver(message, self.items[user])
        self.log.append(("deliver", user, message.method, self.about(message), result.reason))
        self.seen["applied" if result.applied else "refused"] += 1
        is_early = self.items[user] is None and not result.applied
        if is_early or (may_repeat and self.chance.random() < 0.25):
            self.mail.append(message)
        self.take(user, result)

    def run(self, steps):
        for _ in range(steps):
            self.chance.choice([self.edit, self.answer, self.answer, *[self.deliver] * 4])()
        while self.mail:
            self.deliver(may_repeat=False)

    # What must hold in the end

    def check_occurrences(self, address):
        def seen(found):
            wanted = [o for o in found if o.recurrence_id not in self.deleted[address]]
            return [(o.start, o.end, o.title) for o in wanted]

        expected = [o for o in occurrences(self.items[ADA]) if person(o.item, address)]
        assert seen(occurrences(self.items[address])) == seen(expected), (address, self.log)
        self.seen["occurrences"] += len(expected)

    def check_answers(self, address):
        given = self.answers[address]
        for occurrence in occurrences(self.items[ADA]):
            key, entry = occurrence.recurrence_id, person(occurrence.item, address)
            if entry and key in given:
                (status, sequence), last = (
                    given[key],
                    max(self.sequences[key], self.sequences[None]),
                )
            elif entry and None in given and self.rescheduled.isdisjoint([key, (address, key)]):
                (status, sequence), last = given[None], self.sequences[None]
            else:
                continue
            if sequence >= last:
                assert entry.participation_status == status, (address, key, self.log)
                self.seen["answers"] += 1


def converse(seed, steps=40):
    conversation = Conversation(seed)
    conversation.run(steps)
    for address in ATTENDEES:
        conversation.check_occurrences(address)
        conversation.check_answers(address)
    return conversation.seen


@pytest.mark.parametrize("seeds", [range(n, n + 6) for n in (0, 6)], ids=str)
def test_all_agree_once_all_mail_is_delivered(seeds):
    seen = sum(map(converse, seeds), Counter())
    assert min(seen[name] for name in ("applied", "refused", "occurrences", "answers")) > 5
