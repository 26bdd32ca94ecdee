"""How is RFC 8984 written in the form before the RFC that Cyrus 3.6 takes? `earlier/` reads it.

No revision of the drafts is just like it, so the server's answers are the reference. It refuses a
whole event for one member that it does not know, a vendor's too: what has no place is dropped.
"""
