"""What the library does to the process that it runs in."""

import gc
import pickle
import warnings
from datetime import date

import pytest

import jscalendar as jsc
from tests.builders import event_object, rule_object, vcalendar, vevent

FEED = vcalendar(*(vevent("PRIORITY:12", uid=number) for number in range(200)))


def caught(work):
    with warnings.catch_warnings(record=True, action="always") as found:
        work()
    assert {each.filename for each in found} == {__file__}
    return [str(each.message) for each in found]


def test_repeated_warnings_are_summarised_and_name_the_file(tmp_path):
    path = tmp_path / "feed.ics"
    path.write_bytes(FEED.encode())
    with path.open("rb") as file:
        messages = caught(lambda: jsc.load(path))
        assert caught(lambda: jsc.load(file)) == messages
    assert [message.startswith(f"{path}: line ") for message in messages] == [True] * 4
    assert "and 196 more" in messages[-1]


def test_on_problem_gets_every_problem():
    problems = []
    jsc.loads(FEED, on_problem=problems.append)
    assert len(problems) == 200


def test_problems_of_many_kinds_give_few_warnings():
    lines = [f"X-{first}{second};VALUE=DATE:no" for first in "ABCDEF" for second in "ABCDEF"]
    assert len(caught(lambda: jsc.convert(vcalendar(vevent(*lines)), "jcal"))) == 11


def test_a_warning_of_writing_names_the_file(tmp_path):
    (message,) = caught(
        lambda: jsc.dump(event_object(title="\0"), tmp_path / "a.ics", carriers=False)
    )[:1]
    assert message.startswith(str(tmp_path / "a.ics"))


def test_a_lazy_query_warns_a_few_times_and_at_its_caller():
    broken = [event_object("2027-01-04T09:00", rule_object(rscale="martian")) for _ in range(50)]
    window = date(2027, 1, 1), date(2028, 1, 1)
    messages = caught(lambda: list(jsc.Timeline(jsc.Group(entries=broken)).between(*window)))
    assert (len(messages), "perhaps more" in messages[-1]) == (4, True)


def test_warnings_are_shown_once_and_do_not_pile_up():
    with warnings.catch_warnings(record=True, action="default") as found:
        for number in [0, *range(600)]:
            jsc.loads(vcalendar(vevent(f"PRIORITY:{number + 10}")))
    assert len(found) == 600
    assert len(globals().get("__warningregistry__", ())) < 10
    assert len(jsc._errors._already_warned) < 300


def test_a_warning_pickles_with_its_file():
    warning = jsc.ProblemWarning(jsc.Problem("", "odd", line=3), "a.ics")
    assert str(pickle.loads(pickle.dumps(warning))) == "a.ics: line 3: odd"


def test_the_collector_is_left_alone(monkeypatch):
    for name in ("disable", "enable", "freeze", "set_threshold"):
        monkeypatch.setattr(gc, name, pytest.fail)
    calendar = jsc.loads(vcalendar(vevent()))
    assert jsc.validate(jsc.convert(jsc.dumps(jsc.merge([calendar]), "ical"), "jscalendar")) == []
