"""What do the properties of Thunderbird, Outlook, Google and Apple mean?

Such a property is carried like any other, and also sets a member that the standard properties
left unset. Reading records that in `convertedProperties`. Only with that record does writing
take a missing or different member for an edit, and change or drop the property. Without it, as
in files of release 0.1, the property was only carried, and is written as it came.

All this happens after JSPROP is applied and before it is made, so JSPROP never contradicts it.
"""

from collections.abc import Collection

from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties.vendors import (
    meetings,
    outlook,
    proximity,
    statuses,
    thunderbird,
)


def read(reader: ComponentReader, overrides: Collection[ComponentReader]) -> None:
    """Set the members that the carried properties of an event or task stand for."""
    for key, alarm in reader.alarms.items():
        if alarm.carried:
            thunderbird.read_alarm(reader, key, alarm)
            proximity.read(reader, key, alarm)
    if reader.carried:
        carried = {prop[0]: prop for prop in reversed(reader.carried)}
        statuses.read(reader, carried)
        outlook.read(reader, carried)
        meetings.read(reader, carried)
        thunderbird.read(reader, carried, overrides)


def write(writer: ComponentWriter) -> None:
    """Update the carried properties, and take from `writer.obj` what they alone are to say."""
    if writer.carried:
        statuses.write(writer)
        outlook.write(writer)
        meetings.write(writer)
    thunderbird.write(writer)
    proximity.write(writer)
