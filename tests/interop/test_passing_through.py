"""What a peer stores and gives back has the same meaning."""

from datetime import UTC, datetime

import attrs
import pytest

import jscalendar as jsc
from tests.documentation import PROJECT, run_page
from tests.interop import faults, meaning
from tests.interop.exports import OWN, export, ignore
from tests.interop.peers import ical_js, libical, python_icalendar, radicale

# CalDAV holds one series in a resource (RFC 4791, 4.1).
ITEMS = {name: jsc.from_dict(case) for name, case in OWN.items() if case["@type"] != "Group"}
ITEMS |= {entry.uid: entry for entry in jsc.load(PROJECT / "examples/team.ics").entries}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with radicale.running(tmp_path_factory.mktemp("radicale")) as running:
        yield running


def expect_the_same(name, peer, trip):
    item, known = ITEMS[name], faults.known(faults.CHANGES, peer, name)
    if faults.RAISES in known.values():
        with pytest.raises(ValueError, match="400"):
            trip(item)
    else:
        # An export names its product, where the item does not.
        back = attrs.evolve(trip(item), prod_id=item.prod_id)
        assert meaning.changed_fields(item, back) == set(" ".join(known.values()).split())
    if known:
        pytest.xfail(f"{peer}: {' '.join(known)}")


def as_text_through(rewrite):
    return lambda item: jsc.loads(rewrite(jsc.dumps(item, "ical")), type(item), on_problem=ignore)


@pytest.mark.parametrize("name", ITEMS)
def test_an_item_comes_back_from_radicale(name, server):
    expect_the_same(name, "Radicale", as_text_through(server.rewrite))


@pytest.mark.parametrize(
    ("day", "hour", "found"),
    [(22, 8, True), (22, 7, False), (15, 8, False), (29, 7, True), (29, 8, False), (30, 9, True)],
)
def test_radicale_finds_a_stored_series_by_its_times(server, day, hour, found):
    with server.storing(export("moved across a change").text):
        window = (datetime(2027, 3, day, hour, minute, tzinfo=UTC) for minute in (35, 40))
        assert server.finds(*window) == found


@pytest.mark.parametrize("name", ITEMS)
def test_an_item_comes_back_from_icalendar(name):
    expect_the_same(name, "icalendar", as_text_through(python_icalendar.rewrite))


@pytest.mark.parametrize("name", ITEMS)
def test_an_item_comes_back_from_ical_js(name):
    expect_the_same(name, "ical.js", as_text_through(ical_js.rewrite))


# Only texts: libical drops each property that is newer than itself.
@pytest.mark.parametrize("name", [name for name in ITEMS if name.startswith("text with")])
def test_awkward_text_comes_back_from_libical(name):
    expect_the_same(name, "libical", as_text_through(libical.rewrite))


@pytest.mark.parametrize("name", ITEMS)
def test_we_read_the_jcal_objects_of_icalendar(name):
    def trip(item):
        return jsc.from_dict(python_icalendar.to_jcal(jsc.dumps(item, "ical")), type(item))

    expect_the_same(name, "to_jcal", trip)


@pytest.mark.parametrize("name", ITEMS)
def test_icalendar_reads_our_jcal(name):
    def trip(item):
        text = python_icalendar.from_jcal(jsc.dumps(item, "jcal"))
        return jsc.loads(text, type(item), on_problem=ignore)

    expect_the_same(name, "from_jcal", trip)


def test_the_page_on_moving_from_icalendar_runs_as_shown(tmp_path):
    assert run_page(PROJECT / "docs/moving-from-icalendar.md", tmp_path) > 0
