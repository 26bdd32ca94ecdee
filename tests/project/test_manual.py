import re

import pytest

from jscalendar._cli import main
from tests.documentation import BLOCK, PROJECT, run_page

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
# tests/interop runs those that need a peer, and test_reference.py runs the reference.
RUN_ELSEWHERE = {"jmap.md", "moving-from-icalendar.md", "reference.md"}
WITH_EXAMPLES = [
    page
    for page in PAGES
    if BLOCK.search(page.read_text("utf-8")) and page.name not in RUN_ELSEWHERE
]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run_as_shown(page, tmp_path):
    assert run_page(page, tmp_path) > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors_of(page):
    """The anchors that GitHub gives to the headings of a page."""
    prose = re.sub(r"^```.*?^```$", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    headings = re.findall(r"^#+ (.+)", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_anchors_lead_to_headings():
    links = [
        (page, name, anchor)
        for page in PAGES
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", page.read_text("utf-8"))
    ]
    anchors = {page: anchors_of(page) for page in PAGES}
    broken = [
        f"{page.name}: {name}#{anchor}"
        for page, name, anchor in links
        if anchor not in anchors[page.parent / (name or page.name)]
    ]
    assert links
    assert broken == []


def test_each_subcommand_has_a_recipe():
    recipes = (PROJECT / "docs/recipes.md").read_text("utf-8")
    assert set(re.findall(r"^\$ .*?\bjscalendar (\w+)", recipes, re.MULTILINE)) == set(
        main.commands
    )


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
