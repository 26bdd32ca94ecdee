"""The document that a caller passes, as JSON."""

from jscalendar._codec import Document, unstructure
from jscalendar._values.json import JsonObject


def as_json(document: Document) -> JsonObject:
    if not isinstance(document, Document):
        raise TypeError(f"expected an Event, a Task or a Group, not {type(document).__name__}")
    return unstructure(document)
