"""URIs as people write them, made valid without forgetting how they were spelled."""

import re
from urllib.parse import quote, unquote

from jscalendar._jcal import Property
from jscalendar._mapping.source import Parameters, Source
from jscalendar._mapping.target import Target
from jscalendar._values.json import show
from jscalendar._values.syntax import is_email, is_uri

_SPELLING = "x-spelling"
_LOOSE_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_WEB_HOST = re.compile(r"(?:www\.[\w.-]+|[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?=/))(?:/|\Z)")
_RESERVED = "%/:?@!$&'()*+,;="


def mended(text: str) -> str | None:
    """The URI that a text means, if any."""
    if is_uri(text):
        return text
    text = text.strip().strip("<>\"'")
    if is_email(text):
        text = f"mailto:{text}"
    elif _WEB_HOST.match(text):
        text = f"https://{text}"
    parts = _LOOSE_PERCENT.sub("%25", text).split("#", 1)
    text = "#".join([quote(part, _RESERVED, errors="replace") for part in parts])
    return text if is_uri(text) else None


def read_uri(prop: Property, source: Source) -> tuple[str | None, Parameters]:
    """The URI in a property, and the note that brings its spelling back."""
    uri = mended(prop[3])
    if uri is None:
        source.refuse(prop, "is not a URI")
    elif uri != prop[3]:
        message = f"{prop[0].upper()} {show(prop[3])} is not a URI; reading it as {show(uri)}"
        source.reading.tell(prop, message)
        return uri, {_SPELLING: prop[3]}
    return uri, {}


def add_uri(
    target: Target, path: str, name: str, parameters: Parameters, kind: str, uri: str
) -> Property:
    prop = target.add(path, name, parameters, kind, uri)
    spelling = prop[1].pop(_SPELLING, None)
    if isinstance(spelling, str) and mended(spelling) == uri:
        prop[3] = spelling
    return prop


def email_of(uri: str) -> str | None:
    """The address in a "mailto:" URI."""
    email = unquote(uri[7:]) if uri[:7].lower() == "mailto:" else ""
    return email if is_email(email) else None


def mailto(email: str) -> str:
    return "mailto:" + quote(email, "@!$&'*+=", errors="replace")
