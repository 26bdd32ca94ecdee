"""The facts in the schemas that the runtime needs.

Made from schema/ by `make generate`. Do not edit.
"""

from typing import Any, NamedTuple


class Property(NamedTuple):
    """What the specification says of one property."""

    attribute: str
    """The name in Python."""

    signature: str
    """The type, in the notation of RFC 8984, 1.3."""

    section: str
    required: bool = False

    default: Any = None
    """The JSON value that it reads as when absent."""

    values: tuple[str, ...] = ()
    """The known values of an enum, also for the keys of a set."""

    closed: bool = False
    """Whether no other values are allowed."""


_ABSOLUTE_TRIGGER = {
    "@type": Property("type", "String", "4.5.2", required=True),
    "when": Property("when", "UTCDateTime", "4.5.2", required=True),
}

_ALERT = {
    "@type": Property("type", "String", "4.5.2", required=True),
    "trigger": Property(
        "trigger", "OffsetTrigger|AbsoluteTrigger|UnknownTrigger", "4.5.2", required=True
    ),
    "acknowledged": Property("acknowledged", "UTCDateTime", "4.5.2"),
    "relatedTo": Property("related_to", "String[Relation]", "4.5.2"),
    "action": Property("action", "String", "4.5.2", default="display", values=("display", "email")),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_CALENDAR_OBJECT = {
    "uid": Property("uid", "String", "4.1.2", required=True),
    "updated": Property("updated", "UTCDateTime", "4.1.6", required=True),
    "created": Property("created", "UTCDateTime", "4.1.5"),
    "prodId": Property("prod_id", "String", "4.1.4"),
    "title": Property("title", "String", "4.2.1", default=""),
    "description": Property("description", "String", "4.2.2", default=""),
    "descriptionContentType": Property(
        "description_content_type", "String", "4.2.3", default="text/plain"
    ),
    "links": Property("links", "Id[Link]", "4.2.7"),
    "locale": Property("locale", "String", "4.2.8"),
    "keywords": Property("keywords", "String[Boolean]", "4.2.9"),
    "categories": Property("categories", "String[Boolean]", "4.2.10"),
    "color": Property("color", "String", "4.2.11"),
    "timeZones": Property("time_zones", "TimeZoneId[TimeZone]", "4.7.2"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_LINK = {
    "@type": Property("type", "String", "1.4.11", required=True),
    "href": Property("href", "String", "1.4.11", required=True),
    "cid": Property("cid", "String", "1.4.11"),
    "contentType": Property("content_type", "String", "1.4.11"),
    "size": Property("size", "UnsignedInt", "1.4.11"),
    "rel": Property("rel", "String", "1.4.11"),
    "display": Property(
        "display", "String", "1.4.11", values=("badge", "graphic", "fullsize", "thumbnail")
    ),
    "title": Property("title", "String", "1.4.11"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_LOCATION = {
    "@type": Property("type", "String", "4.2.5", required=True),
    "name": Property("name", "String", "4.2.5"),
    "description": Property("description", "String", "4.2.5"),
    "locationTypes": Property("location_types", "String[Boolean]", "4.2.5"),
    "relativeTo": Property("relative_to", "String", "4.2.5", values=("start", "end")),
    "timeZone": Property("time_zone", "TimeZoneId|null", "4.2.5"),
    "coordinates": Property("coordinates", "String", "4.2.5"),
    "links": Property("links", "Id[Link]", "4.2.5"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_NDAY = {
    "@type": Property("type", "String", "4.3.3", required=True),
    "day": Property(
        "day",
        "String",
        "4.3.3",
        required=True,
        values=("mo", "tu", "we", "th", "fr", "sa", "su"),
        closed=True,
    ),
    "nthOfPeriod": Property("nth_of_period", "Int", "4.3.3"),
}

_OFFSET_TRIGGER = {
    "@type": Property("type", "String", "4.5.2", required=True),
    "offset": Property("offset", "SignedDuration", "4.5.2", required=True),
    "relativeTo": Property(
        "relative_to", "String", "4.5.2", default="start", values=("start", "end"), closed=True
    ),
}

_PARTICIPANT = {
    "@type": Property("type", "String", "4.4.6", required=True),
    "name": Property("name", "String", "4.4.6"),
    "email": Property("email", "String", "4.4.6"),
    "description": Property("description", "String", "4.4.6"),
    "sendTo": Property("send_to", "String[String]", "4.4.6"),
    "calendarAddress": Property(
        "calendar_address", "String", "draft-ietf-jmap-calendars-22, 5.1.1"
    ),
    "kind": Property(
        "kind", "String", "4.4.6", values=("individual", "group", "location", "resource")
    ),
    "roles": Property(
        "roles",
        "String[Boolean]",
        "4.4.6",
        required=True,
        values=("owner", "attendee", "optional", "informational", "chair", "contact"),
    ),
    "locationId": Property("location_id", "Id", "4.4.6"),
    "language": Property("language", "String", "4.4.6"),
    "participationStatus": Property(
        "participation_status",
        "String",
        "4.4.6",
        default="needs-action",
        values=("needs-action", "accepted", "declined", "tentative", "delegated"),
    ),
    "participationComment": Property("participation_comment", "String", "4.4.6"),
    "expectReply": Property("expect_reply", "Boolean", "4.4.6", default=False),
    "scheduleAgent": Property(
        "schedule_agent", "String", "4.4.6", default="server", values=("server", "client", "none")
    ),
    "scheduleForceSend": Property("schedule_force_send", "Boolean", "4.4.6", default=False),
    "scheduleSequence": Property("schedule_sequence", "UnsignedInt", "4.4.6", default=0),
    "scheduleStatus": Property("schedule_status", "String[]", "4.4.6"),
    "scheduleUpdated": Property("schedule_updated", "UTCDateTime", "4.4.6"),
    "sentBy": Property("sent_by", "String", "4.4.6"),
    "invitedBy": Property("invited_by", "Id", "4.4.6"),
    "delegatedTo": Property("delegated_to", "Id[Boolean]", "4.4.6"),
    "delegatedFrom": Property("delegated_from", "Id[Boolean]", "4.4.6"),
    "memberOf": Property("member_of", "Id[Boolean]", "4.4.6"),
    "links": Property("links", "Id[Link]", "4.4.6"),
    "progress": Property(
        "progress",
        "String",
        "4.4.6",
        values=("needs-action", "in-process", "completed", "failed", "cancelled"),
    ),
    "progressUpdated": Property("progress_updated", "UTCDateTime", "4.4.6"),
    "percentComplete": Property("percent_complete", "UnsignedInt", "4.4.6"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_RECURRENCE_RULE = {
    "@type": Property("type", "String", "4.3.3", required=True),
    "frequency": Property(
        "frequency",
        "String",
        "4.3.3",
        required=True,
        values=("yearly", "monthly", "weekly", "daily", "hourly", "minutely", "secondly"),
        closed=True,
    ),
    "interval": Property("interval", "UnsignedInt", "4.3.3", default=1),
    "rscale": Property("rscale", "String", "4.3.3", default="gregorian"),
    "skip": Property(
        "skip",
        "String",
        "4.3.3",
        default="omit",
        values=("omit", "backward", "forward"),
        closed=True,
    ),
    "firstDayOfWeek": Property(
        "first_day_of_week",
        "String",
        "4.3.3",
        default="mo",
        values=("mo", "tu", "we", "th", "fr", "sa", "su"),
        closed=True,
    ),
    "byDay": Property("by_day", "NDay[]", "4.3.3"),
    "byMonthDay": Property("by_month_day", "Int[]", "4.3.3"),
    "byMonth": Property("by_month", "String[]", "4.3.3"),
    "byYearDay": Property("by_year_day", "Int[]", "4.3.3"),
    "byWeekNo": Property("by_week_no", "Int[]", "4.3.3"),
    "byHour": Property("by_hour", "UnsignedInt[]", "4.3.3"),
    "byMinute": Property("by_minute", "UnsignedInt[]", "4.3.3"),
    "bySecond": Property("by_second", "UnsignedInt[]", "4.3.3"),
    "bySetPosition": Property("by_set_position", "Int[]", "4.3.3"),
    "count": Property("count", "UnsignedInt", "4.3.3"),
    "until": Property("until", "LocalDateTime", "4.3.3"),
}

_RELATION = {
    "@type": Property("type", "String", "1.4.10", required=True),
    "relation": Property(
        "relation",
        "String[Boolean]",
        "1.4.10",
        default={},
        values=("first", "next", "child", "parent"),
    ),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_TIME_ZONE = {
    "@type": Property("type", "String", "4.7.2", required=True),
    "tzId": Property("tz_id", "String", "4.7.2", required=True),
    "updated": Property("updated", "UTCDateTime", "4.7.2"),
    "url": Property("url", "String", "4.7.2"),
    "validUntil": Property("valid_until", "UTCDateTime", "4.7.2"),
    "aliases": Property("aliases", "String[Boolean]", "4.7.2"),
    "standard": Property("standard", "TimeZoneRule[]", "4.7.2"),
    "daylight": Property("daylight", "TimeZoneRule[]", "4.7.2"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_TIME_ZONE_RULE = {
    "@type": Property("type", "String", "4.7.2", required=True),
    "start": Property("start", "LocalDateTime", "4.7.2", required=True),
    "offsetFrom": Property("offset_from", "String", "4.7.2", required=True),
    "offsetTo": Property("offset_to", "String", "4.7.2", required=True),
    "recurrenceRules": Property("recurrence_rules", "RecurrenceRule[]", "4.7.2"),
    "recurrenceOverrides": Property("recurrence_overrides", "LocalDateTime[PatchObject]", "4.7.2"),
    "names": Property("names", "String[Boolean]", "4.7.2"),
    "comments": Property("comments", "String[]", "4.7.2"),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_UNKNOWN_ENTRY = {
    "@type": Property("type", "String", "5.3.1", required=True),
}

_UNKNOWN_TRIGGER = {
    "@type": Property("type", "String", "4.5.2", required=True),
}

_VIRTUAL_LOCATION = {
    "@type": Property("type", "String", "4.2.6", required=True),
    "name": Property("name", "String", "4.2.6", default=""),
    "description": Property("description", "String", "4.2.6"),
    "uri": Property("uri", "String", "4.2.6", required=True),
    "features": Property(
        "features",
        "String[Boolean]",
        "4.2.6",
        values=("audio", "chat", "feed", "moderator", "phone", "screen", "video"),
    ),
    "iCalendar": Property(
        "icalendar", "ICalComponent", "draft-ietf-calext-jscalendar-icalendar-25, 5.1.1"
    ),
}

_CALENDAR_ITEM = {
    **_CALENDAR_OBJECT,
    "timeZone": Property("time_zone", "TimeZoneId|null", "4.7.1"),
    "showWithoutTime": Property("show_without_time", "Boolean", "4.2.4", default=False),
    "relatedTo": Property("related_to", "String[Relation]", "4.1.3"),
    "sequence": Property("sequence", "UnsignedInt", "4.1.7", default=0),
    "method": Property("method", "String", "4.1.8"),
    "locations": Property("locations", "Id[Location]", "4.2.5"),
    "virtualLocations": Property("virtual_locations", "Id[VirtualLocation]", "4.2.6"),
    "recurrenceId": Property("recurrence_id", "LocalDateTime", "4.3.1"),
    "recurrenceIdTimeZone": Property("recurrence_id_time_zone", "TimeZoneId|null", "4.3.2"),
    "recurrenceRules": Property("recurrence_rules", "RecurrenceRule[]", "4.3.3"),
    "excludedRecurrenceRules": Property("excluded_recurrence_rules", "RecurrenceRule[]", "4.3.4"),
    "recurrenceOverrides": Property("recurrence_overrides", "LocalDateTime[PatchObject]", "4.3.5"),
    "excluded": Property("excluded", "Boolean", "4.3.6", default=False),
    "priority": Property("priority", "Int", "4.4.1", default=0),
    "freeBusyStatus": Property(
        "free_busy_status", "String", "4.4.2", default="busy", values=("free", "busy")
    ),
    "privacy": Property(
        "privacy", "String", "4.4.3", default="public", values=("public", "private", "secret")
    ),
    "replyTo": Property("reply_to", "String[String]", "4.4.4"),
    "sentBy": Property("sent_by", "String", "4.4.5"),
    "participants": Property("participants", "Id[Participant]", "4.4.6"),
    "requestStatus": Property("request_status", "String", "4.4.7"),
    "mayInviteSelf": Property(
        "may_invite_self", "Boolean", "draft-ietf-jmap-calendars-22, 5.1.2", default=False
    ),
    "mayInviteOthers": Property(
        "may_invite_others", "Boolean", "draft-ietf-jmap-calendars-22, 5.1.3", default=False
    ),
    "hideAttendees": Property(
        "hide_attendees", "Boolean", "draft-ietf-jmap-calendars-22, 5.1.4", default=False
    ),
    "useDefaultAlerts": Property("use_default_alerts", "Boolean", "4.5.1", default=False),
    "alerts": Property("alerts", "Id[Alert]", "4.5.2"),
    "localizations": Property("localizations", "String[PatchObject]", "4.6.1"),
}

_GROUP = {
    **_CALENDAR_OBJECT,
    "@type": Property("type", "String", "4.1.1", required=True),
    "entries": Property("entries", "(Event|Task|UnknownEntry)[]", "5.3.1", required=True),
    "source": Property("source", "String", "5.3.2"),
}

_EVENT = {
    **_CALENDAR_ITEM,
    "@type": Property("type", "String", "4.1.1", required=True),
    "start": Property("start", "LocalDateTime", "5.1.1", required=True),
    "duration": Property("duration", "Duration", "5.1.2", default="PT0S"),
    "status": Property(
        "status",
        "String",
        "5.1.3",
        default="confirmed",
        values=("confirmed", "cancelled", "tentative"),
    ),
}

_TASK = {
    **_CALENDAR_ITEM,
    "@type": Property("type", "String", "4.1.1", required=True),
    "start": Property("start", "LocalDateTime", "5.2.2"),
    "due": Property("due", "LocalDateTime", "5.2.1"),
    "estimatedDuration": Property("estimated_duration", "Duration", "5.2.3"),
    "percentComplete": Property("percent_complete", "UnsignedInt", "5.2.4"),
    "progress": Property(
        "progress",
        "String",
        "5.2.5",
        values=("needs-action", "in-process", "completed", "failed", "cancelled"),
    ),
    "progressUpdated": Property("progress_updated", "UTCDateTime", "5.2.6"),
}

PROPERTIES: dict[str, dict[str, Property]] = {
    "AbsoluteTrigger": _ABSOLUTE_TRIGGER,
    "Alert": _ALERT,
    "Event": _EVENT,
    "Group": _GROUP,
    "Link": _LINK,
    "Location": _LOCATION,
    "NDay": _NDAY,
    "OffsetTrigger": _OFFSET_TRIGGER,
    "Participant": _PARTICIPANT,
    "RecurrenceRule": _RECURRENCE_RULE,
    "Relation": _RELATION,
    "Task": _TASK,
    "TimeZone": _TIME_ZONE,
    "TimeZoneRule": _TIME_ZONE_RULE,
    "UnknownEntry": _UNKNOWN_ENTRY,
    "UnknownTrigger": _UNKNOWN_TRIGGER,
    "VirtualLocation": _VIRTUAL_LOCATION,
}
"""The properties of each type, by their names in JSON."""

DEFAULTS: dict[str, dict[str, Any]] = {
    kind: {name: item.default for name, item in properties.items() if item.default is not None}
    for kind, properties in PROPERTIES.items()
}
"""The properties of each type that have a default, with its JSON value."""

ID_PATTERN = "[A-Za-z0-9_-]{1,255}"
"""What the whole of an Id matches (RFC 8984, 1.4.1)."""

RULE_BOUNDS = {"byHour": (0, 23), "byMinute": (0, 59), "bySecond": (0, 60)}
"""The lowest and highest number in the lists of a recurrence rule, whatever its `rscale`."""

GREGORIAN_BOUNDS = {
    "byMonthDay": (-31, 31),
    "byYearDay": (-366, 366),
    "byWeekNo": (-53, 53),
    "byHour": (0, 23),
    "byMinute": (0, 59),
    "bySecond": (0, 60),
}
"""The same in the Gregorian calendar. A list that takes negative numbers does not take 0."""

DOCUMENT_TYPES = ("Event", "Task", "Group")
"""The types that a document may have."""

SHARED_WHEN_PRIVATE = frozenset(
    [
        "@type",
        "created",
        "due",
        "duration",
        "estimatedDuration",
        "excluded",
        "excludedRecurrenceRules",
        "freeBusyStatus",
        "privacy",
        "recurrenceId",
        "recurrenceIdTimeZone",
        "recurrenceOverrides",
        "recurrenceRules",
        "sequence",
        "showWithoutTime",
        "start",
        "timeZone",
        "timeZones",
        "uid",
        "updated",
    ]
)
"""What others may see of a private item (RFC 8984, 4.4.3, with erratum 6872)."""

NOT_OVERRIDABLE = frozenset(
    [
        "@type",
        "excludedRecurrenceRules",
        "method",
        "privacy",
        "prodId",
        "recurrenceId",
        "recurrenceIdTimeZone",
        "recurrenceOverrides",
        "recurrenceRules",
        "relatedTo",
        "replyTo",
        "sentBy",
        "timeZones",
        "uid",
    ]
)
"""What a recurrence override cannot patch (RFC 8984, 4.3.5)."""

LOCALIZABLE = frozenset(["description", "name", "title"])
"""What a localization can patch (RFC 8984, 4.6.1)."""

RESERVED = frozenset(
    ["baseEventId", "calendarIds", "id", "isDraft", "isOrigin", "utcEnd", "utcStart"]
)
"""The names that IANA's registry keeps for other protocols."""

SERVER_SET = frozenset(["baseEventId", "blobId", "id", "isOrigin", "utcEnd", "utcStart"])
"""What a JMAP server says of one stored item, which is not true of a copy or an occurrence."""
