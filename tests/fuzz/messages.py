"""What the fuzzer feeds to `read_message` and `receive`."""

import contextlib
import re

import jscalendar as jsc
from jscalendar import scheduling
from tests.builders import errors, utc
from tests.fuzz.targets import OPTIONS
from tests.scheduling import samples, support
from tests.scheduling.support import ADA, BOB, DAN

NOW = utc("2026-02-01")
_ITEMS = dict(samples.items())
STORED = [(BOB, None)]
for _name in "series", "all-day", "recurring task":
    _own, _theirs = support.invited(_ITEMS[_name])
    STORED += [(ADA, _own), (BOB, _theirs)]
STORED.append((DAN, support.invited(_ITEMS["series"], DAN)[1]))


def read(data):
    """Only `jsc.Error` may come out, and what was read can be written."""
    try:
        message = scheduling.read_message(data, **OPTIONS)
    except jsc.Error:
        return None
    message.to_ical().encode()
    with contextlib.suppress(jsc.Error):
        message.to_email().as_bytes()
    return message


def receive(data):
    """A refusal changes nothing. Anything else gives an item that can be stored and answered."""
    if (message := read(data)) is None:
        return
    options = {"now": NOW, "limits": OPTIONS["limits"]}
    for user, stored in STORED:
        try:
            result = scheduling.receive(message, stored, user=user, **options)
        except jsc.Error:
            continue
        if not result.applied:
            assert result.reason and result.item == stored and not result.messages
            continue
        # Loading passes invalid JSCalendar on, but never makes any of iCalendar.
        assert b"{" in data or errors(result.item) == [], errors(result.item)
        again = scheduling.receive(message, result.item, user=user, **options)
        assert support.starts(again.item) == support.starts(result.item)
        with contextlib.suppress(jsc.LimitError):
            jsc.loads(jsc.dumps(result.item, "ical", **OPTIONS), **OPTIONS)
            for answer in scheduling.plan(result.item, None, user=user, **options).messages:
                scheduling.read_message(answer.to_ical(), **OPTIONS)


TARGETS = {"message": read, "receive": receive}


def seeds(target):
    """Each kind of message that we write, and the same under the other methods."""
    for name, message in samples.messages():
        if name.endswith("cat") or name.startswith(("untitled", "task")):
            continue
        # Later than all that is stored.
        text = re.sub(r"DTSTAMP:[0-9]{4}", "DTSTAMP:2999", message.to_ical())
        yield text.encode()
        if target == "message":
            yield message.to_email().as_bytes()
        if "RECURRENCE-ID" in text:
            yield text.replace("RECURRENCE-ID", "RECURRENCE-ID;RANGE=THISANDFUTURE").encode()
        if name.startswith("series"):
            for method in "ADD", "COUNTER", "REFRESH", "DECLINECOUNTER", "CANCEL":
                yield re.sub("METHOD:[A-Z]+", f"METHOD:{method}", text).encode()
            with contextlib.suppress(jsc.Error):
                yield jsc.dumps(jsc.loads(text, **OPTIONS), **OPTIONS).encode()
