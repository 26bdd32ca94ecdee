"""How does JSON become typed objects, and back? Neither side shares anything with the other.

The hooks load on first use, as importing cattrs takes longer than importing all the rest.
"""

from typing import Any, TypeAlias, TypeVar, cast

from jscalendar import model
from jscalendar._errors import Report, ignore
from jscalendar._json.values import JsonObject
from jscalendar._object import Object
from jscalendar.model import Event, Group, Task
from jscalendar.model._tables import PROPERTIES

Document: TypeAlias = Event | Task | Group

DocumentT = TypeVar("DocumentT", bound=Document)
_T = TypeVar("_T", bound=Object)


def structure(value: Any, report: Report) -> Document:
    """The object that a document describes. Its "@type" picks the class."""
    return structure_as(cast(Any, Document), value, report)  # type: ignore[no-any-return]


def structure_as(cls: type[_T], value: Any, report: Report) -> _T:
    """The object of one class, at any level of a document."""
    from jscalendar._codec import reading

    return cast(_T, reading.read(cls, value, report))


def typed_as(document: DocumentT, value: JsonObject) -> DocumentT:
    """The object of JSON that was made from `document`, and so has its type."""
    return cast(DocumentT, structure(value, ignore))


def unstructure(item: Object) -> JsonObject:
    """The JSON of any object. A field that holds the wrong type is an error."""
    from jscalendar._codec import writing

    if (name := type_name(item)) is None:
        raise TypeError(f"expected a JSCalendar object such as an Event, not {type(item).__name__}")
    return writing.write(getattr(model, name), item)


def type_name(item: object) -> str | None:
    """The JSCalendar type of a typed object, also of an application's subclass."""
    classes = reversed(type(item).__mro__) if isinstance(item, Object) else ()
    return next((cls.__name__ for cls in classes if cls.__name__ in PROPERTIES), None)


def check_document(value: object) -> None:
    if not isinstance(value, Document):
        raise TypeError(f"expected an Event, a Task or a Group, not {type(value).__name__}")
