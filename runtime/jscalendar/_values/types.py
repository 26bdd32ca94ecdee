"""The data types of RFC 8984, 1.4, as the generated classes name them.

A type checker sees plain Python types. The annotation tells the codec how to read each.
"""

from datetime import datetime
from typing import Annotated, TypeAlias

from jscalendar._json.values import PatchObject as PatchObject
from jscalendar._values.duration import Duration as Duration

Id: TypeAlias = Annotated[str, "Id"]
"""1 to 255 ASCII letters, digits, "-" or "_"."""

Int: TypeAlias = Annotated[int, "Int"]
"""An integer between -(2**53 - 1) and 2**53 - 1."""

UnsignedInt: TypeAlias = Annotated[int, "UnsignedInt"]
"""An integer between 0 and 2**53 - 1."""

LocalDateTime: TypeAlias = Annotated[datetime, "LocalDateTime"]
"""A naive `datetime`: a time on the wall clock of the object's `time_zone`."""

UTCDateTime: TypeAlias = Annotated[datetime, "UTCDateTime"]
"""An aware `datetime` in UTC."""

SignedDuration: TypeAlias = Annotated[Duration, "SignedDuration"]
"""A `Duration` that may be negative."""

TimeZoneId: TypeAlias = str
"""The name of an IANA time zone, or a key of `time_zones`."""
