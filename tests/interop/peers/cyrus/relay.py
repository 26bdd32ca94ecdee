"""Cyrus 3.6 under the standard name of its calendar capability, for clients that need that."""

import contextlib
import http.server
import threading

from tests.interop.peers.cyrus.client import USING

STANDARD, OWN = "urn:ietf:params:jmap:calendars", USING[1]


@contextlib.contextmanager
def relaying(client):
    """The URL of a JMAP session whose requests `client` passes on."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            text = client.request(
                self.command, "/jmap/", body.replace(STANDARD, OWN), Content_Type="application/json"
            )
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(text.replace(OWN, STANDARD).encode())

        do_GET = do_POST = relay

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/jmap/"
        finally:
            server.shutdown()
