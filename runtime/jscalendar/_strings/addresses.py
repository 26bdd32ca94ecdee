"""Comparing the addresses of participants."""

from urllib.parse import unquote


def address_key(address: str) -> str:
    """What all spellings of an email address or a URI have in common."""
    text = address.strip()
    return (unquote(text[7:]) if text[:7].lower() == "mailto:" else text).casefold()
