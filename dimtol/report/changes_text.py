"""The changes between two revisions as text."""

from collections.abc import Iterator

from dimtol.model.comparison import Edit
from dimtol.model.results import DrawingResult, Report
from dimtol.report.change_rows import (
    ChangeRow,
    change_rows,
    change_tally,
    change_warnings,
    finding_states,
    findings_tally,
    not_compared,
    only_new,
    only_old,
)
from dimtol.report.lines import Line, Span, counted

_STYLES = {Edit.CHANGED: "yellow", Edit.ADDED: "green", Edit.REMOVED: "red"}
_STATES = {"new": ("new", "bold red"), "open": ("still open", "yellow"), "mended": ("mended", "green")}
_SUBJECTS_SHOWN = 4


def comparison_lines(report: Report) -> Iterator[Line]:
    """Yield all that `compare` shows. A drawing in which nothing changed gets one line."""
    for result in report.drawings:
        if comparison := result.comparison:
            yield Line(Span(f"{comparison.old.path} to {result.path}", "bold"), f": {change_tally(comparison)}")
            yield from (Line("  ", Span(warning, "bold yellow"), hang=1) for warning in change_warnings(result))
            for row in change_rows(comparison):
                yield _change(row)
                yield from (Line(f"{'':<16}{size.number:>3}  ", _in_words(size), hang=1) for size in row.sizes)
            yield from _findings(result) if comparison.differs else ()
            yield Line()
    for label, results in (
        ("Only in the old revision", only_old(report)),
        ("Only in the new revision", only_new(report)),
    ):
        yield from (Line(Span(f"{label}: ", "bold"), result.path, hang=1) for result in results)


def comparison_summary(report: Report) -> Iterator[Line]:
    """Yield the totals, of `compare` or of a run with an earlier revision."""
    if not report.earlier:
        return
    compared = [result.comparison for result in report.drawings if result.comparison]
    if compared:
        changes = sum(comparison.count for comparison in compared)
        yield Line(
            f"{counted(len(compared), 'drawing')} compared with {report.earlier.path}: ",
            f"{counted(changes, 'change') if changes else 'no changes'}. ",
            f"Findings: {findings_tally(report.drawings)}.",
        )
    for result in report.drawings:
        if result.comparison and result.comparison.revision_not_raised:
            yield Line(
                Span(f"{result.path} has changed, and is still revision {result.title_block.revision}.", "yellow")
            )
    if left := len(not_compared(report)):
        yield Line(Span(f"{counted(left, 'drawing')} could not be compared.", "bold red"))


def _change(row: ChangeRow) -> Line:
    number = Span(f"{row.number or '':>5}  ", "dim")
    return Line(number, Span(f"{row.change:<9}", _STYLES[row.change]), _in_words(row), hang=2)


def _in_words(row: ChangeRow) -> str:
    return " to ".join(filter(None, (row.old, row.new))) + (row.meaning and f": {row.meaning}")


def _findings(result: DrawingResult) -> Iterator[Line]:
    for state, findings in finding_states(result).items():
        label, style = _STATES[state]
        for finding in findings:
            about = ", ".join(dict.fromkeys(" ".join(text.split()) for text in finding.subjects[:_SUBJECTS_SHOWN]))
            about += ", ..." * (len(finding.subjects) > _SUBJECTS_SHOWN)
            words = " ".join(finding.message.split()) if state == "new" or not about else about
            yield Line(Span(f"  {label:<14}", style), f"{finding.severity} {finding.rule}: {words}", hang=1)
