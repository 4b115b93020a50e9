"""A report as one file, in each format. A format's library is loaded only when that format is asked for."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from dimtol.batch.dispatch import Dispatcher
from dimtol.batch.jobs import Done, Job
from dimtol.batch.typed_results import keep_typed_results
from dimtol.files import Protected, write_file
from dimtol.model.results import Report
from dimtol.report import terminal
from dimtol.report.documents import report_json
from dimtol.report.lines import Line, encoded

if TYPE_CHECKING:
    from dimtol.model.picture import Picture


def write(report: Report, output: Path, data: Iterable[bytes]) -> str | None:
    """Return a notice where a list with typed results had to make way."""
    Protected((*report.settings_files, *(result.file for result in report.drawings))).refuse(output)
    notice = keep_typed_results(output)
    write_file(output, data)
    return notice


def findings_file(report: Report, form: str, dispatcher: Dispatcher | None) -> Iterable[bytes]:
    """Without a dispatcher, HTML has no pictures."""
    match form:
        case "text":
            return _text(report, terminal.findings(report))
        case "csv":
            from dimtol.report.findings_csv import findings_csv

            return [findings_csv(report)]
        case "junit":
            from dimtol.report.junit import junit

            return [junit(report)]
        case "html":
            from dimtol.report.html import single_page

            return [single_page(report, _pictures(report, dispatcher))]
    return report_json(report)


def characteristics_file(report: Report, form: str) -> Iterable[bytes]:
    match form:
        case "text":
            return _text(report, terminal.characteristics(report))
        case "csv":
            from dimtol.report.inspection import inspection_csv

            return [inspection_csv(report)]
        case "xlsx":
            from dimtol.report.workbook import inspection_xlsx

            return [inspection_xlsx(report)]
    return report_json(report)


def _text(report: Report, lines: Iterable[Line]) -> Iterable[bytes]:
    return encoded(chain(lines, terminal.problems(report), terminal.summary(report)))


def _pictures(report: Report, dispatcher: Dispatcher | None) -> Sequence[Sequence["Picture"]]:
    pictures: list[Sequence[Picture]] = [()] * len(report.drawings)

    def receive(index: int, done: Done) -> None:
        pictures[index] = done.pictures

    jobs = {index: Job(result, pictures=True) for index, result in enumerate(report.drawings) if not result.error}
    if dispatcher:
        dispatcher.run("Drawing", jobs, receive)
    return pictures
