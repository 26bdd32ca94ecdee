"""One of each kind of message that we write."""

from tests.builders import location, participant, rule, typed
from tests.scheduling.support import (
    BOB,
    DAN,
    FIRST,
    SECOND,
    THIRD,
    chore,
    invited,
    overridden,
    patched,
    plan,
    reply,
    single,
    weekly,
)

LINK = "https://meet.example.com/abc"
ONLINE = {"virtualLocations": {"1": typed("VirtualLocation", uri=LINK)}}


def items():
    elsewhere = {"timeZone": "Asia/Tokyo", "participants/dan": participant(DAN)}
    all_day = weekly(
        start="2026-03-02T00:00:00", timeZone=None, showWithoutTime=True, duration="P1D"
    )
    timed = {"start": SECOND, "timeZone": "Europe/Berlin", "showWithoutTime": False}
    yield "untitled", single(title="", duration="PT0S", status="tentative")
    yield "online", single(locations={"1": location()}, description="Größe", **ONLINE)
    yield (
        "series",
        overridden(overridden(weekly(), SECOND, elsewhere), THIRD, {"status": "cancelled"}),
    )
    yield (
        "all-day",
        overridden(all_day, "2026-03-09T00:00:00", timed | {"participants/dan": participant(DAN)}),
    )
    yield "task", chore(timeZone="Europe/Berlin", progress="failed")
    yield "task without times", chore(due=None)
    yield "recurring task", chore(start=FIRST, due=SECOND, recurrenceRules=[rule("weekly")])


def messages():
    for name, item in items():
        stored, theirs = invited(item)
        results = {
            "invitation": plan(None, item),
            "removal": plan(stored, patched(stored, {"participants/bob": None})),
            "deletion": plan(stored, None),
            "answer": reply(theirs, "accepted", comment="Gladly"),
            "delegation": reply(theirs, "delegated", delegate="eve@example.com"),
            "refusal": plan(theirs, None, BOB),
        }
        for kind, result in results.items():
            for message in result.messages:
                yield f"{name}, {kind} to {message.recipient[7:10]}", message
