"""Debian's Cyrus 3.6 on loopback: a JMAP and CalDAV server that also schedules."""

from tests.interop.peers.cyrus.client import Client, RefusedError
from tests.interop.peers.cyrus.server import Server, running

__all__ = ["Client", "RefusedError", "Server", "running"]
