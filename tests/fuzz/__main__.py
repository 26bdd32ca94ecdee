"""`make fuzz`: python -m tests.fuzz ical|jcal|json|vcalendar|mail|message|receive [options].

The inputs that it finds useful, and those that fail, go to build/fuzz.
"""

import contextlib
import importlib
import pkgutil
import random
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["jscalendar"]):
    import jscalendar

    for module in pkgutil.walk_packages(jscalendar.__path__, "jscalendar."):
        if not module.name.startswith(("jscalendar._cli", "jscalendar.__main__")):
            importlib.import_module(module.name)

from tests.fuzz import messages, mutations, targets

name, *flags = sys.argv[1:]
seeds = list(messages.seeds(name) if name in messages.TARGETS else targets.seeds(name))


def mutate(data, most, seed):
    chance = random.Random(seed)
    is_json = name in ("jcal", "json") or (name in messages.TARGETS and data[:1] == b"{")
    change = mutations.of_json if is_json else mutations.of_lines
    if chance.random() < 0.75:
        with contextlib.suppress(ValueError, RecursionError):
            return change(data, chance.choice(seeds), chance)[:most]
    return atheris.Mutate(data, most)


def run(data):
    if name in messages.TARGETS:
        messages.TARGETS[name](data)
    elif b"{" in data[:8] or name in ("json", "mail"):
        targets.read_json(data)
    else:
        targets.read_icalendar(data)


folder = Path("build/fuzz", name)
folder.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(seeds):
    (folder / f"seed-{number}").write_bytes(seed)
defaults = [f"-artifact_prefix={folder}-", "-max_len=12000", "-timeout=20", "-rss_limit_mb=2000"]
atheris.Setup([sys.argv[0], *defaults, *flags, str(folder)], run, custom_mutator=mutate)
atheris.Fuzz()
