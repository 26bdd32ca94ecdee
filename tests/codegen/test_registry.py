import functools
import http.server
import threading
from pathlib import Path

import pytest

from codegen.__main__ import main
from codegen.generate import read_spec
from codegen.registry import facts
from codegen.registry.differences import differences, outdated, unexplained

SAVED = facts.load_saved()


def registry_xml(stated):
    """A file in IANA's layout that states these facts."""
    parts = {"properties": [], "types": [], "enum-values": []}
    values = {}
    for fact, signature in stated.items():
        kind, place = fact.split()
        owner, name, value = [*place.split("/"), "", ""][:3]
        if kind == "property":
            use = "Reserved" if signature == "reserved" else "common"
            record = f"<type>{name}</type><name>{signature}</name><use>{use}</use>"
            parts["properties"].append(f"{record}<context>{owner}</context>")
        elif kind == "type":
            parts["types"].append(f"<type>{owner}</type>")
        elif kind == "enum":
            parts["enum-values"].append(f"<name>{name}</name><context>{owner}</context>")
        else:
            title = f"JSCalendar Enum Values for {name} (Context: {owner})"
            values.setdefault(title, []).append(f"<value>{value}</value>")
    body = "".join(
        f'<registry id="jscalendar-{title}"><title>{title}</title>'
        + "".join(f"<record>{record}</record>" for record in records)
        + "</registry>"
        for title, records in (parts | values).items()
    )
    return f'<registry xmlns="http://www.iana.org/assignments">{body}</registry>'


@pytest.fixture
def compare(tmp_path, capsys):
    def run(stated):
        (tmp_path / "iana.xml").write_text(registry_xml(stated))
        return main(["registry", str(tmp_path / "iana.xml")]), capsys.readouterr().out

    return run


def test_the_schemas_agree_with_the_saved_registry_and_no_exception_is_outdated():
    found = differences(SAVED, facts.of_schemas(read_spec(Path(__file__).parents[2])))
    assert unexplained(found) == []
    assert outdated(found) == []


def test_an_unchanged_registry_passes(compare):
    assert compare(SAVED) == (0, f"The schemas agree with the registry's {len(SAVED)} facts.\n")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            {"property Event/guests": "Id[Link]", "property Task/guests": "Id[Link]"},
            ["Event/guests", "Task/guests", "schema/CalendarItem.json", '"$ref": "Link.json"'],
        ),
        ({"property Link/ranks": "Int[]"}, ["schema/Link.json", '"type": "array"']),
        ({"property Group/priority": "Int"}, ["Group/priority", "schema/CalendarObject.json"]),
        ({"property Link/size": "String"}, ["String in the registry, but UnsignedInt"]),
        ({"property Event/rank": "reserved"}, ['"x-reserved"', '"rank"']),
        ({"property TimeZoneRule/offsetTo": "Int"}, ["offsetTo: Int in the registry"]),
        ({"type Weather": "listed"}, ["create schema/Weather.json", '"const": "Weather"']),
        ({"value Event/status/moved": "listed"}, ["schema/EventStatus.json", '"const": "moved"']),
        ({"enum Link/rel": "listed", "value Link/rel/up": "listed"}, ["create schema/Rel.json"]),
    ],
)
def test_news_in_the_registry_fail_with_the_fragment_to_add(compare, change, expected):
    status, output = compare(SAVED | change)
    assert status == 1
    assert [text for text in expected if text not in output] == []


@pytest.mark.parametrize(
    "fact",
    ["property Task/title", "type NDay", "value Alert/action/email", "property Task/isDraft"],
)
def test_what_only_the_schemas_have_fails_too(compare, fact):
    status, output = compare({key: value for key, value in SAVED.items() if key != fact})
    assert status == 1
    assert f"{fact}: in the schemas, but not in the registry" in output


def test_a_corrected_error_passes_with_a_note(compare):
    status, output = compare(SAVED | {"property TimeZoneRule/offsetTo": "String"})
    assert status == 0
    assert "offsetTo no longer differs" in output


@pytest.mark.parametrize("text", ["<html></html>", "not XML"])
def test_another_file_is_named_as_such(tmp_path, capsys, text):
    (tmp_path / "page.xml").write_text(text)
    assert main(["registry", str(tmp_path / "page.xml")]) == 1
    assert "page.xml: th" in capsys.readouterr().err


def test_without_a_source_the_registry_is_downloaded(tmp_path, monkeypatch, capsys):
    (tmp_path / "iana.xml").write_text(registry_xml(SAVED))
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setattr("codegen.__main__.IANA", f"{address}/iana.xml")
        statuses = [main(["registry"]), main(["registry", f"{address}/gone.xml"])]
        server.shutdown()
    assert statuses == [0, 1]
    assert "gone.xml: HTTP Error 404" in capsys.readouterr().err
