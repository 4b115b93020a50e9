"""Finds text that an export has drawn as strokes: rows of small, unlike shapes of one height."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from dimtol.geometry.box_index import BoxIndex, Numbers
from dimtol.geometry.stroke_index import line_strings
from dimtol.model.location import Location, bounds_of
from dimtol.model.sheet import Geometry, Hatch, Shape, Stroke, Text
from dimtol.recognise.sizes.text_neighbours import Phrase, rows

_LARGEST_LETTER = 1 / 12  # of the whole drawing's extent
_WIDEST_LETTER = 1.5  # this and the next three in letter heights
_OUT_OF_LINE = 0.12
_LETTER_GAP = 0.9
_SLIM = 0.25  # a bar as slim as an I is as likely a line of the part
_THIN = 0.001  # of the largest letter
_MOST_BOXES = 20_000  # a few words are enough, and a map or a nest of cut parts can have millions
_MOST_STROKES = 10_000
_UNLIKE_SHAPES = 3  # a row of holes, slots or teeth has one or two


def stroked_words(geometry: Geometry, layout: str) -> list[Location]:
    """Return those that read from left to right."""
    boxes, filled = BoxIndex(geometry.extents(layout)).boxes, list(outlines(geometry.fills(layout)))
    everything = np.vstack([boxes, *(bounds_of(stroke.points) for stroke in filled)])
    sides = everything[:, 2:] - everything[:, :2]
    # A square box can be that of a flat arc's whole circle, far larger than the sheet.
    everything = everything[~np.isclose(sides[:, 0], sides[:, 1])]
    if not len(everything):
        return []
    largest = _LARGEST_LETTER * (everything[:, 2:].max(axis=0) - everything[:, :2].min(axis=0)).max()
    free = (geometry.stroke(layout, number) for number in _standing_free(boxes, largest)[:_MOST_STROKES].tolist())
    runs = rows(_letters([*filter(None, free), *filled[:_MOST_STROKES]], largest, layout), _follows)
    return [
        run[0].location.joined(run[-1].location)
        for run in runs
        if len({letter.text for letter in run if letter.location.width > _SLIM * letter.location.height})
        >= _UNLIKE_SHAPES
    ]


def outlines(hatches: Iterable[Hatch]) -> Iterator[Stroke]:
    """Of the filled ones, which is how letters and arrowheads are often exported."""
    for hatch in hatches:
        if hatch.solid:
            yield from (Stroke((*ring, ring[0]), Shape.POLYLINE, hatch.handles) for ring in hatch.rings if ring)


def _standing_free(boxes: NDArray[np.float64], largest: float) -> Numbers:
    """Return the small boxes that are joined to nothing large, as teeth, threads and hatching are."""
    sides = boxes[:, 2:] - boxes[:, :2]
    # The box of a long line is exact only if the line is level or upright.
    exact = np.flatnonzero((sides.max(axis=1) < largest) | (sides.min(axis=1) < _THIN * largest))[:_MOST_BOXES]
    boxes = boxes[exact]
    figures = _figures(len(boxes), *BoxIndex(boxes).pairs(boxes))
    bottoms, tops = np.full(len(boxes), np.inf), np.full(len(boxes), -np.inf)
    np.minimum.at(bottoms, figures, boxes[:, 1])
    np.maximum.at(tops, figures, boxes[:, 3])
    is_large = tops - bottoms >= largest
    is_large[figures[sides[exact].max(axis=1) >= largest]] = True
    free: Numbers = exact[~is_large[figures]]
    return free


def _figures(count: int, these: Numbers, those: Numbers) -> Numbers:
    """Return for each of `count` things the lowest one that it is joined to. Each pair is given both ways."""
    figures = np.arange(count)
    while (apart := figures[these] != figures[those]).any():
        these, those = these[apart], those[apart]
        np.minimum.at(figures, figures[these], figures[those])
        while (figures[figures] != figures).any():
            figures = figures[figures]
    return figures


def _letters(strokes: list[Stroke], largest: float, layout: str) -> list[Phrase[Text]]:
    """Return each figure that could be a letter. For a text it has a sign of its shape."""
    if not strokes:
        return []
    lines = np.array(line_strings(strokes))
    boxes, lengths = shapely.bounds(lines).tolist(), shapely.length(lines).tolist()
    figures = defaultdict(list)
    for member, figure in enumerate(_figures(len(lines), *shapely.STRtree(lines).query(lines, "intersects")).tolist()):
        figures[figure].append(member)
    letters: list[Phrase[Text]] = []
    for members in figures.values():
        lefts, bottoms, rights, tops = zip(*(boxes[member] for member in members), strict=True)
        width, height = max(rights) - min(lefts), max(tops) - min(bottoms)
        if width < _WIDEST_LETTER * height and height < largest:
            centre = min(lefts) + width / 2, min(bottoms) + height / 2
            place = Location(strokes[members[0]].handles, layout, *centre, width, height, 0.0, height)
            letters.append(Phrase(f"{sum(lengths[member] for member in members) / height:.1f}", place, ()))
    return letters


def _follows(first: Phrase[Text], second: Phrase[Text]) -> bool:
    a, b = first.location, second.location
    gap = b.x - a.x - (a.width + b.width) / 2
    in_line = max(abs(a.y - b.y), abs(a.height - b.height)) < _OUT_OF_LINE * a.height
    return in_line and 0 < gap < _LETTER_GAP * a.height
