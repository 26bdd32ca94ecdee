"""The records of scheduling messages in the draft form, where a participant holds them.

Cyrus refuses an event with a vendor's member, but not a participant with one. Each record names its
occurrence, so those of the overrides can join those of the series.
"""

from typing import Any

from jscalendar._json import patch as _patch
from jscalendar._json.members import object_in, objects_in
from jscalendar._json.pointer import join_key
from jscalendar._json.values import JsonObject
from jscalendar._vendor_names import SCHEDULING
from jscalendar._versions.tree import Place


def take_records(item: JsonObject) -> list[Any]:
    """Remove the records from a series and its overrides, in place."""
    holders = item, *objects_in(item, "recurrenceOverrides").values()
    found = [holder.pop(SCHEDULING, None) for holder in holders]
    return [record for records in found if isinstance(records, list) for record in records]


def put_records(item: JsonObject, records: list[Any], place: Place) -> None:
    """Give the records to an owner, who is the least likely to be removed, or else to anyone."""
    people = list(objects_in(item, "participants").values())
    owners = [person for person in people if object_in(person, "roles").get("owner")]
    if records and people:
        (owners or people)[0][SCHEDULING] = records
    elif records:
        place.at(SCHEDULING).warn(f"{place.target} has this only beside participants; dropping it")


def without_records(item: JsonObject) -> tuple[JsonObject, list[Any]]:
    """An item in the draft form less the records, and those."""
    found = {
        join_key("participants", id, SCHEDULING): person[SCHEDULING]
        for id, person in objects_in(item, "participants").items()
        if isinstance(person.get(SCHEDULING), list)
    }
    records = [record for each in found.values() for record in each]
    return _patch.apply(item, dict.fromkeys(found)) if found else item, records
