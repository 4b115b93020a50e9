"""Divides a drawing among pages. Drafters keep many sheets side by side in model space, with sketches between them."""

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from dimtol.dxf.picture.border import SHORTEST_SIDE, find_sheets
from dimtol.dxf.picture.picture_parts import Clipped, Part, Words
from dimtol.dxf.picture.plot_measures import extents, usual_text_height
from dimtol.model.location import Bounds, bounds_of, overlap

# In text heights.
_NARROWEST_GAP = 10  # between a sheet and what does not belong to it
_SMALLEST_SHEET = 50  # its longer side. A smaller rectangle with texts in it is a part or a table.
_LONGEST_PAGE = 600  # A0, at the smallest lettering in use
_DEEPEST = 40  # cuts within each other


_Placed = tuple[float, float, float, float, int]
"""A part's bounds, and its place in the order of drawing, which masks depend on."""


class Page(NamedTuple):
    parts: Sequence[Part]
    box: Bounds
    text_height: float


def split_into_pages(parts: Sequence[Part], boxes: dict[int, Bounds]) -> list[Page]:
    """Return the sheets in reading order, then each sketch that has a text. `boxes` remembers the parts by their `id`.

    Pages are cut apart along empty bands, so nothing is ever cut through.
    """
    for part in parts:
        if id(part) not in boxes:
            boxes[id(part)] = extents([part])[0] if isinstance(part, Clipped) else bounds_of(part.points)
    placed = [(*boxes[id(part)], order) for order, part in enumerate(parts)]
    whole = _page(parts, _box_of(placed))
    least = SHORTEST_SIDE * whole.text_height
    may_tell = (
        isinstance(part, Words) or at[2] - at[0] + at[3] - at[1] >= least
        for part, at in zip(parts, placed, strict=True)
    )
    sheets = find_sheets(list(compress(parts, may_tell)), whole.text_height)
    outermost = _outermost([box for box in sheets if _side(box) > _SMALLEST_SHEET * whole.text_height])
    framed, loose = [], []
    for group in _groups(placed, outermost, whole.text_height, _DEEPEST):
        if group is placed:
            break
        page = _page([parts[order] for order in sorted(each[4] for each in group)], _box_of(group))
        if any(overlap(page.box, sheet) for sheet in outermost):
            framed.append(page)
        elif _has_text(page.parts):
            loose.append(page)
    return [*framed, *loose] or [whole]


def _page(parts: Sequence[Part], box: Bounds) -> Page:
    """A line that runs far off, as a construction line does, must not shrink the drawing to a dot."""
    text_height = usual_text_height(parts, _side(box) or 1)
    if _side(box) > _LONGEST_PAGE * text_height or not _has_text(parts):
        core = extents(parts)[0]
        box = bounds_of([core[:2], core[2:], *(at for part in parts if isinstance(part, Words) for at in part.points)])
        text_height = usual_text_height(parts, _side(box) or 1)
    return Page(parts, box, text_height)


def _groups(placed: list[_Placed], sheets: list[Bounds], text_height: float, depth: int) -> Iterator[list[_Placed]]:
    box = _box_of(placed)
    sheets = [sheet for sheet in sheets if overlap(sheet, box)]
    if sheets:
        is_too_large = any(abs(a - b) > _NARROWEST_GAP * text_height for a, b in zip(box, sheets[0], strict=True))
    else:
        is_too_large = _side(box) > _LONGEST_PAGE * text_height
    if depth and is_too_large:
        gap, *halves = max((_widest_gap(placed, axis) for axis in (0, 1)), key=lambda cut: cut[0])
        if gap > _NARROWEST_GAP * text_height:
            for half in halves:
                yield from _groups(half, sheets, text_height, depth - 1)
            return
    yield from _by_nearest(placed, sheets) if len(sheets) > 1 else [placed]


def _widest_gap(placed: list[_Placed], axis: int) -> tuple[float, list[_Placed], list[_Placed]]:
    """Return the width of the widest empty band across an axis, and what lies before and after it in reading order."""
    ranked = sorted(placed, key=itemgetter(axis))
    widest, cut, reached = 0.0, 0, ranked[0][axis + 2]
    for at, box in enumerate(ranked):
        if box[axis] - reached > widest:
            widest, cut = box[axis] - reached, at
        reached = box[axis + 2] if box[axis + 2] > reached else reached
    return (widest, ranked[cut:], ranked[:cut]) if axis else (widest, ranked[:cut], ranked[cut:])


def _by_nearest(placed: list[_Placed], sheets: list[Bounds]) -> Iterator[list[_Placed]]:
    """For sheets that touch, or nearly. A line that two of them share is on both."""
    groups: dict[Bounds, list[_Placed]] = {sheet: [] for sheet in sorted(sheets, key=lambda box: (-box[3], box[0]))}
    for each in placed:
        x, y = (each[0] + each[2]) / 2, (each[1] + each[3]) / 2
        away = [max(left - x, x - right, bottom - y, y - top, 0) for left, bottom, right, top in groups]
        least = min(away)
        for group, distance in zip(groups.values(), away, strict=True):
            if distance == least:
                group.append(each)
    return filter(None, groups.values())


def _outermost(boxes: list[Bounds]) -> list[Bounds]:
    kept: list[Bounds] = []
    for box in sorted(boxes, key=_side, reverse=True):
        middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        if not any(overlap(outer, (*middle, *middle)) for outer in kept):
            kept.append(box)
    return kept


def _has_text(parts: Sequence[Part]) -> bool:
    return any(_has_text(part.parts) if isinstance(part, Clipped) else isinstance(part, Words) for part in parts)


def _box_of(placed: Sequence[_Placed]) -> Bounds:
    lefts, bottoms, rights, tops = (map(itemgetter(side), placed) for side in range(4))
    return min(lefts), min(bottoms), max(rights), max(tops)


def _side(box: Bounds) -> float:
    return max(box[2] - box[0], box[3] - box[1])
