"""Comparing the addresses of participants."""

from urllib.parse import unquote

from jscalendar._strings.uris import is_mailto


def address_key(address: str) -> str:
    """What all spellings of an email address or a URI have in common."""
    text = address.strip()
    return (unquote(text[7:]) if is_mailto(text) else text).casefold()
