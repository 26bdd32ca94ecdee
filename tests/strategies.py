"""Hypothesis strategies for valid JSCalendar (RFC 8984), as plain JSON."""

from datetime import datetime, timedelta

from hypothesis import strategies as st

ISLAND = {
    "@type": "TimeZone",
    "tzId": "Island",
    "standard": [
        {
            "@type": "TimeZoneRule",
            "start": "2000-01-01T00:00:00",
            "offsetFrom": "+0130",
            "offsetTo": "+0130",
        }
    ],
}


def one_of(*values):
    return st.sampled_from(values)


def objects(type_name, required=None, **optional):
    """Objects of a type, with a few of the optional members, and now and then a vendor's."""
    optional["example.com:extra"] = json_values

    @st.composite
    def build(draw):
        names = draw(st.lists(st.sampled_from(sorted(optional)), max_size=7, unique=True))
        members = {**(required or {}), **{name: optional[name] for name in names}}
        return {"@type": type_name, **{name: draw(each) for name, each in members.items()}}

    return build()


def sets(keys):
    return st.lists(keys, min_size=1, max_size=3).map(lambda found: dict.fromkeys(found, True))


def maps(values):
    return st.dictionaries(ids, values, min_size=1, max_size=3)


texts = st.text(alphabet="ab Zé€😀,;:\"\\^/~='<>\n\r\t\x00\x1b\x7f\x85", max_size=8) | one_of(
    "Lunch", "Reminder", "x\r\nEND:VEVENT\r\nX-EVIL:1", " padded ", "long " * 30
)
ids = one_of("1", "2", "a", "end", "Z_-9")
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-9, 9) | texts,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(texts, inner, max_size=2),
    max_leaves=3,
)
uris = one_of(
    "https://example.com/a,b;c?d=e#f",
    "https://example.com/",
    "data:image/png;base64,AAAA",
    "data:application/octet-stream;base64,QUJD",
    "tel:+1-555-0100",
)
emails = one_of("ada@example.com", "Bo.Li@example.org", "o'neil+x@example.net")
mailtos = emails.map("mailto:{}".format)
languages = one_of("en", "de-AT")
zones = one_of("Etc/UTC", "UTC", "Europe/Berlin", "America/New_York", "Asia/Kolkata", "/Island")
stamps = one_of("2026-01-05T08:00:00Z", "2025-12-31T23:59:59Z", "2026-01-05T08:00:00.25Z")
durations = one_of(
    *["PT0S", "PT1H", "PT90M", "PT24H", "P1D", "P1W", "P1W2D", "P1DT2H", "PT1.5S", "PT1H0M5S"]
)
# Around the changes of the clocks in Europe, with their gap and their fold.
local_times = st.builds(
    "{}T{}".format,
    one_of("2026-03-28", "2026-03-29", "2026-10-24", "2026-10-25", "2026-01-31"),
    one_of("00:00:00", "00:00:00", "02:30:00", "09:00:00", "23:59:59", "09:00:00.5"),
)

links = maps(
    objects(
        "Link",
        {"href": uris},
        rel=one_of("enclosure", "describedby", "alternate", "icon", "https://example.com/rel"),
        contentType=one_of("image/png", "text/plain; charset=utf-8"),
        size=st.integers(0, 999),
        title=texts,
        cid=emails,
    )
    | objects("Link", {"href": uris, "rel": one_of("icon")}, display=one_of("badge", "a.b:c"))
)
locations = objects(
    "Location",
    name=texts,
    description=texts,
    relativeTo=one_of("start", "end"),
    timeZone=zones,
    coordinates=one_of("geo:52.5,13.4", "geo:-1.50,2", "geo:48.2,16.3,183;u=40"),
    locationTypes=sets(one_of("bar", "hotel")),
    links=links,
).filter(lambda location: location.keys() - {"@type", "relativeTo"})
virtual_locations = objects(
    "VirtualLocation",
    {"uri": uris},
    name=texts,
    description=texts,
    features=sets(one_of("audio", "video", "example.com:smell")),
)
relations = objects(
    "Relation", relation=sets(one_of("parent", "child", "first", "next", "example.com:twin"))
)
triggers = st.one_of(
    objects(
        "OffsetTrigger",
        {"offset": st.builds("{}{}".format, one_of("", "-", "+"), durations)},
        relativeTo=one_of("start", "end"),
    ),
    objects("AbsoluteTrigger", {"when": stamps}),
    objects("example.com:GeoTrigger"),
)
alerts = objects(
    "Alert",
    {"trigger": triggers},
    action=one_of("display", "email", "example.com:buzz"),
    acknowledged=stamps,
    relatedTo=st.dictionaries(ids, relations, max_size=2),
)
participants = objects(
    "Participant",
    {"roles": sets(one_of("owner", "attendee", "optional", "informational", "chair", "contact"))},
    name=texts,
    email=emails,
    description=texts,
    calendarAddress=mailtos,
    kind=one_of("individual", "group", "location", "resource"),
    language=languages,
    participationStatus=one_of("needs-action", "accepted", "declined", "example.com:maybe"),
    participationComment=texts,
    expectReply=st.booleans(),
    scheduleAgent=one_of("server", "client", "none"),
    scheduleSequence=st.integers(0, 3),
    scheduleUpdated=stamps,
    sentBy=emails,
    delegatedTo=sets(ids),
    memberOf=sets(ids),
    links=links,
)
methods = st.fixed_dictionaries({"imip": mailtos}) | st.fixed_dictionaries(
    {"other": one_of("urn:uuid:1")}, optional={"imip": mailtos}
)
rules = objects(
    "RecurrenceRule",
    {"frequency": one_of("yearly", "monthly", "weekly", "daily", "hourly")},
    interval=st.integers(1, 3),
    count=st.integers(1, 5),
    until=local_times,
    byDay=st.lists(objects("NDay", {"day": one_of("mo", "sa", "su")}), min_size=1, max_size=2),
    byMonthDay=one_of([1], [-1, 29]),
    byHour=one_of([2], [9, 17]),
    firstDayOfWeek=one_of("mo", "su"),
    skip=one_of("omit", "forward"),
).filter(lambda rule: not {"count", "until"} <= rule.keys())

_OF_ANY_OBJECT = {
    "title": texts,
    "description": texts,
    "descriptionContentType": one_of("text/plain", "text/html"),
    "locale": languages,
    "created": stamps,
    "color": one_of("red", "#0af"),
    "keywords": sets(texts),
    "categories": sets(uris),
    "links": links,
    "prodId": one_of("-//Example//EN", "Other"),
}
_OF_AN_ITEM = {
    **_OF_ANY_OBJECT,
    "timeZone": zones,
    "showWithoutTime": st.booleans(),
    "sequence": st.integers(0, 3),
    "priority": st.integers(0, 9),
    "privacy": one_of("public", "private", "secret", "example.com:team"),
    "freeBusyStatus": one_of("free", "busy", "example.com:away"),
    "locations": maps(locations),
    "virtualLocations": maps(virtual_locations),
    "participants": maps(participants),
    "replyTo": methods,
    "sentBy": emails,
    "requestStatus": one_of("2.0;Success", "3.1;Bad value;DTSTART:96-Apr-01"),
    "alerts": maps(alerts),
    "useDefaultAlerts": st.booleans(),
    "relatedTo": st.dictionaries(texts, relations, max_size=2),
    "localizations": st.dictionaries(languages, st.fixed_dictionaries({"title": texts})),
}
_REQUIRED = {"uid": one_of("uid@example.com", "a,b;c"), "updated": stamps}
_PATCHES = one_of({}, {"excluded": True}) | st.fixed_dictionaries(
    {},
    optional={
        "title": texts | st.none(),
        "start": local_times,
        "showWithoutTime": st.booleans(),
        "locations": maps(locations),
        "example.com:extra": json_values,
    },
)


def _strings(value):
    if isinstance(value, dict):
        for member in value.values():
            yield from _strings(member)
    elif isinstance(value, str):
        yield value


@st.composite
def _completed(draw, items):
    """Items with the members that depend on each other."""
    item = draw(items)
    for participant in item.get("participants", {}).values():
        for name in ("delegatedTo", "memberOf"):
            if not participant.get(name, {}).keys() <= item["participants"].keys():
                del participant[name]
        if draw(st.booleans()):
            participant["sendTo"] = draw(methods)
            item.setdefault("replyTo", draw(methods))
    anchor = item.get("start") or item.get("due")
    shape = draw(one_of("single", "single", "series", "series", "instance")) if anchor else ""
    if shape == "series":
        item["recurrenceRules"] = draw(st.lists(rules, max_size=2))
        if draw(st.integers(0, 5)) == 5:
            item["excludedRecurrenceRules"] = [{**draw(rules), "frequency": "monthly"}]
        days = st.integers(0, 14).map(lambda n: datetime.fromisoformat(anchor) + timedelta(n))
        # iCalendar cannot tell apart two occurrences within one second.
        keys = (days.map(datetime.isoformat) | local_times).map(lambda key: key[:19] + anchor[19:])
        item["recurrenceOverrides"] = draw(st.dictionaries(keys, _PATCHES, max_size=3))
    elif shape == "instance":
        item["recurrenceId"] = draw(local_times)
        item |= draw(
            st.fixed_dictionaries({}, optional={"recurrenceIdTimeZone": zones | st.none()})
        )
    if "/Island" in _strings(item):
        item["timeZones"] = {"/Island": ISLAND}
    return item


events = _completed(
    objects(
        "Event",
        {**_REQUIRED, "start": local_times},
        **_OF_AN_ITEM,
        duration=durations,
        status=one_of("confirmed", "cancelled", "tentative", "example.com:draft"),
        method=one_of("request", "reply", "publish"),
    )
    | objects(
        "Event",
        {**_REQUIRED, "start": local_times, "duration": durations},
        timeZone=zones,
        showWithoutTime=st.booleans(),
        locations=maps(locations),
        participants=maps(participants),
    )
)
tasks = _completed(
    objects(
        "Task",
        _REQUIRED,
        **_OF_AN_ITEM,
        start=local_times,
        due=local_times,
        estimatedDuration=durations,
        percentComplete=st.integers(0, 100),
        progress=one_of("needs-action", "in-process", "completed", "failed", "cancelled"),
        progressUpdated=stamps,
    )
    | objects("Task", {**_REQUIRED, "due": local_times}, start=local_times, timeZone=zones)
)
items = events | tasks


@st.composite
def groups(draw):
    group = draw(objects("Group", _REQUIRED, **_OF_ANY_OBJECT, source=uris))
    entries = draw(st.lists(items | objects("example.com:Note"), max_size=3))
    for index, entry in enumerate(entries):
        entry.pop("method", None)
        entry["uid"] = f"entry-{index}"
    return {**group, "entries": entries}
