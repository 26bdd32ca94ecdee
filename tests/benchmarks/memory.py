"""The peak memory of whole jobs on a large file, each in a process of its own."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

COPIES = 20
WEEK = ["--start", "2019-03-04", "--end", "2019-03-11", "--time-zone", "UTC"]

_PROGRAM = """
import pathlib, re, resource, sys
import jscalendar as jsc
from jscalendar._cli import main

def command(*arguments):
    assert not main([*arguments, "--quiet"], standalone_mode=False)

def ignore(problem):
    pass

ics, document, output = sys.argv[1:]
{job}
# On Linux, getrusage would count the memory of the parent too.
if (status := pathlib.Path("/proc/self/status")).exists():
    peak = 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1])
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak, file=sys.stderr)
"""
JOBS = {
    "`convert` to JSCalendar": (3, "command('convert', ics, '-o', document)"),
    "`expand` of one week": (3, f"command('expand', ics, '--format', 'json', *{WEEK})"),
    "`iter_entries`": (3, "print(sum(1 for _ in jsc.iter_entries(ics, on_problem=ignore)))"),
    "`load`": (10, "print(len(jsc.load(ics, on_problem=ignore).entries))"),
    "`convert` back to iCalendar": (10, "command('convert', document, '-o', output)"),
}


def repeated(ics, copies=COPIES):
    """A calendar with its events so many times, under new uids."""
    start, end = ics.index(b"BEGIN:VEVENT"), ics.rindex(b"END:VCALENDAR")
    parts = [re.sub(rb"(?m)^UID:", b"UID:%d-" % n, ics[start:end]) for n in range(copies)]
    return b"".join([ics[:start], *parts, ics[end:]])


def measure(ics):
    """Each job, its peak less that of start-up in times the size of `ics`, and its goal.

    Last comes whether the jobs agree on the number of entries.
    """
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("in.ics", "out.json", "out.ics")]
        paths[0].write_bytes(ics)
        start_up, _ = run("", paths)
        results = {name: run(job, paths) for name, (_, job) in JOBS.items()}
        counts = {int(results[name][1]) for name in ("`iter_entries`", "`load`")}
        counts.add(len(json.loads(paths[1].read_bytes())["entries"]))
    for name, (goal, _) in JOBS.items():
        yield name, (results[name][0] - start_up) / len(ics), goal, len(counts) == 1


def run(job, paths):
    """The peak resident bytes of a process, and its output."""
    line = [sys.executable, "-c", _PROGRAM.format(job=job), *paths]
    done = subprocess.run(line, capture_output=True, check=True)
    return int(done.stderr.split()[-1]), done.stdout
