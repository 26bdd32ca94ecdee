"""Who takes part: ORGANIZER, ATTENDEE, PARTICIPANT, CONTACT and RESOURCES (draft -25, 3.6)."""

from jscalendar._json.members import without
from jscalendar._json.values import JsonObject
from jscalendar._mapping.core.ids import free_id, id_of
from jscalendar._mapping.core.jcal import Parameters, first, is_derived, listed, one_or_more
from jscalendar._mapping.core.parameters import read_parameters, write_parameters
from jscalendar._mapping.core.reader import ComponentReader
from jscalendar._mapping.core.rows import Converter
from jscalendar._mapping.core.uris import add_uri, read_uri
from jscalendar._mapping.core.writer import ComponentWriter
from jscalendar._mapping.properties import links, people, plain_meetings, roles, subcomponents
from jscalendar._series.members import REFERENCES
from jscalendar._strings.syntax import is_uri
from jscalendar._strings.uris import methods_for
from jscalendar._syntax.ical import Component, Property
from jscalendar._vendor_names import V2

_ADDRESS_TYPES = ("cal-address", "uri", "text")


def _given_ids(reader: ComponentReader) -> dict[str, str]:
    """The JSID of ORGANIZER and each PARTICIPANT, by address. It also names their ATTENDEE."""
    found = [(prop[3], prop[1].get("jsid")) for prop in reader.by_name.get("organizer", ())]
    for component in reader.by_name.get("begin:participant", ()):
        if (address := first(component, "calendar-address")) and (key := first(component, "jsid")):
            found.append((address[3], key[3]))
    ids = {str(address).lower(): key for address, key in found if isinstance(key, str)}
    if not ids:
        return ids
    # JSPROP adds the second of two participants who have one address.
    added = {str(prop[1].get("jsptr")) for prop in reader.by_name.get("jsprop", ())}
    return {address: key for address, key in ids.items() if f"participants/{key}" not in added}


class _ParticipantsReader:
    """Joins the properties and components that describe the same person into one participant."""

    def __init__(self, reader: ComponentReader) -> None:
        self.reader = reader
        self.found: dict[str, JsonObject] = {}
        self.by_address: dict[str, str] = {}
        self.attendees: list[tuple[str, Property, Parameters]] = []
        self.given_ids = _given_ids(reader)

    def add(self, participant: JsonObject, value: str, given: object) -> str:
        key = free_id(self.found, id_of(value), given)
        self.found[key] = participant
        return key

    def read_attendees(self, has_organizer: bool) -> None:
        reader = self.reader
        rows = people.attendee_parameters(reader.context.method)
        for prop in reader.each("attendee", *_ADDRESS_TYPES):
            address, unused = read_uri(prop, reader)
            if address is None:
                continue
            participant: JsonObject = {"@type": "Participant"}
            # RFC 8984, 4.4.6 allows `sendTo` only if there is someone to reply to.
            if has_organizer:
                participant["sendTo"] = methods_for(address)
            else:
                participant["calendarAddress"] = address
            unused |= read_parameters(rows, prop, participant)
            if unused.pop(people.BOTH_ADDRESSES, None):
                participant["calendarAddress"] = address
            if "role" in prop[1]:
                unused |= people.role_list(prop)
            participant.setdefault("roles", {"attendee": True})
            if reader.obj["@type"] == "Task":
                people.read_progress(participant, unused)
            links.read_alternate(participant, unused, "dir")
            given = prop[1].get("jsid") or self.given_ids.get(address.lower())
            key = self.add(participant, prop[3], given)
            self.by_address.setdefault(address.lower(), key)
            self.attendees.append((key, prop, unused))

    def read_organizer(self, prop: Property, address: str, unused: Parameters) -> None:
        obj = self.reader.obj
        obj["replyTo"] = methods_for(address)
        if "sent-by" in prop[1] and (sender := people.SENT_BY.decode(prop[1]["sent-by"])):
            obj["sentBy"] = sender
        key = self.by_address.get(address.lower())
        owner: JsonObject = self.found[key] if key else {"@type": "Participant", "roles": {}}
        unused |= read_parameters(people.ORGANIZER, prop, owner)
        if unused.pop(people.BOTH_ADDRESSES, None):
            owner["calendarAddress"] = address
        if key is None:
            links.read_alternate(owner, unused, "dir")
            # Draft -25, 2.3.29: a bare address adds nobody if there is an owner.
            if len(owner) > 2 or not any("owner" in each["roles"] for each in self.found.values()):
                owner["sendTo"] = methods_for(address)
                given = prop[1].get("jsid") or self.given_ids.get(address.lower())
                self.by_address[address.lower()] = self.add(owner, prop[3], given)
        if key and self.reader.context.carriers:
            unused |= people.digest_of_differing(owner, unused)
        owner["roles"]["owner"] = True
        self.reader.note("replyTo", prop, unused)

    def read_component(self, component: Component) -> None:
        part = roles.PARTICIPANT.read(component, self.reader.context)
        if self.reader.obj["@type"] == "Task":
            roles.read_percentage(part)
        address = part.obj.get("calendarAddress")
        key = self.by_address.get(address.lower()) if address else None
        if key is not None and "iCalendar" not in self.found[key]:
            known = self.found[key]
            del part.obj["calendarAddress"]
            roles.merge(part, known)
        else:
            made = id_of(address) if address else None
            key = subcomponents.id_for(component, self.found, made)
            self.found[key] = part.obj
            part.obj.setdefault("roles", {"attendee": True})
            if address:
                self.by_address.setdefault(address.lower(), key)
                part.note("calendarAddress", ["calendar-address"], {}, always=True)
        ours = subcomponents.take_bookkeeping(self.reader, part, "participants", key)
        part.finish(always=not ours)

    def read_mentions(self, name: str) -> None:
        """CONTACT and RESOURCES, which name someone or something without an address."""
        reader = self.reader
        for prop in reader.each(name, "text"):
            if is_derived(prop) and "begin:participant" in reader.by_name:
                continue
            for text in filter(None, prop[3:]):
                participant = roles.mentioned(name, text)
                unused = read_parameters(roles.MENTION, prop, participant)
                links.read_alternate(participant, unused, "altrep")
                key = self.add(participant, text, prop[1].get("jsid"))
                reader.note(f"participants/{key}", prop, unused)

    def settle_attendees(self) -> None:
        """Replace the addresses in DELEGATED-TO and its like by ids, and note unused parameters."""
        for key, prop, unused in self.attendees:
            for member, name in REFERENCES.items() if unused else ():
                addresses = [address.lower() for address in listed(unused.get(name, []))]
                known = [self.by_address[each] for each in addresses if each in self.by_address]
                if known:
                    self.found[key][member] = dict.fromkeys(known, True)
                    given = listed(unused.pop(name))
                    if strangers := [a for a in given if a.lower() not in self.by_address]:
                        unused[name] = one_or_more(strangers)
            # A mere owner would otherwise return as ORGANIZER alone.
            is_owner = self.found[key]["roles"].keys() == {"owner"}
            self.reader.note(f"participants/{key}", prop, unused, always=is_owner)


def _read(reader: ComponentReader) -> None:
    everyone = _ParticipantsReader(reader)
    prop = reader.one("organizer")
    address, spelling = None, Parameters()
    if prop and prop[2] in _ADDRESS_TYPES:
        address, spelling = read_uri(prop, reader)
    elif prop:
        reader.carry_unconverted(prop)
    everyone.read_attendees(has_organizer=address is not None)
    if prop and address:
        everyone.read_organizer(prop, address, spelling)
    for component in reader.by_name.get("begin:participant", ()):
        everyone.read_component(component)
    everyone.read_mentions("contact")
    everyone.read_mentions("resources")
    everyone.settle_attendees()
    if everyone.found:
        reader.obj["participants"] = everyone.found
    if reader.context.method == "reply" and len(everyone.attendees) == 1:
        roles.read_reply(reader, everyone.found[everyone.attendees[0][0]])


class _ParticipantsWriter:
    """Writes the participants in the order in which they will be read, so that their ids agree."""

    def __init__(self, writer: ComponentWriter) -> None:
        self.writer = writer
        self.participants = dict(writer.members("participants"))
        self.addresses = {
            key: address
            for key, participant in self.participants.items()
            if (address := people.address_of(participant, writer.context))
        }
        self.all_addresses = {address.lower() for address in self.addresses.values()}
        self.has_organizer = False
        self.taken: set[str] = set()

    def place(self, key: str, prop: Property) -> None:
        made = free_id(self.taken, self.writer.context.id_of(prop[3]))
        self.writer.register("participants", key, prop, made)
        self.taken.add(key)

    def find_organizer(self) -> tuple[str | None, str | None]:
        """The address for ORGANIZER, and the id of the participant who has it."""
        owners = [key for key in self.addresses if "owner" in self.participants[key]["roles"]]
        address = people.address_in(self.writer.obj.get("replyTo"), self.writer.context)
        if address is None:
            return (self.addresses[owners[0]], owners[0]) if owners else (None, None)
        same = (
            key
            for key in (*owners, *self.addresses)
            if self.addresses[key].lower() == address.lower()
        )
        return address, next(same, None)

    def is_attendee(self, key: str, organizer: str | None) -> bool:
        """Whether a participant needs ATTENDEE, as ORGANIZER or PARTICIPANT cannot say it all."""
        participant = self.participants[key]
        if key not in self.addresses or participant["roles"].keys() == {"contact"}:
            return False
        if people.needs_attendee(participant):
            return True
        notes = (participant.get("iCalendar") or {}).get("convertedProperties")
        note = notes.get("calendarAddress") if isinstance(notes, dict) else None
        if isinstance(note, dict) and str(note.get("name")).lower() == "calendar-address":
            return "owner" in participant["roles"] and key != organizer
        if self.writer.origin(f"participants/{key}") == "attendee":
            return True
        return key != organizer or participant["roles"].keys() != {"owner"}

    def address_parameters(self, key: str) -> Parameters:
        participant, writer = self.participants[key], self.writer
        if participant.get("calendarAddress") != self.addresses[key] or not self.has_organizer:
            return {}
        writer.expressed.add(("participants", key, "calendarAddress"))
        return {people.BOTH_ADDRESSES: "TRUE"} if writer.context.carriers else {}

    def others(self, key: str, member: str, noted: list[str]) -> list[str]:
        """The addresses for DELEGATED-TO or its like, also of those who are no participants."""
        participant = self.participants[key]
        known = [self.addresses[o] for o in participant.get(member, ()) if o in self.addresses]
        stored = participant.get(V2 + member)
        if isinstance(stored, dict) and all(map(is_uri, stored)):
            present = {address.lower() for address in stored} & self.all_addresses
            if present == {address.lower() for address in known}:
                self.writer.expressed.add(("participants", key, V2 + member))
                return list(stored)
        return known and known + noted

    def write_attendee(self, key: str, organizer: str | None) -> None:
        writer, participant, path = self.writer, self.participants[key], f"participants/{key}"
        rows = people.attendee_parameters(writer.context.method)
        parameters = write_parameters(rows, participant, writer)
        if writer.obj["@type"] == "Task":
            people.write_progress(participant, parameters)
        parameters |= links.write_alternate(participant, "dir")
        noted = writer.noted(path, "attendee")
        people.restore_role_list(participant, noted, parameters)
        if "role" not in parameters and "role" not in noted:
            parameters |= people.implied_role(participant, key == organizer)
        if parameters.get("role") == "OWNER" and not writer.context.carriers:
            writer.expressed.add(("participants", key, "roles", "attendee"))
        for member, name in REFERENCES.items():
            is_given = member in participant or V2 + member in participant
            if is_given and (others := self.others(key, member, listed(noted.get(name, [])))):
                parameters[name] = one_or_more(others)
        parameters |= self.address_parameters(key)
        address = self.addresses[key]
        self.place(key, add_uri(writer, path, "attendee", parameters, "cal-address", address))

    def write_organizer(self, address: str, key: str | None) -> None:
        writer = self.writer
        owner = self.participants[key] if key else {}
        people.drop_outdated(owner, writer.noted("replyTo", "organizer"))
        parameters = write_parameters(people.ORGANIZER, owner, writer)
        if key in self.taken:
            parameters.pop("sent-by", None)  # That one is on ATTENDEE.
        parameters |= write_parameters([people.SENT_BY], writer.obj, writer)
        if key not in self.taken:
            parameters |= links.write_alternate(owner, "dir")
            parameters |= self.address_parameters(key) if key else {}
        else:
            # What was noted is where ORGANIZER and ATTENDEE disagreed.
            parameters = without(parameters, *writer.noted("replyTo", "organizer"))
        prop = add_uri(writer, "replyTo", "organizer", parameters, "cal-address", address)
        if key and key not in self.taken:
            self.place(key, prop)

    def write_component(self, key: str) -> None:
        writer, participant = self.writer, self.participants[key]
        address = self.addresses.get(key)
        shown = roles.shown_in_component(participant, address, key in self.taken)
        component = subcomponents.write_part(writer, roles.PARTICIPANT, "participants", key, shown)
        if writer.obj["@type"] == "Task":
            roles.write_percentage(component, participant)
        if key not in self.taken:
            made = subcomponents.usual_id(component, self.taken, address and id_of(address))
            writer.register("participants", key, component, made)
            self.taken.add(key)
        if "contact" in participant["roles"] and (text := roles.contact_text(participant)):
            writer.add("", "contact", {"derived": "TRUE"}, "text", writer.text(text))

    def write_mention(self, key: str, name: str, text: str) -> None:
        participant, writer = self.participants[key], self.writer
        parameters = write_parameters(roles.MENTION, participant, writer)
        parameters |= links.write_alternate(participant, "altrep")
        self.place(key, writer.add(f"participants/{key}", name, parameters, "text", text))


def _write(writer: ComponentWriter) -> None:
    everyone = _ParticipantsWriter(writer)
    address, organizer = everyone.find_organizer()
    everyone.has_organizer = address is not None
    attendees = [key for key in everyone.participants if everyone.is_attendee(key, organizer)]
    for key in attendees:
        everyone.write_attendee(key, organizer)
    if address:
        everyone.write_organizer(address, organizer)
    mentions = []
    for key, participant in everyone.participants.items():
        mention = None if key in everyone.addresses else roles.mention_of(participant)
        if mention and writer.text(mention[1]):
            mentions.append((mention[0], key, writer.text(mention[1])))
        elif key not in everyone.taken or roles.needs_component(participant, writer):
            everyone.write_component(key)
    for name, key, text in sorted(mentions, key=lambda mention: mention[0]):
        everyone.write_mention(key, name, text)
    if writer.context.method == "reply" and len(attendees) == 1:
        roles.write_reply(writer, everyone.participants[attendees[0]])
    writer.exact = writer.exact and plain_meetings.is_exact(writer, address, organizer)


PARTICIPANTS = Converter(
    "organizer attendee contact resources begin:participant",
    "participants replyTo sentBy",
    _read,
    _write,
)
