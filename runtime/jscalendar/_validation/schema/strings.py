"""What a pattern cannot say of a string: real dates, and the syntaxes of other specifications."""

from collections.abc import Callable

from jscalendar._errors import Error, LimitError
from jscalendar._json.values import show
from jscalendar._strings import syntax
from jscalendar._validation.schema.subschema import Subschema
from jscalendar._values.duration import Duration
from jscalendar._values.times import format_local, parse_local, parse_utc

SYNTAXES: dict[str, tuple[Callable[[str], bool], str]] = {
    "color": (syntax.is_color, 'a color; use a CSS level 3 name such as "teal", or "#2a7fff"'),
    "content-id": (syntax.is_email, 'a content id; write it like "part1@example.com"'),
    "email": (syntax.is_email, 'an email address; give it bare, like "ada@example.com"'),
    "geo-uri": (
        syntax.is_geo_uri,
        'a point on the earth; write latitude and longitude like "geo:52.52,13.405"',
    ),
    "language-tag": (syntax.is_language_tag, 'a language tag; write it like "en" or "de-AT"'),
    "media-type": (syntax.is_media_type, 'a media type; write it like "text/html"'),
    "uri": (
        syntax.is_uri,
        'a URI; start with a scheme such as "https:", and percent-encode spaces and non-ASCII',
    ),
}
"""For each value of the annotation `x-syntax`: its test, and what a string that fails is not."""


def syntax_fault(name: str, text: str) -> str | None:
    """Why `text` lacks the syntax of this name, if it does."""
    test, expected = SYNTAXES[name]
    return None if test(text) else f"{show(text)} is not {expected}"


def time_fault(name: str, text: str) -> str | None:
    """Why `text` is no real LocalDateTime or UTCDateTime, if it is none."""
    try:
        (parse_utc if name == "UTCDateTime" else parse_local)(text)
    except Error as error:
        return error.message
    if name == "UTCDateTime" and text[17:19] == "60" and text[11:16] != "23:59":
        return f"{show(text)} is not a real time; a leap second follows 23:59:59"
    return None


def advice_on(node: Subschema, text: str) -> str | None:
    """Why a string fails its pattern, if more can be said than the schema's description."""
    if "x-syntax" in node.schema:
        return syntax_fault(node.schema["x-syntax"], text)
    if node.name in ("LocalDateTime", "UTCDateTime"):
        return time_fault(node.name, text) or _trailing_zeros(text)
    if node.name in ("Duration", "SignedDuration"):
        return _duration_advice(text)
    return None


def _trailing_zeros(text: str) -> str:
    local = text.removesuffix("Z")
    right = format_local(parse_local(local)) + text[len(local) :]
    return f"{show(text)} has trailing zeros in its fraction; write {show(right)}"


def _duration_advice(text: str) -> str | None:
    try:
        duration = Duration(text)
    except LimitError:
        return None
    except Error as error:
        return error.message
    if str(duration) != text:
        return f"{show(text)} is not spelled as a duration must be; write {show(str(duration))}"
    return f"{show(text)} has a sign, but this duration cannot be negative; drop the sign"
