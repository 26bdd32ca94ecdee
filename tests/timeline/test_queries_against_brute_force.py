"""`before`, `busy`, `free`, `conflicts`, `overdue` and `records`, in weeks when the clocks change.

The expected values come from each occurrence's whole `item`, and from sets of quarter hours.
"""

import random
from collections import Counter
from datetime import UTC, datetime, time, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

import pytest

import jscalendar as jsc
from tests.builders import at, rule_object

QUARTER = timedelta(minutes=15)
WEEKS = [
    ("Europe/Berlin", "2027-03-25"),
    ("Europe/Berlin", "2027-10-28"),
    ("Australia/Lord_Howe", "2027-09-30"),
    ("America/Santiago", "2027-09-02"),
    ("Asia/Kathmandu", "2027-01-01"),
]
USERS = ["ada@example.com", "bob@example.com"]
# Each with the weekdays, and the quarter hours of the day at which it begins and ends.
HOURS = {
    None: (range(7), 0, 96),
    "mo-fr 09:00-17:00": (range(5), 36, 68),
    "sa,su 01:00-05:00": ((5, 6), 4, 20),
    "fr-su 22:00-06:00": ((4, 5, 6), 88, 120),
}


def random_item(chance, first, zone):
    start = first + QUARTER * chance.randrange(-96, 6 * 96)
    fields = {
        "time_zone": chance.choice([zone, zone, None, "America/New_York"]),
        "free_busy_status": chance.choice(["busy"] * 5 + ["free"]),
        "keywords": {"a"},
        "locations": {"1": jsc.Location(name="Hall")},
        "participants": {
            name: jsc.email_participant(f"{name.title()}@example.com")
            for name in ("ada", "bob", "cy")
            if chance.random() < 0.5
        },
    }
    patches = [{"excluded": True}, {"freeBusyStatus": "free"}, {"participants": None}]
    patches += [{"keywords/a": None, "keywords/b": True}, {"locations/1/name": "Roof"}]
    for name, participant in fields["participants"].items():
        participant.participation_status = chance.choice(["declined", "accepted"])
        answer = chance.choice(["declined", "accepted"])
        patches += [{f"participants/{name}/participationStatus": answer}]
        patches += [{f"participants/{name}": None}]
    if chance.random() < 0.3:
        if dated := chance.random() < 0.4:
            start = datetime.combine(start, time())
        length = timedelta(chance.randrange(2)) if dated else QUARTER * chance.randrange(9)
        times = chance.choice([{"start": start, "due": start + length}, {"due": start}])
        progress = chance.choice([None, None, "in-process", "completed", "failed", "cancelled"])
        item = jsc.Task(**times, show_without_time=dated, progress=progress, **fields)
        patches += [{"progress": "completed"}, {"progress": None}]
        patches += [{f"participants/{name}/progress": "completed"} for name in item.participants]
    else:
        length = chance.choice(["PT0S", "PT15M", "PT1H", "PT1H", "PT3H", "P1D"])
        item = jsc.Event(start=start, duration=length, **fields)
        patches += [{"status": "cancelled"}, {"duration": "PT5H"}]
    if chance.random() < 0.6:
        step = 24 if item.show_without_time else chance.choice([1, 7, 24])
        item.recurrence_rules = [rule_object("hourly", interval=step, count=8)]
        for number in chance.sample(range(8), 3):
            item.recurrence_overrides[start + timedelta(hours=step * number)] = chance.choice(
                patches
            )
    return item


def quarters(start, end):
    return set(range(int(start.timestamp()) // 900, int(end.timestamp()) // 900))


def runs(numbers):
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    return [{number for _, number in group} for _, group in groups]


def is_open_task(item):
    finished = ("completed", "failed", "cancelled")
    return isinstance(item, jsc.Task) and jsc.progress_of(item) not in finished


def taken(occurrence, tasks):
    item = occurrence.item
    answers = [
        p.participation_status for p in item.participants.values() if p.email.lower() in USERS
    ]
    if occurrence.cancelled or item.free_busy_status == "free" or set(answers) == {"declined"}:
        return set()
    counts = isinstance(item, jsc.Event) or (tasks and is_open_task(item))
    return quarters(occurrence.start, occurrence.end) if counts else set()


def past_at(occurrence):
    end = occurrence.end
    if isinstance(occurrence.item, jsc.Task) and occurrence.all_day:
        end = datetime.combine(end.date() + timedelta(1), time(), end.tzinfo)
    return end.astimezone(UTC)


def within(hours, quarter, zone):
    days, begin, end = HOURS[hours]
    local = datetime.fromtimestamp(quarter * 900, zone)
    now = local.hour * 4 + local.minute // 15
    return any((local.weekday() - n) % 7 in days and begin <= now + 96 * n < end for n in (0, 1))


@pytest.mark.parametrize(("name", "first"), WEEKS)
def test_each_query_gives_what_brute_force_finds(name, first):
    chance, zone, seen = random.Random(first), ZoneInfo(name), Counter()
    for _ in range(25):
        items, candidate = ([random_item(chance, at(first), name) for _ in range(8)] for _ in "ab")
        timeline = jsc.Timeline(items, name, user=USERS, strict=True)
        everything = list(timeline)
        low = at(first).replace(tzinfo=zone).astimezone(UTC) + QUARTER * chance.randrange(3 * 96)
        high = low + QUARTER * chance.randrange(96, 5 * 96)
        window = quarters(low, high)
        started = [each for each in everything if each.start < high]
        assert list(timeline.before(high)) == started[::-1]

        found = [each for each in started if past_at(each) > low or each.start >= low]
        assert list(timeline.between(low, high)) == found
        for record, each in zip(timeline.records(low, high), found, strict=True):
            item = each.item
            assert (
                record["duration"] == each.duration == QUARTER * len(quarters(each.start, each.end))
            )
            assert record["location"] == each.location == item.locations["1"].name
            assert record["keywords"] == ", ".join(item.keywords)
            progress = jsc.progress_of(item) if isinstance(item, jsc.Task) else None
            assert record["progress"] == each.progress == progress

        for tasks in (True, False):
            busy = window & set().union(*(taken(each, tasks) for each in everything))
            assert [quarters(*each) for each in timeline.busy(low, high, tasks=tasks)] == runs(busy)
        for hours in HOURS:
            size = chance.choice([0, 2, 12])
            left = runs(each for each in window - busy if within(hours, each, zone))
            free = [quarters(*each) for each in timeline.free(low, high, QUARTER * size, hours)]
            assert free == [run for run in left if len(run) >= size]
            seen["free"] += len(free)

        pairs = [
            (own, other)
            for own in jsc.Timeline(candidate, name)
            for other in everything
            if taken(own, True) & taken(other, False) & window
        ]
        assert list(timeline.conflicts(candidate, low, high)) == pairs

        late = [
            each
            for each in everything
            if is_open_task(each.item) and past_at(each) < high + timedelta(seconds=each.all_day)
        ]
        assert list(timeline.overdue(high)) == late
        seen.update(busy=len(runs(busy)), conflicts=len(pairs), overdue=len(late))
    assert min(seen.values()) >= 10, seen
