"""Participants in the draft form: each needs `sendTo`, and they go together with `replyTo`."""

from jscalendar._json.members import object_in, objects_in, put, text_in
from jscalendar._json.values import JsonObject, show
from jscalendar._series.members import REFERENCES
from jscalendar._strings.uris import mailto, methods_for
from jscalendar._versions.tree import Place, address_of, is_partial


def find_organizer(item: JsonObject, place: Place) -> None:
    """Give a series `replyTo` or a participant, if it has one of the two and the other follows."""
    if is_partial(item):
        return
    patches = objects_in(item, "recurrenceOverrides").values()
    people = [p for each in (item, *patches) for p in objects_in(each, "participants").values()]
    owners = (person for person in people if object_in(person, "roles").get("owner"))
    if not item.get("replyTo") and (address := next(filter(None, map(_address, owners)), None)):
        item["replyTo"] = methods_for(address)
        place.warn(f'{place.target} needs "replyTo"; using {show(address)}, an owner')
    if item.get("replyTo") and people and not item.get("participants"):
        item["participants"] = only_the_organizer(item, place)


def only_the_organizer(item: JsonObject, place: Place) -> JsonObject:
    """The participants of a series or an occurrence that has none, while the other has some."""
    place.warn(f'{place.target} needs a participant beside "replyTo"; adding the organizer')
    owner = {"@type": "Participant", "roles": {"owner": True}, "sendTo": dict(item["replyTo"])}
    return {"organizer": owner}


def write_participants(item: JsonObject, place: Place) -> None:
    people = objects_in(item, "participants")
    for key, person in list(people.items()):
        where = place.at("participants", key)
        if not (address := _address(person)):
            where.warn(f"in {place.target}, a participant needs an address; dropping this one")
            del people[key], item["participants"][key]
            continue
        if not address_of(person):
            where.warn(f'{place.target} needs "sendTo"; using {show(address)}')
        if not person.get("sendTo"):
            person["sendTo"] = methods_for(address)
            person.pop("calendarAddress", None)
        person["roles"] = person.get("roles") or {"attendee": True}
    for person in people.values():
        for name in REFERENCES:
            others = {key: True for key in object_in(person, name) if key in people}
            put(person, name, others or None)

    # It names the user's own participant, and Cyrus refuses one that is gone.
    if not is_partial(item) and text_in(item, "participantId") not in people:
        item.pop("participantId", None)
    # Cyrus itself gives out participants without an organizer, and a patch has to fit those.
    if people and not item.get("replyTo") and "id" not in item and not is_partial(item):
        del item["participants"]
        message = f'{place.target} needs "replyTo" or an owner for these; dropping them'
        place.at("participants").warn(message)
    elif not people and not is_partial(item) and item.pop("replyTo", None):
        place.at("replyTo").warn(f"{place.target} has this only beside participants; dropping it")


def _address(person: JsonObject) -> str | None:
    email = text_in(person, "email")
    return address_of(person) or (mailto(email) if email else None)
