"""The folder that `review` writes."""

import posixpath
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from dimtol.batch.comparison_files import changes_page, write_changes_pages
from dimtol.batch.decisions import PAGES, carry_over, saved_decisions
from dimtol.batch.inputs import ANNOTATED, INDEX, INSPECTION, MARKED_UP, REPORT
from dimtol.batch.jobs import Done, failed, in_words
from dimtol.batch.package import ballooned_pdf, named, write_form3
from dimtol.batch.run import Run
from dimtol.files import holding_file
from dimtol.model.edits import AnnotateOptions
from dimtol.model.results import Interrupted, Report
from dimtol.report.documents import report_json
from dimtol.report.html import Links, drawing_page, index_page, worst_first
from dimtol.report.inspection import inspection_csv
from dimtol.report.workbook import inspection_xlsx


def passed_over(folder: Path) -> list[Path]:
    """All that a search must pass over, also where `folder` is the very one that is searched."""
    return [folder, folder / ANNOTATED, folder / MARKED_UP, folder / INSPECTION]


def review(run: Run, folder: Path) -> Report:
    saved_decisions(folder)  # A damaged file is refused before any drawing is read.
    report = run.check(copies_follow=True)
    if any(not result.error or _was_found(result.file) for result in report.drawings):
        _Review(run, folder).write()
    return run.report


def _was_found(path: Path) -> bool:
    """A mistyped path must not replace an earlier review by an empty one."""
    try:
        return holding_file(path).is_file()
    except OSError:
        return True


class _Review:
    def __init__(self, run: Run, folder: Path) -> None:
        self._run = run
        self._folder = folder
        self._pages = [f"{PAGES}/{result.name}.html" for result in run.results]
        self._record = carry_over(run.results, folder, run.earlier_review)
        order = worst_first(run.results)
        self._next = dict(pairwise(order))
        self._previous = {after: before for before, after in self._next.items()}

    def write(self) -> None:
        run = self._run
        write_changes_pages(run, self._folder, self._pages)
        for index, result in enumerate(run.results):
            if result.error:
                self._write_drawing(index, Done(result))
        try:
            run.each("Writing", self._copies, self._write_drawing, pictures=True)
        except Interrupted:
            self._write_set()
            raise Interrupted(run.report) from None
        self._write_set()

    def _copies(self, index: int) -> dict[str, AnnotateOptions]:
        name, options = self._run.results[index].name, self._run.configs[index].annotate
        copies = {f"{ANNOTATED}/{name}": options, f"{MARKED_UP}/{name}": replace(options, markup=True)}
        plots = {named(self._run, index, ANNOTATED, ".pdf"): options} | ballooned_pdf(self._run, index, INSPECTION)
        return copies | plots

    def _write_drawing(self, index: int, done: Done) -> None:
        run, page = self._run, self._pages[index]
        run.write(index, self._folder, done.files)
        if not run.results[index].error:
            write_form3(run, index, self._folder, INSPECTION)
        result = run.results[index]
        targets = {
            "index": INDEX,
            "previous": self._pages[self._previous[index]] if index in self._previous else "",
            "next": self._pages[self._next[index]] if index in self._next else "",
            "changes": changes_page(page) if changes_page(page) in result.outputs else "",
        }
        here = posixpath.dirname(f"/{page}")
        links = Links(**{key: target and posixpath.relpath(f"/{target}", here) for key, target in targets.items()})
        try:
            run.write(index, self._folder, {page: drawing_page(result, done.pictures, links, self._record)})
        except Exception as error:
            run.results[index] = failed(result, f"no page was written: {in_words(error)}")

    def _write_set(self) -> None:
        run = self._run
        files: dict[str, tuple[str, Callable[[Report], bytes | Iterable[bytes]]]] = {
            "Inspection list (Excel)": ("characteristics.xlsx", inspection_xlsx),
            "Inspection list (CSV)": ("characteristics.csv", inspection_csv),
            "Report (JSON)": (REPORT, report_json),
        }
        for name, make in files.values():
            run.write_for_set(self._folder, name, make)
        downloads = {label: name for label, (name, _) in files.items() if name in run.report.outputs}
        pages = [page if page in result.outputs else "" for page, result in zip(self._pages, run.results, strict=True)]
        run.write_for_set(self._folder, INDEX, lambda report: index_page(report, pages, downloads, self._record))
