"""What a release pickled loads in every later one. pickles/ has a folder for each release."""

import inspect
import pickle
import subprocess
import sys
import traceback
from datetime import timedelta
from pathlib import Path

import pytest

import jscalendar as jsc
from tests.project.pickles.samples import WINDOW, samples

STORED = sorted(Path(__file__).with_name("pickles").glob("*/*.pickle"))


def facts(thing):
    """All that a caller can learn of a thing, in a form that compares."""
    match thing:
        case jsc.Timeline():
            found = [*thing.between(*WINDOW), *thing.alerts(*WINDOW), *thing.busy(*WINDOW)]
            return list(map(facts, found))
        case jsc.Occurrence():
            names = [
                name for name, value in vars(jsc.Occurrence).items() if isinstance(value, property)
            ]
            return thing, hash(thing), [facts(getattr(thing, name)) for name in names]
        case jsc.Firing():
            return thing, facts(thing.when), facts(thing.occurrence)
        case jsc.Event() | jsc.Task() | jsc.Group():
            return thing, jsc.to_dict(thing)
        case Exception():
            return type(thing), str(thing), vars(thing)
        case object(tzinfo=zone) if zone:
            return thing.isoformat(), thing.tzname(), (thing + timedelta(100)).isoformat()
    return type(thing), thing, str(thing)


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_pickle_gives_what_is_built_today(path):
    loaded, wanted = pickle.loads(path.read_bytes()), list(map(facts, samples()[path.stem]))
    assert wanted
    assert list(map(facts, loaded)) == wanted
    assert list(map(facts, pickle.loads(pickle.dumps(loaded)))) == wanted


def test_a_pickle_loads_before_the_package_is_imported():
    code = "import pickle, sys; [pickle.load(open(path, 'rb')) for path in sys.argv[1:]]"
    assert len(STORED) >= len(samples())
    subprocess.run([sys.executable, "-c", code, *STORED], check=True)


def test_a_traceback_names_the_error_as_users_do():
    with pytest.raises(jsc.Error) as caught:
        jsc.Duration("1h")
    assert traceback.format_exception_only(caught.value)[0].startswith("jscalendar.Error: ")


@pytest.mark.parametrize("cls", [jsc.LimitError, jsc.PatchError, jsc.ProblemWarning])
def test_every_error_is_known_by_its_public_name(cls):
    assert cls.__module__ == "jscalendar"


@pytest.mark.parametrize("name", ["Event", "Role", "Duration", "Timeline", "load", "redact"])
def test_the_source_of_a_class_or_function_can_be_shown(name):
    assert f" {name}" in inspect.getsource(getattr(jsc, name))


def test_no_module_of_the_package_is_hidden_by_one_for_old_pickles():
    package = Path(jsc.__file__).parent
    empty = [
        name
        for name, module in sys.modules.items()
        if name.startswith("jscalendar.") and not module.__spec__
    ]
    paths = [package.joinpath(*name.split(".")[1:]) for name in empty]
    assert paths
    assert [path for path in paths if path.exists() or path.with_suffix(".py").exists()] == []
