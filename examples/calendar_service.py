"""A small calendar service: it stores events and tasks in SQLite, and serves them.

Run it with `pip install fastapi uvicorn`, then `uvicorn --factory calendar_service:create_app`.
It has no accounts: whoever reaches it may read and change the calendar.
"""

import contextlib
import sqlite3
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import Annotated

from fastapi import FastAPI, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse
from pydantic import AwareDatetime, BaseModel

import jscalendar as jsc

MOST_OCCURRENCES = 1000


class Occurrence(BaseModel):
    start: datetime
    end: datetime
    item: jsc.Event | jsc.Task


class Store:
    """One row for each uid, with the item as JSCalendar."""

    def __init__(self, path: str | Path) -> None:
        self._path = path
        with self._transaction() as database:
            database.execute("CREATE TABLE IF NOT EXISTS items (uid TEXT PRIMARY KEY, json TEXT)")

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with contextlib.closing(sqlite3.connect(self._path)) as database, database:
            yield database

    def put(self, item: jsc.Event | jsc.Task) -> None:
        with self._transaction() as database:
            database.execute("REPLACE INTO items VALUES (?, ?)", (item.uid, jsc.dumps(item)))

    def get(self, uid: str) -> jsc.Event | jsc.Task | None:
        return next(iter(self._select("SELECT json FROM items WHERE uid = ?", uid)), None)

    def all(self) -> list[jsc.Event | jsc.Task]:
        return self._select("SELECT json FROM items ORDER BY uid")

    def _select(self, query: str, *values: str) -> list[jsc.Event | jsc.Task]:
        with self._transaction() as database:
            found = [jsc.loads(text) for (text,) in database.execute(query, values)]
        return [item for item in found if not isinstance(item, jsc.Group)]


def create_app(path: str | Path = "calendar.sqlite") -> FastAPI:
    app, store = FastAPI(title="Calendar"), Store(path)

    @app.exception_handler(jsc.Error)
    def refuse(request: Request, error: jsc.Error) -> Response:
        return JSONResponse({"detail": str(error)}, 422)

    @app.post("/events", status_code=201)
    def add_event(event: jsc.Event) -> jsc.Event:
        store.put(event)
        return event

    @app.post("/tasks", status_code=201)
    def add_task(task: jsc.Task) -> jsc.Task:
        store.put(task)
        return task

    @app.get("/items/{uid:path}")
    def item(uid: str) -> jsc.Event | jsc.Task:
        if (found := store.get(uid)) is None:
            raise HTTPException(404, "no item has this uid")
        return found

    @app.get("/occurrences")
    def occurrences(
        start: AwareDatetime,
        end: AwareDatetime,
        time_zone: Annotated[str, Query(description="Places floating times")] = "Etc/UTC",
    ) -> list[Occurrence]:
        found = jsc.Timeline(store.all(), time_zone).between(start, end)
        # A series can have an occurrence each second, so a window alone is no bound.
        first = list(islice(found, MOST_OCCURRENCES + 1))
        if len(first) > MOST_OCCURRENCES:
            raise HTTPException(422, "too many occurrences; ask for a shorter window")
        return [Occurrence(start=one.start, end=one.end, item=one.item) for one in first]

    @app.get("/calendar.ics", response_class=Response)
    def feed() -> Response:
        items = store.all()
        updated = max((item.updated for item in items), default=datetime(1970, 1, 1, tzinfo=UTC))
        group = jsc.Group(uid="calendar-service", updated=updated, entries=items)
        # Anyone may subscribe, so private details stay out.
        public = jsc.redact(group)
        return Response(jsc.dumps(public, "ical"), media_type=jsc.media_type(public, "ical"))

    return app
