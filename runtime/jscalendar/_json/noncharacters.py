"""The code points that Unicode reserves for internal use, and I-JSON forbids (RFC 7493, 2.1)."""

import re

_PLANE_ENDS = "".join(
    chr(plane + 0xFFFE) + chr(plane + 0xFFFF) for plane in range(0, 0x110000, 0x10000)
)
NONCHARACTERS = f"\ufdd0-\ufdef{_PLANE_ENDS}"
"""The inside of a character class."""


def may_have_noncharacters(data: bytes) -> bool:
    """A quick look at UTF-8, which never misses one."""
    # One byte is found many times as fast as two, and most texts have neither of these.
    if 0xEF not in data and 0xBF not in data:
        return False
    return b"\xef\xb7" in data or b"\xbf\xbe" in data or b"\xbf\xbf" in data


def has_noncharacters(text: str) -> bool:
    suspect = may_have_noncharacters(text.encode(errors="replace"))
    return suspect and bool(re.search(f"[{NONCHARACTERS}]", text))


def without_noncharacters(text: str, repairs: list[str]) -> str:
    text, count = re.subn(f"[{NONCHARACTERS}]", "\ufffd", text)
    if count:
        repairs.append("a Unicode noncharacter cannot be exchanged; reading it as U+FFFD")
    return text
