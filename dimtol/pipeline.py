"""One sheet through every stage, to its result."""

from dataclasses import replace

from dimtol.geometry.reading_order import reading_order
from dimtol.geometry.stroke_index import Linework
from dimtol.model.drawing import Drawing
from dimtol.model.frame import Frame
from dimtol.model.results import DrawingResult
from dimtol.model.settings import Settings
from dimtol.model.sheet import Sheet
from dimtol.model.size import Size
from dimtol.notation.words import company_words
from dimtol.recognise.assembly_signs import is_assembly
from dimtol.recognise.frames.frame_finder import read_frames
from dimtol.recognise.frames.frame_ties import tie_frames
from dimtol.recognise.notes.note_finder import find_notes
from dimtol.recognise.sheet_units import decide_units
from dimtol.recognise.sizes.inner_outer import mark_sides
from dimtol.recognise.sizes.size_finder import read_sizes
from dimtol.resolve.general.general_limits import apply_general
from dimtol.rules import check_drawing


def resolve_sheet(sheet: Sheet, settings: Settings) -> Drawing:
    with company_words(settings.words):
        return _recognised(sheet, settings)


def _recognised(sheet: Sheet, settings: Settings) -> Drawing:
    linework = Linework(sheet.geometry)
    units, units_doubt = decide_units(sheet, settings.units)
    # Each reader passes on the texts that it took, so that no text is read as two things.
    frames, datums, unread_frames, in_frames = read_frames(sheet, linework)
    general, in_notes = find_notes(sheet, linework, frames, units, settings.general)
    sizes, unread_sizes = read_sizes(sheet, linework, units, taken=in_frames | in_notes)
    sizes = apply_general(mark_sides(sizes, sheet, linework, general), general, units)
    found: list[Size | Frame] = [*sizes, *frames]
    ordered = reading_order(found, sheet.layouts, sheet.homes)
    numbered = [replace(item, number=number) for number, item in enumerate(ordered, 1)]
    sizes = tuple(item for item in numbered if isinstance(item, Size))
    frames = tie_frames([item for item in numbered if isinstance(item, Frame)], sizes, sheet, linework)
    unread = (*unread_sizes, *unread_frames)
    assembly = is_assembly(sheet, sizes)
    return Drawing(sheet, units, units_doubt, general, sizes, frames, datums, unread, assembly, linework)


def check_sheet(sheet: Sheet, settings: Settings, path: str = "") -> DrawingResult:
    drawing = resolve_sheet(sheet, settings)
    with company_words(settings.words):
        findings = check_drawing(drawing, settings)
    characteristics: list[Size | Frame] = [*drawing.sizes, *drawing.frames]
    # A frame with a cell that could not be read is listed, and is among the unread as well.
    read = len(drawing.sizes) + sum(frame.legible for frame in drawing.frames)
    return DrawingResult(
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
