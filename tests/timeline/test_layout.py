"""What a timeline works out only on demand is the same as if it had done so at once."""

import gc
import pickle
from datetime import date, datetime, timedelta

import jscalendar as jsc
from tests.builders import event_object as event
from tests.builders import rule_object as rule


def test_a_problem_names_its_entry_after_unknown_entries_and_inner_groups():
    def faulty():
        return event(time_zone="Mars/Olympus")

    inner = jsc.Group(entries=[event(), faulty()])
    entries = [faulty(), jsc.UnknownEntry(type="Note"), faulty(), inner, event(), faulty()]
    problems = []
    jsc.Timeline([event(), jsc.Group(entries=entries)], on_problem=problems.append)
    assert [problem.pointer for problem in problems] == [
        f"/1/entries/{place}/timeZone" for place in ("0", "2", "3/entries/1", "5")
    ]


def test_equal_starts_come_in_the_order_of_the_entries_and_then_of_the_recurrence_ids():
    moved = {f"2027-01-0{day}T09:00": {"start": "2027-01-04T09:00:00"} for day in (6, 5)}
    entries = [
        event(uid="a"),
        event("2027-01-04T09:00", rule(count=3), uid="b", overrides=moved),
        event(uid="c", recurrence_id=datetime(2027, 1, 1, 9)),
        event("2027-01-04T09:00", rule(count=1), uid="d"),
        event(uid="e"),
    ]
    timeline = jsc.Timeline(jsc.Group(entries=entries))
    found = [(each.uid, each.recurrence_id and each.recurrence_id.day) for each in timeline]
    assert found == [("a", None), ("b", 4), ("b", 5), ("b", 6), ("c", 1), ("d", 4), ("e", None)]
    assert list(timeline.before(date(2028, 1, 1))) == list(timeline)[::-1]


def test_what_is_under_way_is_found_whichever_windows_were_asked_for_before():
    days = [datetime(2027, 1, 1) + timedelta(number) for number in range(40)]
    timeline = jsc.Timeline([jsc.Event(start=day, duration="P3D") for day in days])
    for number in (2, 3, 10, 5, 39, 20):
        noon = days[number] + timedelta(hours=12)
        found = timeline.between(noon, noon + timedelta(hours=1))
        assert [each.source.start for each in found] == days[number - 2 : number + 1]


def test_the_pickle_of_an_occurrence_has_no_other_entry_of_its_calendar():
    timeline = jsc.Timeline(jsc.Group(entries=[event(title="Mine"), event(title="Theirs")]))
    mine, _ = [each for each in timeline if each.item]
    stored = pickle.dumps(mine)
    assert b"Theirs" not in stored
    assert pickle.loads(stored).item == mine.item


def test_a_pickled_occurrence_that_stands_alone_is_as_private_as_its_series():
    series = event("2027-01-04T09:00", rule(count=1), uid="a", privacy="secret")
    alone = event(uid="a", recurrence_id=series.start)
    (occurrence,) = jsc.Timeline(jsc.Group(entries=[series, alone]))
    assert pickle.loads(pickle.dumps(occurrence)).item.privacy == "secret"


def test_events_that_were_read_without_rules_do_not_share_a_list_of_them():
    first, second = jsc.loads(jsc.dumps(jsc.Group(entries=[event(), event()]))).entries
    first.recurrence_rules.append(rule(count=2))
    assert second.recurrence_rules == []
    assert len(list(jsc.Timeline([first, second]))) == 3


def test_a_timeline_keeps_no_object_for_each_single_event():
    """The cycle collector would scan them, which makes a large calendar slow."""

    def tracked_for(count):
        calendar = jsc.Group(entries=[event() for _ in range(count)])
        gc.collect()
        before = len(gc.get_objects())
        timeline = jsc.Timeline(calendar)
        assert sum(1 for _ in timeline) == count
        gc.collect()
        return len(gc.get_objects()) - before

    assert tracked_for(1000) < 200
