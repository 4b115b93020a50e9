"""What goes wrong in a run leaves a message, the other drawings' results and no partial file."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from running import WRONG, dimtol, document, in_empty_folder, posix_only, put, python, tree  # noqa: F401

from dimtol import Interrupted, check_drawings, files, review_drawings
from dimtol.batch import jobs
from dimtol.model.results import NOT_REACHED


@pytest.fixture(autouse=True)
def drawings(in_empty_folder):  # noqa: F811
    for name in "abc":
        put(f"in/{name}.dxf", WRONG)


def fail_on_b(monkeypatch, error):
    check_sheet = jobs.check_sheet

    def failing(sheet, settings, path):
        if path.endswith("b.dxf"):
            raise error
        return check_sheet(sheet, settings, path)

    monkeypatch.setattr(jobs, "check_sheet", failing)


@pytest.mark.parametrize(("error", "words"), [(KeyError(5), "fault in dimtol"), (MemoryError(), "not enough memory")])
def test_a_fault_in_one_drawing(monkeypatch, error, words):
    monkeypatch.delenv("DIMTOL_DEBUG", raising=False)
    fail_on_b(monkeypatch, error)
    outcome = dimtol("check", "in", "--format", "json")
    assert (outcome.status, [len(rules) for rules in outcome.rules.values()]) == (2, [1, 0, 1])
    (line,) = outcome.err.splitlines()
    assert "in/b.dxf" in line
    assert words in line


def test_ctrl_c_keeps_what_was_done_and_no_baseline_is_written(monkeypatch):
    fail_on_b(monkeypatch, KeyboardInterrupt())
    outcome = dimtol("check", "in", "--baseline", "accepted.json", "--update-baseline")
    assert outcome.status == 130
    assert "in/a.dxf" in outcome.out
    assert "Interrupted: 2 drawings not done." in outcome.out
    assert not Path("accepted.json").exists()
    with pytest.raises(Interrupted) as caught:
        check_drawings("in")
    assert [result.error for result in caught.value.report.drawings] == [None, NOT_REACHED, NOT_REACHED]


def test_ctrl_c_in_a_review_leaves_an_index_of_what_is_there():
    def interrupt(stage, done, total):
        if stage == "Writing":
            raise KeyboardInterrupt

    with pytest.raises(Interrupted):
        review_drawings("in", "out", progress=interrupt)
    written = tree("out")
    assert [name for name in written if name.startswith("pages")] == ["pages/a.dxf.html"]
    assert b"pages/a.dxf.html" in written["index.html"]
    assert b"pages/b.dxf.html" not in written["index.html"]
    assert [item["output_errors"] for item in document(written["report.json"])["drawings"]] == [
        [],
        *[[NOT_REACHED]] * 2,
    ]


@posix_only
def test_a_real_ctrl_c_reaches_the_workers_too():
    script = """if True:
        import contextlib, os, signal, dimtol.cli
        signal.signal(signal.SIGINT, signal.default_int_handler)
        dimtol.cli.console.progress_bar = lambda: contextlib.nullcontext(lambda *_: os.killpg(0, signal.SIGINT))
        dimtol.cli.main()"""
    command = [sys.executable, "-c", script, "annotate", "in", "-o", "out", "--correct", "--jobs", "2"]
    done = subprocess.run(command, capture_output=True, start_new_session=True, timeout=300, check=False)
    assert (done.returncode, done.stderr) == (128 + signal.SIGINT, b"")
    assert b"Interrupted: 2 drawings not done." in done.stdout
    assert len(tree("out")) == 1


def test_a_file_that_changes_during_a_review_gets_no_copy():
    def save_again(stage, done, total):
        if (stage, done) == ("Checking", total):
            put("in/b.dxf")

    report = review_drawings("in", "out", progress=save_again)
    assert "changed while" in report.drawings[1].output_errors[0]
    assert set(tree("out/annotated")) == {"a.dxf", "a.pdf", "c.dxf", "c.pdf"}


def test_a_full_disk(monkeypatch):
    write = files._write
    calls = []

    def filling(path, chunks):
        calls.append(path)
        write(path, chunks if len(calls) != 2 else [b"half"])
        if len(calls) == 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(files, "_write", filling)
    outcome = dimtol("annotate", "in", "-o", "out")
    assert (outcome.status, set(tree("out"))) == (2, {"a.dxf", "c.dxf"})
    assert "b.dxf: cannot be written: No space left on device. Make room" in outcome.err


def test_a_list_that_is_open_in_excel(monkeypatch):
    put("out/characteristics.xlsx", "results typed in")
    replace = Path.replace

    def locked(path, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    outcome = dimtol("review", "in", "-o", "out")
    assert outcome.status == 2
    assert "open in Excel" in outcome.err
    assert tree("out")["characteristics.xlsx"] == b"results typed in"
    assert b'href="characteristics.xlsx' not in tree("out")["index.html"]
    assert not [name for name in tree("out") if name.endswith(".tmp")]


@posix_only
@pytest.mark.parametrize(
    "args",
    [
        "annotate in -o in",
        "annotate in -o in --dry-run",
        "annotate in -o new/../in",
        "annotate in -o alias",
        "annotate in/a.dxf -o linked",
        "annotate in/a.dxf -o in/a.dxf",
        "review in -o copy.dxf",
        "check in -o in/a.dxf",
        "check in -o linked/report.txt",
        "list in -o hard.csv",
        "check in -o dimtol.toml",
    ],
)
def test_no_input_is_written_to(args):
    put("dimtol.toml", "version = 1")
    Path("alias").symlink_to("in")
    Path("linked").mkdir()
    Path("linked/a.dxf").symlink_to("../in/a.dxf")
    Path("linked/report.txt").symlink_to("../in/b.dxf")
    Path("hard.csv").hardlink_to("in/c.dxf")
    before = tree(".")
    assert dimtol(*args.split()).status == 2
    assert tree(".") == before


@pytest.mark.parametrize("args", ["annotate in -o in/out", "review in -o in/out", "review in -o in"])
def test_a_second_run_does_not_read_the_first_ones_output(args):
    dimtol(*args.split())
    first = tree("in")
    assert dimtol(*args.split()).status == 0
    assert tree("in") == first


@posix_only
def test_a_pipe_is_written_to_and_not_replaced():
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    files.write_file(Path("pipe"), b"through")
    assert os.read(reader, 99) == b"through"
    os.close(reader)


def test_ctrl_c_among_the_pictures_keeps_the_findings(monkeypatch):
    def interrupt(*args):
        raise KeyboardInterrupt

    monkeypatch.setattr(jobs, "_pictures", interrupt)
    outcome = dimtol("check", "in", "-o", "findings.html")
    assert (outcome.status, "pictures are left out" in outcome.err) == (130, True)
    assert Path("findings.html").read_bytes().count(b"There is no picture of this drawing") == 3


def test_the_summary_says_when_an_output_is_missing():
    put("out/annotated", "a file where a folder belongs")
    outcome = dimtol("review", "in", "-o", "out")
    assert (outcome.status, "Some output could not be written." in outcome.out) == (2, True)


def test_an_earlier_review_among_the_drawings_is_not_checked():
    assert dimtol("review", "in", "-o", "in/monday").status == 0
    assert "earlier review" not in dimtol("review", "in", "-o", "in/monday").err
    outcome = dimtol("check", "in", "--format", "json")
    assert list(outcome.rules) == ["in/a.dxf", "in/b.dxf", "in/c.dxf"]
    assert "in/monday: the copies of this earlier review" in outcome.err
    assert len(dimtol("check", "in/monday/annotated", "--format", "json").rules) == 3


@posix_only
def test_ctrl_c_while_a_spawned_worker_starts():
    script = """
import multiprocessing, os, signal
if __name__ == "__main__":
    from dimtol.cli import main
    signal.signal(signal.SIGINT, signal.default_int_handler)
    multiprocessing.set_start_method("spawn")
    main(["check", "in", "--jobs", "2"])
os.kill(os.getpid(), signal.SIGINT)  # Only a worker gets here, as it imports this script.
"""
    outcome = python(put("script.py", script))
    assert (outcome.status, outcome.err) == (1, "")
