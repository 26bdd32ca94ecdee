import zoneinfo

import pytest

from tests.interop.corpus import CORPUS
from tests.interop.peers.cyrus import running

# Peers in this process take their zones from `zoneinfo`, where the system's data may be outdated.
zoneinfo.reset_tzpath([])


@pytest.fixture(scope="session")
def _running_cyrus():
    with running() as server:
        yield server


@pytest.fixture
def cyrus(_running_cyrus):
    """A Cyrus with empty calendars and inboxes, which has sent no mail."""
    _running_cyrus.clear()
    return _running_cyrus


def pytest_terminal_summary(terminalreporter):
    if not (CORPUS and CORPUS.is_dir()):
        terminalreporter.write_line("JSCALENDAR_CORPUS names no folder: only our own cases ran.")
