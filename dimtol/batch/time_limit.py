"""Gives up on a function that takes too long, where there is no process of its own to end."""

import ctypes
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

Result = TypeVar("Result")

_GLANCE = 0.1
"""Seconds. On Windows, Ctrl-C gets through only between two waits."""


class OutOfTimeError(Exception):
    def __init__(self, seconds: float) -> None:
        super().__init__(
            f"it was given up at the time limit of {seconds:g} s. Allow more with --time-limit, or export less of it."
        )


def run_within(seconds: float, function: Callable[[], Result]) -> Result:
    """Runs it in a thread, or with 0 seconds in this one. Raises OutOfTimeError."""
    if not seconds:
        return function()
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(function())
        except BaseException as error:
            if not outcome.done():
                outcome.set_exception(error)

    thread = threading.Thread(target=run, name="dimtol drawing", daemon=True)
    deadline = time.monotonic() + seconds
    try:
        thread.start()
    except RuntimeError:  # The system has no thread left.
        return function()
    try:
        while not outcome.done() and ((left := deadline - time.monotonic()) > 0 or _is_importing(thread)):
            thread.join(min(_GLANCE, left) if left > 0 else _GLANCE)
        if not outcome.done():
            raise OutOfTimeError(seconds)
        return outcome.result()
    finally:
        if not outcome.done():
            _stop(thread)


def _is_importing(thread: threading.Thread) -> bool:
    """A library whose import is broken off may not load again, and would fail every later drawing."""
    frame = sys._current_frames().get(thread.ident or 0)
    frames = traceback.walk_stack(frame) if frame else ()
    return any(outer.f_code.co_filename.startswith("<frozen importlib") for outer, _ in frames)


def _stop(thread: threading.Thread) -> None:
    """It ends at its next line of Python. A long call into a C library first runs on, beside the other drawings."""
    with suppress(AttributeError):  # Only CPython has this.
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit))
    thread.join(_GLANCE)
