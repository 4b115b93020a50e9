"""Finds text that an export has drawn as strokes: rows of small, unlike shapes of one height."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import shapely

from dimtol.geometry.stroke_index import line_strings
from dimtol.model.location import Location
from dimtol.model.sheet import Geometry, Hatch, Shape, Stroke, Text
from dimtol.recognise.sizes.text_neighbours import Phrase, rows

_LARGEST_LETTER = 1 / 12  # of the whole drawing's extent
_WIDEST_LETTER = 1.5  # this and the next two in letter heights
_OUT_OF_LINE = 0.12
_LETTER_GAP = 0.9
_MOST_STROKES = 50_000  # a few words are enough, and a map or a nest of cut parts can have millions
_UNLIKE_SHAPES = 3  # a row of holes, slots or teeth has one or two


def stroked_words(geometry: Geometry, layout: str) -> list[Location]:
    """Those that read from left to right."""
    strokes = [*geometry.strokes(layout, _MOST_STROKES), *outlines(geometry.hatches(layout))]
    runs = rows(_letters(strokes, layout), _follows)
    return [
        run[0].location.joined(run[-1].location)
        for run in runs
        if len({letter.text for letter in run}) >= _UNLIKE_SHAPES
    ]


def outlines(hatches: Iterable[Hatch]) -> Iterator[Stroke]:
    """Of the filled ones, which is how letters and arrowheads are often exported."""
    for hatch in hatches:
        if hatch.solid:
            yield from (Stroke((*ring, ring[0]), Shape.POLYLINE, hatch.handles) for ring in hatch.rings if ring)


def _letters(strokes: list[Stroke], layout: str) -> list[Phrase[Text]]:
    """Each figure that could be a letter. For a text it has a sign of its shape."""
    if not strokes:
        return []
    lines = np.array(line_strings(strokes))
    bounds = shapely.bounds(lines)
    extent = (bounds[:, 2:].max(axis=0) - bounds[:, :2].min(axis=0)).max()
    small = np.flatnonzero((bounds[:, 2:] - bounds[:, :2]).max(axis=1) < _LARGEST_LETTER * extent)
    boxes, lengths = bounds.tolist(), shapely.length(lines).tolist()
    letters: list[Phrase[Text]] = []
    for figure in _touching(lines[small]):
        members = small[figure].tolist()
        lefts, bottoms, rights, tops = zip(*(boxes[member] for member in members), strict=True)
        width, height = max(rights) - min(lefts), max(tops) - min(bottoms)
        if width < _WIDEST_LETTER * height:
            centre = min(lefts) + width / 2, min(bottoms) + height / 2
            place = Location(strokes[members[0]].handles, layout, *centre, width, height, 0.0, height)
            letters.append(Phrase(f"{sum(lengths[member] for member in members) / height:.1f}", place, ()))
    return letters


def _touching(lines: np.ndarray[tuple[int, ...], np.dtype[np.object_]]) -> list[list[int]]:
    """The indexes of the lines, grouped into connected figures."""
    parents = list(range(len(lines)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    for first, second in shapely.STRtree(lines).query(lines, "intersects").T.tolist():
        parents[root(first)] = root(second)
    figures = defaultdict(list)
    for index in range(len(lines)):
        figures[root(index)].append(index)
    return list(figures.values())


def _follows(first: Phrase[Text], second: Phrase[Text]) -> bool:
    a, b = first.location, second.location
    gap = b.x - a.x - (a.width + b.width) / 2
    in_line = max(abs(a.y - b.y), abs(a.height - b.height)) < _OUT_OF_LINE * a.height
    return in_line and 0 < gap < _LETTER_GAP * a.height
