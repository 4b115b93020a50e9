"""The review pages. Each is one file that needs no other, and no network."""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from dimtol.model.callout import Kind
from dimtol.model.location import Location
from dimtol.model.numbers import plain
from dimtol.model.picture import Picture
from dimtol.model.results import DrawingResult, Finding, Report, Severity
from dimtol.report import markup, wording
from dimtol.report.change_rows import TEMPLATE_GLOBALS
from dimtol.report.diagrams import finding_diagrams, fit_diagram
from dimtol.report.entries import Entry, entries
from dimtol.report.inspection import Measure, measures
from dimtol.report.lines import counted
from dimtol.report.overlay import marked_pictures
from dimtol.report.record import Record, name_of, record_blocks
from dimtol.report.template_loader import TemplateLoader
from dimtol.rules import RULES

_MOST_PICTURES = 40_000_000  # characters in one page; more is slow to open and too large to mail
_ANGLE_DECIMALS = 4
_MOST_ZONES = 4
_NO_RECORD = Record()
_OUTPUT_LABELS = {
    ("annotated", ".dxf"): "Annotated copy (DXF)",
    ("annotated", ".pdf"): "Annotated copy (PDF)",
    ("marked-up", ".dxf"): "Marked-up copy (DXF)",
    ("inspection", ".pdf"): "Ballooned drawing (PDF)",
    ("inspection", ".xlsx"): "Inspection report, Form 3 (Excel)",
}
"""By folder and suffix."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Links:
    """Paths from a drawing's page, with forward slashes. An empty one gives no link."""

    index: str = ""
    previous: str = ""
    next: str = ""
    changes: str = ""


class _Status(NamedTuple):
    style: str
    label: str


class _Explanation(NamedTuple):
    name: str
    summary: str
    paragraphs: list[str]
    examples: list[tuple[str, str]]


def drawing_page(
    result: DrawingResult, pictures: Sequence[Picture], links: Links, record: Record = _NO_RECORD
) -> bytes:
    addresses = {name: _address(getattr(links, name)) for name in Links.__dataclass_fields__}
    return render_page("drawing_page.html", result=result, pictures=pictures, links=addresses, record=record)


def index_page(
    report: Report, pages: Sequence[str], downloads: Mapping[str, str], record: Record = _NO_RECORD
) -> bytes:
    """`pages` has a path for each of the report's drawings, and `downloads` one for each label."""
    addresses = {label: _address(path) for label, path in downloads.items()}
    return render_page(
        "index.html", report=report, pages=list(map(_address, pages)), downloads=addresses, inside=[], record=record
    )


def single_page(report: Report, pictures: Sequence[Sequence[Picture]]) -> bytes:
    """The index with every drawing's page inside it. The worst drawings' pictures go in first, while they fit."""
    if len(report.drawings) == 1:
        return drawing_page(report.drawings[0], pictures[0], Links())
    pages = [f"#drawing-{position + 1}" for position in range(len(report.drawings))]
    order = worst_first(report.drawings)
    row = ["", *(pages[position] for position in order), ""]
    inside, room = [], _MOST_PICTURES
    for rank, position in enumerate(order):
        shown = pictures[position]
        if (room := room - sum(len(picture.svg) for picture in shown)) < 0 and shown:
            shown = [Picture("", problem="This set is too large for pictures on one page. dimtol review draws all.")]
        links = {"index": "#index", "previous": row[rank], "next": row[rank + 2], "changes": ""}
        inside.append((pages[position][1:], report.drawings[position], shown, links))
    return render_page("index.html", report=report, pages=pages, downloads={}, inside=inside, record=_NO_RECORD)


def worst_first(drawings: Sequence[DrawingResult]) -> list[int]:
    """Positions in `drawings`: files that failed, then by errors, warnings and infos, else as they are."""

    def badness(position: int) -> list[int]:
        result = drawings[position]
        return [bool(result.error), *_tally([result]).values()]

    return sorted(range(len(drawings)), key=badness, reverse=True)


def render_page(template: str, **values: object) -> bytes:
    return _environment().get_template(template).render(values).encode("utf-8", "replace")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=TemplateLoader("dimtol.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=markup.without_controls,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(
        TEMPLATE_GLOBALS,
        all_findings=lambda report: [finding for result in report.drawings for finding in result.findings],
        asset=_asset,
        border_zones=_border_zones,
        counted=counted,
        deviations=_deviations,
        explanations=_explanations,
        file_name=lambda result: PurePath(result.path).name,
        finding_diagrams=finding_diagrams,
        findings_by_characteristic=_findings_by_characteristic,
        findings_by_rule=_findings_by_rule,
        fit_diagram=fit_diagram,
        limit_texts=_limits,
        marked_pictures=marked_pictures,
        measures=measures,
        name_of=name_of,
        outputs=_outputs,
        record_blocks=record_blocks,
        settings=markup.SETTINGS,
        notes_in_force=wording.notes_in_force,
        shown_name=_shown_name,
        tally=_tally,
        unsure=lambda result: sum(not item.sure for item in result.characteristics),
        worst_first=worst_first,
    )
    environment.filters.update(
        advice=markup.advice,
        point=lambda point: f"{point[0]:.0f},{point[1]:.0f}",
        printed=markup.printed,
        status=_status,
    )
    return environment


@cache
def _asset(name: str) -> Markup:
    return Markup((files("dimtol.report") / "templates" / name).read_text("utf-8"))


def _address(path: str) -> str:
    return quote(path, errors="surrogateescape")


def _tally(results: Sequence[DrawingResult]) -> dict[Severity, int]:
    counts = Counter(entry.finding.severity for result in results for entry in entries(result.findings))
    return {severity: counts[severity] for severity in Severity}


def _status(result: DrawingResult) -> _Status:
    counts = _tally([result])
    if result.error:
        return _Status("failed", "Not read")
    if counts[Severity.ERROR]:
        return _Status("error", "Errors")
    if counts[Severity.WARNING]:
        return _Status("warning", "Warnings")
    if not result.callouts_found:
        return _Status("empty", "No callouts")
    # The warnings about these may be switched off or accepted. The drawing has still not been checked whole.
    if result.callouts_read < result.callouts_found or not all(item.sure for item in result.characteristics):
        return _Status("empty", "Partly read")
    return _Status("clean", "Passed")


def _shown_name(result: DrawingResult) -> str:
    """A DWG's `name` is that of its copy, which is a DXF."""
    name, suffix = result.name or result.path, PurePath(result.path).suffix
    return name.removesuffix(PurePath(name).suffix) + suffix if suffix.lower() == ".dwg" else name


def _border_zones(locations: Sequence[Location]) -> str:
    zones = list(dict.fromkeys(location.zone for location in locations if location.zone))
    more = " …" * (len(zones) > _MOST_ZONES)
    return f"zone{'s' * (len(zones) > 1)} {', '.join(zones[:_MOST_ZONES])}{more}" if zones else ""


def _outputs(result: DrawingResult, index: str) -> Iterator[tuple[str, str]]:
    """Yield a label and an address for each file that was written for a drawing. `index` leads to their folder."""
    for name in result.outputs if index and not index.startswith("#") else ():
        if (suffix := PurePath(name).suffix.lower()) != ".html":
            label = _OUTPUT_LABELS.get((name.partition("/")[0], suffix), name)
            yield label, posixpath.join(posixpath.dirname(index), _address(name))


def _findings_by_rule(result: DrawingResult) -> Iterator[tuple[str, list[Entry]]]:
    """Yield each rule's summary with its findings, in the order of the first of them."""
    groups = defaultdict(list)
    for entry in entries(result.findings):
        groups[entry.finding.rule].append(entry)
    return ((RULES[name].summary, group) for name, group in groups.items())


def _findings_by_characteristic(result: DrawingResult) -> Mapping[int, list[Finding]]:
    about = defaultdict(list)
    for finding, _ in entries(result.findings):
        for number in set(finding.characteristics):
            about[number].append(finding)
    return about


def _deviations(measure: Measure) -> str:
    return wording.limits(measure.size)[2] if measure.size else ""


def _limits(measure: Measure) -> Sequence[str]:
    if measure.item.kind is Kind.ANGLE:
        return ["" if limit is None else _angle(limit) for limit in measure.limits]
    return wording.limits(measure.size)[:2] if measure.size else wording.aligned(*measure.limits)


def _angle(degrees: Decimal) -> str:
    """In minutes where the decimals have no end."""
    whole, minutes = divmod(round(abs(degrees) * 60, 2), 60)
    if round(degrees, _ANGLE_DECIMALS) == degrees:
        return f"{plain(degrees)}°"
    return f"{'-' * (degrees < 0)}{plain(whole)}°{plain(minutes)}'"


def _explanations(result: DrawingResult) -> Iterator[_Explanation]:
    for name in dict.fromkeys(finding.rule for finding in (*result.findings, *result.accepted)):
        summary, *paragraphs = RULES[name].explanation.split("\n\n")
        examples = [part.split(":\n", 1) for part in paragraphs if part.startswith(("Bad:\n", "Good:\n"))]
        yield _Explanation(
            name,
            summary,
            [part for part in paragraphs if not part.startswith(("Bad:\n", "Good:\n"))],
            [(title, "\n".join(map(str.strip, lines.splitlines()))) for title, lines in examples],
        )
