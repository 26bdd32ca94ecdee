"""The manual's recipes for plain HTTP, calendaring-jmap and caldav work with a live server."""

import jscalendar as jsc
from jscalendar._errors import ignore
from tests.documentation import PROJECT, run_page
from tests.interop.peers.cyrus.relay import relaying


def test_the_page_on_servers_runs_as_shown(cyrus, tmp_path, monkeypatch):
    ada = cyrus.ada
    with relaying(ada) as session_url:
        environment = {
            "JMAP_URL": f"{ada.url}/jmap/",
            "JMAP_SESSION_URL": session_url,
            "JMAP_USER": ada.user,
            "JMAP_PASSWORD": ada.password,
            "CALDAV_URL": ada.url + ada.home,
            "no_proxy": "127.0.0.1",
        }
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        assert run_page(PROJECT / "docs/jmap.md", tmp_path) > 0

    events = [jsc.loads(text, jsc.Event, on_problem=ignore) for text in ada.texts().values()]
    stored = {event.title: event for event in events}
    titles = [occurrence.title for occurrence in jsc.Timeline(stored["Rehearsal"])]
    assert titles == ["Rehearsal", "Concert", *["Rehearsal"] * 9]
    assert jsc.find_participant(stored["Stand-up"], "team@example.com")
    assert len(stored["Stand-up"].alerts) == 1
