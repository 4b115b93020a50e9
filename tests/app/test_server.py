"""The app's guards and its ways to start a review, on a server of the test's own."""

import io
import json
import shutil
import socket
import subprocess
import sys
import time
import zipfile
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest
from running import WRONG, dimtol, in_empty_folder, posix_only, put, tree  # noqa: F401
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from dimtol import review_drawings
from dimtol.app import uploads
from dimtol.app.server import Server
from dimtol.app.workspace import Workspace


class Client:
    def __init__(self, link):
        self.link = urlsplit(link)

    def send(self, path, body=None, **headers):
        """`path` follows the token, unless it starts with a slash. Returns the status and the body."""
        if isinstance(body, dict):
            body, headers["Content_Type"] = json.dumps(body), "application/json"
        connection = HTTPConnection("127.0.0.1", self.link.port, timeout=60)
        path = path if path.startswith("/") else self.link.path + path
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, headers)
        self.response = connection.getresponse()
        with self.response:
            return self.response.status, self.response.read()

    def drop(self, files, **about):
        parts = [("about", json.dumps({"names": list(files), **about}))]
        parts += [("file", FileStorage(io.BytesIO(data), "file")) for data in files.values()]
        boundary, body = encode_multipart(MultiDict(parts))
        status, answer = self.send("reviews", body, Content_Type=f"multipart/form-data; boundary={boundary}")
        return status, json.loads(answer)

    def finished(self, name):
        """Returns the review's address, and why it failed."""
        while (progress := json.loads(self.send("state")[1])["progress"][name])["running"]:
            time.sleep(0.1)
        return f"reviews/{quote(name)}/", progress["problem"]


@pytest.fixture
def drawing():
    return put("in/part.dxf", WRONG).read_bytes()


@pytest.fixture
def client(drawing):
    """Of an app that was started with a review folder, which is at `client.review`."""
    review_drawings("in", "review")
    workspace = Workspace(Path("home"), [Path("review")], jobs=1)
    with Server(workspace) as server:
        client = Client(server.link)
        client.review = f"reviews/{workspace.review_given().name}/"
        yield client


def test_it_listens_on_loopback_with_a_new_token_each_time():
    with Server(Workspace(Path("home"))) as one, Server(Workspace(Path("home"))) as other:
        assert one._waitress.socket.getsockname()[0] == urlsplit(one.link).hostname == "127.0.0.1"
        assert urlsplit(one.link).path != urlsplit(other.link).path


def test_it_serves_the_pages_that_review_wrote(client):
    for name, data in tree("review").items():
        assert client.send(client.review + name) == (200, data)
    everything = zipfile.ZipFile(io.BytesIO(client.send(f"{client.review}everything.zip")[1]))
    assert {name: everything.read(name) for name in everything.namelist()} == tree("review")


def test_a_request_without_the_token_is_refused(client):
    token = client.link.path
    for start in "/", f"{token[:-2]}/", f"{token[:-1]}x/", "/%C3%A9/":
        for rest in "", "state", "static/app.css", client.review, f"{client.review}report.json":
            assert client.send(start + rest)[0] == 403
        assert client.send(f"{start}quit", {})[0] == 403


def test_a_request_with_another_host_or_origin_is_refused(client):
    own = client.link.netloc
    assert client.send("state", Host=own, Origin=f"http://{own}")[0] == 200
    for host in "site.invalid", f"site.invalid:{client.link.port}", f"localhost:{client.link.port}", "127.0.0.1":
        assert client.send("state", Host=host)[0] == 403
    for origin in "http://site.invalid", "null", "http://127.0.0.1", f"http://{own}.site.invalid":
        assert client.send("state", Origin=origin)[0] == client.send("quit", {}, Origin=origin)[0] == 403


def test_no_address_leads_out_of_a_review(client):
    private = put("private.txt", "private").absolute()
    ways = ["../private.txt", "%2e%2e/private.txt", "..%2fprivate.txt", "..%5cprivate.txt", quote(str(private), "")]
    for way in [*ways, "%00", "x" * 5000]:
        for start in client.review, "reviews/", "static/":
            status, body = client.send(start + way)
            assert status in (308, 404)
            assert body != b"private"


@posix_only
def test_a_link_in_a_review_is_not_followed_out_of_it(client):
    Path("review/link.txt").symlink_to(put("private.txt", "private").absolute())
    assert client.send(f"{client.review}link.txt")[0] == 404
    assert "link.txt" not in zipfile.ZipFile(io.BytesIO(client.send(f"{client.review}everything.zip")[1])).namelist()


@pytest.mark.parametrize("name", ["../a.dxf", "b/../../../../a.dxf", "..\\a.dxf", "{here}/a.dxf", "C:/a.dxf", "a.pdf"])
def test_an_upload_with_a_wrong_name_writes_nothing(client, drawing, name):
    before = tree(".")
    assert client.drop({name.format(here=Path.cwd()): drawing})[0] == 400
    assert tree(".") == before


def test_uploads_have_a_limit(monkeypatch):
    monkeypatch.setattr(uploads, "MOST_MEGABYTES", 1)
    monkeypatch.setattr(uploads, "MOST_FILES", 2)
    with Server(Workspace(Path("home"))) as server:
        client = Client(server.link)
        refusal = 413, {"problem": "The app takes up to 1 MB and 2 files at once."}
        assert client.drop({"a.dxf": bytes(2**20)}) == refusal
        assert client.drop(dict.fromkeys(["a.dxf", "b.dxf", "c.dxf"], b"")) == refusal
        assert client.send("reviews", b"", Content_Length=str(2**30))[0] == 413
    assert tree(".") == {}


def test_wrong_settings_are_told_at_once(client, drawing):
    status, answer = client.drop({"a.dxf": drawing}, settings={"general": "ISO 2768-q"})
    assert status == 400
    assert "ISO 2768-q" in answer["problem"]
    outside = put("baseline.json", '{"version": 1, "accepted": []}').absolute().as_posix()
    status, answer = client.drop({"a.dxf": drawing, "dimtol.toml": f'baseline = "{outside}"'.encode()})
    assert (status, answer) == (
        400,
        {"problem": "The dropped dimtol.toml names a baseline that was not dropped with it."},
    )
    assert tree("home") == {}


def test_dropped_files_and_a_zip_are_checked_without_settings_from_elsewhere(client, drawing):
    put("dimtol.toml", 'ignore = ["class-deviation-mismatch"]')
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("zipped.dxf", drawing)
    files = {"sub/Ø a?.dxf": drawing, "set.zip": packed.getvalue(), "print.pdf": b"", "index.html": b"<script>"}
    review, problem = client.finished(client.drop(files, title="Pump #2")[1]["name"])
    report = json.loads(client.send(f"{review}report.json")[1])
    assert [result["path"] for result in report["drawings"]] == ["drawings/sub/Ø a_.dxf", "set.zip/zipped.dxf"]
    assert (problem, report["summary"]["error"]) == ("", 2)
    assert "print.pdf" in str(report["notices"])
    client.send(f"{review}dropped/drawings/index.html")
    assert client.response.getheader("Content-Disposition").startswith("attachment")


def test_dropped_settings_hold_for_the_next_revisions_until_others_are_dropped(client, drawing):
    assert dimtol("check", "in", "--baseline", "in/known.json", "--update-baseline").status == 0
    settings = {"dimtol.toml": b'baseline = "known.json"', "known.json": Path("in/known.json").read_bytes()}
    name, errors = "", []
    for more in settings, {}, {"dimtol.toml": b""}:
        name = client.drop({"part.dxf": drawing} | more, previous=name)[1]["name"]
        errors.append(json.loads(client.send(f"{client.finished(name)[0]}report.json")[1])["summary"]["error"])
    assert errors == [0, 0, 1]


def test_a_review_of_the_first_release_serves_as_the_earlier_revision():
    stored = Path(__file__).parents[1] / "stored"
    shutil.copytree(stored / "pages_v1", "old")
    workspace = Workspace(Path("home"), [Path("old")], jobs=1)
    assert workspace.review_given() is None
    with Server(workspace) as server:
        client = Client(server.link)
        (old,) = json.loads(client.send("state")[1])["reviews"]
        files = {"original.dxf": (stored / "v1/original.dxf").read_bytes()}
        review, problem = client.finished(client.drop(files, previous=old["name"])[1]["name"])
        assert (old["outdated"], problem) == (True, "")
        assert b"Since old:" in client.send(review)[1]


def test_a_stopped_check_leaves_nothing(client, drawing):
    name = client.drop({"a.dxf": drawing})[1]["name"]
    client.send(f"reviews/{quote(name)}/stop", {})
    assert client.finished(name)[1] == "The check was stopped."
    assert tree("home") == {}


def test_an_approval_without_a_name_is_not_recorded(client):
    entry = {"id": "a", "drawing": "part.dxf", "sha256": "0", "at": "2025-03-14T09:30:00Z", "action": "approve"}
    status, answer = client.send(f"{client.review}decisions", {"version": 1, "decisions": [entry]})
    assert (status, b"needs a name" in answer) == (400, True)
    assert not Path("review/decisions.json").exists()


def started_with(*paths):
    """Returns the review of the paths, once it is written."""
    workspace = Workspace(Path("home"), list(map(Path, paths)), jobs=1)
    review = workspace.review_given()
    while workspace.runs.is_running(review.name):
        time.sleep(0.1)
    return review


def test_the_same_paths_open_their_review_until_they_change(drawing):
    first = started_with("in")
    assert started_with("in").name == first.name
    put("in/part.dxf", (*WRONG, "40"))
    second = started_with("in")
    assert (second.note.previous, second.is_written) == (first.name, True)
    with Server(Workspace(Path("home"))) as server:
        status, answer = Client(server.link).send(f"reviews/{quote(second.name)}/check", {})
    assert (status, b"not started with these drawings" in answer) == (400, True)


def test_a_missing_path_or_a_used_port_is_named():
    assert "missing.dxf: there is no such file" in dimtol("app", "missing.dxf", "-o", "home", "--no-browser").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = dimtol("app", "--port", taken.getsockname()[1], "-o", "home", "--no-browser")
    assert (outcome.status, "cannot be used" in outcome.err) == (2, True)


WINDOWED = """
import os, sys, webbrowser
from dimtol.cli import app
webbrowser.open = lambda link: os.write(1, link.encode() + b"\\n")
sys.stdin = sys.stdout = sys.stderr = None
"""


def test_the_windowed_program_needs_no_console(drawing):
    command = [sys.executable, "-c", f"{WINDOWED}app.windowed()", "in", "-o", "home"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        client = Client(process.stdout.readline().strip())
        try:
            review, problem = client.finished(client.link.fragment.replace("%20", " "))
            assert (problem, client.send(review)[0]) == ("", 200)
        finally:
            client.send("quit", {})
    assert process.returncode == 0


def test_the_windowed_program_ends_when_no_page_is_open_and_shows_a_failure():
    script = (
        f"{WINDOWED}app._IDLE_SECONDS = 0; app._show_failure = lambda text: os.write(2, text.encode()); app.windowed()"
    )
    ended, failed = (
        subprocess.run(
            [sys.executable, "-c", script, "-o", "home", *paths], capture_output=True, check=False, timeout=120
        )
        for paths in ([], ["missing.dxf"])
    )
    assert (ended.returncode, failed.returncode) == (0, 2)
    assert b"missing.dxf: there is no such file" in failed.stderr
