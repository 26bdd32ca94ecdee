"""Who takes part: ORGANIZER, ATTENDEE, PARTICIPANT, CONTACT and RESOURCES (draft -25, 3.6)."""

from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.parameters import (
    listed,
    one_or_more,
    read_parameters,
    write_parameters,
)
from jscalendar._mapping.core.rows import Topic
from jscalendar._mapping.core.source import Parameters, Source, is_derived, without
from jscalendar._mapping.core.target import Target
from jscalendar._mapping.core.uris import add_uri, read_uri
from jscalendar._mapping.properties import links, parts, people, roles
from jscalendar._series.members import REFERENCES
from jscalendar._syntax.ical import Component, Property
from jscalendar._values.uris import methods_for

_ADDRESS_TYPES = ("cal-address", "uri", "text")


class _Reader:
    """Gathers what several properties and components say of the same people."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.found: dict[str, JsonObject] = {}
        self.by_address: dict[str, str] = {}
        self.attendees: list[tuple[str, Property, Parameters]] = []

    def add(self, participant: JsonObject, value: str, given: object) -> str:
        key = free_id(self.found, id_of(value), given)
        self.found[key] = participant
        return key

    def read_attendees(self, has_organizer: bool) -> None:
        source = self.source
        rows = people.attendee_parameters(source.reading.method)
        for prop in source.each("attendee", *_ADDRESS_TYPES):
            address, unused = read_uri(prop, source)
            if address is None:
                continue
            participant: JsonObject = {"@type": "Participant"}
            # RFC 8984, 4.4.6 allows `sendTo` only if there is someone to reply to.
            if has_organizer:
                participant["sendTo"] = methods_for(address)
            else:
                participant["calendarAddress"] = address
            unused |= read_parameters(rows, prop, participant)
            participant.setdefault("roles", {"attendee": True})
            if source.obj["@type"] == "Task":
                people.read_progress(participant, unused)
            links.read_alternate(participant, unused, "dir")
            key = self.add(participant, prop[3], prop[1].get("jsid"))
            self.by_address.setdefault(address.lower(), key)
            self.attendees.append((key, prop, unused))

    def read_organizer(self, prop: Property, address: str, unused: Parameters) -> None:
        obj = self.source.obj
        obj["replyTo"] = methods_for(address)
        if "sent-by" in prop[1] and (sender := people.SENT_BY.decode(prop[1]["sent-by"])):
            obj["sentBy"] = sender
        key = self.by_address.get(address.lower())
        owner: JsonObject = self.found[key] if key else {"@type": "Participant", "roles": {}}
        unused |= read_parameters(people.ORGANIZER, prop, owner)
        if key is None:
            links.read_alternate(owner, unused, "dir")
            # Draft -25, 2.3.29: a bare address adds nobody if there is an owner.
            if len(owner) > 2 or not any("owner" in each["roles"] for each in self.found.values()):
                owner["sendTo"] = methods_for(address)
                self.by_address[address.lower()] = self.add(owner, prop[3], prop[1].get("jsid"))
        owner["roles"]["owner"] = True
        self.source.note("replyTo", prop, unused)

    def read_component(self, component: Component) -> None:
        part = roles.PARTICIPANT.read(component, self.source.reading)
        address = part.obj.get("calendarAddress")
        key = self.by_address.get(address.lower()) if address else None
        if key is not None and "iCalendar" not in self.found[key]:
            known = self.found[key]
            del part.obj["calendarAddress"]
            roles.merge(part, known)
        else:
            made = id_of(address) if address else None
            key = parts.id_for(component, self.found, made)
            self.found[key] = part.obj
            part.obj.setdefault("roles", {"attendee": True})
            if address:
                self.by_address.setdefault(address.lower(), key)
                part.note("calendarAddress", ["calendar-address"], {}, always=True)
        ours = parts.adopt(self.source, part, "participants", key)
        part.finish(always=not ours)

    def read_mentions(self, name: str) -> None:
        """CONTACT and RESOURCES, which name someone or something without an address."""
        source = self.source
        for prop in source.each(name, "text"):
            if is_derived(prop) and "begin:participant" in source.held:
                continue
            for text in filter(None, prop[3:]):
                participant = roles.mentioned(name, text)
                unused = read_parameters(roles.MENTION, prop, participant)
                links.read_alternate(participant, unused, "altrep")
                key = self.add(participant, text, prop[1].get("jsid"))
                source.note(f"participants/{key}", prop, unused)

    def settle_attendees(self) -> None:
        """Turn addresses into ids, now that everyone has one, and note what is left over."""
        for key, prop, unused in self.attendees:
            for member, name in REFERENCES.items() if unused else ():
                addresses = [address.lower() for address in listed(unused.get(name, []))]
                known = [self.by_address[each] for each in addresses if each in self.by_address]
                if known:
                    self.found[key][member] = dict.fromkeys(known, True)
                    strangers = [
                        a for a in listed(unused.pop(name)) if a.lower() not in self.by_address
                    ]
                    if strangers:
                        unused[name] = one_or_more(strangers)
            # A mere owner would otherwise return as ORGANIZER alone.
            is_owner = self.found[key]["roles"].keys() == {"owner"}
            self.source.note(f"participants/{key}", prop, unused, always=is_owner)


def _read(source: Source) -> None:
    reader = _Reader(source)
    prop = source.one("organizer")
    address, spelling = None, Parameters()
    if prop and prop[2] in _ADDRESS_TYPES:
        address, spelling = read_uri(prop, source)
    elif prop:
        source.refuse(prop)
    reader.read_attendees(has_organizer=address is not None)
    if prop and address:
        reader.read_organizer(prop, address, spelling)
    for component in source.held.get("begin:participant", ()):
        reader.read_component(component)
    reader.read_mentions("contact")
    reader.read_mentions("resources")
    reader.settle_attendees()
    if reader.found:
        source.obj["participants"] = reader.found
    if source.reading.method == "reply" and len(reader.attendees) == 1:
        roles.read_reply(source, reader.found[reader.attendees[0][0]])


class _Writer:
    """Writes the participants in the order in which they will be read, so that their ids agree."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.participants = dict(target.members("participants"))
        self.addresses = {
            key: address
            for key, participant in self.participants.items()
            if (address := people.address_of(participant))
        }
        self.taken: set[str] = set()

    def place(self, key: str, prop: Property) -> None:
        self.target.place("participants", key, prop, free_id(self.taken, id_of(prop[3])))
        self.taken.add(key)

    def find_organizer(self) -> tuple[str | None, str | None]:
        """The address for ORGANIZER, and the id of the participant who has it."""
        owners = [key for key in self.addresses if "owner" in self.participants[key]["roles"]]
        address = people.address_in(self.target.obj.get("replyTo"))
        if address is None:
            return (self.addresses[owners[0]], owners[0]) if owners else (None, None)
        same = (key for key in owners if self.addresses[key].lower() == address.lower())
        return address, next(same, None)

    def is_attendee(self, key: str, organizer: str | None) -> bool:
        participant = self.participants[key]
        notes = (participant.get("iCalendar") or {}).get("convertedProperties")
        if key not in self.addresses or (isinstance(notes, dict) and "calendarAddress" in notes):
            return False
        if participant["roles"].keys() == {"contact"}:
            return False
        if self.target.origin(f"participants/{key}") == "attendee":
            return True
        replies = participant.keys() & {"participationStatus", "expectReply", "kind"}
        return key != organizer or participant["roles"].keys() != {"owner"} or bool(replies)

    def write_attendee(self, key: str) -> None:
        target, participant, path = self.target, self.participants[key], f"participants/{key}"
        rows = people.attendee_parameters(target.writing.method)
        parameters = write_parameters(rows, participant, target)
        if target.obj["@type"] == "Task":
            people.write_progress(participant, parameters)
        parameters |= links.write_alternate(participant, "dir")
        noted = target.noted(path, "attendee")
        for member, name in REFERENCES.items():
            others = [self.addresses[o] for o in participant.get(member, ()) if o in self.addresses]
            if others:
                others += listed(noted.get(name, []))
                parameters[name] = one_or_more(others)
        address = self.addresses[key]
        self.place(key, add_uri(target, path, "attendee", parameters, "cal-address", address))

    def write_organizer(self, address: str, key: str | None) -> None:
        target = self.target
        owner = self.participants[key] if key else {}
        parameters = write_parameters(people.ORGANIZER, owner, target)
        if key in self.taken:
            parameters.pop("sent-by", None)  # That one is on ATTENDEE.
        parameters |= write_parameters([people.SENT_BY], target.obj, target)
        if key not in self.taken:
            parameters |= links.write_alternate(owner, "dir")
        else:
            # What was noted is where ORGANIZER and ATTENDEE disagreed.
            parameters = without(parameters, *target.noted("replyTo", "organizer"))
        prop = add_uri(target, "replyTo", "organizer", parameters, "cal-address", address)
        if key and key not in self.taken:
            self.place(key, prop)

    def write_component(self, key: str) -> None:
        target, participant = self.target, self.participants[key]
        address = self.addresses.get(key)
        shown = roles.shown_in_component(participant, address, key in self.taken)
        component = parts.write_part(target, roles.PARTICIPANT, "participants", key, shown)
        if key not in self.taken:
            made = parts.usual_id(component, self.taken, id_of(address) if address else None)
            target.place("participants", key, component, made)
            self.taken.add(key)
        if "contact" in participant["roles"] and (text := roles.contact_text(participant)):
            target.add("", "contact", {"derived": "TRUE"}, "text", target.text(text))

    def write_mention(self, key: str, name: str, text: str) -> None:
        participant, target = self.participants[key], self.target
        parameters = write_parameters(roles.MENTION, participant, target)
        parameters |= links.write_alternate(participant, "altrep")
        self.place(key, target.add(f"participants/{key}", name, parameters, "text", text))


def _write(target: Target) -> None:
    target.exact = False
    writer = _Writer(target)
    address, organizer = writer.find_organizer()
    attendees = [key for key in writer.participants if writer.is_attendee(key, organizer)]
    for key in attendees:
        writer.write_attendee(key)
    if address:
        writer.write_organizer(address, organizer)
    mentions = []
    for key, participant in writer.participants.items():
        mention = None if key in writer.addresses else roles.mention_of(participant)
        if mention and target.text(mention[1]):
            mentions.append((mention[0], key, target.text(mention[1])))
        elif key not in writer.taken or roles.needs_component(participant):
            writer.write_component(key)
    for name, key, text in sorted(mentions, key=lambda mention: mention[0]):
        writer.write_mention(key, name, text)
    if target.writing.method == "reply" and len(attendees) == 1:
        roles.write_reply(target, writer.participants[attendees[0]])


PARTICIPANTS = Topic(
    "organizer attendee contact resources begin:participant",
    "participants replyTo sentBy",
    _read,
    _write,
)
