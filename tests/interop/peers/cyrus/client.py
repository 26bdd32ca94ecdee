"""Just enough JMAP and CalDAV to test with, for one user."""

import base64
import http.client
import json
from xml.etree import ElementTree

PASSWORD = "secret"
USING = [
    "urn:ietf:params:jmap:core",
    "https://cyrusimap.org/ns/jmap/calendars",
]


class RefusedError(Exception):
    """The server's answer to a request that it did not carry out."""


class Client:
    def __init__(self, port, user):
        self.port, self.user, self.password = port, user, PASSWORD
        self.address = f"{user}@example.com"
        self.home = f"/dav/calendars/user/{user}/"
        self.url = f"http://127.0.0.1:{port}"
        self._link = http.client.HTTPConnection("127.0.0.1", port, timeout=30)

    def close(self):
        """Hang up. The next request connects again."""
        self._link.close()

    def request(self, method, path, body="", **headers):
        """The text of the response. In the name of a header, `_` stands for `-`."""
        login = base64.b64encode(f"{self.user}:{self.password}".encode()).decode()
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        headers["Authorization"] = f"Basic {login}"
        self._link.request(method, path, body.encode(), headers)
        response = self._link.getresponse()
        text = response.read().decode()
        if response.status >= 300:
            raise RefusedError(f"{method} {path}: {response.status} {text}")
        return text

    # CalDAV

    def put(self, text, name="item.ics", **headers):
        """Store iCalendar in the user's calendar. If it is a meeting, the server schedules."""
        path = f"{self.home}Default/{name}"
        self.request("PUT", path, text, Content_Type="text/calendar; charset=utf-8", **headers)

    def paths(self, collection="Default"):
        """The resources in "Default", the calendar, or in "Inbox", the scheduling messages."""
        listing = self.request("PROPFIND", f"{self.home}{collection}/", Depth="1")
        found = ElementTree.fromstring(listing).findall("{DAV:}response/{DAV:}href")
        return [href.text for href in found if not href.text.endswith("/")]

    def texts(self, collection="Default"):
        """The iCalendar of each resource, by its path."""
        return {path: self.request("GET", path) for path in self.paths(collection)}

    def clear(self):
        for collection in ("Default", "Inbox"):
            for path in self.paths(collection):
                self.request("DELETE", path, Schedule_Reply="F")

    # JMAP

    def call(self, method, **arguments):
        calls = [[method, {"accountId": self.user, **arguments}, "0"]]
        body = json.dumps({"using": USING, "methodCalls": calls})
        response = json.loads(self.request("POST", "/jmap/", body, Content_Type="application/json"))
        name, result, _ = response["methodResponses"][0]
        faults = [result.get(key) for key in ("notCreated", "notUpdated", "notDestroyed")]
        if name == "error" or any(faults):
            raise RefusedError(json.dumps(next(filter(None, faults), result)))
        return result

    def create(self, value):
        """Store the JSON of an event. Returns its id."""
        result = self.call("CalendarEvent/set", create={"new": value | {"calendarId": "Default"}})
        return result["created"]["new"]["id"]

    def get(self, event_id, **arguments):
        result = self.call("CalendarEvent/get", ids=[event_id], **arguments)
        if not result["list"]:
            raise RefusedError(f"there is no event {event_id!r}")
        return result["list"][0]

    def update(self, event_id, patch):
        self.call("CalendarEvent/set", update={event_id: patch})

    def expand(self, low, high, properties):
        """The occurrences of all events in a window, as the server finds them."""
        window = {"after": f"{low:%Y-%m-%dT%H:%M:%SZ}", "before": f"{high:%Y-%m-%dT%H:%M:%SZ}"}
        ids = self.call("CalendarEvent/query", filter=window, expandRecurrences=True)["ids"]
        return self.call("CalendarEvent/get", ids=ids, properties=properties)["list"] if ids else []
