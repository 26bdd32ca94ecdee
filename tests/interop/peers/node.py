"""Runs a script of this folder that answers each line of JSON with one."""

import atexit
import functools
import json
import subprocess
from pathlib import Path


class ScriptError(Exception):
    """What the script threw."""


@functools.cache
def _process(script):
    process = subprocess.Popen(
        ["node", Path(__file__).with_name(script)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
    )
    atexit.register(process.communicate)
    return process


def call(script, function, *arguments):
    process = _process(script)
    print(json.dumps([function, *arguments]), file=process.stdin, flush=True)
    answer = json.loads(process.stdout.readline())
    if "error" in answer:
        raise ScriptError(answer["error"])
    return answer["result"]
