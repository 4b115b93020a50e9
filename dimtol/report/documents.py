"""The JSON documents, which `schema.json` describes. Keys may be added; none is renamed or removed."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

from dimtol.model.requirement import Requirement
from dimtol.model.results import CalloutResult, Characteristic, DrawingResult, Report, RuleInfo, Severity
from dimtol.model.size import Fit
from dimtol.report.changes_json import comparison_json, earlier_json
from dimtol.report.json_values import (
    Json,
    attributes,
    characteristic_json,
    document,
    finding_json,
    fit_json,
    note_json,
    place_json,
    requirement_json,
)


def report_json(report: Report, *, with_changes: bool = False) -> Iterator[bytes]:
    """In pieces, so that a vault's report is never in memory as a whole."""
    drawings = (_drawing(result) | (_annotation(result) if with_changes else {}) for result in report.drawings)
    stale = [attributes(entry, "drawing rule subjects reason") for entry in report.stale]
    earlier = {"earlier": earlier_json(report)} if report.earlier else {}
    return document("drawings", drawings, summary=_summary(report), stale=stale, notices=report.notices, **earlier)


def callouts_json(results: Iterable[CalloutResult]) -> Iterator[bytes]:
    return document("results", ({"input": result.input} | _contents(result) for result in results))


def fits_json(fits: Iterable[Fit]) -> Iterator[bytes]:
    return document("fits", ({"nominal": fit.hole.nominal} | fit_json(fit) for fit in fits))


def rules_json(rules: Iterable[RuleInfo]) -> Iterator[bytes]:
    return document("rules", (attributes(rule, "name family severity summary explanation") for rule in rules))


def _summary(report: Report) -> Json:
    severities = [finding.severity for result in report.drawings for finding in result.findings]
    return {
        "drawings": len(report.drawings),
        "failed": sum(result.error is not None for result in report.drawings),
        **{severity.value: severities.count(severity) for severity in Severity},
        "accepted": sum(len(result.accepted) for result in report.drawings),
    }


def _drawing(result: DrawingResult) -> Json:
    numbered: list[Characteristic | Requirement] = [*result.characteristics, *result.requirements]
    return {
        **attributes(result, "path name error converted units layouts assembly callouts_found callouts_read"),
        "general_tolerances": [note_json(note) for note in result.general.notes],
        "principle": result.general.principle,
        "general_geometric_tolerances": result.general.geometric,
        "datums": [{"letter": datum.text} | place_json(datum.location) for datum in result.datums],
        **_contents(result),
        "last_number": max([result.last_number, *(item.number for item in numbered)]),
        "title_block": asdict(result.title_block),
        "requirements": [requirement_json(item) for item in result.requirements],
        "passed_over": [attributes(item, "text reason") | place_json(item.location) for item in result.passed_over],
        "accepted": [finding_json(finding) | {"reason": finding.reason} for finding in result.accepted],
        "output_errors": result.output_errors,
        **({"comparison": comparison_json(result)} if result.comparison else {}),
    }


def _annotation(result: DrawingResult) -> Json:
    changes = [attributes(change, "action text") | place_json(change.location) for change in result.changes]
    return {"changes": changes} | attributes(result, "outputs notices")


def _contents(result: DrawingResult | CalloutResult) -> Json:
    return {
        "characteristics": [characteristic_json(item) for item in result.characteristics],
        "findings": [finding_json(finding) for finding in result.findings],
    }
