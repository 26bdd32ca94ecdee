"""Where a peer is wrong by RFC 5545, or lacks an extension.

Each case says how far the fault reaches. The peer must differ from us there, and nowhere else.
"""

from typing import NamedTuple

from tests.interop.exports import OWN

ALL = ("",)
RAISES = "raises"
HANGS = "hangs"


class Fault(NamedTuple):
    peers: str
    reason: str
    cases: dict


# Where a peer finds other occurrences: for each case, how their starts begin in UTC.
OCCURRENCES = [
    Fault(
        "ical.js libical",
        "A time in a gap or a fold takes the offset before the change (3.3.5), not after it.",
        {
            "start in a gap": ALL,
            "start in a fold": ALL,
            "calcard-298": ("2024-03-31T01", "2024-10-27T00", "2024-10-27T01"),
        },
    ),
    Fault(
        "ical.js",
        "The same, for a time that a rule gives (3.3.10, with erratum 4271).",
        {"rule-lands-in-gap": ("2026-03-29",)},
    ),
    Fault(
        "libical",
        "After a gap, a rule goes on at the time of day of DTSTART (3.3.10), not an hour later.",
        {"rule-lands-in-gap": ("2026-03-30",)},
    ),
    Fault(
        "icalendar ical.js",
        "Hours are elapsed time (3.3.6, 3.8.5.3); it adds them on the wall clock.",
        {
            "end in the second pass of a fold": ALL,
            "hours of a series across a change": ("2027-03-27",),
        },
    ),
    Fault("icalendar", "The same, from a start in a gap.", {"rule-lands-in-gap": ("2026-03-29",)}),
    Fault(
        "icalendar",
        "It does not have RSCALE and SKIP (RFC 7529).",
        dict.fromkeys(["skip backward", "hebrew year", "leap month", "skip-forward"], RAISES),
    ),
    Fault(
        "ical.js",
        "It ignores RSCALE and SKIP (RFC 7529).",
        dict.fromkeys(["skip backward", "hebrew year", "leap month", "skip-forward"], ALL),
    ),
    Fault("ical.js", "It ignores BYWEEKNO in a yearly rule (3.3.10).", {"week of the year": ALL}),
    Fault(
        "ical.js",
        "It follows only one of several rules, which 3.8.5.3 discourages but allows.",
        {"two rules": ("2027-02-04", "2027-03-04", "2027-04-04")},
    ),
    Fault(
        "ical.js",
        "A date that does not exist is ignored (3.3.10); it turns 29 February into 1 March.",
        {"leap day": tuple(f"{year}-03-01" for year in (2026, 2027, 2029, 2030, 2031))},
    ),
    Fault(
        "ical.js", "It cannot expand an RDATE that is a period (3.8.5.2).", {"calcard-114": RAISES}
    ),
    Fault(
        "ical.js",
        "It searches without end for a date of a rule that has none.",
        {"daily-rule-that-never-matches": HANGS},
    ),
    Fault(
        "icalendar",
        "It refuses a zone that the source has with dates for times (3.6.5), and that we pass on.",
        {"calcard-266": RAISES},
    ),
]

# What libical 3.0 calls an error, though RFC 5545 allows it.
FALSE_ALARMS = {
    # 3.8.8.1: a property may have any registered name. These are newer than the library.
    *(
        f"Parse error in property name: {name}"
        for name in ("CONCEPT", "JSID", "JSPROP", "LINK", "SHOW-WITHOUT-TIME", "STYLED-DESCRIPTION")
    ),
    # 3.3.11: a text may be empty.
    *(
        f"No value for {name} property. Removing entire property:"
        for name in ("DESCRIPTION", "SUMMARY", "X")
    ),
}

# Errors of a source that libical sees only in our export.
INHERITED = {
    # Its ORGANIZER is no address, so the export sets it aside.
    "calcard-028": "Failed iTIP restrictions for ORGANIZER property",
    # Its task has a TRANSP, but libical stops earlier, at the missing VERSION.
    "rie-issue-132-swapped-start-and-end": "Failed iTIP restrictions for TRANSP property",
}

_TEXTS = "title description keywords locations participants"

# What a peer changes in a calendar that passes through it: for each case, the fields.
CHANGES = [
    Fault(
        "icalendar to_jcal ical.js libical",
        "A backslash in a parameter escapes nothing (3.2).",
        {"text with backslashes": "participants"},
    ),
    Fault(
        "ical.js libical",
        "In a list, it confuses an escaped backslash with an escaped comma (3.3.11).",
        {"text with backslashes": "keywords"},
    ),
    Fault(
        "libical",
        "It makes an invalid line of a parameter that ends in a backslash, which we then carry.",
        {"text with backslashes": "icalendar"},
    ),
    Fault(
        "libical",
        "It splits a list at an escaped comma (3.3.11).",
        {"text with separators": "keywords"},
    ),
    Fault("libical", "It reads ^^ but writes ^ (RFC 6868).", {"text with carets": "participants"}),
    Fault(
        "ical.js",
        "It drops the L of a leap month (RFC 7529).",
        {"leap month": "recurrence_rules recurrence_id start"},
    ),
    Fault("libical", "It trims texts (3.3.11).", {"text with spaces": _TEXTS}),
    Fault("icalendar to_jcal", "It trims parameters (3.1).", {"text with spaces": "participants"}),
    Fault(
        "Radicale",
        "It drops a continued line that holds only spaces (3.1).",
        {"text with spaces at each fold": _TEXTS},
    ),
    Fault(
        "Radicale",
        "It does not have RSCALE and SKIP (RFC 7529).",
        dict.fromkeys(["skip backward", "hebrew year", "leap month"], RAISES),
    ),
    Fault("Radicale", "It fails on an inline IMAGE (RFC 7986, 5.10).", {"inline image": RAISES}),
    Fault(
        "from_jcal",
        "It drops a TZID that only the calendar's own VTIMEZONE defines (3.2.19).",
        {
            name: "time_zone time_zones recurrence_id_time_zone"
            for name in OWN
            if name.startswith("custom zone")
        },
    ),
]


def known(faults, peer, name):
    """The reason and the extent of each fault that a peer has in a case."""
    return {f.reason: f.cases[name] for f in faults if peer in f.peers.split() and name in f.cases}
