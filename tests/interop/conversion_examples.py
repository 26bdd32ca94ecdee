"""Run the examples of draft-ietf-calext-jscalendar-icalendar-25 from iCalendar to JSCalendar 2.0.

    python tests/interop/conversion_examples.py path/to/draft-25-examples.json

The notation is that of the draft's section 1.3. An example matches if the output has every member
that it shows, with that value. A member that is left out counts with its default value, the order
of carried iCalendar properties is free, and so is an id that the iCalendar text does not set.
"""

import argparse
import itertools
import json
import re
import sys
from pathlib import Path

import jscalendar as jsc

ENOUGH = 80

ID_MAPS = {"alerts", "links", "locations", "participants", "virtualLocations"}
DEFAULTS = {"showWithoutTime": False, "action": "display"}
IN_A_CALENDAR = {"VEVENT", "VTODO", "VJOURNAL", "VFREEBUSY", "VTIMEZONE"}
STAMP = "20060102T030405Z"
MANDATORY = {
    "VCALENDAR": {"VERSION": "2.0", "PRODID": "-//Example//Examples//EN"},
    "VEVENT": {"UID": None, "DTSTAMP": STAMP, "DTSTART": STAMP},
    "VTODO": {"UID": None, "DTSTAMP": STAMP},
    "VALARM": {"ACTION": "DISPLAY", "TRIGGER": "PT0S", "DESCRIPTION": "Reminder"},
    "VLOCATION": {"UID": None},
    "PARTICIPANT": {"UID": None, "PARTICIPANT-TYPE": "ACTIVE"},
}


class Component:
    def __init__(self, name, lines=(), children=()):
        self.name, self.lines, self.children = name, list(lines), list(children)

    def text(self, uids):
        """Its content lines, with some value for each mandatory property that it lacks."""
        present = {re.match(r"[\w-]+", line)[0] for line in self.lines}
        missing = {k: v for k, v in MANDATORY.get(self.name, {}).items() if k not in present}
        yield f"BEGIN:{self.name}"
        yield from self.lines
        yield from (f"{name}:{value or next(uids)}" for name, value in missing.items())
        for child in self.children:
            yield from child.text(uids)
        yield f"END:{self.name}"


def whole_icalendar(extract):
    """The iCalendar object that an extract stands for (section 1.3.1)."""
    stack = [top := Component("VEVENT")]
    for line in extract.replace("\n ", "").splitlines():
        if line.startswith("BEGIN:"):
            stack[-1].children.append(child := Component(line[6:]))
            stack.append(child)
        elif line.startswith("END:"):
            stack.pop()
        elif line != "...":
            stack[-1].lines.append(line)
    names = {child.name for child in top.children}
    if names == {"VCALENDAR"}:
        calendar = top.children[0]
    else:
        calendar = Component("VCALENDAR", (), top.children if names & IN_A_CALENDAR else [top])
    calendar.children = calendar.children or [Component("VEVENT")]
    uids = (f"implicit-{number}" for number in itertools.count())
    return "".join(f"{line}\r\n" for line in calendar.text(uids))


def whole_group(extract):
    """The Group that an extract stands for (section 1.3.2)."""
    shown = json.loads(extract if extract.startswith("{") else f"{{{extract}}}")
    if shown.setdefault("@type", "Event") == "Group":
        return shown
    return {"@type": "Group", "version": "2.0", "entries": [shown]}


class Comparison:
    def __init__(self, icalendar):
        self.given_ids = set(re.findall(r"JSID[=:]([\w-]+)", icalendar))

    def differences(self, shown, got, path=""):
        """Where `got` lacks what is shown."""
        name = path.rpartition("/")[2]
        if isinstance(shown, dict) and isinstance(got, dict):
            return self.of_ids(shown, got, path) if name in ID_MAPS else self.of(shown, got, path)
        if isinstance(shown, list) and isinstance(got, list):
            if path.endswith("iCalendar/properties"):
                return [f"{path}: no {json.dumps(one)}" for one in shown if one not in got]
            if len(shown) == len(got):
                pairs = enumerate(zip(shown, got, strict=True))
                return [d for i, pair in pairs for d in self.differences(*pair, f"{path}/{i}")]
        elif shown == got and type(shown) is type(got):
            return []
        return [f"{path}: shown {json.dumps(shown):.100}, got {json.dumps(got):.100}"]

    def of(self, shown, got, path):
        is_set = shown and all(member is True for member in shown.values())
        is_patch = "recurrenceOverrides" in path.split("/")[-2:] and "iCalendar" not in path
        if (is_set or is_patch) and shown.keys() != got.keys():
            return [f"{path}: shown {sorted(shown)}, got {sorted(got)}"]
        found = []
        for name, member in shown.items():
            if name == "mainLocationId" and got.get(name) in got.get("locations", {}):
                main = shown["locations"][member], got["locations"][got[name]]
                found += self.differences(*main, f"{path}/{name}")
            elif name != "...":
                found += self.differences(
                    member, got.get(name, DEFAULTS.get(name)), f"{path}/{name}"
                )
        return found

    def of_ids(self, shown, got, path):
        """The differences under the best pairing of ids. Both sides need the same number."""
        if len(shown) != len(got):
            return [f"{path}: shown {len(shown)} of these, got {len(got)}"]
        pairings = [
            list(zip(shown, keys, strict=True))
            for keys in itertools.permutations(got)
            if all(a == b or a not in self.given_ids for a, b in zip(shown, keys, strict=True))
        ]
        results = (
            [d for a, b in pairs for d in self.differences(shown[a], got[b], f"{path}/{b}")]
            for pairs in pairings
        )
        return min(results, key=len, default=[f"{path}: shown {sorted(shown)}, got {sorted(got)}"])


def mismatches(example):
    icalendar = whole_icalendar(example["icalendar"])
    try:
        got = json.loads(jsc.convert(icalendar, to="jscalendar2", on_problem=lambda _: None))
    except jsc.Error as error:
        return [f"refused: {error}"]
    invalid = [f"invalid: {found}" for found in jsc.validate(got) if found.severity == "error"]
    return invalid + Comparison(icalendar).differences(whole_group(example["jscalendar"]), got)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("examples", type=Path)
    examples = json.loads(parser.parse_args().examples.read_text(encoding="utf-8"))
    matching = 0
    for example in examples:
        found = mismatches(example)
        matching += not found
        for line in found:
            print(f"{example['name']}: {line}")
    print(f"{matching} of {len(examples)} examples match")
    return 0 if matching >= ENOUGH else 1


if __name__ == "__main__":
    sys.exit(main())
