"""Checks and annotates the tolerances on DXF drawings. The names below are the whole public API."""

from dimtol.api import (
    annotate_drawings,
    check_drawings,
    compare_drawings,
    find_fits,
    list_rules,
    package_drawings,
    record_decisions,
    resolve_callouts,
    review_drawings,
    update_baseline,
    write_characteristics,
    write_findings,
)
from dimtol.model.errors import DimtolError
from dimtol.model.frame import Frame
from dimtol.model.results import CalloutResult, DrawingResult, Finding, Interrupted, Report, RuleInfo, Severity
from dimtol.model.size import Fit, Size, Zone

__all__ = [
    "CalloutResult",
    "DimtolError",
    "DrawingResult",
    "Finding",
    "Fit",
    "Frame",
    "Interrupted",
    "Report",
    "RuleInfo",
    "Severity",
    "Size",
    "Zone",
    "annotate_drawings",
    "check_drawings",
    "compare_drawings",
    "find_fits",
    "list_rules",
    "package_drawings",
    "record_decisions",
    "resolve_callouts",
    "review_drawings",
    "update_baseline",
    "write_characteristics",
    "write_findings",
]
