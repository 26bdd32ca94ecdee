"""Public names explain themselves: their arguments, their errors, and an example that runs."""

import doctest
import inspect
import re
import shutil
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import jscalendar as jsc
from codegen.reference import PAGE, public_members, public_names, render
from tests.documentation import PROJECT, run_session

NAMES = dict(public_names())
NAMES |= {
    f"{name}.{key}": member
    for name, value in NAMES.items()
    if isinstance(value, type)
    for key, member in public_members(value)
}
FUNCTIONS = [name for name, value in NAMES.items() if inspect.isfunction(value)]
WITH_EXAMPLE = [name for name, value in NAMES.items() if ">>>" in (value.__doc__ or "")]


def test_every_public_name_has_a_docstring():
    assert [name for name, value in NAMES.items() if not value.__doc__] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_names_its_arguments_and_shows_its_use(name):
    text = inspect.getdoc(NAMES[name])
    described = text.partition("Args:\n")[2].partition("\n\n")[0]
    listed = {
        word
        for names in re.findall(r"^    (\S[^:\n]*):", described, re.MULTILINE)
        for word in re.findall(r"\w+", names)
    }
    assert listed == set(inspect.signature(NAMES[name]).parameters) - {"self", "cls"}
    assert doctest.DocTestParser().get_examples(text)


@pytest.mark.parametrize("name", WITH_EXAMPLE)
def test_the_example_runs_as_shown(name, tmp_path, monkeypatch):
    shutil.copy(PROJECT / "examples/team.ics", tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {"jsc": jsc, "UTC": UTC}
    names |= {cls.__name__: cls for cls in (date, datetime, timedelta, ZoneInfo)}
    assert run_session(inspect.getdoc(NAMES[name]), names, name, 0) > 0


def test_the_reference_page_is_what_the_docstrings_give():
    assert (PROJECT / PAGE).read_text("utf-8") == render(), "run `make generate`"
