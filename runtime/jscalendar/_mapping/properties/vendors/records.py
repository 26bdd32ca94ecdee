"""The record that a carried property has set a member, and the edits that follow from it."""

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._syntax.ical import Property


def record(reader: ComponentReader, prop: Property, path: str = "", **facts: str) -> None:
    """Note that `prop` was understood, under its name unless a `path` is given."""
    if reader.context.carriers:
        parameters = {f"x-{name}": value for name, value in facts.items()}
        reader.note(path or prop[0], prop, parameters, always=True)
    else:  # It is converted, so its loss need not be reported.
        reader.carried = [each for each in reader.carried if each is not prop]


def recorded(writer: ComponentWriter, path: str, fact: str) -> str:
    """One of the facts that `record` was given."""
    return str(writer.notes[path]["parameters"].get(f"x-{fact}"))


def recorded_property(writer: ComponentWriter, name: str) -> Property | None:
    """The carried property of a name, if it was understood when it was read."""
    if name not in writer.notes:
        return None
    return next((prop for prop in writer.carried if prop[0] == name), None)


def replace_value(writer: ComponentWriter, prop: Property, text: str | None) -> None:
    """Give a carried property another value, as iCalendar text. None drops it."""
    writer.take(prop[0])
    if text is not None:
        writer.carried.append([prop[0], without(prop[1], "tzid"), "unknown", text])


def replace_object(writer: ComponentWriter, member: str, key: str, obj: JsonObject | None) -> None:
    """Have the standard converters see another object in a map, or none."""
    found = without(writer.obj[member], key) if obj is None else {**writer.obj[member], key: obj}
    writer.obj = {**writer.obj, member: found} if found else without(writer.obj, member)


def without_carried(obj: JsonObject, *names: str) -> JsonObject:
    """An object whose `iCalendar` member lacks the properties of some names."""
    carrier = obj.get("iCalendar") or {}
    given = carrier.get("properties")
    if not isinstance(given, list):
        return obj
    rest = [prop for prop in given if not (isinstance(prop, list) and prop and prop[0] in names)]
    return {**obj, "iCalendar": {**carrier, "properties": rest}}
