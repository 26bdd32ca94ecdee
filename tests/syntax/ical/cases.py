"""Content lines and their jCal, as RFC 7265 relates them. Each row holds in both directions."""

BOTH_WAYS = [
    (
        "ATTACH;ENCODING=BASE64;VALUE=BINARY:AP8=",
        ["attach", {"encoding": "BASE64"}, "binary", "AP8="],
    ),
    ("X-QUIET;VALUE=BOOLEAN:TRUE", ["x-quiet", {}, "boolean", True]),
    ("SHOW-WITHOUT-TIME;VALUE=BOOLEAN:FALSE", ["show-without-time", {}, "boolean", False]),
    (
        "ORGANIZER:mailto:ann@example.com",
        ["organizer", {}, "cal-address", "mailto:ann@example.com"],
    ),
    ("DTSTART;VALUE=DATE:20280229", ["dtstart", {}, "date", "2028-02-29"]),
    ("DTSTART;VALUE=DATE:00010101", ["dtstart", {}, "date", "0001-01-01"]),
    ("DTSTAMP:20270104T093005Z", ["dtstamp", {}, "date-time", "2027-01-04T09:30:05Z"]),
    ("DTSTAMP:20161231T235960Z", ["dtstamp", {}, "date-time", "2016-12-31T23:59:60Z"]),
    (
        "DUE;TZID=Asia/Tokyo:20270104T093000",
        ["due", {"tzid": "Asia/Tokyo"}, "date-time", "2027-01-04T09:30:00"],
    ),
    ("DURATION:P1DT2H3M4S", ["duration", {}, "duration", "P1DT2H3M4S"]),
    ("TRIGGER:-P2W", ["trigger", {}, "duration", "-P2W"]),
    ("X-SCORE;VALUE=FLOAT:-1.25", ["x-score", {}, "float", -1.25]),
    ("X-SCORE;VALUE=FLOAT:0.00000001", ["x-score", {}, "float", 1e-8]),
    ("PRIORITY:3", ["priority", {}, "integer", 3]),
    (
        "FREEBUSY:20270104T090000Z/PT1H,20270105T090000Z/20270105T100000Z",
        [
            "freebusy",
            {},
            "period",
            ["2027-01-04T09:00:00Z", "PT1H"],
            ["2027-01-05T09:00:00Z", "2027-01-05T10:00:00Z"],
        ],
    ),
    (
        "RRULE:FREQ=MONTHLY;COUNT=4;BYDAY=-1FR,2MO;BYMONTH=3;WKST=SU",
        [
            "rrule",
            {},
            "recur",
            {"freq": "MONTHLY", "count": 4, "byday": ["-1FR", "2MO"], "bymonth": 3, "wkst": "SU"},
        ],
    ),
    (
        "EXRULE:FREQ=DAILY;UNTIL=20270301;BYSETPOS=1,-1",
        ["exrule", {}, "recur", {"freq": "DAILY", "until": "2027-03-01", "bysetpos": [1, -1]}],
    ),
    (
        "RRULE:FREQ=YEARLY;RSCALE=HEBREW;BYMONTH=5L,6;SKIP=FORWARD",
        [
            "rrule",
            {},
            "recur",
            {"freq": "YEARLY", "rscale": "HEBREW", "bymonth": ["5L", 6], "skip": "FORWARD"},
        ],
    ),
    ("RRULE:FREQ=DAILY;X-MOON=full", ["rrule", {}, "recur", {"freq": "DAILY", "x-moon": "full"}]),
    (r"SUMMARY:a\, b\; c\nd\\n: e", ["summary", {}, "text", "a, b; c\nd\\n: e"]),
    ("SUMMARY: spaced ", ["summary", {}, "text", " spaced "]),
    ("SUMMARY:one\u2028line\x85", ["summary", {}, "text", "one\u2028line\x85"]),
    ("LOCATION:", ["location", {}, "text", ""]),
    ("X-OPENS;VALUE=TIME:083000Z", ["x-opens", {}, "time", "08:30:00Z"]),
    ("URL:https://example.com/a,b;c", ["url", {}, "uri", "https://example.com/a,b;c"]),
    ("TZOFFSETTO:-0330", ["tzoffsetto", {}, "utc-offset", "-03:30"]),
    ("TZOFFSETFROM:+005328", ["tzoffsetfrom", {}, "utc-offset", "+00:53:28"]),
    # Unknown properties and types are not processed.
    (r"X-BLEND:a;b\,c\n", ["x-blend", {}, "unknown", r"a;b\,c\n"]),
    (r"X-SIZE;VALUE=X-INCH:1\,5", ["x-size", {}, "x-inch", r"1\,5"]),
    ("X-OLD_NAME:1", ["x-old_name", {}, "unknown", "1"]),
    # Structured values and lists.
    ("GEO:48.137;-11.575", ["geo", {}, "float", [48.137, -11.575]]),
    ("REQUEST-STATUS:2.0;Done", ["request-status", {}, "text", ["2.0", "Done"]]),
    (
        r"REQUEST-STATUS:3.1;Bad\; very;a\,b",
        ["request-status", {}, "text", ["3.1", "Bad; very", "a,b"]],
    ),
    ("VERSION:2.0;2.9", ["version", {}, "text", "2.0;2.9"]),
    (r"CATEGORIES:a\,b,c\\,,d", ["categories", {}, "text", "a,b", "c\\", "", "d"]),
    ("EXDATE;VALUE=DATE:20270104,20270111", ["exdate", {}, "date", "2027-01-04", "2027-01-11"]),
    ("X-ROOMS;VALUE=INTEGER:1,-2", ["x-rooms", {}, "integer", 1, -2]),
    # Parameters.
    (
        'X-A;MEMBER="mailto:a@example.com","mailto:b@example.com":1',
        ["x-a", {"member": ["mailto:a@example.com", "mailto:b@example.com"]}, "unknown", "1"],
    ),
    ("X-A;FEATURE=AUDIO,VIDEO:1", ["x-a", {"feature": ["AUDIO", "VIDEO"]}, "unknown", "1"]),
    ('X-A;X-TAGS="a","","b":1', ["x-a", {"x-tags": ["a", "", "b"]}, "unknown", "1"]),
    (
        'X-A;CN="Lee, Jo: PhD; MD";X-B=:1',
        ["x-a", {"cn": "Lee, Jo: PhD; MD", "x-b": ""}, "unknown", "1"],
    ),
    ("X-A;CN=Jo ^'J^' Lee^n^^n:1", ["x-a", {"cn": 'Jo "J" Lee\n^n'}, "unknown", "1"]),
    # RFC 7986, 9073, 9074, 9253 and the conversion draft.
    (r"NAME:Work\, mostly", ["name", {}, "text", "Work, mostly"]),
    ("COLOR:teal", ["color", {}, "text", "teal"]),
    ("REFRESH-INTERVAL;VALUE=DURATION:P1D", ["refresh-interval", {}, "duration", "P1D"]),
    ("CONFERENCE;VALUE=URI:tel:+15550100", ["conference", {}, "uri", "tel:+15550100"]),
    ("LOCATION-TYPE:hotel,bar", ["location-type", {}, "text", "hotel", "bar"]),
    (
        "CALENDAR-ADDRESS:mailto:a@example.com",
        ["calendar-address", {}, "cal-address", "mailto:a@example.com"],
    ),
    ("STYLED-DESCRIPTION;VALUE=TEXT:<b>", ["styled-description", {}, "text", "<b>"]),
    ("ACKNOWLEDGED:20270104T093000Z", ["acknowledged", {}, "date-time", "2027-01-04T09:30:00Z"]),
    ("PROXIMITY:ARRIVE", ["proximity", {}, "text", "ARRIVE"]),
    ("CONCEPT:https://example.com/music", ["concept", {}, "uri", "https://example.com/music"]),
    (r"LINK;VALUE=UID:a\,b", ["link", {}, "uid", "a,b"]),
    (r'JSPROP;JSPTR="a/b":[1\,2]', ["jsprop", {"jsptr": "a/b"}, "text", "[1,2]"]),
]
