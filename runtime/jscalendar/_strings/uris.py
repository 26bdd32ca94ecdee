"""URIs as people write them, and the ones that stand for email addresses."""

import re
from urllib.parse import quote, unquote

from jscalendar._strings.syntax import BAD_PERCENT, is_email, is_uri

_LOOSE_PERCENT = re.compile(BAD_PERCENT)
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


def is_mailto(uri: str) -> bool:
    return uri[:7].lower() == "mailto:"


def email_of(uri: str) -> str | None:
    """The address in a "mailto:" URI."""
    email = unquote(uri[7:]) if is_mailto(uri) else ""
    return email if is_email(email) else None


def mailto(email: str) -> str:
    """The URI of an address. RFC 6068, section 2 wants "&", ";" and "=" encoded."""
    return "mailto:" + quote(email, "@!$'()*+:", errors="replace")


def methods_for(address: str) -> dict[str, str]:
    """An address as `sendTo` and `replyTo` have it."""
    return {"imip" if is_mailto(address) else "other": address}
