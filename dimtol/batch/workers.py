"""Runs a function over many jobs: here, in worker processes, or on an executor. One lost job never costs another."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from types import ModuleType
from typing import Any, Generic, TypeVar

from dimtol.batch.pickling import pickled
from dimtol.batch.time_limit import OutOfTimeError, run_within
from dimtol.interpreter import has_interpreter

Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_PROCESSES = 60
"""Windows waits on no more than 63 handles at once."""
_SUBMITTED_AT_ONCE = 256
"""Enough to keep a cluster busy. Without a bound, finished copies could pile up in memory."""
_START_SECONDS = 120
"""A worker that is not ready by then never will be."""
_LONGEST_WAIT = 3600
"""Seconds. The system refuses to wait for weeks at once."""
_STARTING = threading.Lock()
_DIED = "the process that worked on it died, perhaps for lack of memory. Try this drawing alone."


@dataclass(frozen=True, slots=True)
class Lost:
    """In place of the result of a job whose worker failed."""

    reason: str


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _no_limit(job: object) -> float:
    return 0


def in_this_process(
    work: Callable[[Job], Result], jobs: Iterable[tuple[int, Job]], limit: Callable[[Job], float] = _no_limit
) -> Generator[tuple[int, Result | Lost], None, None]:
    """`limit` gives the seconds that a job may take, or 0 for any number."""
    for key, job in jobs:
        yield key, _limited(work, limit, job)


def _limited(work: Callable[[Job], Result], limit: Callable[[Job], float], job: Job) -> Result | Lost:
    try:
        return run_within(limit(job), partial(work, job))
    except OutOfTimeError as error:
        return Lost(str(error))


def on_executor(
    work: Callable[[Job], Result],
    jobs: Iterable[tuple[int, Job]],
    executor: futures.Executor,
    limit: Callable[[Job], float] = _no_limit,
) -> Generator[tuple[int, Result | Lost], None, None]:
    waiting = iter(jobs)
    running: dict[futures.Future[Result | Lost], int] = {}
    try:
        while True:
            for key, job in islice(waiting, _SUBMITTED_AT_ONCE - len(running)):
                running[_submitted(executor, partial(_limited, work, limit), job)] = key
            if not running:
                return
            for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                yield running.pop(future), _outcome(future)
    finally:
        for future in running:
            future.cancel()


def _submitted(executor: futures.Executor, work: Callable[[Job], Result], job: Job) -> futures.Future[Result]:
    try:
        return executor.submit(work, job)
    except futures.BrokenExecutor as error:
        failed: futures.Future[Result] = futures.Future()
        failed.set_exception(error)
        return failed


def _outcome(future: futures.Future[Result]) -> Result | Lost:
    try:
        return future.result()
    except Exception as error:
        return Lost(f"its worker failed ({type(error).__name__}: {error})")


def on_processes(
    work: Callable[[Job], Result],
    jobs: Iterable[tuple[int, Job]],
    count: int,
    limit: Callable[[Job], float] = _no_limit,
) -> Generator[tuple[int, Result | Lost], None, None]:
    """Where no process can be started, the work is done in this one."""
    waiting = deque(jobs)
    if has_interpreter() and not multiprocessing.current_process().daemon:
        pool = _Pool(work, waiting, limit)
        try:
            yield from pool.results(min(count, len(waiting), _MOST_PROCESSES))
        finally:
            pool.stop()
    yield from in_this_process(work, waiting, limit)


@dataclass(eq=False, slots=True)
class _Worker:
    process: BaseProcess
    pipe: Any
    limit: float
    """Seconds for what it is doing."""
    since: float
    key: int | None = None
    """Of its job; None while it starts."""

    @property
    def seconds_left(self) -> float:
        return self.since + self.limit - time.monotonic() if self.limit else _LONGEST_WAIT


class _Pool(Generic[Job, Result]):
    """ProcessPoolExecutor loses every job when one worker dies, and cannot be stopped; a pipe for each worker can."""

    def __init__(
        self, work: Callable[[Job], Result], waiting: deque[tuple[int, Job]], limit: Callable[[Job], float]
    ) -> None:
        self._work = work
        self._waiting = waiting
        self._limit = limit
        self._workers: list[_Worker] = []

    def results(self, count: int) -> Iterator[tuple[int, Result | Lost]]:
        for _ in range(count):
            self._start()
        while self._workers:
            # On Windows the pipe of a worker that dies at start-up stays open, so only its sentinel tells.
            signs = [sign for worker in self._workers for sign in (worker.pipe, worker.process.sentinel)]
            ready = wait(signs, max(0, min(_LONGEST_WAIT, *(worker.seconds_left for worker in self._workers))))
            due = [w for w in self._workers if w.pipe in ready or w.process.sentinel in ready or w.seconds_left <= 0]
            for worker in due:
                key, result = worker.key, self._answer(worker)
                if key is not None:
                    yield key, result

    def stop(self) -> None:
        for worker in list(self._workers):
            self._end(worker)

    def _answer(self, worker: _Worker) -> Result | Lost:
        with suppress(EOFError, OSError):
            if worker.pipe.poll():
                result: Result = worker.pipe.recv()
                self._employ(worker)
                return result
        late = worker.seconds_left <= 0 and worker.process.is_alive()
        self._end(worker)
        if worker.key is not None and self._waiting:  # One that never got as far as a job would fail again.
            self._start()
        return Lost(str(OutOfTimeError(worker.limit)) if late else _DIED)

    def _employ(self, worker: _Worker) -> None:
        if not self._waiting:
            self._end(worker)
            return
        worker.key, job = self._waiting.popleft()
        with suppress(OSError):  # Its sentinel tells of it.
            worker.pipe.send(job)
        worker.limit, worker.since = self._limit(job), time.monotonic()

    def _start(self) -> None:
        with suppress(OSError):
            ours, theirs = multiprocessing.Pipe()
            with theirs, _deaf_to_ctrl_c(), _without_main_module():
                process: BaseProcess = _context().Process(target=_serve, args=(self._work, theirs, ours), daemon=True)
                process.start()
                self._workers.append(_Worker(process, ours, _START_SECONDS, time.monotonic()))

    def _end(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.process.kill()  # Workers write no files, so this leaves nothing behind.
        worker.process.join()
        worker.pipe.close()


def _context() -> Any:
    """The program's start method. A fork from a server's thread would copy its sockets and the locks of others."""
    if threading.current_thread() is not threading.main_thread():
        return multiprocessing.get_context("spawn")
    chosen = multiprocessing.get_start_method(allow_none=True)
    return multiprocessing.get_context(chosen or multiprocessing.get_all_start_methods()[0])


@contextmanager
def _without_main_module() -> Iterator[None]:
    """A spawned worker would import the user's script, and so run one that has no main guard again."""
    with _STARTING:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A new process inherits this. A spawned one would else print a traceback for a Ctrl-C in its first second."""
    if sys.platform == "win32":
        from ctypes import windll

        windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            windll.kernel32.SetConsoleCtrlHandler(None, False)
    elif threading.current_thread() is threading.main_thread() and (handler := signal.getsignal(signal.SIGINT)):
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, handler)
    else:
        yield


def _serve(work: Callable[[Job], Result], pipe: Connection, parents_end: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process; the parent deals with it.
    parents_end.close()  # Otherwise the pipe would stay open when the parent is killed.
    gc.freeze()  # What is loaded by now stays, and need not be searched for garbage after each job.
    with suppress(EOFError, OSError):
        pipe.send(None)  # ready
        while True:
            pipe.send_bytes(pickled(work(pipe.recv())))
