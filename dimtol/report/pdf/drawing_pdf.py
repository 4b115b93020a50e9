"""Plots the sheets of one drawing to a PDF."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from dimtol.dxf.picture.layouts import Plotter
from dimtol.dxf.picture.picture_parts import Part, Plot, TooLargeError, Words
from dimtol.dxf.reading.lost_entities import OWN_CONVERSION
from dimtol.dxf.scene import MODEL
from dimtol.dxf.transform import Transform
from dimtol.model.location import Bounds, Point, overlap
from dimtol.model.requirement import Requirement
from dimtol.model.results import Characteristic, DrawingResult
from dimtol.report.pdf.page_split import Page, split_into_pages
from dimtol.report.pdf.pdf_pages import Paths, pdf_of

_NOTICE = OWN_CONVERSION.decode()


def with_pdfs(
    result: DrawingResult, copies: Mapping[str, bytes], plotter: Plotter, original: bytes
) -> tuple[DrawingResult, dict[str, bytes]]:
    """Return the copies, with those that are named `.pdf` plotted. One that cannot be is left out, with a notice."""
    files = {name: copy for name, copy in copies.items() if not name.endswith(".pdf")}
    pdfs: dict[bytes, bytes | None] = {}
    boxes: dict[int, Bounds] = {}  # The copies share most of their parts.
    paths: Paths = {}
    for name, copy in ((name, copy) for name, copy in copies.items() if name.endswith(".pdf")):
        try:
            if copy not in pdfs:
                pdfs[copy] = _pdf(plotter if copy is original else plotter.of_copy(copy), result, boxes, paths)
        except Exception as error:  # A damaged file can fail anywhere in drawing.
            cause = "it holds too many lines" if isinstance(error, TooLargeError) else "the file is damaged or unusual"
            notice = f"no PDF was written: {cause}. Plot it from your CAD program."
            return replace(result, notices=(*result.notices, notice)), files
        if pdf := pdfs[copy]:
            files[name] = pdf
    return result, files


def _pdf(plotter: Plotter, result: DrawingResult, boxes: dict[int, Bounds], paths: Paths) -> bytes | None:
    """Return None for a drawing that shows nothing. Model space comes last, unless the sheets show all that counts."""
    layouts = ((name, plotter.plot(name)) for name in result.layouts if name != MODEL)
    # A layout with nothing but its viewport was never set up as a sheet.
    plots = {name: plot for name, plot in layouts if len(_without_notice(plot)) > len(plot.viewports)}
    items: list[Characteristic | Requirement] = [*result.characteristics, *result.requirements]
    places = [(item.location.x, item.location.y) for item in items if item.location.layout == MODEL]
    views = [view for plot in plots.values() for view in plot.viewports]
    if not views or not all(_is_shown(place, views) for place in places):
        plots[MODEL] = plotter.plot(MODEL)
    pages = [page for name, plot in plots.items() for page in _pages(name, plot, result, boxes)]
    return pdf_of(pages, result.units, result.name, paths) if pages else None


def _pages(layout: str, plot: Plot, result: DrawingResult, boxes: dict[int, Bounds]) -> list[tuple[Page, str, str]]:
    """With the bookmark and the footer of each."""
    if not (parts := _without_notice(plot)):
        return []
    pages = split_into_pages(parts, boxes)
    sentences = {
        _NOTICE: result.converted,
        f"Not in this plot: {len(plot.left_out)} × picture or special object.": plot.left_out,
        "Stray lines beside the drawing are left out.": sum(len(page.parts) for page in pages) < len(parts),
    }
    footer = " ".join(sentence for sentence, holds in sentences.items() if holds)
    return [(page, f"{layout} ({at})" if pages[1:] else layout, footer) for at, page in enumerate(pages, 1)]


def _without_notice(plot: Plot) -> list[Part]:
    """The copy of a DWG says so below its sheet, where it would make the page larger. Here the footer says it."""
    return [part for part in plot.parts if not (isinstance(part, Words) and part.text == _NOTICE)]


def _is_shown(place: Point, views: Iterable[tuple[Transform, Bounds]]) -> bool:
    return any(overlap((*(at := transform.point(place)), *at), bounds) for transform, bounds in views)
