"""The newer of the system's and the packaged zone data is used."""

import subprocess
import sys
from importlib import resources

import pytest

PROBE = """
import copy, pickle, sys, zoneinfo
from datetime import datetime
zoneinfo.reset_tzpath([sys.argv[1]])
import jscalendar as jsc
for name in ("Asia/Tokyo", "Europe/Berlin"):
    event = jsc.Event(start=datetime(2027, 1, 15, 9), time_zone=name)
    start = next(iter(jsc.Timeline(event))).start
    assert pickle.loads(pickle.dumps(start)).tzinfo is copy.deepcopy(start).tzinfo is start.tzinfo
    assert start.tzinfo.key == str(start.tzinfo) == name
    assert f"TZOFFSETTO:{start:%z}" in jsc.dumps(event, "ical")
    print(f"{start:%z}", start.tzinfo is zoneinfo.ZoneInfo(name))
"""


@pytest.mark.parametrize(
    ("file", "version", "tokyo"),
    [
        ("tzdata.zi", "# version 2019c\n", "+0900 False"),
        ("+VERSION", "2019c\n", "+0900 False"),
        ("README", "", "+0900 False"),
        ("tzdata.zi", "# version 2999a\n", "+0800 True"),
        ("+VERSION", "2999za\n", "+0800 True"),
    ],
)
def test_the_systems_data_counts_only_if_it_is_as_new(tmp_path, file, version, tokyo):
    (tmp_path / file).write_text(version)
    for name, like in [("Asia/Tokyo", "Asia/Shanghai"), ("Europe/Berlin", "Europe/Berlin")]:
        (tmp_path / name).parent.mkdir()
        data = resources.files("tzdata").joinpath(f"zoneinfo/{like}").read_bytes()
        (tmp_path / name).write_bytes(data)
    output = subprocess.check_output([sys.executable, "-c", PROBE, tmp_path], text=True)
    assert output.splitlines() == [tokyo, "+0100 True"]
