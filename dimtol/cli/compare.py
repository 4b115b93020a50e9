"""The command that compares two revisions."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from dimtol import api
from dimtol.cli import console, options
from dimtol.cli.status import Status
from dimtol.model.results import Report
from dimtol.report import formats, terminal
from dimtol.report.change_rows import not_compared, only_new, only_old
from dimtol.report.changes_text import comparison_lines, comparison_summary
from dimtol.report.lines import Line

_FORMATS = (*formats.PLAIN, "html")
_NOT_FOR_COMPARE = ("paths", "fail_on", "previous")


@click.command(short_help="Show what changed between two revisions.")
@click.argument("old", type=options.typed_path)
@click.argument("new", type=options.typed_path)
@options.output_file(_FORMATS)
@options.drawings(fail_by_default="never")
def compare(old: Path, new: Path, form: str | None, output: Path | None, **flags: Any) -> Status:
    """Shows which sizes, frames, notes and findings changed. OLD and NEW are two drawings, or two folders.

    OLD can also be a review folder. Exits with 1 if anything changed.

    Example: dimtol compare samples samples-b -o changes.html
    """
    from dimtol.batch.comparison_files import comparison_file
    from dimtol.batch.dispatch import Dispatcher
    from dimtol.batch.export import write

    form = formats.format_for(output, form, _FORMATS)
    with console.progress_bar() as progress:
        report = api.compare_drawings(old, new, **options.for_api(flags), progress=progress)
        data = comparison_file(report, form, Dispatcher(flags["jobs"], None, progress))
    if form == "text" and not output:
        console.show(comparison_lines(report))
    console.tell(terminal.problems(replace(report, stale=())))
    if output:
        write(report, output, data)
        console.tell([*comparison_summary(report), Line(f"Written to {output}")])
    elif form == "text":
        console.show(comparison_summary(report))
    else:
        console.emit(data)
    return _status(report)


compare.params = [flag for flag in compare.params if flag.name not in _NOT_FOR_COMPARE]


def _status(report: Report) -> Status:
    if not_compared(report):
        return Status.TROUBLE
    differs = any(result.comparison and result.comparison.differs for result in report.drawings)
    return Status.FINDINGS if differs or only_new(report) or only_old(report) else Status.PASSED
