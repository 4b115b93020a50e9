"""Writes a comparison: as one file in each format, and as a review's side-by-side pages."""

import posixpath
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from dimtol.batch.dispatch import Dispatcher
from dimtol.batch.jobs import Done, Job, failed, in_words
from dimtol.batch.run import Run
from dimtol.model.picture import Picture
from dimtol.model.results import Interrupted, Report
from dimtol.report import terminal
from dimtol.report.changes_json import compare_json
from dimtol.report.changes_text import comparison_lines, comparison_summary
from dimtol.report.lines import encoded

if TYPE_CHECKING:
    from dimtol.report.side_by_side import Pictures


def comparison_file(report: Report, form: str, dispatcher: Dispatcher | None) -> Iterable[bytes]:
    """Without a dispatcher, HTML has no pictures."""
    if form == "json":
        return compare_json(report)
    if form == "text":
        return encoded(chain(comparison_lines(report), terminal.problems(report), comparison_summary(report)))
    from dimtol.report.side_by_side import side_by_side_page

    pictures: list[Pictures] = [((), ())] * len(report.drawings)
    if dispatcher:
        _draw(
            report,
            [index for index, one in enumerate(report.drawings) if one.comparison],
            dispatcher,
            pictures.__setitem__,
        )
    return [side_by_side_page(report, pictures)]


def changes_page(page: str) -> str:
    """Return the path of the side-by-side page that goes with a drawing's page."""
    return f"{page.removesuffix('.html')}.changes.html"


def write_changes_pages(run: Run, folder: Path, pages: Sequence[str]) -> None:
    """Write one for each drawing that changed. Call it before the copies are written: they may replace the old ones."""
    from dimtol.report.side_by_side import side_by_side_page

    def write(index: int, pictures: "Pictures") -> None:
        alone = Report((run.results[index],))
        try:
            page = side_by_side_page(alone, [pictures], back=posixpath.basename(pages[index]))
            run.write(index, folder, {changes_page(pages[index]): page})
        except Exception as error:
            run.results[index] = failed(run.results[index], f"no page of changes was written: {in_words(error)}")

    changed = [index for index, result in enumerate(run.results) if result.comparison and result.comparison.differs]
    try:
        _draw(run.report, changed, run.dispatcher, write)
    except KeyboardInterrupt:
        raise Interrupted(run.report) from None


def _draw(
    report: Report, chosen: Sequence[int], dispatcher: Dispatcher, then: Callable[[int, "Pictures"], None]
) -> None:
    """Draw both revisions of the chosen drawings, and hand on each two as they are ready."""
    are_copies = bool(report.earlier and report.earlier.review)
    jobs: dict[int, Job] = {}
    for index in chosen:
        new = report.drawings[index]
        assert new.comparison
        jobs[2 * index] = Job(new.comparison.old, pictures=True, as_drawn=are_copies)
        jobs[2 * index + 1] = Job(replace(new, comparison=None, output_errors=()), pictures=True)
    drawn: dict[int, Sequence[Picture]] = {}

    def receive(key: int, done: Done) -> None:
        drawn[key] = done.pictures or [Picture("", problem=" ".join(done.result.output_errors))]
        index = key // 2
        if 2 * index in drawn and 2 * index + 1 in drawn:
            then(index, (drawn.pop(2 * index), drawn.pop(2 * index + 1)))

    dispatcher.run("Drawing", jobs, receive)
