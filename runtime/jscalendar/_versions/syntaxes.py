"""The members whose strings have a syntax that every version shares, and the codec leaves alone."""

from collections.abc import Callable
from urllib.parse import quote

from jscalendar._json.values import show
from jscalendar._strings import syntax
from jscalendar._strings.uris import mended
from jscalendar._vendor_names import VENDOR
from jscalendar._versions.tree import Place

SYNTAXES: dict[str, Callable[[str], bool]] = {
    "cid": syntax.is_email,
    "color": syntax.is_color,
    "contentType": syntax.is_media_type,
    "coordinates": syntax.is_geo_uri,
    "descriptionContentType": syntax.is_text_media_type,
    "email": syntax.is_email,
    "language": syntax.is_language_tag,
    "locale": syntax.is_language_tag,
}
URIS = ("href", "uri", "source", "url")


def as_uri(text: str, place: Place, doing: str = "reading") -> str:
    """`text`, repaired if it is no URI. Servers pass such values on unchecked."""
    if syntax.is_uri(text):
        return text
    uri = mended(text) or VENDOR + quote(text, errors="replace")
    place.warn(f"{show(text)} is not a URI; {doing} it as {show(uri)}")
    return uri
