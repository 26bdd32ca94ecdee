"""Sets up a Cyrus of its own in a temporary folder, starts it, and takes it away again."""

import contextlib
import getpass
import imaplib
import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
import zoneinfo
from datetime import datetime
from pathlib import Path

import jscalendar as jsc
from tests.interop.peers import free_port
from tests.interop.peers.cyrus.client import PASSWORD, Client
from tests.interop.peers.cyrus.mail import Sink

PROGRAMS = Path("/usr/lib/cyrus/bin")
USERS = ("ada", "bob", "eve")


class Server:
    """`ada`, `bob` and `eve` are its users at example.com. Anyone else is invited by mail."""

    def __init__(self, port, mails):
        self.ada, self.bob, self.eve = self.clients = [Client(port, user) for user in USERS]
        self.mails = mails

    def clear(self):
        # The server drops a connection that has been idle.
        self.hang_up()
        # Deleting a meeting puts a cancellation in the other users' inboxes, so go round twice.
        for client in self.clients * 2:
            client.clear()
        self.mails.clear()

    def hang_up(self):
        for client in self.clients:
            client.close()


@contextlib.contextmanager
def running():
    if not (PROGRAMS / "httpd").exists():
        raise RuntimeError('Cyrus is not installed; run "make cyrus"')
    # Not under pytest's folder: Cyrus gives up root, and could not enter that.
    with tempfile.TemporaryDirectory(prefix="cyrus-") as name, _mail_sink() as sink:
        folder, http_port, imap_port = Path(name), free_port(), free_port()
        config = _configure(folder, http_port, imap_port, sink.server_address[1])
        _run(PROGRAMS / "ctl_cyrusdb", "-C", config, "-r")
        _run(PROGRAMS / "ctl_zoneinfo", "-C", config, "-r", "jscalendar:test")
        options = ["-C", config, "-M", folder / "services.conf", "-p", folder / "pid"]
        server = Server(http_port, sink.mails)
        with subprocess.Popen([PROGRAMS / "master", *options], cwd=folder) as master:
            try:
                _wait_for(master, imap_port)
                with imaplib.IMAP4("127.0.0.1", imap_port, timeout=30) as imap:
                    imap.login("admin", PASSWORD)
                    for user in USERS:
                        assert imap.create(f"user/{user}")[0] == "OK"
                for client in server.clients:
                    # The first request of a user creates their calendar.
                    client.request("PROPFIND", client.home, Depth="0")
                yield server
            finally:
                server.hang_up()
                master.terminate()


@contextlib.contextmanager
def _mail_sink():
    with Sink() as sink:
        threading.Thread(target=sink.serve_forever, daemon=True).start()
        try:
            yield sink
        finally:
            sink.shutdown()


def _configure(folder, http_port, imap_port, smtp_port):
    """Write all that Cyrus reads. Returns the path of its settings."""
    owner = "cyrus" if os.geteuid() == 0 else getpass.getuser()
    settings = {
        "cyrus_user": owner,
        "configdirectory": folder,
        "defaultpartition": "default",
        "partition-default": folder / "spool",
        "sievedir": folder / "sieve",
        "zoneinfo_dir": folder / "zones",
        "servername": "example.com",
        "calendar_user_address_set": "example.com",
        "admins": "admin",
        "allowplaintext": "yes",
        "sasl_mech_list": "PLAIN",
        "sasl_pwcheck_method": "auxprop",
        "sasl_auxprop_plugin": "sasldb",
        "sasl_sasldb_path": folder / "passwords",
        "httpmodules": "caldav jmap",
        # JMAP needs the first, and its calendars the second.
        "conversations": "yes",
        "jmap_nonstandard_extensions": "yes",
        "smtp_backend": "host",
        "smtp_host": f"127.0.0.1:{smtp_port}",
    }
    config = folder / "imapd.conf"
    config.write_text("".join(f"{name}: {value}\n" for name, value in settings.items()))
    services = [
        f'{name} cmd="{PROGRAMS}/{name}d -C {config}" listen="127.0.0.1:{port}" proto="tcp4"'
        for name, port in (("http", http_port), ("imap", imap_port))
    ]
    (folder / "services.conf").write_text("\n".join(["SERVICES {", *services, "}", ""]))
    for name in ("db", "socket", "spool", "sieve"):
        (folder / name).mkdir()
    _write_zones(folder / "zones")
    for user in ("admin", *USERS):
        options = ["-p", "-c", "-f", folder / "passwords", "-u", "example.com"]
        _run("/usr/sbin/saslpasswd2", *options, user, text=PASSWORD)
    for path in [folder, *folder.rglob("*")]:
        shutil.chown(path, owner)
    return config


def _write_zones(folder):
    """Cyrus reads zones as VTIMEZONE, which Debian does not ship. test_every_zone checks ours."""
    names = sorted(zoneinfo.available_timezones() - {"Factory", "localtime"})
    for name in names:
        # An export has no VTIMEZONE for UTC.
        for source in (name, "Etc/GMT+0"):
            text = jsc.dumps(jsc.Event(start=datetime(1970, 1, 2), time_zone=source), "ical")
            if "BEGIN:VTIMEZONE" in text:
                break
        observances = text[text.index("\r\n", text.index("TZID:")) : text.index("BEGIN:VEVENT")]
        head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:test", "BEGIN:VTIMEZONE", f"TZID:{name}"]
        head += [f"X-LIC-LOCATION:{name}", "LAST-MODIFIED:20260101T000000Z"]
        path = folder / f"{name}.ics"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(("\r\n".join(head) + observances + "END:VCALENDAR\r\n").encode())
    # libical's index of the folder, with coordinates that nothing here uses.
    (folder / "zones.tab").write_text("".join(f"+0000000 +0000000 {name}\n" for name in names))


def _run(*command, text=""):
    done = subprocess.run(command, input=text, text=True, capture_output=True, timeout=60)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed: {done.stderr}")


def _wait_for(master, port):
    deadline = time.monotonic() + 30
    while master.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(ConnectionError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.05)
    raise RuntimeError("Cyrus did not start; it logs the cause to syslog")
