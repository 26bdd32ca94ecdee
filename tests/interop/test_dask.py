"""examples/migrate_with_dask.py, on a cluster of two processes on loopback."""

import subprocess
import sys

import pytest
from distributed import LocalCluster

import jscalendar as jsc
from tests.documentation import PROJECT

TEAM = (PROJECT / "examples/team.ics").read_text("utf-8")


@pytest.fixture(scope="module")
def scheduler():
    with LocalCluster(
        host="127.0.0.1",
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        # Even without a dashboard, the scheduler answers health checks over HTTP.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        yield cluster.scheduler_address


def migrate(files, folder, scheduler):
    for name, text in files.items():
        (folder / "old" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "old" / name).write_text(text, "utf-8")
    command = [sys.executable, PROJECT / "examples/migrate_with_dask.py", "old", "new", scheduler]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)


def titles(folder):
    outputs = (path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): jsc.load(path).entries[0].title for path in outputs
    }


def test_files_with_like_names_each_get_their_own_output(tmp_path, scheduler):
    names = ["team.ics", "team.ICS", "team.old.ics", "a/team.ics", "b/team.ics"]
    run = migrate({name: TEAM.replace("Stand-up", name) for name in names}, tmp_path, scheduler)
    assert (run.returncode, run.stdout, run.stderr) == (0, "5 of 5 files converted\n", "")
    assert titles(tmp_path / "new") == {f"{name}.json": name for name in names}


def test_a_bad_file_and_a_repair_are_reported_and_the_rest_convert(tmp_path, scheduler):
    files = {
        "good.ics": TEAM,
        "bad.ics": "<!DOCTYPE html><html>Sign in</html>",
        "odd.ics": TEAM.replace("DUE;TZID=Europe/Berlin", "DUE;TZID=Kantine"),
    }
    run = migrate(files, tmp_path, scheduler)
    assert (run.returncode, run.stdout) == (1, "2 of 3 files converted\n")
    bad, odd = sorted(run.stderr.splitlines())
    assert "bad.ics: not converted: " in bad and "HTML" in bad
    assert "odd.ics: line " in odd and "Kantine" in odd
    assert titles(tmp_path / "new") == {"good.ics.json": "Stand-up", "odd.ics.json": "Stand-up"}
