"""What every writer of a plot needs to know: its extents, its text height and the ink of its areas."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

from dimtol.dxf.picture.picture_parts import Clipped, Figure, Ink, Part, Words
from dimtol.model.location import Bounds, bounds_of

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
    boxes = [_visible_bounds(part) for part in parts]
    x, y = median(box[0] + box[2] for box in boxes) / 2, median(box[1] + box[3] for box in boxes) / 2
    reaches = [max(x - left, y - bottom, right - x, top - y) for left, bottom, right, top in boxes]
    ranked = sorted(reaches)
    kept = max(1, int(len(ranked) * _CORE))
    while kept < len(ranked) and not 0 < _STRAY * ranked[kept - 1] < ranked[kept]:
        kept += 1
    near = (box for box, reach in zip(boxes, reaches, strict=True) if reach <= ranked[kept - 1])
    lefts, bottoms, rights, tops = zip(*near, strict=True)
    return (min(lefts), min(bottoms), max(rights), max(tops)), len(ranked) - kept


def _visible_bounds(part: Part) -> Bounds:
    if len(points := part.points) == 2:  # most parts are single lines
        (x, y), (other_x, other_y) = points
        left, right = (x, other_x) if x < other_x else (other_x, x)
        return (left, y, right, other_y) if y < other_y else (left, other_y, right, y)
    box = bounds_of(points)
    if isinstance(part, Clipped) and part.parts:
        inner = bounds_of(point for inside in part.parts for point in inside.points)
        return max(box[0], inner[0]), max(box[1], inner[1]), min(box[2], inner[2]), min(box[3], inner[3])
    return box
