import io
import json

import pytest

import jscalendar as jsc

EVENT = {
    "@type": "Event",
    "uid": "a",
    "updated": "2027-01-01T08:00:00Z",
    "start": "2027-01-04T09:30:00",
    "title": "Café",
}
TEXT = json.dumps(EVENT, ensure_ascii=False)
VEVENT = "BEGIN:VEVENT\nUID:a\nDTSTAMP:20270101T080000Z\nDTSTART:20270104T093000\nEND:VEVENT\n"


def ics(body):
    return f"BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:x\n{body}END:VCALENDAR\n".replace("\n", "\r\n")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_json_loads_from_any_unicode_encoding(encoding):
    assert jsc.to_dict(jsc.loads(f"\r\n {TEXT}".encode(encoding))) == EVENT


def test_json_in_windows_1252_loads_and_says_so():
    with pytest.warns(jsc.ProblemWarning, match="Windows-1252"):
        assert jsc.loads(TEXT.encode("cp1252")).title == "Café"


def test_a_path_and_an_open_file_load_alike(tmp_path):
    path = tmp_path / "misnamed.ics"
    path.write_text(TEXT, encoding="utf-8")
    sources = [path, str(path), io.BytesIO(TEXT.encode()), io.StringIO(f"\ufeff{TEXT}")]
    assert [jsc.to_dict(jsc.load(source)) for source in sources] == [EVENT] * 4


def test_an_endless_file_stops_at_the_limit():
    class Endless(io.RawIOBase):
        def read(self, size):
            return b" " * size

    with pytest.raises(jsc.LimitError):
        jsc.load(Endless(), limits=jsc.Limits(max_size=1000))


def test_icalendar_and_jcal_give_the_same_group():
    jcal = jsc.convert(ics(VEVENT), to="jcal")
    assert isinstance(jsc.loads(jcal), jsc.Group)
    assert jsc.loads(jcal) == jsc.loads(ics(VEVENT)) == jsc.from_dict(json.loads(jcal))


def test_text_above_begin_may_look_like_json():
    with pytest.warns(jsc.ProblemWarning):
        assert len(jsc.loads("[external sender]\r\n" + ics(VEVENT)).entries) == 1


def test_an_array_of_events_is_the_same_group_each_time():
    text = json.dumps([EVENT, EVENT | {"uid": "b"}])
    with pytest.warns(jsc.ProblemWarning, match="array"):
        first, second = jsc.loads(text), jsc.loads(text)
    assert first == second
    assert [entry.uid for entry in first.entries] == ["a", "b"]


def test_a_fault_in_an_array_has_the_pointer_of_the_text():
    with pytest.raises(jsc.Error, match=r"^/1/title"):
        jsc.loads(json.dumps([EVENT, EVENT | {"title": 1}]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[]", "empty array"), ("{}", "@type"), ('{"items": []}', "@type"), ("[1]", "an object")],
)
def test_json_that_is_no_calendar_names_the_cause(text, cause):
    with pytest.raises(jsc.Error, match=cause):
        jsc.loads(text)


def test_a_repair_warns_or_calls_back_or_raises():
    text = json.dumps(EVENT | {"locations": {"1": {"name": "x"}}})
    with pytest.warns(jsc.ProblemWarning) as caught:
        jsc.loads(text)
    assert caught[0].filename == __file__
    problems = []
    jsc.loads(text, on_problem=problems.append)
    assert problems == [caught[0].message.problem]
    with pytest.raises(jsc.Error, match=r"^/locations/1"):
        jsc.loads(text, strict=True)


def test_a_typed_load_refuses_another_type():
    assert jsc.loads(TEXT, jsc.Event).uid == "a"
    with pytest.raises(jsc.Error, match='expected "Task", not "Event"'):
        jsc.loads(TEXT, jsc.Task)


def test_an_invitation_loads_as_its_one_event():
    assert jsc.loads(ics(VEVENT), jsc.Event).uid == "a"
    with pytest.raises(jsc.Error, match="has 2 entries"):
        jsc.loads(ics(VEVENT + VEVENT.replace("UID:a", "UID:b")), jsc.Event)


def test_an_event_taken_from_its_calendar_says_what_stays_behind():
    with pytest.warns(jsc.ProblemWarning, match="title"):
        jsc.loads(ics("NAME:Work\n" + VEVENT), jsc.Event)


def test_each_format_has_its_media_type():
    event = jsc.loads(TEXT)
    assert jsc.media_type(event) == "application/jscalendar+json;type=event"
    assert jsc.media_type(jsc.Group()) == "application/jscalendar+json;type=group"
    assert jsc.media_type(event, "jcal") == "application/calendar+json"
    assert jsc.media_type(event, "ical") == "text/calendar;charset=utf-8"


@pytest.mark.parametrize("format", ["jscalendar", "jscalendar2", "ical", "jcal"])
def test_content_loads_with_its_own_media_type(format):
    group = jsc.Group(entries=[jsc.loads(TEXT)])
    loaded = jsc.loads(jsc.dumps(group, format), content_type=jsc.media_type(group, format))
    assert loaded.entries[0].title == "Café"


@pytest.mark.parametrize(
    "header",
    [
        "application/jscalendar+json; type=task",
        'Application/JSCalendar+JSON; type="event"; type=event',
        "application/calendar+json",
    ],
)
def test_content_that_contradicts_its_media_type_is_an_error(header):
    with pytest.raises(jsc.Error, match="was sent as"):
        jsc.loads(TEXT, content_type=header)


def test_the_charset_of_a_mail_part_is_used():
    data = ics(VEVENT.replace("UID:a", "UID:a\nSUMMARY:Обед")).encode("koi8-r")
    assert jsc.loads(data, jsc.Event, content_type="text/calendar; charset=KOI8-R").title == "Обед"


@pytest.mark.parametrize("content", [TEXT.encode(), ics(VEVENT * 100)])
def test_content_given_as_a_path_points_to_loads(content):
    with pytest.raises(TypeError, match="use loads"):
        jsc.load(content)


@pytest.mark.parametrize(
    ("data", "content_type", "cause"),
    [
        (ics(VEVENT).encode(), "text/calendar; charset=klingon", "declared charset"),
        (TEXT.encode("utf-16") + b"x", None, "not valid UTF-16"),
        (json.dumps([EVENT | {"@type": "Group", "entries": []}]), None, "no groups"),
    ],
)
def test_content_that_cannot_be_read_names_the_cause(data, content_type, cause):
    with pytest.raises(jsc.Error, match=cause):
        jsc.loads(data, content_type=content_type)


def test_a_value_given_as_content_is_a_type_error():
    with pytest.raises(TypeError, match="not dict"):
        jsc.loads(EVENT)


def test_a_repair_in_an_array_has_the_pointer_of_the_text():
    problems = []
    jsc.loads(json.dumps([EVENT | {"locations": {"a": {}}}]), on_problem=problems.append)
    assert problems[0].pointer == "/0/locations/a"


@pytest.mark.parametrize("format", ["jscalendar", "ical"])
def test_the_class_to_read_may_be_a_subclass(format):
    class Chore(jsc.Task):
        pass

    class Room(jsc.Location):
        pass

    chore = jsc.loads(jsc.dumps(jsc.Task(title="Sweep"), format), Chore)
    assert (type(chore), chore.title) == (Chore, "Sweep")
    assert jsc.from_dict({"name": "Hall"}, Room) == Room(name="Hall")
    with pytest.raises(jsc.Error, match="Task"):
        jsc.loads(jsc.dumps(jsc.Group(entries=[]), format), Chore)


@pytest.mark.parametrize("wanted", [jsc.Document, jsc.Event | jsc.Task, jsc.Object])
def test_the_class_to_read_may_be_a_union_or_the_base(wanted):
    chore = jsc.Task(title="Sweep")
    assert jsc.loads(jsc.dumps(chore), wanted) == jsc.from_dict(jsc.to_dict(chore), wanted) == chore


def test_a_document_outside_the_union_is_an_error():
    with pytest.raises(jsc.Error, match="not Task"):
        jsc.loads(jsc.dumps(jsc.Task()), jsc.Event | jsc.Group)


def test_a_null_does_not_make_a_task_without_a_type_an_event_of_2016():
    value = {"uid": "a", "updated": "2027-01-01T00:00:00Z", "description": None}
    assert isinstance(jsc.from_dict(value, jsc.Task, strict=True), jsc.Task)
