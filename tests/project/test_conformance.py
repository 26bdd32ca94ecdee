"""The table in docs/conformance.md names real files, and leaves out no section of RFC 8984."""

import re

import pytest

from tests.documentation import PROJECT

PAGE = (PROJECT / "docs/conformance.md").read_text("utf-8")
TABLE = PAGE.partition("## RFC 8984 by section")[2].partition("\n## ")[0]
ROWS = [line.strip("| ").split(" | ") for line in TABLE.splitlines() if re.match(r"\| \d", line)]


def paths(cell):
    return re.findall("`([^`]+)`", cell)


@pytest.mark.parametrize(("section", "code", "tests"), ROWS, ids=[row[0] for row in ROWS])
def test_each_section_names_its_code_and_its_tests(section, code, tests):
    assert paths(code)
    assert paths(tests)
    named = [f"runtime/jscalendar/{path}" if path[0] == "_" else path for path in paths(code)]
    named += [f"tests/{path}" for path in paths(tests)]
    assert [path for path in named if not (PROJECT / path).exists()] == []


def test_each_part_of_the_rfc_with_rules_for_a_library_has_a_row():
    listed = {number for row in ROWS for number in re.findall(r"(?<![\d.])\d(?:\.\d)?", row[0])}
    wanted = "1.4 2 3 3.1 3.2 3.3 4.1 4.2 4.3 4.4 4.5 4.6 4.7 5.1 5.2 5.3 7.1 7.2 8.1"
    assert set(wanted.split()) <= listed
