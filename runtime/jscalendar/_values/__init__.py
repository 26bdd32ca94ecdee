"""The data types of RFC 8984, section 1.4, and the JSON that they are written in."""
