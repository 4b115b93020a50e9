"""The commands that read drawings."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import click

from dimtol import api
from dimtol.cli import console, options
from dimtol.cli.status import Status
from dimtol.model.results import Interrupted, Report
from dimtol.report import formats, terminal
from dimtol.report.documents import report_json
from dimtol.report.lines import Line, counted


@click.command(short_help="The main job: check drawings, and write pages, copies and lists.")
@options.output_folder(required=True)
@options.copies
@options.drawings(fail_by_default="never")
def review(output: Path, **flags: Any) -> Status:
    """Checks the drawings, and writes all that a checker needs into DIR. PATH is a drawing, a folder or a ZIP.

    \b
      index.html            start here: every drawing with its findings
      annotated/            copies with the deviations beside each class, as DXF and PDF
      marked-up/            the same, with a cloud round each finding
      inspection/           each drawing's first-article workbook and ballooned PDF
      characteristics.xlsx  the inspection list of the whole set, also as .csv
      report.json           the findings and limits, for scripts

    Example: dimtol review drawings -o review
    """
    from dimtol.batch.inputs import INDEX

    report, interrupted = _run(partial(api.review_drawings, output=output), flags)
    _conclude(report, terminal.overview(report))
    if INDEX in report.outputs:
        console.show([Line(f"Open {output / INDEX} in a browser.")])
    return _status(report, interrupted, judged=bool(flags["fail_on"]))


@click.command(short_help="Report what is wrong with the tolerances on drawings.")
@options.output_file(formats.FINDINGS)
@options.drawings(fail_by_default="error")
@click.option("--update-baseline", is_flag=True, help="Accept all present findings, by writing them to the baseline.")
@click.option("--reason", metavar="TEXT", help="Why, for the entries that --update-baseline adds.")
def check(form: str | None, output: Path | None, update_baseline: bool, reason: str | None, **flags: Any) -> Status:
    """Reports what is wrong with the tolerances. PATH is a drawing, a folder or a ZIP.

    Example: dimtol check drawings --general "ISO 2768-m"
    """
    from dimtol.batch.dispatch import Dispatcher
    from dimtol.batch.export import findings_file

    if reason is not None and not update_baseline:
        raise click.UsageError("--reason goes with --update-baseline.")
    form = formats.format_for(output, form, formats.FINDINGS)
    job = partial(api.update_baseline, reason=reason or "") if update_baseline else api.check_drawings
    report, interrupted = _run(job, flags)
    if form == "text" and not output:
        _conclude(report, terminal.findings(report))
    else:
        try:
            with console.progress_bar() as progress:
                data = findings_file(report, form, None if interrupted else Dispatcher(flags["jobs"], None, progress))
        except KeyboardInterrupt:
            console.tell([Line("Interrupted: the pictures are left out.")])
            data, interrupted = findings_file(report, form, None), True
        _deliver(report, data, output)
    return _status(report, interrupted, judged=True)


@click.command("list", short_help="List every size and frame on drawings, with its limits.")
@options.output_file(formats.CHARACTERISTICS)
@click.option("--package", type=options.typed_path, metavar="DIR", help="Also write each Form 3 and ballooned PDF.")
@options.inspection_only
@options.drawings(fail_by_default="never")
def list_characteristics(form: str | None, output: Path | None, package: Path | None, **flags: Any) -> Status:
    """Lists every size and frame with its limits, and where they come from. PATH is a drawing, a folder or a ZIP.

    \b
    Examples:
      dimtol list shaft.dxf -o inspection.xlsx
      dimtol list drawings --package first-article
    """
    from dimtol.batch.export import characteristics_file

    form = formats.format_for(output, form, formats.CHARACTERISTICS)
    if form == "xlsx" and not output and sys.stdout.isatty():
        raise click.UsageError("A workbook cannot be shown here. Name a file: -o inspection.xlsx")
    if flags.get("inspection_only") is None:
        del flags["inspection_only"]
    elif not package:
        raise click.UsageError("--inspection-only goes with --package.")
    report, interrupted = _run(partial(api.package_drawings, output=package) if package else api.check_drawings, flags)
    if form == "text" and not output:
        _conclude(report, terminal.characteristics(report))
    else:
        console.tell(terminal.not_listed(report))
        _deliver(report, characteristics_file(report, form), output)
    if package:
        written = sum(len(result.outputs) for result in report.drawings)
        console.tell([Line(f"{counted(written, 'file')} written to {package}")])
    return _status(report, interrupted, judged=bool(flags["fail_on"]))


@click.command(short_help="Write copies with the deviations beside each ISO class.")
@options.output_folder(required=False)
@options.copies
@click.option("--markup", is_flag=True, help="Draw a numbered cloud round each finding.")
@click.option("--remove", is_flag=True, help="Take out all that dimtol once added.")
@click.option("--dry-run", is_flag=True, help="List the changes, and write nothing.")
@options.output_format(formats.PLAIN)
@options.drawings(fail_by_default="never")
def annotate(form: str | None, **flags: Any) -> Status:
    """Writes copies into DIR, with the deviations beside each ISO class and fit. PATH is a drawing, a folder or a ZIP.

    The copies keep their names and folders. The drawings themselves are never changed.

    Example: dimtol annotate drawings -o annotated
    """
    report, interrupted = _run(api.annotate_drawings, flags)
    if form == "json":
        _deliver(report, report_json(report, with_changes=True), None)
    else:
        _conclude(report, terminal.changes(report))
        changes = counted(sum(len(result.changes) for result in report.drawings), "change")
        if flags["dry_run"]:
            console.show([Line(f"{changes} would be made. Nothing was written.")])
        elif written := [result for result in report.drawings if result.outputs]:
            changes = counted(sum(len(result.changes) for result in written), "change")
            console.show([Line(f"{counted(len(written), 'copy', 'copies')} with {changes} in {flags['output']}")])
    return _status(report, interrupted, judged=bool(flags["fail_on"]))


def _run(job: Callable[..., Report], flags: dict[str, Any]) -> tuple[Report, bool]:
    """With whether it was interrupted."""
    try:
        with console.progress_bar() as progress:
            return job(**options.for_api(flags), progress=progress), False
    except Interrupted as interruption:
        return interruption.report, True


def _conclude(report: Report, lines: Iterable[Line]) -> None:
    console.show(lines)
    console.tell(terminal.problems(report))
    console.show(terminal.summary(report))


def _deliver(report: Report, data: Iterable[bytes], output: Path | None) -> None:
    from dimtol.batch.export import write

    console.tell(terminal.problems(report))
    if output:
        if notice := write(report, output, data):
            console.tell([terminal.note(notice)])
        console.tell([*terminal.summary(report), Line(f"Written to {output}")])
    else:
        console.emit(data)


def _status(report: Report, interrupted: bool, *, judged: bool) -> Status:
    if interrupted:
        return Status.INTERRUPTED
    if not report.complete:
        return Status.TROUBLE
    return Status.FINDINGS if judged and not report.passed else Status.PASSED
