"""Compressed files, mails, folders, archives and addresses."""

import gzip
import io
import json
import threading
import zipfile
from email.message import EmailMessage
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import jscalendar as jsc
from tests.builders import vcalendar, vevent
from tests.platforms import needs_posix

TEXT = vcalendar(vevent("DTSTART:20270104T090000Z", "DURATION:PT1H", "SUMMARY:Győr"))
DATA = TEXT.encode()
MANY = ["convert {} -o out/", "expand {}", "validate {}", "merge {}", "select {}", "free {}"]
ONE = ["split {} -o out", "diff {0} {0}", "patch {} patch.json"]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def as_mail():
    message = EmailMessage()
    message["From"] = "ann@example.com"
    message.set_content(TEXT, subtype="calendar", cte="base64")
    return message.as_bytes()


@pytest.mark.parametrize("line", MANY + ONE)
@pytest.mark.parametrize("name", ["a.ics.gz", "a.eml", "a.ics --encoding cp1250"])
def test_every_command_reads_gzip_mail_and_a_named_code_page(run, line, name):
    Path("a.ics.gz").write_bytes(gzip.compress(DATA))
    Path("a.eml").write_bytes(as_mail())
    Path("a.ics").write_bytes(TEXT.encode("cp1250"))
    Path("patch.json").write_text("{}")
    result = run(line.format(name) + " --strict")
    assert (result.exit_code, result.stderr) == (0, "")


@pytest.mark.parametrize("line", MANY)
def test_a_takeout_archive_counts_as_a_folder(run, line):
    members = {
        "Takeout/": "",
        "Takeout/Calendar/ann@example.com.ics": DATA,
        "Takeout/Calendar/meet_settings.json": '{"Meeting data": []}',
        "Takeout/archive_browser.html": "<html>",
        "__MACOSX/._a.ics": "\0",
    }
    Path("t.zip").write_bytes(zipped(members))
    result = run(line.format("t.zip"))
    assert (result.exit_code, result.stderr.count("\n")) == (0, 1)
    assert result.stderr.startswith("t.zip/Takeout/Calendar/meet_settings.json: warning: skipping")


@needs_posix
def test_a_folder_names_the_calendars_that_it_skips(run):
    Path("in").mkdir()
    Path("in/link").symlink_to(Path.cwd())
    for name in ("a.ics", "b.eml", "c.ics.gz", "notes.txt"):
        Path("in", name).write_bytes(DATA)
    Path("in/settings.json").write_text('{"colour": "red"}')
    result = run("expand in --time-zone UTC")
    assert (result.exit_code, result.stdout.count("Győr")) == (0, 1)
    skipped = [line.split(":")[0] for line in result.stderr.splitlines()]
    assert skipped == ["in/link", "in/b.eml", "in/c.ics.gz", "in/settings.json"]


def test_no_member_is_written_outside_the_folder(run):
    names = [
        "../../up.ics",
        "/root.ics",
        "a/../../b.ics",
        "..\\win.ics",
        "C:/drive.ics",
        "x/nul.ics",
    ]
    Path("t.zip").write_bytes(zipped(dict.fromkeys(names, DATA)))
    assert run("convert t.zip -o deep/er/out").exit_code == 0
    assert len(list(Path().rglob("*.json"))) == len(list(Path("deep/er/out").rglob("*.json"))) == 6


def test_the_output_of_a_compressed_file_has_its_plain_name(run):
    Path("a.b.ics.gz").write_bytes(gzip.compress(DATA))
    run("convert a.b.ics.gz -o out/")
    assert [path.name for path in Path("out").iterdir()] == ["a.b.json"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b" " * 10**6), "max_size"),
        (zipped({"a.ics": b" " * 10**6}), "max_size"),
        (zipped({f"{number}.ics": b" " * 9000 for number in range(20)}), "max_size"),
        (zipped({"a.ics": DATA})[:-30], "damaged"),
        (zipped({"a.ics": DATA}, zipfile.ZIP_STORED).replace(b"UID", b"XXX"), "damaged"),
        (zipped({"a.ics": DATA}, zipfile.ZIP_BZIP2), "unpack the archive first"),
        (zipped({"a.ics": DATA}).replace(b"\x14\0\0\0\x08", b"\x14\0\x01\0\x08"), "password"),
        (zipped({"a.txt": DATA}), "no .ics"),
    ],
    ids=range(8),
)
def test_an_archive_that_is_too_large_or_damaged_is_one_line(run, data, cause):
    Path("t").write_bytes(data)
    result = run("merge t --max-size 100000")
    assert (result.exit_code, result.stderr.count("\n"), cause in result.stderr) == (1, 1, True)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path, status, headers, body = self.path, 200, {}, DATA
        if path == "/moved":
            status, headers = 302, {"Location": "/a.ics"}
        elif path == "/file":
            status, headers = 302, {"Location": Path("team.ics").resolve().as_uri()}
        elif path == "/private" and self.headers["Authorization"] != "Basic YW5uOnNlY3JldA==":
            status = 401
        elif path == "/gzip":
            headers, body = {"Content-Encoding": "gzip"}, gzip.compress(DATA)
        elif path.startswith("/charset"):
            headers = {"Content-Type": "text/calendar; charset=windows-1250"}
            body = DATA if path.endswith("wrong") else TEXT.encode("cp1250")
        elif path == "/zip":
            body = zipped({"a.ics": DATA})
        elif path in ("/cut", "/large"):
            headers = {"Content-Length": "9999" if path == "/cut" else "9" * 12}
        elif path == "/unannounced":
            body = b" " * 20_000
        elif path == "/silent":
            self.server.is_over.wait()
            return
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def host(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.is_over = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"127.0.0.1:{server.server_port}"
        server.is_over.set()
        server.shutdown()


@pytest.mark.parametrize(
    "path", ["a.ics", "moved", "gzip", "charset", "charset-wrong", "zip", "my café.ics?a=%2F#b"]
)
def test_an_address_is_downloaded(run, host, path):
    result = run(["expand", f"http://{host}/{path}", "--format", "json", "--strict"])
    assert [record["title"] for record in json.loads(result.stdout)] == ["Győr"]


def test_webcal_without_https_is_downloaded_with_a_warning(run, host):
    result = run(f"convert webcal://{host}/feed.ics?key=1 -o out/")
    assert "without encryption" in result.stderr
    assert jsc.load("out/feed.json").entries[0].title == "Győr"


@pytest.mark.parametrize("scheme", ["https", "webcals"])
def test_https_never_falls_back(run, host, scheme):
    assert "cannot download" in run(f"convert {scheme}://{host}/a.ics").stderr


def test_a_password_is_sent_and_never_shown(run, host):
    assert run(f"convert http://ann:secret@{host}/private").exit_code == 0
    result = run(f"diff http://ann:wrong@{host}/private team.ics")
    assert result.stderr == f"http://{host}/private: the server answered 401 Unauthorized\n"


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("cut", "cut off"),
        ("large", "max_size"),
        ("unannounced", "max_size"),
        ("file", "302"),
        ("silent --timeout 0.1", "timed out"),
    ],
)
def test_a_download_that_fails_is_one_line(run, host, path, cause):
    result = run(f"convert http://{host}/{path} --max-size 10000")
    assert (result.exit_code, result.stderr.count("\n"), cause in result.stderr) == (1, 1, True)


def test_the_library_downloads_nothing(host):
    with pytest.raises(OSError, match=r"a\.ics"):
        jsc.load(f"http://{host}/a.ics")
