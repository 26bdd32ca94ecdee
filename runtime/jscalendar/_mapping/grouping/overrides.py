"""The components with RECURRENCE-ID, as they stand to their series."""

from collections.abc import Callable, Iterable, Iterator

from jscalendar._errors import Error, LimitError
from jscalendar._json.members import without
from jscalendar._json.pointer import pointer_to
from jscalendar._json.values import JsonObject, PatchObject, show
from jscalendar._limits import charge
from jscalendar._mapping.core.moments import Moment
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter, WriteContext
from jscalendar._mapping.grouping import attendees, ranges
from jscalendar._mapping.properties import times
from jscalendar._mapping.properties.items import write_item
from jscalendar._mapping.properties.occurrences import Occurrences
from jscalendar._mapping.properties.recurrence import read_recurrence, set_recurrence_aside
from jscalendar._series.instances import cost_of_repeating, patched
from jscalendar._series.members import SERIES_MEMBERS
from jscalendar._series.overrides import restore_relations
from jscalendar._syntax.ical import Component, Property
from jscalendar._values.times import MIDNIGHT
from jscalendar._vendor_names import OVERRIDDEN_RELATIONS


def key_of(
    reader: ComponentReader, occurrences: Occurrences, listed: dict[str, PatchObject]
) -> str:
    """The recurrence id that an override means."""
    moment = reader.recurrence_id
    assert moment is not None
    key = occurrences.key(moment)
    if moment.local.endswith(MIDNIGHT) and key not in listed and key not in occurrences:
        # Exchange names an occurrence by the midnight of its day.
        same_day = occurrences.on_day(moment.local)
        if len(same_day) == 1:
            return same_day[0]
    return key


def fit(reader: ComponentReader, master: ComponentReader) -> None:
    """Settle what a component could not know without its series."""
    obj, series = reader.obj, master.obj
    # Its form is now that of the series.
    left = reader.notes.pop("recurrenceId", {}).get("parameters", {})
    reader.note("recurrenceId", ["recurrence-id"], without(left, "range"))
    if "duration" in series and reader.by_name.keys().isdisjoint(("dtstart", "dtend", "duration")):
        obj["duration"] = series["duration"]
    if ranges.is_range(reader):
        read_recurrence(reader)
        return
    if "range" in left:
        message = f"RANGE={show(left['range'])} is not followed; changing only this occurrence"
        reader.context.warn(reader.by_name["recurrence-id"][0], message)
    set_recurrence_aside(reader, "cannot be part of a single occurrence")


def unpatchable(reader: ComponentReader, master: ComponentReader) -> list[Property]:
    """What differs in an override, though a patch may not set it (4.3.5). CLASS is left out."""
    obj, series = reader.obj, master.obj
    related = series.get("relatedTo", {})
    differs = {
        "organizer": _organizer(series) not in (None, _organizer(obj) or _organizer(series)),
        "related-to": any(uid not in related for uid in obj.get("relatedTo", ())),
    }
    return [prop for prop in reader.component[1] if differs.get(prop[0])]


def _organizer(item: JsonObject) -> str | None:
    return next((address.lower() for address in item.get("replyTo", {}).values()), None)


def stand_alone(reader: ComponentReader, recurrence_id: Moment) -> None:
    """Make an override an entry beside its series, which replaces that occurrence."""
    reader.obj["recurrenceId"] = recurrence_id.local
    reader.obj["recurrenceIdTimeZone"] = recurrence_id.zone.id if recurrence_id.zone else None
    if recurrence_id.is_date and reader.start and not reader.start.is_date:
        times.note_date_id(reader)


def write_series(entry: JsonObject, context: WriteContext, product: str | None) -> list[Component]:
    """The component of an entry, and one for each override that says more than a date."""
    master = ComponentWriter(_with_relations(entry), context)
    components = [write_item(master, product)]
    if master.overridden:
        components += _write_overrides(entry, master, components[0], product)
    return components


def _write_overrides(
    entry: JsonObject, master: ComponentWriter, component: Component, product: str | None
) -> Iterator[Component]:
    context = master.context
    if "timeZones" in entry:
        entry = without(entry, "timeZones")  # They are written once, for all components.
    if _repeated(entry, master.overridden, _length) > context.limits.max_size:
        message = (
            "iCalendar repeats the whole item for each override, which would pass Limits.max_size"
        )
        raise LimitError(message, f"{context.pointer}/recurrenceOverrides")
    place = context.pointer
    # In advance, so that a refusal comes at once.
    charge(_repeated(entry, master.overridden, cost_of_repeating), f"{place}/recurrenceOverrides")
    common = attendees.CommonAttendees(master, component)
    for key in master.overridden:
        assert master.start is not None
        context.pointer = place + pointer_to("recurrenceOverrides", key)
        patch = entry["recurrenceOverrides"][key]
        try:
            whole, lines = patched(entry, key, patch), common.unchanged_by(patch)
            instance = context.normalise(attendees.without_attendees(whole, lines))
        except LimitError:
            raise
        except Error as error:
            context.warn(error.pointer, f"{error.message}; leaving out this override")
            continue
        writer = ComponentWriter(_with_relations(instance), context)
        writer.recurrence_id = master.start.at(key)
        component = write_item(writer, product)
        if lines:
            attendees.put_back(lines, whole, writer, component)
        yield component
    context.pointer = place


def _with_relations(instance: JsonObject) -> JsonObject:
    """An occurrence with the relations that its override had in JSCalendar 2.0."""
    if OVERRIDDEN_RELATIONS not in instance:
        return instance
    result = dict(instance)
    restore_relations(result)
    related = result.get("relatedTo", {})
    if not isinstance(related, dict) or not all(isinstance(r, dict) for r in related.values()):
        return instance
    if related.keys() <= instance.get("relatedTo", {}).keys():
        # Reading would give it the relations of its series, so JSPROP has to keep the patch.
        result[OVERRIDDEN_RELATIONS] = instance[OVERRIDDEN_RELATIONS]
    if related:
        result["relatedTo"] = {uid: _relation(each) for uid, each in related.items()}
    return result


def _relation(value: JsonObject) -> JsonObject:
    """A Relation of 2.0, in which an empty one is to a parent."""
    names = value.get("relation")
    names = names if names and isinstance(names, dict) else {"parent": True}
    return value | {"@type": "Relation", "relation": names}


def _length(name: str, value: object) -> int:
    return len(repr(value))


def _repeated(
    series: JsonObject, keys: Iterable[str], size_of: Callable[[str, object], int]
) -> int:
    """The size of what the overrides inherit, all together."""
    sizes = {
        name: size_of(name, value) for name, value in series.items() if name not in SERIES_MEMBERS
    }
    whole, patches = sum(sizes.values()), series["recurrenceOverrides"]
    return sum(whole - sum(sizes.get(name, 0) for name in patches[key]) for key in keys)
