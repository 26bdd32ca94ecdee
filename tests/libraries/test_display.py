from datetime import date, datetime
from xml.etree import ElementTree

from IPython.core.formatters import DisplayFormatter

import jscalendar as jsc

START = datetime(2027, 1, 4, 9, 30)


def large_group():
    entries = [
        jsc.Event(start=START, title=f"Event {n}", description="x" * 999) for n in range(500)
    ]
    carried = {"properties": [["x-note", {}, "text", "y" * 99]] * 99}
    return jsc.Group(entries=[*entries, jsc.Task()], description="z" * 9999, icalendar=carried)


def shown_in_a_notebook(thing):
    formats, _ = DisplayFormatter().format(thing)
    table = ElementTree.fromstring(formats["text/html"])
    return formats, table, [[cell.text for cell in row] for row in table.find("tbody")]


def test_the_repr_of_a_large_group_is_short():
    text = repr(large_group())
    assert "entries=<500 events, 1 task>" in text
    assert len(text) < 400


def test_the_repr_of_a_small_group_is_whole():
    task = jsc.Task(title="Fees")
    assert f"entries=[{task!r}]" in repr(jsc.Group(entries=[task]))


def test_a_notebook_shows_the_first_entries():
    formats, table, rows = shown_in_a_notebook(large_group())
    assert table.find("caption").text == "500 events, 1 task; the first 10"
    assert rows[9:] == [["Event", "Event 9", "2027-01-04 09:30", "PT0S", None, None]]
    assert sum(map(len, formats.values())) < 3000


def test_every_kind_of_entry_has_a_row():
    weekly = [jsc.RecurrenceRule(frequency="weekly")]
    entries = [
        jsc.Task(due=date(2027, 1, 5), recurrence_rules=weekly),
        jsc.from_dict({"title": "Partial"}, jsc.Event, partial=True),
        jsc.UnknownEntry(type="Note"),
    ]
    assert shown_in_a_notebook(jsc.Group(entries=entries))[2] == [
        ["Task", None, None, "2027-01-05", None, "weekly"],
        ["Event", "Partial", None, "PT0S", None, None],
        ["Note", None, None, None, None, None],
    ]


def test_calendar_text_stays_text():
    text = '</td><b onclick="x">$a & b$</b>'
    entries = [jsc.Event(start=START, title=text, time_zone=text), jsc.UnknownEntry(type=text)]
    _, table, rows = shown_in_a_notebook(jsc.Group(title=text, entries=entries))
    assert [rows[0][1], rows[0][4], rows[1][0]] == [text] * 3
    assert table.find("caption").text.startswith(text)
    assert "mathjax_ignore" in table.get("class")
