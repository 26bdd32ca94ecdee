"""How does JSON become typed objects, and back? Neither side shares anything with the other.

The hooks load on first use, as importing cattrs takes longer than importing all the rest.
"""

import functools
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import Any, TypeAlias, TypeVar, cast

import attrs

from jscalendar import model
from jscalendar._codec.subclasses import in_class_of
from jscalendar._errors import Error, Problem, Report, ignore
from jscalendar._json.values import JsonObject
from jscalendar._missing import Missing, lack_of
from jscalendar._object import Object
from jscalendar.model import Event, Group, Task, UnknownEntry
from jscalendar.model._tables import PROPERTIES

Document: TypeAlias = Event | Task | Group
Entry: TypeAlias = Event | Task | UnknownEntry

DocumentT = TypeVar("DocumentT", bound=Document)
_T = TypeVar("_T", bound=Object)


def structure(value: Any, report: Report, *, partial: bool | Object = False) -> Document:
    """The object that a document describes. Its "@type" picks the class."""
    return cast(Document, structure_as(cast(Any, Document), value, report, partial=partial))


def structure_as(
    cls: type[_T], value: Any, report: Report, *, partial: bool | Object = False
) -> _T:
    """The object of one class, at any level of a document.

    With `partial`, it and its entries may lack members that they need: any of them, or, if
    `partial` is an object, those that this object or one of its entries lacks.
    """
    from jscalendar._codec import reading

    gaps: set[str] = set()

    def may_lack(owner: type, name: str) -> bool:
        if not (owner is cls or issubclass(owner, Document)):
            return False
        if not isinstance(partial, Object):
            return partial
        if not gaps:
            gaps.update(name for _, name in _gaps(partial))
        return name in gaps

    return cast(_T, reading.read(cls, value, report, may_lack))


def sound_entries() -> AbstractContextManager[Callable[[JsonObject], Event | Task | None]]:
    """A quick way to type many entries. For one with a fault, ask `structure_entry`."""
    from jscalendar._codec import reading

    return reading.sound_entries()


def structure_entry(value: Any, index: int, report: Report, *, partial: bool = False) -> Entry:
    """The object of one of the entries of a group."""
    place = f"/entries/{index}"

    def placed(problem: Problem) -> None:
        problems.append(attrs.evolve(problem, pointer=place + problem.pointer))

    problems: list[Problem] = []
    try:
        entry: Entry = structure_as(cast(Any, Entry), value, placed, partial=partial)
    except Error as error:
        raise error._under(place) from None
    for problem in problems:
        report(problem)
    return entry


def typed_as(document: DocumentT, value: JsonObject) -> DocumentT:
    """The object of JSON that was made from `document`, and so has its type and its gaps."""
    return cast(DocumentT, structure(value, ignore, partial=document))


def revision_of(document: DocumentT, value: JsonObject) -> DocumentT:
    """`typed_as` for the result of an edit, which stays in the application's subclass."""
    return in_class_of(document, typed_as(document, value))


def require(item: Object, *names: str) -> None:
    """Raise if a partial object, or an entry, lacks one of these members; without names, any."""
    for pointer, name in _gaps(item):
        if name in names or not names:
            raise lack_of(name, pointer)


def is_partial(item: Object) -> bool:
    return any(_gaps(item))


def _gaps(item: Object) -> Iterator[tuple[str, str]]:
    for name, attribute in _required(_class_of(item)):
        if type(getattr(item, attribute)) is Missing:
            yield "", name
    if isinstance(item, Group):
        for index, entry in enumerate(item.entries or ()):
            for name, attribute in _required(_class_of(entry)) if isinstance(entry, _ITEMS) else ():
                if type(getattr(entry, attribute)) is Missing:
                    yield f"/entries/{index}", name


_ITEMS = Event, Task
_class_of: Callable[[object], type] = type
"""mypy takes the class of an object without a hash for one that has none itself."""


@functools.lru_cache(maxsize=256)
def _required(cls: type) -> list[tuple[str, str]]:
    members = PROPERTIES.get(class_name(cls), {})
    return [(name, m.attribute) for name, m in members.items() if m.required and name != "@type"]


def unstructure(item: Object) -> JsonObject:
    """The JSON of any object. A field that holds the wrong type is an error."""
    from jscalendar._codec import writing

    if (name := type_name(item)) is None:
        raise TypeError(f"expected a JSCalendar object such as an Event, not {type(item).__name__}")
    return writing.write(getattr(model, name), item)


def type_name(item: object) -> str | None:
    """The JSCalendar type of a typed object, also of an application's subclass."""
    return _cached_class_name(_class_of(item)) or None


def class_name(cls: type) -> str:
    """`type_name` for a class. It is empty for one that is not of the model."""
    classes = reversed(cls.__mro__) if issubclass(cls, Object) else ()
    return next((base.__name__ for base in classes if base.__name__ in PROPERTIES), "")


_cached_class_name = functools.lru_cache(maxsize=256)(class_name)


def check_document(value: object) -> None:
    if not isinstance(value, Document):
        raise TypeError(f"expected an Event, a Task or a Group, not {type(value).__name__}")
