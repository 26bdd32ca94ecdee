"""A small application, as a user with a type checker would write it."""

import sys
from datetime import UTC, date, datetime, timedelta
from typing import assert_type
from zoneinfo import ZoneInfo

import attrs
import cattrs

import jscalendar as jsc

event = jsc.Event(
    title="Stand-up",
    start=datetime(2027, 1, 4, 9, 30),
    time_zone="Europe/Berlin",
    duration=timedelta(minutes=15),
    keywords={"team"},
    recurrence_rules=[jsc.RecurrenceRule(frequency="weekly", by_day=[jsc.NDay(day="mo")])],
    participants={"ada": jsc.email_participant("ada@example.com")},
    alerts={"1": jsc.alert_before(minutes=10)},
    localizations={"de": {"title": "Morgenrunde"}},
)
event.status = jsc.EventStatus.TENTATIVE
assert_type(event.duration, jsc.Duration)
assert_type(event.start + event.duration, datetime)
assert_type(jsc.end_of(event), datetime)
assert_type(jsc.apply_patch(event, {"title": "Retro"}), jsc.Event)
assert_type(jsc.localize(event, "de"), jsc.Event)
assert_type(jsc.redact(event), jsc.Event | None)
assert_type(jsc.cancel_occurrence(event, datetime(2027, 1, 11, 9, 30)), jsc.Event)
assert_type(jsc.loads(jsc.dumps(event), jsc.Event), jsc.Event)
assert_type(jsc.from_dict(jsc.to_dict(event), jsc.Event), jsc.Event)

event.time_zone = ZoneInfo("Europe/Berlin")
event.keywords = ["team", "daily"]
event.duration = timedelta(minutes=15)
event.duration += timedelta(minutes=5)
assert_type(event.duration + jsc.Duration("P1D"), jsc.Duration)
assert_type(timedelta(1) - event.duration, jsc.Duration)
assert timedelta(0) < event.duration <= jsc.Duration("PT1H")
event.keywords.add("short")

rule = jsc.RecurrenceRule(frequency="yearly", by_day=["mo", jsc.Weekday.TU], by_month=[3])
rule.by_day, rule.by_month = ["fr", jsc.NDay(day="su")], [4, 5]
assert_type(rule.by_day[0], jsc.NDay)
assert_type(rule.by_month[0], str)

task = jsc.Task(due=date(2027, 1, 8), time_zone=ZoneInfo("Asia/Tokyo"), keywords=["fees"])
assert_type(task.due, datetime | None)
assert_type(task.time_zone, str | None)
task.due, task.estimated_duration = date(2027, 1, 9), "PT1H"
task.participants["bob"] = jsc.Participant(roles=[jsc.Role.OWNER])
assert_type(attrs.evolve(task, title="Fees", keywords=["club"]), jsc.Task)
jsc.configure_converter(cattrs.Converter())
assert "$defs" in jsc.json_schema("jscalendar2")

noon = datetime(2027, 1, 5, 12, tzinfo=ZoneInfo("Asia/Tokyo"))
events = [event, jsc.all_day_event(date(2027, 1, 6)), jsc.timed_event(noon, noon + timedelta(1))]
own = jsc.Group(entries=events)

problems: list[jsc.Problem] = []
team = jsc.load(sys.argv[1], jsc.Group, on_problem=problems.append)
assert_type(jsc.localize(team, "de"), jsc.Group)
assert problems + jsc.validate(own) == []

for occurrence in jsc.Timeline([own, team]).between(date(2027, 1, 4), date(2027, 1, 5)):
    start: datetime = occurrence.start.astimezone(UTC)
    print(f"{start:%H:%M}", occurrence.item.title)
