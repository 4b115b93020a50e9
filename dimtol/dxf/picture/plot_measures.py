"""What every writer of a plot needs to know: its extents, its text height and the ink of its areas."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from statistics import median

import numpy as np
import numpy.typing as npt

from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Words
from dimtol.model.location import Bounds, Point, bounds_of

_CORE = 0.9  # this share of the parts is surely on the sheet
_STRAY = 5  # a part this many times farther out than all before it is a stray, and so is all beyond it
_LARGEST_SOLID = {Ink.AREA: 3, Ink.PALE: 1, Ink.WHITE: 1}  # text heights, like the next
_TOO_NARROW_FOR_TEXT = 0.6


def usual_text_height(parts: Sequence[Part], side: float) -> float:
    """`side` is the sheet's longer one, for a plot without text."""
    return median(list(_text_heights(parts)) or [side / 100])


def final_ink(figure: Figure, text_height: float) -> Ink:
    """Decides by its size whether a filled area is solid, a tint or a mask."""
    if figure.ink not in _LARGEST_SOLID:
        return figure.ink
    left, bottom, right, top = bounds_of(figure.points)
    narrow, wide = sorted(side / text_height for side in (right - left, top - bottom))
    is_triangle = len(set(figure.points)) <= 3
    if narrow <= _TOO_NARROW_FOR_TEXT or wide <= _LARGEST_SOLID[Ink.AREA if is_triangle else figure.ink]:
        return Ink.SOLID
    return Ink.MASK if figure.ink is Ink.WHITE and not is_triangle else Ink.TINT


def _text_heights(parts: Sequence[Part]) -> Iterator[float]:
    for part in parts:
        if isinstance(part, Clipped):
            yield from _text_heights(part.parts)
        elif isinstance(part, Words) and (height := math.hypot(part.place.yx, part.place.yy)):
            yield height


def extents(parts: Sequence[Part]) -> tuple[Bounds, int]:
    """Without strays, which would shrink the sheet to a dot, and the number of those."""
    boxes = _boxes(parts)
    middle = np.median(boxes[:, :2] + boxes[:, 2:], axis=0) / 2
    reaches = np.abs(boxes - np.tile(middle, 2)).max(axis=1)
    ranked = np.sort(reaches).tolist()
    kept = max(1, int(len(ranked) * _CORE))
    while kept < len(ranked) and not 0 < _STRAY * ranked[kept - 1] < ranked[kept]:
        kept += 1
    near = boxes[reaches <= ranked[kept - 1]]
    return (*near[:, :2].min(axis=0).tolist(), *near[:, 2:].max(axis=0).tolist()), len(ranked) - kept


def point_array(outlines: Iterable[Sequence[Point]]) -> npt.NDArray[np.float64]:
    """All their points, one in each row."""
    return np.fromiter(chain.from_iterable(chain.from_iterable(outlines)), float).reshape(-1, 2)


def _boxes(parts: Sequence[Part]) -> npt.NDArray[np.float64]:
    """The bounds of what each part shows."""
    outlines = [part.points for part in parts]
    points = point_array(outlines)
    starts = np.cumsum([0, *map(len, outlines[:-1])])
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    for at, part in enumerate(parts):
        # The lines of a hatch fill its outline.
        if isinstance(part, Clipped) and part.parts and getattr(part.parts[0], "ink", None) is not Ink.HATCH:
            inner = _boxes(part.parts)
            boxes[at, :2] = np.maximum(boxes[at, :2], inner[:, :2].min(axis=0))
            boxes[at, 2:] = np.minimum(boxes[at, 2:], inner[:, 2:].max(axis=0))
    return boxes
