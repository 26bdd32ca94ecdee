"""CLASS and `privacy`. Both formats treat a value that they do not know as private."""

from jscalendar._json.values import show
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Choice, Converter, capitals
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._series.privacy import (
    Level,
    apple_level,
    at_least,
    level_named,
    level_of_class,
    own_level,
)
from jscalendar._syntax.ical import Component

_CLASS = Choice("class", "privacy", {**capitals("public", "private"), "CONFIDENTIAL": "secret"})


def _read(reader: ComponentReader) -> None:
    given = reader.by_name["class"]
    prop = max(given, key=lambda each: level_named(each[3])) if given[1:] else given[0]
    for other in given:
        if other is not prop:
            reader.set_aside(other, f"may occur only once, and {show(prop[3])} counts")
    if (prop[2] == "text" and _CLASS.decode(prop[3])) or not (level := level_named(prop[3])):
        _CLASS.read(prop, reader)
    else:
        reader.obj["privacy"] = word = level.name.lower()
        reader.carried.append(prop)
        message = f"CLASS {show(prop[3])} is not known, so the item is {word}"
        reader.context.warn(prop, f"{message}; it is kept as raw data")


def _write(writer: ComponentWriter) -> None:
    value = writer.obj["privacy"]
    level = level_named(value)
    word = level.name.lower()
    carried = [prop[3] for prop in writer.carried if prop[0] == "class"]
    if level and value == word and carried and level_named(carried[0]) >= level:
        return
    writer.exact &= value == word
    _CLASS.write(word, writer)


PRIVACY = Converter("class", "privacy", _read, _write)


def hide(reader: ComponentReader, level: Level, cause: str = "") -> None:
    """Make an item at least as private as `level`. With a `cause`, that is reported."""
    if level > own_level(reader.obj):
        reader.obj.update(at_least(reader.obj, level))
        if cause:
            reader.context.warn(reader.component, f"this is read as {level.name.lower()}: {cause}")


def _may_be_hidden(component: Component) -> bool:
    for prop in component[1]:
        if prop[0] == "x-invalid-line" or (prop[0] == "class" and prop[3:] != ["PUBLIC"]):
            return True
    return any(map(_may_be_hidden, component[2]))


def follow_misplaced_class(reader: ComponentReader) -> None:
    """Follow a CLASS that is on a damaged line or inside a subcomponent, and Apple's mark."""
    if reader.carried and (
        marks := [p for p in reader.carried if p[0] == "x-calendarserver-access"]
    ):
        cause = "X-CALENDARSERVER-ACCESS says so" if "class" in reader.by_name else ""
        hide(reader, apple_level(marks), cause)
    for path, prop in reader.patches if "class" in reader.by_name else ():
        if not path and prop[0] == "jsprop" and prop[1].get("jsptr") == "privacy":
            hide(reader, level_named(str(prop[3]).strip('"')), "its JSPROP says so")
    if (reader.carried or reader.component[2]) and _may_be_hidden(reader.component):
        hide(reader, level_of_class(reader.component), "a damaged or misplaced CLASS says so")
