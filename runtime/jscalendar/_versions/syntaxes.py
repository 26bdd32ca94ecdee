"""The members whose strings have a syntax that every version shares, and the codec leaves alone."""

from collections.abc import Callable

from jscalendar._strings import syntax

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
