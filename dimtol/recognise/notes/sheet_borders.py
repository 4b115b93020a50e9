"""Finds the sheets in a file that holds several, so that a note counts only for its own part."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dimtol.model.general import Area
from dimtol.model.location import Bounds, Location, bounds_of
from dimtol.model.sheet import Sheet, Text, Viewport
from dimtol.notation.notes.note_lexer import meanings_in

_RATIOS = (1.2, 2.3)  # of a border's long side to its short one: from ANSI A to the elongated formats
_SHORTEST_SIDE = 30  # in heights of the dimensions' texts
_SKEW = 0.002  # of a border's line, by its length
_TITLE_HEIGHT, _TITLE_WIDTH = 0.25, 0.6  # the share of a sheet in which its title block lies
_FEWEST_TITLE_TEXTS = 4
_MOST_CANDIDATES = 400
_SHORTEST_NAME = 3


class Page(NamedTuple):
    """One sheet: a border in a layout, or a paper space with what its viewports show."""

    areas: tuple[Area, ...]
    title: frozenset[str]
    """The texts in its title block, without the sheet's number and scale."""

    def holds(self, location: Location) -> bool:
        return any(area.holds(location) for area in self.areas)

    def continues(self, first: "Page") -> bool:
        """Whether it is a further sheet of the same part: its title block says nothing new."""
        return self.title <= first.title


def pages_of(sheet: Sheet) -> list[Page]:
    """Return the sheets that have dimensions."""
    pages: list[Page] = []
    for layout in sheet.layouts:
        texts = [text for text in sheet.texts if text.location.layout == layout]
        places = [dimension.location for dimension in sheet.dimensions if dimension.location.layout == layout]
        borders = _borders(sheet, layout, texts, places) if places and _repeats_captions(texts) else []
        if len(borders) > 1 or layout == sheet.layouts[0]:
            pages += (Page((Area(layout, border),), _title(border, texts)) for border in borders)
        elif texts:
            windows = [
                _window(port, sheet.layouts[0]) for port in sheet.viewports if port.layout == layout and port.turn
            ]
            paper = bounds_of(corner for text in texts for corner in text.location.corners())
            pages.append(Page((Area(layout), *windows), _title(paper, texts)))
    return [page for page in pages if any(page.holds(dimension.location) for dimension in sheet.dimensions)]


def _repeats_captions(texts: Sequence[Text]) -> bool:
    """Each title block has the same captions, such as "Scale". Without that, the line work need not be decoded."""
    counted = Counter(text.text for text in texts)
    return any(count > 1 and _is_caption(text) and not any(map(str.isdigit, text)) for text, count in counted.items())


def _is_caption(text: str) -> bool:
    return "other_note" in meanings_in(text)


def _window(viewport: Viewport, model: str) -> Area:
    left, bottom, right, top = viewport.bounds
    corners = [(complex(x, y) - viewport.origin) / viewport.turn for x in (left, right) for y in (bottom, top)]
    return Area(model, bounds_of((corner.real, corner.imag) for corner in corners))


def _borders(sheet: Sheet, layout: str, texts: Sequence[Text], places: Sequence[Location]) -> list[Bounds]:
    """The smallest rectangles of a paper's shape that have dimensions in them and a title block in their corner."""
    shortest = _SHORTEST_SIDE * min(place.text_height for place in places)
    borders: list[Bounds] = []
    for box in sorted(_rectangles(sheet, layout, shortest), key=lambda box: box[2] - box[0])[-_MOST_CANDIDATES:]:
        area = Area(layout, box)
        if any(area.holds(Location((), layout, *_centre(inner))) for inner in borders):
            continue
        if any(map(area.holds, places)) and len(_in_corner(box, texts)) >= _FEWEST_TITLE_TEXTS:
            borders.append(box)
    return borders


def _centre(box: Bounds) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def _rectangles(sheet: Sheet, layout: str, shortest: float) -> Iterator[Bounds]:
    """Closed polylines, and pairs of level lines with an upright one between their left ends."""
    boxes = np.asarray(sheet.geometry.extents(layout), dtype=float).reshape(-1, 4)
    uprights: defaultdict[tuple[int, int], list[float]] = defaultdict(list)
    levels: defaultdict[tuple[int, int], list[float]] = defaultdict(list)
    found = set()
    grid = shortest / _SHORTEST_SIDE or 1.0
    for number in np.flatnonzero((boxes[:, 2:] - boxes[:, :2]).max(axis=1, initial=0) > shortest).tolist():
        stroke = sheet.geometry.stroke(layout, number)
        points = stroke.points if stroke else ()
        for start, end in pairwise(points):
            left, bottom, right, top = bounds_of((start, end))
            if right - left > shortest and top - bottom < _SKEW * (right - left):
                levels[round(left / grid), round(bottom / grid)].append(right)
            elif top - bottom > shortest and right - left < _SKEW * (top - bottom):
                uprights[round(left / grid), round(bottom / grid)].append(top)
    for (x, y), tops in uprights.items():
        for top in tops:
            above = {round(right / grid) for right in levels.get((x, round(top / grid)), ())}
            found |= {
                (x * grid, y * grid, right, top) for right in levels.get((x, y), ()) if round(right / grid) in above
            }
    for box in found:
        short, long = sorted((box[2] - box[0], box[3] - box[1]))
        if _RATIOS[0] * short < long < _RATIOS[1] * short:
            yield box


def _in_corner(box: Bounds, texts: Sequence[Text]) -> list[Text]:
    left, bottom, right, top = box
    left, top = right - _TITLE_WIDTH * (right - left), bottom + _TITLE_HEIGHT * min(top - bottom, right - left)
    return [text for text in texts if left <= text.location.x <= right and bottom <= text.location.y <= top]


def _title(box: Bounds, texts: Sequence[Text]) -> frozenset[str]:
    def is_name(text: str) -> bool:
        is_short = sum(map(str.isdigit, text)) <= _SHORTEST_NAME and not any(map(str.isalpha, text))
        return not is_short and not (_is_caption(text) and any(map(str.isdigit, text)))

    return frozenset(text.text for text in _in_corner(box, texts) if is_name(text.text))
