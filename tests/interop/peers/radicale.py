"""A Radicale CalDAV server on loopback, with one calendar."""

import contextlib
import http.client
import subprocess
import sys
import time

from tests.interop.peers import free_port

CALENDAR = "/user/calendar/"
QUERY = """\
<calendar-query xmlns="urn:ietf:params:xml:ns:caldav">
  <prop xmlns="DAV:"><getetag/></prop>
  <filter><comp-filter name="VCALENDAR"><comp-filter name="VEVENT">
    <time-range start="{:%Y%m%dT%H%M%SZ}" end="{:%Y%m%dT%H%M%SZ}"/>
  </comp-filter></comp-filter></filter>
</calendar-query>"""


class Server:
    def __init__(self, port):
        self.port = port

    def request(self, method, path, body="", **headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 20)) as link:
            link.request(method, path, body.encode(), headers)
            response = link.getresponse()
            text = response.read().decode()
        if response.status >= 300:
            raise ValueError(f"{method}: {response.status} {text}")
        return text

    @contextlib.contextmanager
    def storing(self, text):
        self.request("PUT", CALENDAR + "item.ics", text, **{"Content-Type": "text/calendar"})
        try:
            yield
        finally:
            self.request("DELETE", CALENDAR + "item.ics")

    def rewrite(self, text):
        with self.storing(text):
            return self.request("GET", CALENDAR + "item.ics")

    def finds(self, low, high):
        return "item.ics" in self.request("REPORT", CALENDAR, QUERY.format(low, high), Depth="1")


def _wait(process, log):
    for _ in range(600):
        if "Radicale server ready" in log.read_text("utf-8"):
            return
        if process.poll() is not None:
            break
        time.sleep(0.05)
    raise RuntimeError(f"Radicale did not start:\n{log.read_text('utf-8')}")


@contextlib.contextmanager
def running(folder):
    config, log, server = folder / "config", folder / "log", Server(free_port())
    config.write_text(
        f"[server]\nhosts = 127.0.0.1:{server.port}\n"
        "[auth]\ntype = none\n"
        "[rights]\ntype = authenticated\n"
        "[logging]\nlevel = info\n"
        f"[storage]\nfilesystem_folder = {folder / 'collections'}\n",
        "utf-8",
    )
    command = [sys.executable, "-m", "radicale", "--config", config]
    with log.open("wb") as output, subprocess.Popen(command, stderr=output) as process:
        try:
            _wait(process, log)
            server.request("MKCOL", "/user/")
            server.request("MKCALENDAR", CALENDAR)
            yield server
        finally:
            process.terminate()
