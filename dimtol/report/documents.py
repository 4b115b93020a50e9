"""The JSON documents, which `schema.json` describes. Keys may be added; none is renamed or removed."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from dimtol.model.frame import Frame
from dimtol.model.general import GeneralNote
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.results import CalloutResult, Characteristic, DrawingResult, Finding, Report, RuleInfo, Severity
from dimtol.model.size import Fit, Size, Zone
from dimtol.report.lines import CONTROLS

SCHEMA_VERSION = 1
_COORDINATE_DECIMALS = 4
Json = dict[str, Any]


def report_json(report: Report, *, with_changes: bool = False) -> Iterator[bytes]:
    """In pieces, so that a vault's report is never in memory as a whole."""
    drawings = (_drawing(result) | (_annotation(result) if with_changes else {}) for result in report.drawings)
    stale = [_attributes(entry, "drawing rule subjects reason") for entry in report.stale]
    return _document("drawings", drawings, summary=_summary(report), stale=stale, notices=report.notices)


def callouts_json(results: Iterable[CalloutResult]) -> Iterator[bytes]:
    return _document("results", ({"input": result.input} | _contents(result) for result in results))


def fits_json(fits: Iterable[Fit]) -> Iterator[bytes]:
    return _document("fits", ({"nominal": fit.hole.nominal} | _fit(fit) for fit in fits))


def rules_json(rules: Iterable[RuleInfo]) -> Iterator[bytes]:
    return _document("rules", (_attributes(rule, "name family severity summary explanation") for rule in rules))


def _document(key: str, items: Iterable[Json], **more: object) -> Iterator[bytes]:
    yield f'{{"schema": {SCHEMA_VERSION}, "{key}": ['.encode()
    for index, item in enumerate(items):
        yield f"{',' if index else ''}\n{_dumped(item)}".encode()
    yield ("]" + "".join(f',\n"{name}": {_dumped(value)}' for name, value in more.items()) + "}\n").encode()


def _dumped(value: object) -> str:
    """JSON allows some controls to stand bare, but it is often printed to a terminal."""
    return CONTROLS.sub(_escape, json.dumps(value, ensure_ascii=False, default=_number))


def _escape(match: re.Match[str]) -> str:
    return "\\ufffd" if "\ud800" <= match[0] <= "\udfff" else f"\\u{ord(match[0]):04x}"


def _number(value: Decimal) -> int | float:
    """A float prints back the same digits, up to fifteen of them."""
    return int(value) if value == value.to_integral_value() else float(value)


def _attributes(item: object, names: str) -> Json:
    return {name: getattr(item, name) for name in names.split()}


def _summary(report: Report) -> Json:
    severities = [finding.severity for result in report.drawings for finding in result.findings]
    return {
        "drawings": len(report.drawings),
        "failed": sum(result.error is not None for result in report.drawings),
        **{severity.value: severities.count(severity) for severity in Severity},
        "accepted": sum(len(result.accepted) for result in report.drawings),
    }


def _drawing(result: DrawingResult) -> Json:
    return {
        **_attributes(result, "path error units layouts assembly callouts_found callouts_read"),
        "general_tolerances": [_note(note) for note in result.general.notes],
        "principle": result.general.principle,
        "general_geometric_tolerances": result.general.geometric,
        "datums": [{"letter": datum.text} | _place(datum.location) for datum in result.datums],
        **_contents(result),
        "title_block": asdict(result.title_block),
        "requirements": [_requirement(item) for item in result.requirements],
        "passed_over": [_attributes(item, "text reason") | _place(item.location) for item in result.passed_over],
        "accepted": [_finding(finding) | {"reason": finding.reason} for finding in result.accepted],
        "output_errors": result.output_errors,
    }


def _annotation(result: DrawingResult) -> Json:
    changes = [_attributes(change, "action text") | _place(change.location) for change in result.changes]
    return {"changes": changes} | _attributes(result, "outputs notices")


def _contents(result: DrawingResult | CalloutResult) -> Json:
    return {
        "characteristics": [_characteristic(item) for item in result.characteristics],
        "findings": [_finding(finding) for finding in result.findings],
    }


def _place(location: Location) -> Json:
    if not location.placed:
        return {"handles": location.handles, "layout": location.layout or None, "x": None, "y": None, "zone": None}
    x, y = (round(value, _COORDINATE_DECIMALS) + 0.0 for value in (location.x, location.y))  # + 0.0 unsigns a zero
    return {"handles": location.handles, "layout": location.layout, "x": x, "y": y, "zone": location.zone}


def _note(note: GeneralNote) -> Json:
    about = {"in_force": note.in_force, "process": note.process or None, "problem": note.problem or None}
    return {"text": note.text} | _place(note.location) | about


def _finding(finding: Finding) -> Json:
    places = [{"text": text} | _place(at) for text, at in zip(finding.subjects, finding.locations, strict=False)]
    about = _attributes(finding, "rule severity handles message characteristics")
    return {"number": finding.number or None} | about | {"locations": places}


def _characteristic(item: Characteristic) -> Json:
    common = {"number": item.number} | _place(item.location) | _attributes(item, "text kind count note origin sure")
    return common | (_frame(item) if isinstance(item, Frame) else _size(item))


def _requirement(item: Requirement) -> Json:
    json = _attributes(item, "number kind") | _place(item.location) | {"text": item.text}
    return json | (_attributes(item, "parameter value general") if item.kind is RequirementKind.TEXTURE else {})


def _size(size: Size) -> Json:
    json = _attributes(size, "nominal lower_limit upper_limit lower_deviation upper_deviation source")
    json |= _attributes(size, "tolerance_class equal_class maximum_material_size least_material_size")
    json |= {"side": size.side, "doubt": size.doubt or None, "envelope": size.callout.envelope}
    if size.fit:
        json |= _fit(size.fit)
    if size.thread:
        lower, upper = size.thread.pitch_diameter_limits or (None, None)
        limits = {"pitch_diameter_lower_limit": lower, "pitch_diameter_upper_limit": upper}
        json["thread"] = _attributes(size.thread, "designation tolerance_class pitch") | limits
    return json


def _fit(fit: Fit) -> Json:
    return {
        "hole": _zone(fit.hole),
        "shaft": _zone(fit.shaft),
        "fit": _attributes(fit, "kind min_clearance max_clearance mean_clearance tolerance basis preferred"),
    }


def _zone(zone: Zone) -> Json:
    """A member without a class has an empty one, so that two classes can always be joined to a name."""
    limits = _attributes(zone, "nominal lower_limit upper_limit lower_deviation upper_deviation")
    return {"tolerance_class": zone.tolerance_class or ""} | limits


def _frame(frame: Frame) -> Json:
    return {
        **_attributes(frame, "characteristic tolerance diameter_zone spherical_zone modifiers datums datum_modifiers"),
        **_attributes(frame, "projected_length composite tied_to max_tolerance virtual_size"),
        "per": frame.per or None,
    }
