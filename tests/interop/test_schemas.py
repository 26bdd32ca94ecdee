"""The schemas serve other languages: Ajv validates with them, and TypeScript gets types."""

import copy
import functools
import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import jscalendar as jsc
from tests.interop import corpus
from tests.interop.exports import FILES, OWN, export, ignore
from tests.interop.peers import node
from tests.validation.documents import CALENDAR, nodes

HERE = Path(__file__).parent
FORMATS = ["jscalendar", "jscalendar2", "jcal"]
ANNOTATIONS = [
    "x-data-type",
    "x-fixed",
    "x-initial",
    "x-localizable",
    "x-opaque",
    "x-reserved",
    "x-section",
    "x-server-set",
    "x-shared",
    "x-takes",
    "x-syntax",
]
# jsonschema is slow on jCal, where each property is tried against every type of value.
MUTATIONS = {"jscalendar": 2000, "jscalendar2": 2000, "jcal": 300}
LARGEST_TO_MUTATE = 4000
ODD_VALUES = [
    None,
    True,
    False,
    0,
    -1,
    1.0,
    1.5,
    400,
    2**53,
    "",
    "a b",
    "é",
    "😀",
    "٣",
    [],
    {},
    [None],
]


@functools.cache
def printed(format):
    command = [sys.executable, "-m", "jscalendar", "schema", "--format", format]
    return subprocess.check_output(command, encoding="utf-8")


def by_ajv(format, documents):
    return node.call("ajv.js", "verdicts", json.loads(printed(format)), ANNOTATIONS, documents)


def by_jsonschema(format, documents):
    return list(map(Draft202012Validator(json.loads(printed(format))).is_valid, documents))


def where(verdicts, documents):
    return [document for verdict, document in zip(verdicts, documents, strict=True) if verdict]


@functools.cache
def written(format):
    """What we write in a format. Version 2.0 refuses a few calendars that it cannot express."""
    found = []
    for calendar in [jsc.from_dict(CALENDAR), *(export(name).calendar for name in [*OWN, *FILES])]:
        try:
            found.append(json.loads(jsc.dumps(calendar, format, on_problem=ignore)))
        except jsc.Error:
            assert format == "jscalendar2"
    assert len(found) > 100
    return found


def mutations(documents, count):
    """Documents with one value replaced, removed, added or respelled."""
    chance = random.Random(8984)
    small = [one for one in documents if len(json.dumps(one)) < LARGEST_TO_MUTATE]
    parts = [(path[-1], value) for one in small for path, value in nodes(one) if path]
    members = [part for part in parts if isinstance(part[0], str)]
    for _ in range(count):
        document = copy.deepcopy(chance.choice(small))
        path, value = chance.choice(list(nodes(document))[1:])
        parent, step = dict(nodes(document))[path[:-1]], path[-1]
        action = chance.choice(["replace", "remove", "add", "respell", "respell"])
        if action == "remove":
            del parent[step]
        elif action == "add" and isinstance(parent, dict):
            parent.update([chance.choice(members)])
        elif action == "respell" and isinstance(value, str) and value:
            at = chance.randrange(len(value))
            parent[step] = value[:at] + chance.choice(["", *"09aZT:-+./ é٣😀"]) + value[at + 1 :]
        else:
            parent[step] = chance.choice([chance.choice(ODD_VALUES), chance.choice(parts)[1]])
        yield document


@pytest.mark.parametrize("format", FORMATS)
def test_ajv_in_strict_mode_accepts_all_that_we_write(format):
    documents = written(format)
    assert where([not valid for valid in by_ajv(format, documents)], documents) == []


@pytest.mark.parametrize("format", FORMATS)
def test_ajv_gives_the_verdicts_of_jsonschema(format):
    documents = list(mutations(written(format), MUTATIONS[format]))
    documents += [written(other)[1] for other in FORMATS]
    documents += [json.loads(path.read_bytes()) for path in corpus.files("valid/*", "older/*.json")]
    for path in corpus.files("invalid.json"):
        documents += [case["document"] for case in json.loads(path.read_bytes())]
    theirs, ours = by_ajv(format, documents), by_jsonschema(format, documents)
    assert where([a != b for a, b in zip(theirs, ours, strict=True)], documents) == []
    assert min(ours.count(True), ours.count(False)) > MUTATIONS[format] / 10


def test_a_line_break_after_a_time_fools_only_plain_jsonschema():
    # JSON Schema takes its patterns from ECMA-262. In Python, "$" also matches before a last "\n".
    document = OWN["single event"] | {"start": "2027-07-01T09:30:00\n"}
    assert by_jsonschema("jscalendar", [document]) == [True]
    assert by_ajv("jscalendar", [document]) == [False]
    assert [problem.pointer for problem in jsc.validate(document)] == ["/start"]


def test_typescript_types_accept_the_example_and_our_output_and_refuse_mistakes(tmp_path):
    def run(tool, *arguments):
        command = [HERE / "node_modules/.bin" / tool, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stdout + done.stderr

    for format in FORMATS:
        (tmp_path / f"{format}.schema.json").write_text(printed(format), "utf-8")
        run("json2ts", f"{format}.schema.json", f"{format}.d.ts")
        name = "JCal" if format == "jcal" else "JSCalendar"
        (tmp_path / f"written-{format}.ts").write_text(
            f'import type {{ {name} }} from "./{format}";\n'
            f"export const all: {name}[] = {json.dumps(written(format)[: len(OWN)])};\n"
        )
    shutil.copy(HERE / "example.ts", tmp_path)
    run("tsc", "--strict", "--noEmit", *sorted(tmp_path.glob("*.ts")))
