"""How do other libraries read, write and show our classes? Each loads only when it is used."""

import sys
from typing import TYPE_CHECKING, Any

from jscalendar._io.writing import to_dict
from jscalendar._libraries.display import group_html, group_repr
from jscalendar._object import Object
from jscalendar._values.duration import Duration
from jscalendar.model import Group

if TYPE_CHECKING:
    import cattrs


def configure_converter(converter: "cattrs.BaseConverter") -> None:
    """Teach a cattrs converter the classes of this library, so that yours can have them as fields.

    They become JSCalendar, as with `to_dict`, and are read as with `from_dict`. The converter's
    hooks for other types stay as they are.

    Args:
        converter: Any converter, such as the preset for JSON or msgpack. With its
            `detailed_validation`, `cattrs.transform_error` gives the place of a wrong value.

    Example:
        >>> import cattrs
        >>> converter = cattrs.Converter()
        >>> jsc.configure_converter(converter)
        >>> converter.unstructure({"room": jsc.Location(name="Hall")})
        {'room': {'@type': 'Location', 'name': 'Hall'}}
    """
    from jscalendar._libraries import for_cattrs

    for_cattrs.configure(converter)


def _core_schema(cls: type[Any], source: Any, handler: Any) -> Any:
    from jscalendar._libraries import for_pydantic

    return for_pydantic.core_schema_of(cls)


def _json_schema(cls: type[Any], schema: Any, handler: Any) -> Any:
    from jscalendar._libraries import for_pydantic

    return for_pydantic.json_schema_of(cls, handler)


class _ForFastAPI:
    """Answers FastAPI's question whether a class is a dataclass, as FastAPI has no hook for us.

    It asks to tell a request body from a query parameter. Only that one question gets a yes, as
    whoever else took our classes for dataclasses would write them wrongly.
    `Annotated[jsc.Event, Body()]` works without this.

    It also asks of a result that has no annotation, just before it looks in its table of encoders.
    """

    def __get__(self, item: object, cls: type) -> dict[str, Any]:
        asker = sys._getframe(1).f_back  # The caller of `dataclasses.is_dataclass`.
        if asker is not None and asker.f_globals.get("__name__", "").startswith("fastapi."):
            if asker.f_code.co_name == "_annotation_is_complex":
                return {}
            asker.f_globals.get("ENCODERS_BY_TYPE", {}).setdefault(cls, to_dict)
        raise AttributeError(f"{cls.__name__!r} has no attribute '__dataclass_fields__'")


def _serializer(item: Object) -> Any:
    if "pydantic_core" not in sys.modules:
        raise AttributeError("__pydantic_serializer__")
    from jscalendar._libraries import for_pydantic

    return for_pydantic.serializer()


def install_hooks() -> None:
    """Give the classes the methods that pydantic, FastAPI and notebooks look for."""
    hooks: list[tuple[type, str, object]] = [
        (Group, "__repr__", group_repr),
        (Group, "_repr_html_", group_html),
    ]
    for cls in (Object, Duration):
        hooks.append((cls, "__get_pydantic_core_schema__", classmethod(_core_schema)))
        hooks.append((cls, "__get_pydantic_json_schema__", classmethod(_json_schema)))
    hooks.append((Object, "__dataclass_fields__", _ForFastAPI()))
    hooks.append((Object, "__pydantic_serializer__", property(_serializer)))
    for owner, name, hook in hooks:
        setattr(owner, name, hook)
