"""Plots the sheets of one drawing to a PDF."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from dimtol.dxf.picture.layouts import Plotter
from dimtol.dxf.picture.picture_parts import Plot, TooLargeError
from dimtol.dxf.scene import MODEL
from dimtol.model.location import Location, overlap
from dimtol.model.results import DrawingResult
from dimtol.report.pdf.pdf_pages import pdf_of

_CONVERTED = "Plotted from a converted DWG: for review only, and no new master."


def with_pdfs(
    result: DrawingResult, copies: Mapping[str, bytes], plotter: Plotter, original: bytes
) -> tuple[DrawingResult, dict[str, bytes]]:
    """Return the copies, with those that are named `.pdf` plotted. One that cannot be is left out, with a notice."""
    files = {name: copy for name, copy in copies.items() if not name.endswith(".pdf")}
    pdfs: dict[bytes, bytes | None] = {}
    for name, copy in ((name, copy) for name, copy in copies.items() if name.endswith(".pdf")):
        try:
            if copy not in pdfs:
                pdfs[copy] = drawing_pdf(plotter if copy is original else plotter.of_copy(copy), result)
        except Exception as error:  # A damaged file can fail anywhere in drawing.
            cause = "it holds too many lines" if isinstance(error, TooLargeError) else "the file is damaged or unusual"
            notice = f"no PDF was written: {cause}. Plot it from your CAD program."
            return replace(result, notices=(*result.notices, notice)), files
        if pdf := pdfs[copy]:
            files[name] = pdf
    return result, files


def drawing_pdf(plotter: Plotter, result: DrawingResult) -> bytes | None:
    """Return None for a drawing that shows nothing. Model space comes last, unless the sheets show all that counts."""
    plots = {name: plot for name in result.layouts if name != MODEL and (plot := plotter.plot(name)).parts}
    places = [item.location for items in (result.characteristics, result.requirements) for item in items]
    unseen = any(place.layout == MODEL and not _is_shown(place, plots.values()) for place in places)
    if (unseen or not any(plot.viewports for plot in plots.values())) and (model := plotter.plot(MODEL)).parts:
        plots[MODEL] = model
    return pdf_of(plots.items(), result.units, result.name, _CONVERTED * result.converted) if plots else None


def _is_shown(place: Location, plots: Iterable[Plot]) -> bool:
    views = (view for plot in plots for view in plot.viewports)
    return any(overlap((*(at := transform.point((place.x, place.y))), *at), bounds) for transform, bounds in views)
