"""Chooses where jobs run, and hands back each one's outcome as it comes."""

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import accumulate

from dimtol.batch.drawing_files import dxf_size
from dimtol.batch.jobs import Done, Job, failed, work
from dimtol.batch.workers import Lost, core_count, in_this_process, on_executor, on_processes
from dimtol.model.errors import SettingsError

_WORTH_A_POOL = 1_000_000
"""Bytes of drawings. Fewer are checked before a spawned worker has loaded its grammars."""
_KEPT_CONVERSIONS = 200_000_000
"""Bytes. A DWG that finds no room is converted again for the next stage."""


@dataclass(frozen=True, slots=True)
class Dispatcher:
    processes: int | None = None
    """None for one on each core."""
    executor: Executor | None = None
    progress: Callable[[str, int, int], object] | None = None
    _conversions: dict[str, bytes] = field(default_factory=dict, init=False, repr=False)
    """By the SHA-256 of the DWG."""

    def __post_init__(self) -> None:
        if self.processes is not None and self.processes < 1:
            raise SettingsError("jobs must be 1 or more.")

    def run(self, stage: str, jobs: Mapping[int, Job], receive: Callable[[int, Done], None]) -> None:
        room = _KEPT_CONVERSIONS - sum(map(len, self._conversions.values()))
        jobs = {key: replace(job, conversion=self._conversions.get(job.result.sha256)) for key, job in jobs.items()}
        with closing(self._outcomes(jobs)) as outcomes:
            for count, (key, outcome) in enumerate(outcomes, 1):
                done = Done(failed(jobs[key].result, outcome.reason)) if isinstance(outcome, Lost) else outcome
                if done.conversion and len(done.conversion) <= room:
                    self._conversions[done.result.sha256] = done.conversion
                    room -= len(done.conversion)
                receive(key, done)
                if self.progress:
                    self.progress(stage, count, len(jobs))

    def _outcomes(self, jobs: Mapping[int, Job]) -> Generator[tuple[int, Done | Lost], None, None]:
        if self.executor:
            return on_executor(work, jobs.items(), self.executor, _time_limit)
        much = _is_much(jobs)
        count = min(self.processes or (core_count() if much else 1), len(jobs))
        # Only a process can be stopped whatever it is doing, so one is worth its start for large drawings.
        if count > 1 or (much and any(map(_time_limit, jobs.values()))):
            return on_processes(work, jobs.items(), count, _time_limit)
        return in_this_process(work, jobs.items(), _time_limit)


def _time_limit(job: Job) -> float:
    return job.settings.time_limit


def _is_much(jobs: Mapping[int, Job]) -> bool:
    return any(size >= _WORTH_A_POOL for size in accumulate(dxf_size(job.result.file) for job in jobs.values()))
