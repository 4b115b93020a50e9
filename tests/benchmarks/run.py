"""Measures dimtol's speed and memory as whole processes, side by side with ezdxf. Needs Linux or macOS.

    python tests/benchmarks/run.py [--drawings FOLDER] [--mark 0.5] [MEASURE ...]

Exits 1 if a measure misses its mark.
"""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import NamedTuple

MARKS = {"check": 0.5}
DIMTOL = [sys.executable, "-m", "dimtol"]
EZDXF = """
import pathlib, sys, ezdxf
given = pathlib.Path(sys.argv[1])
for path in [given] if given.is_file() else given.rglob("*"):
    if path.suffix.lower() == ".dxf":
        try:
            doc = ezdxf.readfile(path)
            if sys.argv[2:]:
                doc.saveas(sys.argv[2])
        except Exception:
            pass
"""
LOADING = [sys.executable, "-c", EZDXF]
TURN = 1.0  # seconds. In shorter turns ezdxf loses more to cold caches than dimtol does.
ROUNDS = 5


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def _started(command):
    arguments = list(map(str, command))
    return subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)


def _ended(process, start, options=0):
    pid, status, usage = os.wait4(process.pid, options)
    if not pid:
        return None
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        sys.exit(f"exit status {process.returncode} from {process.args}")
    peak = usage.ru_maxrss / 1e6 * (1 if sys.platform == "darwin" else 1024)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak)


def cost(*command, times=1):
    """The least of several runs, which is the one least disturbed."""
    costs = [_ended(_started(command), time.perf_counter()) for _ in range(times)]
    return Cost(*map(min, zip(*costs, strict=True)))


def in_turns(*runs):
    """The costs of commands that take turns, each with its share of the time. Their `wall` means nothing.

    A shared machine changes its speed by half from one second to the next. In turns, that slows them all alike.
    """
    processes, costs = {}, {}
    try:
        while len(costs) < len(runs):
            for number, (share, command) in enumerate(runs):
                if number in costs:
                    continue
                process = processes[number] = processes.get(number) or _started(command)
                os.killpg(process.pid, signal.SIGCONT)
                time.sleep(TURN * share)
                if ended := _ended(process, 0, os.WNOHANG):
                    costs[number] = ended
                else:
                    os.killpg(process.pid, signal.SIGSTOP)
    finally:
        for number in processes.keys() - costs.keys():
            os.killpg(processes[number].pid, signal.SIGKILL)
    return [costs[number] for number in range(len(runs))]


def checking(path, report, jobs=1):
    return [*DIMTOL, "check", path, "--jobs", jobs, "--format", "json", "-o", report]


def check(path, report, jobs=1, times=1):
    report.unlink(missing_ok=True)
    result = cost(*checking(path, report, jobs), times=times)
    if not report.exists():
        sys.exit(f"no report for {path}")
    return result


def _generate(path, count, plates, lines):
    import vault

    if count:
        vault.write_vault(path, count, plates, lines)
    else:
        path.write_bytes(vault.drawing(plates, lines))


def generated(path, count=0, plates=3, lines=1000):
    """In a process of its own, as a child's peak memory starts from its parent's."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(_generate, path, count, plates, lines).result()
    return path


def against_loading(scratch, drawings):
    marks = {"check": MARKS["check"], "review": 2}
    reviewing = [*DIMTOL, "review", drawings, "--jobs", 1, "-o", scratch / "review"]
    runs = (1, [*LOADING, drawings]), (marks["check"], checking(drawings, scratch / "r.json")), (2, reviewing)
    rounds = [[each.cpu for each in in_turns(*runs)] for _ in range(ROUNDS)]
    for at, (name, mark) in enumerate(marks.items(), 1):
        least, *_, most = ratios = sorted(times[at] / times[0] for times in rounds)
        yield (
            f"{name} over ezdxf.readfile, CPU: {median(ratios):.3f} ({least:.3f} to {most:.3f})",
            median(ratios) <= mark,
        )


def each_large_file(scratch, drawings):
    for path in sorted(path for path in drawings.rglob("*") if path.suffix.lower() == ".dxf"):
        if (size := path.stat().st_size / 1e6) > 1:
            ours, theirs = in_turns((1, checking(path, scratch / "r.json")), (1, [*LOADING, path]))
            ratio, peak = ours.cpu / theirs.cpu, ours.megabytes
            line = f"check of {path.name}, {size:.1f} MB: {ratio:.2f} times ezdxf.readfile, {peak:.0f} MB"
            yield line, ratio <= 2 and peak <= 100 + 15 * size


def against_saving(scratch, drawings):
    annotating = [*DIMTOL, "annotate", drawings, "--jobs", 1, "-o", scratch / "annotated"]
    ours, theirs = in_turns((0.5, annotating), (1, [*LOADING, drawings, scratch / "saved.dxf"]))
    ratio = ours.cpu / theirs.cpu
    yield f"annotate over ezdxf's load and save, CPU: {ours.cpu:.1f} s / {theirs.cpu:.1f} s = {ratio:.2f}", ratio <= 0.5


def two_processes(scratch, _):
    folder = generated(scratch / "500", 500, plates=2)
    one, two = (check(folder, scratch / f"{jobs}.json", jobs, times=2) for jobs in (1, 2))
    same = (scratch / "1.json").read_bytes() == (scratch / "2.json").read_bytes()
    ratio = one.wall / two.wall
    yield f"two processes against one, 500 drawings: {one.wall:.1f} s / {two.wall:.1f} s = {ratio:.2f}", ratio >= 1.7
    yield f"two processes give {'the same' if same else 'another'} output", same


def tenfold(scratch, _):
    for what, small, large in (("entities", (5, 30_000), (5, 300_000)), ("callouts", (100, 0), (1000, 0))):
        few, many = generated(scratch / "few.dxf", 0, *small), generated(scratch / "many.dxf", 0, *large)
        a, b = in_turns((0.3, checking(few, scratch / "a.json")), (2, checking(many, scratch / "b.json")))
        slower, larger = b.cpu / a.cpu, b.megabytes / a.megabytes
        yield f"ten times the {what}: {slower:.1f} times the time, {larger:.1f} the memory", max(slower, larger) <= 12


def large_file(scratch, _):
    path = generated(scratch / "large.dxf", 0, 100, 560_000)
    size, peak = path.stat().st_size / 1e6, check(path, scratch / "r.json").megabytes
    yield f"peak memory on a {size:.0f} MB drawing: {peak:.0f} MB = {peak / size:.1f} times", peak < 6 * size


def large_vault(scratch, _):
    peaks, reports = [], []
    for count in (500, 5000):
        peaks.append(check(generated(scratch / f"v{count}", count, plates=1), scratch / "r.json").megabytes)
        reports.append((scratch / "r.json").stat().st_size / 1e6)
    growth, results = peaks[1] - peaks[0], reports[1] - reports[0]
    # Results take a few times more room as objects than as JSON. The drawings are twenty times the JSON.
    line = f"peak memory from 500 to 5,000 drawings: +{growth:.0f} MB, for +{results:.0f} MB of JSON"
    yield line, growth <= 4 * results


def start_up(*_):
    ours, theirs = cost(*DIMTOL, "resolve", "Ø30 H7", times=10), cost(sys.executable, "-c", "import ezdxf", times=10)
    yield f"resolve against import ezdxf: {ours.wall:.2f} s / {theirs.wall:.2f} s", ours.wall < theirs.wall


MEASURES = {
    measure.__name__.replace("_", "-"): measure
    for measure in (
        against_loading,
        each_large_file,
        against_saving,
        two_processes,
        tenfold,
        large_file,
        large_vault,
        start_up,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=f"{', '.join(MEASURES)}; all by default")
    parser.add_argument("--drawings", type=Path, help="for the comparisons with ezdxf; generated by default")
    parser.add_argument("--mark", type=float, default=MARKS["check"], help="for check over ezdxf.readfile")
    arguments = parser.parse_args()
    MARKS["check"] = arguments.mark
    if unknown := set(arguments.measures) - set(MEASURES):
        parser.error(f"no such measure: {', '.join(sorted(unknown))}")
    missed = False
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        drawings = arguments.drawings or generated(scratch / "set", 50, lines=3000)
        for measure in arguments.measures or MEASURES:
            for line, holds in MEASURES[measure](scratch, drawings):
                print("ok  " if holds else "MISS", line, flush=True)
                missed |= not holds
    return missed


if __name__ == "__main__":
    sys.exit(main())
