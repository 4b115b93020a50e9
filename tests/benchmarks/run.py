"""Measures dimtol's speed and memory as whole processes, side by side with ezdxf. Needs Linux or macOS.

    python tests/benchmarks/run.py [--drawings FOLDER] [--mark 0.5] [MEASURE ...]

Exits 1 if a measure misses its mark.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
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


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def cost(*command, times=1):
    """The least of several runs, which is the one least disturbed."""
    costs = []
    for _ in range(times):
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"exit status {process.returncode} from {command}")
        peak = usage.ru_maxrss / 1e6 * (1 if sys.platform == "darwin" else 1024)
        costs.append(Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak))
    return Cost(*map(min, zip(*costs, strict=True)))


def check(path, report, jobs=1, times=1):
    report.unlink(missing_ok=True)
    result = cost(*DIMTOL, "check", path, "--jobs", jobs, "--format", "json", "-o", report, times=times)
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
    loading = cost(sys.executable, "-c", EZDXF, drawings, times=3).cpu
    checking = check(drawings, scratch / "r.json", times=3).cpu
    reviewing = cost(*DIMTOL, "review", drawings, "--jobs", 1, "-o", scratch / "review", times=3).cpu
    for name, ours, mark in (("check", checking, MARKS["check"]), ("review", reviewing, 2)):
        yield (
            f"{name} over ezdxf.readfile, CPU: {ours:.1f} s / {loading:.1f} s = {ours / loading:.2f}",
            ours <= mark * loading,
        )


def each_large_file(scratch, drawings):
    for path in sorted(path for path in drawings.rglob("*") if path.suffix.lower() == ".dxf"):
        if (size := path.stat().st_size / 1e6) > 1:
            ours, theirs = check(path, scratch / "r.json", times=2), cost(sys.executable, "-c", EZDXF, path, times=2)
            ratio, peak = ours.cpu / theirs.cpu, ours.megabytes
            line = f"check of {path.name}, {size:.1f} MB: {ratio:.2f} times ezdxf.readfile, {peak:.0f} MB"
            yield line, ratio <= 2 and peak <= 100 + 15 * size


def against_saving(scratch, drawings):
    ours = cost(*DIMTOL, "annotate", drawings, "--jobs", 1, "-o", scratch / "annotated", times=2)
    theirs = cost(sys.executable, "-c", EZDXF, drawings, scratch / "saved.dxf", times=2)
    ratio = ours.cpu / theirs.cpu
    yield f"annotate over ezdxf's load and save, CPU: {ours.cpu:.1f} s / {theirs.cpu:.1f} s = {ratio:.2f}", ratio <= 0.5


def two_processes(scratch, _):
    folder = generated(scratch / "500", 500, plates=6, lines=2000)
    one, two = (check(folder, scratch / f"{jobs}.json", jobs, times=2) for jobs in (1, 2))
    same = (scratch / "1.json").read_bytes() == (scratch / "2.json").read_bytes()
    ratio = one.wall / two.wall
    yield f"two processes against one, 500 drawings: {one.wall:.1f} s / {two.wall:.1f} s = {ratio:.2f}", ratio >= 1.7
    yield f"two processes give {'the same' if same else 'another'} output", same


def tenfold(scratch, _):
    for what, small, large in (("entities", (5, 30_000), (5, 300_000)), ("callouts", (30, 0), (300, 0))):
        a, b = (check(generated(scratch / "one.dxf", 0, *size), scratch / "r.json", times=3) for size in (small, large))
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
