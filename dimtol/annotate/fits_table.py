"""A table of the drawing's classes with their deviations and limits, near the title block."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from dimtol.annotate.added_values import deviations, limits
from dimtol.annotate.plan import Plan, usual_lettering
from dimtol.geometry.free_space import Space
from dimtol.model.edits import Caption, Figure, Layer, Outline, Part
from dimtol.model.location import Location
from dimtol.model.numbers import plain
from dimtol.model.sheet import Units
from dimtol.model.size import Size
from dimtol.resolve.tolerance_zones import class_zones

_HEADINGS = ("Size", "Class", "Upper", "Lower", "Max", "Min")
# In text heights.
_ROW, _PADDING, _MARGIN = 2.0, 1.6, 1.0
_SCALES = (1.0, 0.7, 0.5)  # of the dimensions' lettering: up to two sizes smaller where that alone finds room
_GRID = 40  # places that are tried along each side of the sheet


def add_fits_tables(plan: Plan) -> None:
    """One for each layout that has a class which is not doubted."""
    by_layout: defaultdict[str, list[Size]] = defaultdict(list)
    for size in plan.reading.sizes:
        by_layout[size.location.layout].append(size)
    for layout, shown in by_layout.items():
        rows = _rows([size for size in shown if not plan.reading.doubt(size)], plan.reading.units, plan.decimal_mark)
        if rows and (key := plan.key(f"fits {layout}", Location())):
            plan.figures.append(_table(plan, key, [_HEADINGS, *rows], [size.location for size in shown]))


def _rows(sizes: Sequence[Size], units: Units, mark: str) -> list[tuple[str, ...]]:
    zones = {(zone, size.callout.symbol) for size in sizes for zone in class_zones(size, units)}
    return [
        tuple(
            cell.replace(".", mark)
            for cell in (
                symbol + plain(zone.nominal),
                zone.tolerance_class or "",
                *deviations(zone),
                *limits(zone),
            )
        )
        for zone, symbol in sorted(zones, key=lambda row: (row[0].nominal, row[0].tolerance_class, row[1]))
    ]


def _table(plan: Plan, key: str, rows: Sequence[Sequence[str]], sizes: Sequence[Location]) -> Figure:
    usual = usual_lettering(sizes)
    look, space = plan.writer.look(usual.handles[0]), plan.space(usual.layout)
    widths = [
        max(look.box(cell).width for cell in column) * look.stretch + _PADDING for column in zip(*rows, strict=True)
    ]
    size = sum(widths), len(rows) * _ROW
    box = _inside(space, sizes, usual, *size)
    if box is None:
        box = _outside(space, sizes, usual, *size)
        plan.notices.append("the fits table found no room on the sheet, and stands to the right of it")
    space.take(box)
    unit = box.text_height
    edges = [unit * (edge - sum(widths) / 2) for edge in accumulate(widths, initial=0.0)]
    levels = [unit * _ROW * (len(rows) / 2 - row) for row in range(len(rows) + 1)]
    parts: list[Part] = []
    for row, (top, bottom) in zip(rows, pairwise(levels), strict=True):
        for cell, (left, right) in zip(row, pairwise(edges), strict=True):
            x, y = box.point((left + right) / 2, (top + bottom) / 2)
            parts.append(Caption(cell, replace(look.box(cell, unit), x=x, y=y)))
    parts += (Outline((box.point(edges[0], level), box.point(edges[-1], level))) for level in levels)
    parts += (Outline((box.point(edge, levels[0]), box.point(edge, levels[-1]))) for edge in edges)
    summary = f"fits table with {len(rows) - 1} {'row' if len(rows) == 2 else 'rows'}"
    return Figure(key, summary, box, Layer.FITS, tuple(parts), usual.handles[0])


def _inside(space: Space, sizes: Sequence[Location], usual: Location, width: float, height: float) -> Location | None:
    """The empty place nearest the sheet's bottom right corner, where ISO 5457 has the title block."""
    frame = space.frame(sizes)
    for unit in (scale * usual.text_height for scale in _SCALES):
        roomy = (width + 2 * _MARGIN) * unit, (height + 2 * _MARGIN) * unit
        if found := space.first_empty([Location((), "", x, y, *roomy) for x, y in _centres(frame, *roomy)]):
            return Location((), usual.layout, found.x, found.y, width * unit, height * unit, 0.0, unit)
    return None


def _outside(space: Space, sizes: Sequence[Location], usual: Location, width: float, height: float) -> Location:
    unit = usual.text_height
    x, y = space.extents()[2] + (width / 2 + _ROW) * unit, space.frame(sizes)[1] + height / 2 * unit
    return Location((), usual.layout, x, y, width * unit, height * unit, 0.0, unit)


def _centres(frame: Sequence[float], width: float, height: float) -> Iterator[tuple[float, float]]:
    left, bottom, right, top = frame
    across, up = right - left - width, top - bottom - height
    if across >= 0 and up >= 0:
        # The steps are finer near the corner.
        steps = [(step / _GRID) ** 1.5 for step in range(_GRID + 1)]
        for x, y in sorted(((x * across, y * up) for x in steps for y in steps), key=lambda at: math.hypot(*at)):
            yield right - width / 2 - x, bottom + height / 2 + y
