"""Runs reviews one after the other, each in a process of its own: it can be stopped, and its crash spares the app."""

import multiprocessing
import os
import shutil
import signal
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

import dimtol
from dimtol.app.reviews import Review
from dimtol.batch.inputs import INDEX
from dimtol.report.entries import entries

_SPAWN = multiprocessing.get_context("spawn")  # A fork of a server would inherit its threads' locks.


@dataclass(slots=True)
class Progress:
    stage: str = "Waiting"
    done: int = 0
    total: int = 0
    running: bool = True
    problem: str = ""


@dataclass(frozen=True, slots=True)
class Order:
    """The arguments of `review_drawings`."""

    start: Path
    """The folder that `paths` are given from, and so shown from."""
    paths: Sequence[str]
    output: Path
    options: Mapping[str, Any]


class Runs:
    def __init__(self) -> None:
        self.progress: dict[str, Progress] = {}
        """By the name of the review."""
        self._queue = ThreadPoolExecutor(1)
        self._processes: dict[str, BaseProcess] = {}
        self._lock = threading.Lock()

    def is_running(self, name: str) -> bool:
        return name in self.progress and self.progress[name].running

    def start(self, review: Review, order: Order) -> None:
        self.progress[review.name] = progress = Progress()
        self._queue.submit(self._run, review, order, progress)

    def stop(self, name: str) -> None:
        with self._lock:
            if self.is_running(name):
                self.progress[name].problem = "The check was stopped."
            if process := self._processes.get(name):
                process.kill()

    def close(self) -> None:
        for name in list(self.progress):
            self.stop(name)
        self._queue.shutdown()

    def _run(self, review: Review, order: Order, progress: Progress) -> None:
        try:
            if counts := self._follow(review.name, order, progress):
                review.note.counts = counts
                review.save()
            else:
                progress.problem = progress.problem or "The check broke off, perhaps for lack of memory."
        except (OSError, dimtol.DimtolError) as error:
            progress.problem = str(error)
        finally:
            if not (review.note.counts or review.is_written):
                shutil.rmtree(review.folder, ignore_errors=True)  # It is new, and holds only copies.
            progress.running = False

    def _follow(self, name: str, order: Order, progress: Progress) -> dict[str, int] | None:
        """Start the process, and return its counts, or None if it gave none."""
        ours, theirs = _SPAWN.Pipe(duplex=False)
        with self._lock, theirs:
            if progress.problem:
                return None
            process = _SPAWN.Process(target=_review, args=(order, theirs))
            process.start()
            self._processes[name], progress.stage = process, "Checking"
        counts = None
        with ours, suppress(EOFError, OSError):
            while isinstance(message := ours.recv(), tuple):
                progress.stage, progress.done, progress.total = message
            counts, progress.problem = (None, message) if isinstance(message, str) else (message, "")
        process.join()
        with self._lock:
            del self._processes[name]
        return counts


def _review(order: Order, pipe: Connection) -> None:
    """Send each step as a tuple, and last the counts, or a text that says why there is no review."""
    from dimtol.batch.jobs import in_words

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The app deals with Ctrl-C.
    outcome: str | dict[str, int]
    try:
        os.chdir(order.start)
        report = dimtol.review_drawings(
            order.paths, order.output, progress=lambda *step: pipe.send(step), **order.options
        )
        failures = [f"{result.path}: {result.error}" for result in report.drawings if result.error]
        outcome = _counts(report) if INDEX in report.outputs else "\n".join([*report.output_errors, *failures])
    except Exception as error:
        outcome = in_words(error)
    with suppress(OSError):  # The app is gone.
        pipe.send(outcome)


def _counts(report: dimtol.Report) -> dict[str, int]:
    severities = [entry.finding.severity for result in report.drawings for entry in entries(result.findings)]
    return {
        "drawings": len(report.drawings),
        "failed": sum(bool(result.error) for result in report.drawings),
        **{severity.value: severities.count(severity) for severity in dimtol.Severity},
    }
