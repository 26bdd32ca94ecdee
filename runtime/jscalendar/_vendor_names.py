"""The vendor-specific names (RFC 8984, 3.3) that this library writes. Stored files contain them."""

VENDOR = "jscalendar.invalid:"
"""The prefix of them all. Nobody can register the domain (RFC 2606)."""

V1 = VENDOR + "v1."
"""The prefix of an RFC 8984 member in a document of 2.0, which calls RFC 8984 version 1.0."""

V2 = VENDOR + "v2."
"""The prefix of a 2.0 member in an RFC 8984 document. The value `false` says that it was absent."""
