"""The changes of a drawing as rows, and the sentences about them, which the text and the pages share."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dimtol.model.comparison import Comparison, Difference, Edit, Numbered
from dimtol.model.frame import Frame
from dimtol.model.general import GeneralNote
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement
from dimtol.model.results import DrawingResult, Finding, Report
from dimtol.model.size import Size
from dimtol.report import wording
from dimtol.report.entries import entries
from dimtol.report.lines import counted


class ChangeRow(NamedTuple):
    change: Edit
    number: int | None
    """The balloon number. A general note has none."""
    old: str
    new: str
    meaning: str
    old_places: Sequence[Location] = ()
    new_places: Sequence[Location] = ()
    sizes: Sequence["ChangeRow"] = ()
    """Those whose limits a general note moves."""
    is_frame: bool = False


def change_rows(comparison: Comparison) -> list[ChangeRow]:
    """Return one row for each change: what holds for the whole sheet first, then by number."""
    rows = []
    if comparison.units:
        old, new = comparison.units
        rows.append(ChangeRow(Edit.CHANGED, None, old, new, "other units, so that every number means another length"))
    if note := comparison.note:
        meaning = f"general note; it moves the limits of {counted(len(note.sizes), 'size')}"
        was, now = ([one.location for one in notes] for notes in (note.old, note.new))
        sizes = list(map(_moved_size, note.sizes))
        rows.append(ChangeRow(note.change, None, _notes(note.old), _notes(note.new), meaning, was, now, sizes))
    differences = sorted((*comparison.characteristics, *comparison.requirements), key=lambda found: found.item.number)
    return rows + list(map(_row, differences))


def change_tally(comparison: Comparison) -> str:
    counts = Counter(row.change for row in change_rows(comparison))
    parts = [f"{counts[change]} {change}" for change in Edit if counts[change]] or ["no changes"]
    return ", ".join([*parts, f"{comparison.unchanged} unchanged"])


def change_warnings(result: DrawingResult) -> Iterator[str]:
    """Yield what a checker must know beside the list of changes."""
    if not (comparison := result.comparison):
        return
    if comparison.revision_not_raised:
        yield f"The drawing has changed, but its title block still gives revision {result.title_block.revision}."
    sides = comparison.old, result
    if unread := max(side.callouts_found - side.callouts_read for side in sides):
        yield f"{counted(unread, 'callout')} could not be read, and so could not be compared."
    if not any(side.characteristics for side in sides):
        yield "No size or frame was read in either revision, so none was compared."


def _still_open(result: DrawingResult) -> list[Finding]:
    """Return the findings that the earlier revision had too, without the accepted ones."""
    opened = result.comparison.open_findings if result.comparison else ()
    return [found.new for found in opened if found.new.number]


def finding_states(result: DrawingResult) -> dict[str, list[Finding]]:
    """Return the new, open and mended findings as a reader sees them: two that say the same are one."""
    comparison = result.comparison
    groups = (comparison.new_findings, _still_open(result), comparison.mended_findings) if comparison else ((), (), ())
    shown = [[entry.finding for entry in entries(group)] for group in groups]
    return dict(zip(("new", "open", "mended"), shown, strict=True))


def findings_tally(results: Sequence[DrawingResult]) -> str:
    counts = Counter(state for result in results for state, found in finding_states(result).items() for _ in found)
    return f"{counts['new']} new, {counts['mended']} mended, {counts['open']} still open"


def only_new(report: Report) -> list[DrawingResult]:
    """Return the drawings that have no earlier revision."""
    return [
        result
        for result in report.drawings
        if not (result.comparison or result.last_number or result.error or result.output_errors)
    ]


def not_compared(report: Report) -> list[DrawingResult]:
    """Return the drawings of either revision about whose changes nothing can be said."""
    new = {id(result) for result in only_new(report)}
    unread = [old for old in report.earlier.unpaired if old.error] if report.earlier else []
    return [result for result in report.drawings if not result.comparison and id(result) not in new] + unread


def only_old(report: Report) -> list[DrawingResult]:
    return [old for old in report.earlier.unpaired if not old.error] if report.earlier else []


def _row(found: Difference) -> ChangeRow:
    old, new = ([item.location] if item else [] for item in (found.old, found.new))
    number = found.item.number if found.item.number > 0 else None
    return ChangeRow(
        found.change,
        number,
        _text(found.old),
        _text(found.new),
        found.meaning,
        old,
        new,
        is_frame=isinstance(found.item, Frame),
    )


def _moved_size(found: Difference) -> ChangeRow:
    """Its text is as it was, so the row shows the deviations that it gets."""
    row = _row(found)
    old, new = (isinstance(size, Size) and wording.limits(size)[2] for size in (found.old, found.new))
    return row._replace(old=f"{row.old} {old or ''}".strip(), new=f"{row.new} {new or ''}".strip())


def _text(item: Numbered | None) -> str:
    if item is None:
        return ""
    return " ".join(item.text.split()) if isinstance(item, Requirement) else wording.requirement(item)


def _notes(notes: Sequence[GeneralNote]) -> str:
    return "; ".join(dict.fromkeys(" ".join(note.text.split()) for note in notes))


TEMPLATE_GLOBALS = {
    function.__name__: function
    for function in (
        change_rows,
        change_tally,
        change_warnings,
        finding_states,
        findings_tally,
        only_new,
        only_old,
        not_compared,
    )
}
