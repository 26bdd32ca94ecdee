"""The vendor-specific names (RFC 8984, 3.3) that this library writes. Stored files contain them."""

VENDOR = "jscalendar.invalid:"
"""The prefix of them all. Nobody can register the domain (RFC 2606)."""

V1 = VENDOR + "v1."
"""The prefix of an RFC 8984 member in a document of 2.0, which calls RFC 8984 version 1.0."""

V2 = VENDOR + "v2."
"""The prefix of a 2.0 member in an RFC 8984 document. The value `false` says that it was absent."""

OVERRIDDEN_RELATIONS = V2 + "relatedTo"
"""The member of an override that stores its patches of `relatedTo`, which RFC 8984 ignores."""

PROGRESS_RULE = V2 + "progress"
"""Marks a task whose progress follows from its participants by the rule of 2.0."""

MAIN_LOCATION = V2 + "mainLocationId"
"""The id of the location that 2.0 calls the main one."""

WAS = "x-was"
"""The parameter of a note that records a value as it was read, so that an edit of it shows."""

WAS_DATE = "x-was-date"
"""The parameter of a DUE that was a date, and got a time because its DTSTART has one."""

SCHEDULING = VENDOR + "scheduling"
"""The member with the sequences and stamps of the scheduling messages sent and applied."""
