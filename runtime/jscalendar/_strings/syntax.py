"""Whether a string has a syntax that RFC 8984 borrows from another specification.

The patterns are left to the cache of `re`, so that importing this compiles none of them.
"""

import re

from jscalendar.model._tables import ID_PATTERN

BAD_PERCENT = r"%(?![0-9A-Fa-f]{2})"
_PLAIN = r"A-Za-z0-9\-._~!$&'()*+,;=%"
_URI = (
    r"[A-Za-z][A-Za-z0-9+.-]*:"
    rf"(?://(?:[{_PLAIN}:]*@)?(?:\[(?P<address>[{_PLAIN}:]+)\]|[{_PLAIN}]*)(?::[0-9]*)?"
    rf"(?:/[{_PLAIN}:@/]*)?|(?!//)[{_PLAIN}:@/]*)"
    rf"(?:\?[{_PLAIN}:@/?]*)?(?:#[{_PLAIN}:@/?]*)?"
)

_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_GEO_URI = (
    rf"(?ai)geo:-?(?P<latitude>{_DECIMAL}),-?(?P<longitude>{_DECIMAL})(?:,-?{_DECIMAL})?"
    rf"(?:;crs=(?P<system>[a-z0-9-]+))?(?:;u={_DECIMAL})?"
    r"(?:;(?!(?:crs|u)(?:[=;]|\Z))[a-z0-9-]+(?:=[a-z0-9\[\]:&+$\-_.!~*'()%]+)?)*"
)

# The grammar also has languages of four to eight letters. None is registered, and refusing
# them catches "english".
_LANGUAGE_TAG = (
    r"(?ai)[a-z]{2,3}(?:-[a-z]{3}){0,3}(?:-[a-z]{4})?(?:-[a-z]{2}|-[0-9]{3})?"
    r"(?:-[a-z0-9]{5,8}|-[0-9][a-z0-9]{3})*(?:-[a-wyz0-9](?:-[a-z0-9]{2,8})+)*"
    r"(?:-x(?:-[a-z0-9]{1,8})+)?"
    r"|x(?:-[a-z0-9]{1,8})+"
    r"|en-gb-oed|sgn-(?:be-fr|be-nl|ch-de)"
    r"|i-(?:ami|bnn|default|enochian|hak|klingon|lux|mingo|navajo|pwn|tao|tay|tsu)"
)

_MEDIA_NAME = r"[A-Za-z0-9][A-Za-z0-9!#$&^_.+-]{0,126}"
_TOKEN = r"[A-Za-z0-9!#$%&'*+.^_`{|}~-]+"
_QUOTED = r'"(?:[^"\\\x00-\x08\n-\x1f\x7f]|\\[\t -~])*"'
_PARAMETER = rf"[ \t]*;[ \t]*({_TOKEN})=({_TOKEN}|{_QUOTED})"
_MEDIA_TYPE = rf"{_MEDIA_NAME}/{_MEDIA_NAME}(?:{_PARAMETER})*"

_ATOM = r'[^\x00-\x20\x7f-\xa0()<>\[\]:;@\\,."]+'
_DOT_ATOM = rf"{_ATOM}(?:\.{_ATOM})*"
_EMAIL = rf"(?:{_DOT_ATOM}|{_QUOTED})@(?:{_DOT_ATOM}|\[[!-Z^-~]*\])"

_LABEL = r"(?!-)(?:[^\W_]|-)+(?<!-)"
_VENDOR_NAME = rf"(?s){_LABEL}(?:\.{_LABEL})+:[^\n].*"

_COLOR_NAMES = """
    aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet
    brown burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan
    darkblue darkcyan darkgoldenrod darkgray darkgreen darkgrey darkkhaki darkmagenta
    darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen darkslateblue
    darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey
    dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray
    green greenyellow grey honeydew hotpink indianred indigo ivory khaki lavender lavenderblush
    lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow lightgray
    lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray
    lightslategrey lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine
    mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue mediumspringgreen
    mediumturquoise mediumvioletred midnightblue mintcream mistyrose moccasin navajowhite navy
    oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen paleturquoise
    palevioletred papayawhip peachpuff peru pink plum powderblue purple red rosybrown royalblue
    saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue slategray
    slategrey snow springgreen steelblue tan teal thistle tomato turquoise violet wheat white
    whitesmoke yellow yellowgreen
"""
COLOR_NAMES = frozenset(_COLOR_NAMES.split())
"""The names in CSS Color Module Level 3, section 4.3."""


def is_id(text: str) -> bool:
    """An Id (RFC 8984, 1.4.1)."""
    return bool(re.fullmatch(ID_PATTERN, text))


def is_uri(text: str) -> bool:
    """A URI with a scheme (RFC 3986, section 3). Spaces and non-ASCII must be percent-encoded."""
    match = re.fullmatch(_URI, text)
    if not match or re.search(BAD_PERCENT, text):
        return False
    return match["address"] is None or _is_ip_literal(match["address"])


def _is_ip_literal(text: str) -> bool:
    import ipaddress

    try:
        ipaddress.IPv6Address(text)
    except ValueError:
        return bool(re.fullmatch(r"[Vv][0-9A-Fa-f]+\.[^%]+", text))
    return True


def is_geo_uri(text: str) -> bool:
    """A "geo:" URI (RFC 5870, 3.3) whose coordinates exist (3.4.2)."""
    match = re.fullmatch(_GEO_URI, text)
    if not match or re.search(BAD_PERCENT, text):
        return False
    if (match["system"] or "wgs84").lower() != "wgs84":
        return True
    return float(match["latitude"]) <= 90 and float(match["longitude"]) <= 180


def is_language_tag(text: str) -> bool:
    """A well-formed language tag (RFC 5646, 2.1). Its subtags are not looked up."""
    return bool(re.fullmatch(_LANGUAGE_TAG, text))


def is_color(text: str) -> bool:
    """A CSS color name in any letter case, "#rgb" or "#rrggbb" (RFC 8984, 4.2.11)."""
    if text.startswith("#"):
        return bool(re.fullmatch(r"#(?:[0-9A-Fa-f]{3}){1,2}", text))
    return text.isascii() and text.lower() in COLOR_NAMES


def is_media_type(text: str) -> bool:
    """A media type (RFC 6838, 4.2), with or without parameters. None may repeat (4.3)."""
    if not re.fullmatch(_MEDIA_TYPE, text):
        return False
    names = [name for name, _ in re.findall(_PARAMETER, text.lower())]
    return len(names) == len(set(names))


def is_text_media_type(text: str) -> bool:
    """A media type for a description: text, in UTF-8 if it names a charset (RFC 8984, 4.2.3)."""
    return (
        is_media_type(text)
        and text.lower().startswith("text/")
        and all(
            value.strip('"') == "utf-8"
            for name, value in re.findall(_PARAMETER, text.lower())
            if name == "charset"
        )
    )


def is_email(text: str) -> bool:
    """An addr-spec (RFC 5322, 3.4.1) without comments, in any script (RFC 6532)."""
    return bool(re.fullmatch(_EMAIL, text))


def is_vendor_name(text: str) -> bool:
    """A name or value that starts with a domain name and a colon (RFC 8984, 3.3)."""
    return bool(re.fullmatch(_VENDOR_NAME, text))


def is_relation_name(text: str) -> bool:
    """The name of a link relation, as opposed to a URI (RFC 8288, 3.3)."""
    return bool(re.fullmatch(r"[a-z][a-z0-9.-]*", text))
