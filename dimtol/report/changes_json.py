"""The changes between two revisions as JSON, as `schema.json` describes them."""

from collections.abc import Iterator

from dimtol.model.comparison import Difference, NoteDifference, Numbered
from dimtol.model.requirement import Requirement
from dimtol.model.results import DrawingResult, Report
from dimtol.report.change_rows import not_compared, only_new, only_old
from dimtol.report.json_values import Json, characteristic_json, document, finding_json, note_json, requirement_json


def compare_json(report: Report) -> Iterator[bytes]:
    """Return what `compare` prints."""
    return document(
        "drawings",
        filter(None, map(comparison_json, report.drawings)),
        only_old=[result.path for result in only_old(report)],
        only_new=[result.path for result in only_new(report)],
        not_compared=[
            {"path": result.path, "error": result.error or " ".join(result.output_errors) or None}
            for result in not_compared(report)
        ],
        notices=report.notices,
    )


def comparison_json(result: DrawingResult) -> Json | None:
    if not (comparison := result.comparison):
        return None
    old = comparison.old
    return {
        "old": old.path,
        "new": result.path,
        "old_revision": old.title_block.revision,
        "new_revision": result.title_block.revision,
        "revision_not_raised": comparison.revision_not_raised,
        "change_count": comparison.count,
        "unchanged": comparison.unchanged,
        "unread": max(side.callouts_found - side.callouts_read for side in (old, result)),
        "characteristic_changes": list(map(_difference, comparison.characteristics)),
        "requirement_changes": list(map(_difference, comparison.requirements)),
        "note_changes": [_note(comparison.note)] if comparison.note else [],
        "units_change": comparison.units and dict(zip(("old", "new"), comparison.units, strict=True)),
        "new_findings": list(map(finding_json, comparison.new_findings)),
        "open_findings": [finding_json(found.new) for found in comparison.open_findings],
        "mended_findings": list(map(finding_json, comparison.mended_findings)),
    }


def earlier_json(report: Report) -> Json | None:
    """Return what a report says of the earlier revision as a whole."""
    if not report.earlier:
        return None
    unpaired = [result.path for result in report.earlier.unpaired]
    return {"path": report.earlier.path, "only_old": unpaired, "carried": report.earlier.carried}


def _difference(found: Difference) -> Json:
    return {"change": found.change, "old": _item(found.old), "new": _item(found.new), "meaning": found.meaning or None}


def _item(item: Numbered | None) -> Json | None:
    if item is None:
        return None
    json = requirement_json(item) if isinstance(item, Requirement) else characteristic_json(item)
    return json | {"number": max(item.number, 0)}


def _note(note: NoteDifference) -> Json:
    old, new = (list(map(note_json, notes)) for notes in (note.old, note.new))
    return {"change": note.change, "old": old, "new": new, "sizes": list(map(_difference, note.sizes))}
