"""How do JSEvent of 2016 and the drafts before RFC 8984 differ from the RFC?

The drafts changed one property at a time, and servers followed at their own pace. So each member
is recognised by its name and shape, and not by the revision that it belongs to.
"""
