"""Convert a folder of iCalendar files to JSCalendar on a Dask cluster.

    python migrate_with_dask.py SOURCE TARGET SCHEDULER

Each worker needs jscalendar, and must see both folders under the same paths. On one machine,
`jscalendar convert SOURCE -o TARGET --jobs N` does this without Dask.
"""

import argparse
import sys
from pathlib import Path

from distributed import Client, as_completed

import jscalendar as jsc


def convert(source: Path, target: Path) -> list[jsc.Problem]:
    """Runs on a worker. Its problems, or its error, travel back to the client."""
    problems: list[jsc.Problem] = []
    calendar = jsc.load(source, on_problem=problems.append)
    target.parent.mkdir(parents=True, exist_ok=True)
    # The file appears whole or not at all, so Dask can safely run this again if a worker dies.
    jsc.dump(calendar, target, on_problem=problems.append)
    return problems


def migrate(client: Client, source: Path, target: Path) -> bool:
    """Convert each .ics file, print what went wrong, and tell whether all were converted."""
    files = sorted(path for path in source.rglob("*") if path.suffix.lower() == ".ics")
    # An output keeps the folder and the whole name of its source, so no two are the same.
    outputs = [target / f"{path.relative_to(source)}.json" for path in files]
    jobs = dict(zip(client.map(convert, files, outputs, pure=False), files, strict=True))
    failed = 0
    for job in as_completed(jobs):
        try:
            for problem in job.result():
                print(f"{jobs[job]}: {problem}", file=sys.stderr)
        except (jsc.Error, OSError) as error:
            print(f"{jobs[job]}: not converted: {error}", file=sys.stderr)
            failed += 1
    print(f"{len(files) - failed} of {len(files)} files converted")
    return bool(files) and not failed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("scheduler", help="its address, such as tcp://127.0.0.1:8786")
    options = parser.parse_args()
    with Client(options.scheduler) as client:
        done = migrate(client, options.source.resolve(), options.target.resolve())
    sys.exit(0 if done else 1)
