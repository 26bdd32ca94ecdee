import dataclasses
import json
import re
import runpy
from typing import Annotated, Any

import jsonschema
import pytest
from fastapi import Body, FastAPI

import jscalendar as jsc
from tests.documentation import PROJECT
from tests.libraries.samples import EVENT, GROUP, TASK

WINDOW = {"start": "2027-01-01T00:00:00Z", "end": "2027-01-20T00:00:00Z"}


@pytest.fixture
def echo(client_of):
    app = FastAPI()

    @app.post("/event")
    def event(item: jsc.Event) -> jsc.Event:
        return item

    @app.post("/task", response_model=jsc.Task)
    def task(item: Annotated[jsc.Task, Body()]):
        return item

    @app.post("/group")
    def group(item: jsc.Group) -> jsc.Group:
        return item

    @app.post("/any")
    def document(item: jsc.Document) -> list[jsc.Document]:
        return [item]

    return client_of(app)


@pytest.fixture
def service(client_of, tmp_path):
    create_app = runpy.run_path(PROJECT / "examples/calendar_service.py")["create_app"]
    client = client_of(create_app(tmp_path / "calendar.sqlite"))
    assert client.post("/events", json=EVENT).status_code == 201
    assert client.post("/tasks", json=TASK).status_code == 201
    return client


@pytest.mark.parametrize("value", [EVENT, TASK, GROUP], ids=lambda value: value["@type"])
def test_a_body_comes_back_whole_as_a_response(echo, value):
    assert echo.post(f"/{value['@type'].lower()}", json=value).json() == value
    assert echo.post("/any", json=value).json() == [value]


def test_a_body_may_have_the_media_type_of_jscalendar(echo):
    headers = {"Content-Type": jsc.media_type(jsc.from_dict(EVENT))}
    assert echo.post("/event", content=json.dumps(EVENT), headers=headers).json() == EVENT


@pytest.mark.parametrize("title", ["5", "NaN", '"\\ud800"'])
def test_invalid_input_is_a_422_that_names_the_member(echo, title):
    text = json.dumps(GROUP).replace('"Choir"', title)
    response = echo.post("/group", content=text, headers={"Content-Type": "application/json"})
    assert response.status_code == 422
    assert [fault["loc"] for fault in response.json()["detail"]] == [
        ["body", "entries", 0, "title"]
    ]


def test_the_openapi_document_has_the_real_schema(echo):
    document = echo.get("/openapi.json").json()
    schemas = document["components"]["schemas"]
    references = set(re.findall(r'"\$ref": "([^"]*)"', json.dumps(document)))
    assert references == {f"#/components/schemas/{name}" for name in schemas}
    body = document["paths"]["/event"]["post"]["requestBody"]["content"]["application/json"]
    assert body["schema"]["$ref"].removesuffix("-Input") == "#/components/schemas/Event"
    validator = jsonschema.Draft202012Validator(document | body["schema"])
    assert validator.is_valid(EVENT)
    assert not validator.is_valid(EVENT | {"duration": "1h"})


def test_nobody_else_takes_an_event_for_a_dataclass():
    assert not dataclasses.is_dataclass(jsc.Event)


def test_the_service_gives_back_what_it_stored(service):
    assert [service.get(f"/items/{uid}").json() for uid in ("choir", "fees")] == [EVENT, TASK]
    assert service.get("/items/other").status_code == 404


def test_the_service_answers_for_a_window(service):
    found = service.get("/occurrences", params=WINDOW).json()
    assert [(one["start"], one["item"]["uid"]) for one in found] == [
        ("2027-01-04T19:00:00+01:00", "choir"),
        ("2027-01-05T12:00:00Z", "fees"),
        ("2027-01-18T19:00:00+01:00", "choir"),
    ]


def test_the_service_refuses_an_unknown_zone_and_too_many_occurrences(service):
    assert service.get("/occurrences", params=WINDOW | {"time_zone": "Mars"}).status_code == 422
    rules = [{"@type": "RecurrenceRule", "frequency": "secondly"}]
    service.post("/events", json=EVENT | {"recurrenceRules": rules})
    assert "shorter window" in service.get("/occurrences", params=WINDOW).json()["detail"]


def test_the_service_serves_a_feed_without_private_details(service):
    service.post("/events", json=EVENT | {"uid": "visit", "title": "Dentist", "privacy": "private"})
    response = service.get("/calendar.ics")
    assert response.headers["Content-Type"].startswith("text/calendar")
    assert [item.title for item in jsc.loads(response.content).entries] == ["Choir", "", ""]


def test_a_result_needs_no_annotation(client_of):
    app = FastAPI()

    @app.get("/bare")
    def bare():
        return jsc.from_dict(TASK)

    @app.get("/within")
    def within():
        return {"found": [jsc.from_dict(GROUP)]}

    @app.get("/any")
    def anything() -> dict[str, Any]:
        return {"found": jsc.from_dict(EVENT)}

    client = client_of(app)
    assert client.get("/bare").json() == TASK
    assert client.get("/within").json() == {"found": [GROUP]}
    assert client.get("/any").json() == {"found": EVENT}
