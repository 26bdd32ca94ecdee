"""The objects of JSCalendar.

Made from schema/ by `make generate`. Do not edit.
"""

from collections.abc import Iterable
from datetime import date, timedelta, tzinfo

import attrs
from attrs.setters import NO_OP

from jscalendar import _fields as fields
from jscalendar._fields import Several
from jscalendar._json.values import JsonObject
from jscalendar._object import Object, converts_on_assignment
from jscalendar._values.types import (
    Duration,
    Id,
    Int,
    LocalDateTime,
    PatchObject,
    SignedDuration,
    TimeZoneId,
    UnsignedInt,
    UTCDateTime,
)
from jscalendar.model._enums import (
    AlertAction,
    Display,
    EventStatus,
    Feature,
    FreeBusyStatus,
    Frequency,
    FrequencyValue,
    LocationRelativeTo,
    ParticipantKind,
    ParticipationStatus,
    Privacy,
    Progress,
    RelationType,
    Role,
    ScheduleAgent,
    Skip,
    SkipValue,
    TriggerRelativeTo,
    TriggerRelativeToValue,
    Weekday,
    WeekdayValue,
)

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class AbsoluteTrigger(Object):
    """Fires at one instant (RFC 8984, 4.5.2)."""

    when: UTCDateTime = attrs.field(converter=fields.utc_time)
    """The instant (RFC 8984, 4.5.2)."""

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class Link(Object):
    """A resource outside the object, such as an attachment or an image (RFC 8984, 1.4.11)."""

    href: str
    """Where to fetch the resource. A "data" URI holds it inline (RFC 8984, 1.4.11)."""

    cid: str | None = None
    """A content id (RFC 2392), by which an HTML description can refer to the resource (RFC 8984,
    1.4.11)."""

    content_type: str | None = None
    """The media type of the resource (RFC 8984, 1.4.11)."""

    size: UnsignedInt | None = None
    """An estimate of its decoded size, in bytes (RFC 8984, 1.4.11)."""

    rel: str | None = None
    """A link relation type (RFC 8288), such as "enclosure", "describedby" or "icon" (RFC 8984,
    1.4.11)."""

    display: Display | str | None = None
    """What the image is meant for. Needs the relation "icon" (RFC 8984, 1.4.11)."""

    title: str | None = None
    """A plain-text label for the resource (RFC 8984, 1.4.11)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

def _to_location_types(value: Several[str]) -> set[str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _LocationFields(Object):
    """A physical place. It needs a property other than relativeTo (RFC 8984, 4.2.5)."""

    name: str | None = None
    """What the place is called (RFC 8984, 4.2.5)."""

    description: str | None = None
    """How to get there and in, as plain text (RFC 8984, 4.2.5)."""

    location_types: set[str] = attrs.field(factory=set, converter=_to_location_types)
    """The kinds of place that it is, from the registry of RFC 4589 (RFC 8984, 4.2.5)."""

    relative_to: LocationRelativeTo | str | None = None
    """Whether the item starts or ends here (RFC 8984, 4.2.5)."""

    time_zone: TimeZoneId | None = attrs.field(default=None, converter=fields.zone_id)
    """The time zone at the place (RFC 8984, 4.2.5)."""

    coordinates: str | None = None
    """Where it lies, as a "geo" URI (RFC 8984, 4.2.5)."""

    links: dict[Id, Link] = attrs.field(factory=dict)
    """Resources about the place, by id (RFC 8984, 4.2.5)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class Location(_LocationFields):
    """A physical place. It needs a property other than relativeTo (RFC 8984, 4.2.5)."""
    @property
    def location_types(self) -> set[str]:
        """The kinds of place that it is, from the registry of RFC 4589 (RFC 8984, 4.2.5)."""
    @location_types.setter
    def location_types(self, value: Several[str]) -> None: ...
    @property
    def time_zone(self) -> TimeZoneId | None:
        """The time zone at the place (RFC 8984, 4.2.5)."""
    @time_zone.setter
    def time_zone(self, value: str | tzinfo | None) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class NDay(Object):
    """A weekday in a recurrence rule (RFC 8984, 4.3.3)."""

    day: Weekday | WeekdayValue
    """The day of the week (RFC 8984, 4.3.3)."""

    nth_of_period: Int | None = None
    """Only this one in the month or year; -1 is the last (RFC 8984, 4.3.3)."""

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _OffsetTriggerFields(Object):
    """Fires some time before or after each occurrence (RFC 8984, 4.5.2)."""

    offset: SignedDuration = attrs.field(converter=fields.duration)
    """The distance in time; negative is before (RFC 8984, 4.5.2)."""

    relative_to: TriggerRelativeTo | TriggerRelativeToValue = TriggerRelativeTo.START
    """The time that the offset counts from (RFC 8984, 4.5.2)."""

class OffsetTrigger(_OffsetTriggerFields):
    """Fires some time before or after each occurrence (RFC 8984, 4.5.2)."""
    @property
    def offset(self) -> SignedDuration:
        """The distance in time; negative is before (RFC 8984, 4.5.2)."""
    @offset.setter
    def offset(self, value: Duration | timedelta | str) -> None: ...

def _to_roles(value: Several[Role | str]) -> set[Role | str]: ...
def _to_delegated_to(value: Several[Id]) -> set[Id]: ...
def _to_delegated_from(value: Several[Id]) -> set[Id]: ...
def _to_member_of(value: Several[Id]) -> set[Id]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _ParticipantFields(Object):
    """A person, group, room or thing that takes part (RFC 8984, 4.4.6)."""

    name: str | None = None
    """The name to show (RFC 8984, 4.4.6)."""

    email: str | None = None
    """An address for ordinary email (RFC 8984, 4.4.6)."""

    description: str | None = None
    """More about the participant, as plain text (RFC 8984, 4.4.6)."""

    send_to: dict[str, str] = attrs.field(factory=dict)
    """Where invitations go: a URI by method, such as "imip" or "other" (RFC 8984, 4.4.6)."""

    calendar_address: str | None = None
    """The URI that identifies the participant in scheduling (draft-ietf-jmap-calendars-22,
    5.1.1)."""

    kind: ParticipantKind | str | None = None
    """What sort of thing the participant is (RFC 8984, 4.4.6)."""

    roles: set[Role | str] = attrs.field(converter=_to_roles)
    """The parts that the participant plays; at least one (RFC 8984, 4.4.6)."""

    location_id: Id | None = None
    """Where the participant attends, as a key of locations (RFC 8984, 4.4.6)."""

    language: str | None = None
    """The language that the participant prefers (RFC 8984, 4.4.6)."""

    participation_status: ParticipationStatus | str = ParticipationStatus.NEEDS_ACTION
    """The participant's answer (RFC 8984, 4.4.6)."""

    participation_comment: str | None = None
    """A remark that came with the answer (RFC 8984, 4.4.6)."""

    expect_reply: bool = False
    """Whether the organizer wants an answer (RFC 8984, 4.4.6)."""

    schedule_agent: ScheduleAgent | str = ScheduleAgent.SERVER
    """Who sends scheduling messages to the participant (RFC 8984, 4.4.6)."""

    schedule_force_send: bool = False
    """Asks the server to send a message that it would otherwise not send. Never stored (RFC
    8984, 4.4.6)."""

    schedule_sequence: UnsignedInt = 0
    """The sequence number that the latest answer referred to (RFC 8984, 4.4.6)."""

    schedule_status: list[str] = attrs.field(factory=list)
    """The status codes that the latest message to the participant drew (RFC 8984, 4.4.6)."""

    schedule_updated: UTCDateTime | None = attrs.field(
        default=None, converter=fields.optional_utc_time
    )
    """When the latest answer was made (RFC 8984, 4.4.6)."""

    sent_by: str | None = None
    """The sender of the latest answer by email, if not the participant's own address (RFC 8984,
    4.4.6)."""

    invited_by: Id | None = None
    """The id of the participant who added this one (RFC 8984, 4.4.6)."""

    delegated_to: set[Id] = attrs.field(factory=set, converter=_to_delegated_to)
    """The ids of the participants who come in place of this one (RFC 8984, 4.4.6)."""

    delegated_from: set[Id] = attrs.field(factory=set, converter=_to_delegated_from)
    """The ids of the participants whom this one stands in for (RFC 8984, 4.4.6)."""

    member_of: set[Id] = attrs.field(factory=set, converter=_to_member_of)
    """The ids of the group participants through which this one was invited (RFC 8984, 4.4.6)."""

    links: dict[Id, Link] = attrs.field(factory=dict)
    """Resources about the participant, by id (RFC 8984, 4.4.6)."""

    progress: Progress | str | None = None
    """How far the participant's work has come. Only in a task that they accepted (RFC 8984,
    4.4.6)."""

    progress_updated: UTCDateTime | None = attrs.field(
        default=None, converter=fields.optional_utc_time
    )
    """When that progress was last set. Only in a task (RFC 8984, 4.4.6)."""

    percent_complete: UnsignedInt | None = None
    """How much of the participant's work is done. Only in a task (RFC 8984, 4.4.6)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class Participant(_ParticipantFields):
    """A person, group, room or thing that takes part (RFC 8984, 4.4.6)."""
    @property
    def roles(self) -> set[Role | str]:
        """The parts that the participant plays; at least one (RFC 8984, 4.4.6)."""
    @roles.setter
    def roles(self, value: Several[Role | str]) -> None: ...
    @property
    def delegated_to(self) -> set[Id]:
        """The ids of the participants who come in place of this one (RFC 8984, 4.4.6)."""
    @delegated_to.setter
    def delegated_to(self, value: Several[Id]) -> None: ...
    @property
    def delegated_from(self) -> set[Id]:
        """The ids of the participants whom this one stands in for (RFC 8984, 4.4.6)."""
    @delegated_from.setter
    def delegated_from(self, value: Several[Id]) -> None: ...
    @property
    def member_of(self) -> set[Id]:
        """The ids of the group participants through which this one was invited (RFC 8984,
        4.4.6).
        """
    @member_of.setter
    def member_of(self, value: Several[Id]) -> None: ...

def _to_by_day(value: Several[NDay | str] | NDay | Weekday | WeekdayValue) -> list[NDay]: ...
def _to_by_month(value: Several[str | int] | int) -> list[str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _RecurrenceRuleFields(Object):
    """A pattern of repetition (RFC 8984, 4.3.3)."""

    frequency: Frequency | FrequencyValue
    """The period by which the rule steps (RFC 8984, 4.3.3)."""

    interval: UnsignedInt = 1
    """The number of periods in one step (RFC 8984, 4.3.3)."""

    rscale: str = "gregorian"
    """The calendar that years and months are counted in: a CLDR name in lower case, or a vendor
    value (RFC 8984, 4.3.3)."""

    skip: Skip | SkipValue = Skip.OMIT
    """What a yearly or monthly rule does with a date that does not exist (RFC 8984, 4.3.3)."""

    first_day_of_week: Weekday | WeekdayValue = Weekday.MO
    """The day on which a week begins (RFC 8984, 4.3.3)."""

    by_day: list[NDay] = attrs.field(factory=list, converter=_to_by_day)
    """Only on these weekdays (RFC 8984, 4.3.3)."""

    by_month_day: list[Int] = attrs.field(factory=list)
    """Only on these days of the month; -1 is the last (RFC 8984, 4.3.3)."""

    by_month: list[str] = attrs.field(factory=list, converter=_to_by_month)
    """Only in these months, from "1"; a leap month ends in "L" (RFC 8984, 4.3.3)."""

    by_year_day: list[Int] = attrs.field(factory=list)
    """Only on these days of the year; -1 is the last (RFC 8984, 4.3.3)."""

    by_week_no: list[Int] = attrs.field(factory=list)
    """Only in these weeks of the year; -1 is the last (RFC 8984, 4.3.3)."""

    by_hour: list[UnsignedInt] = attrs.field(factory=list)
    """Only in these hours (RFC 8984, 4.3.3)."""

    by_minute: list[UnsignedInt] = attrs.field(factory=list)
    """Only in these minutes (RFC 8984, 4.3.3)."""

    by_second: list[UnsignedInt] = attrs.field(factory=list)
    """Only at these seconds (RFC 8984, 4.3.3)."""

    by_set_position: list[Int] = attrs.field(factory=list)
    """Only these of each period's matches, from 1; -1 is the last (RFC 8984, 4.3.3)."""

    count: UnsignedInt | None = None
    """The number of occurrences, the start included. Not together with until (RFC 8984, 4.3.3)."""

    until: LocalDateTime | None = attrs.field(default=None, converter=fields.optional_local_time)
    """The latest time at which an occurrence may start. Not together with count (RFC 8984,
    4.3.3)."""

class RecurrenceRule(_RecurrenceRuleFields):
    """A pattern of repetition (RFC 8984, 4.3.3)."""
    @property
    def by_day(self) -> list[NDay]:
        """Only on these weekdays (RFC 8984, 4.3.3)."""
    @by_day.setter
    def by_day(self, value: Several[NDay | str] | NDay | Weekday | WeekdayValue) -> None: ...
    @property
    def by_month(self) -> list[str]:
        """Only in these months, from "1"; a leap month ends in "L" (RFC 8984, 4.3.3)."""
    @by_month.setter
    def by_month(self, value: Several[str | int] | int) -> None: ...

def _to_relation(value: Several[RelationType | str]) -> set[RelationType | str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _RelationFields(Object):
    """How this object relates to another (RFC 8984, 1.4.10)."""

    relation: set[RelationType | str] = attrs.field(factory=set, converter=_to_relation)
    """The kinds of relation; none if it is unspecified (RFC 8984, 1.4.10)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class Relation(_RelationFields):
    """How this object relates to another (RFC 8984, 1.4.10)."""
    @property
    def relation(self) -> set[RelationType | str]:
        """The kinds of relation; none if it is unspecified (RFC 8984, 1.4.10)."""
    @relation.setter
    def relation(self, value: Several[RelationType | str]) -> None: ...

def _to_names(value: Several[str]) -> set[str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _TimeZoneRuleFields(Object):
    """A change of the offset from UTC, once or repeatedly (RFC 8984, 4.7.2)."""

    start: LocalDateTime = attrs.field(converter=fields.local_time)
    """The first change, on the clock as it stood before (RFC 8984, 4.7.2)."""

    offset_from: str
    """The offset before the change (RFC 8984, 4.7.2)."""

    offset_to: str
    """The offset after the change (RFC 8984, 4.7.2)."""

    recurrence_rules: list[RecurrenceRule] = attrs.field(factory=list)
    """How the change repeats; at most one rule. Its until is read as UTC (RFC 8984, 4.7.2)."""

    recurrence_overrides: dict[LocalDateTime, PatchObject] = attrs.field(factory=dict)
    """Further times of the change, each with an empty patch (RFC 8984, 4.7.2)."""

    names: set[str] = attrs.field(factory=set, converter=_to_names)
    """What the time is called after the change, such as "CET" (RFC 8984, 4.7.2)."""

    comments: list[str] = attrs.field(factory=list)
    """Remarks, in order (RFC 8984, 4.7.2)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class TimeZoneRule(_TimeZoneRuleFields):
    """A change of the offset from UTC, once or repeatedly (RFC 8984, 4.7.2)."""
    @property
    def names(self) -> set[str]:
        """What the time is called after the change, such as "CET" (RFC 8984, 4.7.2)."""
    @names.setter
    def names(self, value: Several[str]) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class UnknownEntry(Object):
    """An entry of a group that is neither an event nor a task. It is kept, and never occurs (RFC
    8984, 5.3.1).
    """

    type: str
    """Names the type of the object (RFC 8984, 5.3.1)."""

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class UnknownTrigger(Object):
    """A trigger of another type. It is kept, and never fires (RFC 8984, 4.5.2)."""

    type: str
    """Names the type of the object (RFC 8984, 4.5.2)."""

def _to_features(value: Several[Feature | str]) -> set[Feature | str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _VirtualLocationFields(Object):
    """A place online or on the telephone, such as a video call (RFC 8984, 4.2.6)."""

    name: str = ""
    """What the place is called (RFC 8984, 4.2.6)."""

    description: str | None = None
    """How to join, as plain text (RFC 8984, 4.2.6)."""

    uri: str
    """Where to connect (RFC 8984, 4.2.6)."""

    features: set[Feature | str] = attrs.field(factory=set, converter=_to_features)
    """What it offers (RFC 8984, 4.2.6)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class VirtualLocation(_VirtualLocationFields):
    """A place online or on the telephone, such as a video call (RFC 8984, 4.2.6)."""
    @property
    def features(self) -> set[Feature | str]:
        """What it offers (RFC 8984, 4.2.6)."""
    @features.setter
    def features(self, value: Several[Feature | str]) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class Alert(Object):
    """A reminder (RFC 8984, 4.5.2)."""

    trigger: OffsetTrigger | AbsoluteTrigger | UnknownTrigger
    """When it fires (RFC 8984, 4.5.2)."""

    acknowledged: UTCDateTime | None = attrs.field(default=None, converter=fields.optional_utc_time)
    """When the user last dismissed it. That settles every firing up to then (RFC 8984, 4.5.2)."""

    related_to: dict[str, Relation] = attrs.field(factory=dict)
    """Other alerts of the same item, by id. A snooze names its original as "parent" (RFC 8984,
    4.5.2)."""

    action: AlertAction | str = AlertAction.DISPLAY
    """How it reaches the user (RFC 8984, 4.5.2)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

def _to_aliases(value: Several[str]) -> set[str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _TimeZoneFields(Object):
    """A time zone that the document defines itself. It needs at least one rule (RFC 8984,
    4.7.2).
    """

    tz_id: str
    """The name of the zone in iCalendar (RFC 8984, 4.7.2)."""

    updated: UTCDateTime | None = attrs.field(default=None, converter=fields.optional_utc_time)
    """When the definition last changed (RFC 8984, 4.7.2)."""

    url: str | None = None
    """Where a current definition is published (RFC 8984, 4.7.2)."""

    valid_until: UTCDateTime | None = attrs.field(default=None, converter=fields.optional_utc_time)
    """The instant up to which the definition is known to hold (RFC 8984, 4.7.2)."""

    aliases: set[str] = attrs.field(factory=set, converter=_to_aliases)
    """Other names of the zone (RFC 8984, 4.7.2)."""

    standard: list[TimeZoneRule] = attrs.field(factory=list)
    """The changes to standard time (RFC 8984, 4.7.2)."""

    daylight: list[TimeZoneRule] = attrs.field(factory=list)
    """The changes to daylight saving time (RFC 8984, 4.7.2)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class TimeZone(_TimeZoneFields):
    """A time zone that the document defines itself. It needs at least one rule (RFC 8984,
    4.7.2).
    """
    @property
    def aliases(self) -> set[str]:
        """Other names of the zone (RFC 8984, 4.7.2)."""
    @aliases.setter
    def aliases(self, value: Several[str]) -> None: ...

def _to_keywords(value: Several[str]) -> set[str]: ...
def _to_categories(value: Several[str]) -> set[str]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _CalendarObjectFields(Object):
    """The properties that events, tasks and groups have in common (RFC 8984, 4)."""

    uid: str = attrs.field(factory=fields.uuid)
    """Identifies the object everywhere. All occurrences of a series share it (RFC 8984, 4.1.2)."""

    updated: UTCDateTime = attrs.field(factory=fields.now, converter=fields.utc_time)
    """When the data last changed (RFC 8984, 4.1.6)."""

    created: UTCDateTime | None = attrs.field(default=None, converter=fields.optional_utc_time)
    """When the object was made (RFC 8984, 4.1.5)."""

    prod_id: str | None = None
    """The product that last changed the object (RFC 8984, 4.1.4)."""

    title: str = ""
    """A short summary (RFC 8984, 4.2.1)."""

    description: str = ""
    """A longer text, in the format that descriptionContentType names (RFC 8984, 4.2.2)."""

    description_content_type: str = "text/plain"
    """The media type of the description: a "text" type, in no charset but UTF-8 (RFC 8984,
    4.2.3)."""

    links: dict[Id, Link] = attrs.field(factory=dict)
    """Attachments, images and other resources, by id (RFC 8984, 4.2.7)."""

    locale: str | None = None
    """The language of the texts (RFC 8984, 4.2.8)."""

    keywords: set[str] = attrs.field(factory=set, converter=_to_keywords)
    """Free-form tags (RFC 8984, 4.2.9)."""

    categories: set[str] = attrs.field(factory=set, converter=_to_categories)
    """Categories from a vocabulary, each named by a URI (RFC 8984, 4.2.10)."""

    color: str | None = None
    """A colour to show the object in (RFC 8984, 4.2.11)."""

    time_zones: dict[TimeZoneId, TimeZone] = attrs.field(factory=dict)
    """Custom time zones, by an id that starts with a slash. Each must be in use (RFC 8984,
    4.7.2)."""

    icalendar: JsonObject | None = None
    """What the iCalendar source held beyond the other properties
    (draft-ietf-calext-jscalendar-icalendar-25, 5.1.1)."""

class CalendarObject(_CalendarObjectFields):
    """The properties that events, tasks and groups have in common (RFC 8984, 4)."""
    @property
    def keywords(self) -> set[str]:
        """Free-form tags (RFC 8984, 4.2.9)."""
    @keywords.setter
    def keywords(self, value: Several[str]) -> None: ...
    @property
    def categories(self) -> set[str]:
        """Categories from a vocabulary, each named by a URI (RFC 8984, 4.2.10)."""
    @categories.setter
    def categories(self, value: Several[str]) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _CalendarItemFields(CalendarObject):
    """The properties that events and tasks have in common (RFC 8984, 4)."""

    time_zone: TimeZoneId | None = attrs.field(default=None, converter=fields.zone_id)
    """The zone of the item's local times. Without one they float: the same clock time everywhere
    (RFC 8984, 4.7.1)."""

    show_without_time: bool = False
    """Whether to show only the date, as for an all-day event (RFC 8984, 4.2.4)."""

    related_to: dict[str, Relation] = attrs.field(factory=dict)
    """Other objects that this one relates to, by uid (RFC 8984, 4.1.3)."""

    sequence: UnsignedInt = 0
    """The revision. It rises with each change to more than the participants (RFC 8984, 4.1.7)."""

    method: str | None = None
    """The iTIP method in lower case, if the item is a scheduling message (RFC 8984, 4.1.8)."""

    locations: dict[Id, Location] = attrs.field(factory=dict)
    """Physical places, by id (RFC 8984, 4.2.5)."""

    virtual_locations: dict[Id, VirtualLocation] = attrs.field(factory=dict)
    """Places online or on the telephone, by id (RFC 8984, 4.2.6)."""

    recurrence_id: LocalDateTime | None = attrs.field(
        default=None, converter=fields.optional_local_time
    )
    """Which occurrence of a series this item is, if it is one (RFC 8984, 4.3.1)."""

    recurrence_id_time_zone: TimeZoneId | None = attrs.field(default=None, converter=fields.zone_id)
    """The time zone of that series. Only together with recurrenceId (RFC 8984, 4.3.2)."""

    recurrence_rules: list[RecurrenceRule] = attrs.field(factory=list)
    """The patterns by which the item repeats. It occurs at the times of each (RFC 8984, 4.3.3)."""

    excluded_recurrence_rules: list[RecurrenceRule] = attrs.field(factory=list)
    """Patterns whose times are taken out again (RFC 8984, 4.3.4)."""

    recurrence_overrides: dict[LocalDateTime, PatchObject] = attrs.field(factory=dict)
    """Occurrences that are added, changed or excluded: a patch by recurrence id (RFC 8984,
    4.3.5)."""

    excluded: bool = False
    """Whether this occurrence is taken out of its series (RFC 8984, 4.3.6)."""

    priority: Int = 0
    """The importance, from 1 (highest) to 9; 0 leaves it open (RFC 8984, 4.4.1)."""

    free_busy_status: FreeBusyStatus | str = FreeBusyStatus.BUSY
    """Whether the item blocks time (RFC 8984, 4.4.2)."""

    privacy: Privacy | str = Privacy.PUBLIC
    """How much others see when the calendar is shared (RFC 8984, 4.4.3)."""

    reply_to: dict[str, str] = attrs.field(factory=dict)
    """Where answers go: a URI by method, such as "imip", "web" or "other" (RFC 8984, 4.4.4)."""

    sent_by: str | None = None
    """The sender of the email that the item came in (RFC 8984, 4.4.5)."""

    participants: dict[Id, Participant] = attrs.field(factory=dict)
    """Who and what takes part, by id. If one has sendTo, the item needs replyTo (RFC 8984,
    4.4.6)."""

    request_status: str | None = None
    """The outcome of the latest scheduling request: a code, a semicolon and a text (RFC 8984,
    4.4.7)."""

    may_invite_self: bool = False
    """Whether anyone may add themselves as an attendee (draft-ietf-jmap-calendars-22, 5.1.2)."""

    may_invite_others: bool = False
    """Whether attendees may add further attendees (draft-ietf-jmap-calendars-22, 5.1.3)."""

    hide_attendees: bool = False
    """Whether only owners see all the participants (draft-ietf-jmap-calendars-22, 5.1.4)."""

    use_default_alerts: bool = False
    """Whether the user's default alerts, where known, replace those given here (RFC 8984,
    4.5.1)."""

    alerts: dict[Id, Alert] = attrs.field(factory=dict)
    """Reminders, by id (RFC 8984, 4.5.2)."""

    localizations: dict[str, PatchObject] = attrs.field(factory=dict)
    """Translations: a patch of titles, descriptions and names, by language tag (RFC 8984,
    4.6.1)."""

class CalendarItem(_CalendarItemFields):
    """The properties that events and tasks have in common (RFC 8984, 4)."""
    @property
    def time_zone(self) -> TimeZoneId | None:
        """The zone of the item's local times. Without one they float: the same clock time
        everywhere (RFC 8984, 4.7.1).
        """
    @time_zone.setter
    def time_zone(self, value: str | tzinfo | None) -> None: ...
    @property
    def recurrence_id_time_zone(self) -> TimeZoneId | None:
        """The time zone of that series. Only together with recurrenceId (RFC 8984, 4.3.2)."""
    @recurrence_id_time_zone.setter
    def recurrence_id_time_zone(self, value: str | tzinfo | None) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _EventFields(CalendarItem):
    """Something that takes place at a set time (RFC 8984, 2.1)."""

    start: LocalDateTime = attrs.field(converter=fields.local_time)
    """When it begins, on the clock of the item's time zone (RFC 8984, 5.1.1)."""

    duration: Duration = attrs.field(default=fields.duration("PT0S"), converter=fields.duration)
    """How long it lasts (RFC 8984, 5.1.2)."""

    status: EventStatus | str = EventStatus.CONFIRMED
    """Whether it takes place (RFC 8984, 5.1.3)."""

class Event(_EventFields):
    """Something that takes place at a set time (RFC 8984, 2.1)."""
    @property
    def duration(self) -> Duration:
        """How long it lasts (RFC 8984, 5.1.2)."""
    @duration.setter
    def duration(self, value: Duration | timedelta | str) -> None: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _TaskFields(CalendarItem):
    """Something to be done (RFC 8984, 2.2)."""

    start: LocalDateTime | None = attrs.field(default=None, converter=fields.task_time)
    """When work should begin, on the clock of the item's time zone (RFC 8984, 5.2.2)."""

    due: LocalDateTime | None = attrs.field(default=None, converter=fields.task_time)
    """When it must be done, on the same clock (RFC 8984, 5.2.1)."""

    estimated_duration: Duration | None = attrs.field(
        default=None, converter=fields.optional_duration
    )
    """How long the work will probably take (RFC 8984, 5.2.3)."""

    percent_complete: UnsignedInt | None = None
    """How much of it is done (RFC 8984, 5.2.4)."""

    progress: Progress | str | None = None
    """How far it has come. If absent, that follows from the participants' progress (RFC 8984,
    5.2.5)."""

    progress_updated: UTCDateTime | None = attrs.field(
        default=None, converter=fields.optional_utc_time
    )
    """When the progress was last set (RFC 8984, 5.2.6)."""

class Task(_TaskFields):
    """Something to be done (RFC 8984, 2.2)."""
    @property
    def start(self) -> LocalDateTime | None:
        """When work should begin, on the clock of the item's time zone (RFC 8984, 5.2.2)."""
    @start.setter
    def start(self, value: date | None) -> None: ...
    @property
    def due(self) -> LocalDateTime | None:
        """When it must be done, on the same clock (RFC 8984, 5.2.1)."""
    @due.setter
    def due(self, value: date | None) -> None: ...
    @property
    def estimated_duration(self) -> Duration | None:
        """How long the work will probably take (RFC 8984, 5.2.3)."""
    @estimated_duration.setter
    def estimated_duration(self, value: Duration | timedelta | str | None) -> None: ...

def _to_entries(
    value: Iterable[Event | Task | UnknownEntry],
) -> list[Event | Task | UnknownEntry]: ...

@converts_on_assignment
@attrs.define(kw_only=True, repr=False, on_setattr=NO_OP)
class _GroupFields(CalendarObject):
    """A collection of events and tasks, such as a calendar (RFC 8984, 2.3)."""

    entries: list[Event | Task | UnknownEntry] = attrs.field(factory=list, converter=_to_entries)
    """The members (RFC 8984, 5.3.1)."""

    source: str | None = None
    """Where to fetch newer versions of the group (RFC 8984, 5.3.2)."""

    @property
    def events(self) -> tuple[Event, ...]:
        """The events among the `entries`, in their order."""

    @property
    def tasks(self) -> tuple[Task, ...]:
        """The tasks among the `entries`, in their order."""

class Group(_GroupFields):
    """A collection of events and tasks, such as a calendar (RFC 8984, 2.3)."""
    @property
    def entries(self) -> list[Event | Task | UnknownEntry]:
        """The members (RFC 8984, 5.3.1)."""
    @entries.setter
    def entries(self, value: Iterable[Event | Task | UnknownEntry]) -> None: ...
