"""The enums of JSCalendar.

Made from schema/ by `make generate`. Do not edit.
"""

from typing import Literal, TypeAlias

from jscalendar._object import Choice


class AlertAction(Choice):
    """How an alert reaches the user (RFC 8984, 4.5.2)."""

    DISPLAY = "display"
    """Show it on the device."""

    EMAIL = "email"
    """Send an email."""


class Display(Choice):
    """What an image is meant for (RFC 8984, 1.4.11)."""

    BADGE = "badge"
    """Stands beside the title."""

    GRAPHIC = "graphic"
    """Stands in for the whole object."""

    FULLSIZE = "fullsize"
    """Illustrates the object."""

    THUMBNAIL = "thumbnail"
    """A small form of the illustration."""


class EventStatus(Choice):
    """Whether an event takes place (RFC 8984, 5.1.3)."""

    CONFIRMED = "confirmed"
    """It does."""

    CANCELLED = "cancelled"
    """It was called off."""

    TENTATIVE = "tentative"
    """It might."""


class Feature(Choice):
    """What a virtual location offers (RFC 8984, 4.2.6)."""

    AUDIO = "audio"
    """Sound."""

    CHAT = "chat"
    """Text messages."""

    FEED = "feed"
    """A blog or news feed."""

    MODERATOR = "moderator"
    """Controls for the host."""

    PHONE = "phone"
    """Dial-in by telephone."""

    SCREEN = "screen"
    """Shared screens."""

    VIDEO = "video"
    """Moving pictures."""


class FreeBusyStatus(Choice):
    """Whether an item blocks time (RFC 8984, 4.4.2)."""

    FREE = "free"
    """Leaves the time open."""

    BUSY = "busy"
    """Blocks the time."""


class Frequency(Choice):
    """The period by which a rule steps (RFC 8984, 4.3.3)."""

    YEARLY = "yearly"
    """By years."""

    MONTHLY = "monthly"
    """By months."""

    WEEKLY = "weekly"
    """By weeks."""

    DAILY = "daily"
    """By days."""

    HOURLY = "hourly"
    """By hours."""

    MINUTELY = "minutely"
    """By minutes."""

    SECONDLY = "secondly"
    """By seconds."""


class LocationRelativeTo(Choice):
    """When an item is at a location (RFC 8984, 4.2.5)."""

    START = "start"
    """At its start, as for a departure."""

    END = "end"
    """At its end, as for an arrival."""


class ParticipantKind(Choice):
    """What sort of thing a participant is (RFC 8984, 4.4.6)."""

    INDIVIDUAL = "individual"
    """One person."""

    GROUP = "group"
    """Several people, invited together."""

    LOCATION = "location"
    """A place that is booked, such as a room."""

    RESOURCE = "resource"
    """Another thing that is booked, such as a projector."""


class ParticipationStatus(Choice):
    """A participant's answer (RFC 8984, 4.4.6)."""

    NEEDS_ACTION = "needs-action"
    """Has not answered."""

    ACCEPTED = "accepted"
    """Takes part."""

    DECLINED = "declined"
    """Does not take part."""

    TENTATIVE = "tentative"
    """Might take part."""

    DELEGATED = "delegated"
    """Sends someone else, named in delegatedTo."""


class Privacy(Choice):
    """How much others see when the calendar is shared. An unknown value counts as private (RFC
    8984, 4.4.3).
    """

    PUBLIC = "public"
    """Everything."""

    PRIVATE = "private"
    """Only the times and some metadata."""

    SECRET = "secret"
    """Nothing, not even that the item exists."""


class Progress(Choice):
    """How far work on a task has come (RFC 8984, 5.2.5)."""

    NEEDS_ACTION = "needs-action"
    """Not begun."""

    IN_PROCESS = "in-process"
    """Under way."""

    COMPLETED = "completed"
    """Done."""

    FAILED = "failed"
    """Ended without success."""

    CANCELLED = "cancelled"
    """Called off."""


class RelationType(Choice):
    """What the other object is to this one (RFC 8984, 1.4.10)."""

    FIRST = "first"
    """The first part of the same series."""

    NEXT = "next"
    """The following part of the same series."""

    CHILD = "child"
    """A part of this one."""

    PARENT = "parent"
    """The whole that this one is a part of."""


class Role(Choice):
    """The part that a participant plays (RFC 8984, 4.4.6)."""

    OWNER = "owner"
    """May make changes that affect the others."""

    ATTENDEE = "attendee"
    """Is expected to be there."""

    OPTIONAL = "optional"
    """Is welcome, but not needed."""

    INFORMATIONAL = "informational"
    """Is only kept informed."""

    CHAIR = "chair"
    """Leads the meeting or the work."""

    CONTACT = "contact"
    """Answers questions about it."""


class ScheduleAgent(Choice):
    """Who sends scheduling messages to a participant (RFC 8984, 4.4.6)."""

    SERVER = "server"
    """The calendar server."""

    CLIENT = "client"
    """The calendar client."""

    NONE = "none"
    """Nobody."""


class Skip(Choice):
    """What a rule does with a date that does not exist, such as 30 February (RFC 8984, 4.3.3)."""

    OMIT = "omit"
    """Leaves it out."""

    BACKWARD = "backward"
    """Takes the day or month before."""

    FORWARD = "forward"
    """Takes the day or month after."""


class TriggerRelativeTo(Choice):
    """The time that an offset counts from (RFC 8984, 4.5.2)."""

    START = "start"
    """The start."""

    END = "end"
    """The end of an event, or when a task is due."""


class Weekday(Choice):
    """A day of the week (RFC 8984, 4.3.3)."""

    MO = "mo"
    """Monday."""

    TU = "tu"
    """Tuesday."""

    WE = "we"
    """Wednesday."""

    TH = "th"
    """Thursday."""

    FR = "fr"
    """Friday."""

    SA = "sa"
    """Saturday."""

    SU = "su"
    """Sunday."""


FrequencyValue: TypeAlias = Literal[
    "yearly", "monthly", "weekly", "daily", "hourly", "minutely", "secondly"
]
"""A `Frequency` as a plain string."""

SkipValue: TypeAlias = Literal["omit", "backward", "forward"]
"""A `Skip` as a plain string."""

TriggerRelativeToValue: TypeAlias = Literal["start", "end"]
"""A `TriggerRelativeTo` as a plain string."""

WeekdayValue: TypeAlias = Literal["mo", "tu", "we", "th", "fr", "sa", "su"]
"""A `Weekday` as a plain string."""
