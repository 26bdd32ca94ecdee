import re

import pytest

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


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
