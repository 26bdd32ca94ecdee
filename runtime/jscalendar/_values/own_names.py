"""The vendor names under which this library keeps what a version has no member for."""

VENDOR = "jscalendar.invalid:"
"""Starts each of them. Nobody can register the domain (RFC 2606)."""

V1 = VENDOR + "v1."
"""Starts the name of an RFC 8984 member in a document of 2.0, which calls that version 1.0."""

V2 = VENDOR + "v2."
"""Starts the name of a 2.0 member in an RFC 8984 document. `false` is one that was absent."""
