"""Takes one sheet through every stage: recognition, limits, numbering and the rules."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from dimtol.geometry.reading_order import reading_order
from dimtol.geometry.stroke_index import Linework
from dimtol.geometry.surroundings import Surroundings
from dimtol.geometry.view_order import by_view
from dimtol.model.drawing import Drawing, PassedOver
from dimtol.model.frame import Datum, Frame
from dimtol.model.general import GeneralNote
from dimtol.model.location import Location
from dimtol.model.requirement import Requirement, RequirementKind
from dimtol.model.results import Characteristic, DrawingResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet
from dimtol.model.size import Size
from dimtol.notation.words import company_words
from dimtol.recognise.assembly_signs import is_assembly
from dimtol.recognise.frames.frame_finder import read_frames
from dimtol.recognise.frames.frame_ties import tie_frames
from dimtol.recognise.ledger import Ledger
from dimtol.recognise.notes.note_finder import find_notes
from dimtol.recognise.requirement_finder import find_requirements
from dimtol.recognise.sheet_units import decide_units
from dimtol.recognise.sizes.inner_outer import mark_sides
from dimtol.recognise.sizes.size_finder import read_sizes
from dimtol.recognise.title_block.border_zones import Border, find_borders, zone_of
from dimtol.resolve.general.general_limits import apply_general
from dimtol.rules import check_drawing

Placed = TypeVar("Placed", Characteristic, Requirement, PassedOver, Datum, GeneralNote)


def resolve_sheet(sheet: Sheet, settings: Settings) -> Drawing:
    with company_words(settings.words):
        return _recognised(sheet, settings)[0]


def check_sheet(sheet: Sheet, settings: Settings, path: str = "") -> DrawingResult:
    with company_words(settings.words):
        drawing, borders = _recognised(sheet, settings)
        findings = check_drawing(drawing, settings)
    characteristics: list[Characteristic] = [*drawing.sizes, *drawing.frames]
    # A frame with a cell that could not be read is listed, and is among the unread as well.
    read = len(drawing.sizes) + sum(frame.legible for frame in drawing.frames)
    result = DrawingResult(
        path,
        units=drawing.units,
        general=drawing.general,
        characteristics=tuple(sorted(characteristics, key=lambda item: item.number)),
        datums=drawing.datums,
        findings=findings,
        callouts_found=read + len(drawing.unread),
        callouts_read=read,
        assembly=drawing.assembly,
        layouts=sheet.layouts,
        requirements=drawing.requirements,
        title_block=drawing.title_block,
        passed_over=drawing.passed_over,
    )
    return _with_zones(result, lambda at: replace(at, zone=zone_of(at, borders, sheet))) if borders else result


def _recognised(sheet: Sheet, settings: Settings) -> tuple[Drawing, list[Border]]:
    linework, ledger = Linework(sheet.geometry), Ledger(sheet)
    units, units_doubt = decide_units(sheet, settings.units)
    borders, zone_labels = find_borders(sheet)
    frames, datums, unread_frames, in_frames = read_frames(sheet, linework)
    ledger.take(in_frames, "part of a frame")
    general, in_notes = find_notes(sheet, linework, frames, units, settings.general)
    ledger.take(in_notes, "general tolerance note")
    ledger.take(zone_labels, "zone of the border")
    surroundings = Surroundings(sheet, linework)
    title_block, requirements = find_requirements(sheet, surroundings, units, ledger, in_frames)
    found = read_sizes(sheet, surroundings, units, ledger, frames)
    requirements += found.notes
    sizes = apply_general(mark_sides(found.sizes, sheet, linework, general), general, units)
    numbered = _numbered([*sizes, *frames], sheet, settings)
    sizes = tuple(item for item in numbered if isinstance(item, Size))
    frames = tie_frames([item for item in numbered if isinstance(item, Frame)], sizes, surroundings)
    unread = (*found.unread, *unread_frames)
    read = (sizes, frames, datums, unread, general.notes, requirements, [row.size for row in found.fit_rows])
    drawing = Drawing(
        sheet,
        units,
        units_doubt,
        general,
        sizes,
        frames,
        datums,
        unread,
        is_assembly(sheet, sizes),
        linework,
        requirements=_numbered_on(requirements, len(numbered), sheet),
        title_block=title_block,
        passed_over=ledger.passed_over(item.location for items in read for item in items),
        fit_rows=tuple(found.fit_rows),
    )
    return drawing, borders


def _numbered(items: Sequence[Characteristic], sheet: Sheet, settings: Settings) -> list[Characteristic]:
    ordered = reading_order(items, sheet.layouts, sheet.homes)
    if settings.by_view:
        ordered = by_view(ordered, sheet.layouts)
    return [replace(item, number=number) for number, item in enumerate(ordered, 1)]


def _numbered_on(requirements: Sequence[Requirement], last: int, sheet: Sheet) -> tuple[Requirement, ...]:
    """Kind by kind. Notes keep the order of their list."""
    ordered: list[Requirement] = []
    for kind in RequirementKind:
        alike = [item for item in requirements if item.kind is kind]
        ordered += alike if kind is RequirementKind.NOTE else reading_order(alike, sheet.layouts)
    return tuple(replace(item, number=number) for number, item in enumerate(ordered, last + 1))


def _with_zones(result: DrawingResult, zoned: Callable[[Location], Location]) -> DrawingResult:
    def each(items: Iterable[Placed]) -> tuple[Placed, ...]:
        return tuple(replace(item, location=zoned(item.location)) for item in items)

    return replace(
        result,
        general=replace(result.general, notes=each(result.general.notes)),
        characteristics=each(result.characteristics),
        datums=each(result.datums),
        requirements=each(result.requirements),
        passed_over=each(result.passed_over),
        findings=tuple(replace(found, locations=tuple(map(zoned, found.locations))) for found in result.findings),
    )
