"""JSCalendar that a library could spoil: with sets, enums, times as keys and unknown members."""

EVENT = {
    "@type": "Event",
    "uid": "choir",
    "updated": "2027-01-01T08:00:00Z",
    "title": "Choir",
    "start": "2027-01-04T19:00:00",
    "timeZone": "Europe/Berlin",
    "duration": "PT90M",
    "status": "tentative",
    "keywords": {"music": True},
    "locations": {"hall": {"@type": "Location", "name": "Hall", "example.com:seats": 80}},
    "recurrenceRules": [{"@type": "RecurrenceRule", "frequency": "weekly"}],
    "recurrenceOverrides": {"2027-01-11T19:00:00": {"excluded": True}},
    "example.com:voices": [1, {"alto": None}],
}
TASK = {
    "@type": "Task",
    "uid": "fees",
    "updated": "2027-01-01T08:00:00Z",
    "due": "2027-01-05T12:00:00",
}
GROUP = {
    "@type": "Group",
    "uid": "club",
    "updated": "2027-01-01T08:00:00Z",
    "entries": [EVENT, TASK],
}
