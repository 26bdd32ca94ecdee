"""From the TZID of an iCalendar file to the name of an IANA zone."""

import json
import re
import unicodedata
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from jscalendar._values.times import UTC_ID
from jscalendar._zones.database import iana_names

_LONGEST = 256
"""Nothing longer is taken for a name."""

_AREAS = re.compile(
    "(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific)/"
)
_NOT_CITIES = {"center", "north", "south", "west"}
_OFFSET = re.compile(r"(?:^|\b(?:utc|gmt) ?)([-+]) ?([0-9]{1,2})(?:[:.]?([0-9]{2}))?(?![0-9])")
_SUFFIX = re.compile(r"( (standard|daylight( savings?)?|summer))?( time)?( [0-9]+)?$")

_OTHER_NAMES = {
    UTC_ID: ["z", "coordinated universal", "greenwich mean"],
    "America/New_York": ["edt", "et"],
    "America/Chicago": ["cst", "cdt", "ct"],
    "America/Denver": ["mdt", "mt"],
    "America/Phoenix": ["arizona"],
    "America/Los_Angeles": ["pst", "pdt", "pt"],
    "America/Anchorage": ["akst", "akdt"],
    "America/Sao_Paulo": ["brasilia"],
    "Europe/London": ["bst", "british", "edinburgh"],
    "Europe/Berlin": ["cest", "mez", "mesz", "mitteleuropaische zeit"],
    "Europe/Athens": ["eest", "eastern european"],
    "Asia/Kolkata": ["chennai", "mumbai", "new delhi"],
    "Asia/Shanghai": ["beijing"],
    "Asia/Tokyo": ["jst"],
    "Australia/Sydney": ["aest", "aedt"],
    "Pacific/Auckland": ["nzst", "nzdt", "wellington"],
}
"""Common abbreviations, and places in Outlook's labels that name no zone."""

_ODD_OFFSETS = {
    "-0930": "Pacific/Marquesas",
    "-0330": "America/St_Johns",
    "+0330": "Asia/Tehran",
    "+0430": "Asia/Kabul",
    "+0530": "Asia/Kolkata",
    "+0545": "Asia/Kathmandu",
    "+0630": "Asia/Yangon",
    "+0845": "Australia/Eucla",
    "+0930": "Australia/Darwin",
}


def known_tzid(tzid: str) -> str | None:
    """The zone that a TZID surely means: an IANA name, also behind a path, or a Windows name."""
    names = iana_names()
    if tzid in names:
        return tzid
    steps = tzid.rsplit("/", 3)
    for index in range(1, len(steps)):
        name = "/".join(steps[index:])
        # One word, as in "Office/EST", is too little unless the TZID is a global one.
        if name in names and ("/" in name or tzid.startswith("/")):
            return name
    return _windows_names().get(tzid)


def guess_tzid(tzid: str) -> str | None:
    """The zone that a TZID probably means, going by other spellings, a city or an offset."""
    if len(tzid) > _LONGEST:
        return None
    # The sign of "Etc-GMT+5" is that of IANA's name, and not that of an offset.
    tzid = re.sub(r"(?i)^etc[-_ .]", "Etc/", unquote(tzid))
    # Outlook's labels begin with their offset, and leave out one of 0.
    text, names = re.sub(r"^\((utc|gmt)\)", "(utc+0)", _plain(tzid)), _loose_names()
    # A name may follow any prefix: "custom_America/New_York".
    tails = [text[word.start() :] for word in re.finditer(r"\w+", text)]
    for phrase in [text, *[tail for tail in tails if "/" in tail]]:
        if phrase in names:
            return names[phrase]
    for phrase in [text, *tails]:
        if name := _joined_names().get(_joined(phrase)):
            return name
    for part in re.split(r"[,;:()/\\]| - ", _OFFSET.sub(",", text)):
        phrase = _SUFFIX.sub("", part.strip(), count=1)
        if name := names.get(f"{phrase} standard time") or names.get(phrase):
            return name
    offset = _OFFSET.search(text)
    return _at_offset(*offset.groups("00")) if offset else None


def _at_offset(sign: str, hours: str, minutes: str) -> str | None:
    if minutes != "00":
        return _ODD_OFFSETS.get(f"{sign}{hours:0>2}{minutes}")
    # The names in Etc have the opposite sign.
    name = f"Etc/GMT{-int(sign + hours):+}" if int(hours) else UTC_ID
    return name if name in iana_names() else None


def _plain(text: str) -> str:
    """A text without case, accents, quotes, underscores and extra spaces."""
    letters = [c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)]
    return " ".join("".join(letters).casefold().replace("_", " ").strip("\"' ").split())


def _joined(text: str) -> str:
    """A plain text without separators, as "US-Eastern" and "US/Eastern" are the same."""
    return re.sub(r"[-/\\.:| ]", "", text)


@cache
def _joined_names() -> dict[str, str]:
    """The names of several words. In one with a number, the minus is no separator."""
    names = {name: name for name in sorted(iana_names()) if "/" in name} | _windows_names()
    return {
        _joined(_plain(text)): name
        for text, name in names.items()
        if re.fullmatch("[^0-9]+[/ ][^0-9]+", text)
    }


@cache
def _windows_names() -> dict[str, str]:
    """The zones of Windows, each with the IANA zone that Unicode's CLDR gives it by default."""
    table = json.loads(Path(__file__).with_name("windows.json").read_bytes())
    return {windows: name for windows, name in table.items() if name in iana_names()}


@cache
def _loose_names() -> dict[str, str]:
    names = sorted(iana_names())
    cities = {_plain(name.rpartition("/")[2]): name for name in names if _AREAS.match(name)}
    return {
        **{_plain(name): name for name in names},
        **{city: name for city, name in cities.items() if city not in _NOT_CITIES},
        **{_plain(windows): name for windows, name in _windows_names().items()},
        **{other: name for name, others in _OTHER_NAMES.items() for other in others},
    }
