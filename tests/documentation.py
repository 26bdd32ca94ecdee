"""Runs the examples on a page of the manual."""

import contextlib
import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parent.parent
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_page(path, folder):
    """Run its blocks in order, in `folder` with a copy of team.ics. Returns how many there were.

    `python` blocks must not raise, and `pycon` and `console` blocks must print what they show.
    """
    text, namespace = Path(path).read_text("utf-8"), {"__name__": "example"}
    shutil.copy(PROJECT / "examples/team.ics", folder)
    blocks = list(BLOCK.finditer(text))
    with contextlib.chdir(folder):
        for block in blocks:
            line = text.count("\n", 0, block.start()) + 1
            if block[1] == "python":
                exec(compile("\n" * line + block[2], str(path), "exec"), namespace)
            elif block[1] == "pycon":
                run_session(block[2], namespace, path, line)
            else:
                _run_commands(block[2])
    return len(blocks)


def run_session(text, namespace, path, line):
    """Run the `>>>` examples in a text. Returns how many there were."""
    test = doctest.DocTestParser().get_doctest(text, namespace, str(path), str(path), line)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    output = []
    result = runner.run(test, out=output.append, clear_globs=False)
    assert not result.failed, "".join(output)
    namespace.update(test.globs)
    return result.attempted


def _run_commands(text):
    if os.name != "posix":
        pytest.skip("the commands are written for a POSIX shell")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "COLUMNS": "92", "PYTHONUTF8": "1", "NO_COLOR": "1"}
    for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, shown = part.partition("\n")
        run = subprocess.run(
            command,
            shell=True,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, run.stdout, flags), run.stdout
