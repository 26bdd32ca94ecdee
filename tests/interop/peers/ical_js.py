"""ical.js, the parser and recurrence engine of Thunderbird. It does not expand tasks."""

from tests.interop.peers import Found, node, stamp, within

EXPANDS_TASKS = False
TRIMS_TEXTS = False


def occurrences(text, low, high):
    found = node.call("ical_js.js", "occurrences", text, high.timestamp())
    return within(
        (Found(stamp(start), stamp(end), *rest) for start, end, *rest in found), low, high
    )


def rewrite(text):
    return node.call("ical_js.js", "rewrite", text)
