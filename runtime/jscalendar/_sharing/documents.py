"""The way from a typed document to JSON and back, which keeps its type."""

from typing import TypeVar, cast

from jscalendar._codec import Document, structure, unstructure
from jscalendar._errors import ignore
from jscalendar._values.json import JsonObject

DocumentT = TypeVar("DocumentT", bound=Document)


def as_json(document: Document) -> JsonObject:
    if not isinstance(document, Document):
        raise TypeError(f"expected an Event, a Task or a Group, not {type(document).__name__}")
    return unstructure(document)


def typed_as(document: DocumentT, value: JsonObject) -> DocumentT:
    return cast(DocumentT, structure(value, ignore))
