"""Finds the sheet's border in a plot. Drafters leave sketches and spare views outside it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from dimtol.dxf.picture.picture_parts import Figure, Part, Words
from dimtol.model.location import Bounds, Point, bounds_of

SHORTEST_SIDE = 20  # text heights
_PAPER_SHAPES = (1.2, 1.75)  # long side to short side, of ISO and ANSI sheets with or without their margins
_MOST_ALIKE = 12  # lines of one length above each other; more are a table
_TITLE_TEXTS, _TITLE_STRIP = 4, 0.15  # so many texts stand in this share of the height, at the bottom
_WIDEST_MARGIN = 0.13  # of the width: a filing margin on A4
_MOST_SHEETS = 100  # the widest rectangles that are looked at
_ANOTHER_SHEET = 0.3  # of the texts in the fullest border
_ON_THE_SHEETS = 0.4  # of all texts


def find_border(parts: Sequence[Part], text_height: float) -> Bounds | None:
    """Return the box round the sheets that hold most of the texts, or None."""
    sheets, texts = find_sheets(parts, text_height), _text_places(parts)
    if not sheets:
        return None
    least = _ANOTHER_SHEET * max(sheets.values())
    border = bounds_of(corner for box, count in sheets.items() if count >= least for corner in (box[:2], box[2:]))
    return border if len(_within(texts, border)) > _ON_THE_SHEETS * len(texts) else None


def find_sheets(parts: Sequence[Part], text_height: float) -> dict[Bounds, int]:
    """Return each rectangle in the shape of paper that has a title block or a frame in it, with its number of texts."""
    texts = _text_places(parts)
    boxes = sorted(filter(_is_paper_shaped, _rectangles(parts, text_height)), key=lambda box: box[0] - box[2])
    boxes, sheets = boxes[:_MOST_SHEETS], {}
    for box in boxes:
        left, bottom, right, top = box
        inside = _within(texts, box)
        title = _within(inside, (left, bottom, right, bottom + _TITLE_STRIP * (top - bottom)))
        if len(title) >= _TITLE_TEXTS or any(_is_frame_in(other, box) for other in boxes):
            sheets[box] = len(inside)
    return sheets


def _text_places(parts: Sequence[Part]) -> list[Point]:
    return [(part.place.x, part.place.y) for part in parts if isinstance(part, Words)]


def _is_paper_shaped(box: Bounds) -> bool:
    narrow, wide = sorted((box[2] - box[0], box[3] - box[1]))
    return _PAPER_SHAPES[0] * narrow <= wide <= _PAPER_SHAPES[1] * narrow


def _is_frame_in(inner: Bounds, outer: Bounds) -> bool:
    margins = inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3]
    return max(margins) > 0 and all(0 <= margin <= _WIDEST_MARGIN * (outer[2] - outer[0]) for margin in margins)


def _rectangles(parts: Sequence[Part], text_height: float) -> Iterator[Bounds]:
    """Corners meet if they are the same to a text height."""
    across: defaultdict[tuple[int, int], set[int]] = defaultdict(set)
    upright: defaultdict[int, set[tuple[int, int]]] = defaultdict(set)
    for line in _long_lines(parts, SHORTEST_SIDE * text_height):
        left, bottom, right, top = (round(value / text_height) for value in bounds_of(line))
        if top - bottom <= 1:
            across[left, right].add(bottom)
        elif right - left <= 1:
            upright[left].add((bottom, top))
    for (left, right), levels in across.items():
        for bottom, top in combinations(sorted(levels), 2) if len(levels) <= _MOST_ALIKE else ():
            if all(any(low <= bottom + 1 and high >= top - 1 for low, high in upright[x]) for x in (left, right)):
                yield left * text_height, bottom * text_height, right * text_height, top * text_height


def _long_lines(parts: Sequence[Part], least: float) -> Iterator[tuple[Point, Point]]:
    for part in parts:
        if not isinstance(part, Figure):
            continue
        if part.commands == "ML":  # as most are
            start, end = part.points
            if abs(end[0] - start[0]) + abs(end[1] - start[1]) >= least:
                yield start, end
        elif len(part.commands) == len(part.points):  # It has no curves.
            for command, (start, end) in zip(part.commands[1:], pairwise(part.points), strict=True):
                if command == "L" and abs(end[0] - start[0]) + abs(end[1] - start[1]) >= least:
                    yield start, end


def _within(points: Sequence[Point], box: Bounds) -> list[Point]:
    return [(x, y) for x, y in points if box[0] <= x <= box[2] and box[1] <= y <= box[3]]
