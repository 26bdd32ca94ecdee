"""Texts whose further lines were written without a fold."""

import pytest

from tests.syntax.ical.support import event_text, read, read_lines


@pytest.mark.parametrize(
    "line",
    [
        *["Bring boots.", "- one; two", "Agenda: budget", "NOTE: be early", "Agenda:", "10:30 Tea"],
        *["https://example.com/a?b=c", "Location: Room 4", "End: noon", "Dial in: 555", "Ort:Köln"],
    ],
)
def test_a_line_of_prose_joins_the_description_before_it(line):
    properties, (problem,) = read_lines("DESCRIPTION:Doors open.", line, "SUMMARY:Walk")
    assert [prop[3] for prop in properties] == [f"Doors open.\n{line}", "Walk"]
    assert problem.line == 4


def test_paragraphs_and_escapes_of_the_further_lines_are_kept():
    (prop,), problems = read_lines("DESCRIPTION:a", "", "b\\, c", "d", " e")
    assert (prop[3], len(problems)) == ("a\n\nb, c\nde", 2)


def test_a_fold_that_lost_its_space_adds_no_line_break():
    first = "DESCRIPTION:" + "a" * 63
    (prop,), _ = read_lines(first, " " + "b" * 74, "c d")
    assert prop[3] == "a" * 63 + "b" * 74 + "c d"


def test_the_same_description_elsewhere_is_not_touched():
    properties, _ = read_lines("DESCRIPTION:a", "more", "DESCRIPTION:a", "DESCRIPTION:a", "more")
    assert [prop[3] for prop in properties] == ["a\nmore", "a", "a\nmore"]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("X-COLOUR:red", "x-colour"),
        ("Summary:Walk", "summary"),
        ("SUMMARY: Walk", "summary"),
        ("Dtstart: 20270104", "dtstart"),
        ("NEWTHING:1", "newthing"),
        ("Class: private", "class"),
        ("CLASS PRIVATE", "x-invalid-line"),
        ("class=confidential", "x-invalid-line"),
        ("ORGANIZER;CN=Ann", "x-invalid-line"),
    ],
)
def test_a_property_after_a_description_stays_one(line, name):
    first, second = read_lines("DESCRIPTION:a", line)[0]
    assert (first[3], second[0]) == ("a", name)


def test_an_address_on_several_lines_is_one_location():
    assert read_lines("LOCATION:Hall", "1 Main Street")[0][0][3] == "Hall\n1 Main Street"


def test_a_line_at_which_the_file_was_cut_is_no_prose():
    text = event_text("DESCRIPTION:a").partition("END:")[0] + "LOCA"
    assert read(text)[0][0][2][0][1][0][3] == "a"


def test_a_break_between_escaped_line_breaks_is_not_guessed_at():
    properties, _ = read_lines("DESCRIPTION:a\\nRoom", "3\\nb")
    assert [prop[0] for prop in properties] == ["description", "x-invalid-line"]
