"""Changes that keep an input's syntax, so that the fuzzer gets past the first reader."""

import copy
import json
import re

EXTREMES = [
    *["0", "-1", "1", "53", "60", "366", "99999999999", "9007199254740991", "", "null", "/", "~"],
    *["00010101", "99991231", "00010101T000000Z", "99991231T235959", "20270328T023000"],
    *["0001-01-01T00:00:00", "9999-12-31T23:59:59", "9999-12-31T23:59:59Z", "9999-12-31"],
    *["P3650000D", "-P3650000D", "PT0.000001S", "secondly", "SECONDLY", "5L", "chinese", "+2359"],
    *["Pacific/Kiritimati", "Etc/GMT+12", "a\r\nb", "²", "İ", "\ufffe", "\x00", '"', "\\", "^"],
]
_TOKEN = re.compile(r"[^:;=,]+")


def of_json(data, donor, chance):
    """Replace, remove or add one value, taking the new one from `donor` or the extremes."""
    root = [json.loads(data)]
    parent, key = chance.choice(list(_places(root)))
    source, name = chance.choice([*_places([json.loads(donor)]), *_places(root)])
    new, action = copy.deepcopy(source[name]), chance.randrange(6)
    if action == 0 and parent is not root:
        del parent[key]
    elif action == 1:
        parent[key] = chance.choice([None, True, 0, -1, 2**53 - 1, 1.5, [], {}, [[]]])
    elif action == 2:
        parent[key] = chance.choice(EXTREMES)
    elif action == 3:
        parent[key] = new
    elif isinstance(parent, list):
        parent.insert(key, new)
    else:
        parent[f"{key}/{name}" if chance.random() < 0.2 else str(name)] = new
    return json.dumps(root[0]).encode()


def of_lines(data, donor, chance):
    """Add or remove a line, or replace one of its words."""
    lines, others = (text.decode().replace("\r\n ", "").split("\r\n") for text in (data, donor))
    at, other, action = chance.randrange(len(lines)), chance.choice(others), chance.randrange(5)
    words = list(_TOKEN.finditer(lines[at]))
    if action == 0 or not words:
        lines.insert(at, other)
    elif action == 1:
        del lines[at]
    elif action == 2:
        part = chance.choice(re.findall(r";[^:;]+", other) or [";VALUE=DATE"])
        cut = chance.choice(words).end()
        lines[at] = lines[at][:cut] + part + lines[at][cut:]
    else:
        word = chance.choice(words)
        new = chance.choice(EXTREMES if action == 3 else _TOKEN.findall(other) or EXTREMES)
        lines[at] = lines[at][: word.start()] + new + lines[at][word.end() :]
    return "\r\n".join(lines).encode()


def _places(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from _places(node[key])
