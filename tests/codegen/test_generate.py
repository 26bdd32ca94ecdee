import json
import re
import shutil
from pathlib import Path

import jsonschema
import pytest

from codegen.bundle import SchemaError
from codegen.generate import MODEL, generate, read_spec, render

PROJECT = Path(__file__).parents[2]
BUNDLES = sorted((PROJECT / MODEL / "schemas").glob("*.json"))


def test_the_committed_output_is_what_the_schemas_give():
    files = render(PROJECT)
    stale = [path for path, text in files.items() if (PROJECT / path).read_text("utf-8") != text]
    assert stale == [], "run `make generate`"
    present = {path for path in (PROJECT / MODEL).rglob("*.*") if path.suffix != ".pyc"}
    assert present <= {PROJECT / path for path in files}


def test_the_generator_names_no_single_property():
    code = "".join(
        path.read_text("utf-8")
        for pattern in ("*.py", "templates/*")
        for path in (PROJECT / "codegen").glob(pattern)
    )
    names = {name for item in read_spec(PROJECT).concrete for name in item.properties}
    # A name of one word, such as "description", is also plain English.
    assert [name for name in names if name != name.lower() and f'"{name}"' in code] == []


@pytest.mark.parametrize("path", BUNDLES, ids=lambda path: path.stem)
def test_a_bundle_is_valid_and_self_contained(path):
    text = path.read_text("utf-8")
    schema = json.loads(text)
    jsonschema.Draft202012Validator.check_schema(schema)
    places = {"#", *(f"#/$defs/{name}" for name in schema["$defs"])}
    assert set(re.findall(r'"\$ref": "([^"]*)"', text)) <= places


@pytest.mark.parametrize("path", BUNDLES, ids=lambda path: path.stem)
def test_a_bundle_has_portable_patterns_and_no_python(path):
    text = path.read_text("utf-8")
    # What \d, \w, \s and \b match differs between languages; lookaround is missing in some.
    patterns = re.findall(r'"pattern": (".*")', text)
    assert patterns
    assert [p for p in map(json.loads, patterns) if re.search(r"\\[dwsbAZ]|\(\?[^:]", p)] == []
    assert not re.search(r"(?i)python|attrs|customTypePath", text)


def test_a_fault_in_a_schema_is_named_and_leaves_the_old_output(tmp_path):
    shutil.copytree(PROJECT / "schema", tmp_path / "schema")
    shutil.copytree(PROJECT / MODEL, tmp_path / MODEL)
    file = tmp_path / "schema/Link.json"
    schema = json.loads(file.read_text("utf-8"))
    schema["properties"]["mood"] = {"type": "string"}
    file.write_text(json.dumps(schema))
    with pytest.raises(SchemaError, match='Link/mood needs a "description"'):
        generate(tmp_path)
    assert (tmp_path / MODEL / "_objects.py").exists()
