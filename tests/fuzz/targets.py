"""What the fuzzer feeds. Only `jsc.Error` may come out of the library."""

import contextlib
import itertools
import re
from datetime import datetime
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

import jscalendar as jsc

# Small, so that a run is spent on many inputs and not on a few slow ones.
OPTIONS = {"on_problem": lambda problem: None, "limits": jsc.Limits(max_steps=3000)}
SAMPLES = [Path(__file__).parents[2] / "examples/team.ics"]
SAMPLES += sorted(Path(__file__).with_name("seeds").iterdir())


def use(calendar):
    """Expand and export what was read. What we write, we must be able to read again."""
    with contextlib.suppress(jsc.Error):
        timeline = jsc.Timeline(calendar, "Europe/Berlin", **OPTIONS)
        for occurrence in itertools.islice(timeline, 4):
            assert occurrence.start.timestamp() <= occurrence.end.timestamp()
            jsc.to_dict(occurrence.item)
        window = datetime(2027, 3, 27), datetime(2027, 3, 27, 0, 5)
        for query in (timeline.between, timeline.alerts, timeline.busy):
            list(itertools.islice(query(*window), 4))
    with contextlib.suppress(jsc.Error):
        jsc.redact(jsc.localize(calendar, "de-AT"))
    for format in ("jscalendar", "jscalendar2", "ical"):
        try:
            text = jsc.dumps(calendar, format, **OPTIONS)
        except jsc.Error:
            continue
        with contextlib.suppress(jsc.LimitError):
            jsc.loads(text.encode(), **OPTIONS)


def read_icalendar(data):
    """Text or jCal. Whatever loads must be valid JSCalendar, and convert to the other syntax."""
    try:
        jcal = jsc.convert(data, "jcal", **OPTIONS)
    except jsc.Error:
        return
    with contextlib.suppress(jsc.LimitError):
        jsc.convert(jsc.convert(jcal, "ical", **OPTIONS).encode(), "jcal", **OPTIONS)
        calendar = jsc.loads(jcal, **OPTIONS)
        errors = [problem for problem in jsc.validate(calendar) if problem.severity == "error"]
        assert errors == [], errors
        use(calendar)


def read_json(data):
    with contextlib.suppress(jsc.LimitError):
        jsc.validate(data)
    try:
        calendar = jsc.loads(data, **OPTIONS)
    except jsc.Error:
        return
    use(calendar)


def seeds(target):
    """The samples in the syntax of a target: whole, and each entry alone."""
    if target in ("vcalendar", "mail"):
        yield from _old_calendars() if target == "vcalendar" else _mails()
        return
    for path in SAMPLES:
        if path.suffix == ".json" and target == "json":
            yield path.read_bytes()
        group = jsc.loads(path.read_bytes(), **OPTIONS)
        for item in [group, *getattr(group, "entries", [])]:
            for format in {"json": ["jscalendar", "jscalendar2"]}.get(target, [target]):
                with contextlib.suppress(jsc.Error):
                    yield jsc.dumps(item, format, **OPTIONS).encode()
        if path.suffix == ".ics" and target != "json":
            yield jsc.convert(path.read_bytes(), target, **OPTIONS).encode()


def _old_calendars():
    """The vCalendar sample: whole, and with each entry alone."""
    text = Path(__file__).with_name("seeds").joinpath("phone.vcs").read_bytes()
    head, *entries = re.split(rb"(?=BEGIN:V[ET])", re.sub(rb"\r?\n", b"\r\n", text))
    yield head + b"".join(entries)
    yield from (head + entry + b"END:VCALENDAR\r\n" for entry in entries[:-1])


def _mails():
    """An invitation in each transfer encoding: inline, attached, and forwarded."""
    text = jsc.dumps(jsc.load(SAMPLES[0]).entries[-1], "ical", **OPTIONS)
    for transfer, charset in [("8bit", "utf-8"), ("quoted-printable", "gbk"), ("base64", "utf-16")]:
        mail, outer = EmailMessage(SMTP), EmailMessage(SMTP)
        mail["From"] = outer["From"] = "Zoë <zoe@example.com>"
        mail.set_content("See the invitation.")
        mail.add_alternative(text, subtype="calendar", cte=transfer, charset=charset)
        yield mail.as_bytes()
        mail.add_attachment(jsc.convert(text, "jcal").encode(), "application", "ics", filename="é")
        outer.add_attachment(mail)
        yield outer.as_bytes()
