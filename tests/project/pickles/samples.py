"""One of each public thing that can be pickled, built with the interface of release 0.1.

To record what a release writes, run this with that release: `python samples.py FOLDER`.
"""

import pickle
import sys
from datetime import UTC, date, datetime
from pathlib import Path

import jscalendar as jsc

WINDOW = date(2027, 3, 1), date(2027, 4, 15)


def _typed(kind, **members):
    return {"@type": kind, **members}


def _change(start, before, after, month):
    last_sunday = [_typed("NDay", day="su", nthOfPeriod=-1)]
    rule = _typed("RecurrenceRule", frequency="yearly", byMonth=[month], byDay=last_sunday)
    return _typed(
        "TimeZoneRule", start=start, offsetFrom=before, offsetTo=after, recurrenceRules=[rule]
    )


def _item(kind, uid, **members):
    return _typed(kind, uid=uid, updated="2027-01-01T00:00:00Z", title=uid.title(), **members)


def calendar():
    """A group with an object of every class."""
    zone = _typed(
        "TimeZone",
        tzId="Island",
        standard=[_change("2000-10-29T03:00:00", "+0230", "+0130", "10")],
        daylight=[_change("2000-03-26T02:00:00", "+0130", "+0230", "3")],
    )
    choir = _item(
        "Event",
        "choir",
        start="2027-03-01T19:00:00",
        timeZone="/Island",
        duration="PT90M",
        priority=0,
        keywords={"music": True},
        recurrenceRules=[_typed("RecurrenceRule", frequency="weekly")],
        recurrenceOverrides={
            "2027-03-08T19:00:00": {"excluded": True},
            "2027-03-15T19:00:00": {"title": "Concert", "start": "2027-03-16T20:00:00"},
        },
        alerts={
            "before": _typed("Alert", trigger=_typed("OffsetTrigger", offset="-PT15M")),
            "once": _typed("Alert", trigger=_typed("AbsoluteTrigger", when="2027-03-02T08:00:00Z")),
            "near": _typed("Alert", trigger=_typed("example.com:Near")),
        },
        locations={"hall": _typed("Location", name="Hall")},
        virtualLocations={"call": _typed("VirtualLocation", uri="https://example.com/call")},
        links={"notes": _typed("Link", href="https://example.com/notes")},
        participants={"ada": _typed("Participant", name="Ada", roles={"owner": True})},
        relatedTo={"fees": _typed("Relation", relation={"child": True})},
        **{"example.com:voices": [1, 2]},
    )
    yearly = [_typed("RecurrenceRule", frequency="yearly")]
    entries = [
        choir,
        _item(
            "Event", "birthday", start="2020-03-20T00:00:00", duration="P1D", recurrenceRules=yearly
        ),
        _item("Task", "fees", due="2027-03-31T12:00:00", timeZone="America/New_York"),
        _typed("example.com:Note", text="Bring water"),
    ]
    return jsc.from_dict(_item("Group", "club", timeZones={"/Island": zone}, entries=entries))


def samples():
    """The things to pickle, by the name of their file."""
    group = calendar()
    problem = jsc.Problem("/start", "too early", "error")
    used = jsc.Timeline(group, "Europe/Berlin", limits=jsc.Limits(max_steps=50_000))
    occurrences, firings = list(used.between(*WINDOW)), list(used.alerts(*WINDOW))
    assert occurrences[0].item
    several = [group.entries[1], group, jsc.Task(uid="t", updated=datetime(2027, 1, 1, tzinfo=UTC))]
    return {
        "objects": [group, jsc.Object(extra={"a": 1}), jsc.Weekday.MO, jsc.Event],
        "values": [jsc.Duration("-P1DT90M"), problem, jsc.Limits(max_depth=9), *used.busy(*WINDOW)],
        "functions": [getattr(jsc, name) for name in _FUNCTIONS],
        "errors": [
            jsc.Error("no", "/a", 3),
            jsc.PatchError("no", "/b"),
            jsc.LimitError("no"),
            jsc.ProblemWarning(problem),
        ],
        "times": [occurrence.start for occurrence in occurrences],
        "occurrences": occurrences,
        "firings": firings,
        "timelines": [used, jsc.Timeline(several, strict=True), jsc.Timeline(group.entries[1])],
    }


_FUNCTIONS = """
    acknowledge add_occurrence alert_before all_day_event apply_patch cancel_occurrence
    change_occurrence convert diff dump dumps email_participant end_of from_dict load loads
    localize media_type progress_of redact snooze split_series timed_event to_dict validate
""".split()  # noqa: SIM905

if __name__ == "__main__":
    for name, things in samples().items():
        Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(things))
