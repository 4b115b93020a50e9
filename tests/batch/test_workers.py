import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from running import DOUBTFUL, WRONG, dimtol, in_empty_folder, put, python, tree  # noqa: F401

from dimtol import check_drawings, review_drawings
from dimtol.batch import dispatch, jobs, workers
from dimtol.batch.workers import Lost, in_this_process, on_executor, on_processes


def three_drawings():
    put("in/a.dxf", WRONG), put("in/b.dxf", DOUBTFUL), put("in/c.dxf", b"")


def test_a_worker_that_dies_costs_only_its_own_job():
    # `eval` is a function that a spawned worker can import.
    tasks = ["1", "__import__('os')._exit(9)", "3", "__import__('os')._exit(9)", "__import__('os')._exit(9)", "6"]
    results = dict(on_processes(eval, enumerate(tasks), 2))
    assert [None if isinstance(results[key], Lost) else results[key] for key in range(6)] == [1, None, 3, None, None, 6]
    assert not multiprocessing.active_children()


def test_workers_end_when_the_caller_stops_listening():
    results = on_processes(eval, enumerate(["1", "__import__('time').sleep(1000)"]), 2)
    assert next(results) == (0, 1)
    results.close()
    assert not multiprocessing.active_children()


def test_where_no_process_starts_the_work_is_done_here(monkeypatch):
    def refuse(process):
        raise OSError(11, os.strerror(11))

    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", refuse)
    assert dict(on_processes(abs, enumerate([-1, -2]), 2)) == {0: 1, 1: 2}


def test_a_broken_executor_loses_jobs_without_raising():
    with ProcessPoolExecutor(1) as executor:
        for _ in range(2):
            ((_, result),) = on_executor(os._exit, [(0, 9)], executor)
            assert "BrokenProcessPool" in result.reason


def test_only_enough_work_gets_all_cores(monkeypatch):
    three_drawings()
    counts = []
    monkeypatch.setattr(dispatch, "core_count", lambda: 7)
    monkeypatch.setattr(dispatch, "on_processes", lambda *args: counts.append(args[2]) or in_this_process(*args[:2]))
    check_drawings("in")
    assert counts == []
    put("in/large.dxf", b" " * 10**6)
    check_drawings("in")
    check_drawings("in", jobs=1)
    check_drawings("in", jobs=1, time_limit=0)
    assert counts == [4, 1]


def test_a_review_is_the_same_however_it_is_shared_out():
    three_drawings()
    dimtol("review", "in", "-o", "one", "--jobs", "1")
    script = "import multiprocessing as m, dimtol.cli; m.set_start_method('spawn'); dimtol.cli.main()"
    python("-c", script, "review", "in", "-o", "spawned", "--jobs", "2")
    with ThreadPoolExecutor(2) as executor:
        review_drawings("in", "threads", executor=executor)
    assert "index.html" in tree("one")
    assert tree("one") == tree("spawned") == tree("threads")


ENDLESS_IN_PYTHON = "[0 for _ in iter(int, 1) if _]"
ENDLESS_IN_C = "sum(iter(int, 1))"


def half_a_second(job):
    return 0.5 if "iter" in job else 0


@pytest.mark.parametrize("count", [1, 2])
def test_a_worker_past_its_time_limit_is_ended_and_the_others_go_on(count):
    results = dict(on_processes(eval, enumerate([ENDLESS_IN_C, "2", ENDLESS_IN_C, "4"]), count, half_a_second))
    assert (results[1], results[3]) == (2, 4)
    assert "time limit of 0.5 s" in results[0].reason == results[2].reason
    assert not multiprocessing.active_children()


def test_the_time_limit_holds_in_this_process_and_on_an_executor():
    tasks = list(enumerate([ENDLESS_IN_PYTHON, "2"]))
    with ThreadPoolExecutor(1) as executor:
        for outcomes in (
            in_this_process(eval, tasks, half_a_second),
            on_executor(eval, tasks, executor, half_a_second),
        ):
            results = dict(outcomes)
            assert ("time limit" in results[0].reason, results[1]) == (True, 2)
    for thread in threading.enumerate():
        if thread.name == "dimtol drawing":
            thread.join()  # It would never end unless it was stopped.


@pytest.mark.parametrize("flags", [["--time-limit", "2"], []])
def test_a_drawing_past_the_time_limit_is_named_as_not_checked(monkeypatch, flags):
    put("in/a.dxf"), put("in/b.dxf", WRONG), put("dimtol.toml", "" if flags else "time_limit = 2")
    check_drawings("in", time_limit=0)  # The grammars are loaded.
    check_sheet = jobs.check_sheet

    def stalling(sheet, settings, path):
        while path.endswith("a.dxf"):
            pass
        return check_sheet(sheet, settings, path)

    monkeypatch.setattr(jobs, "check_sheet", stalling)
    outcome = dimtol("check", "in", "--jobs", "1", "--format", "json", *flags)
    assert "time limit of 2 s" in outcome.json["drawings"][0]["error"]
    assert (outcome.status, outcome.rules["in/b.dxf"]) == (2, ["class-deviation-mismatch"])


class FatalToLoad:
    """Ends the spawned process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)

    def __call__(self, job):
        return -job


def test_a_worker_that_dies_at_start_up_does_not_hang_the_run(monkeypatch):
    pipe, duplicates = multiprocessing.Pipe, []

    def as_on_windows():
        """There the parent keeps a duplicate of the worker's end until the worker takes it."""
        ours, theirs = pipe()
        if os.name == "posix":
            duplicates.append(os.dup(theirs.fileno()))
        return ours, theirs

    monkeypatch.setattr(multiprocessing, "Pipe", as_on_windows)
    monkeypatch.setattr(workers, "_context", lambda: multiprocessing.get_context("spawn"))
    monkeypatch.setattr(workers, "_START_SECONDS", 0)  # No limit comes to the rescue.
    assert dict(on_processes(FatalToLoad(), enumerate([1, 2]), 2)) == {0: -1, 1: -2}
    for duplicate in duplicates:
        os.close(duplicate)


@pytest.mark.parametrize("count", [1, 2])
def test_a_script_without_a_main_guard_runs_once(count):
    put("in/a.dxf", WRONG), put("in/large.dxf", b" " * 10**6)
    script = f"""
import multiprocessing, dimtol
multiprocessing.set_start_method("spawn", force=True)
print("started")
workers = set()
note = lambda *_: workers.update(multiprocessing.active_children())
report = dimtol.check_drawings("in", jobs={count}, progress=note)
print(len(report.drawings[0].findings), bool(workers) or {count} > 1)
"""
    outcome = python(put("script.py", script))
    assert (outcome.out.split(), outcome.err) == (["started", "1", "True"], "")
