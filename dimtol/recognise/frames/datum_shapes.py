"""Tells how much of a datum symbol is drawn round a letter. Lengths are in text heights."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from dimtol.geometry.surroundings import GAP, Mark, View, centre, grown, holds
from dimtol.model.location import Bounds, Point
from dimtol.model.sheet import Dimension
from dimtol.recognise.frames.frame_leaders import dimension_line, paths_from

Edge = tuple[complex, complex]

_REACH = (-3.2, -3.2, 3.2, 3.2)  # a box or circle round one letter lies within this
_LETTER = (-0.3, -0.3, 0.3, 0.3)  # a line with its middle in here strikes the letter through
_SMALLEST_AREA, _LARGEST_AREA = 0.7, 16.0
_MOST_SEGMENTS = 160  # more are a logo, or a view that is crowded with curves
_FULL = 0.88  # how much of its box a box fills, and of its circle a circle
_CORNER = 0.25  # the lines of a table go on from the corners; a stem leaves from a side
_FOOT_REACH = 2.2
_SHORTEST_FOOT, _LONGEST_FOOT = 0.45, 4.0
_BLUNT = 0.62  # a datum triangle's base over its height is 1.15 or 2; an arrowhead's is 0.3 to 0.55
_NEAR = 0.3
_FEWEST_POINTS, _WIDEST_TARGET = 8, 6.5
_SIDES_OF_A_BOX = 4


class Enclosure(NamedTuple):
    box: Bounds
    is_round: bool
    has_stem: bool
    has_foot: bool
    """A triangle or a bar, at the end of the stem or on the box itself."""


def enclosure(view: View) -> Enclosure | None:
    """The box or circle round the text."""
    marks = (mark for mark in view.strokes(grown(_REACH, -1)) if not mark.filled)
    segments = [segment for mark in marks for segment in mark.segments() if holds(_REACH, *segment)]
    beside = [segment for segment in segments if not holds(_LETTER, centre((*segment[0], *segment[1])))]
    if len(beside) > _MOST_SEGMENTS:
        return None
    # A letter that fills its box can be estimated to stand on one side of it.
    areas = _enclosed(beside) or (_enclosed(segments) if 0 < len(segments) - len(beside) < _SIDES_OF_A_BOX else [])
    if not areas:
        return None
    outline = min(areas, key=lambda area: area.area).convex_hull.buffer(GAP, join_style="mitre")
    is_round = outline.area > _FULL * math.pi * float(shapely.minimum_bounding_radius(outline)) ** 2
    is_box = outline.area > _FULL * outline.oriented_envelope.area
    if not (is_round or is_box) or not _SMALLEST_AREA < outline.area < _LARGEST_AREA:
        return None
    corners = shapely.get_coordinates(outline.oriented_envelope)
    avoided = shapely.MultiPoint([] if is_round else corners)
    stems = [path for path in paths_from(view, outline) if not avoided.dwithin(shapely.Point(path[0]), _CORNER)]
    feet = (_edges(view, path[-2], path[-1]) for path in stems)
    has_foot = any(_has_triangle(edges) or any(map(_is_bar, edges)) for edges in feet)
    if not has_foot and not stems:
        sides = ((corners[:-1] + corners[1:]) / 2).tolist()
        has_foot = any(_has_triangle(_edges(view, centre(outline.bounds), (x, y))) for x, y in sides)
    return Enclosure(outline.bounds, is_round, bool(stems), has_foot)


def ends_in_triangle(view: View, path: Sequence[Point]) -> bool:
    """Whether a datum triangle stands at the end of the line, and not an arrowhead."""
    return _has_triangle(_edges(view, path[-2], path[-1]))


def is_in_circle(view: View) -> bool:
    """As a datum target's name is, under the line that halves the circle."""
    for mark in view.strokes(grown(_REACH, -2)):
        left, bottom, right, top = box = mark.bounds
        is_ring = len(mark.lines[0]) > _FEWEST_POINTS and abs((right - left) - (top - bottom)) < _NEAR
        if is_ring and right - left < _WIDEST_TARGET and holds(box, (0, 0)):
            return True
    return False


def meets_dimension(view: View, box: Bounds, dimension: Dimension) -> bool:
    """A dimension's line, which is not line work, can be a datum symbol's stem."""
    line = dimension_line(dimension) if dimension.location.layout == view.origin.layout else None
    return line is not None and bool(shapely.box(*box).dwithin(shapely.MultiPoint(view.seen(line)), _FOOT_REACH))


def _enclosed(segments: list[tuple[Point, Point]]) -> list[shapely.Polygon]:
    """The areas round the text that the lines close in, in spite of small gaps. Each is `GAP` inside its lines."""
    if len(segments) < _SIDES_OF_A_BOX:
        return []
    walls = shapely.buffer(shapely.linestrings(segments), GAP, cap_style="square")
    parts = shapely.get_parts(shapely.union_all(walls))
    areas = (shapely.Polygon(ring) for part in parts for ring in part.interiors)
    return [area for area in areas if shapely.contains_xy(area, 0, 0)]


def _edges(view: View, before: Point, end: Point) -> list[Edge]:
    """The short lines round a stem's end, which is the origin, with the stem coming in along x."""
    origin = complex(*end)
    heading = (origin - complex(*before)) / math.dist(before, end)
    reach = grown((*end, *end), _FOOT_REACH)
    return [
        ((complex(*start) - origin) / heading, (complex(*stop) - origin) / heading)
        for mark in (*view.strokes(reach), *view.fills(reach))
        if _is_short(mark)
        for start, stop in mark.segments()
    ]


def _has_triangle(edges: list[Edge]) -> bool:
    return any(_are_flanks(one, other) for one in _flanks(edges, 1) for other in _flanks(edges, -1))


def _is_short(mark: Mark) -> bool:
    box = mark.bounds
    return _SHORTEST_FOOT < math.dist(box[:2], box[2:]) < _LONGEST_FOOT


def _is_bar(edge: Edge) -> bool:
    """A short line square to the stem and centred on its end: the old sign, or a triangle's base."""
    start, stop = edge
    is_square = max(abs(start.real), abs(stop.real)) < _NEAR
    return is_square and abs(start.imag + stop.imag) < _NEAR and abs(start - stop) > 2 * _SHORTEST_FOOT


def _flanks(edges: list[Edge], side: int) -> Iterator[Edge]:
    """The lines that open out from the stem towards the feature, each from its point on the stem."""
    for edge in edges:
        apex, corner = sorted(edge, key=lambda point: point.real)
        run = corner - apex
        is_on_stem = abs(apex.imag) < GAP and apex.real < _NEAR and corner.real > -_NEAR
        if is_on_stem and run.real > _NEAR and 2 * side * run.imag > _BLUNT * run.real:
            yield apex, corner


def _are_flanks(one: Edge, other: Edge) -> bool:
    return abs(one[0] - other[0]) < GAP and abs(one[1] - other[1].conjugate()) < _NEAR
