"""`make bench`: us and today's libraries side by side, as Markdown tables."""

import argparse
import itertools
import sys
from pathlib import Path

from tests.benchmarks import calendars, growth, jobs, memory, small_files

PARTS = ("formats", "schemas", "timelines", "rules", "imports", "growth", "memory", "small")


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def ratio(factor, unit):
    if factor < 1:
        return f"{1 / factor:.1f} times its {'size' if unit == 'MB' else 'time'}"
    return f"{factor:,.{1 if factor < 100 else 0}f} times as {'small' if unit == 'MB' else 'fast'}"


def amount(value, unit):
    return f"{value:,.{2 if value < 1 else 1 if value < 100 else 0}f} {unit}"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, help="an .ics file; default a generated one")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    ics = options.file.read_bytes() if options.file else calendars.export()
    parts = {
        "formats": jobs.formats(ics),
        "schemas": jobs.schemas(ics),
        "timelines": jobs.timelines(ics),
        "rules": jobs.rules(),
        "imports": jobs.imports(),
    }
    print(f"{options.file or 'A generated calendar'}: {len(ics):,} bytes\n")
    row("Job", "Peer", "Peer's", "Ours", "Ratio", "Goal", "Holds")
    row(*["---"] * 7)
    all_same = True
    for result in itertools.chain(*(parts[name] for name in parts if name in options.only)):
        factor, unit = result.theirs / result.ours, result.unit
        verdict = "NOT THE SAME WORK" if not result.same else _verdict(factor >= result.goal)
        figures = [amount(value, unit) for value in (result.theirs, result.ours)]
        row(result.job, result.peer, *figures, ratio(factor, unit), _goal(result.goal), verdict)
        all_same &= result.same
    if "growth" in options.only:
        print()
        row("At ten times the size", "Time", "Calls", "Peak memory", "Goal", "Holds")
        row(*["---"] * 6)
        for shape, time, calls, peak, limit in growth.measure(ics):
            verdict = _verdict(max(time, peak) <= limit)
            figures = [f"{factor:.1f} times" for factor in (time, calls, peak)]
            row(shape, *figures, f"at most {limit}", verdict)
    if "memory" in options.only:
        print()
        row(f"On {memory.COPIES} copies", "Peak memory, times the .ics size", "Goal", "Holds")
        row(*["---"] * 4)
        for job, factor, goal, same in memory.measure(memory.repeated(ics)):
            verdict = _verdict(factor <= goal) if same else "NOT THE SAME WORK"
            row(job, f"{factor:.1f}", f"at most {goal}", verdict)
            all_same &= same
    if "small" in options.only:
        print()
        row("Small file", "Size", "Outcome", "Time, of icalendar's for 1.6 MB", "Holds")
        row(*["---"] * 5)
        for name, size, outcome, share in small_files.measure(ics):
            row(name, f"{size / 1000:.0f} kB", outcome, f"{share:.2f}", _verdict(share <= 1))
    return 0 if all_same else 1


def _goal(factor):
    return f"{factor:g}" if factor >= 1 else f"at most {1 / factor:g}"


def _verdict(holds):
    return "yes" if holds else "NO"


if __name__ == "__main__":
    sys.exit(main())
