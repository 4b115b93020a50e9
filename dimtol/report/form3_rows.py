"""The rows of a first-article report: one for each place that is measured or ticked off."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from dimtol.model.callout import Kind
from dimtol.model.frame import Frame
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.results import Characteristic, DrawingResult, Severity
from dimtol.model.size import Size, Source
from dimtol.report import wording
from dimtol.report.inspection import Measure, measures
from dimtol.standards.frame_characteristics import BY_SIGN

_MOST_PLACES = 200  # a sieve's holes are sampled, not measured one by one
_PLAIN_SOURCES = (Source.DEVIATIONS, Source.LIMITS)


class Row(NamedTuple):
    number: str
    location: str
    requirement: str
    designator: str = ""
    lower: Decimal | None = None
    upper: Decimal | None = None
    unit: str = ""
    with_bonus: float | None = None
    """The upper limit of a frame with its whole bonus."""
    sure: bool = True


def form3_rows(result: DrawingResult) -> Iterator[Row]:
    items: list[Characteristic | Requirement] = [*result.characteristics, *result.requirements]
    errors = (finding for finding in result.findings if finding.severity is Severity.ERROR)
    doubts = {number: f" DRAWING ERROR: {error.message}" for error in errors for number in error.characteristics}
    for item in sorted(items, key=lambda item: item.number):
        if isinstance(item, Requirement):
            yield _requirement_row(item, result)
        elif not _is_origin(item):
            rows = [_measured_row(measure, result) for measure in measures(item)]
            rows = [row._replace(requirement=row.requirement + doubts.get(item.number, "")) for row in rows]
            rows *= item.count if item.count <= _MOST_PLACES else 1
            for place, row in enumerate(rows, 1):
                yield row._replace(number=f"{row.number}.{place}") if len(rows) > 1 else row


def _is_origin(item: Characteristic) -> bool:
    """The zero of ordinate dimensions."""
    return isinstance(item, Size) and item.nominal == 0 and not item.callout.toleranced


def _location(location: Location, result: DrawingResult) -> str:
    sheet = location.layout if len(result.layouts) > 1 else "1"
    return f"Sheet {sheet}, zone {location.zone}" if location.zone else f"Sheet {sheet}"


def _measured_row(measure: Measure, result: DrawingResult) -> Row:
    item, text = measure.item, wording.requirement(measure.item)
    if isinstance(item, Frame):
        # Few fonts have the symbols.
        text = f"{item.name.capitalize()}: {text.lstrip(''.join(BY_SIGN) + '|')}"
        details, flagged = ["" if item.sure else "UNSURE: a cell could not be read"], False
    else:
        details = [measure.member, wording.limits(item)[2] if item.source is Source.GENERAL else ""]
        details += [] if item.source in _PLAIN_SOURCES and item.sure else [measure.origin]
        flagged = bool(item.dimension and item.dimension.inspected)
    said = ", ".join(filter(None, details))
    lower, upper = (None if limit is None else wording.short(limit) for limit in measure.limits)
    return Row(
        str(item.number),
        _location(item.location, result),
        f"{text} ({said})" if said else text,
        "Inspection" * flagged,
        lower,
        upper,
        "deg" if item.kind is Kind.ANGLE else str(result.units),
        measure.with_bonus,
        item.sure,
    )


def _requirement_row(item: Requirement, result: DrawingResult) -> Row:
    text = f"{item.kind.capitalize()}: {item.text}{' (general)' * item.general}"
    if item.kind is RequirementKind.TEXTURE and item.parameter:
        return Row(
            str(item.number), _location(item.location, result), text, upper=item.value, unit=f"µm {item.parameter}"
        )
    return Row(str(item.number), _location(item.location, result), text)
