"""Where Cyrus 3.6.1 is wrong, or lacks something. Sections are those of RFC 8984.

The views are the event as JMAP gives it, as CalDAV gives it, the server's expansion, and the event
after an update. Each case says how the starts of the differing occurrences begin in UTC; a view
must differ there, and nowhere else.
"""

from tests.interop.faults import ALL, RAISES, Fault

OCCURRENCES = [
    Fault(
        "jmap expansion update",
        "It measures a length on the wall clock, so hours across a change are wrong (1.4.6).",
        {
            "end in the second pass of a fold": ALL,
            "hours across a change": ALL,
            "duration-day-versus-24-hours-over-dst": ("2026-10-24",),
        },
    ),
    Fault(
        "update",
        "The same, for a day that it has turned into hours.",
        {"a day across a change": ALL},
    ),
    Fault(
        "expansion",
        "The start is always an occurrence (4.3.3); it drops one that the rule does not give.",
        {
            "start that the rule does not give": ("2027-01-04",),
            "count with a start that the rule does not give": ("2027-01-04", "2027-01-27"),
            "meeting with many members": ("2026-03-02", "2029-01-04"),
            "calcard-034": ("2011-08-04",),
            "calcard-217": ("1997-09-02",),
            "calcard-223": ("2004-03-18",),
            "calcard-224": ("2004-03-18",),
            "rie-issue-117-until-before-dtstart": ALL,
            "start-off-the-rule-counts": ("2026-03-02", "2026-03-19"),
        },
    ),
    Fault(
        "expansion",
        "Of two occurrences at one time, it keeps one, though their ids differ (4.3.5).",
        {"moved onto another": ("2027-03-22",)},
    ),
    Fault(
        "expansion",
        "It lists an occurrence twice whose override makes it floating (4.3.5).",
        {"made floating": ("2027-03-15",)},
    ),
    Fault(
        "expansion",
        "After a gap, a rule goes on at the time of day of the start (4.3.3), not an hour later.",
        {"rule-lands-in-gap": ("2026-03-30",)},
    ),
    Fault(
        "expansion",
        "It finds nothing of an endless series in 2099 and 2100.",
        dict.fromkeys(["berlin in 2100", "sydney in 2100", "custom zone in 2100"], ALL),
    ),
    Fault(
        "jmap caldav",
        "It has no custom zones, and the overrides that stand in for one end with 2099.",
        {"custom zone in 2100": ("2100",)},
    ),
    Fault(
        "jmap caldav expansion",
        "It cuts fractions of a second (1.4.4).",
        {"fractional-seconds": ALL},
    ),
    Fault(
        "jmap expansion",
        "It gives no length for a day in 1900, which is before its clock begins.",
        {"rfc8984-6-04-all-day-event": ALL},
    ),
    Fault(
        "create",
        "It ignores `recurrenceId`, so it takes only one occurrence without its series (4.3.1).",
        dict.fromkeys(["calcard-253", "overrides-without-master"], RAISES),
    ),
    Fault(
        "create",
        "It trims a uid, and then does not find the event by the id that it gave out.",
        dict.fromkeys(["calcard-004", "calcard-161", "calcard-214"], RAISES),
    ),
]
