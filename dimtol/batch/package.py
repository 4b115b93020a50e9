"""Writes each drawing's first-article package: its Form 3 workbook and its ballooned PDF."""

from dataclasses import replace
from pathlib import Path, PurePosixPath

from dimtol.batch.jobs import Done
from dimtol.batch.run import Run
from dimtol.model.edits import AnnotateOptions
from dimtol.model.results import Report
from dimtol.report.form3 import form3_xlsx


def package(run: Run, folder: Path) -> Report:
    def write(index: int, done: Done) -> None:
        run.write(index, folder, done.files)
        write_form3(run, index, folder)

    run.check(copies_follow=True)
    run.each("Plotting", lambda index: ballooned_pdf(run, index), write)
    return run.report


def named(run: Run, index: int, within: str, suffix: str) -> str:
    """Return the path of a drawing's output, below the output folder."""
    name = PurePosixPath(within, run.results[index].name)
    return f"{name.with_suffix('') if name.suffix.lower() == '.dxf' else name}{suffix}"


def ballooned_pdf(run: Run, index: int, within: str = "") -> dict[str, AnnotateOptions]:
    return {named(run, index, within, ".pdf"): replace(run.configs[index].annotate, balloons=True)}


def write_form3(run: Run, index: int, folder: Path, within: str = "") -> None:
    run.write(index, folder, {named(run, index, within, ".xlsx"): form3_xlsx(run.results[index])})
