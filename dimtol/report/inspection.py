"""The inspection list: what is to be measured, with its limits, in the order of AS9102 Form 3."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from dimtol.model.callout import Kind
from dimtol.model.frame import Frame
from dimtol.model.results import Characteristic, DrawingResult, Report
from dimtol.model.size import Size, Zone
from dimtol.report import wording
from dimtol.report.spreadsheet import Cell, csv_file, place_cells

RESULTS = ("Result 1", "Result 2", "Result 3")
FOR_THE_INSPECTOR = (*RESULTS, "Tooling", "Nonconformance no.", "Comments")
HEADS = (
    *("Drawing", "No.", "Sheet", "X", "Y", "Designator", "Requirement", "Kind", "Count", "Nominal"),
    *("Lower deviation", "Upper deviation", "Lower limit", "Upper limit", "Unit", "Tolerance from"),
    *FOR_THE_INSPECTOR,
)
_NO_BOUND = 1e9  # for a bonus that is allowed and whose size is not known
_NOT_LISTED = ("unreadable-callout", "unreadable-object", "unread-note", "nothing-read")


class Measure(NamedTuple):
    """One thing to measure. A fit has two, its hole and its shaft."""

    item: Characteristic
    origin: str
    size: Size | Zone | None = None
    """None for a frame."""
    member: str = ""

    @property
    def kind(self) -> str:
        name = self.item.name if isinstance(self.item, Frame) else self.item.kind
        return f"{name}, {self.member}" if self.member else name

    @property
    def limits(self) -> tuple[Decimal | None, Decimal | None]:
        if self.size:
            return self.size.lower_limit, self.size.upper_limit
        tolerance = self.item.tolerance if isinstance(self.item, Frame) else None
        return None if tolerance is None else Decimal(0), tolerance

    @property
    def with_bonus(self) -> float | None:
        """The upper limit of a frame with Ⓜ or Ⓛ."""
        frame = self.item
        if isinstance(frame, Frame) and frame.material_condition and frame.tolerance is not None:
            return float(frame.max_tolerance or frame.bonus_cap or _NO_BOUND)
        return None


def measures(item: Characteristic) -> list[Measure]:
    if isinstance(item, Frame):
        return [Measure(item, item.origin)]
    if item.fit:
        return [Measure(item, _origin(item), zone, label) for label, zone in wording.members(item.fit)]
    return [Measure(item, _origin(item), item)]


def inspection_rows(result: DrawingResult) -> Iterator[tuple[Measure, list[Cell]]]:
    """With a cell under each of `HEADS`."""
    for item in result.characteristics:
        unit = "deg" if item.kind is Kind.ANGLE else result.units
        for measure in measures(item):
            size = measure.size
            numbers = (size.nominal, size.lower_deviation, size.upper_deviation) if size else (None, None, None)
            cells: list[Cell] = [result.path, item.number, *place_cells(item.location), None]
            cells += [wording.requirement(item), measure.kind, item.count]
            cells += [None if number is None else wording.short(number) for number in (*numbers, *measure.limits)]
            yield measure, [*cells, unit, measure.origin, *[None] * len(FOR_THE_INSPECTOR)]


def inspection_csv(report: Report) -> bytes:
    return csv_file(HEADS, (cells for result in report.drawings for _, cells in inspection_rows(result)))


def gaps(result: DrawingResult) -> Iterator[str]:
    """Yield what the list lacks, a sentence each."""
    if result.error:
        yield result.error
    yield from (found.message for found in (*result.findings, *result.accepted) if found.rule in _NOT_LISTED)


def _origin(size: Size) -> str:
    if size.thread and size.thread.pitch_diameter_limits:
        return f"{size.origin}; pitch diameter {' to '.join(wording.aligned(*size.thread.pitch_diameter_limits))}"
    return wording.origin(size)
