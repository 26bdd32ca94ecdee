from datetime import date

import pytest

import jscalendar as jsc
from tests.builders import at, errors, event_object, utc
from tests.builders import rule_object as rule

DONE = utc("2027-01-04T08:00")


def weekly(**fields):
    rules, alerts = [rule("weekly", count=3)], {"a": jsc.alert_before(minutes=5)}
    return jsc.Task(due=at("2027-01-04T18:00"), recurrence_rules=rules, alerts=alerts, **fields)


def progress(task):
    return [jsc.progress_of(occurrence.item) for occurrence in jsc.Timeline(task)]


def alerted(task):
    return [firing.when.day for firing in jsc.Timeline(task).alerts(date.min, date.max)]


def test_completing_one_occurrence_leaves_the_rest_open_and_silences_its_alerts():
    task = weekly()
    done = jsc.complete(task, next(iter(jsc.Timeline(task))), at=DONE)
    assert progress(done) == ["completed", "needs-action", "needs-action"]
    assert (alerted(task), alerted(done), errors(done)) == ([4, 11, 18], [11, 18], [])
    assert next(iter(jsc.Timeline(done))).item.progress_updated == DONE


def test_completing_an_occurrence_silences_its_snooze():
    task = weekly()
    firing = next(jsc.Timeline(task).alerts(date.min, date.max))
    task = jsc.snooze(task, firing, utc("2027-01-05T09:00"), at=firing.when)
    assert alerted(task) == [5, 11, 18]
    assert alerted(jsc.complete(task, at("2027-01-04T18:00"))) == [11, 18]
    assert alerted(jsc.complete(task, at("2027-01-11T18:00"))) == [5, 18]


def test_completing_the_whole_task_closes_what_was_open():
    overrides = {
        at("2027-01-04T18:00"): {"progress": "failed"},
        at("2027-01-11T18:00"): {"progress": "in-process", "percentComplete": 20},
    }
    done = jsc.complete(weekly(recurrence_overrides=overrides), at=DONE)
    assert progress(done) == ["failed", "completed", "completed"]
    assert (done.percent_complete, done.progress_updated, done.sequence) == (100, DONE, 1)


def test_the_only_occurrence_of_a_task_is_the_task():
    task = jsc.Task(due=at("2027-01-04T18:00"), privacy="private")
    for occurrence in (*jsc.Timeline(task), task.due):
        done = jsc.complete(task, occurrence)
        assert (done.progress, done.recurrence_overrides, done.privacy) == (
            "completed",
            {},
            "private",
        )


def test_icalendar_gets_the_status_and_the_time():
    lines = jsc.dumps(jsc.complete(jsc.Task(), at=DONE), "ical").split()
    assert {"STATUS:COMPLETED", "COMPLETED:20270104T080000Z"} <= set(lines)


def test_what_cannot_be_completed_is_refused():
    with pytest.raises(TypeError, match="not Event"):
        jsc.complete(event_object())
    with pytest.raises(jsc.Error, match="no occurrence"):
        jsc.complete(weekly(), at("2027-01-05T18:00"))
    with pytest.raises(jsc.Error, match="belongs to"):
        jsc.complete(jsc.Task(), next(iter(jsc.Timeline(weekly()))))


def test_a_date_names_the_occurrence_of_that_day():
    assert progress(jsc.complete(weekly(), date(2027, 1, 11)))[:2] == ["needs-action", "completed"]


def test_a_date_names_an_occurrence_at_any_time_of_that_day():
    task = jsc.add_occurrence(weekly(), at("2027-01-06T07:00"))
    assert progress(jsc.complete(task, date(2027, 1, 6)))[:2] == ["needs-action", "completed"]
    assert jsc.complete(jsc.Task(due=at("2027-01-06T07:00")), date(2027, 1, 6)).progress


def test_a_date_with_no_occurrence_or_with_several_is_refused():
    task = jsc.add_occurrence(weekly(), at("2027-01-04T07:00"))
    with pytest.raises(jsc.Error, match="several occurrences on 2027-01-04"):
        jsc.complete(task, date(2027, 1, 4))
    with pytest.raises(jsc.Error, match="no occurrence on 2027-01-11"):
        jsc.complete(jsc.cancel_occurrence(task, at("2027-01-11T18:00")), date(2027, 1, 11))


@pytest.mark.parametrize("start", [None, date(2027, 1, 1), at("2027-01-01T09:00")])
def test_a_due_date_in_a_patch_means_what_it_does_in_a_constructor(start):
    day = date(2027, 1, 4)
    task = jsc.apply_patch(jsc.Task(start=start), {"due": day})
    assert task == jsc.Task(start=start, due=day, uid=task.uid, updated=task.updated)
    assert list(jsc.Timeline(task).overdue(at("2027-01-04T20:00"))) == []


def test_an_occurrence_that_is_put_off_to_a_date_has_all_that_day():
    task = jsc.change_occurrence(weekly(), at("2027-01-04T18:00"), {"due": date(2027, 1, 6)})
    timeline = jsc.Timeline(task)
    assert [len(list(timeline.overdue(at(f"2027-01-0{n}T20:00")))) for n in (6, 7)] == [0, 1]
