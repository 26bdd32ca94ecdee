"""The peers find in our exports the occurrences that our timeline finds."""

from collections import Counter

import pytest

import jscalendar as jsc
from tests.interop import faults, meaning
from tests.interop.exports import FILES, NAMES, export, ignore
from tests.interop.peers import ical_js, libical, python_icalendar
from tests.interop.peers.node import ScriptError

PEERS = {"icalendar": python_icalendar, "ical.js": ical_js, "libical": libical}


@pytest.mark.parametrize("peer_name", PEERS)
@pytest.mark.parametrize("name", NAMES)
def test_a_peer_finds_our_occurrences(name, peer_name):
    peer, (calendar, text, window) = PEERS[peer_name], export(name)
    ours = meaning.occurrences(calendar, window, tasks=peer.EXPANDS_TASKS, trimmed=peer.TRIMS_TEXTS)
    known = faults.known(faults.OCCURRENCES, peer_name, name)
    if not known:
        assert peer.occurrences(text, *window) == ours
        return
    ((reason, touched),) = known.items()
    if touched == faults.RAISES:
        with pytest.raises((ValueError, ScriptError)):
            peer.occurrences(text, *window)
    elif touched != faults.HANGS:
        theirs, ours = Counter(peer.occurrences(text, *window)), Counter(ours)
        different = (theirs - ours) + (ours - theirs)
        assert different, "the peer is right now; take this case out of faults.py"
        assert [one for one in different if not one.start.startswith(touched)] == []
    pytest.xfail(f"{peer_name}: {reason}")


@pytest.mark.parametrize("peer", [ical_js, libical], ids=["ical.js", "libical"])
def test_a_peer_takes_the_offsets_from_our_vtimezone(peer):
    _, text, window = export("single event")
    assert [one.start for one in peer.occurrences(text, *window)] == ["2027-07-01T07:30:00"]
    altered = text.replace("TZOFFSETTO:+0200", "TZOFFSETTO:+0500")
    assert [one.start for one in peer.occurrences(altered, *window)] == ["2027-07-01T04:30:00"]


@pytest.mark.parametrize("name", NAMES)
def test_libical_finds_no_error_that_the_source_does_not_have(name):
    errors = set(libical.errors(export(name).text)) - faults.FALSE_ALARMS
    # Nothing is lost on the way, and that includes a broken property or an incomplete invitation.
    if errors and name in FILES and FILES[name].suffix == ".ics" and name != "team":
        respelled = jsc.convert(FILES[name].read_bytes(), to="ical", on_problem=ignore)
        errors -= set(libical.errors(respelled))
    assert {
        error for error in errors if not error.startswith(faults.INHERITED.get(name, ()))
    } == set()


@pytest.mark.parametrize(
    ("line", "error"), [("DTSTAMP:soon", "Can't parse"), ("SUMMARY:Second", "restrictions")]
)
def test_libical_does_find_errors(line, error):
    text = export("group").text.replace("UID:d\r\n", f"UID:d\r\n{line}\r\n")
    assert any(error in found for found in libical.errors(text))
