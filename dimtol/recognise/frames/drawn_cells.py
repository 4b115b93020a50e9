"""Rebuilds the row of cells that a text stands in, from whatever lines are round it. Lengths are in text heights."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from dimtol.geometry.surroundings import GAP, Mark, View, centre, grown, holds
from dimtol.model.location import Bounds, Point

Run = tuple[float, float, float]
"""A level or upright line: where it lies, and from where to where."""

_WINDOW = (-34.0, -9.0, 34.0, 9.0)  # holds a frame with three datums and four rows, from any of its cells
_LOWEST_ROW, _HIGHEST_ROW = 1.05, 3.7  # the standards say 2
_WIDEST_CELL = 6.0
_TEXT_BODY = 0.35  # a line nearer than this to a text's middle strikes it through, and is not its cell's
_SLANT = 0.04  # up to which a line is level or upright
_NEAR = 0.3  # how far sides that are meant to be one can be apart
_SAME_LINE = 1.5 * GAP  # parallel lines nearer than this are one
_SPECK = 0.3
_HEAD_LENGTH, _HEAD_WIDTH = 0.35, 0.09  # of a leader that is used as a symbol, as shares of its length


class Row(NamedTuple):
    cells: list[Bounds]
    """From left to right. The cell of a composite frame's symbol is higher than the others."""
    own: int
    """The index of the text's cell."""
    neighbours: list[Bounds]
    """The cells that stand on the row or hang from it."""


class Sign(NamedTuple):
    """Ink that belongs together."""

    ink: list[BaseGeometry]
    box: Bounds
    handles: tuple[str, ...]


def find_row(view: View) -> Row | None:
    # A quick look, which most numbers on a sheet fail.
    if _band(view.strokes((-GAP, -_HIGHEST_ROW, GAP, _HIGHEST_ROW))) is None:
        return None
    marks = [mark for mark in view.strokes(_WINDOW) if not mark.filled]
    # A block's own lines are free of whatever else crosses the frame.
    block = view.origin.handles[1:]
    own = [mark for mark in marks if block and mark.handles[-len(block) :] == block]
    return (_row(own) if own else None) or (_row(marks) if len(own) < len(marks) else None)


def _touch(one: Bounds, other: Bounds) -> bool:
    """Whether one cell stands on the other."""
    overlap = min(one[2], other[2]) - max(one[0], other[0])
    return overlap > _NEAR and min(abs(one[1] - other[3]), abs(one[3] - other[1])) < _NEAR


def signs_in(view: View, cell: Bounds) -> list[Sign]:
    """What is drawn in a cell, from left to right. Lines that cross it, and its own sides, are left out."""
    outer, inner = grown(cell, GAP), grown(cell, -_SAME_LINE)
    boxed = [(mark.bounds, mark) for mark in (*view.strokes(cell), *view.fills(cell), *view.leaders(cell))]
    marks = [
        (box, mark)
        for box, mark in boxed
        if box[:2] != box[2:]
        and holds(outer, box[:2], box[2:])
        and (_is_small(box) or any(holds(inner, centre((*start, *end))) for start, end in mark.segments()))
    ]
    signs: list[Sign] = []
    for box, mark in sorted(marks, key=lambda pair: pair[0]):
        sign = Sign(list(_ink(mark)), box, mark.handles[1:])
        if signs and sign.box[0] < signs[-1].box[2] + GAP / 4:
            sign = joined([signs.pop(), sign])
        signs.append(sign)
    return [sign for sign in signs if not _is_small(sign.box)]


def joined(signs: Sequence[Sign]) -> Sign:
    handles = tuple(dict.fromkeys(handle for sign in signs for handle in sign.handles))
    return Sign([part for sign in signs for part in sign.ink], span([sign.box for sign in signs]), handles)


def span(boxes: Sequence[Bounds]) -> Bounds:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def _is_small(box: Bounds) -> bool:
    return max(box[2] - box[0], box[3] - box[1]) < _SPECK


def _ink(mark: Mark) -> Iterator[BaseGeometry]:
    yield mark.ink()
    if mark.is_leader:
        tip, tail = (complex(*point) for point in mark.lines[0][:2])
        barbs = (tip + (tail - tip) * complex(_HEAD_LENGTH, side * _HEAD_WIDTH) for side in (1, -1))
        yield shapely.LinearRing([(point.real, point.imag) for point in (tip, *barbs)])


def _band(marks: list[Mark]) -> tuple[float, float] | None:
    """The heights of the nearest level lines under the text and over it."""
    heights = [
        start[1]
        for mark in marks
        for start, end in mark.segments()
        if start[0] * end[0] <= 0 and _is_level(start, end) and abs(end[0] - start[0]) > _NEAR
    ]
    bottom = max((y for y in heights if y < -_TEXT_BODY), default=-math.inf)
    top = min((y for y in heights if y > _TEXT_BODY), default=math.inf)
    return (bottom, top) if top - bottom < _HIGHEST_ROW else None


def _is_level(start: Point, end: Point) -> bool:
    return abs(end[1] - start[1]) < _SLANT * abs(end[0] - start[0])


def _row(marks: list[Mark]) -> Row | None:
    band = _band(marks)
    cells = _cells(marks, *band) if band else []
    own = min((cell for cell in cells if holds(cell, (0, 0))), key=lambda cell: cell[2] - cell[0], default=None)
    if own is None or own[3] - own[1] > _HIGHEST_ROW:
        return None
    level = [cell for cell in cells if cell[1] < own[1] + _NEAR and cell[3] > own[3] - _NEAR]
    row = [own]
    for facing, side in ((2, 0), (0, 2)):
        row.reverse()
        last = own
        while beside := next((c for c in level if abs(c[facing] - last[side]) < _NEAR and c not in row), None):
            row.append(last := beside)
    whole = span(row)
    near = [cell for cell in cells if cell[1] < whole[3] + _NEAR and cell[3] > whole[1] - _NEAR]
    neighbours = [cell for cell in near if any(_touch(cell, part) for part in row)]
    return Row(row, row.index(own), neighbours)


def _cells(marks: list[Mark], bottom: float, top: float) -> list[Bounds]:
    """All that the level and upright lines close in, with the text's row between `bottom` and `top`."""
    level: list[Run] = []
    upright: list[Run] = []
    for mark in marks:
        for (x, y), (to_x, to_y) in mark.segments():
            # A symbol's own lines can all but reach the sides of its cell.
            if _is_level((x, y), (to_x, to_y)) and not bottom + _SAME_LINE < y < top - _SAME_LINE:
                level.append(((y + to_y) / 2, min(x, to_x), max(x, to_x)))
            elif abs(to_x - x) < _SLANT * abs(to_y - y):
                upright.append(((x + to_x) / 2, min(y, to_y), max(y, to_y)))
    level = _merged(level)
    upright = _merged([run for run in {*upright, *_merged(upright, reach=0)} if _ends_on(run, level)])
    if len(upright) < 2:
        return []
    sides = [[(start, y), (end, y)] for y, start, end in level] + [[(x, start), (x, end)] for x, start, end in upright]
    faces = shapely.get_parts(shapely.polygonize([shapely.node(shapely.multilinestrings(sides))]))
    boxes = shapely.bounds(faces).tolist()
    # What is lower than a row is the gap between two frames; what is large both ways is the view round the frame.
    return [
        (left, low, right, high)
        for left, low, right, high in boxes
        if high - low > _LOWEST_ROW and min(high - low, right - left) < _WIDEST_CELL
    ]


def _merged(runs: list[Run], reach: float = 2 * GAP) -> list[Run]:
    """Pieces of one line become one, longer by `reach` at both ends so that corners which gape are closed."""
    lines: list[tuple[float, list[tuple[float, float]]]] = []
    for place, start, end in sorted(runs):
        if not lines or place - lines[-1][0] > _SAME_LINE:
            lines.append((place, []))
        lines[-1][1].append((start - reach, end + reach))
    merged: list[Run] = []
    for place, pieces in lines:
        for start, end in sorted(pieces):
            if merged and merged[-1][0] == place and start < merged[-1][2] + _SLANT:
                _, start, last = merged.pop()
                end = max(end, last)
            merged.append((place, start, end))
    return merged


def _ends_on(upright: Run, level: list[Run]) -> bool:
    """A line that only passes through, as an extension line does, ends on no level line near by."""
    x, *ends = upright
    near = [y for y in ends if abs(y) < _WINDOW[3]]
    return any(start < x < end and abs(y - place) < _NEAR for place, start, end in level for y in near)
